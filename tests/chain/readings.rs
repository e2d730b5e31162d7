//! Readings, formulas, formats and saved values.

use dwin_ui::{Loader, Ui, Value};

use crate::support::{document, page, play};

#[test]
fn a_missing_reading_is_dashes_and_an_empty_bar_and_no_comparison_holds_of_it() {
    let widgets = r#"Column([Number("t", unit: "C"), Progress("t"), Label("lost", visible: "missing(t)"),
        Label("cold", visible: "t < 5"), Label("other", visible: "t != 5 || 5 > t + 0 || t")])"#;
    let mut screen = page(r#""t": Reading(min: 0, max: 99), "h": Number()"#, widgets);
    assert_eq!(screen.texts(), ["--C", "lost"]);
    let bar = |screen: &dwin_ui::Simulation| [1, 270].map(|x| screen.picture().get(x, 20));
    let empty = bar(&screen);
    play(&mut screen, r#"set t=-14; expect text "-14C cold other"; set t=120; expect text "120C""#);
    assert!(bar(&screen)[1] != empty[1]);
    for missing in [Value::Missing, f64::NAN.into(), f64::INFINITY.into(), None::<i32>.into(), 1e12.into()] {
        screen.set("t", 50).unwrap();
        screen.ui_mut().set_all(&[("t", missing), ("h", 7.into())]).unwrap();
        screen.update().unwrap();
        assert_eq!((screen.ui().get("t").unwrap(), bar(&screen)), (Value::Missing, empty));
    }
    assert!(screen.set("h", Value::Missing).unwrap_err().to_string().contains("only a `Reading` can be missing"));
}

#[test]
fn a_reading_goes_stale_unless_it_is_set_again_even_to_the_same() {
    let mut screen = page(r#""t": Reading(21.5, stale: 3000)"#, r#"Label("{t}")"#);
    play(&mut screen, r#"wait 2999; set t=21.5; wait 2999; expect text "21.5""#);
    let same = screen.ui().document().clone();
    screen.ui_mut().reload(same);
    play(&mut screen, r#"wait 1; expect text "--"; set t=3; expect text "3.0""#);
}

#[test]
fn a_missing_sample_leaves_a_gap_in_a_chart() {
    let mut screen =
        page(r#""s": Series(length: 5)"#, r#"Absolute([Chart("s", axes: false, step: 10, size: (40, 40))])"#);
    let background = screen.picture().get(0, 0);
    play(&mut screen, "set s=10; set s=10; set s=null; set s=90");
    let picture = screen.picture();
    assert_eq!([5, 15, 25, 35].map(|x| (0..40).filter(|&y| picture.get(x, y) != background).count()), [2, 2, 0, 2]);
}

const NUMBERS: &str = r#""a": Number(7), "b": Number(2.5), "z-offset": Number(-0.25), "zero": Number(), "big": Number(2000000000), "t": Number(3725), "r": Reading()"#;

#[test]
fn texts_work_formulas_out_exactly_and_round_once() {
    for (written, shown) in [
        ("{a * 100 / 9}%", "78%"),
        ("{a / 3 * 3}", "7"),
        ("{(a - b) * -2}", "-9.0"),
        ("{a / 3:.3}", "2.333"),
        ("{z-offset - a}", "-7.25"),
        ("{big * 100 / big}", "100"),
        ("{a * 1.8 + 32}", "44.6"),
        ("{a / zero} {big + big} {big * big * big} {r + 1}", "-- -- -- --"),
        ("{t:h:mm:ss} {t:mm:ss} {a:mm:ss} {a:m:ss} {t:hh:mm:ss} {t:hh:mm}", "1:02:05 62:05 00:07 0:07 01:02:05 62:05"),
        ("{0 - t:h:mm:ss} {r:h:mm:ss} {r:mm:ss} {r:hh:mm} [{r:4}]", "-1:02:05 -:--:-- --:-- --:-- [  --]"),
    ] {
        assert_eq!(page(NUMBERS, &format!("Label({written:?}, font: 0)")).texts(), [shown]);
    }
}

#[test]
fn conditions_take_arithmetic_and_brackets() {
    for (condition, holds) in [
        ("a >= b - 2", true),
        ("a > b", true),
        ("a / 2 == b + 1", true),
        ("(a + 1) * 2 < 16", false),
        ("!(a > 9 || b < 1) && (zero || a)", true),
        ("a / zero != 1", false),
        ("missing(a / zero) && !missing(a)", true),
        ("big * big > 1", false),
        ("screen.width / 2 > a", true),
    ] {
        assert_eq!(
            page(NUMBERS, &format!("Label(\"x\", visible: {condition:?})")).texts().len(),
            usize::from(holds),
            "{condition}"
        );
    }
    let mut own = page(r#""missing(t)": Flag(true), "a - b": Number(4)"#, r#"Label("{a - b}", visible: "missing(t)")"#);
    assert_eq!(own.texts(), ["4"]);
}

#[test]
fn a_wrong_formula_or_use_of_a_reading_is_a_clear_error() {
    for (widget, message) in [
        (r#"Label("{a +}")"#.into(), "expected a number or the name of a value at the end"),
        (r#"Label("{(a + 1}")"#.into(), "expected `)`"),
        (r#"Label("{a + c}")"#.into(), "there is no value `c`"),
        (r#"Label("{z-ofset}")"#.into(), "did you mean `z-offset`?"),
        (r#"Label("", visible: "a + theme > 1")"#.into(), "`theme` is not a number"),
        (format!(r#"Label("{{{}a{}}}")"#, "(".repeat(900), ")".repeat(900)), "16 deep"),
        (format!(r#"Label("", visible: "{}a{}")"#, "(".repeat(900), ")".repeat(900)), "16 deep"),
        (r#"Slider("r")"#.into(), "`r` is a reading"),
        (r#"Button(set: {"r": 1})"#.to_owned(), "`r` is a reading"),
    ] {
        let error =
            Loader::new().parse("test", &format!("Ui(values: {{{NUMBERS}}}, pages: {{\"p\": {widget}}})")).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
}

#[test]
fn a_language_can_write_a_decimal_comma_everywhere() {
    let mut screen = document(
        r#"panel: (touch: true), languages: {"en": {}, "de": {}}, decimal_comma: ["de"], values: {"v": Number(1.5, min: 0, max: 9.5), "s": Series()},
        pages: {"p": Column([Number("v", editable: true), "v. {v * 2}", Chart("s", max: 2.5)])}"#,
    );
    play(&mut screen, r#"expect text "1.5 v. 3.0 2.5"; set language=de; expect text "1,5 v. 3,0 2,5""#);
    play(
        &mut screen,
        r#"touch 10 10; expect text "0,0 .. 9,5 1,5"; touch 40 330; touch 100 400; touch 100 330; expect text "1,2"; touch 200 400; expect value v=1.2"#,
    );
}

fn settings(values: &str) -> Ui {
    Ui::parse(&format!(r#"Ui(persist: ["theme"], values: {{{values}}}, pages: {{"p": Toast("saved", on: "n")}})"#))
        .unwrap()
}

const SETTINGS: &str = r#""n": Number(1.0, persist: true), "f": Flag(persist: true), "c": Choice(["x", "y"], persist: true), "t": Text(persist: true), "other": Number()"#;

fn saved() -> Vec<u8> {
    let mut ui = settings(SETTINGS);
    let values = [
        ("n", 42.5.into()),
        ("f", true.into()),
        ("c", "y".into()),
        ("t", "Küche".into()),
        ("theme", "light".into()),
        ("other", 9.into()),
    ];
    ui.set_all(&values).unwrap();
    ui.save()
}

fn held(ui: &Ui) -> Vec<String> {
    ["n", "f", "c", "t", "theme"].map(|name| ui.get(name).unwrap().to_string()).into()
}

#[test]
fn saved_values_come_back_as_far_as_they_still_fit() {
    let mut ui = settings(SETTINGS);
    assert_eq!((saved().len(), ui.restore(&saved()).values), (61, 5));
    assert_eq!(held(&ui), ["42.5", "true", "\"y\"", "\"Küche\"", "\"light\""]);
    assert_eq!(ui.get("other").unwrap(), 0.into());
    assert!(dwin_ui::Simulation::new(ui).unwrap().texts().is_empty());

    let mut changed = settings(
        r#""t": Text(capacity: 3, persist: true), "c": Choice(["w", "x", "y"], persist: true), "f": Number(7, persist: true), "n": Number(0.00, persist: true)"#,
    );
    assert_eq!(changed.restore(&saved()).defaults, 2);
    assert_eq!(held(&changed), ["42.5", "7", "\"y\"", "\"\"", "\"light\""]);
}

#[test]
fn damage_to_saved_bytes_costs_one_value_and_never_gives_a_wrong_one() {
    let (bytes, fresh) = (saved(), settings(SETTINGS));
    let mut whole = fresh.clone();
    whole.restore(&bytes);
    for bit in 0..8 * bytes.len() {
        let mut damaged = bytes.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        let mut ui = fresh.clone();
        assert_eq!(ui.restore(&damaged).values, 4);
        assert!((0..5).all(|index| [&held(&whole)[index], &held(&fresh)[index]].contains(&&held(&ui)[index])));
    }
    for erased in [[0; 64], [0xFF; 64]] {
        assert_eq!(fresh.clone().restore(&erased).values, 0);
    }
}

/// Users have these bytes in files and in flash, so they must stay readable.
#[test]
fn the_saved_form_is_fixed() {
    assert_eq!(saved()[..9], [0xD2, 0xA3, 0x08, 0x78, 1, 0xA9, 1, 0, 0]);
}
