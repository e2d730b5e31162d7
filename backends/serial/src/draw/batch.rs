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
    areas: [Rect; N],
    colors: [Color; N],
    len: usize,
}

impl<const N: usize> Batch<N> {
    pub const fn new() -> Self {
        Self { areas: [Rect::EMPTY; N], colors: [0; N], len: 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Takes a rectangle, or else sends one frame to make way for it and returns false.
    pub fn offer(&mut self, mut area: Rect, color: Color, wire: &mut Wire<'_>) -> bool {
        let (mut hidden, mut neighbour) = (false, None);
        for (index, (&held, &its_color)) in self.areas[..self.len].iter().zip(&self.colors).enumerate() {
            if held.left > area.right || held.right < area.left || held.top > area.bottom || held.bottom < area.top {
                continue;
            }
            if area.contains(&held) {
                hidden = true;
            } else if its_color != color && held.overlaps(&area) {
                self.send_group(index, wire);
                return false;
            } else if its_color == color && held.joins(&area) && pays_to_join(held, area, wire) {
                neighbour = Some(held);
            }
        }
        if hidden || neighbour.is_some() {
            area = neighbour.map_or(area, |neighbour| neighbour.union(&area));
            self.retain(|held, _| !area.contains(&held));
        } else if self.len == N {
            self.send_group(0, wire);
            return false;
        }
        (self.areas[self.len], self.colors[self.len]) = (area, color);
        self.len += 1;
        true
    }

    pub fn add(&mut self, area: Rect, color: Color, wire: &mut Wire<'_>) {
        while !area.is_empty() && !self.offer(area, color, wire) {}
    }

    /// Gathers pixels into runs, in whichever direction they come, and adds those.
    pub fn add_pixels(&mut self, wire: &mut Wire<'_>, pixels: impl FnOnce(&mut dyn FnMut(i16, i16, Rgb565))) {
        let (mut run, mut its_color) = (Rect::EMPTY, 0);
        pixels(&mut |x, y, color| {
            let (pixel, color) = (Rect::new(x, y, 1, 1), color.into_storage());
            if color == its_color && run.height() == 1 && y == run.top && (x == run.right || x + 1 == run.left) {
                run = run.union(&pixel);
            } else {
                self.add(run, its_color, wire);
                (run, its_color) = (pixel, color);
            }
        });
        self.add(run, its_color, wire);
    }

    /// Sends the rectangle at `index` in one frame with those of its size and colour.
    pub fn send_group(&mut self, index: usize, wire: &mut Wire<'_>) {
        let (area, color) = (self.areas[index], self.colors[index]);
        if !wire.profile.is_dot(&area) {
            self.retain(|held, _| held != area);
            return wire.send(&Op::Fill { area, color });
        }
        let (mut corners, mut count) = ([corner(area).to_bytes(); MAX_DOTS], 1);
        self.retain(|held, its_color| {
            let alike =
                (held.width(), held.height(), its_color) == (area.width(), area.height(), color) && count < MAX_DOTS;
            if alike && held != area {
                corners[count] = corner(held).to_bytes();
                count += 1;
            }
            !alike && held != area
        });
        wire.send(&Op::Dots { size: (area.width() as u8, area.height() as u8), color, corners: &corners[..count] });
    }

    pub fn drain(&mut self, wire: &mut Wire<'_>) {
        while !self.is_empty() {
            self.send_group(0, wire);
        }
    }

    fn retain(&mut self, mut keep: impl FnMut(Rect, Color) -> bool) {
        let mut kept = 0;
        for index in 0..self.len {
            if keep(self.areas[index], self.colors[index]) {
                (self.areas[kept], self.colors[kept]) = (self.areas[index], self.colors[index]);
                kept += 1;
            }
        }
        self.len = kept;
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
