//! Glyphs in the panel's cells, which are twice as high as they are wide.

use std::sync::LazyLock;

use ab_glyph::{Font, FontArc, PxScale, ScaleFont, point};
use embedded_graphics::image::GetPixel;
use embedded_graphics::mono_font::{self, MonoFont};
use embedded_graphics::prelude::{OriginDimensions, Point};

/// Pixels that are ink or not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bitmap {
    size: (u16, u16),
    ink: Vec<bool>,
}

impl Bitmap {
    /// A bitmap with ink wherever `ink(x, y)` holds.
    pub fn from_fn(size: (u16, u16), mut ink: impl FnMut(u16, u16) -> bool) -> Self {
        Self { size, ink: (0..size.1).flat_map(|y| (0..size.0).map(move |x| (x, y))).map(|(x, y)| ink(x, y)).collect() }
    }

    /// Its width and height.
    pub fn size(&self) -> (u16, u16) {
        self.size
    }

    /// Whether there is ink at `x`, `y`. Outside it there is none.
    pub fn get(&self, x: u16, y: u16) -> bool {
        x < self.size.0 && y < self.size.1 && self.ink[usize::from(y) * usize::from(self.size.0) + usize::from(x)]
    }

    /// Whether it has no ink at all.
    pub fn is_blank(&self) -> bool {
        !self.ink.contains(&true)
    }

    /// Puts ink at `x`, `y`, if that lies inside it.
    pub(crate) fn set(&mut self, x: u16, y: u16) {
        if x < self.size.0 && y < self.size.1 {
            self.ink[usize::from(y) * usize::from(self.size.0) + usize::from(x)] = true;
        }
    }

    /// Stretched to another size.
    #[must_use]
    pub fn scaled(&self, size: (u16, u16)) -> Self {
        let nearest = |at: u16, own: u16, new: u16| (u32::from(at) * u32::from(own) / u32::from(new)) as u16;
        Self::from_fn(size, |x, y| self.get(nearest(x, self.size.0, size.0), nearest(y, self.size.1, size.1)))
    }
}

/// `character` in a cell `size` wide, from the built-in fonts: X11's fixed fonts in the small sizes, where outlines
/// come out ragged, and DejaVu Sans Mono otherwise.
pub fn builtin_glyph(character: char, size: u8) -> Option<Bitmap> {
    static DEJAVU: LazyLock<Option<FontArc>> =
        LazyLock::new(|| FontArc::try_from_slice(dejavu::sans_mono::regular()).ok());
    macro_rules! in_each_alphabet {
        ($font:ident) => {{
            use mono_font::*;
            &[
                iso_8859_1::$font,
                iso_8859_2::$font,
                iso_8859_3::$font,
                iso_8859_4::$font,
                iso_8859_5::$font,
                iso_8859_7::$font,
                iso_8859_9::$font,
                iso_8859_13::$font,
                iso_8859_15::$font,
                iso_8859_16::$font,
            ]
        }};
    }
    let fixed: &[MonoFont<'_>] = match size {
        6 => in_each_alphabet!(FONT_6X12),
        8 => in_each_alphabet!(FONT_8X13),
        10 => in_each_alphabet!(FONT_10X20),
        _ => &[],
    };
    fixed
        .iter()
        .find_map(|font| fixed_glyph(font, character, size))
        .or_else(|| rasterize(DEJAVU.as_ref()?, character, size))
}

/// A letter that [`builtin_glyph`] lacks, in one cell: from DejaVu Sans if it is Latin, which matches the letters round
/// it, and otherwise from Unifont.
pub fn fallback_glyph(character: char, size: u8) -> Option<Bitmap> {
    static SANS: LazyLock<Option<FontArc>> = LazyLock::new(|| FontArc::try_from_slice(dejavu::sans::regular()).ok());
    // Below this width, outlines come out ragged.
    let is_outlined = size >= 12 && matches!(character, '\u{100}'..='\u{24F}' | '\u{1E00}'..='\u{1EFF}');
    let outlined = SANS.as_ref().filter(|_| is_outlined).and_then(|font| rasterize(font, character, size));
    outlined.or_else(|| crate::lettering::bitmap_glyph(character, size).filter(|glyph| glyph.size().0 == size.into()))
}

fn fixed_glyph(font: &MonoFont<'_>, character: char, size: u8) -> Option<Bitmap> {
    let index = font.glyph_mapping.index(character) as u32;
    if character != '?' && index == font.glyph_mapping.index('?') as u32 {
        return None;
    }
    let cell = font.character_size;
    let size = u16::from(size);
    let columns = font.image.size().width / cell.width;
    let corner = Point::new((index % columns * cell.width) as i32, (index / columns * cell.height) as i32);
    let margin = (2 * i32::from(size) - cell.height as i32) / 2;
    Some(Bitmap::from_fn((size, 2 * size), |x, y| {
        let y = i32::from(y) - margin;
        (0..cell.height as i32).contains(&y)
            && font.image.pixel(corner + Point::new(x.into(), y)).is_some_and(|pixel| pixel.is_on())
    }))
}

fn rasterize(font: &FontArc, character: char, size: u8) -> Option<Bitmap> {
    let id = Some(font.glyph_id(character)).filter(|id| id.0 != 0)?;
    let (width, height) = (f32::from(size), 2.0 * f32::from(size));
    // A glyph that is wider than the cell is squeezed into it.
    let squeeze = (width / font.as_scaled(height).h_advance(id).max(1.0)).min(1.0);
    let scaled = font.as_scaled(PxScale { x: height * squeeze, y: height });
    let origin = point((width - scaled.h_advance(id)) / 2.0, scaled.ascent().round());
    let mut bitmap = Bitmap::from_fn((size.into(), 2 * u16::from(size)), |_, _| false);
    let fits =
        |outline: &ab_glyph::OutlinedGlyph| outline.px_bounds().width().max(outline.px_bounds().height()) < 1024.0;
    if let Some(outline) = font.outline_glyph(id.with_scale_and_position(scaled.scale, origin)).filter(fits) {
        let corner = outline.px_bounds().min;
        outline.draw(|x, y, coverage| {
            let (x, y) = (corner.x + x as f32, corner.y + y as f32);
            if coverage > 0.42 && (0.0..width).contains(&x) && (0.0..height).contains(&y) {
                bitmap.ink[y as usize * usize::from(size) + x as usize] = true;
            }
        });
    }
    Some(bitmap)
}

/// The GB2312 code of a character, if it has one.
pub fn gb2312_code(character: char) -> Option<u16> {
    let mut buffer = [0; 4];
    let (bytes, _, unmappable) = encoding_rs::GBK.encode(character.encode_utf8(&mut buffer));
    let &[high, low] = &*bytes else { return None };
    // GBK fills in places that GB2312, and so the panel's font, leaves empty.
    let in_gb2312 = match high {
        0xA1 | 0xA3 | 0xB0..=0xD6 | 0xD8..=0xF7 => low >= 0xA1,
        0xA2 => matches!(low, 0xB1..=0xE2 | 0xE5..=0xEE | 0xF1..=0xFC),
        0xA4 => matches!(low, 0xA1..=0xF3),
        0xA5 => matches!(low, 0xA1..=0xF6),
        0xA6 => matches!(low, 0xA1..=0xB8 | 0xC1..=0xD8),
        0xA7 => matches!(low, 0xA1..=0xC1 | 0xD1..=0xF1),
        0xA8 => matches!(low, 0xA1..=0xBA | 0xC5..=0xE9),
        0xA9 => matches!(low, 0xA4..=0xEF),
        0xD7 => matches!(low, 0xA1..=0xF9),
        _ => false,
    };
    (in_gb2312 && !unmappable).then_some(u16::from_be_bytes([high, low]))
}

/// The character that a GB2312 code stands for.
pub fn gb2312_character(code: u16) -> Option<char> {
    let bytes = code.to_be_bytes();
    encoding_rs::GBK
        .decode_without_bom_handling(&bytes)
        .0
        .chars()
        .next()
        .filter(|&character| gb2312_code(character) == Some(code))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_size_has_distinct_glyphs_for_ascii() {
        for size in [6, 8, 10, 12, 14, 16, 20, 24, 28, 32] {
            let glyphs: Vec<_> = (' '..='~').map(|character| builtin_glyph(character, size).unwrap()).collect();
            assert!(glyphs.iter().enumerate().all(|(index, glyph)| !glyphs[..index].contains(glyph)), "size {size}");
        }
    }

    #[test]
    fn only_true_gb2312_is_encoded() {
        assert_eq!((gb2312_code('温'), gb2312_character(0xCEC2)), (Some(0xCEC2), Some('温')));
        assert_eq!([gb2312_code('溫'), gb2312_code('€'), gb2312_code('a')], [None; 3]);
    }
}
