//! Faults that users of hand-written firmware have reported.

use dwin_ui::assets::Picture;
use dwin_ui::{Simulation, Ui};

use crate::support::{assert_exact, changed_area, page};

fn words(text: &str) -> Picture {
    page("", &format!("Absolute([Label({text:?})])")).picture()
}

#[test]
fn a_number_too_wide_for_its_field_shows_as_no_number() {
    let mut screen = page(r#""n": Number(99)"#, r#"Absolute([Number("n", digits: 2)])"#);
    assert!(screen.picture() == words("99"));
    for number in [100, -10, i32::MAX] {
        screen.set("n", number).unwrap();
        assert!(screen.picture() == words("##"), "{number}");
    }
}

#[test]
fn a_label_never_cuts_a_number_short() {
    let mut screen = page(r#""n": Number(1)"#, r#"Absolute([Label("T{n}", width: 32, overflow: Clip)])"#);
    screen.set("n", 12345).unwrap();
    assert!(screen.picture() == words("T###"));
}

#[test]
fn digits_keep_their_places_through_zero() {
    let mut screen = page(r#""z": Number(start: 0.01, min: -9.99, max: 9.99)"#, r#"Absolute([Number("z")])"#);
    for (number, text) in [(0.01, " 0.01"), (0.0, " 0.00"), (-0.01, "-0.01"), (-0.001, " 0.00")] {
        screen.set("z", number).unwrap();
        assert!(screen.picture() == words(text), "{number}");
    }
}

#[test]
fn transparent_text_does_not_pile_up() {
    for backdrop in ["", "picture: 2,"] {
        let mut screen = page(
            r#""n": Number(0)"#,
            &format!(r#"Absolute({backdrop} children: [Box(size: (4, 40), background: "red"), Label("{{n}}")])"#),
        );
        for number in [5, 8, 0] {
            screen.set("n", number).unwrap();
            assert_exact(&screen);
        }
    }
}

#[test]
fn short_centred_text_leaves_nothing_of_long_text() {
    let mut screen = page(r#""t": Text()"#, r#"Column([Label("{t}", font: 0, align: Center)])"#);
    let blank = screen.picture();
    screen.set("t", "W".repeat(40)).unwrap();
    screen.set("t", "WWWWW").unwrap();
    let (left, _, right, _) = changed_area(&blank, &screen.picture()).unwrap();
    assert!(left >= 121 && right < 151, "{left} to {right}");
}

#[test]
fn any_name_stays_inside_its_box() {
    for overflow in ["Ellipsis", "Clip", "Tail", "Marquee", "Wrap"] {
        let mut screen = page(
            r#""t": Text(capacity: 400)"#,
            &format!(r#"Absolute([Label("{{t}}", at: (40, 50), size: (100, 32), overflow: {overflow})])"#),
        );
        let blank = screen.picture();
        for name in [
            "W".repeat(300),
            "a\nb".into(),
            "a\0b".into(),
            "😀".repeat(30),
            "温".repeat(99),
            "\u{33C}\u{CC}3\u{C3}<".into(),
        ] {
            screen.set("t", &*name).unwrap();
            screen.run("wait 1400").unwrap();
            let (left, top, right, bottom) = changed_area(&blank, &screen.picture()).unwrap();
            assert!(left >= 40 && top >= 50 && right < 140 && bottom < 82, "{overflow} {name:?}");
        }
        screen.set("t", "").unwrap();
        assert!(screen.picture() == blank);
    }
}

#[test]
fn invalidate_draws_unchanged_values_again() {
    let mut screen = page(r#""n": Number(42)"#, r#"Number("n")"#);
    let wanted = screen.picture();
    screen.panel().reset();
    assert_eq!(screen.set("n", 42).unwrap().bytes, 0);
    screen.ui_mut().invalidate();
    screen.update().unwrap();
    assert!(screen.picture() == wanted);
}

#[test]
fn a_border_at_the_edge_has_every_corner_on_the_screen() {
    for rotation in [0, 90, 180, 270] {
        let ui =
            Ui::parse(&format!(r#"Ui(panel: (rotation: {rotation}), pages: {{"p": Box(border: "white")}})"#)).unwrap();
        let picture = Simulation::new(ui).unwrap().picture();
        let (width, height) = picture.size();
        assert_eq!((width, height), if rotation % 180 == 0 { (480, 272) } else { (272, 480) });
        assert_eq!(
            [(0, 0), (width - 1, 0), (0, height - 1), (width - 1, height - 1)].map(|(x, y)| picture.get(x, y)),
            [Some(0xFFFF); 4]
        );
    }
}

#[test]
fn text_goes_as_gb2312_or_is_drawn_and_never_as_utf8() {
    let mut ui = Ui::parse(r#"Ui(values: {"t": Text()}, pages: {"p": Label("{t}")})"#).unwrap();
    ui.set("t", "温ä😀").unwrap();
    let mut line = Vec::new();
    ui.update(&mut line).unwrap();
    let holds = |bytes: &[u8]| line.windows(bytes.len()).any(|window| window == bytes);
    assert!(holds(&[0xCE, 0xC2]) && !["温", "ä", "😀"].iter().any(|text| holds(text.as_bytes())));
    assert_eq!(ui.take_warnings(), ["no font has '😀' (U+1F600) in `t`, so it shows as an empty box"]);
}

#[test]
fn letters_that_the_panel_lacks_take_one_cell_each() {
    let blank = words("");
    for text in ["Lämpötila", "Größe 20°", "żółć şğıİ", "Температ."] {
        let (_, _, right, bottom) = changed_area(&blank, &words(&format!("{text}|"))).unwrap();
        assert!((72..80).contains(&right) && bottom < 16, "{text}");
    }
    assert!(words("a\u{308}") == words("ä") && words("ä") != words("a"));
}

#[test]
fn a_marquee_goes_round_for_ever_and_rests_when_its_text_fits() {
    let mut screen = page(r#""t": Text(capacity: 400)"#, r#"Absolute([Label("{t}", width: 80, overflow: Marquee)])"#);
    screen.set("t", (0..100).map(|count| format!("{count:02} ")).collect::<String>()).unwrap();
    let first = screen.picture();
    screen.run("wait 1000").unwrap();
    assert!(screen.picture() == words(" 02 03 04"));
    screen.run(&format!("wait {}", 3 * 304 * 200 - 1000)).unwrap();
    assert!(screen.picture() == first);
    screen.set("t", "short").unwrap();
    assert_eq!(screen.run("wait 60000").unwrap().bytes, 0);
}
