//! Repairs dirty areas from the wanted scene.

pub(crate) mod pictures;
mod repair;
mod stamps;
mod text;

use dwin_ui_scene::{Color, Item, Pieces, Query, Rect, Scene, Shape};

use crate::Job;

use crate::Profile;
use crate::wire::{Held, Op, Sink, Wire};
pub(crate) use repair::Repairs;

/// What painting keeps from one call to the next.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bookmark {
    /// What the panel holds, and the fill that waits, after the last step that was finished.
    pub held: Held,
    pending: (Rect, Color),
    /// How many frames of the next step have gone.
    frames: u32,
    pub has_sent: bool,
}

impl Bookmark {
    pub const fn new(held: Held) -> Self {
        Self { held, pending: (Rect::EMPTY, 0), frames: 0, has_sent: false }
    }

    // Measured: without this the firmware takes more flash, for `memmove`.
    #[inline(never)]
    pub fn restart(&mut self, held: &Held) {
        *self = Self::new(*held);
    }
}

/// What every part of an update works with.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub job: &'a Job<'a>,
    pub profile: &'a Profile,
    pub screen: Rect,
    /// What a healing tile that was cut short may have left wrong.
    pub damaged: Rect,
}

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
    pub wire: Wire<'w>,
    pub bookmark: &'a mut Bookmark,
    /// How many more steps this call may take.
    pub steps: &'a mut u32,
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
    pub fn new(setting: &Setting<'w>, bookmark: &'a mut Bookmark, steps: &'a mut u32, sink: Sink<'w>) -> Self
    where
        'w: 'a,
    {
        let Setting { job, profile, screen, .. } = *setting;
        Self {
            wire: Wire::new(profile, screen, bookmark.held, sink),
            pending: bookmark.pending,
            bookmark,
            steps,
            job,
            scene: job.change.after(),
            overdraw: Overdraw::Allowed,
            fresh_backdrop: false,
            overdrawn: Rect::EMPTY,
            crowded: false,
        }
    }

    pub fn stopped(&self) -> bool {
        self.wire.stopped
    }

    /// Does some painting, and returns whether all its frames were taken. If not, a later call does it again, and
    /// skips those that were.
    pub fn step(&mut self, paint: &mut dyn FnMut(&mut Self)) -> bool {
        self.wire.stopped |= *self.steps == 0;
        if self.stopped() {
            return false;
        }
        *self.steps -= 1;
        self.wire.frames = 0;
        self.wire.skip = self.bookmark.frames;
        paint(self);
        if self.stopped() {
            self.bookmark.frames = self.wire.frames;
            return false;
        }
        let has_sent = self.bookmark.has_sent || self.wire.frames > 0;
        *self.bookmark = Bookmark { held: self.wire.held, pending: self.pending, frames: 0, has_sent };
        true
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
