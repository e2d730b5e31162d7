use core::ops::Range;

use crate::{Cell, Rect, Shift};

/// A colour in RGB565.
pub type Color = u16;

/// A small solid rectangle, placed from the corner of its item or cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Stamp {
    pub x: u16,
    pub y: u16,
    pub width: u8,
    pub height: u8,
}

impl Stamp {
    /// Its pixels, when placed from the top left corner of `area`.
    pub const fn at(self, area: Rect) -> Rect {
        Rect::new(area.left + self.x as i16, area.top + self.y as i16, self.width as i16, self.height as i16)
    }
}

/// Paints every pixel of an area from some data, as coloured rectangles in order.
pub type DrawFn = fn(data: &[u8], area: Rect, fill: &mut dyn FnMut(Rect, Color));

/// What an item paints.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Shape<'a> {
    Fill(Color),
    /// A line one pixel wide, just inside the area.
    Outline(Color),
    /// Up to [`MAX_RUN`](crate::MAX_RUN) cells, each `size` wide and twice as high, with no background.
    Text {
        cells: &'a [Cell],
        size: u8,
        color: Color,
    },
    /// Stamps in order of size.
    Stamps {
        stamps: &'a [Stamp],
        color: Color,
    },
    /// An icon that the panel stores. If `keyed`, black is transparent.
    Icon {
        library: u8,
        id: u8,
        keyed: bool,
    },
    /// Part of a stored picture, which lies `offset` away. A `backdrop` is kept apart from the atlas.
    Copy {
        picture: u8,
        offset: Shift,
        keyed: bool,
        backdrop: bool,
    },
    /// Icons that the panel shows in turn by itself, each for `interval` times 10 ms.
    Animation {
        group: u8,
        library: u8,
        first: u8,
        last: u8,
        interval: u8,
    },
    /// Pixels that are worked out only when they are sent.
    Drawing {
        data: &'a [u8],
        draw: DrawFn,
    },
    /// Pixels that the application supplies. They changed if `revision` did.
    External {
        id: u16,
        revision: u32,
    },
    /// Pixels that nobody knows. They equal nothing, so they are always painted over.
    Unknown,
}

/// One primitive of a scene.
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    /// Deeper items are painted later. Two items of one depth never paint the same pixel.
    pub depth: u16,
    /// Holds every pixel that it paints.
    pub area: Rect,
    /// What it paints.
    pub shape: Shape<'a>,
}

impl Item<'_> {
    /// Whether it paints every pixel of its area.
    pub fn is_opaque(&self) -> bool {
        match self.shape {
            Shape::Icon { keyed, .. } | Shape::Copy { keyed, .. } => !keyed,
            Shape::Fill(_) | Shape::Animation { .. } | Shape::Drawing { .. } | Shape::External { .. } => true,
            Shape::Outline(_) | Shape::Text { .. } | Shape::Stamps { .. } | Shape::Unknown => false,
        }
    }

    /// Whether any rectangle of it can be painted or compared alone.
    pub fn is_divisible(&self) -> bool {
        matches!(self.shape, Shape::Fill(_) | Shape::Copy { keyed: false, .. } | Shape::Unknown)
    }

    /// Whether it may paint a pixel of `area`.
    pub fn touches(&self, area: &Rect) -> bool {
        let shared = self.area.intersection(area);
        !shared.is_empty()
            && match self.shape {
                Shape::Outline(_) => !self.area.inset(1).contains(&shared),
                Shape::Stamps { stamps, .. } => stamps.iter().any(|stamp| stamp.at(self.area).overlaps(area)),
                _ => true,
            }
    }

    /// Moves it, with the pixels that it shows.
    pub fn shift(&mut self, shift: Shift) {
        self.area = self.area.shifted(shift);
        if let Shape::Copy { offset, .. } = &mut self.shape {
            *offset = Shift { x: offset.x - shift.x, y: offset.y - shift.y };
        }
    }

    /// The cells of a text item that reach into `area`, widened to whole characters.
    pub fn cells_in(&self, area: &Rect) -> Range<usize> {
        let Shape::Text { cells, size, .. } = self.shape else { return 0..0 };
        let shared = self.area.intersection(area);
        let size = usize::from(size.max(1));
        if shared.is_empty() {
            return 0..0;
        }
        let start = (shared.left - self.area.left) as usize / size;
        let end = ((shared.right - self.area.left) as usize).div_ceil(size);
        let splits = |index: usize| usize::from(cells.get(index).is_some_and(|cell| cell.is_second_half()));
        start.saturating_sub(splits(start))..end + splits(end)
    }

    /// The area of some cells of a text item.
    pub fn area_of(&self, cells: Range<usize>) -> Rect {
        let size = self.area.height() / 2;
        Rect {
            left: self.area.left + cells.start as i16 * size,
            right: self.area.left + cells.end as i16 * size,
            ..self.area
        }
    }

    /// A number that is the same for items which differ only in position, and seldom for others.
    pub fn fingerprint(&self) -> u32 {
        let mix = |hash: u32, word: u16| hash.wrapping_mul(0x0100_0193) ^ u32::from(word);
        let hash = mix(mix(mix(1, self.area.width() as u16), self.area.height() as u16), self.depth);
        match self.shape {
            Shape::Fill(color) | Shape::Outline(color) | Shape::Stamps { color, .. } => mix(hash, color),
            Shape::Text { cells, color, .. } => cells.iter().fold(mix(hash, color), |hash, cell| mix(hash, cell.0)),
            Shape::Icon { id, .. } => mix(hash, id.into()),
            _ => hash,
        }
    }
}
