//! Repairs dirty areas from the wanted scene.

pub(crate) mod pictures;
mod stamps;
mod text;

use dwin_ui_scene::{Color, Dirty, DirtyKind, Item, Pieces, Query, Rect, Scene, Shape};

use crate::Job;

use crate::wire::{Op, Wire};

/// How hard a repair tries not to paint what it then covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Overdraw {
    /// One frame for each fill: many things are about to be drawn over it.
    Allowed,
    /// Two frames for a fill, if that avoids all overlap.
    Reduced,
    /// As many frames as it takes, so that repainting a correct area shows nothing.
    Avoided,
}

pub(crate) struct Painter<'a, 'w> {
    wire: &'a mut Wire<'w>,
    job: &'a Job<'a>,
    scene: &'a dyn Scene,
    pub overdraw: Overdraw,
    /// Whether the backdrop picture has just been shown whole.
    pub fresh_backdrop: bool,
    /// Where some pixel took a wrong colour on the way to the right one. It is tracked for exact repairs only.
    pub overdrawn: Rect,
    /// Whether a fill had too many holes to cut out.
    pub crowded: bool,
    /// A fill that waits in case the next can join it.
    pending: (Rect, Color),
}

impl<'a, 'w> Painter<'a, 'w> {
    pub fn new(wire: &'a mut Wire<'w>, job: &'a Job<'a>, overdraw: Overdraw) -> Self {
        let scene = job.change.after();
        let overdrawn = Rect::EMPTY;
        let pending = (Rect::EMPTY, 0);
        Self { wire, job, scene, overdraw, fresh_backdrop: false, overdrawn, crowded: false, pending }
    }

    pub fn stopped(&self) -> bool {
        self.wire.stopped
    }

    /// Repairs areas that are in reading order.
    // Measured: without this the firmware takes more stack.
    #[inline(never)]
    pub fn repair_all(&mut self, mut areas: &[Dirty]) {
        while let [dirty, rest @ ..] = areas {
            areas = rest;
            if dirty.kind == DirtyKind::Ring {
                self.repair_ring(dirty);
            } else if dirty.kind == DirtyKind::Refresh || !self.respell(&dirty.area, &mut areas) {
                self.repair(dirty);
            }
        }
    }

    fn repair_ring(&mut self, dirty: &Dirty) {
        let edges = dirty.area.edges();
        let edges = edges.iter().filter(|edge| !edge.is_empty());
        let mut colors = edges.clone().map(|&edge| self.scene.uniform(&Query::all(edge)));
        match colors.next().flatten().filter(|&first| colors.all(|color| color == Some(first))) {
            Some(color) => self.send(&Op::Outline { area: dirty.area, color }),
            None => edges.for_each(|&area| self.repair(&Dirty { area, ..*dirty })),
        }
    }

    /// Paints the items of an area from the bottom up. One that cannot be cut to the area widens it for all that
    /// follow, so whatever it paints over is put back.
    pub fn repair(&mut self, dirty: &Dirty) {
        let scene = self.scene;
        let mut clip = dirty.area;
        let mut from =
            scene.cover(&Query { area: clip, from: dirty.floor, to: u16::MAX }).map_or(dirty.floor, |(depth, _)| depth);
        while !self.stopped() {
            // The walk cannot widen, so it starts again above the first depth at which something stuck out.
            let area = clip;
            let mut last = u16::MAX;
            scene.visit(&Query { area, from, to: u16::MAX }, &mut |item| {
                // Stamps of one depth share no pixel, though their areas may overlap.
                let beside = item.depth == dirty.floor
                    && matches!(item.shape, Shape::Stamps { .. })
                    && !area.contains(&item.area);
                if item.depth <= last && !beside && !self.stopped() && item.touches(&area) {
                    let painted = self.item(item, &area, dirty.kind == DirtyKind::Refresh && item.depth == dirty.floor);
                    if !area.contains(&painted) && self.is_overlaid(&painted, item.depth) {
                        clip = clip.union(&painted);
                        last = item.depth;
                    }
                }
            });
            let Some(next) = last.checked_add(1) else { break };
            from = next;
        }
    }

    fn is_overlaid(&self, area: &Rect, depth: u16) -> bool {
        let mut overlaid = false;
        self.scene.visit(&Query::above(*area, depth), &mut |item| overlaid |= item.touches(area));
        overlaid
    }

    /// Paints at least the part of `item` in `clip`, and returns an area that holds what it painted.
    fn item(&mut self, item: &Item<'_>, clip: &Rect, refresh: bool) -> Rect {
        let area = item.area;
        let part = item.area.intersection(clip);
        if item.is_divisible() {
            self.uncovered_parts(item, &part);
            return part;
        }
        if self.scene.cover(&Query::above(part, item.depth)).is_some() {
            return part;
        }
        let painted = match item.shape {
            Shape::Outline(color) if part == area => self.whole(area, &Op::Outline { area, color }),
            Shape::Outline(color) => {
                area.edges().iter().for_each(|edge| self.fill(&edge.intersection(clip), color));
                part
            }
            Shape::Text { .. } => self.text_item(item, clip),
            Shape::Stamps { stamps, color } => {
                self.stamps(&mut |stamp| stamps.iter().for_each(|each| stamp(each.at(area).intersection(clip), color)));
                part
            }

            Shape::Icon { library, id, keyed } => self.whole(area, &Op::Icon { area, library, id, keyed }),
            _ => self.picture(item, &part, refresh),
        };
        if self.overdraw == Overdraw::Avoided && self.is_overlaid(&painted, item.depth) {
            self.overdrawn = self.overdrawn.union(&painted);
        }
        painted
    }

    fn picture(&mut self, item: &Item<'_>, part: &Rect, refresh: bool) -> Rect {
        self.wire.profile.pictures.map_or(*part, |pictures| (pictures.paint)(self, item, *part, refresh))
    }

    fn whole(&mut self, area: Rect, op: &Op<'_>) -> Rect {
        self.send(op);
        area
    }

    /// Paints `part` of a fill or a copy, less what opaque items will cover.
    fn uncovered_parts(&mut self, item: &Item<'_>, part: &Rect) {
        let mut pieces = Pieces::new(*part);
        self.scene.visit(&Query::above(*part, item.depth), &mut |above| {
            if above.is_opaque() || self.exact_background(above).is_some() {
                pieces.cut(&above.area);
            } else if matches!(above.shape, Shape::Outline(_)) && self.overdraw == Overdraw::Avoided {
                above.area.edges().into_iter().for_each(|edge| pieces.cut(&edge));
            } else if above.touches(part) {
                self.overdrawn = self.overdrawn.union(&above.area.intersection(part));
            }
        });
        if !pieces.exact {
            self.crowded = true;
            self.overdrawn = self.overdrawn.union(part);
        }
        let bounds = [if *part == self.wire.screen && !pieces.as_slice().is_empty() { *part } else { pieces.bounds() }];
        let pieces = match (self.overdraw, pieces.as_slice()) {
            (Overdraw::Avoided, pieces) | (Overdraw::Reduced, pieces @ [_, _]) => pieces,
            _ => &bounds,
        };
        for &area in pieces.iter().filter(|area| !area.is_empty()) {
            match item.shape {
                Shape::Fill(color) => self.fill(&area, color),
                _ => _ = self.picture(item, &area, false),
            }
        }
    }

    /// Two fills of one colour become one if what lies between them has that colour too.
    fn fill(&mut self, area: &Rect, color: Color) {
        let (waiting, its_color) = self.pending;
        if area.is_empty() {
            return;
        }
        let both = waiting.union(area);
        if !waiting.is_empty()
            && its_color == color
            && (waiting.joins(area) || self.scene.uniform(&Query::all(both)) == Some(color))
        {
            self.pending.0 = both;
        } else {
            self.flush();
            self.pending = (*area, color);
        }
    }

    pub fn send(&mut self, op: &Op<'_>) {
        self.flush();
        self.wire.send(op);
    }

    pub fn flush(&mut self) {
        let (area, color) = core::mem::take(&mut self.pending);
        if !area.is_empty() {
            self.wire.send(&Op::Fill { area, color });
        }
    }
}
