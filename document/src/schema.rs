//! The format described as data. Components, `upgrade` and the manual's tables all go by it.

use std::ops::RangeInclusive;

/// A struct of the model, such as a widget.
///
/// ```
/// use dwin_ui_document::model::Widget;
///
/// let (_, label) = Widget::KINDS.iter().find(|(name, _)| *name == "Label").unwrap();
/// assert_eq!(label.primary, Some("text"));
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct RecordInfo {
    /// Its name in Rust.
    pub name: &'static str,
    /// The field that needs no name while it is the only one.
    pub primary: Option<&'static str>,
    /// Its own fields.
    pub fields: &'static [FieldInfo],
    /// The records whose fields it has too.
    pub parts: &'static [&'static RecordInfo],
}

/// A field of a record.
#[derive(Debug)]
#[non_exhaustive]
pub struct FieldInfo {
    /// Its name.
    pub name: &'static str,
    /// What it means.
    pub doc: &'static str,
    /// Whether a document must give it.
    pub is_required: bool,
    /// The whole numbers that it takes, unless they are pixels.
    pub range: Option<RangeInclusive<i32>>,
    /// Whether it holds widgets.
    pub holds_widgets: bool,
}

/// The records that an enum of the model can be, by the names that documents use.
pub type Kinds = &'static [(&'static str, &'static RecordInfo)];

pub fn find(kinds: Kinds, name: &str) -> Option<&'static RecordInfo> {
    kinds.iter().find(|(known, _)| *known == name).map(|&(_, record)| record)
}
