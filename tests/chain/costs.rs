//! What each kind of change costs, 0x3D included.

use dwin_ui::assets::SourceImage;
use dwin_ui::script::Step;
use dwin_ui::{Input, Simulation};

use crate::support::{assert_exact, changed_area, page, screen};

fn opcodes(screen: &mut Simulation, line: &str) -> Vec<u8> {
    let mut opcodes = Vec::new();
    screen.step_with(&Step::parse(line).unwrap().unwrap(), &mut |frame| opcodes.push(frame[1])).unwrap();
    assert_exact(screen);
    opcodes
}

/// The dearest of some steps.
fn dearest(screen: &mut Simulation, steps: impl IntoIterator<Item = impl AsRef<str>>) -> u32 {
    let most = steps.into_iter().map(|step| screen.run(step.as_ref()).unwrap().bytes).max().unwrap();
    assert_exact(screen);
    most
}

#[test]
fn only_changed_cells_are_sent() {
    let mut screen = page(r#""n": Number(1234)"#, r#"Label("Speed {n:4} mm")"#);
    assert_eq!([1235, 1299, 2298, 2298].map(|number| screen.set("n", number).unwrap().bytes), [22, 23, 25, 0]);
}

#[test]
fn neighbouring_widgets_share_a_frame() {
    let mut screen =
        page(r#""a": Number(1), "b": Number(1)"#, r#"Row([Number("a", digits: 1), "/", Number("b", digits: 1)])"#);
    assert_eq!(opcodes(&mut screen, "set a=2 b=2"), [0x11, 0x3D]);
}

#[test]
fn a_long_positive_number_goes_as_0x14_and_a_negative_one_as_text() {
    let mut screen = page(r#""n": Number(11111111)"#, r#"Number("n", digits: 9)"#);
    assert_eq!(opcodes(&mut screen, "set n=222222222"), [0x14, 0x3D]);
    assert_eq!(opcodes(&mut screen, "set n=-33333333"), [0x11, 0x3D]);
}

#[test]
fn a_bar_sends_its_changed_strip() {
    let mut screen =
        page(r#""n": Number(start: 50, min: 0, max: 100)"#, r#"Column([Progress("n", width: 200, height: 20)])"#);
    let before = screen.picture();
    assert_eq!(screen.set("n", 60).unwrap().bytes, 23);
    assert_eq!(changed_area(&before, &screen.picture()), Some((100, 0, 119, 19)));
}

#[test]
fn text_over_a_picture_restores_its_backdrop_by_a_copy() {
    let mut screen = page(r#""n": Number(1)"#, r#"Column(picture: 2, children: [Number("n")])"#);
    assert_eq!(opcodes(&mut screen, "set n=2"), [0x26, 0x11, 0x3D]);
}

#[test]
fn what_is_hidden_costs_nothing() {
    let mut screen = page(r#""n": Number(1)"#, r#"Absolute([Number("n"), Box(size: (99, 99), background: "red")])"#);
    assert_eq!(screen.set("n", 2).unwrap().bytes, 0);
    screen.ui_mut().repaint();
    assert_eq!(opcodes(&mut screen, "cw"), [0x01, 0x05, 0x3D]);
}

#[test]
fn qr_codes_are_within_budget_and_decode() {
    let mut dice = fastrand::Rng::with_seed(7);
    for _ in 0..20 {
        let mut screen = page(r#""link": Text(capacity: 32)"#, r#"Qr("link", size: 132)"#);
        let text: String = "https://".chars().chain((0..dice.usize(11..25)).map(|_| dice.alphanumeric())).collect();
        let bytes = screen.set("link", &*text).unwrap().bytes;
        assert!(bytes < 1200, "{bytes} bytes for {text}");
        let picture = screen.picture();
        let mut image = rqrr::PreparedImage::prepare_from_greyscale(272, 480, |x, y| {
            (picture.get(x as u16, y as u16).unwrap() >> 8) as u8
        });
        let (about, content) = image.detect_grids()[0].decode().unwrap();
        assert_eq!((about.version.to_size(), content), (25, text));
    }
}

#[test]
fn a_chart_scrolls_within_budget() {
    let values = r#""a": Series(60), "b": Series(60), "c": Series(60)"#.replace("(60)", "(length: 60)");
    for count in 1..=3 {
        let names = &["a", "b", "c"][..count];
        let mut screen = page(&values, &format!("Chart({names:?}, height: 200)"));
        let mut dice = fastrand::Rng::with_seed(3);
        let steps = (0..150)
            .map(|_| names.iter().fold("set".to_owned(), |line, name| format!("{line} {name}={}", dice.i32(-10..110))));
        let bytes = dearest(&mut screen, steps);
        assert!(bytes < 30 + 20 * count as u32, "{bytes} bytes for {count} series");
    }
}

#[test]
fn a_step_of_a_control_is_within_budget() {
    let values = r#""n": Number(start: 0, min: 0, max: 20), "f": Flag(false), "c": Choice(["One", "Two", "Three"])"#;
    let choosing = ["cw", "press", "cw", "press", "ccw 2", "press"];
    for (widget, steps) in [
        (r#"Slider("n")"#, &["press", "cw", "cw", "cw 9", "ccw", "press"][..]),
        (r#"Switch("f", label: "Fan")"#, &["press", "press"]),
        (r#"Checkbox("f", label: "Fan")"#, &["press", "press"]),
        (r#"Radio("c")"#, &choosing),
        (r#"Tabs("c")"#, &choosing),
    ] {
        let bytes = dearest(&mut page(values, &format!("Column([{widget}])")), steps);
        assert!((1..70).contains(&bytes), "{bytes} bytes for {widget}");
    }
}

#[test]
fn a_gauge_steps_within_budget() {
    for look in ["diameter: 120", "diameter: 160", "diameter: 240", "diameter: 240, ticks: 60"] {
        let mut screen = page(r#""n": Number(start: 0, min: 0, max: 100)"#, &format!(r#"Gauge("n", {look})"#));
        let bytes = dearest(&mut screen, (1..=100).chain((0..100).rev()).map(|percent| format!("set n={percent}")));
        assert!((1..120).contains(&bytes), "{bytes} bytes for {look}");
    }
}

#[test]
fn closing_a_dialog_or_a_toast_repaints_only_what_was_under_it() {
    for (overlay, open, close) in [
        (r#"Dialog("ask", text: "Sure?", buttons: Button("OK"))"#, "set ask=true", "press"),
        (r#"Toast("{note}")"#, "set note=Saved", "wait 2000"),
    ] {
        let mut screen = page(
            r#""ask": Flag(false), "note": Text()"#,
            &format!(r#"Column(["Top", Spacer(), "A line that is in the middle", Spacer(), "Bottom", {overlay}])"#),
        );
        let before = screen.picture();
        screen.run(open).unwrap();
        let (_, top, _, bottom) = changed_area(&before, &screen.picture()).unwrap();
        // A panel that shows only what the closing sends.
        let mut witness = Simulation::panel_for(screen.ui().document(), &Default::default());
        witness.feed(b"\xAA\x34\x5A\xA5\x01\xCC\x33\xC3\x3C\xAA\x01\xF8\x1F\xCC\x33\xC3\x3C\xAA\x3D\xCC\x33\xC3\x3C");
        let untouched = witness.picture();
        screen.step_with(&Step::parse(close).unwrap().unwrap(), &mut |frame| witness.feed(frame)).unwrap();
        assert!(screen.picture() == before);
        let (_, first, _, last) = changed_area(&untouched, &witness.picture()).unwrap();
        assert!(first + 16 > top && last < bottom + 16, "{overlay} repainted rows {first} to {last}");
    }
}

#[test]
fn a_long_list_scrolls_by_one_move_and_one_row() {
    let mut screen = page(r#""files": List(rows: 8)"#, r#"List("files")"#);
    let asked = std::sync::Arc::new(std::sync::atomic::AtomicU32::new(0));
    let counter = asked.clone();
    let name = move |row: u32| {
        counter.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        format!("{:x}.gcode", row.wrapping_mul(0x9E37_79B9))
    };
    screen.ui_mut().set_list("files", 10_000, name).unwrap();
    screen.update().unwrap();
    screen.step(&Step::Input(Input::Turn(5000))).unwrap();
    assert_eq!(opcodes(&mut screen, "cw"), [0x09, 0x11, 0x3D]);
    assert_eq!(asked.load(std::sync::atomic::Ordering::Relaxed), 8 + 8 + 1);
}

#[test]
fn an_animation_is_free_while_it_runs_and_stops_when_it_leaves() {
    let mut gallery = Simulation::load(screen("gallery.ron")).unwrap();
    assert!(opcodes(&mut gallery, "page pictures").contains(&0x28));
    let first = gallery.picture();
    assert_eq!(gallery.run("wait 100").unwrap().bytes, 0);
    assert!(gallery.picture() != first);
    assert_eq!(opcodes(&mut gallery, "page files")[0], 0x29);
    gallery.run("wait 500").unwrap();
    assert_exact(&gallery);
}

#[test]
fn a_picture_goes_through_sram_once() {
    let mut gallery = Simulation::load(screen("gallery.ron")).unwrap();
    gallery
        .ui_mut()
        .set_picture("thumbnail", &SourceImage::load(screen("gallery/dusk.png").as_ref()).unwrap())
        .unwrap();
    let first = opcodes(&mut gallery, "page pictures");
    gallery.run("back").unwrap();
    let again = opcodes(&mut gallery, "page pictures");
    assert_eq!(
        [&first, &again].map(|sent| (sent.contains(&0x31), sent.contains(&0x24))),
        [(true, true), (false, true)]
    );
}

#[test]
fn a_backdrop_and_an_atlas_are_each_loaded_once() {
    let root = r#"Column(picture: 1, children: [Number("n"), Icon(Atlas(picture: 2, at: (0, 0), size: (9, 9)))])"#;
    let mut screen = page(r#""n": Number(1)"#, root);
    assert_eq!(opcodes(&mut screen, "set n=2"), [0x27, 0x11, 0x3D]);
}
