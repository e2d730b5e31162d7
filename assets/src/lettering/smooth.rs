//! Proportional, kerned and anti-aliased text.

use std::ops::Range;

use unicode_script::{Script, UnicodeScript};
use unicode_segmentation::UnicodeSegmentation;

use super::face::Outline;
use super::{Direction, Face, LineFont, MAX_WIDTH, visual_order};
use crate::Mask;

/// The least room above and below the baseline, in ems. Stacked accents, as in Vietnamese, need more than most fonts claim.
const LEAST_EXTENT: (f32, f32) = (1.05, 0.3);
/// The most of either that a font is given.
const MOST_EXTENT: f32 = 2.0;

/// Font files at one size. Each character comes from the first that has it, or else from the built-in font.
pub struct SmoothFont {
    faces: Vec<Face>,
    size: f32,
    baseline: u16,
    height: u16,
}

/// Part of a run that has one face and one script.
struct Segment {
    range: Range<usize>,
    face: usize,
    script: Script,
}

struct Line {
    outlines: Vec<Outline>,
    /// Ink can start left of the origin.
    left: i32,
    right: i32,
}

impl SmoothFont {
    /// `size` is in pixels to the em. `is_bold` chooses the weight of the built-in font.
    pub fn new(mut faces: Vec<Face>, size: u16, is_bold: bool) -> Self {
        let extents = faces.iter().map(Face::extent);
        let (above, below) = extents.fold(LEAST_EXTENT, |most, own| (most.0.max(own.0), most.1.max(own.1)));
        let size = f32::from(size);
        let pixels = |ems: f32| (ems.min(MOST_EXTENT) * size).round() as u16;
        faces.extend(Face::sans(is_bold));
        Self { faces, size, baseline: pixels(above), height: pixels(above).saturating_add(pixels(below)) }
    }

    /// A space stays in the face before it, so that it does not split a phrase.
    fn face_for(&self, cluster: &str, previous: Option<usize>) -> usize {
        let has_all = |&face: &usize| cluster.chars().all(|character| self.faces[face].glyph(character).is_some());
        let has_base = |&face: &usize| cluster.chars().take(1).all(|base| self.faces[face].glyph(base).is_some());
        let kept = previous.filter(|_| cluster.trim().is_empty());
        let whole = kept.into_iter().chain(0..self.faces.len()).find(has_all);
        whole.or_else(|| (0..self.faces.len()).find(has_base)).or(previous).unwrap_or(0)
    }

    fn segments(&self, run: &str) -> Vec<Segment> {
        let is_neutral = |script: Script| matches!(script, Script::Common | Script::Inherited | Script::Unknown);
        let mut segments: Vec<Segment> = Vec::new();
        for (start, cluster) in run.grapheme_indices(true) {
            let range = start..start + cluster.len();
            let face = self.face_for(cluster, segments.last().map(|last| last.face));
            let script = cluster.chars().next().map_or(Script::Common, |base| base.script());
            match segments.last_mut().filter(|last| last.face == face) {
                Some(last) if is_neutral(script) || last.script == script => last.range.end = range.end,
                Some(last) if is_neutral(last.script) => {
                    last.range.end = range.end;
                    last.script = script;
                }
                _ => segments.push(Segment { range, face, script }),
            }
        }
        segments
    }

    fn set(&self, text: &str, paragraph: Direction) -> Line {
        let mut outlines = Vec::new();
        let mut pen = 0.0;
        for run in visual_order(text, paragraph) {
            let text = &text[run.range];
            let mut segments = self.segments(text);
            if run.direction == Direction::RightToLeft {
                segments.reverse();
            }
            for segment in segments {
                let Some(face) = self.faces.get(segment.face) else { continue };
                for shaped in face.shape(&text[segment.range], run.direction) {
                    let x = pen + shaped.shift * self.size;
                    let y = f32::from(self.baseline) - shaped.rise * self.size;
                    // What lies past the widest line counts only by its advance.
                    if x < MAX_WIDTH as f32 {
                        outlines.extend(face.outline(shaped.glyph, self.size, x, y));
                    }
                    pen += shaped.advance * self.size;
                }
            }
        }
        let reaches = outlines.iter().map(Outline::reach);
        let (left, right) = reaches.fold((0, pen.round() as i32), |all, own| (all.0.min(own.0), all.1.max(own.1)));
        Line { outlines, left: left.max(-MAX_WIDTH), right: right.clamp(0, 1 << 20) }
    }
}

impl LineFont for SmoothFont {
    fn height(&self) -> u16 {
        self.height
    }

    fn width(&self, text: &str) -> i32 {
        let line = self.set(text, Direction::of(text));
        line.right - line.left
    }

    fn draw(&self, text: &str, direction: Direction) -> Mask {
        let line = self.set(text, direction);
        let mut mask = Mask::new(((line.right - line.left).min(MAX_WIDTH) as u16, self.height));
        for outline in &line.outlines {
            outline.draw(&mut mask, -line.left);
        }
        mask
    }

    fn has(&self, character: char) -> bool {
        self.faces.iter().any(|face| face.glyph(character).is_some())
    }
}
