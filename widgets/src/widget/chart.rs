use dwin_ui_scene::{Rect, Shift};

use crate::node::{Changes, Painter};
use crate::parts::{Expr, MISSING, Node, Ref, Values, Widget};

/// Series that scroll in from the right. Each sample is one rectangle, `step` wide, from the sample before it.
#[derive(Debug)]
pub struct Chart {
    pub step: i16,
    pub traces: Ref<[Trace]>,
}

#[derive(Debug)]
pub struct Trace {
    pub slot: u16,
    pub length: u16,
    pub range: (i32, i32),
    pub color: Expr,
}

const THICKNESS: i16 = 2;

impl Trace {
    /// The rows that it covers `age` samples ago.
    fn rows(&self, values: &Values<'_>, area: Rect, age: i32) -> Option<(i16, i16)> {
        let index = values.word(self.slot) - 1 - age;
        let length = i32::from(self.length);
        let row = |index: i32| {
            let sample =
                Some(values.word(self.slot + 4 + 4 * (index % length) as u16)).filter(|&sample| sample != MISSING)?;
            Some(area.bottom - THICKNESS - super::along(sample, self.range, area.height() - THICKNESS))
        };
        if index < 0 || age + 1 >= length {
            return None;
        }
        // No line crosses a gap.
        let now = row(index)?;
        let before = row((index - 1).max(0)).unwrap_or(now);
        Some((now.min(before).max(area.top), now.max(before) + THICKNESS))
    }
}

impl Widget for Chart {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        let wanted = painter.query.area.intersection(&area);
        let step = self.step.max(1);
        let values = painter.values;
        let ages =
            (area.right - wanted.right) / step..((area.right - wanted.left - 1) / step + 1).min(area.width() / step);
        for age in ages {
            let right = area.right - age * step;
            for (index, trace) in self.traces.iter().enumerate() {
                let Some((mut top, mut bottom)) = trace.rows(&values, area, age.into()) else { continue };
                // Where series cross, each keeps one piece and no pixel is painted twice: the taller wins.
                let rank = (bottom - top, index);
                for (other, rival) in self.traces.iter().enumerate() {
                    if let Some((from, to)) = rival.rows(&values, area, age.into())
                        && (to - from, other) > rank
                        && from < bottom
                        && to > top
                    {
                        if from <= top { top = to } else { bottom = from }
                    }
                }
                painter.fill(Rect { left: right - step, top, right, bottom }, depth, &trace.color);
            }
        }
    }

    fn changes(&self, node: &Node, changes: &mut Changes<'_>) {
        let x = self.traces.first().map_or(0, |trace| changes.travel(trace.slot, self.step));
        changes.report_whole(node, Shift { x, y: 0 });
    }
}

to_source!(Chart { step, traces });
to_source!(Trace { slot, length, range, color });
