use dwin_ui_scene::{Cell, Color, Rect};

use super::Painter;
use crate::wire::{Op, corner};

/// Fewer than a frame can hold, to spare a microcontroller's stack.
const BATCH: usize = 40;

/// Calls its argument with each rectangle and its colour.
type Source<'a> = &'a mut dyn FnMut(&mut dyn FnMut(Rect, Color));

impl Painter<'_, '_> {
    /// Paints rectangles in order. Neighbours of one size and colour share a frame.
    pub(super) fn stamps(&mut self, source: Source<'_>) {
        self.flush();
        let wire = &mut self.wire;
        let mut corners = [[0; 4]; BATCH];
        let mut count = 0;
        let mut kind = ((0, 0), 0);
        let mut stamp = |area: Rect, color: Color| {
            let next = ((area.width() as u8, area.height() as u8), color);
            let is_dot = !area.is_empty() && wire.profile.is_dot(&area);
            if count > 0 && (!is_dot || next != kind || count == BATCH) {
                wire.send(&Op::Dots { size: kind.0, color: kind.1, corners: corners.get(..count).unwrap_or_default() });
                count = 0;
            }
            if is_dot {
                corners[count % BATCH] = corner(area).to_bytes();
                kind = next;
                count += 1;
            } else if !area.is_empty() {
                wire.send(&Op::Fill { area, color });
            }
        };
        source(&mut |area, color| {
            if !area.is_empty() {
                stamp(area, color);
            }
        });
        stamp(Rect::EMPTY, 0);
    }

    /// Draws the glyphs that the panel lacks, or all of them, one stamp size at a time across the whole run.
    pub(super) fn glyphs(&mut self, cells: &[Cell], area: &Rect, color: Color, all: bool) {
        let glyphs = self.job.glyphs;
        let size = area.height() / 2;
        self.overdrawn = self.overdrawn.union(area);
        self.stamps(&mut |stamp| {
            let mut current = Some((0, 0));
            while let Some(now) = current.take() {
                for (index, &cell) in (0..).zip(cells).filter(|(_, cell)| all || cell.is_drawn()) {
                    let place = Rect { left: area.left + index * size, ..*area };
                    for each in glyphs.stamps(cell, size as u8) {
                        let its = (each.width, each.height);
                        if its == now {
                            stamp(each.at(place), color);
                        } else if its > now && current.is_none_or(|next| its < next) {
                            current = Some(its);
                        }
                    }
                }
            }
        });
    }
}
