"""A panel on a serial port, which is drawn and healed in the background."""

from __future__ import annotations

import asyncio
import logging
import os
import threading
import time
from collections.abc import AsyncIterator, Callable, Iterator
from types import TracebackType
from typing import TYPE_CHECKING, TypeVar

from dwin_ui._native import Event, Input, Link, Ui

if TYPE_CHECKING:
    from typing_extensions import Self

_Callback = TypeVar("_Callback", bound=Callable[[Event], object])

# How long a panel has to answer. One that was just powered takes about two seconds.
_PATIENCE_S = 5.0
_LOOK_EVERY_S = 0.005
# Python handles Ctrl-C between two waits.
_LONGEST_WAIT_MS = 100


class Connection:
    """Shows a `Ui` on a panel, and outlives resets and unplugged adapters.

    Neither the port nor the panel need be there yet; `Connection.open` waits for them. `healing` is the percent of the
    line that repainting may use. `knob` is the GPIO lines of A, B and the button, on Linux.

    Take events by iteration, with `async for`, with `next_event` or with `on_event`. Each is given once.
    """

    def __init__(
        self,
        port: str | os.PathLike[str],
        ui: Ui,
        *,
        healing: int = 5,
        knob: tuple[int, int, int] | None = None,
        knob_reverse: bool = False,
        gpio_chip: str | None = None,
    ) -> None:
        self.ui = ui
        self._callbacks: list[Callable[[Event], object]] = []
        self._link = Link(port, ui)
        try:
            ui.set_healing(healing)
            if knob is not None:
                self._link.follow_knob(knob, knob_reverse, gpio_chip)
        except BaseException:
            self.close()
            raise

    @classmethod
    def open(
        cls,
        port: str | os.PathLike[str],
        ui: Ui,
        *,
        healing: int = 5,
        knob: tuple[int, int, int] | None = None,
        knob_reverse: bool = False,
        gpio_chip: str | None = None,
    ) -> Self:
        """Opens the port, and waits up to five seconds for the panel to answer."""
        connection = cls(port, ui, healing=healing, knob=knob, knob_reverse=knob_reverse, gpio_chip=gpio_chip)
        try:
            connection._connect()
        except BaseException:
            connection.close()
            raise
        # The first event says that the link is up, which the caller knows.
        connection._link.take_event()
        return connection

    def _connect(self) -> None:
        self._link.open_port()
        deadline = time.monotonic() + _PATIENCE_S
        while not self.is_up() and time.monotonic() < deadline:
            time.sleep(_LOOK_EVERY_S)
        self._link.ensure_up()

    def is_up(self) -> bool:
        """Whether the panel is answering."""
        return self._link.is_up()

    def input(self, input: Input) -> None:
        """Acts on a knob or a button that the program reads itself. Its events come with all the others."""
        self._link.input(input)

    def finish(self) -> None:
        """Waits until all that has changed has left the port. It fails if the panel is gone for five seconds."""
        while not self._link.try_finish():
            if not self.is_up():
                self._connect()
            time.sleep(_LOOK_EVERY_S)

    def close(self) -> None:
        """Frees the port at once. Iteration ends after the events that are waiting."""
        self._link.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        try:
            if kind is None and self.is_up():
                self.finish()
        finally:
            self.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        await asyncio.to_thread(self.__exit__, kind, error, trace)

    def next_event(self, timeout: float | None = None) -> Event | None:
        """Waits for an event. Gives `None` after `timeout` seconds, or once the connection is closed."""
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        while (event := self._link.take_event()) is None:
            left_ms = 1000 * (deadline - time.monotonic())
            if left_ms <= 0 or self._link.is_closed():
                break
            self._link.wait_for_event(1 + int(min(left_ms, _LONGEST_WAIT_MS)))
        return event

    def __iter__(self) -> Iterator[Event]:
        return iter(self.next_event, None)

    def __aiter__(self) -> AsyncIterator[Event]:
        return self

    async def __anext__(self) -> Event:
        """It can be cancelled without losing an event."""
        while (event := self._link.take_event()) is None:
            if self._link.is_closed():
                raise StopAsyncIteration
            await asyncio.to_thread(self._link.wait_for_event, _LONGEST_WAIT_MS)
        return event

    def on_event(self, callback: _Callback) -> _Callback:
        """Calls it with each event, on a thread of the connection's. An exception is logged, and the calls go on."""
        self._callbacks.append(callback)
        if len(self._callbacks) == 1:
            threading.Thread(target=self._dispatch, name="dwin-ui events", daemon=True).start()
        return callback

    def _dispatch(self) -> None:
        for event in self:
            for callback in self._callbacks:
                try:
                    callback(event)
                except Exception:
                    logging.getLogger("dwin_ui").exception("a callback failed on %r", event)
