//! What the knob and a finger do, and what the application hears.

use dwin_ui::{Event, Loader, Simulation, Ui};

use crate::support::{assert_exact, changed, page};

const VALUES: &str = r#""n": Number(start: 1.0, min: 0.0, max: 2.0, step: 0.5), "f": Flag(false), "c": Choice(["a", "b"]), "t": Text("x"), "l": List(rows: 2, start: ["p", "q", "r"])"#;

fn events(root: &str, script: &str) -> Vec<Event> {
    let mut screen = page(VALUES, root);
    screen.run(script).unwrap();
    assert_exact(&screen);
    screen.take_events()
}

#[test]
fn a_press_commits_an_edit_and_back_cancels_it() {
    let field = r#"Number("n", editable: true, emit: "done")"#;
    assert_eq!(events(field, "press\ncw 9\npress"), [changed("n", 2), Event::Action("done".into())]);
    assert_eq!(events(field, "press\ncw\nback\npress\nccw\nlong-press"), []);
}

#[test]
fn focus_and_editing_show_with_no_styling() {
    let mut screen = page(VALUES, r#"Column([Number("n", editable: true), Box(emit: "x", child: "Go")])"#);
    let pictures = ["", "cw", "ccw\npress"].map(|script| screen.run(script).map(|_| screen.picture()).unwrap());
    assert!(pictures[0] != pictures[1] && pictures[1] != pictures[2] && pictures[0] != pictures[2]);
}

#[test]
fn each_kind_of_menu_entry_acts() {
    let menu = r#"Menu([Toggle("F", value: "f"), Choice("C", value: "c"), Action("Hidden", emit: "no", visible: "!f"), Action("A", emit: "go")])"#;
    assert_eq!(
        events(menu, "press\ncw\npress\ncw\npress\ncw\npress"),
        [changed("f", true), changed("c", "b"), Event::Action("go".into())]
    );
}

#[test]
fn text_is_typed_with_the_knob() {
    let entry = r#"TextEntry("t", characters: "aö")"#;
    assert_eq!(events(entry, "press\nccw\npress\ncw\npress\ncw\npress\ncw\npress"), [changed("t", "aö")]);
    assert_eq!(events(entry, "press\npress\nback"), []);
}

#[test]
fn the_knob_passes_through_a_list() {
    let root = r#"Column([List("l"), Button("B", emit: "b")])"#;
    assert_eq!(events(root, "cw 2\npress\ncw\npress"), [Event::Selected("l".into(), 2), Event::Action("b".into())]);
}

#[test]
fn a_dialog_takes_all_input_until_it_closes() {
    let root = r#"Column([Button("Ask", set: {"f": true}), Dialog("f", buttons: [Button("No"), Button("Yes", emit: "yes")])])"#;
    assert_eq!(
        events(root, "press\ntouch 5 5\ncw 9\npress"),
        [changed("f", true), changed("f", false), Event::Action("yes".into())]
    );
}

#[test]
fn a_tap_presses_what_is_under_it() {
    let root = r#"Column([Button("A", emit: "a", height: 40), Slider("n", height: 40), List("l", row_height: 30)])"#;
    assert_eq!(
        events(root, "touch 9 9\ntouch 270 60\ntouch 9 120\ntouch 9 400"),
        [Event::Action("a".into()), changed("n", 2), Event::Selected("l".into(), 1)]
    );
}

#[test]
fn a_reload_keeps_values_page_and_focus() {
    let source = |extra: &str| {
        format!(
            r#"Ui(values: {{{extra} {VALUES}}}, pages: {{"a": "A", "b": Column([Button("1"), Button("2", emit: "two"), List("l")])}})"#
        )
    };
    let mut screen = Simulation::new(Ui::parse(&source("")).unwrap()).unwrap();
    screen.run("set n=1.5 t=\"kept\" l=[\"z\"]\npage b\ncw").unwrap();
    let before = screen.picture();
    screen.ui_mut().reload(Loader::new().parse("new", &source(r#""first": Text(),"#)).unwrap());
    screen.press().unwrap();
    assert!(screen.picture() == before);
    assert_eq!(
        (screen.take_events(), screen.ui().get("t").unwrap()),
        (vec![Event::Action("two".into())], "kept".into())
    );
}

#[test]
fn the_backlight_dims_when_idle_and_a_dark_screen_only_wakes() {
    let mut screen = page(VALUES, r#"Button("A", emit: "a")"#);
    screen.ui_mut().dim_after(5000, 0);
    assert_eq!(screen.run("wait 4999").unwrap().bytes, 0);
    screen.run("wait 1").unwrap();
    assert_eq!(screen.panel().backlight(), 0);
    screen.run("press\npress").unwrap();
    assert_eq!(screen.panel().backlight(), 255);
    assert!(matches!(screen.take_events()[..], [dwin_ui::Event::Woke, _]));
}
