//! Stored pictures, animations, drawings and canvases, which many designs have none of.

use dwin_ui_scene::{Item, Query, Rect, Shape};

use super::Painter;
use crate::Job;
use crate::draw::{Patch, Purpose};
use crate::wire::{Op, Wire};

/// Pointers, so that firmware links these only if its profile has them.
pub(crate) struct Pictures {
    /// Paints at least a part of an item, and returns an area that holds what it painted.
    pub paint: fn(&mut Painter<'_, '_>, &Item<'_>, Rect, bool) -> Rect,
    /// The animations that stay where they are. The others must stop before anything is painted over them.
    pub steady_animations: fn(&Job<'_>, Rect) -> u16,
    /// Writes the next piece of the JPEG in SRAM again, if a canvas on the screen shows it.
    pub rewrite_jpeg: fn(&Job<'_>, &mut Wire<'_>),
}

impl Pictures {
    pub const ALL: Self = Self { paint, steady_animations, rewrite_jpeg };
}

fn paint(painter: &mut Painter<'_, '_>, item: &Item<'_>, part: Rect, refresh: bool) -> Rect {
    let area = if item.is_divisible() { part } else { item.area };
    let painted = match item.shape {
        Shape::Copy { backdrop: true, .. } if painter.fresh_backdrop => return part,
        Shape::Copy { picture, offset, keyed, backdrop } => {
            return painter.whole(area, &Op::Copy { area, picture, offset, keyed, backdrop });
        }
        Shape::Animation { group, library, first, last, interval } => {
            return painter.whole(area, &Op::Animate { area, group, library, first, last, interval });
        }
        Shape::Drawing { data, draw } => {
            painter.stamps(&mut |stamp| draw(data, area, &mut |rect, color| stamp(rect.intersection(&part), color)));
            part
        }
        Shape::External { id, .. } => {
            painter.flush();
            let purpose = if refresh { Purpose::Refresh } else { Purpose::Paint };
            let mut patch = Patch::new(&mut painter.wire, area, part, purpose);
            painter.job.canvases.paint(id, &mut patch);
            patch.finish()
        }
        _ => return part,
    };
    painter.overdrawn = painter.overdrawn.union(&painted);
    painted
}

fn rewrite_jpeg(job: &Job<'_>, wire: &mut Wire<'_>) {
    job.change.after().visit(&Query::all(wire.screen), &mut |item| {
        if let Shape::External { id, .. } = item.shape {
            job.canvases.paint(id, &mut Patch::new(wire, item.area, item.area, Purpose::RewriteJpeg));
        }
    });
}

fn steady_animations(job: &Job<'_>, screen: Rect) -> u16 {
    let mut steady = 0;
    job.change.after().visit(&Query::all(screen), &mut |item| {
        let Shape::Animation { group, .. } = item.shape else { return };
        job.change.before().visit(&Query { area: item.area, from: item.depth, to: item.depth }, &mut |old| {
            let same =
                old.area == item.area && matches!(old.shape, Shape::Animation { group: its, .. } if its == group);
            steady |= u16::from(same) << (group % 16);
        });
    });
    steady
}
