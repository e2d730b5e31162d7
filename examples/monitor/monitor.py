#!/usr/bin/env python3
"""Prints this Linux machine's load, memory and temperature once a second, for `dwin-ui run`.

python3 monitor.py | dwin-ui run monitor.ron --port /dev/ttyUSB0
"""

import json
import os
import signal
import socket
import time
from pathlib import Path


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
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    while True:
        load, degrees = os.getloadavg()[0], temperature()
        values = {
            "host": socket.gethostname(),
            "load": load,
            "history": 100 * load / (os.cpu_count() or 1),
            "memory": memory_percent(),
            "temperature": degrees or 0,
            "has_sensor": degrees is not None,
        }
        print(json.dumps({"set": values}), flush=True)
        time.sleep(1)


if __name__ == "__main__":
    main()
