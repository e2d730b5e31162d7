use crate::Shift;

/// A rectangle of pixels. `right` and `bottom` lie just outside it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(4))]
#[allow(missing_docs)]
pub struct Rect {
    pub left: i16,
    pub top: i16,
    pub right: i16,
    pub bottom: i16,
}

impl Rect {
    /// No pixels.
    pub const EMPTY: Self = Self::new(0, 0, 0, 0);

    /// The rectangle with its top left corner at `x`, `y`.
    pub const fn new(x: i16, y: i16, width: i16, height: i16) -> Self {
        Self { left: x, top: y, right: x.saturating_add(width), bottom: y.saturating_add(height) }
    }

    /// Its width.
    pub const fn width(self) -> i16 {
        self.right.wrapping_sub(self.left)
    }

    /// Its height.
    pub const fn height(self) -> i16 {
        self.bottom.wrapping_sub(self.top)
    }

    /// How many pixels it holds.
    pub const fn pixels(self) -> u32 {
        if self.is_empty() { 0 } else { self.width() as u16 as u32 * self.height() as u16 as u32 }
    }

    /// Whether it holds no pixel.
    pub const fn is_empty(self) -> bool {
        self.left >= self.right || self.top >= self.bottom
    }

    /// The pixels that are in both.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    /// Whether the two share a pixel.
    pub fn overlaps(&self, other: &Self) -> bool {
        !self.intersection(other).is_empty()
    }

    /// Whether `other` lies wholly inside.
    pub fn contains(&self, other: &Self) -> bool {
        self.left <= other.left && self.top <= other.top && self.right >= other.right && self.bottom >= other.bottom
    }

    /// The smallest rectangle that holds both.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        if self.is_empty() {
            *other
        } else if other.is_empty() {
            *self
        } else {
            Self {
                left: self.left.min(other.left),
                top: self.top.min(other.top),
                right: self.right.max(other.right),
                bottom: self.bottom.max(other.bottom),
            }
        }
    }

    /// Whether the two together are exactly one rectangle.
    pub fn joins(&self, other: &Self) -> bool {
        self.union(other).pixels() + self.intersection(other).pixels() == self.pixels() + other.pixels()
    }

    /// The same size, somewhere else.
    #[must_use]
    pub const fn shifted(self, Shift { x, y }: Shift) -> Self {
        Self {
            left: self.left.wrapping_add(x),
            top: self.top.wrapping_add(y),
            right: self.right.wrapping_add(x),
            bottom: self.bottom.wrapping_add(y),
        }
    }

    /// Smaller by `margin` on every side.
    #[must_use]
    pub const fn inset(self, margin: i16) -> Self {
        Self {
            left: self.left + margin,
            top: self.top + margin,
            right: self.right - margin,
            bottom: self.bottom - margin,
        }
    }

    /// What is left without `hole`: the parts above, left, right and below. Any of them may be empty.
    pub fn around(&self, hole: &Self) -> [Self; 4] {
        let hole = self.intersection(hole);
        if hole.is_empty() {
            return [*self, Self::EMPTY, Self::EMPTY, Self::EMPTY];
        }
        [
            Self { bottom: hole.top, ..*self },
            Self { left: self.left, right: hole.left, ..hole },
            Self { left: hole.right, right: self.right, ..hole },
            Self { top: hole.bottom, ..*self },
        ]
    }

    /// The four sides of its outline. Any of them may be empty.
    pub fn edges(&self) -> [Self; 4] {
        self.around(&self.inset(1))
    }
}

/// What is left of a rectangle as others are cut out of it.
#[derive(Clone, Debug)]
pub struct Pieces {
    rects: heapless::Vec<Rect, { Pieces::CAPACITY }>,
    /// False once a cut was skipped for want of room. The pieces then hold more than they should, never less.
    pub exact: bool,
}

impl Pieces {
    const CAPACITY: usize = 10;

    /// The whole of `area`.
    pub fn new(area: Rect) -> Self {
        let mut pieces = Self { rects: heapless::Vec::new(), exact: true };
        pieces.add(area);
        pieces
    }

    /// The caller has made sure of the room.
    fn add(&mut self, piece: Rect) {
        if !piece.is_empty() {
            _ = self.rects.push(piece);
        }
    }

    /// Cuts `hole` out.
    pub fn cut(&mut self, hole: &Rect) {
        for index in (0..self.rects.len()).rev() {
            let Some(&piece) = self.rects.get(index).filter(|piece| piece.overlaps(hole)) else { continue };
            let parts = piece.around(hole);
            if self.rects.len() - 1 + parts.iter().filter(|part| !part.is_empty()).count() > Self::CAPACITY {
                self.exact = false;
                continue;
            }
            self.rects.swap_remove(index);
            parts.into_iter().for_each(|part| self.add(part));
        }
    }

    /// The pieces, which do not overlap.
    pub fn as_slice(&self) -> &[Rect] {
        &self.rects
    }

    /// The smallest rectangle that holds them all.
    pub fn bounds(&self) -> Rect {
        self.as_slice().iter().fold(Rect::EMPTY, |all, &piece| all.union(&piece))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cutting_a_hole_leaves_the_other_pixels() {
        let mut pieces = Pieces::new(Rect::new(0, 0, 10, 10));
        pieces.cut(&Rect::new(2, 2, 3, 3));
        pieces.cut(&Rect::new(4, 4, 20, 20));
        assert_eq!(pieces.as_slice().iter().map(|piece| piece.pixels()).sum::<u32>(), 100 - 9 - 36 + 1);
        assert!(pieces.exact);
    }

    #[test]
    fn too_many_holes_leave_more_rather_than_less() {
        let mut pieces = Pieces::new(Rect::new(0, 0, 100, 100));
        (0..20).for_each(|step| pieces.cut(&Rect::new(step * 4 + 1, step * 4 + 1, 2, 2)));
        assert!(!pieces.exact);
        assert!(pieces.as_slice().iter().map(|piece| piece.pixels()).sum::<u32>() > 10_000 - 80);
    }

    #[test]
    fn only_a_rectangular_union_joins() {
        let square = Rect::new(0, 0, 4, 4);
        assert!(square.joins(&Rect::new(4, 0, 2, 4)));
        assert!(!square.joins(&Rect::new(4, 1, 2, 4)));
        assert!(!square.joins(&Rect::new(5, 0, 2, 4)));
    }
}
