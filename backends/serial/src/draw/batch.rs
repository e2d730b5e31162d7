use dwin_ui_protocol::Capability;
use dwin_ui_scene::{Color, Rect};
use embedded_graphics_core::Pixel;
use embedded_graphics_core::pixelcolor::{IntoStorage, Rgb565};

use crate::wire::{MAX_DOTS, Op, Wire, corner};

/// Rectangles that wait for others to merge with, or to share a frame with.
///
/// No two of different colours overlap, so they may leave in any order.
#[derive(Clone, Debug)]
pub(crate) struct Batch<const N: usize> {
    waiting: heapless::Vec<Fill, N, u16>,
}

/// It takes ten bytes, where a `Rect` and a colour would be padded to twelve.
#[derive(Clone, Copy, Debug)]
struct Fill {
    edges: [i16; 4],
    color: Color,
}

impl Fill {
    fn new(Rect { left, top, right, bottom }: Rect, color: Color) -> Self {
        Self { edges: [left, top, right, bottom], color }
    }

    fn area(&self) -> Rect {
        let [left, top, right, bottom] = self.edges;
        Rect { left, top, right, bottom }
    }
}

impl<const N: usize> Batch<N> {
    pub const fn new() -> Self {
        Self { waiting: heapless::Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Takes a rectangle, or else sends one frame to make way for it and returns false.
    pub fn offer(&mut self, mut area: Rect, color: Color, wire: &mut Wire<'_>) -> bool {
        let mut hidden = false;
        let mut neighbour = None;
        for (index, fill) in self.waiting.iter().enumerate() {
            let held = fill.area();
            if held.left > area.right || held.right < area.left || held.top > area.bottom || held.bottom < area.top {
                continue;
            }
            if area.contains(&held) {
                hidden = true;
            } else if fill.color != color && held.overlaps(&area) {
                self.send_group(index, wire);
                return false;
            } else if fill.color == color && held.joins(&area) && pays_to_join(held, area, wire) {
                neighbour = Some(held);
            }
        }
        if hidden || neighbour.is_some() {
            area = neighbour.map_or(area, |neighbour| neighbour.union(&area));
            self.waiting.retain(|fill| !area.contains(&fill.area()));
        }
        let has_room = self.waiting.push(Fill::new(area, color)).is_ok();
        if !has_room {
            self.send_group(0, wire);
        }
        has_room
    }

    pub fn add(&mut self, area: Rect, color: Color, wire: &mut Wire<'_>) {
        while !area.is_empty() && !self.offer(area, color, wire) {}
    }

    /// Gathers pixels into runs, in whichever direction they come, and adds those.
    pub fn add_pixels(&mut self, wire: &mut Wire<'_>, pixels: impl FnOnce(&mut dyn FnMut(i16, i16, Rgb565))) {
        let mut run = Rect::EMPTY;
        let mut its_color = 0;
        pixels(&mut |x, y, color| {
            let pixel = Rect::new(x, y, 1, 1);
            let color = color.into_storage();
            if color == its_color && run.height() == 1 && y == run.top && (x == run.right || x + 1 == run.left) {
                run = run.union(&pixel);
            } else {
                self.add(run, its_color, wire);
                run = pixel;
                its_color = color;
            }
        });
        self.add(run, its_color, wire);
    }

    /// Sends the rectangle at `index` in one frame with those of its size and colour.
    pub fn send_group(&mut self, index: usize, wire: &mut Wire<'_>) {
        let first = self.waiting.remove(index);
        let area = first.area();
        let color = first.color;
        if !wire.profile.is_dot(&area) {
            return wire.send(&Op::Fill { area, color });
        }
        let mut corners = heapless::Vec::<_, MAX_DOTS>::from_array([corner(area).to_bytes()]);
        self.waiting.retain(|fill| {
            let held = fill.area();
            let is_alike = (held.width(), held.height(), fill.color) == (area.width(), area.height(), color);
            // Those that the frame has no room for go on waiting.
            !is_alike || corners.push(corner(held).to_bytes()).is_err()
        });
        wire.send(&Op::Dots { size: (area.width() as u8, area.height() as u8), color, corners: &corners });
    }

    pub fn drain(&mut self, wire: &mut Wire<'_>) {
        while !self.is_empty() {
            self.send_group(0, wire);
        }
    }
}

/// Where only single pixels can share a frame, two of them cost less apart than as a line.
fn pays_to_join(one: Rect, other: Rect, wire: &Wire<'_>) -> bool {
    wire.profile.model.solid_points > 1
        || one.pixels() + other.pixels() > 2
        || !wire.profile.model.can(Capability::Points)
}

/// Calls `pixel` for those of `pixels` that lie in `bounds`.
pub(super) fn each_inside(
    pixels: impl IntoIterator<Item = Pixel<Rgb565>>,
    bounds: Rect,
    mut pixel: impl FnMut(i16, i16, Rgb565),
) {
    for Pixel(point, color) in pixels {
        if (bounds.left.into()..bounds.right.into()).contains(&point.x)
            && (bounds.top.into()..bounds.bottom.into()).contains(&point.y)
        {
            pixel(point.x as i16, point.y as i16, color);
        }
    }
}
