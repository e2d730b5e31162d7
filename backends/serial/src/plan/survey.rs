//! What a first look at a change finds, and which plans that suggests.

use dwin_ui_scene::{Difference, DirtyKind, Query, Rect, Shift};
use heapless::Vec;

use super::MAX_MOVES;
use super::collect::Observer;

pub(super) const MAX_LEADS: usize = MAX_MOVES + 1;
/// With more changed items than this, looking for those that only moved is not worth the time.
const MAX_TRACKED: usize = 8;

/// Content that may have moved.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lead {
    /// A tight area that may do, and then the whole.
    pub areas: [Rect; 2],
    pub shift: Shift,
}

#[derive(Clone, Debug)]
pub(super) struct Survey {
    /// The bounds of all changes, and of those that are not text.
    pub bounds: Rect,
    pub shapes: Rect,
    pub gone_shapes: u16,
    pub leads: Vec<Lead, MAX_LEADS>,
    /// The bounds of the changes of the query in hand.
    changed: Rect,
    /// The fingerprints of changed items. The lowest bit tells whether the item has gone.
    tracked: Vec<(u32, Rect), MAX_TRACKED>,
    /// Whether more changed than that.
    pub is_crowded: bool,
}

impl Survey {
    pub fn new() -> Self {
        Self {
            bounds: Rect::EMPTY,
            shapes: Rect::EMPTY,
            gone_shapes: 0,
            leads: Vec::new(),
            changed: Rect::EMPTY,
            tracked: Vec::new(),
            is_crowded: false,
        }
    }
}

impl Observer for Survey {
    fn note(&mut self, &Difference { item, gone, dirty }: &Difference<'_>) {
        self.changed = self.changed.union(if item.is_divisible() { &dirty.area } else { &item.area });
        if dirty.kind != DirtyKind::Text {
            self.shapes = self.shapes.union(&dirty.area);
            self.gone_shapes = self.gone_shapes.saturating_add(gone.into());
        }
        let entry = (item.fingerprint() << 1 | u32::from(gone), item.area);
        if self.tracked.last() != Some(&entry) {
            self.is_crowded |= self.tracked.push(entry).is_err();
        }
    }

    fn end_query(&mut self, query: &Query, shift: Shift) {
        let changed = core::mem::take(&mut self.changed);
        self.bounds = self.bounds.union(&changed);
        if shift != Shift::NONE && !changed.is_empty() {
            _ = self.leads.push(Lead { areas: [changed.intersection(&query.area), query.area], shift });
        }
    }
}

impl Survey {
    /// Adds a lead for items that went in one place and came in another.
    pub fn pair_up(&mut self) {
        let Self { leads, tracked, is_crowded: false, .. } = self else { return };
        let hinted = leads.len();
        for &(print, from) in tracked.iter().filter(|(print, _)| print & 1 == 1) {
            let is_twin =
                |&&(other, to): &&(u32, Rect)| other == print - 1 && (to.left == from.left) != (to.top == from.top);
            for &(_, to) in tracked.iter().filter(is_twin) {
                let area = from.union(&to);
                let shift = Shift { x: to.left - from.left, y: to.top - from.top };
                match leads.iter_mut().skip(hinted).find(|lead| lead.shift == shift) {
                    Some(lead) => lead.areas[1] = lead.areas[1].union(&area),
                    // A lead that finds no room is not tried.
                    None => _ = leads.push(Lead { areas: [area; 2], shift }),
                }
            }
        }
    }
}
