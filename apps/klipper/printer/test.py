"""usage: test.py PROGRAM

Works a real printer by the knob alone, and checks each step through Moonraker.
"""

import sys
from collections.abc import Callable

from rig import DATA, URL, Screen, call, control, panel, screen_on, status, until

YES = ("cw", "press")


def check(what: str, holds: Callable[[], object]) -> None:
    until(what, holds)
    print(f"ok: {what}", flush=True)


def prepare(screen: Screen) -> None:
    screen.choose(1)
    screen.choose(3)
    screen.choose(1)
    check("preheating", lambda: (status("extruder", "target"), status("heater_bed", "target")) == (205, 60))
    screen.knob("back")
    screen.choose(2)
    screen.choose(1)
    screen.knob("cw 5", "press")
    check("a move refused before homing", lambda: screen.get("refusing"))
    screen.knob("press", "back")
    screen.choose(1)
    check("homing", lambda: status("toolhead", "homed_axes") == "xyz" and not screen.get("busy"))
    screen.choose(2)
    screen.choose(1)
    screen.knob("cw 25", "press")
    check("a move", lambda: status("gcode_move", "gcode_position")[0] == 25)
    screen.knob("back", "back")


def print_a_job(screen: Screen) -> None:
    screen.choose(0)
    screen.choose(2)
    until("the folder", lambda: screen.get("folder") == "parts")
    screen.knob("cw 2", "press")
    check("a thumbnail", lambda: screen.get("has_file_thumbnail"))
    screen.choose(1)
    check("the print", lambda: status("print_stats", "filename") == "parts/long job.gcode")
    screen.await_page("print")
    until("the first layer", lambda: screen.get("layer"))
    screen.choose(0)
    screen.choose(1)
    screen.knob("cw 20", "press")
    check("tuning", lambda: status("gcode_move", "speed_factor") == 1.2)
    screen.knob("back")
    for state in "paused", "printing":
        screen.choose(1)
        check(state, lambda: status("print_stats", "state") == screen.get("job") == state)  # noqa: B023
    screen.choose(0)
    screen.choose(7)
    screen.choose(2)
    screen.knob(*YES)
    check("an excluded object", lambda: status("exclude_object", "excluded_objects") == ["RIGHT"])
    screen.knob("back", "back")
    screen.choose(2)
    screen.knob(*YES)
    check("cancelling", lambda: status("print_stats", "state") == "cancelled")
    screen.await_page("summary")
    screen.choose(0)


def answer_a_prompt(screen: Screen) -> None:
    screen.choose(3)
    screen.choose(1)
    screen.await_page("prompt")
    screen.choose(1)
    check("a prompt's button", lambda: "Loading 10 mm" in str(call("/server/gcode_store?count=5")))
    screen.choose(2)
    screen.await_page("macros")
    screen.knob("back")


def survive(screen: Screen, name: str, *starts: str) -> None:
    control(f"stop {name}")
    check(f"{name} going", lambda: screen.page == "trouble" and screen.get("nozzle") is None)
    control(*(f"start {each}" for each in starts))
    check(f"{name} coming back", lambda: screen.page == "home" and screen.get("nozzle"))


def stop_and_mend(screen: Screen) -> None:
    screen.choose(5)
    screen.knob(*YES)
    check("an emergency stop", lambda: screen.get("klippy") == "shutdown" and screen.get("trouble"))
    config = DATA / "config/printer.cfg"
    whole = config.read_text()
    config.write_text(whole + "\n[nonsense]\n")
    control("stop klippy", "start board", "start klippy")
    check("a config error", lambda: "nonsense" in screen.get("trouble"))
    config.write_text(whole)
    screen.choose(0)
    screen.knob(*YES)
    check("a restart", lambda: screen.page == "home")


def main(program: str) -> None:
    with panel(program) as port:
        with screen_on(program, port, "--moonraker", URL) as screen:
            screen.await_page("home")
            prepare(screen)
            print_a_job(screen)
            answer_a_prompt(screen)
            survive(screen, "klippy", "board", "klippy")
            survive(screen, "moonraker", "moonraker")
            stop_and_mend(screen)
        with screen_on(program, port, "--moonraker", str(DATA / "comms/moonraker.sock")) as screen:
            screen.await_page("home")
            call("/printer/print/start", filename="cube.gcode")
            check("a print from elsewhere, over the socket", lambda: screen.get("has_job_thumbnail"))


if __name__ == "__main__":
    main(sys.argv[1])
