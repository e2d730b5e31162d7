//! Fonts that users supply, fitted into the panel's cells with no stroke lost.

mod bdf;
mod outline;
mod resample;

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::{Bitmap, Error};
use bdf::Bdf;
use outline::Outlines;

/// A font that a user supplies.
pub struct Typeface(Face);

enum Face {
    Outlines(Box<Outlines>),
    Bitmaps(Bdf),
}

impl Typeface {
    /// Reads a TrueType, OpenType or BDF file. A variable font is taken at its regular weight.
    pub fn parse(file: Vec<u8>) -> Result<Self, Error> {
        let text = file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&file).trim_ascii_start();
        if text.starts_with(b"STARTFONT") {
            return Bdf::parse(&String::from_utf8_lossy(text)).map(|bdf| Self(Face::Bitmaps(bdf)));
        }
        if let [b't', b't', b'c', b'f', _, _, _, _, a, b, c, d, ref offsets @ ..] = file[..]
            && u32::from_be_bytes([a, b, c, d]) as usize > offsets.len() / 4
        {
            return Err(Error::new("is a collection that counts more fonts than it holds"));
        }
        // In a debug build, the font parser asserts on other wild lengths too.
        let outlines = catch_unwind(|| Outlines::parse(file)).unwrap_or(None);
        let outlines = outlines.ok_or_else(|| Error::new("is not a TrueType, OpenType or BDF font"))?;
        Ok(Self(Face::Outlines(Box::new(outlines))))
    }

    /// `character` in a cell `size` wide, if the font has it. Every stroke keeps at least one pixel's width.
    pub fn glyph(&self, character: char, size: u8) -> Option<Bitmap> {
        let cell = (u16::from(size.max(1)), 2 * u16::from(size.max(1)));
        match &self.0 {
            Face::Outlines(font) => catch_unwind(AssertUnwindSafe(|| font.glyph(character, cell))).unwrap_or(None),
            Face::Bitmaps(font) => font.glyph(character, cell),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::PanelFont;

    /// A font of one glyph, `-`, whose only ink is the pixel at `x`, `y`.
    fn speck((width, height): (usize, usize), (x, y): (usize, usize)) -> Typeface {
        let row = |row: usize| format!("{:016X}\n", u64::from(row == y) << (63 - x));
        let rows: String = (0..height).map(row).collect();
        let bounds = format!("{width} {height} 0 -1");
        let text = format!("STARTFONT 2.1\nFONTBOUNDINGBOX {bounds}\nENCODING 45\nBBX {bounds}\nBITMAP\n{rows}");
        Typeface::parse(text.into()).unwrap()
    }

    #[test]
    fn no_pixel_of_a_bitmap_font_vanishes_in_any_size() {
        for size in [(3, 5), (8, 16), (13, 19), (40, 70)] {
            for (x, y) in (0..size.1).map(|y| (y % size.0, y)) {
                let font = speck(size, (x, y));
                let blank = PanelFont::SIZES.into_iter().find(|&width| font.glyph('-', width).unwrap().is_blank());
                assert_eq!(blank, None, "({x}, {y}) of {size:?}");
            }
        }
    }

    #[test]
    fn a_narrow_glyph_of_a_proportional_font_is_centred_and_not_stretched() {
        let glyph = |code, advance, row: &str| {
            format!("ENCODING {code}\nDWIDTH {advance} 0\nBBX {advance} 12 0 0\nBITMAP\n{}", row.repeat(12))
        };
        let text =
            format!("STARTFONT\nFONTBOUNDINGBOX 16 12 0 0\n{}{}", glyph(108, 2, "C0\n"), glyph(87, 16, "8001\n"));
        let font = Typeface::parse(text.into()).unwrap();
        assert_eq!(font.glyph('l', 6), Some(Bitmap::from_fn((6, 12), |x, _| x == 2 || x == 3)));
        assert_eq!(font.glyph('W', 6), Some(Bitmap::from_fn((6, 12), |x, _| x == 0 || x == 5)));
    }

    #[test]
    fn a_thin_outline_font_keeps_its_strokes_in_every_size() {
        let font = Typeface::parse(dejavu::sans::extra_light().to_vec()).unwrap();
        for size in PanelFont::SIZES {
            assert_eq!(('!'..='~').find(|&character| font.glyph(character, size).unwrap().is_blank()), None);
            // Each row from an L's top to its foot has ink.
            let glyph = font.glyph('L', size).unwrap();
            let inked = |&y: &u16| (0..size.into()).any(|x| glyph.get(x, y));
            let rows: Vec<u16> = (0..2 * u16::from(size)).filter(inked).collect();
            assert!(rows.len() >= size.into() && rows.windows(2).all(|pair| pair[1] == pair[0] + 1), "{size}");
        }
    }

    #[test]
    fn a_collection_with_a_wild_count_is_refused() {
        let refusal = Typeface::parse(b"ttcf\0\x01\0\0\xFF\xFF\xFF\xFF\0\0\0\x10".into()).err().unwrap();
        assert!(refusal.to_string().contains("more fonts than it holds"));
    }
}
