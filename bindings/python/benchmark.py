"""Prints the time that one `set` takes, alone and while a connection draws on an emulated panel."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from dwin_ui import Connection, Ui

SCREEN = Path(__file__).parent / "../../screens/thermostat.ron"
CALLS = 200_000
ROUNDS = 9


def microseconds_a_call(ui: Ui) -> float:
    readings = [call % 500 / 10 for call in range(CALLS)]
    means = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        for reading in readings:
            ui.set("temperature", reading)
        means.append(1e6 * (time.perf_counter() - start) / CALLS)
    return statistics.median(means)


def main() -> None:
    ui = Ui.load(SCREEN)
    print(f"alone      {microseconds_a_call(ui):.2f} µs")
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "dwin_ui", "emulate"]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as emulator:
            try:
                assert emulator.stdout
                with Connection.open(emulator.stdout.readline().strip(), ui):
                    print(f"connected  {microseconds_a_call(ui):.2f} µs")
            finally:
                emulator.kill()


if __name__ == "__main__":
    main()
