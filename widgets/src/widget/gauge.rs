use dwin_ui_scene::{Rect, Shape, Shift, Stamp};

use crate::node::Painter;
use crate::parts::{Expr, Node, Ref, Widget};

/// An arc, cut into segments that share no pixel, so that a step recolours only its own.
#[derive(Debug)]
pub struct Gauge {
    pub value: Expr,
    pub range: (i32, i32),
    pub done: Expr,
    pub track: Expr,
    pub segments: Ref<[Segment]>,
}

#[derive(Debug)]
pub struct Segment {
    /// From the corner of the gauge.
    pub area: Rect,
    pub stamps: Ref<[Stamp]>,
}

impl Widget for Gauge {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        let lit = super::along(painter.values.eval(&self.value), self.range, self.segments.len() as i16);
        let done = painter.values.color(&self.done);
        let track = painter.values.color(&self.track);
        for (index, segment) in (0..).zip(&*self.segments) {
            if let Some(color) = if index < lit { done } else { track } {
                let area = segment.area.shifted(Shift { x: area.left, y: area.top });
                painter.item(area, depth, Shape::Stamps { stamps: &segment.stamps, color });
            }
        }
    }
}

to_source!(Gauge { value, range, done, track, segments });
to_source!(Segment { area, stamps });
