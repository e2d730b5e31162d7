//! The job, and the commands of the other pages.

use dwin_ui::Input;
use serde_json::json;

use crate::bench::Bench;
use crate::mock::Moonraker;

#[test]
fn it_follows_a_job_that_is_run_from_elsewhere_at_once() {
    let mut bench = Bench::new();
    bench.choose(&["Prepare"]);
    bench.start_job();
    assert_eq!(bench.page(), "print");
    for text in ["benchy", "42%", "50/240", "0:39:05", "0:52:12", "210"] {
        bench.shows(text);
    }
    assert_eq!(bench.thumbnails, [".thumbs/large.png"]);
    bench.choose(&["Tune"]);
    bench.change(json!({"print_stats": {"state": "paused"}}));
    bench.shows("Resume");
    bench.change(json!({"print_stats": {"state": "error", "message": "Move out of range"}}));
    for text in ["Failed", "Move out of range", "1.78 m"] {
        bench.shows(text);
    }
    bench.choose(&["Again", "Start"]);
    assert_eq!(bench.sent(), ["printer.print.start benchy.gcode"]);
}

#[test]
fn no_reading_is_more_than_a_second_and_a_half_behind() {
    let mut bench = Bench::new();
    let mut shown_at = Vec::new();
    for quarter in 0..40 {
        bench.change(json!({"extruder": {"temperature": quarter}}));
        bench.wait(250);
        shown_at.push(f64::from(quarter) - bench.get("nozzle").to_json().as_f64().unwrap());
    }
    assert!(shown_at.iter().skip(6).all(|&behind| (0.0..=5.0).contains(&behind)), "{shown_at:?}");
}

#[test]
fn tuning_sends_each_change_and_keeps_it_until_klipper_agrees() {
    let mut bench = Bench::new();
    bench.start_job();
    bench.choose(&["Tune"]);
    bench.edit("Speed", 10);
    assert_eq!(bench.get("speed"), 110.into());
    bench.wait(2000);
    assert_eq!(bench.get("speed"), 100.into(), "the mock never took it");
    bench.edit("Flow", -5);
    bench.edit("Nozzle", 100);
    bench.edit("Fan", -10);
    bench.edit("Z offset", -2);
    let offsets = ["SET_GCODE_OFFSET Z=-0.01 MOVE=1", "SET_GCODE_OFFSET Z=-0.02 MOVE=1"];
    assert_eq!(
        bench.sent(),
        [&["M220 S110", "M221 S95", "SET_HEATER_TEMPERATURE HEATER=extruder TARGET=260", "M106 S127"][..], &offsets]
            .concat()
    );
}

#[test]
fn presets_come_from_mainsail_and_fluidd_and_else_are_the_usual_ones() {
    let mut bench = Bench::new();
    bench.choose(&["Prepare", "Preheat", "PETG"]);
    assert_eq!(
        bench.sent(),
        ["SET_HEATER_TEMPERATURE HEATER=extruder TARGET=235\nSET_HEATER_TEMPERATURE HEATER=heater_bed TARGET=80"]
    );
    bench.moonraker.database = json!({
        "mainsail": {"presets": {"1": {"name": "Silk", "gcode": "M117 Silk", "values": {
            "extruder": {"bool": true, "value": "215"}, "heater_bed": {"bool": false, "value": 60}, "extruder9": {"bool": true, "value": 1}}}}},
        "fluidd": [{"name": "Warm box", "values": {"chamber": {"active": true, "value": 45}}}, 7],
    });
    bench.go_home();
    bench.choose(&["Prepare", "Preheat", "Silk", "Warm box"]);
    assert!(bench.lacks("PETG"));
    assert_eq!(
        bench.sent(),
        [
            "SET_HEATER_TEMPERATURE HEATER=extruder TARGET=215\nM117 Silk",
            "SET_HEATER_TEMPERATURE HEATER=chamber TARGET=45"
        ]
    );
}

#[test]
fn a_page_shows_only_what_this_printer_has() {
    let mut moonraker = Moonraker::new();
    moonraker
        .status
        .as_object_mut()
        .unwrap()
        .retain(|object, _| !["heater_bed", "fan", "probe", "bed_mesh"].contains(&&**object));
    let mut bench = Bench::with("t5uic1", moonraker);
    bench.choose(&["Calibrate"]);
    assert!(bench.lacks("probe") && bench.lacks("mesh"));
    bench.go_home();
    bench.choose(&["Prepare", "Heaters and fans"]);
    assert!(bench.lacks("heater_bed"));
    bench.choose(&["chamber"]);
    bench.edit("Target", 100);
    bench.input(Input::Back);
    bench.choose(&["filter", "Turn off"]);
    assert_eq!(bench.sent(), ["SET_HEATER_TEMPERATURE HEATER=chamber TARGET=60", "SET_FAN_SPEED FAN=filter SPEED=0"]);
}

#[test]
fn calibration_follows_klipper_through_a_manual_probe() {
    let mut bench = Bench::new();
    bench.change(json!({"toolhead": {"homed_axes": "xyz"}}));
    bench.choose(&["Calibrate", "the probe"]);
    bench.change(json!({"manual_probe": {"is_active": true, "z_position": 5.125}}));
    bench.shows("5.125");
    bench.input(Input::Back);
    bench.choose(&["Lower", "Accept"]);
    bench.change(json!({"manual_probe": {"is_active": false}}));
    bench.choose(&["PID", "Tune the bed", "PID", "Motion limits"]);
    bench.edit("Accel", -5);
    assert_eq!(
        bench.sent(),
        [
            "PROBE_CALIBRATE",
            "TESTZ Z=-0.1",
            "ACCEPT",
            "PID_CALIBRATE HEATER=heater_bed TARGET=60",
            "SET_VELOCITY_LIMIT ACCEL=2500"
        ]
    );
}

#[test]
fn a_prompt_covers_the_page_and_its_buttons_send_their_gcode() {
    let mut bench = Bench::new();
    bench.choose(&["Macros"]);
    assert!(bench.lacks("HIDDEN") && bench.lacks("PAUSE"));
    bench.choose(&["Park"]);
    let raise = |bench: &mut Bench| {
        for line in
            ["begin Change", "text Is it {clean}?", "button Purge|PURGE L=5|warning", "footer_button RESUME", "show"]
        {
            bench.notify("notify_gcode_response", format!("// action:prompt_{line}").into());
        }
    };
    raise(&mut bench);
    bench.shows("Is it {clean}?");
    bench.choose(&["Purge", "RESUME"]);
    bench.notify("notify_gcode_response", "// action:prompt_end".into());
    assert_eq!(bench.page(), "macros");
    raise(&mut bench);
    bench.input(Input::Back);
    assert_eq!(bench.page(), "macros");
    assert_eq!(bench.sent(), ["Park", "PURGE L=5", "RESUME", "RESPOND TYPE=command MSG=action:prompt_end"]);
}

#[test]
fn the_settings_turn_the_knob_round_and_persist() {
    let mut bench = Bench::new();
    bench.choose(&["System", "Settings", "Reverse"]);
    bench.edit("Brightness", -5);
    bench.edit("Language", 1);
    bench.shows("Einstellungen");
    assert_eq!(dwin_ui_klipper::App::orient(bench.screen.ui(), Input::Turn(2)), Input::Turn(-2));
    let mut next = Bench::new();
    next.screen.ui_mut().restore(&bench.screen.ui().save());
    assert_eq!(
        ["language", "brightness", "knob_reversed"].map(|name| next.get(name)),
        ["de".into(), 50.into(), true.into()]
    );
}
