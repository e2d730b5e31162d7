//! What is asked first, and what is refused.

use dwin_ui::Input;
use serde_json::json;

use crate::bench::Bench;

#[test]
fn what_cannot_be_undone_asks_first_with_the_safe_answer_focused() {
    for (path, command) in [
        (&["Stop"][..], "printer.emergency_stop"),
        (&["System", "Restart Klipper"], "printer.restart"),
        (&["System", "firmware"], "printer.firmware_restart"),
        (&["System", "Shut"], "machine.shutdown"),
        (&["System", "Reboot"], "machine.reboot"),
        (&["System", "Power", "printer"], "machine.device_power.post_device off printer"),
        (&["Calibrate", "Save"], "SAVE_CONFIG"),
        (&["Cancel"], "printer.print.cancel"),
        (&["Tune", "Exclude", "HULL"], "EXCLUDE_OBJECT NAME=HULL"),
        (&["Menu", "Macros", "Park"], "Park"),
    ] {
        let mut bench = Bench::new();
        if ["Cancel", "Tune", "Menu"].contains(&path[0]) {
            bench.start_job();
        }
        bench.choose(path);
        assert!(bench.has_focus("No"), "{path:?}");
        bench.input(Input::Press);
        assert_eq!(bench.sent(), [""; 0]);
        bench.input(Input::Press);
        bench.choose(&["Yes"]);
        assert_eq!(bench.sent(), [command]);
    }
}

#[test]
fn a_question_goes_when_the_job_that_it_was_about_ends() {
    let mut bench = Bench::new();
    bench.start_job();
    bench.choose(&["Cancel"]);
    bench.input(Input::Turn(1));
    bench.change(json!({"print_stats": {"state": "complete"}}));
    assert!(bench.page() == "summary" && bench.lacks("Cancel the print?"));
    bench.input(Input::Press);
    assert_eq!(bench.sent(), [""; 0]);
}

#[test]
fn moves_are_refused_before_homing_and_in_a_print_and_keep_to_the_limits() {
    let mut bench = Bench::new();
    bench.choose(&["Prepare", "Move"]);
    bench.edit("X", 5);
    bench.is_refused("Home the axes first");
    assert_eq!(bench.get("x_target"), 117.5.into());
    bench.change(json!({"toolhead": {"homed_axes": "xyz"}}));
    bench.edit("Z", -100);
    assert_eq!(bench.sent(), ["SAVE_GCODE_STATE NAME=dwin_ui\nG90\nG1 Z-2 F600\nRESTORE_GCODE_STATE NAME=dwin_ui"]);
    bench.start_job();
    bench.choose(&["Menu", "Prepare"]);
    for label in ["Home all", "Motors off", "Cool down"] {
        bench.choose(&[label]);
        bench.is_refused("Not during a print");
    }
    bench.choose(&["Move"]);
    bench.edit("Y", 1);
    bench.is_refused("Not during a print");
    bench.go_home();
    bench.choose(&["Calibrate", "Save"]);
    bench.is_refused("Not during a print");
}

#[test]
fn cold_extrusion_is_refused_and_a_long_one_is_split() {
    let mut bench = Bench::new();
    bench.choose(&["Prepare", "Filament"]);
    for label in ["Extrude", "Retract", "Load", "Unload"] {
        bench.choose(&[label]);
        bench.is_refused("too cold");
    }
    bench.change(json!({"extruder": {"can_extrude": true}}));
    bench.choose(&["Unload"]);
    assert!(bench.sent()[0].contains("M83\nG1 E-50.000 F300\nG1 E-50.000 F300\nRESTORE"));
}

#[test]
fn names_stay_text_in_gcode() {
    let mut bench = Bench::new();
    bench.start_job();
    bench.choose(&["Tune", "Exclude", "C;D", "Yes"]);
    assert_eq!(bench.sent(), [r#"EXCLUDE_OBJECT NAME="A \"B\" C;D""#]);
    bench.choose(&["M112", "Yes"]);
    bench.is_refused("cannot be sent");

    let mut bench = Bench::new();
    bench.moonraker.files.push(("a\nM112 .gcode".into(), 1, 99));
    bench.choose(&["Files", "M112", "Start"]);
    bench.is_refused("cannot be sent");
}

#[test]
fn a_long_command_blocks_nothing_and_a_refusal_shows_its_reason() {
    let mut bench = Bench::new();
    bench.moonraker.refusal = Some("No trigger on x after full movement");
    bench.choose(&["Prepare", "Home all"]);
    bench.shows("No trigger on x");
    bench.choose(&["OK"]);
    bench.sent();
    bench.tamper = Box::new(|method, answer| (method != "printer.gcode.script").then_some(answer));
    bench.choose(&["Home all"; 4]);
    assert_eq!((bench.sent().len(), bench.get("busy")), (4, true.into()));
    bench.choose(&["Home all"]);
    bench.is_refused("busy");
    bench.go_home();
    bench.choose(&["Stop", "Yes"]);
    assert_eq!(bench.sent(), ["printer.emergency_stop"]);
}
