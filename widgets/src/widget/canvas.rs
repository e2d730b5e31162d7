use dwin_ui_scene::{Rect, Shape};

use crate::node::Painter;
use crate::parts::Widget;

/// The application's pixels for the value `id`, whose revision is in `slot`.
#[derive(Debug)]
pub struct Canvas {
    pub id: u16,
    pub slot: u16,
}

impl Widget for Canvas {
    fn paint(&self, area: Rect, depth: u16, painter: &mut Painter<'_>) {
        painter.item(area, depth, Shape::External { id: self.id, revision: painter.values.word(self.slot) as u32 });
    }
}
