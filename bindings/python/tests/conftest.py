import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from dwin_ui import AssetError, Picture

CHECKOUT = Path(__file__).resolve().parent.parent.parent.parent
PROGRAM = str(Path(sys.executable).with_name("dwin-ui"))
SOURCE = """Ui(
    version: 2,
    values: {
        "speed": Number(start: 100, min: 10, max: 400, persist: true),
        "room": Reading(20.5),
        "fan": Flag(true),
        "mode": Choice(["Heat", "Cool"]),
        "note": Text("Hi"),
        "files": List(),
        "mesh": Text(),
    },
    pages: {
        "home": Column([
            Label("{room} {note} {mode}"),
            Button(label: "Start", emit: "start"),
            Number(value: "speed", editable: true),
            Picture(value: "photo", size: (64, 64)),
        ]),
        "files": List("files"),
    },
)"""


def wait_until(holds, seconds=10):
    deadline = time.monotonic() + seconds
    while not holds():
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.02)


class Emulator:
    def __init__(self, png, *flags):
        self.png = png
        command = [PROGRAM, "emulate", "--png", png, *flags]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.port = self.process.stdout.readline().strip()

    def tell(self, line):
        print(line, file=self.process.stdin, flush=True)

    def shows(self, picture):
        try:
            return Picture.load(self.png) == picture
        except AssetError:
            return False

    def stop(self):
        self.process.kill()
        self.process.communicate()


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("DWIN_UI_ACCEPT", raising=False)


@pytest.fixture
def emulate():
    started = []

    def start(*flags):
        started.append(Emulator(Path(f"panel{len(started)}.png").resolve(), *flags))
        return started[-1]

    yield start
    for emulator in started:
        emulator.stop()


@pytest.fixture
def checkout():
    if not (CHECKOUT / "screens").is_dir():
        pytest.skip("these tests have been copied out of the checkout")
    shutil.copy(CHECKOUT / "screens/thermostat.ron", ".")
    return CHECKOUT
