//! One font file.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use ab_glyph::{Font, FontArc, GlyphId, OutlinedGlyph, point};
use harfrust::{Buffer, ShapeOptions, ShapePlan, ShaperFont};

use super::Direction;
use crate::{Error, Mask, read_file};

/// The most bytes of a font file.
pub const MAX_FONT_BYTES: usize = 32 << 20;
/// A glyph that is larger each way than this is damaged, and is left out.
const MAX_GLYPH_SIDE: f32 = 1024.0;

/// A TrueType or OpenType font. Of a collection it is the first, and of a variable font the default instance.
#[derive(Clone)]
pub struct Face {
    outlines: FontArc,
    tables: Arc<harfrust::Font>,
    /// One for each script and direction so far. Making a plan takes longer than shaping a word.
    plans: Arc<Mutex<Vec<Arc<ShapePlan>>>>,
}

/// A glyph and its distances, in ems. `rise` is upwards.
pub(super) struct Shaped {
    pub glyph: u16,
    pub advance: f32,
    pub shift: f32,
    pub rise: f32,
}

impl Face {
    /// Reads a font file.
    pub fn load(path: &Path) -> Result<Self, Error> {
        Self::parse(read_file(path, MAX_FONT_BYTES)?).map_err(|error| error.in_file(path))
    }

    /// The same from memory.
    pub fn parse(file: Vec<u8>) -> Result<Self, Error> {
        let unreadable = || Error::new("is not a TrueType or OpenType font");
        let tags = table_tags(&file).ok_or_else(|| match file.first_chunk() {
            Some(b"\0\x01\0\0" | b"OTTO" | b"true" | b"ttcf") => Error::new("is a font that is cut short or damaged"),
            Some(b"wOFF" | b"wOF2") => Error::new("is a web font; convert it to TTF or OTF"),
            _ => unreadable(),
        })?;
        if !tags.iter().any(|tag| matches!(tag, b"glyf" | b"CFF " | b"CFF2")) {
            return Err(Error::new("is a font with no outlines, such as one of bitmaps or colour emoji"));
        }
        // In a debug build, the font parser asserts on wild lengths.
        let read = || Some(Self::new(harfrust::Font::new(file.clone(), 0)?, FontArc::try_from_vec(file).ok()?));
        let face = catch_unwind(AssertUnwindSafe(read)).unwrap_or(None);
        face.filter(|face| face.outlines.height_unscaled() > 0.0).ok_or_else(unreadable)
    }

    pub(super) fn built_in(file: &'static [u8]) -> Option<Self> {
        Some(Self::new(harfrust::Font::new(file, 0)?, FontArc::try_from_slice(file).ok()?))
    }

    fn new(tables: harfrust::Font, outlines: FontArc) -> Self {
        Self { outlines, tables: Arc::new(tables), plans: Arc::default() }
    }

    /// DejaVu Sans.
    pub(super) fn sans(is_bold: bool) -> Option<Self> {
        static REGULAR: LazyLock<Option<Face>> = LazyLock::new(|| Face::built_in(dejavu::sans::regular()));
        static BOLD: LazyLock<Option<Face>> = LazyLock::new(|| Face::built_in(dejavu::sans::bold()));
        if is_bold { BOLD.clone() } else { REGULAR.clone() }
    }

    fn em(&self) -> f32 {
        self.outlines.units_per_em().unwrap_or(1000.0)
    }

    /// How far it reaches above and below the baseline, in ems.
    pub(super) fn extent(&self) -> (f32, f32) {
        (self.outlines.ascent_unscaled() / self.em(), -self.outlines.descent_unscaled() / self.em())
    }

    pub(super) fn glyph(&self, character: char) -> Option<u16> {
        let id = catch_unwind(AssertUnwindSafe(|| self.outlines.glyph_id(character).0));
        id.ok().filter(|&id| id != 0)
    }

    fn plan_for(&self, buffer: &Buffer) -> Arc<ShapePlan> {
        let (direction, script) = (buffer.direction(), buffer.script());
        let mut plans = self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = plans.iter().find(|plan| plan.direction() == direction && plan.script() == script) {
            return plan.clone();
        }
        let plan = Arc::new(ShapePlan::new(&self.tables, direction, script, None, &[]));
        plans.push(plan.clone());
        plan
    }

    /// The glyphs of a text in one script, from left to right.
    pub(super) fn shape(&self, text: &str, direction: Direction) -> Vec<Shaped> {
        let mut buffer = Buffer::new();
        buffer.push_str(text);
        buffer.set_direction(match direction {
            Direction::LeftToRight => harfrust::Direction::LeftToRight,
            Direction::RightToLeft => harfrust::Direction::RightToLeft,
        });
        buffer.guess_segment_properties();
        let shape = || {
            let plan = self.plan_for(&buffer);
            harfrust::shape(&ShaperFont::new(&self.tables), &mut buffer, ShapeOptions::new().plan(Some(&plan)))
        };
        if !matches!(catch_unwind(AssertUnwindSafe(shape)), Ok(Ok(()))) {
            return Vec::new();
        }
        let ems = |units: i32| units as f32 / self.em();
        let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
        glyphs
            .map(|(info, place)| Shaped {
                glyph: info.glyph_id as u16,
                advance: ems(place.x_advance),
                shift: ems(place.x_offset),
                rise: ems(place.y_offset),
            })
            .collect()
    }

    /// A glyph of `size` pixels to the em, with its origin at `x`, `y`.
    pub(super) fn outline(&self, glyph: u16, size: f32, x: f32, y: f32) -> Option<Outline> {
        let scale = size * self.outlines.height_unscaled() / self.em();
        let outline = || self.outlines.outline_glyph(GlyphId(glyph).with_scale_and_position(scale, point(x, y)));
        let outline = catch_unwind(AssertUnwindSafe(outline)).ok()??;
        let bounds = outline.px_bounds();
        (bounds.width().max(bounds.height()) < MAX_GLYPH_SIDE).then_some(Outline(outline))
    }
}

/// A glyph in its place.
pub(super) struct Outline(OutlinedGlyph);

impl Outline {
    /// Its left and right edges.
    pub fn reach(&self) -> (i32, i32) {
        (self.0.px_bounds().min.x as i32, self.0.px_bounds().max.x as i32)
    }

    /// Adds it to a mask, `shift` pixels to the right.
    pub fn draw(&self, mask: &mut Mask, shift: i32) {
        let corner = self.0.px_bounds().min;
        let left = (corner.x as i32).saturating_add(shift);
        let add = |x: u32, y: u32, coverage: f32| {
            mask.add(
                left.saturating_add(x as i32),
                (corner.y as i32).saturating_add(y as i32),
                (coverage * 255.0) as u8,
            );
        };
        // A damaged outline can leave its own bounds, and is then drawn only in part.
        _ = catch_unwind(AssertUnwindSafe(|| self.0.draw(add)));
    }
}

/// The names of a font's tables, if all of them lie inside the file. The parsers would take a lost one for absent.
fn table_tags(file: &[u8]) -> Option<Vec<[u8; 4]>> {
    let word = |at: usize| Some(u32::from_be_bytes(*file.get(at..)?.first_chunk()?) as usize);
    let start = match file.first_chunk()? {
        b"ttcf" => word(8).filter(|&count| count <= file.len() / 4).and(word(12))?,
        b"\0\x01\0\0" | b"OTTO" | b"true" => 0,
        _ => return None,
    };
    let count = word(start.checked_add(4)?)? >> 16;
    let tag = |index: usize| {
        let entry = start + 12 + 16 * index;
        let end = word(entry + 8)?.checked_add(word(entry + 12)?)?;
        file[entry..].first_chunk().copied().filter(|_| end <= file.len())
    };
    (0..count).map(tag).collect()
}
