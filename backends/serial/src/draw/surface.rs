use core::ops::Range;

use dwin_ui_scene::{Color, Rect};

/// The pixels that are wanted, beside those that the panel shows.
pub(super) struct Surface<'a> {
    pub width: usize,
    pub wanted: &'a [u16],
    pub shown: &'a mut [u16],
    /// One bit for each pixel that the panel painted by itself, and that must be left alone. Empty if none is.
    pub foreign: &'a [u16],
}

impl Surface<'_> {
    pub fn row(&self, area: Rect, y: i16) -> Range<usize> {
        self.index(area.left, y)..self.index(area.right, y)
    }

    pub fn index(&self, x: i16, y: i16) -> usize {
        y as usize * self.width + x as usize
    }

    pub fn is_foreign(&self, index: usize) -> bool {
        self.foreign.get(index / 16).is_some_and(|word| word >> (index % 16) & 1 != 0)
    }

    pub fn is_stale(&self, index: usize) -> bool {
        self.wanted[index] != self.shown[index] && !self.is_foreign(index)
    }

    /// Painting a pixel is harmless if that makes it right, or if it is wrong anyway.
    pub fn may_paint(&self, index: usize, color: Color) -> bool {
        (self.wanted[index] == color || self.wanted[index] != self.shown[index]) && !self.is_foreign(index)
    }

    pub fn paint(&mut self, area: Rect, color: Color) {
        for y in area.top..area.bottom {
            let row = self.row(area, y);
            self.shown[row].fill(color);
        }
    }

    /// The bounds of the stale pixels in `area`.
    pub fn stale_bounds(&self, area: Rect) -> Rect {
        (area.top..area.bottom).fold(Rect::EMPTY, |bounds, y| {
            let row = self.row(area, y);
            if self.wanted[row.clone()] == self.shown[row.clone()] {
                return bounds;
            }
            let ends = row
                .clone()
                .position(|index| self.is_stale(index))
                .zip(row.into_iter().rposition(|index| self.is_stale(index)));
            ends.map_or(bounds, |(first, last)| {
                bounds.union(&Rect::new(area.left + first as i16, y, (last - first + 1) as i16, 1))
            })
        })
    }
}
