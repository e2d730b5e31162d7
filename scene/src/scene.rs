use crate::{Color, Item, Rect, Shape};

/// A distance to the right and down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Shift {
    pub x: i16,
    pub y: i16,
}

impl Shift {
    /// No distance.
    pub const NONE: Self = Self { x: 0, y: 0 };
}

/// Selects the items that reach into an area and lie between two depths, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Query {
    pub area: Rect,
    pub from: u16,
    pub to: u16,
}

impl Query {
    /// Everything in `area`.
    pub const fn all(area: Rect) -> Self {
        Self { area, from: 0, to: u16::MAX }
    }

    /// What lies in `area` on top of `depth`.
    pub const fn above(area: Rect, depth: u16) -> Self {
        Self { area, from: depth.saturating_add(1), to: u16::MAX }
    }

    /// Whether it selects `item`.
    pub fn selects(&self, item: &Item<'_>) -> bool {
        (self.from..=self.to).contains(&item.depth) && self.area.overlaps(&item.area)
    }
}

/// A picture made of items. Its lowest item is opaque and covers the screen.
pub trait Scene {
    /// Calls `found` with each item that `query` selects. Of two that overlap, the lower comes first.
    fn visit(&self, query: &Query, found: &mut dyn FnMut(&Item<'_>));

    /// Calls `found` with selected items that may hide the whole area. It may save time by leaving others out.
    fn visit_covers(&self, query: &Query, found: &mut dyn FnMut(&Item<'_>)) {
        self.visit(query, found);
    }
}

impl dyn Scene + '_ {
    /// The highest selected item that hides the whole area: its depth, and its colour if it is a fill.
    pub fn cover(&self, query: &Query) -> Option<(u16, Option<Color>)> {
        let mut cover = None;
        self.visit_covers(query, &mut |item| {
            if item.is_opaque() && item.area.contains(&query.area) {
                cover = Some((item.depth, if let Shape::Fill(color) = item.shape { Some(color) } else { None }));
            }
        });
        cover
    }

    /// The colour that the selected items give the area, if they give it just one.
    pub fn uniform(&self, query: &Query) -> Option<Color> {
        let mut uniform = None;
        self.visit(query, &mut |item| match item.shape {
            Shape::Fill(color) if item.area.contains(&query.area) || uniform == Some(color) => uniform = Some(color),
            _ if item.touches(&query.area) => uniform = None,
            _ => {}
        });
        uniform
    }
}

/// Is given a query, how far its content seems to have scrolled, and the old and the new scene there.
pub type ChangedPart<'a> = &'a mut dyn FnMut(&Query, Shift, [&dyn Scene; 2]);

/// The scene that is shown and the one that is wanted.
pub trait Transition {
    /// What is shown.
    fn before(&self) -> &dyn Scene;

    /// What is wanted.
    fn after(&self) -> &dyn Scene;

    /// Calls `changed` with queries that between them select every difference, and with how far the content there
    /// seems to have scrolled. The shift is only a hint: a wrong one costs time, not pixels.
    fn changes(&self, changed: &mut dyn FnMut(&Query, Shift));

    /// The same, and with each query an old and a new scene that may hold no more than what has changed there. Those
    /// are quicker to walk.
    fn changed_parts(&self, changed: ChangedPart<'_>) {
        self.changes(&mut |query, shift| changed(query, shift, [self.before(), self.after()]));
    }

    /// An area that is known to be cheapest to repaint from the bottom, so that no plans need be compared. A wrong one
    /// costs bytes, not pixels.
    fn sweep(&self) -> Option<Rect> {
        None
    }
}
