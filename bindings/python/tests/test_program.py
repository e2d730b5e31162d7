import contextlib
import re
import signal
import subprocess
import sys
from pathlib import Path

import dwin_ui
from conftest import PROGRAM, SOURCE, wait_until
from dwin_ui import Connection, Input, Picture, Simulation, Ui


def run(*words):
    return subprocess.run(words, capture_output=True, text=True, timeout=120, check=False)


def test_the_program_has_the_usual_exit_codes():
    Path("a.ron").write_text(SOURCE)
    assert run(PROGRAM, "render", "a.ron", "--png", "a.png").returncode == 0
    assert Picture.load("a.png") == Simulation(Ui.parse(SOURCE)).picture()
    assert [run(PROGRAM, *words).returncode for words in [("check", "b.ron"), ("chek",)]] == [1, 2]
    assert run(PROGRAM, "--version").stdout == f"dwin-ui {dwin_ui.__version__}\n"


def test_ctrl_c_ends_the_program():
    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    child = subprocess.Popen([PROGRAM, "emulate"], stdout=subprocess.PIPE, preexec_fn=hear_ctrl_c)  # noqa: PLW1509
    child.stdout.readline()
    child.send_signal(signal.SIGINT)
    assert child.wait(timeout=10) == -signal.SIGINT


def test_the_service_starts_this_python():
    unit = run(PROGRAM, "klipper", "--port", "/dev/serial0", "--print-service").stdout
    assert re.search(r"ExecStart=\S*python\S* -m dwin_ui klipper --port /dev/serial0\n", unit)


def test_the_starter_runs_and_passes_its_test(monkeypatch):
    assert run(PROGRAM, "new", "timer", "--kind", "python").returncode == 0
    monkeypatch.chdir("timer")
    assert "1 passed" in run(sys.executable, "-m", "pytest").stdout
    assert "screen.png" in run(sys.executable, "main.py").stdout


def test_the_monitor_example_draws(checkout, emulate):
    emulator = emulate()
    child = subprocess.Popen([sys.executable, checkout / "examples/monitor/monitor.py", emulator.port])
    try:
        header = Simulation.load(checkout / "examples/monitor/monitor.ron").picture().get(1, 1)
        wait_until(lambda: emulator.png.exists() and Picture.load(emulator.png).get(1, 1) == header)
        assert child.poll() is None
    finally:
        child.kill()
        child.wait()


def test_the_code_of_the_manual_runs(checkout, emulate, monkeypatch):
    opened = Connection.open

    def open_and_press_boost(port, ui, **options):
        panel = opened(emulate().port, ui)
        with contextlib.suppress(dwin_ui.UnknownError):
            ui.focus("boost")
            panel.input(Input.Press())
        return panel

    monkeypatch.setattr(Connection, "open", open_and_press_boost)
    monkeypatch.setenv("DWIN_UI_ACCEPT", "1")
    pages = [(checkout / page).read_text(encoding="utf-8") for page in ["README.md", "docs/python.md"]]
    Path("tune.ron").write_text(re.search(r"```ron\n(.*?)```", pages[0], re.DOTALL)[1])
    blocks = re.findall(r"```python\n(.*?)```", "".join(pages), re.DOTALL)
    assert len(blocks) >= 6
    names = {}
    for block in blocks:
        exec(block, names)  # noqa: S102
    names["test_the_target_goes_up"]()
    assert Path("snapshots/warmer.png").exists()
