//! Which characters the panel draws, which the host does, and which firmware must carry.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::OnceLock;

use dwin_ui_assets::lettering::{Direction, LineFont, has_bitmap_glyph, needs_shaping};
use dwin_ui_assets::{Bitmap, builtin_glyph, fallback_glyph, gb2312_code};
use dwin_ui_scene::{Cell, Glyphs, Stamp};
use dwin_ui_widgets::parts::{Font, Glyph, GlyphTable, is_invisible};
use dwin_ui_widgets::source::{Budget, Source, ToSource};
use unicode_normalization::char::is_combining_mark;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use crate::report::{Report, Span};
use crate::stamps::stamps;

/// From here on characters are naturally two cells wide.
const FIRST_WIDE: char = '\u{2E80}';

/// Joins letters and their accents into single characters, which is how the fonts have them.
pub fn normalize(text: &str) -> Cow<'_, str> {
    if is_nfc_quick(text.chars()) == IsNormalized::Yes { text.into() } else { text.nfc().collect::<String>().into() }
}

/// Whether `character` is in the panel's font or the host's, or takes no cell. Others show as an empty box.
pub fn is_drawable(character: char) -> bool {
    matches!(character, ' '..='~')
        || is_invisible(character)
        || has_bitmap_glyph(character)
        || HostFont.cell(character) != Cell::MARK
}

/// Whether a line with this character in it must be set whole, because of its order or because it fits no cell.
pub(crate) fn needs_setting(character: char) -> bool {
    !character.is_ascii()
        && !is_invisible(character)
        && (Direction::is_reversed(character) || HostFont.cell(character) == Cell::MARK && has_bitmap_glyph(character))
}

/// Whether `character` is left to the panel's Chinese font.
pub(crate) fn is_wide(character: char) -> bool {
    !character.is_ascii() && HostFont.cell(character).is_first_half()
}

/// Every glyph that the built-in fonts have, made when it is first needed.
#[derive(Debug)]
pub(crate) struct HostFont;

type Lazy<T> = OnceLock<Box<[OnceLock<T>]>>;

fn cached<T>(table: &Lazy<T>, code: u16, make: impl FnOnce() -> T) -> Option<&T> {
    Some(
        table
            .get_or_init(|| (0..Cell::DRAWN_END).map(|_| OnceLock::new()).collect())
            .get(usize::from(code))?
            .get_or_init(make),
    )
}

impl Font for HostFont {}

/// Firmware gets a table of just its own glyphs instead.
impl ToSource for HostFont {
    fn to_source(&self, budget: &mut Budget) -> Source {
        Usage::default().table().to_source(budget)
    }
}

impl Glyphs for HostFont {
    fn cell(&self, character: char) -> Cell {
        static CELLS: Lazy<Cell> = OnceLock::new();
        let wide = || gb2312_code(character).map_or(Cell::MARK, Cell);
        if character >= FIRST_WIDE {
            return wide();
        }
        let narrow = || match character {
            '\u{A0}' | '\u{202F}' => Cell::SPACE,
            _ if character.is_control() => Cell::MARK,
            _ if builtin_glyph(character, 32).is_some() => Cell(character as u16),
            _ if wide() != Cell::MARK => wide(),
            _ if !is_combining_mark(character) && fallback_glyph(character, 8).is_some() => Cell(character as u16),
            _ => Cell::MARK,
        };
        cached(&CELLS, character as u16, narrow).copied().unwrap_or(Cell::MARK)
    }

    fn stamps(&self, cell: Cell, size: u8) -> &[Stamp] {
        static STAMPS: [Lazy<Vec<Stamp>>; 17] = [const { OnceLock::new() }; 17];
        let glyph = || {
            if cell == Cell::MARK {
                Some(mark(size.into()))
            } else {
                let character = char::from_u32(cell.0.into())?;
                builtin_glyph(character, size).or_else(|| fallback_glyph(character, size))
            }
        };
        let table = STAMPS.get(usize::from(size / 2));
        table
            .and_then(|table| cached(table, cell.0, || glyph().map_or(Vec::new(), |glyph| stamps(&glyph))))
            .map_or(&[], |stamps| stamps)
    }
}

/// An empty box as high as a capital.
fn mark(size: u16) -> Bitmap {
    let line = size.div_ceil(12);
    let top = size / 2;
    let bottom = size * 8 / 5;
    let within = |x: u16, y: u16, margin: u16| {
        (1 + margin..size - 1 - margin).contains(&x) && (top + margin..bottom - margin).contains(&y)
    };
    Bitmap::from_fn((size, 2 * size), |x, y| within(x, y, 0) && !within(x, y, line))
}

/// The characters and sizes that a document uses.
#[derive(Clone, Debug, Default)]
pub(crate) struct Usage {
    pub literals: BTreeSet<(char, u8)>,
    /// Characters that values may hold, and the sizes in which values are shown.
    pub declared: BTreeSet<char>,
    pub open_sizes: BTreeSet<u8>,
    /// Sizes that the panel lacks, whose ASCII is drawn too.
    pub missing_sizes: BTreeSet<u8>,
    /// Whether it has stored pictures, animations, QR codes or canvases.
    pub has_pictures: bool,
    /// How many things it paints, and whether comparing plans for its changes is worth the code.
    pub leaves: usize,
    pub needs_planning: bool,
}

pub(crate) fn warn_of_missing_glyphs(text: &str, span: Span, report: &Report) {
    if let Some(character) = normalize(text).chars().find(|&character| !is_drawable(character)) {
        let code = u32::from(character);
        report.warn(span.fault(format!("no font has {character:?} (U+{code:04X}), so it shows as an empty box")));
    }
}

pub(crate) fn warn_of_unshaped_script(text: &str, span: Span, report: &Report) {
    warn_of_missing_glyphs(text, span, report);
    if let Some(script) = text.chars().find_map(needs_shaping) {
        let warning = span.fault(format!("{script} needs shaping, which the panel's fixed cells cannot give it"));
        report.warn(warning.help("declare a font that has it in `fonts`, and name that with `font`"));
    }
}

pub(crate) fn warn_of_lacks(text: &str, name: &str, font: &dyn LineFont, span: Span, report: &Report) {
    if let Some(character) = text.chars().find(|&character| !is_invisible(character) && !font.has(character)) {
        let code = u32::from(character);
        let warning = span.fault(format!("the font `{name}` has no {character:?} (U+{code:04X})"));
        report.warn(warning.help("add a font file that has it to its `files`"));
    }
}

impl Usage {
    /// Notes characters that text values may hold, so that firmware carries their glyphs.
    pub fn declare(&mut self, text: &str, span: Span, report: &Report) {
        warn_of_missing_glyphs(text, span, report);
        self.declared.extend(normalize(text).chars());
    }
    /// Whether it is known to show Chinese in cells that are `size` wide.
    pub fn draws_chinese(&self, size: u8) -> bool {
        let in_values = self.open_sizes.contains(&size) && self.declared.iter().copied().any(is_wide);
        in_values || self.literals.iter().any(|&(character, its_size)| its_size == size && is_wide(character))
    }

    pub fn table(&self) -> GlyphTable {
        let characters: BTreeSet<char> =
            self.literals.iter().map(|&(character, _)| character).chain(self.declared.iter().copied()).collect();
        let cells: Vec<(char, Cell)> = characters
            .into_iter()
            .filter(|&character| !matches!(character, ' '..='~') && !is_invisible(character))
            .map(|character| (character, HostFont.cell(character)))
            .collect();
        let mut keys: BTreeSet<(Cell, u8)> = self
            .literals
            .iter()
            .filter(|(character, _)| !is_invisible(*character))
            .map(|&(character, size)| (HostFont.cell(character), size))
            .collect();
        for &size in &self.open_sizes {
            keys.extend(cells.iter().map(|&(_, cell)| cell).chain([Cell::MARK]).map(|cell| (cell, size)));
        }
        keys.retain(|(cell, _)| cell.is_drawn());
        keys.extend(self.missing_sizes.iter().flat_map(|&size| (0x21..0x7F).map(move |code| (Cell(code), size))));
        let glyphs: Vec<Glyph> =
            keys.into_iter().map(|key| Glyph { key, stamps: HostFont.stamps(key.0, key.1).to_vec().into() }).collect();
        GlyphTable { cells: cells.into(), glyphs: glyphs.into() }
    }
}
