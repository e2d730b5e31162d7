//! Smooth fonts: what they cost, where they are stored, and what they look like.

use dwin_ui::assets::{Picture, rgb888};
use dwin_ui::simulator::assert_picture;
use dwin_ui::{Input, Loader, Profile, Simulation, Ui};

use crate::support::{assert_exact, changed_area, document, play, screen, screen_on};

fn in_font(size: u16, values: &str, root: &str) -> Simulation {
    document(&format!(
        r#"version: 2, fonts: {{"f": (size: {size})}}, font: "f", values: {{{values}}}, pages: {{"home": {root}, "blank": ""}}"#
    ))
}

fn on(model: &str, source: &str) -> Simulation {
    Simulation::new(Ui::new(Loader::new().model(model).unwrap().parse("test", source).unwrap())).unwrap()
}

fn ink(picture: &Picture) -> (u16, u16, u16, u16) {
    changed_area(picture, &Picture::new(picture.size(), *picture.pixels().last().unwrap())).unwrap()
}

/// The bytes of going from a blank page to the first.
fn page_bytes(mut screen: Simulation) -> u32 {
    screen.run("page blank").unwrap();
    screen.ui_mut().show("home").unwrap();
    screen.update().unwrap().bytes
}

#[test]
fn a_digit_of_any_size_is_one_short_frame() {
    for size in [8, 15, 40, 90, 160] {
        let mut screen = in_font(size, r#""n": Number(start: 20, min: 0, max: 99)"#, r#"Number("n")"#);
        assert_eq!(screen.ui().document().warnings().to_string(), "");
        for number in 21..30 {
            assert_eq!(screen.set("n", number).unwrap().bytes, 18, "{number} at {size}");
        }
        assert_exact(&screen);
    }
}

#[test]
fn a_fixed_label_is_one_short_frame_whatever_its_length() {
    let labels = ["i", "Temperature", "Bắt đầu", "Настройки", "الإعدادات", "A label of very many words"];
    let bytes = |count: usize| page_bytes(in_font(16, "", &format!("Column({:?})", &labels[..count])));
    for (count, label) in labels.iter().enumerate().skip(1) {
        assert_eq!(bytes(count + 1) - bytes(count), 12, "{label}");
    }
}

#[test]
fn a_menu_costs_no_more_than_in_the_font_of_the_panel() {
    let menu = r#"Menu(row_height: 60, items: [Back(), Action("Home"), Action("Move"), Action("Cool down"),
        Open(label: "Motion", page: "blank"), Action("PLA"), Action("PETG"), Action("Motors off"), Action("Z"), Action("Info")])"#;
    let cells = || document(&format!(r#"version: 2, pages: {{"home": {menu}, "blank": ""}}"#));
    assert!(page_bytes(in_font(16, "", menu)) <= page_bytes(cells()));
    let (mut smooth, mut cells) = (in_font(16, "", menu), cells());
    for step in 0..9 {
        let [smooth, cells] = [&mut smooth, &mut cells].map(|screen| {
            screen.ui_mut().input(Input::Turn(1));
            screen.update().unwrap().bytes
        });
        assert!(smooth <= cells, "step {step}: {smooth} against {cells}");
    }
}

#[test]
fn jpeg_leaves_no_box_round_a_word() {
    for (color, behind) in
        [("#ffffff", "#000000"), ("#101418", "#f0f2f4"), ("#38c8b8", "#182434"), ("#ffffff", "#c03020")]
    {
        let root = format!(r#"Column(background: "{behind}", color: "{color}", padding: 20, child: "Il   fi   .")"#);
        let picture = in_font(48, "", &root).picture();
        let paper = picture.get(0, 0).unwrap();
        let distance =
            |pixel: u16| rgb888(pixel).iter().zip(rgb888(paper)).map(|(one, other)| one.abs_diff(other)).max().unwrap();
        let is_near_ink = |x: u16, y: u16| {
            (x - 3..=x + 3).any(|x| (y - 3..=y + 3).any(|y| distance(picture.get(x, y).unwrap()) > 64))
        };
        let far = (10..260).flat_map(|x| (10..100).map(move |y| (x, y))).filter(|&(x, y)| !is_near_ink(x, y));
        let errors: Vec<u8> =
            far.map(|(x, y)| distance(picture.get(x, y).unwrap())).filter(|&error| error > 0).collect();
        // One step of RGB565 is 9 at most.
        assert!(errors.iter().all(|&error| error <= 9) && errors.len() < 60, "{color} on {behind}: {errors:?}");
    }
}

#[test]
fn a_panel_with_none_of_our_files_gets_the_same_layout_in_one_colour() {
    let source = r#"Ui(version: 2, fonts: {"f": (size: 30)}, pages: {"home": Label(text: "Wave 42", font: "f", align: Center)})"#;
    let (stored, drawn) = (on("t5uic1", source), on("tjc", source));
    assert!(!stored.ui().document().assets().files.is_empty() && drawn.ui().document().assets().files.is_empty());
    let colors =
        |screen: &Simulation| screen.picture().pixels().iter().collect::<std::collections::BTreeSet<_>>().len();
    assert!(colors(&drawn) == 2 && colors(&stored) > 20);
    let (one, other) = (ink(&stored.picture()), ink(&drawn.picture()));
    assert!(
        [(one.0, other.0), (one.1, other.1), (one.2, other.2), (one.3, other.3)]
            .iter()
            .all(|(a, b)| a.abs_diff(*b) <= 1)
    );
}

#[test]
fn a_text_value_is_shaped_on_a_host_or_spelt_from_stored_characters() {
    let source = |characters: &str| {
        format!(
            r#"Ui(version: 2, fonts: {{"f": (size: 20{characters})}}, font: "f", values: {{"t": Text()}}, pages: {{"home": "{{t}}"}})"#
        )
    };
    let mut spelt = on("t5uic1", &source(r#", characters: "abc""#));
    assert_eq!(spelt.set("t", "cab").unwrap().frames, 4);
    let mut shaped = on("t5uic1", &source(""));
    assert!(shaped.ui().document().assets().files.is_empty());
    for screen in [&mut spelt, &mut shaped] {
        play(screen, r#"set t="ملف 3.gcode"; expect text "ملف 3.gcode""#);
    }
    assert_eq!(spelt.picture(), shaped.picture());
}

#[test]
fn text_that_has_no_room_on_the_panel_is_drawn_and_the_warning_says_what_to_cut() {
    let words: Vec<String> = (0..300).map(|number| format!("word {number}")).collect();
    let mut screen = in_font(
        16,
        "",
        &format!("Menu([{}])", words.iter().map(|word| format!("Action({word:?})")).collect::<Vec<_>>().join(",")),
    );
    let document = screen.ui().document();
    assert!(document.warnings().to_string().contains("cut languages, themes"));
    assert_eq!(document.text_room()[0].pictures + document.text_room()[0].left_out, 300);
    assert!(document.assets().files.iter().flat_map(|file| file.slots()).all(|slot| (3..=8).contains(&slot)));
    play(&mut screen, r#"cw 299; expect text "word 299""#);
}

#[test]
fn cells_have_no_boxes_and_run_right_to_left() {
    let label = |text: &str| document(&format!(r#"pages: {{"home": Label({text:?}, font: 3)}}"#)).picture();
    for pair in [["ắ", "ố"], ["ก", "ข"], ["한", "글"], ["א", "ב"]] {
        assert_ne!(label(pair[0]), label(pair[1]), "{pair:?}");
    }
    let first_cell = |picture: Picture| Picture::from_fn((12, 24), |x, y| picture.get(x, y).unwrap());
    assert_eq!(first_cell(label("אב")), first_cell(label("ב")));
    let warnings =
        |text: &str| document(&format!(r#"pages: {{"home": {text:?}}}"#)).ui().document().warnings().to_string();
    assert_eq!(warnings("Bắt đầu, Tốc độ, Hủy"), "");
    assert!(warnings("مرحبا").contains("Arabic"), "{}", warnings("مرحبا"));
}

#[test]
fn a_right_to_left_language_mirrors_the_page_and_keeps_the_focus() {
    let mut screen = document(
        r#"version: 2, languages: {"en": {}, "he": {}}, right_to_left: ["he"], pages: {"home": Row([
            Button(label: "A", emit: "a"), Button(label: "B", emit: "b", focus: true), Button(label: "C", emit: "c")])}"#,
    );
    let before = ink(&screen.picture());
    play(&mut screen, "press; expect event action b; cw; set language=he; press; expect event action c");
    assert_eq!(ink(&screen.picture()), (271 - before.2, before.1, 271 - before.0, before.3));
    play(&mut screen, "touch 268 240; expect event action a; set language=en; press; expect event action a");
}

#[test]
fn a_bad_font_symbol_or_svg_is_an_error_at_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let svg = |body: &str| format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">{body}</svg>"#);
    let whole = dwin_ui::assets::lettering::SYMBOL_FONT;
    let files = [
        ("cut.ttf", whole[..whole.len() / 2].to_vec()),
        ("text.ttf", b"not a font".to_vec()),
        ("cut.svg", svg("<rect").into()),
        ("linked.svg", svg(r#"<image href="cut.svg" width="9" height="9"/>"#).into()),
        ("deep.svg", svg(&("<g>".repeat(5000) + &"</g>".repeat(5000))).into()),
    ];
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    let font = |name: &str| format!(r#"fonts: {{"f": (size: 9, files: ["{name}"])}}, pages: {{"home": ""}}"#);
    let icon = |icon: &str| format!(r#"pages: {{"home": Icon({icon})}}"#);
    for (fields, cause) in [
        (font("none.ttf"), "none.ttf"),
        (font("cut.ttf"), "cut.ttf"),
        (font("text.ttf"), "text.ttf"),
        (icon(r#"File("cut.svg")"#), "cut.svg"),
        (icon(r#"File("linked.svg")"#), "image"),
        (icon(r#"File("deep.svg")"#), "deep.svg"),
        (icon(r#"Symbol("thermometr")"#), "`thermometer`"),
        (r#"pages: {"home": Label(text: "", font: "bdy")}, fonts: {"body": (size: 9)}"#.into(), "`body`"),
    ] {
        let path = folder.path().join("ui.ron");
        std::fs::write(&path, format!("Ui(version: 2,\n{fields})")).unwrap();
        let error = Loader::new().load(&path).unwrap_err().to_string();
        assert!(error.contains("ui.ron:2:") && error.contains(cause), "{error}");
    }
}

#[test]
fn an_svg_takes_any_size_and_the_colour_of_its_widget() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("box.svg");
    std::fs::write(
        &path,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><rect width="2" height="2" fill="blue"/></svg>"#,
    )
    .unwrap();
    for (tint, color) in [(false, [0, 0, 255]), (true, [255, 0, 0])] {
        let icon =
            format!(r#"Icon(icon: File(path: {path:?}, size: (64, 64), tint: {tint}), color: "red", place: Start)"#);
        let picture = document(&format!(r#"version: 2, pages: {{"home": {icon}}}"#)).picture();
        assert_eq!(ink(&picture), (0, 0, 63, 63));
        assert!(rgb888(picture.get(30, 30).unwrap()).iter().zip(color).all(|(got, wanted)| got.abs_diff(wanted) < 48));
    }
}

#[test]
fn a_symbol_needs_no_file() {
    let screen = document(r#"version: 2, pages: {"home": Icon(icon: Symbol(name: "fan", size: 48), place: Start)}"#);
    assert!(screen.ui().document().assets().files.is_empty());
    let (left, top, right, bottom) = ink(&screen.picture());
    assert!(left < 6 && top < 6 && (42..48).contains(&right) && (42..48).contains(&bottom));
}

#[test]
fn the_showcase_is_right_in_each_language_on_every_model() {
    for (model, _) in Profile::ALL {
        let mut screen = Simulation::new(screen_on("showcase.ron", model)).unwrap();
        // Kernel 1.2 has one atlas and no library, so some of its text is drawn.
        let warnings = screen.ui().document().warnings();
        assert_eq!(warnings.iter().count(), usize::from(*model == "t5uic1-v1.2"), "{model}: {warnings}");
        for (language, page) in [("de", "settings"), ("vi", "floor"), ("ru", "name"), ("ar", "home")] {
            play(
                &mut screen,
                &format!("set language={language}; page {page}; cw 2; set inside=9.5 syncing=true; wait 400"),
            );
        }
    }
}

#[test]
fn the_picture_of_the_showcase_is_what_it_draws() {
    let mut showcase = Simulation::load(screen("showcase.ron")).unwrap();
    let pictures = [
        "set language=en",
        "set language=vi; page settings; cw",
        "set language=ru; page floor",
        "set language=ar; page home",
    ]
    .map(|steps| {
        play(&mut showcase, steps);
        showcase.picture()
    });
    let strip =
        Picture::from_fn((4 * 280 - 8, 480), |x, y| pictures[usize::from(x / 280)].get(x % 280, y).unwrap_or(0xFFFF));
    assert_picture(&strip, concat!(env!("CARGO_MANIFEST_DIR"), "/docs/pictures/showcase.png"));
}
