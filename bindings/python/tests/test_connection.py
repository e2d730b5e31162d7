import asyncio
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest
from conftest import SOURCE, wait_until
from dwin_ui import Connection, Event, Input, LinkError, RefusedError, Simulation, Ui

START = Event.Action("start")


def rendered(script, **choice):
    screen = Simulation(Ui.parse(SOURCE, **choice))
    screen.run(script)
    return screen.picture()


def test_it_draws_in_the_background_and_again_after_a_reset(emulate):
    emulator = emulate()
    with Connection.open(emulator.port, Ui.parse(SOURCE)) as panel:
        panel.ui.set("room", None)
        wait_until(lambda: emulator.shows(rendered("set room=null")))
        emulator.tell("reset")
        assert panel.next_event(timeout=10) == Event.Link("reset")
        panel.ui.set("speed", 200)
        wait_until(lambda: emulator.shows(rendered("set room=null speed=200")))


def test_leaving_sends_the_last_change_and_frees_the_port_and_the_ui(emulate):
    emulator = emulate()
    ui = Ui.parse(SOURCE)
    for speed in [20, 30]:
        with Connection.open(emulator.port, ui) as panel:
            with pytest.raises(RefusedError, match="already"):
                Simulation(ui)
            ui.set("speed", speed)
        wanted = rendered(f"set speed={speed}")
        wait_until(lambda: emulator.shows(wanted))  # noqa: B023
    assert list(panel) == []
    with pytest.raises(LinkError, match="closed"):
        panel.input(Input.Press())


def test_a_touch_on_the_panel_comes_by_iteration(emulate):
    emulator = emulate("--panel", "t5l-ta")
    source = 'Ui(version: 2, pages: {"home": Button(label: "Start", emit: "start", size: Fill)})'
    with Connection.open(emulator.port, Ui.parse(source, model="t5l-ta")) as panel:
        panel.finish()
        emulator.tell("touch 100 100")
        assert next(iter(panel)) == START


def test_a_callback_that_fails_is_logged_and_called_again(emulate, caplog):
    heard = queue.Queue()
    with Connection.open(emulate().port, Ui.parse(SOURCE)) as panel:
        panel.on_event(lambda event: 1 / 0)
        panel.on_event(heard.put)
        for _ in range(2):
            panel.input(Input.Press())
            assert heard.get(timeout=10) == START
    assert "ZeroDivisionError" in caplog.text


def test_asyncio_loses_no_event_when_a_wait_is_cancelled(emulate):
    async def main():
        async with Connection.open(emulate().port, Ui.parse(SOURCE)) as panel:
            with pytest.raises(asyncio.TimeoutError):
                await asyncio.wait_for(panel.__anext__(), 0.01)
            panel.input(Input.Press())
            await asyncio.sleep(0.2)
            panel.close()
            return [event async for event in panel]

    assert asyncio.run(main()) == [START]


def test_events_that_nobody_takes_are_counted(emulate):
    with Connection.open(emulate().port, Ui.parse(SOURCE)) as panel:
        for _ in range(1030):
            panel.input(Input.Press())
    assert list(panel) == [START] * 1024 + [Event.Lagged(6)]


def test_it_waits_for_a_port_that_is_not_there_yet(emulate):
    with pytest.raises(OSError, match="plugged in"):
        Connection.open("port", Ui.parse(SOURCE))
    with Connection("port", Ui.parse(SOURCE)) as panel:
        assert panel.next_event(timeout=0) is None
        os.symlink(emulate().port, "port")
        assert panel.next_event(timeout=10) == Event.Link("up")


def test_other_threads_run_while_it_waits_for_a_panel_that_never_answers():
    near, far = os.openpty()
    ticks = []
    ticker = threading.Thread(target=lambda: [ticks.append(time.sleep(0.01)) for _ in range(50)])
    ticker.start()
    with pytest.raises(LinkError, match="swapped TX and RX"):
        Connection.open(os.ttyname(far), Ui.parse(SOURCE))
    assert len(ticks) == 50
    os.close(near)
    os.close(far)


def test_a_knob_that_is_not_there_is_an_error_and_frees_the_ui():
    ui = Ui.parse(SOURCE)
    with pytest.raises(LinkError, match="no-chip"):
        Connection("port", ui, knob=(19, 26, 13), gpio_chip="no-chip")
    assert "Start" in Simulation(ui).texts()


@pytest.mark.parametrize("wait", ["list(panel)", "asyncio.run(panel.__anext__())"])
def test_ctrl_c_ends_a_wait(emulate, wait):
    Path("a.ron").write_text(SOURCE)
    program = f"""
import asyncio, signal, dwin_ui
signal.signal(signal.SIGINT, signal.default_int_handler)
with dwin_ui.Connection.open({emulate().port!r}, dwin_ui.Ui.load("a.ron")) as panel:
    print("waiting", flush=True)
    {wait}
"""
    child = subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    assert child.stdout.readline() == b"waiting\n"
    time.sleep(0.3)
    child.send_signal(signal.SIGINT)
    assert b"KeyboardInterrupt" in child.communicate(timeout=10)[1]
