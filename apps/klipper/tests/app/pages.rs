//! How the pages look, on every model and in every language.

use dwin_ui::assets::Picture;
use dwin_ui::simulator::assert_picture;
use dwin_ui::{Input, Loader, Profile, Simulation};
use dwin_ui_klipper::screens;
use serde_json::json;

use crate::bench::Bench;
use crate::mock::Moonraker;

/// Visits every page, and calls `look` on each.
fn tour(model: &str, look: &mut dyn FnMut(&mut Bench)) {
    let mut moonraker = Moonraker::new();
    moonraker.status["extruder"] = json!({"temperature": 204.6, "target": 205, "can_extrude": true});
    moonraker.status["heater_bed"] = json!({"temperature": 59.8, "target": 60});
    let mut bench = Bench::with(model, moonraker);
    let turn = |adjust: &str| json!({"sign": "CW", "adjust": adjust});
    bench.change(json!({
        "toolhead": {"homed_axes": "xyz"},
        "bed_mesh": {"probed_matrix": [[-0.11, -0.06, 0.0, 0.03], [-0.07, -0.01, 0.04, 0.08], [-0.04, 0.02, 0.09, 0.12], [-0.05, 0.03, 0.1, 0.16]]},
        "screws_tilt_adjust": {"results": {"screw1": {"is_base": true}, "screw2": turn("00:15"), "screw3": turn("01:05")}},
    }));
    look(&mut bench);
    let paths: [&[&str]; 19] = [
        &["Files", "benchy"],
        &["Prepare", "Move"],
        &["Prepare", "Preheat"],
        &["Prepare", "Filament"],
        &["Prepare", "Heaters", "chamber"],
        &["Calibrate", "Z offset"],
        &["Calibrate", "Bed screws"],
        &["Calibrate", "mesh"],
        &["Calibrate", "PID"],
        &["Calibrate", "limits"],
        &["Macros"],
        &["System", "Settings"],
        &["System", "Console"],
        &["System", "Power"],
        &["System", "sensors"],
        &["System", "address"],
        &["Stop"],
        &["No"],
        &[],
    ];
    for path in paths {
        for label in path {
            bench.choose(&[label]);
            look(&mut bench);
        }
        bench.go_home();
    }
    let changes = [
        json!({"manual_probe": {"is_active": true, "z_position": 0.35}}),
        json!({"manual_probe": {"is_active": false}, "bed_screws": {"is_active": true, "current_screw": 1}}),
        json!({"bed_screws": {"is_active": false}}),
    ];
    for change in changes {
        bench.change(change);
        look(&mut bench);
    }
    for line in [
        "begin Filament change",
        "text Is the new colour coming out?",
        "button Purge more|PURGE",
        "footer_button Done|DONE|primary",
        "show",
        "end",
    ] {
        bench.notify("notify_gcode_response", format!("// action:prompt_{line}").into());
        look(&mut bench);
    }
    bench.start_job();
    bench.change(json!({"exclude_object": {"objects": [{"name": "HULL"}, {"name": "CABIN"}, {"name": "FUNNEL"}], "excluded_objects": ["CABIN"]}}));
    look(&mut bench);
    bench.input(Input::Turn(-9));
    bench.wait(400);
    bench.input(Input::Press);
    look(&mut bench);
    bench.choose(&["Exclude"]);
    look(&mut bench);
    bench.change(json!({"print_stats": {"state": "complete"}}));
    look(&mut bench);
    let words =
        "Heater extruder not heating at expected rate\nSee the 'verify_heater' section in the config reference.";
    bench.change(json!({"webhooks": {"state": "shutdown", "state_message": words}}));
    look(&mut bench);
    assert_eq!(bench.app.warnings(), [""; 0]);
}

#[test]
fn the_pages_are_strict_ron_fit_every_model_and_store_nothing_on_it() {
    for (path, text) in screens::FILES {
        ron::from_str::<ron::Value>(text).unwrap_or_else(|error| panic!("{path}: {error}"));
    }
    for (model, profile) in Profile::ALL {
        let document = screens::load(Loader::new().model(model).unwrap()).unwrap();
        assert_eq!(document.warnings().to_string(), "", "{model}");
        assert!(document.assets().files.is_empty() || profile.model.family.traits().is_retained, "{model}");
    }
}

#[test]
fn every_page_is_drawn_exactly_on_every_model() {
    for (model, _) in Profile::ALL {
        let mut seen = std::collections::BTreeSet::new();
        tour(model, &mut |bench| {
            if seen.insert(bench.page().to_owned()) {
                let mut chinese = bench.screen.ui().clone();
                chinese.set("language", "zh").unwrap();
                Simulation::new(chinese).unwrap();
                let redrawn = Simulation::new(bench.screen.ui().clone()).unwrap();
                assert!(bench.screen.picture() == redrawn.picture(), "{model}: {}", bench.page());
            }
        });
        assert_eq!(seen.len(), Bench::new().screen.ui().document().design().page_names().count(), "{model}: {seen:?}");
    }
}

#[test]
fn it_works_by_touch() {
    let mut bench = Bench::with("dgus2", Moonraker::new());
    bench.input(Input::Touch(400, 380));
    bench.input(Input::Touch(400, 70));
    assert_eq!((bench.page().to_owned(), bench.sent()), ("prepare".into(), vec!["G28".into()]));
}

#[test]
fn the_pictures_of_the_manual_are_what_it_draws() {
    let mut pictures = std::collections::BTreeMap::<String, Picture>::new();
    tour("t5uic1", &mut |bench| {
        let name = if bench.get("asking") == true.into() { "question" } else { bench.page() };
        pictures.entry(name.into()).or_insert_with(|| bench.screen.picture());
    });
    for (name, picture) in &pictures {
        assert_picture(picture, format!("{}/../../docs/pictures/klipper/{name}.png", env!("CARGO_MANIFEST_DIR")));
    }
}
