"""After a change that you meant, `DWIN_UI_ACCEPT=1 pytest` stores the new picture."""

from dwin_ui import Event, Simulation
from main import SCREEN


def test_the_knob_raises_the_goal() -> None:
    screen = Simulation.load(SCREEN)
    assert screen.set("seconds", 1).bytes <= 22

    screen.press()
    screen.turn(2)
    screen.press()
    assert screen.take_events() == [Event.Changed("goal", 80)]
    screen.assert_picture(SCREEN.parent / "tests/screen.png")
