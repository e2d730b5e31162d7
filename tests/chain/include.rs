//! Documents of several files.

use dwin_ui::document::Diagnostics;
use dwin_ui::{Document, Loader, Ui};

use crate::support::screen;

/// Loads the first of these files.
fn load(files: &[(&str, &str)]) -> Result<Document, Diagnostics> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("parts")).unwrap();
    std::fs::copy(screen("gallery/sun.png"), folder.path().join("parts/sun.png")).unwrap();
    for (name, fields) in files {
        std::fs::write(folder.path().join(name), format!("Ui(version: 2,\n{fields})")).unwrap();
    }
    Loader::new().load(folder.path().join(files[0].0))
}

#[track_caller]
fn assert_error(files: &[(&str, &str)], file: &str, words: &str) {
    let errors = load(files).unwrap_err();
    assert!(errors.len() == 1 && errors[0].file.ends_with(file) && errors[0].message.contains(words), "{errors}");
}

#[test]
fn included_files_bring_their_parts_and_find_their_own_pictures() {
    let document = load(&[
        (
            "main.ron",
            r#"include: ["parts/bar.ron", "Parts\\Shared.ron"], languages: {"en": {"a": "A"}}, pages: {"home": Bar()}"#,
        ),
        (
            "parts/bar.ron",
            r#"include: ["shared.ron"], pages: {"about": "{@a}"},
            components: {"Bar": Row(style: "wide", children: [Icon(File("sun.png")), "{@b} {n}"])}"#,
        ),
        (
            "parts/shared.ron",
            r#"values: {"n": Number(4)}, styles: {"wide": (padding: 4)}, languages: {"en": {"b": "B"}}"#,
        ),
    ])
    .unwrap();
    let names: Vec<_> = document.files().iter().map(|file| file.file_name().unwrap().to_str().unwrap()).collect();
    assert_eq!(names, ["main.ron", "bar.ron", "shared.ron", "sun.png"]);
    let ui = Ui::new(document);
    let row = ui.widgets().next().unwrap();
    assert!(ui.page() == "home" && row.line == 3 && row.included_file.unwrap().ends_with("bar.ron"));
}

#[test]
fn errors_are_in_the_right_file() {
    let main = ("main.ron", r#"include: ["a.ron"], values: {"n": Flag()}, pages: {"home": ""}"#);
    assert_error(&[main], "main.ron", "a.ron: cannot be read");
    assert_error(&[main, ("a.ron", r#"pages: {"other": "{m}"}"#)], "a.ron", "there is no value `m`");
    assert_error(&[main, ("a.ron", r#"pages: {"other": Label("}"#)], "a.ron", "no closing quote");
    assert_error(&[main, ("a.ron", r#"values: {"n": Flag()}"#)], "a.ron", "`n` is defined twice");
    assert_error(&[main, ("a.ron", r#"panel: ()"#)], "a.ron", "cannot have the field `panel`");
    assert_error(
        &[main, ("a.ron", r#"include: ["b.ron"]"#), ("b.ron", r#"include: ["./main.ron"]"#)],
        "b.ron",
        "includes itself",
    );
    assert!(load(&[main]).unwrap_err().files()[1].ends_with("a.ron"));
}

#[test]
fn limits_count_all_files_together() {
    let pages = |name: &str| format!(r#"pages: {{"{name}": Stack([{}])}}"#, r#""","#.repeat(6000));
    assert_error(
        &[("main.ron", &format!(r#"include: ["a.ron"], {}"#, pages("one"))), ("a.ron", &pages("two"))],
        "a.ron",
        "10000 widgets",
    );
    let blanks = " ".repeat(5 << 20);
    assert_error(
        &[("main.ron", &format!(r#"include: ["a.ron"]{blanks}"#)), ("a.ron", &blanks)],
        "main.ron",
        "over the limit",
    );
}
