//! Repairs areas a step at a time, so that the work can stop anywhere and go on in a later call.

use dwin_ui_scene::{Dirty, DirtyKind, Item, Query, Rect, Scene, Shape};

use super::Painter;
use crate::wire::Op;

/// How far the repair of a list of areas has got.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Repairs {
    /// How many of the areas have been begun, and how many edges of the next if that is a ring.
    begun: u8,
    edges: u8,
    current: Option<Repair>,
}

/// The items of an area are painted from the bottom up. One that cannot be cut to the area widens it for all that
/// follow, so whatever it paints over is put back.
#[derive(Clone, Copy, Debug)]
struct Repair {
    /// The walk that is under way, and how many of its items are done.
    dirty: Dirty,
    from: u16,
    items: u32,
    /// A walk cannot widen. So it ends at the first depth at which something stuck out, and the next takes this area.
    last: u16,
    widened: Rect,
}

impl Repair {
    fn new(scene: &dyn Scene, dirty: Dirty) -> Self {
        let cover = scene.cover(&Query { area: dirty.area, from: dirty.floor, to: u16::MAX });
        Self {
            dirty,
            from: cover.map_or(dirty.floor, |(depth, _)| depth),
            items: 0,
            last: u16::MAX,
            widened: dirty.area,
        }
    }
}

impl Repairs {
    pub const START: Self = Self { begun: 0, edges: 0, current: None };

    /// Those that start with the whole of an area.
    pub fn of(scene: &dyn Scene, area: Rect) -> Self {
        Self { current: (!area.is_empty()).then(|| Repair::new(scene, Dirty::all(area))), ..Self::START }
    }
}

impl Painter<'_, '_> {
    /// Goes on with areas that are in reading order. Returns whether all are done.
    // Measured: without this the firmware takes more stack.
    #[inline(never)]
    pub fn repair(&mut self, areas: &[Dirty], repairs: &mut Repairs) -> bool {
        loop {
            if repairs.current.as_mut().is_some_and(|repair| !self.finish(repair)) {
                return false;
            }
            repairs.current = None;
            let Some([dirty, following @ ..]) = areas.get(repairs.begun.into()..) else { return true };
            let mut next = *repairs;
            if !self.step(&mut |painter| painter.begin(dirty, following, &mut next)) {
                return false;
            }
            *repairs = next;
        }
    }

    /// Repairs an area at once if a frame or two can, and otherwise makes it the current one.
    fn begin(&mut self, dirty: &Dirty, mut following: &[Dirty], repairs: &mut Repairs) {
        let count = following.len();
        let area = match dirty.kind {
            DirtyKind::Ring if repairs.edges == 0 && self.redraw_ring(dirty.area) => None,
            DirtyKind::Ring => {
                let edge = dirty.area.edges()[usize::from(repairs.edges % 4)];
                repairs.edges = (repairs.edges + 1) % 4;
                Some(edge)
            }
            DirtyKind::Refresh => Some(dirty.area),
            _ => (!self.respell(dirty, &mut following)).then_some(dirty.area),
        };
        repairs.current = area.map(|area| Repair::new(self.scene, Dirty { area, ..*dirty }));
        if repairs.edges == 0 {
            repairs.begun += (1 + count - following.len()) as u8;
        }
    }

    /// Returns whether all its edges have one colour.
    fn redraw_ring(&mut self, area: Rect) -> bool {
        let edges = area.edges();
        let mut colors =
            edges.iter().filter(|edge| !edge.is_empty()).map(|&edge| self.scene.uniform(&Query::all(edge)));
        let color = colors.next().flatten().filter(|&first| colors.all(|color| color == Some(first)));
        color.map(|color| self.send(&Op::Outline { area, color })).is_some()
    }

    fn finish(&mut self, repair: &mut Repair) -> bool {
        loop {
            let mut seen = 0;
            self.scene.visit(&Query { area: repair.dirty.area, from: repair.from, to: u16::MAX }, &mut |item| {
                seen += 1;
                if seen > repair.items && !self.stopped() && self.repair_item(item, repair) {
                    repair.items = seen;
                }
            });
            let Some(from) = repair.last.checked_add(1).filter(|_| !self.stopped()) else { return !self.stopped() };
            *repair = Repair {
                dirty: Dirty { area: repair.widened, ..repair.dirty },
                from,
                items: 0,
                last: u16::MAX,
                ..*repair
            };
        }
    }

    /// Returns whether it is done with.
    fn repair_item(&mut self, item: &Item<'_>, repair: &mut Repair) -> bool {
        let Dirty { area, floor, kind } = repair.dirty;
        // Stamps of one depth share no pixel, though their areas may overlap.
        let is_beside = item.depth == floor && matches!(item.shape, Shape::Stamps { .. }) && !area.contains(&item.area);
        if item.depth > repair.last || is_beside || !item.touches(&area) {
            return true;
        }
        let mut painted = Rect::EMPTY;
        if !self
            .step(&mut |painter| painted = painter.item(item, &area, kind == DirtyKind::Refresh && item.depth == floor))
        {
            return false;
        }
        if !area.contains(&painted) && self.is_overlaid(&painted, item.depth) {
            repair.widened = repair.widened.union(&painted);
            repair.last = item.depth;
        }
        true
    }
}
