import os
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, Protocol, SupportsFloat, final

from typing_extensions import TypeAlias, disjoint_base

__all__ = ["VERSION", "Cost", "Event", "Input", "Link", "ListRow", "Picture", "Simulation", "Ui", "run_program"]

_Path: TypeAlias = str | os.PathLike[str]
_Value: TypeAlias = SupportsFloat | str | None | Iterable[str | ListRow] | Iterable[Iterable[SupportsFloat | None]]

class _PillowImage(Protocol):
    def convert(self, mode: str, /) -> Any: ...

VERSION: str

def run_program(program: list[str], arguments: list[str]) -> int: ...

@final
class ListRow:
    """A row of a list with an icon or a colour, or one that is disabled. Tabs part its columns."""

    def __new__(
        cls, text: str, *, icon: str | None = None, color: str | None = None, enabled: bool = True
    ) -> ListRow: ...
    @property
    def text(self) -> str: ...
    @property
    def icon(self) -> str | None: ...
    @property
    def color(self) -> str | None: ...
    @property
    def enabled(self) -> bool: ...

@disjoint_base
class Input:
    """What the user does."""

    @final
    class Turn(Input):
        """Turns the knob, clockwise if `detents` is positive."""

        __match_args__ = ("detents",)
        detents: int
        def __new__(cls, detents: int) -> Input.Turn: ...

    @final
    class Press(Input):
        __match_args__ = ()

    @final
    class LongPress(Input):
        __match_args__ = ()

    @final
    class Back(Input):
        __match_args__ = ()

    @final
    class Touch(Input):
        """A tap: a `Hold` and a `Lift` at one place."""

        __match_args__ = ("x", "y")
        x: int
        y: int
        def __new__(cls, x: int, y: int) -> Input.Touch: ...

    @final
    class Hold(Input):
        __match_args__ = ("x", "y")
        x: int
        y: int
        def __new__(cls, x: int, y: int) -> Input.Hold: ...

    @final
    class Lift(Input):
        __match_args__ = ("x", "y")
        x: int
        y: int
        def __new__(cls, x: int, y: int) -> Input.Lift: ...

@disjoint_base
class Event:
    """What happened. Compare it with `==`, or take it apart with `isinstance` or `match`."""

    __hash__: ClassVar[None]  # type: ignore[assignment]

    @final
    class Action(Event):
        """A control emitted this action."""

        __match_args__ = ("name",)
        name: str
        def __new__(cls, name: str) -> Event.Action: ...

    @final
    class Changed(Event):
        """The user gave a value a new content."""

        __match_args__ = ("name", "value")
        name: str
        value: Any
        def __new__(cls, name: str, value: _Value) -> Event.Changed: ...

    @final
    class Page(Event):
        """This page is shown now."""

        __match_args__ = ("name",)
        name: str
        def __new__(cls, name: str) -> Event.Page: ...

    @final
    class Selected(Event):
        """The user pressed on a row of a list."""

        __match_args__ = ("name", "row", "text")
        name: str
        row: int
        text: str
        def __new__(cls, name: str, row: int, text: str) -> Event.Selected: ...

    @final
    class Cancelled(Event):
        """An edit has ended with nothing committed, because the program took its control away."""

        __match_args__ = ("name",)
        name: str
        def __new__(cls, name: str) -> Event.Cancelled: ...

    @final
    class Woke(Event):
        """Input came while the backlight was off, and only turned it on."""

        __match_args__ = ()

    @final
    class Link(Event):
        """The panel is "up" or "down" or was "reset", or the GPIO lines failed: "knob lost"."""

        __match_args__ = ("state",)
        state: str
        def __new__(cls, state: str) -> Event.Link: ...

    @final
    class Lagged(Event):
        """So many events were dropped here, because 1,024 were waiting."""

        __match_args__ = ("count",)
        count: int
        def __new__(cls, count: int) -> Event.Lagged: ...

@final
class Ui:
    """A document as it runs. Any thread may use it."""

    @staticmethod
    def load(
        path: _Path, *, model: str | None = None, size: tuple[int, int] | None = None, baud: int | None = None
    ) -> Ui:
        """Reads and checks a document. The keywords stand in for the fields of its `panel`."""

    @staticmethod
    def parse(
        source: str, *, model: str | None = None, size: tuple[int, int] | None = None, baud: int | None = None
    ) -> Ui:
        """The same from text."""

    def set(self, name: str, value: _Value) -> None:
        """Sets a value, or adds a sample to a series. `None` is a missing reading."""

    def set_all(self, values: Mapping[str, _Value]) -> None:
        """Sets several values as one update, or none if any is refused."""

    def get(self, name: str) -> Any:
        """What a value holds: for a series its newest sample, and for a list how many rows it has."""

    def set_picture(self, name: str, picture: _Path | bytes | bytearray | _PillowImage) -> None:
        """Shows a file, the bytes of one, or a Pillow image in a `Picture` or a `Canvas`."""

    def input(self, input: Input) -> list[Event]:
        """Acts on what the user did. Its events are returned, and do not come from a connection too."""

    def show(self, page: str) -> None:
        """Shows a page. Going back returns to the one before."""

    def page(self) -> str:
        """The name of the page that is shown."""

    def focus(self, name: str) -> None:
        """Gives the focus to a control, by its `name`, its action or its value."""

    def cursor(self, name: str) -> int | None:
        """The row that a list's cursor is on, unless the list is empty."""

    def set_cursor(self, name: str, row: int) -> None: ...
    def row(self, name: str, row: int) -> str: ...
    def set_backlight(self, level: int) -> None:
        """Sets the brightness, from 0 (off) to 255."""

    def dim_after(self, milliseconds: int, level: int) -> None:
        """Dims once there has been no input for so long. 0 milliseconds turns dimming off."""

    def set_healing(self, percent: int) -> None:
        """Lets a connection repaint the screen in up to so much of the line's time. 0 is off."""

    def save(self) -> bytes:
        """The values that have `persist: true`."""

    def restore(self, saved: bytes) -> int:
        """Takes any bytes, and returns how many values it found whole in them."""

    def take_warnings(self) -> list[str]:
        """What was lost since the last call, such as the end of a text that did not fit."""

@final
class Cost:
    """What was sent."""

    @property
    def frames(self) -> int: ...
    @property
    def bytes(self) -> int: ...

@final
class Picture:
    """Pixels as a panel holds them. Two are equal if every pixel is."""

    @staticmethod
    def load(path: _Path) -> Picture: ...
    def size(self) -> tuple[int, int]: ...
    def get(self, x: int, y: int) -> tuple[int, int, int] | None:
        """Red, green and blue, unless the place is outside it."""

    def to_png(self) -> bytes: ...
    def save_png(self, path: _Path) -> None: ...

@final
class Simulation:
    """A `Ui` on a simulated panel, with a virtual clock. Each call that changes something returns what it sent."""

    def __new__(cls, ui: Ui) -> Simulation: ...
    @staticmethod
    def load(path: _Path, *, model: str | None = None, size: tuple[int, int] | None = None) -> Simulation:
        """Reads a document and paints its first page."""

    @property
    def ui(self) -> Ui:
        """Its interface. Call `update` after changing that."""

    def update(self) -> Cost: ...
    def set(self, name: str, value: _Value) -> Cost: ...
    def turn(self, detents: int) -> Cost: ...
    def press(self) -> Cost: ...
    def input(self, input: Input) -> Cost: ...
    def wait(self, milliseconds: int) -> Cost: ...
    def run(self, script: str) -> Cost:
        """Takes the steps of a script, and stops at an `expect` step that does not hold."""

    def test(self, script: _Path) -> None:
        """Runs a script file as `dwin-ui test` does, with the snapshots beside it."""

    def take_events(self) -> list[Event]: ...
    def texts(self) -> list[str]:
        """The lines of text that the screen shows, in reading order."""

    def focused_text(self) -> str | None: ...
    def picture(self) -> Picture: ...
    def assert_picture(self, path: _Path) -> None:
        """Fails unless the panel shows this PNG. With DWIN_UI_ACCEPT=1 in the environment it stores the picture."""

@final
class Link:
    """The threads behind `Connection`, which is the class to use."""

    def __new__(cls, port: _Path, ui: Ui) -> Link: ...
    def follow_knob(self, lines: tuple[int, int, int], is_reversed: bool, chip: str | None) -> None: ...
    def open_port(self) -> None: ...
    def ensure_up(self) -> None: ...
    def is_up(self) -> bool: ...
    def try_finish(self) -> bool: ...
    def input(self, input: Input) -> None: ...
    def take_event(self) -> Event | None: ...
    def wait_for_event(self, milliseconds: int) -> None: ...
    def is_closed(self) -> bool: ...
    def close(self) -> None: ...
