use dwin_ui_scene::{Shape, Shift, Stamp};

use crate::node::{Changes, Painter};
use crate::parts::{Expr, Node, Ref, Widget};

/// A solid rectangle of this colour.
#[derive(Debug)]
pub struct Fill(pub Expr);

impl Widget for Fill {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        painter.fill(area, depth, &self.0);
    }

    fn changes(&self, node: &Node, changes: &mut Changes<'_>) {
        if changes.differs(&self.0) {
            changes.report_whole(node, Shift::NONE);
        }
    }
}

/// A border one pixel wide.
#[derive(Debug)]
pub struct Outline(pub Expr);

impl Widget for Outline {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        if let Some(color) = painter.values.color(&self.0) {
            painter.item(area, depth, Shape::Outline(color));
        }
    }
}

/// A drawing in one colour.
#[derive(Debug)]
pub struct Stamps {
    pub color: Expr,
    pub stamps: Ref<[Stamp]>,
}

impl Widget for Stamps {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        if let Some(color) = painter.values.color(&self.color) {
            painter.item(area, depth, Shape::Stamps { stamps: &self.stamps, color });
        }
    }
}

to_source!(Fill(color));
to_source!(Outline(color));
to_source!(Stamps { color, stamps });
