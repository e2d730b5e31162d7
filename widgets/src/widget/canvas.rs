use dwin_ui_scene::Shape;

use crate::node::Painter;
use crate::parts::{Node, Widget};

/// The application's pixels for the value `id`, whose revision is in `slot`.
#[derive(Debug)]
pub struct Canvas {
    pub id: u16,
    pub slot: u16,
}

impl Widget for Canvas {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        painter.item(area, depth, Shape::External { id: self.id, revision: painter.values.word(self.slot) as u32 });
    }
}

to_source!(Canvas { id, slot });
