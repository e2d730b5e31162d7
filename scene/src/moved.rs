use crate::{Color, Item, Query, Rect, Scene, Shape, Shift};

/// The pixels of an area slide along one axis, and what they vacate takes the colour of the fill behind them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(4))]
#[allow(missing_docs)]
pub struct Move {
    pub area: Rect,
    pub shift: Shift,
    pub color: Color,
    /// The depth of that fill.
    pub floor: u16,
}

impl Move {
    /// The move of `area` in `scene`, if it has a plain fill behind it and nothing in it that paints by itself.
    pub fn new(scene: &dyn Scene, area: Rect, shift: Shift) -> Option<Self> {
        if (shift.x == 0) == (shift.y == 0) || !area.overlaps(&area.shifted(shift)) {
            return None;
        }
        let (floor, color) = scene.cover(&Query::all(area))?;
        let mut alive = false;
        scene.visit(&Query::all(area), &mut |item| alive |= matches!(item.shape, Shape::Animation { .. }));
        color.filter(|_| !alive).map(|color| Self { area, shift, color, floor })
    }
}

/// What a scene looks like after some moves, so that the diff can find what is still to paint.
#[derive(Clone, Copy)]
pub struct Moved<'a> {
    /// The scene before the moves.
    pub scene: &'a dyn Scene,
    /// An area of it that was left half painted.
    pub damaged: Rect,
    /// Moves that do not overlap.
    pub moves: &'a [Move],
}

// These are out of line so that they hold no stack during the visit.
impl Moved<'_> {
    /// The query, widened to where its content may have come from.
    // Measured: without this the firmware takes more stack.
    #[inline(never)]
    fn sources(&self, query: &Query) -> Query {
        let widen = |area: Rect, step: &Move| {
            let back = Shift { x: -step.shift.x, y: -step.shift.y };
            area.union(&query.area.intersection(&step.area).shifted(back).intersection(&step.area))
        };
        Query { area: self.moves.iter().fold(query.area, widen), ..*query }
    }

    fn carry_spoilt(&self, found: &mut dyn FnMut(&Item<'_>)) {
        carry(self.moves, &Item { depth: u16::MAX, area: self.damaged, shape: Shape::Unknown }, found);
    }
    /// It, or the scene itself if nothing has happened to that.
    pub fn simplest(&self) -> &dyn Scene {
        if self.moves.is_empty() && self.damaged.is_empty() { self.scene } else { self }
    }
}

impl Scene for Moved<'_> {
    /// It reports no cover where something has moved, which at worst has hidden things painted again.
    fn visit_covers(&self, query: &Query, found: &mut dyn FnMut(&Item<'_>)) {
        if !self.damaged.overlaps(&query.area) && !self.moves.iter().any(|step| step.area.overlaps(&query.area)) {
            self.scene.visit_covers(query, found);
        }
    }
    fn visit(&self, query: &Query, found: &mut dyn FnMut(&Item<'_>)) {
        let sources = self.sources(query);
        let mut selected = |item: &Item<'_>| {
            if query.selects(item) {
                found(item);
            }
        };
        self.scene.visit(&sources, &mut |item| carry(self.moves, item, &mut selected));
        self.carry_spoilt(&mut selected);
    }
}

/// Calls `found` with what becomes of `item`.
fn carry(moves: &[Move], item: &Item<'_>, found: &mut dyn FnMut(&Item<'_>)) {
    let Some((step, rest)) = moves.split_first() else { return found(item) };
    if item.depth <= step.floor || !item.touches(&step.area) {
        return carry(rest, item, found);
    }
    let part = &mut { *item };
    if !step.area.contains(&item.area) {
        if !item.is_divisible() {
            part.shape = Shape::Unknown;
        }
        for area in &item.area.around(&step.area) {
            part.area = *area;
            carry(rest, part, found);
        }
        part.area = item.area.intersection(&step.area);
    }
    part.shift(step.shift);
    let kept = part.area.intersection(&step.area);
    if !step.area.contains(&part.area) && !part.is_divisible() {
        let range = part.cells_in(&kept);
        let is_whole = part.area_of(range.clone()) == kept;
        match &mut part.shape {
            Shape::Text { cells, .. } if is_whole => *cells = cells.get(range).unwrap_or_default(),
            shape => *shape = Shape::Unknown,
        }
    }
    part.area = kept;
    found(part);
}
