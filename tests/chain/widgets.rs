//! Charts, heat maps, keyboards and spinners, and what version 2 does by default.

use dwin_ui::assets::Picture;
use dwin_ui::document::Upgrade;
use dwin_ui::{Loader, Simulation, Value};

use crate::support::{changed_area, document, play};

fn page(values: &str, root: &str) -> Simulation {
    document(&format!(r#"version: 2, values: {{{values}}}, pages: {{"home": {root}}}"#))
}

fn area_of(picture: &Picture, color: u16) -> (u16, u16, u16, u16) {
    let only = Picture::from_fn(picture.size(), |x, y| u16::from(picture.get(x, y) == Some(color)));
    changed_area(&only, &Picture::new(picture.size(), 0)).unwrap()
}

const RED: u16 = 0xF800;
const BLUE: u16 = 0x001F;

#[test]
fn a_chart_joins_its_samples_with_an_unbroken_line() {
    for (step, rise) in [(3, 90), (7, 2), (8, 8), (20, 100), (64, 37), (64, 100)] {
        let chart =
            format!(r##"Chart(series: (value: "s", color: "#ff0000"), min: 0, max: 100, axes: false, step: {step})"##);
        let picture = page(&format!(r#""s": Series(length: 2, start: [0, {rise}])"#), &chart).picture();
        let (left, top, right, bottom) = area_of(&picture, RED);
        assert_eq!((right + 1 - left, bottom - top), (step, 1 + 478 * rise / 100));
        let rows = |x: u16| (top..=bottom).filter(|&y| picture.get(x, y) == Some(RED)).collect::<Vec<_>>();
        for x in left..right {
            let (here, next) = (rows(x), rows(x + 1));
            assert!(next[0] <= here[0] && next[next.len() - 1] + 1 >= here[0], "step {step}, column {x}");
        }
        assert!(!rows(left).contains(&top) && !rows(right).contains(&bottom), "step {step} is drawn as a block");
    }
}

#[test]
fn an_open_range_is_round_and_follows_the_samples() {
    let mut screen = page(r#""s": Series(length: 4)"#, r#"Chart(series: (value: "s", label: "Nozzle"))"#);
    play(&mut screen, r#"expect text "Nozzle"; set s=23; set s=212; expect text "250"; expect text "0""#);
    play(&mut screen, r#"set s=-7; expect text "-100"; expect text "300""#);
    play(&mut screen, r#"set s=61; set s=62; set s=63; set s=null; expect text "61"; expect text "63""#);
    play(&mut screen, "set s=2147483647; set s=-2147483647");
}

#[test]
fn a_heat_map_takes_any_grid_and_a_changed_number_costs_its_cell() {
    let map = r##"Heatmap(value: "mesh", colors: ["#0000ff", "#ff0000"], legend: false, numbers: false)"##;
    let mut screen = page(r#""mesh": Text(capacity: 200)"#, map);
    play(&mut screen, "set mesh=[[-0.1, 0, null], [0, 0, 0.25]]");
    assert_eq!(area_of(&screen.picture(), BLUE), (0, 0, 89, 238));
    assert_eq!(area_of(&screen.picture(), RED), (182, 240, 271, 479));
    assert_eq!(screen.set("mesh", Value::grid([[-0.1, 0.1, f64::NAN], [0.0, 0.0, 0.25]])).unwrap().bytes, 17 + 6);
    play(&mut screen, r#"set mesh="1, 2\nx"; set mesh="5"; set mesh="""#);
}

#[test]
fn a_keyboard_types_capitals_signs_and_deletes_by_touch_and_by_knob() {
    let mut screen = page(
        r#""t": Text(capacity: 4)"#,
        r#"Keyboard(value: "t", emit: "done", rows: ["aä"], height: 300, place: Top)"#,
    );
    let [a, umlaut, shift, signs, delete, enter] =
        ["60 150", "200 150", "20 250", "80 250", "250 250", "250 50"].map(|place| format!("touch {place}"));
    play(
        &mut screen,
        &format!(r#"{shift}; {umlaut}; {a}; expect value t="Äa"; {signs}; {umlaut}; expect value t="Äa2""#),
    );
    play(
        &mut screen,
        &format!(r#"{a}; expect value t="Äa2"; {delete}; {delete}; {delete}; {delete}; expect value t="""#),
    );
    play(&mut screen, &format!(r#"{enter}; expect event action done; cw; press; expect value t="1""#));
}

#[test]
fn a_spinner_moves_by_two_dots_and_is_free_while_it_is_hidden() {
    let mut screen = page(r#""busy": Flag(true)"#, r#"Spinner(visible: "busy")"#);
    let first = screen.picture();
    let tick = |screen: &mut Simulation| {
        screen.ui_mut().advance(150);
        screen.update().unwrap().bytes
    };
    assert_eq!([0; 8].map(|_| tick(&mut screen)), [58; 8]);
    assert_eq!(screen.picture(), first);
    screen.set("busy", false).unwrap();
    assert_eq!(tick(&mut screen), 0);
}

#[test]
fn a_component_with_the_name_of_a_newer_widget_wins() {
    let mut screen = document(
        r#"components: {"Spinner": "mine", "Keyboard": Component(params: (keys: 1), body: "$keys keys"), "Heatmap": "map"},
        pages: {"home": Column([Spinner(), Keyboard(7), Heatmap()])}"#,
    );
    play(&mut screen, r#"expect text "mine"; expect text "7 keys"; expect text "map""#);
}

#[test]
fn a_reading_lies_in_the_middle_of_its_gauge() {
    let gauge = r##"Gauge(value: "n", child: Number(value: "n", color: "#ff0000", font: 3))"##;
    let mut screen = page(r#""n": Number(start: 8, min: -100, max: 1000)"#, gauge);
    for number in [8, 88, 888] {
        screen.set("n", number).unwrap();
        let (left, _, right, _) = area_of(&screen.picture(), RED);
        assert!((left + right).abs_diff(271) <= 2, "{number}");
    }
}

#[test]
fn the_outline_of_the_focus_keeps_clear_of_its_text() {
    let picture = page("", r##"Row([Label(text: "M_M", emit: "go", color: "#ff0000", accent: "#0000ff")])"##).picture();
    let (text, outline) = (area_of(&picture, RED), area_of(&picture, BLUE));
    assert!(text.0 >= outline.0 + 4 && text.1 >= outline.1 + 3 && text.2 + 4 <= outline.2 && text.3 + 3 <= outline.3);
}

#[test]
fn a_toast_hides_a_button_wholly_or_not_at_all() {
    for top in [0, 20, 35, 36, 200, 440] {
        let root = format!(
            r##"Column([Spacer({top}), Button(label: "Go", height: 40), Toast(text: "{{t}}", background: "#ff0000")])"##
        );
        let mut screen = page(r#""t": Text()"#, &root);
        screen.set("t", "Saved").unwrap();
        let (_, from, _, to) = area_of(&screen.picture(), RED);
        assert!(to < top || (from <= top && to >= top + 39), "{top}: {from} to {to}");
    }
}

#[test]
fn upgrade_keeps_the_old_defaults_only_where_they_show() {
    let upgraded = |root: &str| {
        let source = format!(r#"Ui(values: {{"f": Flag(true)}}, pages: {{"home": {root}}})"#);
        let Upgrade::Rewritten(bytes) = Loader::new().upgrade("ui.ron", source.as_bytes()).unwrap() else { panic!() };
        String::from_utf8(bytes).unwrap()
    };
    assert!(upgraded(r#"Switch("f")"#).contains("defaults: Classic"));
    assert!(!upgraded(r#"Label("{f}")"#).contains("defaults"));
}
