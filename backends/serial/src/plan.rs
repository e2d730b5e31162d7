//! Chooses between the ways to make a change, by sending each of them to a counter.

use dwin_ui_scene::{Dirty, DirtyKind, Move, Moved, Query, Rect, Region, Shift, diff};
use heapless::Vec;

use crate::paint::{Overdraw, Painter};
use crate::wire::{Held, Op, Wire};
use crate::{Job, Profile};

const MAX_MOVES: usize = 2;
/// How many regions of dirty areas are repaired one by one, before the rest of the screen is simply repainted.
const MAX_PASSES: usize = 16;
/// With more changed items than this, looking for those that only moved is not worth the time.
const MAX_TRACKED: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    moves: Vec<Move, MAX_MOVES>,
    /// An area that is repainted from the bottom.
    sweep: Rect,
}

/// What a first look at a change found.
struct Findings {
    /// The bounds of all changes, and of those that are not text.
    bounds: Rect,
    shapes: Rect,
    gone_shapes: u16,
    leads: Vec<Lead, { MAX_MOVES + 1 }>,
}

struct Survey<'a> {
    findings: &'a mut Findings,
    /// The fingerprints of changed items. The lowest bit tells whether the item has gone.
    tracked: Vec<(u32, Rect), MAX_TRACKED>,
    /// Whether more changed than that.
    is_crowded: bool,
}

/// Content that may have moved.
struct Lead {
    /// A tight area that may do, and then the whole.
    areas: [Rect; 2],
    shift: Shift,
}

/// Keeps the cheapest of the plans that it is shown.
struct PlanSelector<'a> {
    job: &'a Job<'a>,
    damaged: Rect,
    profile: &'a Profile,
    screen: Rect,
    held: Held,
    region: &'a mut Region,
    best: &'a mut Plan,
    /// In microseconds of the panel's time.
    lowest: u32,
}

impl PlanSelector<'_> {
    fn consider(&mut self, plan: &Plan) {
        let mut total = 0u32;
        let mut count = |frame: &[u8], micros: u32| {
            total = total
                .saturating_add((frame.len() as u32).saturating_mul(self.profile.micros_per_byte))
                .saturating_add(micros);
            total < self.lowest
        };
        plan.send(
            self.job,
            self.damaged,
            &mut Wire::new(self.profile, self.screen, self.held, &mut count),
            self.region,
            false,
        );
        if total < self.lowest {
            self.best.clone_from(plan);
            self.lowest = total;
        }
    }
}

impl Findings {
    const NOTHING: Self = Self { bounds: Rect::EMPTY, shapes: Rect::EMPTY, gone_shapes: 0, leads: Vec::new() };
}

impl Survey<'_> {
    fn track(&mut self, print: u32, area: &Rect) {
        if self.tracked.last() != Some(&(print, *area)) {
            self.is_crowded |= self.tracked.push((print, *area)).is_err();
        }
    }

    /// Adds a lead for items that went in one place and came in another.
    fn pair_up(&mut self) {
        let Self { findings: Findings { leads, .. }, tracked, is_crowded: false } = self else { return };
        let hinted = leads.len();
        for &(print, from) in tracked.iter().filter(|(print, _)| print & 1 == 1) {
            for &(_, to) in tracked
                .iter()
                .filter(|&&(other, to)| other == print - 1 && (to.left == from.left) != (to.top == from.top))
            {
                let area = from.union(&to);
                let shift = Shift { x: to.left - from.left, y: to.top - from.top };
                match leads.iter_mut().skip(hinted).find(|lead| lead.shift == shift) {
                    Some(lead) => lead.areas[1] = lead.areas[1].union(&area),
                    // A lead that finds no room is not tried.
                    None => _ = leads.push(Lead { areas: [area; 2], shift }),
                }
            }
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

    /// Turns the plain plan into the cheapest. Returns whether `region` holds its first pass.
    pub fn improve(&mut self, job: &Job<'_>, damaged: Rect, wire: &Wire<'_>, region: &mut Region) -> bool {
        let mut findings = Findings::NOTHING;
        self.survey(job, damaged, region, &mut findings);
        let sweeps = findings.gone_shapes >= 2 || region.overflow().is_some();
        let is_plain = findings.leads.is_empty() && !sweeps;
        if !is_plain {
            self.try_others(job, damaged, wire, region, (&findings, sweeps));
        }
        is_plain
    }

    // Measured: without this the firmware takes more stack.
    #[inline(never)]
    fn survey(&self, job: &Job<'_>, damaged: Rect, region: &mut Region, findings: &mut Findings) {
        let mut survey = Survey { findings, tracked: Vec::new(), is_crowded: false };
        self.collect(job, damaged, region, Some(&mut survey));
        survey.pair_up();
    }

    fn try_others(
        &mut self,
        job: &Job<'_>,
        damaged: Rect,
        wire: &Wire<'_>,
        region: &mut Region,
        (survey, sweeps): (&Findings, bool),
    ) {
        let Wire { profile, screen, held, .. } = *wire;
        let mut plan = Self::PLAIN;
        let mut selector = PlanSelector { job, damaged, profile, screen, held, region, best: self, lowest: u32::MAX };
        // Moves go first: they are likely to win, and then the costly plain plan is given up early.
        for Lead { areas, shift } in &survey.leads {
            plan.clone_from(selector.best);
            for area in areas.iter().skip(usize::from(areas[0] == areas[1])) {
                if plan.add_move(job, wire, area, *shift).is_some() {
                    selector.consider(&plan);
                    plan.moves.pop();
                }
            }
        }
        if selector.best.moves.len() > 1 {
            plan.clone_from(selector.best);
            plan.moves.swap_remove(0);
            selector.consider(&plan);
        }
        plan.only_sweep(screen);
        for &sweep in [Rect::EMPTY, survey.shapes, survey.bounds, screen].iter().take(if sweeps { 4 } else { 1 }) {
            if plan.sweep != sweep {
                plan.sweep = sweep;
                selector.consider(&plan);
            }
        }
    }

    // Measured: without this the firmware takes more stack.
    #[inline(never)]
    fn add_move(&mut self, job: &Job<'_>, wire: &Wire<'_>, area: &Rect, shift: Shift) -> Option<()> {
        if !wire.profile.can_move(*area, shift, wire.screen) || self.moves.iter().any(|step| step.area.overlaps(area)) {
            return None;
        }
        self.moves.push(Move::new(job.change.before(), *area, shift)?).ok()
    }

    /// Sends the frames. With `collected`, `region` already holds the first pass.
    pub fn send(&self, job: &Job<'_>, damaged: Rect, wire: &mut Wire<'_>, region: &mut Region, mut collected: bool) {
        let screen = wire.screen;
        if wire.held.animations != 0 {
            let pictures = wire.profile.pictures.filter(|_| self.sweep != screen);
            let kept = pictures.map_or(0, |pictures| (pictures.steady_animations)(job, screen)) & wire.held.animations;
            if kept != wire.held.animations {
                wire.send(&Op::KeepAnimations(kept));
            }
        }
        let backdrop = job.backdrop.filter(|_| job.backdrop != wire.held.backdrop);
        let mut painter = Painter::new(wire, job, Overdraw::Allowed);
        if let Some(picture) = backdrop {
            painter.send(&Op::ShowPicture(picture));
            painter.fresh_backdrop = true;
        }
        for &Move { area, shift, color, .. } in &self.moves {
            painter.send(&Op::Move { area, shift, color });
        }
        if !self.sweep.is_empty() {
            painter.repair(&Dirty::all(self.sweep));
        }
        painter.overdraw = Overdraw::Reduced;
        if !collected {
            region.clear();
        }
        for pass in 1..=MAX_PASSES {
            if self.sweep == screen || painter.stopped() {
                break;
            }
            if !core::mem::take(&mut collected) {
                self.collect(job, damaged, region, None);
            }
            painter.repair_all(region.as_slice());
            let Some(top) = region.overflow() else { break };
            if pass == MAX_PASSES {
                painter.repair(&Dirty::all(Rect { top, ..screen }));
            }
            region.next_pass();
        }
        painter.flush();
    }

    /// Adds what is left to paint after the moves and the sweep to `region`.
    fn collect(&self, job: &Job<'_>, damaged: Rect, region: &mut Region, mut survey: Option<&mut Survey<'_>>) {
        let before = Moved { scene: job.change.before(), damaged, moves: &self.moves };
        let mut compare = |query: &Query, shift: Shift| {
            let mut changed = Rect::EMPTY;
            diff(before.simplest(), job.change.after(), query, &mut |difference| {
                let item = difference.item;
                let dirty = difference.dirty;
                if !self.sweep.contains(&dirty.area) {
                    region.add(dirty);
                }
                let Some(survey) = &mut survey else { return };
                changed = changed.union(if item.is_divisible() { &dirty.area } else { &item.area });
                if dirty.kind != DirtyKind::Text {
                    let Findings { shapes, gone_shapes, .. } = survey.findings;
                    *shapes = shapes.union(&dirty.area);
                    *gone_shapes = gone_shapes.saturating_add(difference.gone.into());
                }
                survey.track(item.fingerprint() << 1 | u32::from(difference.gone), &item.area);
            });
            if let Some(Survey { findings: survey, .. }) = survey.as_mut().filter(|_| !changed.is_empty()) {
                survey.bounds = survey.bounds.union(&changed);
                if shift != Shift::NONE {
                    _ = survey.leads.push(Lead { areas: [changed.intersection(&query.area), query.area], shift });
                }
            }
        };
        // A change inside a moved area is found with that area.
        job.change.changes(&mut |query, shift| {
            if !self.moves.iter().any(|step| step.area.contains(&query.area)) {
                compare(query, shift);
            }
        });
        for area in self.moves.iter().map(|step| step.area).chain([damaged]).filter(|area| !area.is_empty()) {
            compare(&Query::all(area), Shift::NONE);
        }
    }
}
