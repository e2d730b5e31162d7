//! What users stored with the first release still opens to the same results.

use crate::support::Desk;

pub const SCREENS: [&str; 5] = ["thermostat", "oven", "gallery", "ender3v2", "starter"];

pub fn desk() -> Desk {
    let desk = Desk::new();
    desk.bring("tests/fixtures/v1", "v1");
    desk
}

#[track_caller]
fn assert_same_pictures(desk: &Desk, stored: &str, made: &str) {
    let names = desk.names(made);
    assert!(!names.is_empty());
    for name in names {
        assert!(desk.picture(&format!("{stored}/{name}")) == desk.picture(&format!("{made}/{name}")), "{made}/{name}");
    }
}

/// Checks the documents in `v1` against the stored pictures and slots.
pub fn assert_released_results(desk: &Desk) {
    for name in SCREENS {
        desk.ok(&format!("render v1/{name}.ron --script v1/{name}.script --out {name}-now --png {name}-now/last.png"));
        assert_eq!(desk.names(&format!("{name}-now")), desk.names(&format!("v1/pictures/{name}")));
        assert_same_pictures(desk, &format!("v1/pictures/{name}"), &format!("{name}-now"));
    }
    for picture in desk.names("v1/pictures/models") {
        let model = picture.trim_end_matches(".png");
        desk.ok(&format!("render v1/thermostat.ron --panel {model} --png models/{picture}"));
    }
    assert_same_pictures(desk, "v1/pictures/models", "models");
    for line in desk.text("v1/slots.txt").lines() {
        let (model, files) = line.split_once(' ').unwrap();
        desk.ok(&format!("pack v1/gallery.ron --panel {model} --out {model}"));
        assert_eq!(desk.names(&format!("{model}/DWIN_SET")).join(" "), files);
    }
}

#[test]
fn released_documents_keep_their_pictures_and_slots() {
    assert_released_results(&desk());
}

#[test]
fn released_traces_replay_and_a_panel_that_was_packed_then_still_works() {
    let desk = desk();
    desk.ok("render v1/gallery.ron --script v1/gallery.script --trace new.trace");
    for (trace, out) in [("v1/gallery.trace", "old"), ("new.trace", "new")] {
        desk.ok(&format!("replay {trace} --assets v1/DWIN_SET --out {out}"));
        assert_same_pictures(&desk, "v1/pictures/gallery", out);
    }
    desk.ok("replay v1/t5l-ta.trace --png ta.png");
    assert!(desk.picture("ta.png") == desk.picture("v1/pictures/models/t5l-ta.png"));
}
