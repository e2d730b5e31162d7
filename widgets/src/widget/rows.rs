use dwin_ui_scene::{Query, Rect, Shift};

use crate::node::{Changes, Painter};
use crate::parts::{ListShape, Node, Ref, Scroller, Values, Widget};

/// The rows of a menu. Each is laid out as if it were the first.
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Rows {
    pub scroller: Scroller,
    pub rows: Ref<[Node]>,
}

impl Rows {
    fn each_shown(&self, values: &Values<'_>, visit: &mut dyn FnMut(&Node, i16)) {
        let (scroller, mut line) = (&self.scroller, -values.word(self.scroller.slot));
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
    fn paint(&self, _: Rect, _: u16, painter: &mut Painter<'_>) {
        let (values, start) = (painter.values, painter.shift.y);
        self.each_shown(&values, &mut |row, offset| {
            painter.shift.y = start + offset;
            painter.node(row);
        });
        painter.shift.y = start;
    }

    fn changes(&self, whole: &Query, changes: &mut Changes<'_>) {
        let (&Scroller { slot, pitch, ref present, .. }, start) = (&self.scroller, changes.shift.y);
        if changes.before.word(slot) != changes.after.word(slot) || present.iter().any(|row| changes.differs(row)) {
            let shift = Shift { x: 0, y: changes.travel(slot, pitch) };
            return (changes.report)(whole, shift);
        }
        self.each_shown(&{ changes.after }, &mut |row, offset| {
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
    fn paint(&self, _: Rect, _: u16, painter: &mut Painter<'_>) {
        let (first, start) = (painter.values.word(self.slot + ListShape::FIRST), painter.shift.y);
        for (line, row) in (0..self.capacity as i16).zip(first..painter.values.word(self.slot)) {
            (painter.values.row, painter.shift.y) = (row, start + line * self.pitch);
            painter.node(&self.row);
        }
        painter.shift.y = start;
    }

    fn changes(&self, whole: &Query, changes: &mut Changes<'_>) {
        let shift = Shift { x: 0, y: changes.travel(self.slot + ListShape::FIRST, self.pitch) };
        (changes.report)(whole, shift);
    }
}
