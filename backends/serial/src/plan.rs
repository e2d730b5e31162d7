//! A way to make a change, and how it is carried out a step at a time.

mod choose;
mod collect;
mod survey;

use dwin_ui_scene::{Move, Rect, Region};
use heapless::Vec;

use crate::paint::{Overdraw, Painter, Repairs, Setting};
use crate::wire::Op;
pub use choose::cheapest_sweep;
pub(crate) use choose::{Planner, Planning, Workspace};
use collect::{Collection, Collector};

const MAX_MOVES: usize = 2;
/// How many regions of dirty areas are repaired one by one, before the rest of the screen is simply repainted.
const MAX_PASSES: u8 = 16;

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    moves: Vec<Move, MAX_MOVES>,
    /// An area that is repainted from the bottom.
    sweep: Rect,
}

#[derive(Clone, Copy, Debug)]
enum Stage {
    Start,
    Sweep(Repairs),
    Collect(Collection),
    Repair(Repairs),
    /// Repaints all that lies below the last pass.
    Rest(Repairs),
    End,
}

/// How far a plan has been carried out.
#[derive(Clone, Debug)]
pub(crate) struct Execution {
    stage: Stage,
    pass: u8,
    /// The areas of this pass.
    region: Region,
    /// Whether those of the first pass are there already.
    is_collected: bool,
    has_fresh_backdrop: bool,
}

impl Execution {
    pub const fn new() -> Self {
        Self { stage: Stage::Start, pass: 1, region: Region::new(), is_collected: false, has_fresh_backdrop: false }
    }

    /// With `is_collected`, it is for the plan whose first pass it holds.
    pub fn restart(&mut self, is_collected: bool) {
        self.stage = Stage::Start;
        self.pass = 1;
        self.is_collected = is_collected;
        if !is_collected {
            self.region.clear();
        }
    }

    /// Makes it repaint one area and no more.
    pub fn only_repaint(&mut self, repairs: Repairs) {
        self.stage = Stage::Rest(repairs);
        self.has_fresh_backdrop = false;
    }

    /// Goes on with a plan. Returns whether that is done.
    pub fn advance(&mut self, plan: &Plan, setting: &Setting<'_>, painter: &mut Painter<'_, '_>) -> bool {
        loop {
            painter.fresh_backdrop = self.has_fresh_backdrop;
            if matches!(self.stage, Stage::Repair(_) | Stage::Rest(_)) && painter.overdraw == Overdraw::Allowed {
                painter.overdraw = Overdraw::Reduced;
            }
            let is_done = match &mut self.stage {
                Stage::Start => {
                    self.has_fresh_backdrop =
                        setting.job.backdrop.is_some_and(|picture| painter.wire.held.backdrop != Some(picture));
                    let is_needed =
                        self.has_fresh_backdrop || !plan.moves.is_empty() || painter.wire.held.animations != 0;
                    !is_needed || painter.step(&mut |painter| plan.prepare(setting, painter))
                }
                Stage::Sweep(repairs) | Stage::Rest(repairs) => painter.repair(&[], repairs),
                Stage::Collect(collection) => {
                    let steps = &mut *painter.steps;
                    collection
                        .advance(setting, &mut Collector { plan, region: &mut self.region, observer: &mut (), steps })
                }
                Stage::Repair(repairs) => painter.repair(self.region.as_slice(), repairs),
                Stage::End => return true,
            };
            if !is_done {
                return false;
            }
            self.stage = self.next_stage(plan, setting);
        }
    }

    fn next_stage(&mut self, plan: &Plan, Setting { job, screen, .. }: &Setting<'_>) -> Stage {
        match (&self.stage, self.region.overflow()) {
            (Stage::Start, _) => Stage::Sweep(Repairs::of(job.change.after(), plan.sweep)),
            (Stage::Sweep(_), _) if plan.sweep == *screen => Stage::End,
            (Stage::Sweep(_), _) if !self.is_collected => Stage::Collect(Collection::START),
            (Stage::Sweep(_) | Stage::Collect(_), _) => Stage::Repair(Repairs::START),
            (Stage::Repair(_), Some(top)) if self.pass == MAX_PASSES => {
                Stage::Rest(Repairs::of(job.change.after(), Rect { top, ..*screen }))
            }
            (Stage::Repair(_), Some(_)) => {
                self.pass += 1;
                self.region.next_pass();
                Stage::Collect(Collection::START)
            }
            _ => Stage::End,
        }
    }
}

impl Plan {
    pub const PLAIN: Self = Self { moves: Vec::new(), sweep: Rect::EMPTY };

    /// Makes it the plan that moves nothing, and repaints `area` from the bottom.
    pub fn only_sweep(&mut self, area: Rect) {
        self.moves.clear();
        self.sweep = area;
    }

    /// Sends what comes before any painting.
    fn prepare(&self, Setting { job, profile, screen, .. }: &Setting<'_>, painter: &mut Painter<'_, '_>) {
        let held = painter.wire.held;
        if held.animations != 0 {
            let pictures = profile.pictures.filter(|_| self.sweep != *screen);
            let kept = pictures.map_or(0, |pictures| (pictures.steady_animations)(job, *screen)) & held.animations;
            if kept != held.animations {
                painter.send(&Op::KeepAnimations(kept));
            }
        }
        if let Some(picture) = job.backdrop.filter(|_| job.backdrop != held.backdrop) {
            painter.send(&Op::ShowPicture(picture));
        }
        for &Move { area, shift, color, .. } in &self.moves {
            painter.send(&Op::Move { area, shift, color });
        }
    }
}
