//! Rewrites a version 1 document as version 2, by small edits that leave the rest of its text alone.

mod edits;

use std::path::Path;

use dwin_ui_assets::SLOTS;
use dwin_ui_widgets::source::{Budget, ToSource};

use crate::encoding::{Encoding, tidy};
use crate::expand::Components;
use crate::loader::from_file;
use crate::model::{Icon, Value, Widget};
use crate::report::{Report, Span};
use crate::syntax::{self, Parsed, VERSION};
use crate::term::{Field, Term};
use crate::{Diagnostic, Diagnostics, Document, Loader, limits, schema};
use edits::Edits;

/// The bound on the work of comparing two designs.
const MAX_COMPARED: usize = 1_000_000;

/// What [`Loader::upgrade`] made of a file.
///
/// ```
/// use dwin_ui_document::{Loader, Upgrade};
///
/// let upgraded = Loader::new().upgrade("hi.ron", br#"Ui(pages: {"home": Label("Hi", font: 2)})"#)?;
/// let expected = br#"Ui(version: 2, pages: {"home": Label(text: "Hi", font: 2)})"#;
/// assert_eq!(upgraded, Upgrade::Rewritten(expected.into()));
/// assert_eq!(Loader::new().upgrade("hi.ron", expected)?, Upgrade::Current);
/// # Ok::<(), dwin_ui_document::Diagnostics>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Upgrade {
    /// It is in the newest version already.
    Current,
    /// These bytes are its newest version, in the same encoding and with the same line ends.
    Rewritten(Vec<u8>),
}

impl Loader {
    /// Upgrades `content`, which is that of the file at `path`. It writes nothing. The result is compiled too, and is
    /// refused unless its design and its files for the panel are the same as before.
    pub fn upgrade(&self, path: impl AsRef<Path>, content: &[u8]) -> Result<Upgrade, Diagnostics> {
        let path = path.as_ref();
        let refusal = |cause: &dyn std::fmt::Display| {
            Diagnostic::whole_file(path.display(), format!("{}: {cause}", path.display()))
        };
        let encoding = Encoding::of(content).map_err(|error| refusal(&error))?;
        let original = encoding.decode(content).map_err(|error| refusal(&error))?;
        let text = tidy(&original);
        let parsed = syntax::parse(&text, 0);
        if let Ok(parsed) = &parsed
            && syntax::version(&parsed.root) == Ok(VERSION)
        {
            // It may be a file that others include, which does not compile by itself.
            let report = Report::default();
            syntax::check_strict(parsed, &report);
            return if report.has_errors() {
                Err(from_file(path, text).diagnostics(&report))
            } else {
                Ok(Upgrade::Current)
            };
        }
        let report = Report::default();
        let before = self.run(from_file(path, text.clone()), &report)?;
        let parsed = parsed.map_err(|fault| refusal(&fault.message))?;
        let rewrite =
            |is_classic| edits(&text, &parsed, &before, &report.ignored_fields(), is_classic).apply(&original);
        let compile = |text: &str| self.run(from_file(path, tidy(text)), &Report::default());
        // Only a document that would look different says that it keeps the old defaults.
        let keeps_look = compile(&rewrite(false)).is_ok_and(|after| is_same(&before, &after));
        let rewritten = rewrite(!keeps_look);
        let bytes = encoding.encode(&rewritten);
        if bytes.len() > limits::FILE_BYTES {
            return Err(
                refusal(&format!("version 2 would be over the limit of {} KiB", limits::FILE_BYTES / 1024)).into()
            );
        }
        match compile(&rewritten) {
            Ok(after) if is_same(&before, &after) => Ok(Upgrade::Rewritten(bytes)),
            Ok(_) => Err(refusal(&"version 2 would draw or store something else, so the file is left as it is").into()),
            Err(errors) => {
                let cause = refusal(&"version 2 refuses the following, so the file is left as it is; mend that first");
                Err([cause].into_iter().chain(errors.iter().cloned()).collect())
            }
        }
    }
}

fn is_same(one: &Document, other: &Document) -> bool {
    let source = |document: &Document| {
        let mut text = String::new();
        document.design.to_source(&mut Budget(MAX_COMPARED)).write(0, &mut text);
        text
    };
    one.assets.files == other.assets.files && source(one) == source(other)
}

fn edits<'a>(
    text: &'a str,
    Parsed { root, odd_blanks }: &Parsed,
    document: &Document,
    ignored: &[Span],
    is_classic: bool,
) -> Edits<'a> {
    let mut edits = Edits::new(text);
    odd_blanks.iter().for_each(|&blank| edits.replace(blank, " "));
    edits.set_field(root, "version", &VERSION.to_string());
    if is_classic {
        edits.set_field(root, "defaults", "Classic");
    }
    if let Some(slots) = slots_to_keep(root, document) {
        match root.field("panel") {
            Some(panel) => edits.set_field(panel, "keep_slots", &slots),
            None => edits.set_field(root, "panel", &format!("(keep_slots: {slots})")),
        }
    }
    let components = Components::read(root, Widget::KINDS, &Report::default());
    for section in root.fields() {
        section.term.walk(&mut |call| {
            let names = field_names(call, &section.name, &components);
            name_fields(&mut edits, call, &names, ignored);
            true
        });
    }
    edits
}

/// Version 2 keeps other slots by default, so a document with files of its own names those that it kept.
fn slots_to_keep(root: &Term, document: &Document) -> Option<String> {
    // A file counts even if this panel never shows it, as another may.
    let mut has_files = root.field("fonts").is_some();
    root.walk(&mut |term| {
        has_files |= term.head() == Some("File") || (term.head() == Some("Frames") && term.field("library").is_none());
        true
    });
    let panel = document.panel();
    // A T5L's slots are the same in both versions.
    if panel.keep_slots.is_some() || panel.is_t5l() || !has_files {
        return None;
    }
    let kept: Vec<String> = (0..SLOTS).filter(|&slot| document.keeps_slot(slot)).map(|slot| slot.to_string()).collect();
    Some(format!("[{}]", kept.join(", ")))
}

/// The name of each of a call's fields, or nothing where it needs none or has none.
fn field_names(call: &Term, section: &str, components: &Components) -> Vec<String> {
    let head = call.head().unwrap_or("");
    let built_in = |kinds| schema::find(kinds, head).and_then(|record| record.primary);
    let primary = match head {
        "" if call.fields().iter().all(Field::is_bare) => None,
        // A series of a chart, or else a column of a table.
        "" if call.fields().iter().any(|field| &*field.name == "color") => Some("value"),
        "" => Some("title"),
        _ if section == "values" => built_in(Value::KINDS),
        _ if section == "icons" => built_in(Icon::KINDS),
        "Component" if section == "components" => Some("body"),
        _ if components.names().any(|name| name == head) => {
            return components.name_fields(call).iter().map(|name| name.to_string()).collect();
        }
        _ => built_in(Icon::KINDS),
    };
    let name = |(index, field): (usize, &Field)| {
        primary.filter(|_| index == 0 && field.is_bare()).unwrap_or(&field.name).into()
    };
    call.fields().iter().enumerate().map(name).collect()
}

fn name_fields(edits: &mut Edits<'_>, call: &Term, names: &[String], ignored: &[Span]) {
    for (index, (field, name)) in call.fields().iter().zip(names).enumerate() {
        let is_overridden = !name.is_empty() && names[index + 1..].contains(name);
        if is_overridden || ignored.contains(&field.extent) {
            edits.comment_out(field.extent);
        } else if field.is_bare() && !name.is_empty() && names.len() > 1 {
            edits.insert(field.extent.start, &format!("{name}: "));
        }
    }
}
