use crate::Rect;

/// Why an area is dirty, which suggests the cheapest repair.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DirtyKind {
    /// Any change.
    #[default]
    Area,
    /// Character cells changed.
    Text,
    /// Only the outline of the area is dirty.
    Ring,
    /// The application's pixels changed, and the old ones are still shown.
    Refresh,
}

/// An area that comes right when its items from depth `floor` up are painted again.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Dirty {
    pub area: Rect,
    pub floor: u16,
    pub kind: DirtyKind,
}

impl Dirty {
    /// The whole of `area`, from the bottom.
    pub const fn all(area: Rect) -> Self {
        Self { area, floor: 0, kind: DirtyKind::Area }
    }

    /// Sorts in reading order.
    fn key(&self) -> u32 {
        u32::from(self.area.top as u16) << 16 | u32::from(self.area.left as u16)
    }

    fn is_solid(&self) -> bool {
        matches!(self.kind, DirtyKind::Area | DirtyKind::Text)
    }

    /// Whether repairing this one repairs `other` too.
    fn includes(&self, other: &Self) -> bool {
        if self.is_solid() {
            self.floor <= other.floor && self.area.contains(&other.area)
        } else {
            (self.kind, self.floor) == (other.kind, other.floor) && self.area == other.area
        }
    }

    /// Whether one repair of both is no worse than two.
    fn merges_with(&self, other: &Self) -> bool {
        let one = &self.area;
        let two = &other.area;
        if self.kind == DirtyKind::Text && other.kind == DirtyKind::Text {
            one.top == two.top && one.bottom == two.bottom && one.overlaps(two)
        } else {
            self.kind == DirtyKind::Area && other.kind == DirtyKind::Area && self.floor == other.floor && one.joins(two)
        }
    }

    // Measured: without this the firmware takes more flash.
    #[inline(never)]
    fn merge(&mut self, other: &Self) {
        self.area = self.area.union(&other.area);
        self.floor = self.floor.min(other.floor);
        if self.kind != DirtyKind::Text || other.kind != DirtyKind::Text {
            self.kind = DirtyKind::Area;
        }
    }
}

/// The first few dirty areas in reading order. When there are more, the diff is run again for the next few.
#[derive(Clone, Debug)]
pub struct Region {
    areas: heapless::Vec<Dirty, { Region::CAPACITY }>,
    /// This pass takes the areas whose keys are in `from..until`.
    from: u32,
    until: Option<u32>,
}

impl Default for Region {
    fn default() -> Self {
        Self::EMPTY
    }
}

impl Region {
    const CAPACITY: usize = 20;

    /// No areas.
    pub const EMPTY: Self = Self::new();

    /// The same. Firmware keeps no copy of this in flash, as it may of the constant.
    pub const fn new() -> Self {
        Self { areas: heapless::Vec::new(), from: 0, until: None }
    }

    /// Adds an area, unless it belongs to another pass.
    pub fn add(&mut self, mut dirty: Dirty) {
        if !(self.from..self.until.unwrap_or(u32::MAX)).contains(&dirty.key()) {
            return;
        }
        let mut index = 0;
        while let Some(held) = self.as_slice().get(index) {
            if held.includes(&dirty) {
                return;
            }
            // Areas with one corner cannot be told apart by pass, so a full region must merge them.
            let crowded = self.areas.is_full() && held.key() == dirty.key();
            if !dirty.includes(held) {
                if !crowded && !held.merges_with(&dirty) {
                    index += 1;
                    continue;
                }
                dirty.merge(held);
            }
            self.remove(index);
            index = 0;
        }
        // One step of an insertion sort, which leaves the last area in `dirty`.
        for held in &mut self.areas {
            if held.key() > dirty.key() {
                core::mem::swap(held, &mut dirty);
            }
        }
        if self.areas.push(dirty).is_err() {
            self.until = Some(dirty.key());
        }
    }

    /// It swaps, because `Vec::remove` would bring `memmove` into firmware, and that takes a kilobyte and a half.
    fn remove(&mut self, index: usize) {
        let Some(mut carried) = self.areas.pop() else { return };
        self.areas.iter_mut().skip(index).rev().for_each(|held| core::mem::swap(held, &mut carried));
    }

    /// The areas of this pass.
    pub fn as_slice(&self) -> &[Dirty] {
        &self.areas
    }

    /// The row where the areas that did not fit begin, if there are any.
    pub fn overflow(&self) -> Option<i16> {
        self.until.map(|until| (until >> 16) as i16)
    }

    /// Empties the region, to take the areas that did not fit, or all of them afresh if none were left.
    pub fn next_pass(&mut self) {
        self.areas.clear();
        self.from = self.until.take().unwrap_or(0);
    }

    /// Empties the region for a first pass.
    pub fn clear(&mut self) {
        self.areas.clear();
        self.from = 0;
        self.until = None;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbours_merge_and_inner_areas_vanish() {
        let mut region = Region::default();
        for area in [Rect::new(0, 0, 4, 4), Rect::new(1, 1, 2, 2), Rect::new(4, 0, 4, 4)] {
            region.add(Dirty::all(area));
        }
        assert_eq!(region.as_slice(), [Dirty::all(Rect::new(0, 0, 8, 4))]);
    }

    #[test]
    fn passes_take_every_area_once() {
        let mut region = Region::default();
        let mut seen = [0; 100];
        loop {
            (0..100)
                .map(|n| n * 37 % 100)
                .for_each(|n| region.add(Dirty::all(Rect::new(n % 10 * 2, n / 10 * 2, 1, 1))));
            region.as_slice().iter().for_each(|dirty| seen[(dirty.area.top * 5 + dirty.area.left / 2) as usize] += 1);
            if region.overflow().is_none() {
                break;
            }
            region.next_pass();
        }
        assert_eq!(seen, [1; 100]);
    }
}
