//! Version 2, the model and `upgrade` all describe the same documents as version 1.

use dwin_ui::blueprint::{self, Blueprint, Literal};
use dwin_ui::document::{Severity, Upgrade};
use dwin_ui::model::prelude::*;
use dwin_ui::model::{self, Align, Length, widget};
use dwin_ui::{Document, Loader, Simulation, Ui};

use crate::random::Dice;
use crate::support::{screen, seeds};

fn upgraded(source: &str) -> String {
    match Dice::loader().upgrade("old.ron", source.as_bytes()).unwrap() {
        Upgrade::Rewritten(bytes) => String::from_utf8(bytes).unwrap(),
        other => panic!("{other:?}"),
    }
}

fn bytes(document: Document, seed: u64) -> Vec<u8> {
    let mut dice = Dice(fastrand::Rng::with_seed(seed));
    let mut ui = Ui::new(document);
    let mut sent = Vec::new();
    for _ in 0..12 {
        ui.update(&mut sent).unwrap();
        ui.apply(&dice.step()).unwrap();
        ui.advance(150);
    }
    sent
}

fn first_page(document: Document) -> Vec<u8> {
    let mut sent = Vec::new();
    Ui::new(document).update(&mut sent).unwrap();
    sent
}

fn parse(source: &str) -> Document {
    Loader::new().parse("test", source).unwrap()
}

fn errors(source: &str) -> Vec<String> {
    let all = Loader::new().parse("test", source).unwrap_err();
    all.iter().filter(|each| each.severity == Severity::Error).map(|each| each.message.clone()).collect()
}

#[test]
fn a_random_document_its_upgrade_and_its_model_give_the_same_bytes() {
    let loader = Dice::loader();
    for seed in seeds(40) {
        let old = Dice(fastrand::Rng::with_seed(seed)).source();
        let wanted = bytes(loader.parse("old", &old).unwrap(), seed);
        let new = upgraded(&old);
        ron::from_str::<ron::Value>(&new).unwrap();
        assert_eq!(loader.upgrade("new.ron", new.as_bytes()).unwrap(), Upgrade::Current);
        let model = loader.parse_model("old", &old).unwrap();
        let written = ron::to_string(&model).unwrap();
        let json = serde_json::to_string(&model).unwrap();
        assert_eq!(ron::from_str::<model::Ui>(&written).unwrap(), model, "seed {seed}");
        assert_eq!(serde_json::from_str::<model::Ui>(&json).unwrap(), model, "seed {seed}");
        for document in [loader.parse("new", &new), loader.parse("written", &written), loader.compile(&model)] {
            assert!(bytes(document.unwrap(), seed) == wanted, "seed {seed}");
        }
    }
}

#[test]
fn every_shipped_document_is_strict_ron_that_serde_reads() {
    for name in [
        "ender3v2.ron",
        "gallery.ron",
        "oven.ron",
        "thermostat.ron",
        "../cli/starter/screen.ron",
        "../examples/monitor/monitor.ron",
    ] {
        let text = std::fs::read_to_string(screen(name)).unwrap();
        ron::from_str::<ron::Value>(&text).unwrap();
        let model: model::Ui = ron::from_str(&text).unwrap_or_else(|error| panic!("{name}: {error}"));
        assert_eq!(model.version, Some(2));
        let compiled = Loader::new().compile_in(&model, screen("")).unwrap();
        assert!(first_page(compiled) == first_page(Loader::new().load(screen(name)).unwrap()), "{name}");
    }
}

#[test]
fn version_2_refuses_a_bare_field_beside_named_ones() {
    let page = r#"pages: {"p": Column([Label("Hi"), Label("Hi", font: 2)])}"#;
    assert!(parse(&format!("Ui({page})")).warnings().is_empty());
    let error = Loader::new().parse("new.ron", &format!("Ui(version: 2, {page})")).unwrap_err();
    assert!(
        error.len() == 1 && error[0].place == Some((1, 56)) && error.to_string().contains("dwin-ui upgrade"),
        "{error}"
    );
}

#[test]
fn zeros_at_the_end_of_a_number_survive_the_model() {
    let source =
        r#"Ui(values: {"z": Number(0.50), "s": Series()}, pages: {"p": Column(["{z}", Chart("s", max: 1.50)])})"#;
    let written = ron::to_string(&Loader::new().parse_model("test", source).unwrap()).unwrap();
    assert!(written.contains("decimals:2") && written.contains(r#"labels:("0","1.50")"#), "{written}");
    assert!(first_page(parse(&written)) == first_page(parse(source)));
}

#[test]
fn the_builder_makes_what_the_text_makes_and_its_errors_give_a_path() {
    let label = widget::Label::new("{n}").width(Length::Fill).align(Align::Right).color("good");
    let ui = model::Ui::new().value("n", model::value::Number::new(3).max(9));
    let built = Loader::new().compile(&ui.clone().page("p", widget::Row::new(widgets!["N", label]).padding((4, 2))));
    let text = r#"Ui(values: {"n": Number(3, max: 9)},
        pages: {"p": Row(["N", Label("{n}", width: Fill, align: Right, color: "good")], padding: (4, 2))})"#;
    assert!(first_page(built.unwrap()) == first_page(parse(text)));

    let wrong = widget::Row::new(widgets![widget::Number::new("m"), widget::Label::new("").font(12)]);
    let error = Loader::new().compile(&ui.page("p", wrong)).unwrap_err();
    assert_eq!(error[0].message, "pages.p.children[0].value: there is no value `m`");
    assert_eq!(error[0].help.as_deref(), Some("did you mean `n`?"));
    assert_eq!(error[1].message, "pages.p.children[1].font: expected a whole number from 0 to 9, found 12");
}

#[test]
fn serde_names_the_place_of_a_wrong_field() {
    let error = serde_json::from_str::<model::Ui>(r#"{"pages": {"p": {"Label": {"text": "", "colour": "red"}}}}"#);
    assert_eq!(
        error.unwrap_err().to_string(),
        "pages.p.Label.colour: `Label` has no field `colour`; did you mean `color`?"
    );
}

#[test]
fn a_blueprint_keeps_maps_that_are_both_set_and_added_to() {
    let document = Blueprint::new()
        .with("pages", Literal::map([("first", blueprint::label("{a}{b}"))]))
        .page("second", blueprint::label(""))
        .value("a", blueprint::value::number(1))
        .with("values", Literal::map([("b", blueprint::value::flag(true))]))
        .build()
        .unwrap();
    assert_eq!(document.design().page_names().map(|(_, name)| name).collect::<Vec<_>>(), ["first", "second"]);
}

#[test]
fn a_component_takes_fields_as_a_built_in_widget_does() {
    let components = r#"values: {"hot": Flag(false)}, components: {"Warn": "HOT", "Title": Label("One"), "Go": Button(font: 2),
        "Pair": Component(params: (a: "1", b: "2", c: "3"), body: "$a$b$c")}"#;
    let document = |version: u8, widget: &str| {
        format!("Ui(version: {version}, {components}, pages: {{\"p\": Column([{widget}])}})")
    };
    for (call, same, complaint) in [
        (r#"Warn(visible: "hot")"#, r#"Label("HOT", visible: "hot")"#, None),
        (r#"Title(text: "Two")"#, r#"Label("Two")"#, None),
        (r#"Go("Start")"#, r#"Button("Start", font: 2)"#, None),
        (r#"Warn(font: 2, nonsense: 1)"#, r#"Label("HOT", font: 2)"#, Some("`Label` has no field `nonsense`")),
        (r#"Warn(visible: "cold")"#, r#""HOT""#, Some("there is no value `cold`")),
        (r#"Pair(a: "x", a: "y")"#, r#""y23""#, Some("`a` is given twice")),
        (r#"Pair("x", "y")"#, r#""xy3""#, Some("this needs the name of its field, as in `name: value`")),
        (r#"Pair(b: "x", "y")"#, r#""yx3""#, Some("this needs the name of its field, as in `name: value`")),
    ] {
        let old = parse(&document(1, call));
        assert_eq!(
            old.warnings().iter().map(|warning| &*warning.message).collect::<Vec<_>>(),
            Vec::from_iter(complaint),
            "{call}"
        );
        assert!(first_page(old) == first_page(parse(&document(1, same))), "{call}");
        match complaint {
            Some(complaint) => assert_eq!(errors(&document(2, call)), [complaint]),
            None => assert!(parse(&document(2, call)).warnings().is_empty()),
        }
        assert!(parse(&upgraded(&document(1, call))).warnings().is_empty(), "{call}");
    }
}

#[test]
fn an_error_in_a_widget_that_is_never_shown_is_only_a_warning() {
    let source =
        |shown: &str| format!(r#"Ui(pages: {{"p": Column([Box(visible: "{shown}", child: Lable("x", 1))])}})"#);
    assert_eq!(parse(&source("landscape")).warnings()[0].message, "there is no widget `Lable`");
    assert_eq!(errors(&source("!landscape")), ["there is no widget `Lable`"]);
}

#[test]
fn lacks_takes_capabilities_and_opcodes() {
    let model =
        |lacks: &str| parse(&format!(r#"Ui(panel: (lacks: [{lacks}]), pages: {{"p": ""}})"#)).panel().profile.model;
    assert!(model(r#"MoveArea, "Atlas""#) == model("0x09, 0x25, 0x26") && model("") != model("0x09"));
    assert_eq!(errors(r#"Ui(panel: (lacks: [MoveAera]), pages: {"p": ""})"#), ["there is no capability `MoveAera`"]);
}

#[test]
fn upgrade_keeps_comments_layout_encoding_and_line_ends() {
    let old = "\u{FEFF}// Größe\nUi(\n\t// Pages\n\tpages: {\"p\": Table( /* it */ Some(\"l\"),\u{A0}columns: [(\"A\", width: 9)])},\n\tvalues: {\"l\": List([], rows: 2)},\n)\n";
    let new = "\u{FEFF}// Größe\nUi(\n\tversion: 2,\n\t// Pages\n\tpages: {\"p\": Table( /* it */ value: Some(\"l\"), columns: [(title: \"A\", width: 9)])},\n\tvalues: {\"l\": List(start: [], rows: 2)},\n)\n";
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for (encode, line_end) in encodings.into_iter().flat_map(|encode| ["\n", "\r\n", "\r"].map(|end| (encode, end))) {
        let upgrade = Loader::new().upgrade("old.ron", &encode(&old.replace('\n', line_end))).unwrap();
        assert_eq!(upgrade, Upgrade::Rewritten(encode(&new.replace('\n', line_end))));
    }
}

#[test]
fn a_bmp_in_the_design_shows_its_exact_pixels_on_every_model() {
    let path = screen("../examples/support/nozzle.bmp");
    let wanted = dwin_ui::assets::Picture::load(&path).unwrap();
    let source = format!(r#"Ui(version: 2, pages: {{"p": Absolute([Icon(Bmp({path:?}))])}})"#);
    for (model, _) in dwin_ui::Profile::ALL {
        let document = Loader::new().model(model).unwrap().parse("test", &source).unwrap();
        assert!(
            document.stored_icons().is_empty()
                && document.assets().files.iter().all(|file| !file.name.to_lowercase().contains("ico"))
        );
        let shown = Simulation::new(Ui::new(document)).unwrap().picture();
        let corner = dwin_ui::assets::Picture::from_fn(wanted.size(), |x, y| shown.get(x, y).unwrap());
        assert_eq!(corner.differences(&wanted), 0, "{model}");
    }
}

#[test]
fn a_damaged_bmp_is_refused_or_drawn_inside_its_area() {
    let file = std::fs::read(screen("../examples/support/nozzle.bmp")).unwrap();
    let area = dwin_ui::parts::Rect::new(5, 5, 20, 20);
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..3000 {
        let mut damaged = file[..if rng.bool() { file.len() } else { rng.usize(1..file.len()) }].to_vec();
        for _ in 0..2 {
            let at = rng.usize(..damaged.len().min(70));
            damaged[at] = rng.u8(..);
        }
        if let Ok(image) = dwin_ui::draw::BmpImage::new(&damaged) {
            image.draw(area, &mut |part, _| assert!(area.contains(&part)));
        }
    }
}

#[test]
fn a_bmp_fills_a_canvas_with_no_buffer() {
    use dwin_ui::draw::{BmpImage, Canvases, Patch};
    use dwin_ui::runtime::{Runtime, memory_len};

    struct Logo;

    impl Canvases for Logo {
        fn paint(&self, _: u16, patch: &mut Patch<'_, '_>) {
            patch.bmp(&BmpImage::new(include_bytes!("../../examples/support/nozzle.bmp")).unwrap());
        }
    }

    let wanted = dwin_ui::assets::Picture::load(screen("../examples/support/nozzle.bmp")).unwrap();
    let document = parse(&format!(r#"Ui(pages: {{"p": Absolute([Canvas("logo", size: {:?})])}})"#, wanted.size()));
    let memory = vec![0; memory_len(document.design())];
    let mut runtime = Runtime::new(document.design().clone(), memory, document.panel().profile).with_canvases(Logo);
    let mut panel = Simulation::panel_for(&document, &Default::default());
    let feed = |frame: &[u8]| {
        panel.feed(frame);
        Ok::<(), ()>(())
    };
    runtime.update_with(feed).unwrap();
    let shown = panel.picture();
    assert_eq!(
        dwin_ui::assets::Picture::from_fn(wanted.size(), |x, y| shown.get(x, y).unwrap()).differences(&wanted),
        0
    );
}
