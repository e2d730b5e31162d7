//! The tree of widgets, and the two walks over it: painting, and finding what changed.

use dwin_ui_scene::{Item, Query, Rect, Shape, Shift};

use crate::parts::{Expr, Ref, Values};
use crate::reference::Printable;
use crate::view::View;

/// A widget in its place. The summary of what it holds lets a walk skip it.
#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Node {
    pub area: Rect,
    /// The mask of the slots that it depends on.
    pub reads: u32,
    /// Its lowest and highest depth.
    pub depth: u16,
    pub top: u16,
    pub widget: Ref<dyn Widget>,
}

pub trait Widget: Printable + Send + Sync {
    /// Paints inside `area`, from `depth` up.
    fn paint(&self, area: Rect, depth: u16, painter: &mut Painter<'_>);

    /// Reports where it may look different. `whole` selects all of it.
    fn changes(&self, whole: &Query, changes: &mut Changes<'_>) {
        (changes.report)(whole, Shift::NONE);
    }
}

pub struct Painter<'a> {
    pub(crate) view: &'a View<'a>,
    pub(crate) values: Values<'a>,
    pub(crate) query: Query,
    /// How far the row that is being painted lies from the first.
    pub(crate) shift: Shift,
    pub(crate) found: &'a mut dyn FnMut(&Item<'_>),
}

impl Painter<'_> {
    #[inline(always)]
    pub(crate) fn node(&mut self, node: &Node) {
        let (area, query) = (node.area.shifted(self.shift), &self.query);
        if node.top >= query.from
            && node.depth <= query.to
            && area.top < query.area.bottom
            && area.bottom > query.area.top
            && area.left < query.area.right
            && area.right > query.area.left
        {
            node.widget.paint(area, node.depth, self);
        }
    }

    pub(crate) fn item(&mut self, area: Rect, depth: u16, shape: Shape<'_>) {
        let item = Item { depth, area, shape };
        if self.query.selects(&item) {
            (self.found)(&item);
        }
    }

    pub(crate) fn fill(&mut self, area: Rect, depth: u16, color: &Expr) {
        if let Some(color) = self.values.color(color) {
            self.item(area, depth, Shape::Fill(color));
        }
    }
}

pub struct Changes<'a> {
    pub(crate) before: Values<'a>,
    pub(crate) after: Values<'a>,
    /// The slots that differ.
    pub(crate) mask: u32,
    pub(crate) shift: Shift,
    pub(crate) report: &'a mut dyn FnMut(&Query, Shift),
}

impl Changes<'_> {
    pub(crate) fn node(&mut self, node: &Node) {
        if node.reads & self.mask != 0 {
            node.widget.changes(&Query { area: node.area.shifted(self.shift), from: node.depth, to: node.top }, self);
        }
    }

    pub(crate) fn differs(&self, expr: &Expr) -> bool {
        self.before.eval(expr) != self.after.eval(expr)
    }

    /// How far content goes when the counter in `slot` rises and each count pushes it back by `step` pixels.
    pub(crate) fn travel(&self, slot: u16, step: i16) -> i16 {
        let counts = self.before.word(slot).wrapping_sub(self.after.word(slot));
        i16::try_from(counts)
            .ok()
            .and_then(|counts| counts.checked_mul(step))
            .filter(|far| far.unsigned_abs() < 4096)
            .unwrap_or(0)
    }
}
