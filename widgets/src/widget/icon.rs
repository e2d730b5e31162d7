use dwin_ui_scene::{BmpImage, Color, Query, Rect, Scene, Shape, Shift};

use crate::node::Painter;
use crate::parts::{Node, Ref, Widget};

/// Part of a picture in the panel, with its corner at `from`.
#[derive(Debug)]
pub struct Cutout {
    pub picture: u8,
    pub from: (i16, i16),
    pub keyed: bool,
    pub backdrop: bool,
}

impl Widget for Cutout {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        let Self { picture, from: (x, y), keyed, backdrop } = *self;
        let offset = Shift { x: x - area.left, y: y - area.top };
        painter.item(area, depth, Shape::Copy { picture, offset, keyed, backdrop });
    }
}

/// Icons that the panel shows in turn.
#[derive(Debug)]
pub struct Animation {
    pub group: u8,
    pub library: u8,
    pub first: u8,
    pub last: u8,
    pub interval: u8,
}

impl Widget for Animation {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        let Self { group, library, first, last, interval } = *self;
        // The panel would paint over whatever lies on top, so a covered animation stands still.
        let mut covered = false;
        painter.view.whole().visit(&Query::above(area, depth), &mut |item| covered |= item.touches(&area));
        let still = Shape::Icon { library, id: first, keyed: false };
        painter.item(
            area,
            depth,
            if covered { still } else { Shape::Animation { group, library, first, last, interval } },
        );
    }
}

/// A BMP file of exactly its size.
#[derive(Debug)]
pub struct Bmp(pub Ref<[u8]>);

impl Widget for Bmp {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        painter.item(painter.area(node), node.depth, Shape::Drawing { data: &self.0, draw: draw_bmp });
    }
}

fn draw_bmp(file: &[u8], area: Rect, fill: &mut dyn FnMut(Rect, Color)) {
    match BmpImage::new(file) {
        Ok(image) => image.draw(area, fill),
        Err(_) => fill(area, 0),
    }
}

to_source!(Bmp(file));
to_source!(Cutout { picture, from, keyed, backdrop });
to_source!(Animation { group, library, first, last, interval });
