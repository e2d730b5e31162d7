//! What a finger does, and how its reports reach the application.

use dwin_ui::protocol::{Finger, Point};
use dwin_ui::{Event, Simulation, Ui};

use crate::bad_line::BadLine;
use crate::support::{assert_exact, changed};

const VALUES: &str = r#""n": Number(start: 1.0, min: -5.0, max: 20.0, step: 0.5), "f": Flag(false),
    "c": Choice(["a", "b", "c"]), "l": List(rows: 3, start: ["p", "q", "r", "s", "t", "u"])"#;
const WITH_TOUCH: [&str; 3] = ["t5l-ta", "k600", "dgus2"];

fn ui(model: &str, root: &str) -> Ui {
    Ui::parse(&format!(r#"Ui(panel: (model: "{model}"), values: {{{VALUES}}}, pages: {{"home": {root}}})"#)).unwrap()
}

/// The events of a script, which are the same on each model.
#[track_caller]
fn events(root: &str, script: &str) -> Vec<Event> {
    let [first, others @ ..] = WITH_TOUCH.map(|model| {
        let mut screen = Simulation::new(ui(model, root)).unwrap();
        screen.run(script).unwrap();
        assert_exact(&screen);
        screen.take_events()
    });
    assert!(others.iter().all(|other| *other == first));
    first
}

fn action(name: &str) -> Event {
    Event::Action(name.into())
}

const BUTTON: &str = r#"Column([Button("Go", emit: "go", height: 60)])"#;

#[test]
fn a_button_looks_pressed_and_acts_when_the_finger_lifts_on_it() {
    let mut screen = Simulation::new(ui("t5l-ta", BUTTON)).unwrap();
    let [idle, held, lifted] =
        ["", "hold 30 30", "lift 30 30"].map(|script| screen.run(script).map(|_| screen.picture()).unwrap());
    assert!(idle != held && idle == lifted);
    assert_eq!(events(BUTTON, "hold 30 30\nhold 35 32"), []);
    assert_eq!(events(BUTTON, "hold 30 30\nlift 35 32\nlift 30 30"), [action("go"), action("go")]);
    assert_eq!(events(BUTTON, "hold 30 30\nhold 30 200\nlift 30 200\nhold 30 200\nhold 30 30\nlift 30 30"), []);
}

#[test]
fn each_selector_takes_a_tap() {
    let root = r#"Column([Switch("f", height: 50), Checkbox("f", height: 50), Tabs("c", height: 50)])"#;
    let wanted = [changed("f", true), changed("f", false), changed("c", "c")];
    assert_eq!(events(root, "touch 9 25\ntouch 9 75\ntouch 790 125"), wanted);
}

#[test]
fn a_slider_follows_the_finger_and_commits_once() {
    let root = r#"Column([Slider("n", height: 60)])"#;
    assert_eq!(events(root, "hold 100 30\nhold 400 30\nhold 900 300\nlift 900 300"), [changed("n", 20)]);
    assert_eq!(events(root, "hold 400 30\nlift 0 30"), [changed("n", -5)]);
}

#[test]
fn a_drag_scrolls_a_list_or_a_menu_and_presses_nothing() {
    let script = "hold 50 125\nhold 50 25\nlift 50 25\ntouch 50 25";
    assert_eq!(events(r#"Column([List("l", row_height: 50)])"#, script), [Event::Selected("l".into(), 2)]);
    let items: String = (0..6).map(|row| format!(r#"Action("{row}", emit: "row-{row}"),"#)).collect();
    assert_eq!(events(&format!("Column([Menu([{items}], row_height: 50, height: 150)])"), script), [action("row-2")]);
}

/// Taps a field, and then the keys of its pad. `<` deletes, `-` is the sign, `x` cancels and `=` enters.
fn typed(keys: &str) -> Vec<Event> {
    let tap = |key: char| {
        let place = "789<456-123x0.=".find(key).unwrap();
        format!("touch {} {}\n", 270 + 87 * (place % 4), 180 + 75 * (place / 4))
    };
    let script = "touch 9 9\n".to_owned() + &keys.chars().map(tap).collect::<String>();
    events(r#"Column([Number("n", editable: true, emit: "done")])"#, &script)
}

#[test]
fn a_number_is_typed_on_the_pad() {
    for (keys, number) in [("12.5=", 12.5), ("-3=", -3.0), ("19<8=", 18.0), ("7..25=", 7.2), ("99=4=", 4.0)] {
        assert_eq!(typed(keys), [changed("n", number), action("done")], "{keys}");
    }
    for keys in ["21=", "5x", "99999999999999999999=", "-="] {
        assert_eq!(typed(keys), [], "{keys}");
    }
}

#[test]
fn no_tap_is_lost_among_the_link_s_own_requests_and_replies() {
    for model in WITH_TOUCH {
        let mut line = BadLine::new(ui(model, BUTTON), 50, 0);
        line.run(1000);
        // The pauses drift across the link's probes, its polls and healing.
        for pause in 70..130 {
            for finger in [Finger::Down(Point::new(30, 30)), Finger::Up(Point::new(30, 30))] {
                line.panel.touch(finger);
                line.run(pause);
                line.hear();
            }
        }
        line.run(200);
        assert_eq!(line.heard, vec![action("go"); 60], "{model}");
        assert!(line.is_right(&line.wanted()), "{model}");
    }
}

#[test]
fn a_touch_that_a_dgus_panel_still_holds_presses_nothing() {
    let mut line = BadLine::new(ui("dgus2", BUTTON), 5, 0);
    line.panel.touch(Finger::Up(Point::new(30, 30)));
    line.run(1000);
    assert_eq!((&line.heard, line.panel.variables(0x16, 1)), (&Vec::new(), &[0][..]));
    line.panel.touch(Finger::Up(Point::new(30, 30)));
    line.run(200);
    assert_eq!(line.heard, [action("go")]);
}
