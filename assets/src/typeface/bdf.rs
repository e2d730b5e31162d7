//! The little of the BDF font format that is needed to get its bitmaps.

use std::collections::HashMap;
use std::ops::Range;

use super::resample::resample;
use crate::{Bitmap, Error};

const MAX_SIDE: i32 = 512;

/// A box around the origin. Rows count upwards from the baseline.
#[derive(Clone)]
struct Bounds {
    columns: Range<i32>,
    rows: Range<i32>,
}

struct Glyph {
    bounds: Bounds,
    advance: Option<i32>,
    /// The hexadecimal digits of each row, from the top.
    digits: Vec<Vec<u32>>,
}

pub(super) struct Bdf {
    glyphs: HashMap<char, Glyph>,
    /// What one cell must show.
    line: Bounds,
    is_proportional: bool,
}

fn union(one: &Range<i32>, other: &Range<i32>) -> Range<i32> {
    one.start.min(other.start)..one.end.max(other.end)
}

impl Bounds {
    fn parse(numbers: &[i32]) -> Option<Self> {
        let &[width @ 0..=MAX_SIDE, height @ 0..=MAX_SIDE, x, y] = numbers else { return None };
        let is_near = x.unsigned_abs().max(y.unsigned_abs()) <= MAX_SIDE as u32;
        is_near.then(|| Self { columns: x..x + width, rows: y..y + height })
    }
}

impl Glyph {
    fn is_ink(&self, x: i32, y: i32) -> bool {
        let Bounds { columns, rows } = &self.bounds;
        if !columns.contains(&x) || !rows.contains(&y) {
            return false;
        }
        let column = (x - columns.start) as usize;
        let digit = self.digits[(rows.end - 1 - y) as usize].get(column / 4);
        digit.is_some_and(|digit| digit >> (3 - column % 4) & 1 != 0)
    }

    /// The columns that it needs: its own pixels and its advance.
    fn columns(&self) -> Range<i32> {
        union(&self.bounds.columns, &(0..self.advance.unwrap_or(0)))
    }
}

impl Bdf {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut glyphs = HashMap::new();
        let mut font_box = None;
        let mut ascent = None;
        let mut descent = None;
        let mut code = None;
        let mut bounds = None;
        let mut advance = None;
        let mut lines = (1..).zip(text.lines());
        while let Some((number, line)) = lines.next() {
            let error = |what: &str| Error::new(format!("line {number}: {what}"));
            let mut words = line.split_whitespace();
            let keyword = words.next();
            let numbers: Vec<i32> = words.map_while(|word| word.parse().ok()).collect();
            let length = numbers.first().copied().filter(|length| (0..=MAX_SIDE).contains(length));
            let read_box = || {
                Bounds::parse(&numbers)
                    .ok_or_else(|| error("a box needs a width, a height and two offsets, none over 512"))
            };
            match keyword {
                Some("FONTBOUNDINGBOX") => font_box = Some(read_box()?),
                Some("FONT_ASCENT") => ascent = length,
                Some("FONT_DESCENT") => descent = length,
                Some("BBX") => bounds = Some(read_box()?),
                Some("DWIDTH") => advance = length,
                Some("ENCODING") => code = numbers.first().and_then(|&code| u8::try_from(code).ok()).map(char::from),
                Some("BITMAP") => {
                    let bounds: Bounds = bounds.take().ok_or_else(|| error("a bitmap comes before its box"))?;
                    let row = |(_, row): (i32, &str)| row.trim().chars().map(|digit| digit.to_digit(16)).collect();
                    let digits: Vec<Vec<u32>> = lines.by_ref().take(bounds.rows.len()).map_while(row).collect();
                    if digits.len() < bounds.rows.len() {
                        return Err(error("the bitmap is cut short or is not hexadecimal"));
                    }
                    if let Some(code) = code.take() {
                        glyphs.entry(code).or_insert(Glyph { bounds, advance, digits });
                    }
                }
                _ => {}
            }
        }
        let mut line = font_box.ok_or_else(|| Error::new("is a BDF font with no FONTBOUNDINGBOX"))?;
        // The font's box is as large as its largest glyph, which in a Unicode font is far larger than ASCII.
        if let Some((ascent, descent)) = ascent.zip(descent) {
            line.rows = -descent..ascent;
        }
        Self::new(glyphs, line)
    }

    fn new(glyphs: HashMap<char, Glyph>, mut line: Bounds) -> Result<Self, Error> {
        let ascii: Vec<&Glyph> = (' '..='~').filter_map(|character| glyphs.get(&character)).collect();
        let first = ascii.first().ok_or_else(|| Error::new("is a BDF font with no ASCII glyph"))?;
        let is_proportional = ascii.iter().any(|glyph| glyph.advance != first.advance);
        if let Some(advance) = first.advance {
            line.columns = 0..advance;
        }
        for glyph in ascii {
            line =
                Bounds { columns: union(&line.columns, &glyph.columns()), rows: union(&line.rows, &glyph.bounds.rows) };
        }
        Ok(Self { glyphs, line, is_proportional })
    }

    /// A glyph of a fixed-width font is stretched over the cell. A proportional one keeps its shape if it has room.
    pub fn glyph(&self, character: char, cell: (u16, u16)) -> Option<Bitmap> {
        let glyph = self.glyphs.get(&character)?;
        let columns = if self.is_proportional { glyph.columns() } else { union(&self.line.columns, &glyph.columns()) };
        let rows = union(&self.line.rows, &glyph.bounds.rows);
        let size = (columns.len().max(1) as u16, rows.len().max(1) as u16);
        let source =
            Bitmap::from_fn(size, |x, y| glyph.is_ink(columns.start + i32::from(x), rows.end - 1 - i32::from(y)));

        let natural = (u32::from(size.0) * u32::from(cell.1)).div_ceil(size.1.into()).min(cell.0.into()) as u16;
        let width = if self.is_proportional { natural } else { cell.0 };
        let scaled = resample(&source, (width, cell.1));
        let margin = (cell.0 - width) / 2;
        Some(Bitmap::from_fn(cell, |x, y| scaled.get(x.wrapping_sub(margin), y)))
    }
}
