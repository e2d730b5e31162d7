use dwin_ui_scene::Shift;

use crate::node::{Changes, Painter};
use crate::parts::{Expr, Node, Ref, Widget};

/// Widgets that are shown or hidden together.
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Group {
    pub visible: Expr,
    pub children: Ref<[Node]>,
}

impl Widget for Group {
    fn paint(&self, _: &Node, painter: &mut Painter<'_>) {
        if matches!(self.visible, Expr::Const(1)) || painter.values.holds(&self.visible) {
            for child in &*self.children {
                painter.node(child);
            }
        }
    }

    fn changes(&self, node: &Node, changes: &mut Changes<'_>) {
        match (changes.before.holds(&self.visible), changes.after.holds(&self.visible)) {
            (true, true) => self.children.iter().for_each(|child| changes.node(child)),
            (false, false) => {}
            _ => changes.report_whole(node, Shift::NONE),
        }
    }
}

to_source!(Group { visible, children });
