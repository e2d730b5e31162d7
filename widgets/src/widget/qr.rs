use dwin_ui_scene::{Color, Rect, Shape};
use qrcodegen_no_heap::{QrCode, QrCodeEcc, Version};

use crate::node::Painter;
use crate::parts::{Node, Part, Widget};

const LARGEST: Version = Version::new(10);
/// What a code of the largest version holds.
pub const MAX_QR_BYTES: u16 = 271;
/// The light modules on each side.
const QUIET: i16 = 4;
/// The widest point that one frame can repeat is 15 pixels. Two modules must fit in it, or the cost doubles.
const MAX_SCALE: i16 = 7;

/// A QR code of a literal or a text value, black on white.
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Qr(pub Part);

impl Widget for Qr {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        let data = match &self.0 {
            Part::Literal(text) => text.as_bytes(),
            Part::Content(slot) => painter.values.text(*slot),
            _ => b"",
        };
        painter.item(area, depth, Shape::Drawing { data, draw });
    }
}

fn draw(data: &[u8], area: Rect, fill: &mut dyn FnMut(Rect, Color)) {
    fill(area, 0xFFFF);
    let mut scratch = [0; LARGEST.buffer_len()];
    let mut modules = [0; LARGEST.buffer_len()];
    let Some(text) = core::str::from_utf8(data).ok().filter(|text| !text.is_empty()) else { return };
    let code = QrCode::encode_text(text, &mut scratch, &mut modules, QrCodeEcc::Low, Version::MIN, LARGEST, None, true);
    let Ok(code) = code else { return };
    let size = code.size() as i16;
    let scale = (area.width().min(area.height()) / (size + 2 * QUIET)).min(MAX_SCALE);
    if scale == 0 {
        return;
    }
    let (left, top) = (area.left + (area.width() - size * scale) / 2, area.top + (area.height() - size * scale) / 2);
    // Blocks of dark modules go largest first, and those of one size share frames. `scratch` marks what is drawn.
    scratch.fill(0);
    for (width, height) in [(3, 3), (3, 2), (2, 3), (2, 2), (3, 1), (1, 3), (2, 1), (1, 2), (1, 1)] {
        if width.max(height) * scale > 15 {
            continue;
        }
        for (x, y) in (0..=size - height).flat_map(|y| (0..=size - width).map(move |x| (x, y))) {
            let block = (0..width * height).map(|at| (x + at % width, y + at / width));
            let mark = |(x, y): (i16, i16)| ((y * size + x) as usize / 8, 1 << ((y * size + x) % 8));
            if block
                .clone()
                .all(|at| code.get_module(at.0.into(), at.1.into()) && scratch[mark(at).0] & mark(at).1 == 0)
            {
                block.for_each(|at| scratch[mark(at).0] |= mark(at).1);
                fill(Rect::new(left + x * scale, top + y * scale, width * scale, height * scale), 0);
            }
        }
    }
}

to_source!(Qr(part));
