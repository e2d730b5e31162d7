"""Counts seconds on the panel at the port that is given, or with none writes screen.png."""

import sys
import time
from pathlib import Path

from dwin_ui import Connection, Event, Simulation, Ui

SCREEN = Path(__file__).with_name("screen.ron")


def count(port: str, ui: Ui) -> None:
    with Connection.open(port, ui) as panel:
        started = time.monotonic()
        while True:
            ui.set("seconds", int(time.monotonic() - started))
            if panel.next_event(timeout=0.1) == Event.Action("restart"):
                started = time.monotonic()


def main() -> None:
    ui = Ui.load(SCREEN)
    if len(sys.argv) > 1:
        count(sys.argv[1], ui)
    else:
        print("no port was given, so the picture goes to screen.png")
        Simulation(ui).picture().save_png("screen.png")


if __name__ == "__main__":
    main()
