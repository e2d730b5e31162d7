//! TrueType and OpenType fonts.

use ab_glyph::{Font, FontVec, PxScale, ScaleFont, VariableFont, point};

use super::resample::resample;
use crate::Bitmap;

/// Glyphs are drawn about this high and then scaled down, so that a hairline has pixels to be found by.
const DRAWING_HEIGHT: u16 = 192;
const REGULAR_WEIGHT: f32 = 400.0;

pub(super) struct Outlines {
    font: FontVec,
    /// How far the font's line and its ASCII glyphs reach above and below the baseline, in its own units.
    above: f32,
    below: f32,
}

impl Outlines {
    pub fn parse(file: Vec<u8>) -> Option<Self> {
        let mut font = FontVec::try_from_vec(file).ok()?;
        // Many variable fonts start at their thinnest. Any other ignores this.
        font.set_variation(b"wght", REGULAR_WEIGHT);
        let mut above = font.ascent_unscaled();
        let mut below = -font.descent_unscaled();
        for outline in ('!'..='~').filter_map(|character| font.outline(font.glyph_id(character))) {
            above = above.max(outline.bounds.min.y);
            below = below.max(-outline.bounds.max.y);
        }
        (above + below > 0.0 && font.height_unscaled() > 0.0).then_some(Self { font, above, below })
    }

    pub fn glyph(&self, character: char, cell: (u16, u16)) -> Option<Bitmap> {
        let id = Some(self.font.glyph_id(character)).filter(|id| id.0 != 0)?;
        let factor = DRAWING_HEIGHT.div_ceil(cell.1);
        let mut drawing = Bitmap::from_fn((factor * cell.0, factor * cell.1), |_, _| false);
        let (width, height) = (f32::from(drawing.size().0), f32::from(drawing.size().1));

        // The baseline lies between two of the cell's rows, and what is above and below it must fit on each side.
        let rows_above = (f32::from(cell.1) * self.above / (self.above + self.below)).round();
        let baseline = f32::from(factor) * rows_above.clamp(1.0, f32::from(cell.1 - 1));
        let down = (baseline / self.above.max(1.0)).min((height - baseline) / self.below.max(1.0));

        // A glyph that is wider than the cell, or than its own advance, is squeezed into it.
        let ink = self.font.outline(id).map_or((0.0, 0.0), |outline| (outline.bounds.min.x, outline.bounds.max.x));
        let (left, right) = (ink.0.min(0.0), ink.1.max(self.font.h_advance_unscaled(id)));
        let across = down.min(width / (right - left).max(1.0));

        let units = self.font.height_unscaled();
        let scaled = self.font.as_scaled(PxScale { x: across * units, y: down * units });
        let origin = point((width - across * (right + left)) / 2.0, baseline);
        let outline = self.font.outline_glyph(id.with_scale_and_position(scaled.scale(), origin));
        if let Some(outline) = outline.filter(|outline| outline.px_bounds().height() < 4.0 * height) {
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, coverage| {
                if coverage > 0.25 {
                    let x = (corner.x + x as f32).clamp(0.0, width - 1.0);
                    let y = (corner.y + y as f32).clamp(0.0, height - 1.0);
                    drawing.set(x as u16, y as u16);
                }
            });
        }
        Some(resample(&drawing, cell))
    }
}
