use dwin_ui_scene::{Rect, Shift};

use crate::node::{Changes, Painter};
use crate::parts::{Expr, ListShape, Node, Ref, Scroller, Values, Widget};

/// The rows of a menu. Each is laid out as if it were the first.
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Rows {
    pub scroller: Scroller,
    pub rows: Ref<[Node]>,
}

impl Rows {
    fn each_shown(&self, values: &Values<'_>, mut visit: impl FnMut(&Node, i16)) {
        let scroller = &self.scroller;
        let mut line = -values.word(self.scroller.slot);
        for (index, row) in self.rows.iter().enumerate() {
            if line >= scroller.capacity.into() {
                break;
            }
            if scroller.has(values, index) {
                if line >= 0 {
                    visit(row, line as i16 * scroller.pitch);
                }
                line += 1;
            }
        }
    }
}

impl Widget for Rows {
    fn paint(&self, _: &Node, painter: &mut Painter<'_>) {
        let values = painter.values;
        let start = painter.drop;
        self.each_shown(&values, |row, offset| {
            painter.set_drop(start + offset);
            painter.node(row);
        });
        painter.set_drop(start);
    }

    fn changes(&self, node: &Node, changes: &mut Changes<'_>) {
        let &Scroller { slot, pitch, ref present, .. } = &self.scroller;
        let start = changes.shift.y;
        if changes.before.word(slot) != changes.after.word(slot) || present.iter().any(|row| changes.differs(row)) {
            let shift = Shift { x: 0, y: changes.travel(slot, pitch) };
            return changes.report_whole(node, shift);
        }
        self.each_shown(&{ changes.after }, |row, offset| {
            changes.shift.y = start + offset;
            changes.node(row);
        });
        changes.shift.y = start;
    }
}

/// One row, painted for each shown row of the list in `slot`.
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Repeat {
    pub slot: u16,
    pub capacity: u16,
    pub pitch: i16,
    pub row: Node,
}

impl Widget for Repeat {
    fn paint(&self, _: &Node, painter: &mut Painter<'_>) {
        let first = painter.values.word(self.slot + ListShape::FIRST);
        let start = painter.drop;
        for (line, row) in (0..self.capacity as i16).zip(first..painter.values.word(self.slot)) {
            painter.values.row = row;
            painter.set_drop(start + line * self.pitch);
            painter.node(&self.row);
        }
        painter.set_drop(start);
    }

    fn changes(&self, node: &Node, changes: &mut Changes<'_>) {
        let shift = Shift { x: 0, y: changes.travel(self.slot + ListShape::FIRST, self.pitch) };
        changes.report_whole(node, shift);
    }
}

/// Shows which part of the list in `slot` is in view, while that is not all of it.
#[derive(Debug)]
pub struct ScrollBar {
    pub slot: u16,
    pub rows: u16,
    pub track: Expr,
    pub thumb: Expr,
}

const SHORTEST_THUMB: i16 = 12;

impl Widget for ScrollBar {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let count = painter.values.word(self.slot);
        let rows = i32::from(self.rows);
        if count <= rows {
            return;
        }
        let area = painter.area(node);
        let length = super::along(rows, (0, count), area.height()).max(SHORTEST_THUMB).min(area.height());
        let first = painter.values.word(self.slot + ListShape::FIRST);
        let top = area.top + super::along(first, (0, count - rows), area.height() - length);
        painter.fill(Rect { bottom: top, ..area }, node.depth, &self.track);
        painter.fill(Rect { top, bottom: top + length, ..area }, node.depth, &self.thumb);
        painter.fill(Rect { top: top + length, ..area }, node.depth, &self.track);
    }
}

to_source!(ScrollBar { slot, rows, track, thumb });
to_source!(Rows { scroller, rows });
to_source!(Repeat { slot, capacity, pitch, row });
