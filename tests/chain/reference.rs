//! Makes the manual's field reference from the model.

use std::fmt::Write;

use dwin_ui::model::widget::{Digits, TableColumn, Trace};
use dwin_ui::model::{self, Appearance, Common, Control, FieldInfo, Layout, RecordInfo, Style, value};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/reference.md");

const INTRODUCTION: &str = "# Field reference

This page is made from the types of `dwin_ui::model`, where each field has the same name. A field is optional unless it is
marked as required, and one that is true or false is false unless it says otherwise. The main field needs no name while it
is the only one. [Writing a document](documents.md) explains how they work together.
";

/// Records that have the same fields as several others, or are the type of a field.
const SHARED: [&RecordInfo; 9] = [
    Layout::INFO,
    Control::INFO,
    Style::INFO,
    Appearance::INFO,
    Digits::INFO,
    value::Editing::INFO,
    value::Row::INFO,
    TableColumn::INFO,
    Trace::INFO,
];

fn row(record: &RecordInfo, field: &FieldInfo) -> String {
    let meaning = field.doc.split_whitespace().collect::<Vec<_>>().join(" ").replace('|', "\\|");
    assert!(!meaning.is_empty(), "{}.{} has no description", record.name, field.name);
    let range = field.range.as_ref().filter(|range| *range.end() != i32::MAX);
    let range = range.map_or(String::new(), |range| format!("{} to {}", range.start(), range.end()));
    let marks = match (record.primary == Some(field.name), field.is_required) {
        (true, true) => " (main, required)",
        (true, false) => " (main)",
        (false, true) => " (required)",
        (false, false) => "",
    };
    format!("| `{}`{marks} | {meaning} | {range} |\n", field.name)
}

fn section(title: &str, record: &RecordInfo) -> String {
    let mut text = format!("\n### {title}\n\n| Field | Meaning | Range |\n|---|---|---|\n");
    text.extend(record.fields.iter().map(|field| row(record, field)));
    for part in record.parts.iter().filter(|part| part.name != Common::INFO.name) {
        assert!(SHARED.iter().any(|shared| shared.name == part.name), "{} has no section", part.name);
        writeln!(text, "\nIt also takes the fields of [{}](#{}).", part.name, part.name.to_lowercase()).unwrap();
    }
    text
}

fn reference() -> String {
    let mut text = format!("{INTRODUCTION}\n## The document\n");
    text += &section("Ui", model::Ui::INFO);
    text += "\nIn a file it also takes [`components`](documents.md#reusing-parts-as-components).\n";
    text += &section("Panel", model::Panel::INFO);
    text += &section("Font", model::Font::INFO);
    for (title, noun, kinds) in [
        ("Values", "value", model::Value::KINDS),
        ("Icons", "icon", model::Icon::KINDS),
        ("Widgets", "widget", model::Widget::KINDS),
    ] {
        writeln!(text, "\n## {title}").unwrap();
        if noun == "widget" {
            text +=
                "\nEvery widget also takes the fields of [Layout](#layout), [Control](#control) and [Style](#style).\n";
        }
        text.extend(kinds.iter().map(|(name, record)| section(&format!("`{name}` {noun}"), record)));
    }
    text += "\n## Shared and nested fields\n";
    text.extend(SHARED.iter().map(|record| section(record.name, record)));
    text
}

#[test]
fn the_field_reference_of_the_manual_is_that_of_the_model() {
    if std::env::var_os("DWIN_UI_ACCEPT").is_some() {
        std::fs::write(PATH, reference()).unwrap();
    }
    assert!(std::fs::read_to_string(PATH).unwrap() == reference(), "run this test with DWIN_UI_ACCEPT=1");
}
