//! The Ender 3 V2's interface against the budgets that hand-written firmware sets.

use std::collections::BTreeMap;

use dwin_ui::Simulation;
use dwin_ui::script::{Script, Step};

use crate::support::{assert_exact, screen};

fn sections(script: &str) -> BTreeMap<String, u32> {
    let mut ender = Simulation::load(screen("ender3v2.ron")).unwrap();
    let mut sections = BTreeMap::new();
    let mut current = None;
    let each = |step: &Step, _: &str| {
        if let Step::Mark(name) = step {
            current = Some(name.clone());
        }
        let bytes = ender.step(step)?.bytes;
        current.iter().for_each(|name| *sections.entry(name.clone()).or_default() += bytes);
        assert_exact(&ender);
        Ok(())
    };
    Script::load(format!("{}/examples/firmware/scripts/{script}.script", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
        .each(each)
        .unwrap();
    sections
}

#[track_caller]
fn check(sections: &BTreeMap<String, u32>, name: &str, bytes: u32, budget: u32) {
    assert!(sections[name] <= budget, "{name} takes {} bytes, over its budget of {budget}", sections[name]);
    assert_eq!(sections[name], bytes, "{name} is within its budget, but docs/performance.md is out of date");
}

#[test]
fn menus_are_within_budget() {
    let menu = sections("menu");
    check(&menu, "open", 629, 640);
    check(&menu, "cursor", 250, 260);
    check(&menu, "scroll", 319, 330);
}

#[test]
fn an_edit_is_within_budget() {
    check(&sections("edit"), "edit", 843, 860);
}

#[test]
fn a_print_is_within_budget() {
    check(&sections("printing"), "printing", 23_624, 24_500);
}

#[test]
fn a_marquee_is_within_budget() {
    check(&sections("marquee"), "marquee", 5_958, 6_400);
}

#[test]
fn idling_is_free() {
    check(&sections("idle"), "idle", 0, 0);
}

#[test]
fn going_back_restores_the_focus_and_an_edit_waits_for_its_confirmation() {
    let mut ender = Simulation::load(screen("ender3v2.ron")).unwrap();
    ender.run("cw 2").unwrap();
    let home = ender.picture();
    ender.run("press\ncw\npress\ncw\npress\ncw 300").unwrap();
    assert_eq!((ender.ui().page(), ender.ui().get("hotend_target").unwrap()), ("temperature", 0.into()));
    ender.run("back\nback\nback").unwrap();
    assert!(ender.picture() == home);
    ender.run("press\ncw\npress\ncw\npress\ncw 300\npress").unwrap();
    assert_eq!(ender.ui().get("hotend_target").unwrap(), 260.into());
}
