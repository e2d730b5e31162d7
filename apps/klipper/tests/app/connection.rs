//! Moonraker and Klipper come, go and say odd things.

use dwin_ui::{Input, Value};
use dwin_ui_klipper::Notice;
use serde_json::{Value as Json, json};

use crate::bench::Bench;
use crate::mock::Moonraker;

#[test]
fn it_waits_through_each_state_and_shows_the_words_of_klipper() {
    let mut bench = Bench::unconnected("t5uic1", Moonraker { klippy_state: "disconnected", ..Moonraker::new() });
    bench.shows("Looking for Moonraker");
    bench.connect();
    bench.shows("Waiting for Klipper");
    for (state, words) in [("startup", "Printer is not ready"), ("error", "Option 'pin' is not valid")] {
        bench.moonraker.klippy_state = state;
        bench.moonraker.state_message = words.into();
        bench.wait(1000);
        bench.shows(words);
    }
    bench.input(Input::Back);
    bench.choose(&["Restart Klipper", "Yes"]);
    assert_eq!(bench.sent(), ["printer.restart"]);
    bench.moonraker.klippy_state = "ready";
    bench.wait(1000);
    assert_eq!((bench.page(), bench.get("nozzle")), ("home", 24.into()));
    bench.change(json!({"webhooks": {"state": "shutdown", "state_message": "Heater not heating"}}));
    bench.shows("Heater not heating");
}

#[test]
fn after_a_loss_the_readings_are_missing_and_no_command_is_repeated() {
    let mut bench = Bench::new();
    bench.start_job();
    bench.tamper = Box::new(|method, answer| (method != "printer.print.pause").then_some(answer));
    bench.choose(&["Pause", "Pause", "Cancel"]);
    assert_eq!(bench.sent(), ["printer.print.pause"]);
    bench.hear(Notice::Lost("it closed the connection".into()));
    assert_eq!((bench.page(), bench.get("nozzle"), bench.get("asking")), ("trouble", Value::Missing, false.into()));
    bench.choose(&["System", "Restart Klipper", "Yes"]);
    bench.is_refused("not there");
    bench.connect();
    bench.wait(3000);
    assert_eq!((bench.page(), bench.get("nozzle"), bench.get("busy")), ("print", 210.into(), false.into()));
    assert_eq!(bench.sent(), [""; 0]);
}

#[test]
fn a_printer_that_falls_silent_has_missing_readings_and_gets_no_commands() {
    let mut bench = Bench::new();
    bench.wait(10_000);
    assert_eq!(bench.get("bed"), 23.into());
    bench.change(json!({"heater_bed": {"temperature": 30}}));
    bench.tamper = Box::new(|_, _| None);
    bench.wait(2000);
    assert_eq!(bench.get("bed"), Value::Missing);
    bench.choose(&["Prepare", "Home all"]);
    bench.is_refused("not there");
    bench.change(json!({"heater_bed": {"temperature": 31}}));
    assert_eq!(bench.get("bed"), 31.into());
}

#[test]
fn a_refused_key_is_shown_as_that() {
    let mut bench = Bench::unconnected("t5uic1", Moonraker::new());
    bench.tamper =
        Box::new(|_, answer| Some(json!({"id": answer["id"], "error": {"code": -32602, "message": "Unauthorized"}})));
    bench.connect();
    bench.wait(2000);
    bench.shows("Access denied");
}

fn spoil(json: &mut Json, dice: &mut fastrand::Rng) {
    if dice.u8(..12) == 0 {
        let odd = [
            json!(null),
            json!("{x}\t\n"),
            json!(-1e300),
            json!(1e15),
            json!(-3),
            json!([[], 1]),
            json!({"a": {}}),
            json!(true),
        ];
        *json = odd[dice.usize(..odd.len())].clone();
    }
    match json {
        Json::Array(items) => items.iter_mut().take(9).for_each(|item| spoil(item, dice)),
        Json::Object(fields) => fields.values_mut().for_each(|field| spoil(field, dice)),
        _ => {}
    }
}

#[test]
fn an_odd_field_costs_that_field_and_not_the_program() {
    let mut bench = Bench::new();
    for seed in 0..40 {
        let mut dice = fastrand::Rng::with_seed(seed);
        let mut own_dice = dice.fork();
        bench.hear(Notice::Lost(String::new()));
        bench.tamper = Box::new(move |_, mut answer| {
            spoil(&mut answer["result"], &mut own_dice);
            Some(answer)
        });
        bench.connect();
        bench.start_job();
        for _ in 0..12 {
            let mut status = bench.moonraker.status.clone();
            spoil(&mut status, &mut dice);
            let methods = [
                "notify_status_update",
                "notify_status_update",
                "notify_power_changed",
                "notify_filelist_changed",
                "notify_gcode_response",
            ];
            bench.notify(methods[dice.usize(..methods.len())], status.clone());
            bench.hear(Notice::Message(status));
            bench.input([Input::Press, Input::Turn(dice.i32(-2..5)), Input::Back][dice.usize(..3)]);
        }
        assert_eq!(bench.app.warnings(), [""; 0], "seed {seed}");
    }
}
