//! The little of the BDF font format that is needed to get its bitmaps.

use std::collections::HashMap;

use crate::{Bitmap, Error};

const MAX_SIDE: i32 = 512;

pub(crate) struct Bdf(HashMap<char, Bitmap>);

impl Bdf {
    pub fn parse(text: &str) -> Result<Self, Error> {
        let (mut glyphs, mut lines) = (HashMap::new(), (1..).zip(text.lines()));
        let (mut font_box, mut own_box, mut code) = (None, None, None);
        while let Some((number, line)) = lines.next() {
            let fault = |what: &str| Error::new(format!("line {number}: {what}"));
            let mut words = line.split_whitespace();
            let keyword = words.next();
            let numbers: Vec<i32> = words.map_while(|word| word.parse().ok()).collect();
            let bounds = || match numbers[..] {
                [width @ 0..=MAX_SIDE, height @ 0..=MAX_SIDE, x, y]
                    if x.unsigned_abs().max(y.unsigned_abs()) <= MAX_SIDE as u32 =>
                {
                    Ok([width, height, x, y])
                }
                _ => Err(fault("a box needs a width, a height and two offsets, none over 512")),
            };
            match keyword {
                Some("FONTBOUNDINGBOX") => font_box = Some(bounds()?),
                Some("BBX") => own_box = Some(bounds()?),
                Some("ENCODING") => code = numbers.first().and_then(|&code| u8::try_from(code).ok()).map(char::from),
                Some("BITMAP") => {
                    let ([width, height, left, bottom], [_, rows, x, y]) =
                        font_box.zip(own_box.take()).ok_or_else(|| fault("a bitmap comes before its box"))?;
                    let row = |(_, row): (i32, &str)| {
                        row.trim().chars().map(|digit| digit.to_digit(16)).collect::<Option<Vec<u32>>>()
                    };
                    let bits: Vec<Vec<u32>> = lines.by_ref().take(rows as usize).map_while(row).collect();
                    if bits.len() < rows as usize {
                        return Err(fault("the bitmap is cut short or is not hexadecimal"));
                    }
                    let ink = |column: u16, line: u16| {
                        let column = usize::try_from(i32::from(column) + left - x).ok()?;
                        let line = usize::try_from(i32::from(line) - (height + bottom) + (rows + y)).ok()?;
                        Some(bits.get(line)?.get(column / 4)? >> (3 - column % 4) & 1 != 0)
                    };
                    if let Some(code) = code.take().filter(|code| !glyphs.contains_key(code)) {
                        glyphs.insert(
                            code,
                            Bitmap::from_fn((width as u16, height as u16), |x, y| ink(x, y).unwrap_or(false)),
                        );
                    }
                }
                _ => {}
            }
        }
        if glyphs.is_empty() { Err(Error::new("is a BDF font with no ASCII glyph")) } else { Ok(Self(glyphs)) }
    }

    pub fn glyph(&self, character: char) -> Option<&Bitmap> {
        self.0.get(&character)
    }
}
