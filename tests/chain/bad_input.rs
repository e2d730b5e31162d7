//! Faulty documents, scripts and values.

use dwin_ui::document::{Diagnostics, limits};
use dwin_ui::script::{Script, Step};
use dwin_ui::{Loader, Simulation, Ui, Value};

use crate::random::Dice;
use crate::support::{page, screen, seeds};

fn faults(source: &str) -> Diagnostics {
    Loader::new().parse("test.ron", source).map(|_| ()).unwrap_err()
}

#[test]
fn every_misspelling_is_placed_and_gets_a_suggestion_in_one_run() {
    let all = faults(
        "Ui(values: {\"speed\": Number(1)}, pages: {\"home\": Column([\n  Lable(\"a\"),\n  Label(\"a\", colour: \"red\"),\n  Number(\"sped\"),\n  Label(\"a\", style: \"titel\"),\n  Button(\"a\", open: \"hom\"),\n])})",
    );
    let found: Vec<_> = all.iter().map(|fault| (fault.place.unwrap(), fault.help.clone().unwrap())).collect();
    let wanted = [((2, 3), "Label"), ((3, 14), "color"), ((4, 10), "speed"), ((5, 21), "title"), ((6, 21), "home")];
    assert_eq!(found, wanted.map(|(place, name)| (place, format!("did you mean `{name}`?"))));
    assert!(all.to_string().contains("test.ron:2:3") && all.to_string().contains("  Lable(\"a\"),"));
}

#[test]
fn content_that_does_not_fit_is_a_warning_in_each_language() {
    let source =
        r#"Ui(languages: {"en": {"go": "Go"}, "de": {"go": "Losfahren"}}, pages: {"p": Label("{@go}", width: 40)})"#;
    assert_eq!(
        Loader::new().parse("test", source).unwrap().warnings()[0].message,
        "this text needs 9 characters in `de` but has room for 5"
    );
    assert_eq!(
        faults(&source.replace(r#""go": "Losfahren""#, ""))[0].message,
        "the language `de` lacks the string `go`"
    );
}

#[test]
fn every_way_of_saving_a_file_gives_the_same_picture() {
    let [document, script] =
        ["thermostat.ron", "thermostat.script"].map(|name| std::fs::read_to_string(screen(name)).unwrap());
    let folder = tempfile::tempdir().unwrap();
    let render = |encode: fn(&str) -> Vec<u8>| {
        let paths = [("a.ron", &document), ("a.script", &script)].map(|(name, text)| (folder.path().join(name), text));
        paths.iter().for_each(|(path, text)| std::fs::write(path, encode(text)).unwrap());
        let mut screen = Simulation::load(&paths[0].0)?;
        Script::load(&paths[1].0)?.each(|step, _| screen.step(step).map(drop)).map(|()| screen.picture())
    };
    let wanted = render(|text| text.into()).unwrap();
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{FEFF}{text}").into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| text.replace("    ", "\t").replace("set ", "set\t").trim_end().into(),
        |text| text.replace("#ff9f43", "#FF9F43").replace("\"muted\"", "\"Muted\"").into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    assert_eq!(encodings.map(|encode| render(encode).unwrap() == wanted), [true; 6]);
    let latin1 =
        render(|text| text.chars().map(|character| character as u8).collect()).map(drop).unwrap_err().to_string();
    assert!(latin1.contains("UTF-8"), "{latin1}");
}

#[test]
fn documents_past_a_limit_are_refused() {
    let doubling: String = (1..40).map(|level| format!("\"C{level}\": Row([C{0}(), C{0}()]),", level - 1)).collect();
    for (source, cause) in [
        ("[".repeat(100_000), "128"),
        (format!("Ui(pages: {{\"p\": {}", "Box(".repeat(100_000)), "128"),
        (" ".repeat(limits::FILE_BYTES + 1), "limit"),
        (format!("Ui(pages: {{\"p\": Stack([{}])}})", "Spacer(),".repeat(limits::WIDGETS)), "10000 widgets"),
        (r#"Ui(components: {"Me": Box(Me())}, pages: {"p": Me()})"#.into(), "48 deep"),
        (format!("Ui(components: {{\"C0\": Spacer(), {doubling}}}, pages: {{\"p\": C20()}})"), "10000 widgets"),
        (r#"Ui(version: 3, pages: {"p": "a"})"#.into(), "version 3"),
    ] {
        let all = faults(&source);
        assert!(all[0].message.contains(cause), "{}", all[0].message);
    }
}

#[test]
fn a_refused_value_changes_nothing() {
    let mut screen = page(
        r#""n": Number(start: 1, min: 0, max: 9), "c": Choice(["eco"]), "t": Text("a")"#,
        r#"Label("{n} {c} {t}")"#,
    );
    for (name, value, message) in [
        ("n", f64::NAN.into(), "`n` takes a number, not NaN; only a `Reading` can be missing"),
        ("n", 10.into(), "`n` takes a number from 0 to 9, not 10"),
        ("n", "1".into(), "`n` takes a number, not \"1\""),
        ("t", true.into(), "`t` takes text in double quotes, not true"),
        ("c", "ecu".into(), "there is no option `ecu`; did you mean `eco`?"),
    ] {
        let both: [(&str, Value); 2] = [("t", "changed".into()), (name, value)];
        assert_eq!(screen.ui_mut().set_all(&both).unwrap_err().to_string(), message);
        assert_eq!(screen.update().unwrap().bytes, 0);
    }
    assert!(screen.set("speed", 1).unwrap_err().to_string().starts_with("there is no value `speed`"));
}

#[test]
fn a_script_s_faults_are_all_placed() {
    let error =
        Script::parse("s", "cw two\n\nprees\nset a\nset t=\"open\nsnapshot ../x.png\npress now\nwait -1").unwrap_err();
    let dwin_ui::Error::Source(all) = error else { panic!("{error}") };
    assert_eq!(
        all.iter().map(|fault| fault.place.unwrap()).collect::<Vec<_>>(),
        [(1, 4), (3, 1), (4, 5), (5, 7), (6, 10), (7, 7), (8, 6)]
    );
}

#[test]
fn steps_read_back_as_they_print() {
    let mut dice = Dice(fastrand::Rng::with_seed(1));
    for step in (0..2000)
        .map(|_| dice.step())
        .chain([Step::Mark("a # \"b\"".into()), Step::Set(vec![("odd name=".into(), "#".into())])])
    {
        // A script keeps `null` as a word, which a reading takes for missing, and an empty list has no style.
        let word = |(name, value): &(String, Value)| {
            let written = match value {
                Value::Missing => "null".into(),
                Value::StyledRows(rows) if rows.is_empty() => Value::Rows(Vec::new()),
                _ => value.clone(),
            };
            (name.clone(), written)
        };
        let wanted =
            if let Step::Set(values) = &step { Step::Set(values.iter().map(word).collect()) } else { step.clone() };
        assert_eq!(Step::parse(&step.to_string()), Ok(Some(wanted)));
    }
}

#[test]
fn a_damaged_document_is_refused_or_draws_without_a_fault() {
    const TOKENS: [&str; 14] = [
        "0",
        "1",
        "-1",
        "4096",
        "99999999999",
        "0.001",
        "Fill",
        "\"\"",
        "\"a\"",
        "\"{t}\"",
        "[]",
        "()",
        "None",
        "true",
    ];
    let mut accepted = 0;
    for seed in seeds(300) {
        let mut dice = Dice(fastrand::Rng::with_seed(seed));
        let source = dice.source();
        let starts: Vec<usize> = source.match_indices(": ").map(|(at, _)| at + 2).collect();
        let start = starts[dice.0.usize(..starts.len())];
        let end = start + source[start..].find([',', ')']).unwrap_or(0);
        let Ok(ui) =
            Ui::parse(&format!("{}{}{}", &source[..start], TOKENS[dice.0.usize(..TOKENS.len())], &source[end..]))
        else {
            continue;
        };
        let mut screen = Simulation::new(ui).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        for _ in 0..6 {
            let outcome = screen.step(&dice.step());
            assert!(!matches!(outcome, Err(dwin_ui::Error::Frame(_))), "seed {seed}: {outcome:?}");
        }
        accepted += 1;
    }
    assert!(accepted > 20);
}
