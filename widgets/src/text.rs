//! Turns a template and the state into character cells.

use core::ops::Range;

use dwin_ui_scene::{Cell, Glyphs, Stamp};

use crate::parts::{Expr, Notation, NumberFormat, Ref, Values};
use crate::reference::{Printable, compared_by_source};

/// The width of a character of font 0 to 9. Its height is twice that.
pub const fn font_size(font: u8) -> u8 {
    if font <= 5 {
        6 + 2 * font
    } else if font <= 9 {
        4 * font - 4
    } else {
        32
    }
}

/// A piece of a label's text.
#[derive(Clone, PartialEq)]
#[cfg_attr(feature = "alloc", derive(Debug))]
pub enum Part {
    Literal(Ref<str>),
    Digits(Expr, NumberFormat),
    Formatted(Expr, Ref<dyn Notation>),
    /// The text value in this slot.
    Content(u16),
    /// One of several texts, by index.
    Pick(Expr, Ref<[Ref<str>]>),
    /// Text from the list in this slot.
    Listed(u16, Ref<dyn Excerpt>),
}

impl Part {
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Digits(..) | Self::Formatted(..))
    }

    /// Its UTF-8. A number is written in `field`.
    pub fn text<'a>(&'a self, values: &Values<'a>, field: &'a mut [u8; NumberFormat::MAX_WIDTH]) -> &'a [u8] {
        let start = match self {
            Self::Literal(text) => return text.as_bytes(),
            Self::Content(slot) => return values.text(*slot),
            Self::Pick(index, options) => {
                return options.get(values.eval(index) as usize).map_or(b"", |text| text.as_bytes());
            }
            Self::Listed(slot, excerpt) => return excerpt.text(*slot, values),
            Self::Digits(value, format) => format.write(values.eval(value), field),
            Self::Formatted(value, notation) => notation.write(values.eval(value), field),
        };
        field.get(start..).unwrap_or_default()
    }

    /// The mask of the slots that it depends on.
    #[cfg(feature = "alloc")]
    pub fn reads(&self) -> u32 {
        match self {
            Self::Literal(_) => 0,
            Self::Digits(expr, _) | Self::Formatted(expr, _) | Self::Pick(expr, _) => expr.reads(),
            Self::Content(slot) | Self::Listed(slot, _) => crate::parts::bit(*slot),
        }
    }
}

/// Finds text in a list. It is a trait so that firmware with no list links no code for one.
pub trait Excerpt: Printable + Send + Sync {
    fn text<'a>(&self, slot: u16, values: &Values<'a>) -> &'a [u8];

    /// The length of the number that a word starts with, or 0.
    fn number_length(&self, word: &[u8]) -> usize;
}

compared_by_source!(Excerpt);

/// Whether a character takes no cell: controls, zero-width characters, marks of direction and variation selectors.
pub fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\0'..='\u{1F}'
            | '\u{7F}'..='\u{9F}'
            | '\u{AD}'
            | '\u{34F}'
            | '\u{61C}'
            | '\u{180B}'..='\u{180F}'
            | '\u{200B}'..='\u{200F}'
            | '\u{2028}'..='\u{202E}'
            | '\u{2060}'..='\u{206F}'
            | '\u{FE00}'..='\u{FE0F}'
            | '\u{FEFF}'
            | '\u{E0000}'..='\u{E01EF}'
    )
}

/// Whether line feeds are spelt as [`BREAK`], or left out as other control characters are.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Breaks {
    Kept,
    Ignored,
}

/// A line feed, which only wrapped text obeys.
pub(crate) const BREAK: Cell = Cell(0x0A);

/// Calls `cell` with each cell of `parts`, its index, and the indices of the number that it belongs to or just its
/// own. Returns how many there were.
pub(crate) fn spell(
    parts: &[Part],
    values: &Values<'_>,
    glyphs: &dyn Glyphs,
    breaks: Breaks,
    cell: &mut dyn FnMut(Cell, usize, Range<usize>),
) -> usize {
    let mut index = 0;
    let mut field = [0; NumberFormat::MAX_WIDTH];
    for part in parts {
        let mut text = part.text(values, &mut field);
        let mut number = 0..0;
        let mut starts_word = true;
        while let [lead, ref rest @ ..] = *text {
            if starts_word && lead != b' ' {
                number = index..index + number_length(part, text);
            }
            starts_word = lead == b' ';
            text = rest;
            let first = match lead {
                b' '..=b'~' => Cell(lead.into()),
                b'\n' if breaks == Breaks::Kept => BREAK,
                _ => match decode(lead, &mut text) {
                    character if is_invisible(character) => continue,
                    character => glyphs.cell(character),
                },
            };
            cell(first, index, if number.contains(&index) { number.clone() } else { index..index });
            index += 1;
            if first.is_first_half() {
                cell(first.second_half(), index, index..index);
                index += 1;
            }
        }
    }
    index
}

/// The length of the number that a word of `part` starts with, or 0.
fn number_length(part: &Part, word: &[u8]) -> usize {
    match part {
        Part::Digits(..) | Part::Formatted(..) => word.len(),
        Part::Listed(_, excerpt) => excerpt.number_length(word),
        Part::Literal(_) | Part::Content(_) | Part::Pick(..) => 0,
    }
}

/// The character that starts with `lead`. The state holds only valid UTF-8, and checking again would cost flash.
pub(crate) fn decode(lead: u8, rest: &mut &[u8]) -> char {
    let length = lead.leading_ones().min(4);
    let code = (1..length).fold(u32::from(lead & 0x7F >> length), |code, _| {
        code << 6 | rest.split_off_first().map_or(0, |byte| u32::from(byte & 0x3F))
    });
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Glyphs that a design can carry.
pub trait Font: Glyphs + Printable + Send + Sync {}

/// Only the glyphs that one design needs, for firmware.
#[derive(Clone, Debug)]
pub struct GlyphTable {
    /// In order of character.
    pub cells: Ref<[(char, Cell)]>,
    /// In order of cell and size.
    pub glyphs: Ref<[Glyph]>,
}

#[derive(Clone, Debug)]
pub struct Glyph {
    pub key: (Cell, u8),
    pub stamps: Ref<[Stamp]>,
}

/// For a design that needs none, so that firmware links no search for them.
#[derive(Clone, Debug)]
pub struct NoGlyphs {}

impl Font for NoGlyphs {}

impl Glyphs for NoGlyphs {
    fn cell(&self, _: char) -> Cell {
        Cell::MARK
    }

    fn stamps(&self, _: Cell, _: u8) -> &[Stamp] {
        &[]
    }
}

impl Font for GlyphTable {}

impl Glyphs for GlyphTable {
    fn cell(&self, character: char) -> Cell {
        let found = self.cells.get(self.cells.partition_point(|&(known, _)| known < character));
        found.filter(|&&(known, _)| known == character).map_or(Cell::MARK, |&(_, cell)| cell)
    }

    fn stamps(&self, cell: Cell, size: u8) -> &[Stamp] {
        let found = self.glyphs.get(self.glyphs.partition_point(|glyph| glyph.key < (cell, size)));
        found.filter(|glyph| glyph.key == (cell, size)).map_or(&[], |glyph| &glyph.stamps)
    }
}

to_source!(
    enum Part {
        Literal(text),
        Digits(value, format),
        Formatted(value, notation),
        Content(slot),
        Pick(index, options),
        Listed(slot, excerpt),
    }
);
to_source!(NoGlyphs {});
to_source!(GlyphTable { cells, glyphs });
to_source!(Glyph { key, stamps });
