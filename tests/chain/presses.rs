//! Edits, dialogs and fingers while the application changes things under them.

use dwin_ui::{Event, Input, Loader, Simulation};

use crate::support::{changed, document, play};

const PRINTER: &str = r#"
    values: {"v": Number(200, min: 0, max: 260), "busy": Flag(), "pop": Flag(), "name": Text("ab"), "f": List(["x", "y", "z"]),
        "s": Series([1, 2]), "note": Text(), "pick": Choice(["p", "q"])},
    pages: {"home": Column([
        Edit("Nozzle", value: "v", visible: "!busy"), Action("Stop", emit: "stop"), TextEntry("name"), List("f"),
        Toast("{note}"), Dialog("pop", children: [Choice("Pick", value: "pick")], buttons: [Button("OK")]),
    ]), "other": Button("Stop", emit: "stop")}"#;

fn printer(more: &str) -> Simulation {
    document(&format!("{more} {PRINTER}"))
}

#[test]
fn the_press_for_a_lost_edit_does_nothing_even_after_more_turns() {
    for cause in ["set busy=true", "page other", "focus stop"] {
        let mut screen = printer("");
        play(
            &mut screen,
            &format!(
                "press; cw 5; {cause}; expect event cancelled v; cw; ccw; press; expect no event; expect value v=200"
            ),
        );
        play(&mut screen, "press; expect event action stop");
    }
}

#[test]
fn a_program_that_only_gives_input_hears_of_the_lost_edit_too() {
    let mut screen = printer("");
    play(&mut screen, "press");
    screen.ui_mut().set("busy", true).unwrap();
    assert_eq!(screen.ui_mut().input(Input::Press), [Event::Cancelled("v".into())]);
}

#[test]
fn the_number_pad_ends_with_its_field_and_waits_under_a_dialog() {
    let mut screen = printer("panel: (touch: true),");
    play(
        &mut screen,
        r#"touch 100 15; touch 40 330; expect text "Esc"; set pop=true; expect no text "Esc"; expect text "OK""#,
    );
    play(&mut screen, "set pop=false; touch 200 400; expect event changed v=1");
    play(
        &mut screen,
        r#"touch 100 15; set busy=true; expect event cancelled v; expect no text "Esc"; touch 100 50; expect no event"#,
    );
}

#[test]
fn a_dialog_has_edits_of_its_own_while_one_waits_under_it() {
    let mut screen = printer("");
    play(
        &mut screen,
        "press; cw 5; set pop=true; press; cw; press; expect event changed pick=q; cw; press; cw; press; expect value v=206",
    );

    screen.take_events();
    play(&mut screen, "press; set pop=true; set busy=true; set pop=false; press");
    assert_eq!(screen.take_events(), [Event::Cancelled("v".into())]);
}

#[test]
fn a_reload_keeps_the_edit_and_the_cursor_and_adds_nothing() {
    let longer = format!("Ui({})", PRINTER.replace("Edit(", r#"Action("New", emit: "new"), Edit("#));
    for (before, after) in [
        ("press; cw 5", "cw; press; expect event changed v=206"),
        ("press; cw 5; set pop=true", "back; cw; press; expect event changed v=206"),
        ("cw 2; press; press", r#"ccw 2; press; expect value name="aba""#),
        (r#"set f=["k", "l", "m"]; cw 4"#, "press; expect event selected f 1"),
        (r#"set note="Hello"; wait 3000"#, r#"expect no text "Hello""#),
    ] {
        let mut screen = printer("");
        play(&mut screen, before);
        screen.ui_mut().reload(Loader::new().parse("longer", &longer).unwrap());
        screen.update().unwrap();
        play(&mut screen, after);
    }
    let mut chart = document(r#"values: {"s": Series([10, 90])}, pages: {"p": Chart("s")}"#);
    let (before, same) = (chart.picture(), chart.ui().document().clone());
    chart.ui_mut().reload(same);
    chart.update().unwrap();
    assert!(chart.picture() == before);
}

#[test]
fn any_first_input_on_a_dark_screen_only_wakes_it() {
    for input in ["press", "cw", "back", "touch 100 50", "hold 100 50; lift 100 50"] {
        let mut screen = printer("");
        play(&mut screen, &format!(r#"cw; backlight 90; backlight 0; {input}; expect focus "Stop""#));
        screen.ui_mut().dim_after(1000, 0);
        play(&mut screen, &format!("wait 1000; {input}"));
        assert_eq!(screen.take_events(), [Event::Woke, Event::Woke], "{input}");
        assert_eq!(screen.panel().backlight(), 90);
    }
}

#[test]
fn the_guard_ignores_presses_after_the_application_changes_their_target_and_only_then() {
    for (cause, event) in [
        ("page other", "action stop"),
        ("set busy=true", "action stop"),
        ("cw; set pop=true; wait 500; set pop=false", "action stop"),
        (r#"cw 3; set f=["new", "x"]"#, "selected f 0"),
        ("cw 3; cursor f 2", "selected f 2"),
    ] {
        let mut screen = printer("guard: 500,");
        play(
            &mut screen,
            &format!("{cause}; wait 499; press; touch 100 50; expect no event; wait 1; press; expect event {event}"),
        );
    }
    let mut screen = printer("guard: 500,");
    play(
        &mut screen,
        r#"cw; set v=7; press; expect event action stop; cw 2; set f=["x", "w"]; press; expect event selected f 0"#,
    );
}

#[test]
fn a_finger_works_only_what_it_pressed() {
    for change in ["set busy=true", "cw", "page other"] {
        let mut screen = document(
            r#"values: {"busy": Flag()}, pages: {"other": Button("B", emit: "b"),
            "p": Stack([Button("A", emit: "a", visible: "!busy"), Button("B", emit: "b", visible: "busy"), Button("C", emit: "c", size: 30, at: (0, 0))])}"#,
        );
        play(&mut screen, &format!("page p; hold 100 100; {change}; lift 100 100; expect no event"));
    }
    play(&mut printer(""), r#"hold 100 110; set f=["new", "x"]; lift 100 110; expect no event"#);
}

#[test]
fn lists_radio_groups_and_tabs_take_the_fields_of_a_button() {
    for (widget, event) in
        [("List(\"f\"", None), ("Table(\"f\"", None), ("Radio(\"c\"", Some("q")), ("Tabs(\"c\"", Some("q"))]
    {
        let mut screen = document(&format!(
            r#"values: {{"f": List(["a"]), "c": Choice(["p", "q"], start: "q"), "on": Flag(true)}}, pages: {{
            "p": Column([Button("Stop", emit: "stop"), {widget}, focus: true, enabled: "on", emit: "picked", open: "next")]), "next": ""}}"#
        ));
        play(&mut screen, &format!("expect focus {}; press", event.unwrap_or("a")));
        assert!(
            screen.take_events().ends_with(&[Event::Action("picked".into()), Event::Page("next".into())]),
            "{widget}"
        );
        play(&mut screen, r#"back; set on=false; cw 9; expect focus "Stop""#);
    }
}

#[test]
fn a_dialog_opens_and_works_inside_a_disabled_container() {
    let mut screen = document(
        r#"values: {"ask": Flag()}, pages: {"p": Column(enabled: false, children: [Button("No"), Dialog("ask", buttons: [Button("Yes", emit: "yes")])])}"#,
    );
    play(&mut screen, r#"set ask=true; expect focus "Yes"; press; expect event action yes"#);
}

#[test]
fn a_slider_with_no_range_is_touched_in_the_range_that_it_draws() {
    let mut screen = document(r#"values: {"v": Number(50)}, pages: {"p": Column([Slider("v")])}"#);
    play(&mut screen, "touch 0 10; expect value v=0; touch 68 10; expect value v=25; touch 271 10; expect value v=100");
}

#[test]
fn limits_follow_other_values() {
    let mut screen = document(
        r#"values: {"v": Number(min: "low", max: "high - 15", step: "fine"), "low": Number(20), "high": Reading(275.0), "fine": Number(10)},
        pages: {"p": Column([Number("v", editable: true)])}"#,
    );
    play(
        &mut screen,
        r#"expect value v=20; press; cw 99; expect text "260"; set high=200; expect text "185"; ccw; press; expect value v=175"#,
    );
    assert_eq!(screen.set("v", 190).unwrap_err().to_string(), "`v` takes a number from 20 to 185, not 190");
    play(&mut screen, "set v=280 high=300; set high=null; press; cw; press; expect value v=280");
}

#[test]
fn an_edit_can_wrap_round_or_be_live() {
    let mut screen = document(
        r#"values: {"hour": Number(22, min: 0, max: 23, wrap: true), "level": Number(5, min: 0, max: 9, live: true)},
        pages: {"p": Menu([Edit("Hour", value: "hour"), Edit("Level", value: "level")])}"#,
    );
    play(&mut screen, "press; cw 3; press; expect event changed hour=1; press; ccw 26; press; expect value hour=23");
    screen.take_events();
    play(&mut screen, "cw; press; cw 3; back; press; ccw; press");
    assert_eq!(screen.take_events(), [6, 7, 8, 5, 4].map(|level| changed("level", level)));
}
