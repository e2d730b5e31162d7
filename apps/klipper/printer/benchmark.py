"""usage: benchmark.py PROGRAM

Measures the screen over two minutes of a print, with healing off.
"""

import os
import select
import sys
import threading
import time
import tty
from pathlib import Path

from rig import DATA, URL, Screen, call, panel, screen_on, status, until

SECONDS = 120
BYTES_A_SECOND = 11_520
END_OF_UPDATE = b"\xaa\x3d\xcc\x33\xc3\x3c"


class Tap:
    """Lies between the screen and the panel, and notes when each update would have left the line."""

    def __init__(self, panel_port: str) -> None:
        self.near, far = os.openpty()
        tty.setraw(far)
        self.port = os.ttyname(far)
        self.panel = os.open(panel_port, os.O_RDWR | os.O_NOCTTY)
        self.bytes = 0
        self.updates: list[float] = []
        threading.Thread(target=self.carry, daemon=True).start()

    def carry(self) -> None:
        line_free = 0.0
        while True:
            for source in select.select([self.near, self.panel], [], [])[0]:
                data = os.read(source, 4096)
                os.write(self.panel if source == self.near else self.near, data)
                if source == self.near:
                    self.bytes += len(data)
                    line_free = max(line_free, time.monotonic()) + len(data) / BYTES_A_SECOND
                    self.updates += [line_free] * data.count(END_OF_UPDATE)

    def time_to_update(self, start: float) -> float:
        until("an update", lambda: self.updates and self.updates[-1] > start, 0.005)
        return next(end for end in self.updates if end > start) - start


def cpu_seconds(screen: Screen) -> float:
    threads = Path(f"/proc/{screen.process.pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


def peak_mebibytes(screen: Screen) -> float:
    return int(Path(f"/proc/{screen.process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024


def measure_print(screen: Screen, tap: Tap) -> None:
    call("/printer/print/start", filename="parts/long job.gcode")
    until("the first layer", lambda: status("print_stats", "info")["current_layer"])
    sent, cpu, start = tap.bytes, cpu_seconds(screen), time.monotonic()
    time.sleep(SECONDS)
    updates = [end for end in tap.updates if end > start]
    print(f"bytes: {tap.bytes - sent} of 14000")
    print(f"CPU time: {cpu_seconds(screen) - cpu:.3f} s of 0.25, and {cpu:.3f} s before")
    print(f"peak resident memory: {peak_mebibytes(screen):.1f} MiB of 20")
    print(f"longest time between updates: {max(b - a for a, b in zip(updates, updates[1:])):.2f} s of 2")


def measure_changes(screen: Screen, tap: Tap) -> None:
    """From when Klipper's status has a new state to the end of the update that shows it."""
    delays = []
    for verb, state in [("pause", "paused"), ("resume", "printing")] * 5:
        threading.Thread(target=call, args=[f"/printer/print/{verb}"], kwargs={"by": "benchmark"}).start()
        until(state, lambda: status("print_stats", "state") == state, 0)  # noqa: B023
        start = time.monotonic()
        until(state, lambda: screen.get("job") == state, 0.002)  # noqa: B023
        time.sleep(0.6)
        delays.append(tap.time_to_update(start))
    print(f"a change of state: {min(delays):.2f} to {max(delays):.2f} s of 0.3")


def measure_folder(screen: Screen, tap: Tap) -> None:
    (DATA / "many").mkdir()
    for number in range(5000):
        (DATA / f"many/{number}.nc").touch()
    # Moonraker would take an hour to scan so many new files, but it does not watch behind a link that it has not seen.
    (DATA / "gcodes/many").symlink_to(DATA / "many")
    screen.ask("page files", "wait 1000", "cursor files 0", "wait 500", "get folder")
    start = time.monotonic()
    screen.ask("press", "get folder")
    print(f"a folder of 5,000 files opens in {tap.time_to_update(start):.2f} s")
    until("the files", lambda: screen.get("files") > 5000, 0.005)
    listed = time.monotonic()
    call("/server/files/directory?path=gcodes/many")
    print(f"its rows come in {listed - start:.2f} s, and Moonraker takes {time.monotonic() - listed:.2f} s to list it")
    screen.ask("press", "wait 1000", "get folder")
    start = time.monotonic()
    screen.ask("press", "get folder")
    print(f"it opens again, with {screen.get('files')} rows, in {tap.time_to_update(start):.2f} s")
    screen.ask("cw 2500", "wait 1000", "get folder")
    start = time.monotonic()
    screen.ask("cw", "get folder")
    print(f"and scrolls in {tap.time_to_update(start):.2f} s")


def main(program: str) -> None:
    with panel(program) as port:
        tap = Tap(port)
        start = time.monotonic()
        with screen_on(program, tap.port, "--moonraker", URL, "--heal", "0") as screen:
            print(f"first screen: {tap.time_to_update(start):.2f} s of 0.5")
            screen.await_page("home")
            measure_print(screen, tap)
            measure_changes(screen, tap)
            measure_folder(screen, tap)


if __name__ == "__main__":
    main(sys.argv[1])
