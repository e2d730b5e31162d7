use dwin_ui_scene::Rect;

use crate::node::Painter;
use crate::parts::{Expr, Node, Widget};

/// A progress bar, or with a handle a slider or a switch.
#[derive(Debug)]
pub struct Bar {
    pub value: Expr,
    pub range: (i32, i32),
    /// The colours before and after the value, and that of the handle.
    pub done: Expr,
    pub track: Expr,
    pub grip: Expr,
    /// The handle's width, and how far it stands out above and below the track.
    pub handle: (i16, i16),
}

impl Widget for Bar {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        let width = self.handle.0.min(area.width());
        let margin = self.handle.1;
        let left = area.left + super::along(painter.values.eval(&self.value), self.range, area.width() - width);
        let track = Rect { top: area.top + margin, bottom: area.bottom - margin, ..area };
        painter.fill(Rect { right: left, ..track }, depth, &self.done);
        painter.fill(Rect { left, right: left + width, ..area }, depth, &self.grip);
        painter.fill(Rect { left: left + width, ..track }, depth, &self.track);
    }
}

to_source!(Bar { value, range, done, track, grip, handle });
