//! Covers the stale pixels of a surface with few rectangles, one colour at a time.
//!
//! A rectangle may run over stale pixels of any colour, since those are painted later. So a background goes as one
//! fill, and the detail over it.

use dwin_ui_scene::{Color, Rect, Shift};

use super::batch::Batch;
use super::surface::Surface;
use crate::wire::Wire;

/// How many of the commonest colours get a pass of their own.
const LAYERS: usize = 24;
/// The rest are taken in so many passes, which keeps few colours waiting at once, so that more points share a frame.
const SHARED_PASSES: usize = 128;
/// The tenths of a byte that a rectangle costs: as a point of a common size, as one of a rare size, and as a fill.
const COMMON_DOT: u32 = 45;
const RARE_DOT: u32 = 90;
const FILL: u32 = 170;

#[derive(Clone, Copy, Default)]
struct Layer {
    color: Color,
    weight: u32,
    bounds: Rect,
}

pub(super) struct Cover {
    layers: [Layer; LAYERS],
    bounds: Rect,
    pass: usize,
    /// Where the pass has got to.
    place: (i16, i16),
    /// One bit for each size of point that this pass has used.
    sizes: [u16; 16],
    /// A rectangle that the batch has yet to take.
    offered: Option<(Rect, Color)>,
    batch: Batch<256>,
}

impl Cover {
    pub fn new(surface: &Surface<'_>, area: Rect) -> Self {
        let bounds = surface.stale_bounds(area);
        let mut layers = [Layer::default(); LAYERS];
        each_run(surface, bounds, |run, color| {
            // When the table is full the rarest colour makes way, and its weight stays as a head start.
            let rarest = |layers: &[Layer]| (0..LAYERS).min_by_key(|&index| layers[index].weight).unwrap_or(0);
            let index = layers.iter().position(|layer| layer.color == color).unwrap_or_else(|| rarest(&layers));
            let earlier = if layers[index].color == color { layers[index].bounds } else { Rect::EMPTY };
            layers[index] = Layer { color, weight: layers[index].weight + run.pixels(), bounds: earlier.union(&run) };
        });
        // What reaches furthest probably lies behind the rest.
        layers.sort_unstable_by_key(|layer| core::cmp::Reverse((layer.bounds.pixels(), layer.weight)));
        let place = (layers[0].bounds.left, layers[0].bounds.top);
        Self { layers, bounds, pass: 0, place, sizes: [0; 16], offered: None, batch: Batch::new() }
    }

    /// Sends one op, with the surface's corner at `origin`. Returns false instead when all is sent.
    pub fn send_next(&mut self, surface: &mut Surface<'_>, origin: Shift, wire: &mut Wire<'_>) -> bool {
        while let Some((area, color)) = self.offered.take().or_else(|| self.next_rectangle(surface, wire)) {
            if !self.batch.offer(area.shifted(origin), color, wire) {
                self.offered = Some((area, color));
                return true;
            }
        }
        let more = !self.batch.is_empty();
        if more {
            self.batch.send_group(0, wire);
        }
        more
    }

    fn next_rectangle(&mut self, surface: &mut Surface<'_>, wire: &Wire<'_>) -> Option<(Rect, Color)> {
        while self.pass < LAYERS + SHARED_PASSES {
            let layer = self.layers.get(self.pass).copied();
            let share = self.pass.wrapping_sub(LAYERS);
            let area = layer.map_or(self.bounds, |layer| layer.bounds);
            let takes = |color: Color| match layer {
                Some(layer) => layer.color == color,
                None => usize::from(color.wrapping_mul(40503) >> 8) % SHARED_PASSES == share,
            };
            while self.place.1 < area.bottom {
                let (x, y) = self.place;
                let row = surface.row(Rect { left: x, ..area }, y);
                let unchanged = surface.wanted[row.clone()] == surface.shown[row.clone()];
                let found = if unchanged {
                    None
                } else {
                    row.into_iter().position(|index| takes(surface.wanted[index]) && surface.is_stale(index))
                };
                let Some(offset) = found else {
                    self.place = (area.left, y + 1);
                    continue;
                };
                self.place.0 += offset as i16;
                let color = surface.wanted[surface.index(self.place.0, y)];
                let reach = if layer.is_some() { area } else { Rect::new(self.place.0, y, 15, 15).intersection(&area) };
                let rectangle = self.best_rectangle(surface, reach, color, layer.is_some(), wire);
                surface.paint(rectangle, color);
                return Some((rectangle, color));
            }
            self.pass += 1;
            self.sizes = [0; 16];
            if self.pass == LAYERS {
                self.bounds = surface.stale_bounds(self.bounds);
            }
            let next = self.layers.get(self.pass).map_or(self.bounds, |layer| layer.bounds);
            self.place = (next.left, next.top);
        }
        None
    }

    /// The rectangle from the current pixel down that puts right the most pixels for its bytes.
    fn best_rectangle(
        &mut self,
        surface: &Surface<'_>,
        reach: Rect,
        color: Color,
        overpaint: bool,
        wire: &Wire<'_>,
    ) -> Rect {
        let (x, y) = self.place;
        let allowed = |x: i16, y: i16| {
            let index = surface.index(x, y);
            surface.may_paint(index, color) && (overpaint || surface.wanted[index] == color)
        };
        let gain = |x: i16, y: i16| {
            let index = surface.index(x, y);
            u32::from(surface.wanted[index] == color && surface.shown[index] != color)
        };
        let mut best = (Rect::new(x, y, 1, 1), 0, 1);
        let mut consider = |area: Rect, gain: u32, cost: u32| {
            if u64::from(gain) * u64::from(best.2) > u64::from(best.1) * u64::from(cost) {
                best = (area, gain, cost);
            }
        };
        // Every point with its corner here. `columns` holds the gain of each column so far.
        let mut columns = [0; 15];
        let mut width = (reach.right - x).min(15);
        for height in 1..=(reach.bottom - y).min(15) {
            width = (0..width).take_while(|&column| allowed(x + column, y + height - 1)).count() as i16;
            let mut total = 0;
            for column in 0..width {
                columns[column as usize] += gain(x + column, y + height - 1);
                total += columns[column as usize];
                let area = Rect::new(x, y, column + 1, height);
                let common = self.sizes[height as usize] >> column & 1 != 0;
                // A first point of a small size is likely to be followed by more.
                let price = if common || area.pixels() <= 2 { COMMON_DOT } else { RARE_DOT };
                consider(area, total, if wire.profile.is_dot(&area) { price } else { FILL });
            }
        }
        // Fills: the run through this pixel, narrowed as it goes down.
        let mut left = reach.left;
        let mut right = reach.right;
        let mut total = 0;
        for bottom in (y..reach.bottom).take_while(|&row| overpaint && allowed(x, row)) {
            let new_left = x - (left..x).rev().take_while(|&column| allowed(column, bottom)).count() as i16;
            let new_right = x + (x..right).take_while(|&column| allowed(column, bottom)).count() as i16;
            let lost = (left..new_left).chain(new_right..right);
            total -= lost.map(|column| (y..bottom).map(|row| gain(column, row)).sum::<u32>()).sum::<u32>();
            (left, right) = (new_left, new_right);
            total += (left..right).map(|column| gain(column, bottom)).sum::<u32>();
            consider(Rect { left, top: y, right, bottom: bottom + 1 }, total, FILL);
        }
        if wire.profile.is_dot(&best.0) {
            self.sizes[best.0.height() as usize] |= 1 << (best.0.width() - 1);
        }
        best.0
    }
}

/// Calls `found` with each stale run of one wanted colour.
pub(super) fn each_run(surface: &Surface<'_>, area: Rect, mut found: impl FnMut(Rect, Color)) {
    for y in area.top..area.bottom {
        let row = surface.row(area, y);
        let mut index = row.start;
        while let Some(start) = (index..row.end).find(|&index| surface.is_stale(index)) {
            let color = surface.wanted[start];
            index = (start..row.end)
                .find(|&index| surface.wanted[index] != color || !surface.is_stale(index))
                .unwrap_or(row.end);
            found(Rect::new(area.left + (start - row.start) as i16, y, (index - start) as i16, 1), color);
        }
    }
}
