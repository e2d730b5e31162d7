//! Lines in the panel's fixed cells that the host draws whole, with GNU Unifont for what its other fonts lack.

use unicode_segmentation::UnicodeSegmentation;

use super::{Direction, LineFont, MAX_WIDTH, visual_order};
use crate::{Bitmap, Mask, builtin_glyph, fallback_glyph};

/// Each bracket and the one that stands for it in text that runs from right to left.
const MIRRORED: [(char, char); 6] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('«', '»'), ('‹', '›')];

/// Whether Unifont has a character. It covers Unicode's basic plane, but for private use.
pub fn has_bitmap_glyph(character: char) -> bool {
    unifont::get_glyph(character).is_some() && !matches!(character, '\u{E000}'..='\u{F8FF}')
}

/// Unifont's glyph, in one or two cells that are `size` wide.
pub fn bitmap_glyph(character: char, size: u8) -> Option<Bitmap> {
    let glyph = unifont::get_glyph(character).filter(|_| has_bitmap_glyph(character))?;
    let cells = glyph.get_width() as u16 / 8;
    let size = usize::from(size.max(1));
    // Where it shrinks, a pixel takes the ink of all that it stands for, so that no stroke is lost.
    let source = |at: u16| {
        let first = usize::from(at) * 8 / size;
        first..((usize::from(at) + 1) * 8 / size).max(first + 1)
    };
    let ink = |x: u16, y: u16| source(y).any(|y| source(x).any(|x| glyph.get_pixel(x, y)));
    Some(Bitmap::from_fn((cells * size as u16, 2 * size as u16), ink))
}

/// Cells of this width. Marks lie over their letter, but no letter joins another.
pub struct CellFont(pub u8);

impl CellFont {
    fn glyph(&self, character: char) -> Option<Bitmap> {
        // One font for a whole word looks better than the smoother one for some of its letters.
        let is_smooth = character < '\u{590}' || ('\u{1E00}'..'\u{2E80}').contains(&character);
        let smooth = is_smooth.then(|| builtin_glyph(character, self.0)).flatten();
        let narrow = smooth.or_else(|| fallback_glyph(character, self.0));
        narrow.or_else(|| bitmap_glyph(character, self.0)).or_else(|| bitmap_glyph('\u{25AF}', self.0))
    }

    /// The glyphs of a letter and its marks.
    fn cluster(&self, cluster: &str, direction: Direction) -> Vec<Bitmap> {
        let mirrored = |character: char| {
            let mut pairs = MIRRORED.iter().flat_map(|&(one, other)| [(one, other), (other, one)]);
            let pair = pairs.find(|pair| pair.0 == character && direction == Direction::RightToLeft);
            pair.map_or(character, |pair| pair.1)
        };
        cluster.chars().filter_map(|character| self.glyph(mirrored(character))).collect()
    }

    /// Each glyph with its left edge, and the width of all.
    fn set(&self, text: &str, paragraph: Direction) -> (Vec<(i32, Bitmap)>, i32) {
        let mut glyphs = Vec::new();
        let mut pen = 0;
        for run in visual_order(text, paragraph) {
            let mut clusters: Vec<&str> = text[run.range].graphemes(true).collect();
            if run.direction == Direction::RightToLeft {
                clusters.reverse();
            }
            for cluster in clusters {
                let bitmaps = self.cluster(cluster, run.direction);
                let width = bitmaps.iter().map(|bitmap| bitmap.size().0).max().unwrap_or(0);
                glyphs.extend(bitmaps.into_iter().map(|bitmap| (pen, bitmap)));
                pen += i32::from(width);
            }
        }
        (glyphs, pen)
    }
}

impl LineFont for CellFont {
    fn height(&self) -> u16 {
        2 * u16::from(self.0)
    }

    fn width(&self, text: &str) -> i32 {
        self.set(text, Direction::LeftToRight).1
    }

    fn draw(&self, text: &str, direction: Direction) -> Mask {
        let (glyphs, width) = self.set(text, direction);
        let mut mask = Mask::new((width.min(MAX_WIDTH) as u16, self.height()));
        for (left, bitmap) in glyphs {
            let pixels = (0..bitmap.size().1).flat_map(|y| (0..bitmap.size().0).map(move |x| (x, y)));
            for (x, y) in pixels.filter(|&(x, y)| bitmap.get(x, y)) {
                mask.add(left + i32::from(x), y.into(), u8::MAX);
            }
        }
        mask
    }

    fn has(&self, character: char) -> bool {
        has_bitmap_glyph(character)
    }
}
