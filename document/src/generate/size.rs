//! Estimates what a design's source compiles to on a 32-bit microcontroller. Only that one's compiler knows exactly.

use std::collections::HashSet;

use dwin_ui_widgets::source::Source;

/// A slice, a text or a trait object.
const REFERENCE_BYTES: usize = 8;
/// Most fields are 16 bits.
const FIELD_BYTES: usize = 2;
/// The commonest types whose size is not that of their fields, by how their source starts.
const KNOWN: [(&str, usize); 8] = [
    ("Expr::", 8),
    ("Part::", 20),
    ("Action::", 12),
    ("Operation::", 24),
    ("ValueKind::", 16),
    ("Stamp ", 6),
    ("StaticItem(", 12),
    ("Node ", 24),
];

#[derive(Default)]
struct Constants {
    /// The compiler keeps one copy of those that are the same.
    seen: HashSet<String>,
    bytes: usize,
}

pub fn estimate(design: &Source) -> usize {
    let mut constants = Constants::default();
    constants.size_of(design) + constants.bytes
}

impl Constants {
    /// The bytes that it takes where it stands. What it refers to is added to the total.
    fn size_of(&mut self, source: &Source) -> usize {
        let (Source::Atom(start) | Source::Group { open: start, .. }) = source;
        let text = start.split_once("Static(\"").map(|(_, text)| text.len().saturating_sub(2));
        let fields = match source {
            Source::Atom(_) => text.unwrap_or(FIELD_BYTES),
            Source::Group { items, .. } => items.iter().map(|item| self.size_of(item)).sum(),
        };
        let known = KNOWN.iter().find(|(name, _)| text.is_none() && start.contains(name));
        let own = known.map_or(fields, |&(_, bytes)| bytes);
        if !start.contains("Static(") {
            return own;
        }
        let mut written = String::new();
        source.write(0, &mut written);
        if self.seen.insert(written.split_once("Static(").map_or("", |(_, rest)| rest).into()) {
            self.bytes += own.next_multiple_of(4);
        }
        REFERENCE_BYTES
    }
}
