use std::ops::Range;
use std::sync::Arc;

use crate::{Bitmap, Error, Typeface};

/// The ASCII glyphs end here. The tables of the QR encoder follow, and then the Chinese glyphs.
const ASCII_END: usize = 0x1E900;
const CHINESE: usize = 0x20000;

/// The font file of a panel, `0T5UIC1.HZK`.
#[derive(Clone, PartialEq, Eq)]
pub struct PanelFont(Arc<[u8]>);

impl PanelFont {
    /// The width of the cells of fonts 0 to 9.
    pub const SIZES: [u8; 10] = [6, 8, 10, 12, 14, 16, 20, 24, 28, 32];

    /// Takes the file. It must hold the ASCII glyphs of all ten sizes; the Chinese ones may be missing.
    pub fn parse(file: Vec<u8>) -> Result<Self, Error> {
        if file.len() < ASCII_END {
            return Err(Error::new(format!(
                "is cut short: it has {} bytes, and the ASCII glyphs alone take {ASCII_END}",
                file.len()
            )));
        }
        Ok(Self(file.into()))
    }

    /// The file.
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// The glyph of an ASCII code in cells `size` wide.
    pub fn ascii(&self, code: u8, size: u8) -> Option<Bitmap> {
        Some(unpack(self.0.get(place(code, size)?)?, (size.into(), 2 * u16::from(size))))
    }

    /// The 16×16 glyph of a GB2312 code.
    pub fn chinese(&self, code: u16) -> Option<Bitmap> {
        let [row, column] =
            code.to_be_bytes().map(|byte| usize::from(byte).checked_sub(0xA1).filter(|&index| index < 94));
        Some(unpack(self.0.get(CHINESE + (row? * 94 + column?) * 32..)?.get(..32)?, (16, 16)))
    }

    /// This font with the printable ASCII glyphs that `typeface` has in place of its own. All else stays.
    #[must_use]
    pub fn with_typeface(&self, typeface: &Typeface) -> Self {
        let mut file = self.0.to_vec();
        for (size, code) in Self::SIZES.into_iter().flat_map(|size| (b' '..=b'~').map(move |code| (size, code))) {
            let Some((glyph, place)) = typeface.glyph(code.into(), size).zip(place(code, size)) else { continue };
            let stride = usize::from(size).div_ceil(8);
            for (index, byte) in file[place].iter_mut().enumerate() {
                *byte = (0..8).fold(0, |byte, bit| {
                    byte << 1 | u8::from(glyph.get((index % stride * 8) as u16 + bit, (index / stride) as u16))
                });
            }
        }
        Self(file.into())
    }
}

impl std::fmt::Debug for PanelFont {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "PanelFont({} bytes)", self.0.len())
    }
}

fn place(code: u8, size: u8) -> Option<Range<usize>> {
    let bytes = |size: &u8| usize::from(*size).div_ceil(8) * 2 * usize::from(*size);
    let font = PanelFont::SIZES.iter().position(|&known| known == size)?;
    let start = 128 * PanelFont::SIZES[..font].iter().map(bytes).sum::<usize>() + usize::from(code) * bytes(&size);
    Some(start..start + bytes(&size)).filter(|place| code < 128 && place.end <= ASCII_END)
}

pub(crate) fn unpack(bits: &[u8], size: (u16, u16)) -> Bitmap {
    Bitmap::from_fn(size, |x, y| bits[usize::from(y * size.0.div_ceil(8) + x / 8)] >> (7 - x % 8) & 1 != 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_typeface_leaves_the_qr_tables_and_chinese_alone() {
        let base = PanelFont::parse((0..0x30000).map(|index| (index % 251) as u8).collect()).unwrap();
        let typeface = Typeface::parse(dejavu::sans::bold().to_vec()).unwrap();
        let font = base.with_typeface(&typeface);
        assert_eq!(font.bytes()[ASCII_END..], base.bytes()[ASCII_END..]);
        assert_eq!((font.ascii(b'W', 32), font.ascii(1, 8)), (typeface.glyph('W', 32), base.ascii(1, 8)));
    }

    #[test]
    fn a_bdf_glyph_lands_on_its_baseline() {
        let bdf = "STARTFONT 2.1\nFONTBOUNDINGBOX 6 12 0 -2\nENCODING 46\nBBX 2 1 1 0\nBITMAP\nC0\nENDCHAR\n";
        let glyph = Typeface::parse(bdf.into()).unwrap().glyph('.', 6).unwrap();
        assert_eq!(glyph, Bitmap::from_fn((6, 12), |x, y| y == 9 && (x == 1 || x == 2)));
        let error = Typeface::parse(bdf.replace("C0", "zz").into()).err().unwrap();
        assert_eq!(error.to_string(), "line 5: the bitmap is cut short or is not hexadecimal");
    }
}
