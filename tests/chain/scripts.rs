//! Scripts as tests.

use dwin_ui::Simulation;
use dwin_ui::script::Step;

use crate::support::{page, play, screen};

#[test]
fn every_case_with_a_script_gives_its_right_result() {
    let cases = std::fs::read_dir(screen("../tests/cases")).unwrap().map(|entry| entry.unwrap().path());
    let cases: Vec<_> = cases.filter(|case| case.join("test.script").exists()).collect();
    assert_eq!(cases.len(), 13);
    for case in cases {
        Simulation::load(case.join("ui.ron")).unwrap().test(case.join("test.script")).unwrap();
    }
}

fn printer() -> Simulation {
    let widgets = r#"Stack([Menu([Edit("Nozzle", value: "v"), Action("Stop print", emit: "stop")]), Label("Under", place: Center),
        Label("Hidden", visible: "pop", place: Bottom), Dialog("pop", title: "Größe 温度")])"#;
    page(r#""v": Number(205, min: 0, max: 300), "pop": Flag(), "t": Text()"#, widgets)
}

#[test]
fn a_check_that_fails_says_what_was_there() {
    for (steps, found) in [
        (r#"expect text "Hidden""#, r#"the screen shows ["Nozzle","205","Stop print","Under"]"#),
        (r#"expect text "20""#, "the screen shows"),
        (r#"expect no text "stop" ; expect no text "Stop""#, r#"expected no text "Stop""#),
        (r#"set pop=true; expect text "Größe 温度"; expect text "Under""#, r#"expected text "Under""#),
        (r#"expect focus "Stop""#, r#"the focus is on "Nozzle 205""#),
        ("cw; press; expect event action start", "the events were: action stop"),
        ("cw; press; expect event action stop; expect event action stop", "there was no event"),
        ("press; cw; press; expect no event", "the events were: changed v=206"),
        ("press; cw; press; expect event changed v=207", "changed v=206"),
        ("expect value pop=false v=206", "but `v` is 205"),
        ("set v=206; mark a; expect bytes == 22; expect bytes < 22", "expected bytes < 22, but the last step sent 22"),
    ] {
        let error = printer().run(&steps.replace(';', "\n")).unwrap_err().to_string();
        assert!(error.contains(found), "{error}");
    }
}

#[test]
fn new_steps_read_back_as_they_are_written() {
    for line in [
        "cursor files 3",
        "focus \"stop print\"",
        "expect text \"a \\\"b\\\"\"",
        "expect no text \"a\"",
        "expect focus \"a\"",
        "expect event wake",
        "expect event changed v=2.5",
        "expect event selected f 2",
        "expect no event",
        "expect value a=1 b=\"x\"",
        "expect bytes >= 3",
    ] {
        assert_eq!(Step::parse(line).unwrap().unwrap().to_string(), line);
    }
    for line in
        ["expect", "expect text \"\"", "expect event boom", "expect bytes 22", "expect no", "cursor f -1", "{\"\": 1}"]
    {
        assert!(Step::parse(line).is_err(), "{line}");
    }
}

#[test]
fn run_warns_of_a_snapshot_that_it_leaves_alone() {
    let mut screen = printer();
    screen.run("snapshot a.png").unwrap();
    assert!(screen.ui_mut().take_warnings()[0].contains("does not compare the snapshot a.png"));
}

#[test]
fn a_lone_surrogate_costs_one_character_and_null_is_still_a_text() {
    let mut screen = printer();
    play(
        &mut screen,
        r#"{"set": {"t": "a\ud83dNaN\ud83d\ude00\\ud800", "v": 9}}; expect value t="a\ufffdNaN😀\\ud800" v=9"#,
    );
    play(&mut screen, r#"set t="x\udc00" v=8; expect value t="x\ufffd" v=8; set t=null; expect value t="null""#);
}
