"""A screen on an emulated panel, beside a real Klipper and Moonraker.

It expects `MOONRAKER_URL`, and `PRINTER_DATA` with a pipe `control` that takes
`stop NAME` and `start NAME`.
"""

import json
import os
import queue
import subprocess
import threading
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

URL = os.environ["MOONRAKER_URL"]
DATA = Path(os.environ["PRINTER_DATA"])
PATIENCE = 90.0
# Longer than the pages' `guard`.
MOMENT_MS = 350


def call(path: str, **body: str) -> Any:
    """Asks Moonraker over HTTP, with a POST if there is a body."""
    data = json.dumps(body).encode() if body else None
    request = urllib.request.Request(URL + path, data, {"Content-Type": "application/json"})
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    return json.load(opener.open(request, timeout=PATIENCE))["result"]


def status(name: str, field: str) -> Any:
    return call(f"/printer/objects/query?{name}")["status"][name][field]


def control(*lines: str) -> None:
    (DATA / "control").write_text("".join(f"{line}\n" for line in lines))


def until(what: str, holds: Callable[[], object], every: float = 0.05) -> None:
    deadline = time.monotonic() + PATIENCE
    while not holds():
        if time.monotonic() > deadline:
            raise SystemExit(f"error: never saw {what}")
        time.sleep(every)


class Screen:
    """A running `dwin-ui klipper`."""

    def __init__(self, process: "subprocess.Popen[str]") -> None:
        self.process = process
        self.page = ""
        self.answers: queue.Queue[Any] = queue.Queue()
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self) -> None:
        for line in self.process.stdout or []:
            event = json.loads(line)
            if event["event"] == "page":
                self.page = event["name"]
            elif event["event"] in ("value", "cursor", "error"):
                self.answers.put(event)

    def ask(self, *lines: str) -> Any:
        print(*lines, sep="\n", file=self.process.stdin, flush=True)
        return self.answers.get(timeout=PATIENCE)

    def get(self, name: str) -> Any:
        return self.ask(f"get {name}")["value"]

    def knob(self, *steps: str) -> None:
        """Returns once the screen has taken them."""
        self.ask(*(f"wait {MOMENT_MS}\n{step}" for step in steps), "get busy")

    def choose(self, place: int) -> None:
        """Presses the control that is so many detents from the first."""
        self.knob(f"ccw 99\ncw {place}" if place else "ccw 99", "press")

    def await_page(self, page: str) -> None:
        until(f"the page {page}", lambda: self.page == page, 0.005)


@contextmanager
def started(*command: str) -> "Iterator[subprocess.Popen[str]]":
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


@contextmanager
def screen_on(program: str, port: str, *flags: str) -> Iterator[Screen]:
    state = str(DATA / "screen.state")
    with started(program, "klipper", "--port", port, "--state", state, *flags) as process:
        yield Screen(process)


@contextmanager
def panel(program: str) -> Iterator[str]:
    """Gives the port of an emulated panel."""
    with started(program, "emulate", "--png", str(DATA / "panel.png")) as process:
        yield next(iter(process.stdout or [])).strip()
