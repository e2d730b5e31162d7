#!/usr/bin/env python3
"""Shows this Linux machine's load, memory and temperature on a panel.

python3 monitor.py /dev/ttyUSB0
"""

from __future__ import annotations

import argparse
import os
import socket
import time
from pathlib import Path

from dwin_ui import Connection, Ui


def memory_percent() -> float:
    rows = (line.split() for line in Path("/proc/meminfo").read_text().splitlines())
    sizes = {row[0]: int(row[1]) for row in rows}
    return 100 - 100 * sizes["MemAvailable:"] / sizes["MemTotal:"]


def temperature() -> float | None:
    try:
        return int(Path("/sys/class/thermal/thermal_zone0/temp").read_text()) / 1000
    except (OSError, ValueError):
        return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("port", help="the panel's serial port")
    port = parser.parse_args().port
    ui = Ui.load(Path(__file__).with_name("monitor.ron"))
    ui.set("host", socket.gethostname())
    # Unlike `Connection.open`, this waits for as long as the panel is away.
    with Connection(port, ui):
        while True:
            load = os.getloadavg()[0]
            share = 100 * load / (os.cpu_count() or 1)
            ui.set_all({"load": load, "history": share, "memory": memory_percent(), "temperature": temperature()})
            time.sleep(1)


if __name__ == "__main__":
    main()
