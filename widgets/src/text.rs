//! Turns a template and the state into character cells.

use core::ops::Range;

use dwin_ui_scene::{Cell, Glyphs, Stamp};

use crate::Decimal;
use crate::parts::{Expr, ListShape, Ref, Values, bit};
use crate::reference::Printable;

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
    /// The text value in this slot.
    Content(u16),
    /// One of several texts, by index.
    Pick(Expr, Ref<[Ref<str>]>),
    /// Text from the list in this slot.
    Listed(u16, Ref<dyn Excerpt>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NumberFormat {
    /// The cells of its field, which it fills from the right, or 0 for as many as it needs.
    pub width: u8,
    /// The value's decimals, and how many of them are shown.
    pub decimals: u8,
    pub shown: u8,
    pub zeros: bool,
    pub plus: bool,
    /// Shows minutes as HH:MM.
    pub clock: bool,
}

impl NumberFormat {
    pub const MAX_WIDTH: usize = 16;

    /// Writes `number` at the end of `field`, and returns where it starts. One too wide is all `#`.
    pub fn write(self, number: i32, field: &mut [u8; Self::MAX_WIDTH]) -> usize {
        let number = Decimal::new(number, self.decimals).rescale(self.shown).unwrap_or(number);
        let sign = if number < 0 { Some(b'-') } else { Some(b'+').filter(|_| self.plus && number > 0) };
        let (point, separator, least) = if self.clock { (2, b':', 4) } else { (self.shown, b'.', self.shown + 1) };
        let mut rest = number.unsigned_abs();
        let mut written = 0;
        let mut digits = 0;
        let mut push = |byte: u8| {
            written += 1;
            field[Self::MAX_WIDTH.wrapping_sub(written) % Self::MAX_WIDTH] = byte;
            written
        };
        let width = usize::from(self.width).min(Self::MAX_WIDTH);
        let mut length = 0;
        while rest > 0 || digits < least || (self.zeros && length + usize::from(sign.is_some()) < width) {
            if digits == point && point > 0 {
                push(separator);
            }
            let base = if self.clock && digits == 1 { 6 } else { 10 };
            length = push(b'0' + (rest % base) as u8);
            rest = rest / base;
            digits = digits + 1;
        }
        length = sign.map_or(length, &mut push);
        if width > 0 && length > width {
            *field = [b'#'; Self::MAX_WIDTH];
            length = width;
        }
        (length..width).for_each(|index| field[(Self::MAX_WIDTH - 1 - index) % Self::MAX_WIDTH] = b' ');
        Self::MAX_WIDTH.saturating_sub(length.max(width))
    }
}

impl Part {
    /// The mask of the slots that it depends on.
    pub fn reads(&self) -> u32 {
        match self {
            Self::Literal(_) => 0,
            Self::Digits(expr, _) | Self::Pick(expr, _) => expr.reads(),
            Self::Content(slot) | Self::Listed(slot, _) => bit(*slot),
        }
    }
}

/// Finds text in a list. It is a trait so that firmware with no list links no code for one.
pub trait Excerpt: Printable + Send + Sync {
    fn text<'a>(&self, slot: u16, values: &Values<'a>) -> &'a [u8];
}

impl PartialEq for dyn Excerpt {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::addr_eq(self, other)
    }
}

/// A column of the row that is being painted.
#[derive(Debug)]
pub struct Column(pub ListShape, pub u8);

impl Excerpt for Column {
    fn text<'a>(&self, slot: u16, values: &Values<'a>) -> &'a [u8] {
        let row = self.0.text(values, slot, values.row).unwrap_or_default();
        row.split(|&byte| byte == b'\t').nth(self.1.into()).unwrap_or_default()
    }
}

/// A line feed, which only wrapped text obeys.
pub(crate) const BREAK: Cell = Cell(0x0A);

/// Calls `cell` with each cell of `parts`, its index, and the indices of the number that it belongs to or just its
/// own. Returns how many there were.
pub(crate) fn spell(
    parts: &[Part],
    values: &Values<'_>,
    glyphs: &dyn Glyphs,
    cell: &mut dyn FnMut(Cell, usize, Range<usize>),
) -> usize {
    let mut index = 0;
    let mut field = [0; NumberFormat::MAX_WIDTH];
    for part in parts {
        let mut number = 0..0;
        let mut text: &[u8] = match part {
            Part::Literal(text) => text.as_bytes(),
            Part::Content(slot) => values.text(*slot),
            Part::Pick(index, options) => options.get(values.eval(index) as usize).map_or(b"", |text| text.as_bytes()),
            Part::Listed(slot, excerpt) => excerpt.text(*slot, values),
            Part::Digits(value, format) => {
                let start = format.write(values.eval(value), &mut field);
                let text = field.get(start..).unwrap_or_default();
                number = index + text.iter().take_while(|&&byte| byte == b' ').count()..index + text.len();
                text
            }
        };
        while let Some(&lead) = text.split_off_first() {
            let first = if matches!(lead, b' '..=b'~' | b'\n') {
                Cell(lead.into())
            } else {
                glyphs.cell(decode(lead, &mut text))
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

/// The character that starts with `lead`. The state holds only valid UTF-8, and checking again would cost flash.
fn decode(lead: u8, rest: &mut &[u8]) -> char {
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
        Content(slot),
        Pick(index, options),
        Listed(slot, excerpt),
    }
);
to_source!(NumberFormat { width, decimals, shown, zeros, plus, clock });
to_source!(Column(shape, index));
to_source!(GlyphTable { cells, glyphs });
to_source!(Glyph { key, stamps });

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(format: NumberFormat, number: i32, expected: &str) {
        let mut field = [0; NumberFormat::MAX_WIDTH];
        let start = format.write(number, &mut field);
        assert_eq!(core::str::from_utf8(&field[start..]), Ok(expected));
    }

    #[test]
    fn numbers_fill_their_field_from_the_right() {
        let format = NumberFormat { width: 5, decimals: 2, shown: 2, ..NumberFormat::default() };
        check(format, 1, " 0.01");
        check(format, 0, " 0.00");
        check(format, -1, "-0.01");
        check(format, -1000, "#####");
        check(NumberFormat { shown: 1, plus: true, ..format }, 115, " +1.2");
        check(NumberFormat { shown: 1, ..format }, -4, "  0.0");
        check(NumberFormat { width: 7, zeros: true, ..format }, -15, "-000.15");
        check(NumberFormat { width: 0, ..format }, i32::MIN, "-21474836.48");
    }

    #[test]
    fn minutes_show_as_a_clock() {
        let format = NumberFormat { width: 5, clock: true, ..NumberFormat::default() };
        check(format, 7, "00:07");
        check(format, 5999, "99:59");
        check(format, 6000, "#####");
    }
}
