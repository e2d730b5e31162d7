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
    /// Paints inside its node's area, from that one's depth up.
    fn paint(&self, node: &Node, painter: &mut Painter<'_>);

    /// Reports where it may look different.
    fn changes(&self, node: &Node, changes: &mut Changes<'_>) {
        changes.report_whole(node, Shift::NONE);
    }
}

pub struct Painter<'a> {
    pub(crate) view: &'a View<'a>,
    pub(crate) values: Values<'a>,
    pub(crate) query: Query,
    /// How far the row that is being painted lies from the first.
    pub(crate) drop: i16,
    /// A node is painted if it reaches past these four edges. They are those of the query, or for covers the
    /// opposite ones, which leaves only nodes that hold all of its area.
    pub(crate) window: Rect,
    pub(crate) covers_only: bool,
    pub(crate) found: &'a mut dyn FnMut(&Item<'_>),
    /// Takes the words of text that is not in cells, in place of its items.
    #[cfg(feature = "alloc")]
    pub(crate) captions: Option<Captions<'a>>,
}

/// Is given the area, the depth and the words of a line.
#[cfg(feature = "alloc")]
pub type Captions<'a> = &'a mut dyn FnMut(Rect, u16, &str);

impl Painter<'_> {
    // Measured: without this the firmware takes more instructions.
    #[inline(always)]
    pub(crate) fn node(&mut self, node: &Node) {
        let is_reached = self.reaches(|| (node.area.top, node.area.bottom), || (node.area.left, node.area.right));
        if is_reached && node.top >= self.query.from && node.depth <= self.query.to {
            node.widget.paint(node, self);
        }
    }

    /// Whether something with these edges, down and across, is wanted.
    pub(crate) fn reaches(&self, down: impl Fn() -> (i16, i16), across: impl Fn() -> (i16, i16)) -> bool {
        let window = &self.window;
        down().1 > window.top && down().0 < window.bottom && across().0 < window.right && across().1 > window.left
    }

    pub(crate) fn set_drop(&mut self, drop: i16) {
        let rise = core::mem::replace(&mut self.drop, drop) - drop;
        self.window.top = self.window.top.saturating_add(rise);
        self.window.bottom = self.window.bottom.saturating_add(rise);
    }

    pub(crate) fn area(&self, node: &Node) -> Rect {
        node.area.shifted(Shift { x: 0, y: self.drop })
    }

    // Measured: without this the firmware takes more stack.
    #[inline(always)]
    pub(crate) fn item(&mut self, area: Rect, depth: u16, shape: Shape<'_>) {
        self.offer(&Item { depth, area, shape });
    }

    fn offer(&mut self, item: &Item<'_>) {
        if self.query.selects(item) {
            (self.found)(item);
        }
    }

    pub(crate) fn fill(&mut self, area: Rect, depth: u16, color: &Expr) {
        if let Some(color) = self.values.color(color) {
            self.item(area, depth, Shape::Fill(color));
        }
    }
}

/// Is given what may have changed, how far it seems to have scrolled, and the node that paints it with that one's drop.
type Report<'a> = &'a mut dyn FnMut(&Query, Shift, (&Node, i16));

pub struct Changes<'a> {
    pub(crate) before: Values<'a>,
    pub(crate) after: Values<'a>,
    /// The slots that differ.
    pub(crate) mask: u32,
    pub(crate) shift: Shift,
    pub(crate) report: Report<'a>,
}

impl Changes<'_> {
    pub(crate) fn node(&mut self, node: &Node) {
        if node.reads & self.mask != 0 {
            node.widget.changes(node, self);
        }
    }

    pub(crate) fn report_whole(&mut self, node: &Node, travel: Shift) {
        let query = Query { area: node.area.shifted(self.shift), from: node.depth, to: node.top };
        (self.report)(&query, travel, (node, self.shift.y));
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

to_source!(Node { area, reads, depth, top, widget });
