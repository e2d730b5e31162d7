//! Chooses between the ways to make a change, by sending each of them to a counter.

use dwin_ui_scene::{Dirty, DirtyKind, Move, Moved, Query, Rect, Region, Shift, diff};

use crate::paint::{Overdraw, Painter};
use crate::wire::{Held, Op, Wire};
use crate::{Job, Profile};

const MAX_MOVES: usize = 2;
/// How many regions of dirty areas are repaired one by one, before the rest of the screen is simply repainted.
const MAX_PASSES: usize = 16;
/// With more changed items than this, looking for those that only moved is not worth the time.
const MAX_TRACKED: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    moves: [Move; MAX_MOVES],
    move_count: usize,
    /// An area that is repainted from the bottom.
    sweep: Rect,
}

/// What a first look at a change found.
struct Findings {
    /// The bounds of all changes, and of those that are not text.
    bounds: Rect,
    shapes: Rect,
    gone_shapes: u16,
    leads: Leads,
}

struct Survey<'a> {
    findings: &'a mut Findings,
    /// The fingerprints of changed items. The lowest bit tells whether the item has gone.
    tracked: [(u32, Rect); MAX_TRACKED],
    changed: usize,
}

/// Content that may have moved.
struct Lead {
    /// A tight area that may do, and then the whole.
    areas: [Rect; 2],
    shift: Shift,
}

struct Leads {
    all: [Lead; MAX_MOVES + 1],
    count: usize,
}

impl Leads {
    #[inline(never)]
    fn add(&mut self, tight: &Rect, whole: &Rect, shift: Shift) {
        if let Some(free) = self.all.get_mut(self.count) {
            (*free, self.count) = (Lead { areas: [*tight, *whole], shift }, self.count + 1);
        }
    }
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
    #[inline(never)]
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
            self.best.copy(plan);
            self.lowest = total;
        }
    }
}

impl Findings {
    const NOTHING: Self = Self {
        bounds: Rect::EMPTY,
        shapes: Rect::EMPTY,
        gone_shapes: 0,
        leads: Leads { all: [const { Lead { areas: [Rect::EMPTY; 2], shift: Shift::NONE } }; MAX_MOVES + 1], count: 0 },
    };
}

impl Survey<'_> {
    fn track(&mut self, print: u32, area: &Rect) {
        if self.tracked.get(self.changed.wrapping_sub(1)).is_none_or(|last| last.0 != print || last.1 != *area) {
            _ = self.tracked.get_mut(self.changed).map(|free| *free = (print, *area));
            self.changed += 1;
        }
    }

    /// Adds a lead for items that went in one place and came in another.
    #[inline(never)]
    fn pair_up(&mut self) {
        let Self { findings: Findings { leads, .. }, tracked, changed } = self;
        let (hinted, tracked) = (leads.count, tracked.get(..*changed).unwrap_or_default());
        for &(print, from) in tracked.iter().filter(|(print, _)| print & 1 == 1) {
            for &(_, to) in tracked
                .iter()
                .filter(|&&(other, to)| other == print - 1 && (to.left == from.left) != (to.top == from.top))
            {
                let (area, shift) = (from.union(&to), Shift { x: to.left - from.left, y: to.top - from.top });
                match leads
                    .all
                    .get_mut(hinted..leads.count)
                    .unwrap_or_default()
                    .iter_mut()
                    .find(|lead| lead.shift == shift)
                {
                    Some(lead) => lead.areas[1] = lead.areas[1].union(&area),
                    None => leads.add(&area, &area, shift),
                }
            }
        }
    }
}

impl Plan {
    pub const PLAIN: Self = Self {
        moves: [Move { area: Rect::EMPTY, shift: Shift::NONE, color: 0, floor: 0 }; MAX_MOVES],
        move_count: 0,
        sweep: Rect::EMPTY,
    };

    /// Makes it the plan that moves nothing, and repaints `area` from the bottom.
    pub fn only_sweep(&mut self, area: Rect) {
        (self.move_count, self.sweep) = (0, area);
    }

    /// Turns the plain plan into the cheapest. Returns whether `region` holds its first pass.
    #[inline(never)]
    pub fn improve(&mut self, job: &Job<'_>, damaged: Rect, wire: &Wire<'_>, region: &mut Region) -> bool {
        let mut findings = Findings::NOTHING;
        self.survey(job, damaged, region, &mut findings);
        let sweeps = findings.gone_shapes >= 2 || region.overflow().is_some();
        let is_plain = findings.leads.count == 0 && !sweeps;
        if !is_plain {
            self.try_others(job, damaged, wire, region, (&findings, sweeps));
        }
        is_plain
    }

    #[inline(never)]
    fn survey(&self, job: &Job<'_>, damaged: Rect, region: &mut Region, findings: &mut Findings) {
        let mut survey = Survey { findings, tracked: [(0, Rect::EMPTY); MAX_TRACKED], changed: 0 };
        self.collect(job, damaged, region, Some(&mut survey));
        survey.pair_up();
    }

    #[inline(always)]
    fn try_others(
        &mut self,
        job: &Job<'_>,
        damaged: Rect,
        wire: &Wire<'_>,
        region: &mut Region,
        (survey, sweeps): (&Findings, bool),
    ) {
        let Wire { profile, screen, held, .. } = *wire;
        let (mut plan, mut selector) =
            (Self::PLAIN, PlanSelector { job, damaged, profile, screen, held, region, best: self, lowest: u32::MAX });
        // Moves go first: they are likely to win, and then the costly plain plan is given up early.
        for Lead { areas, shift } in survey.leads.all.iter().take(survey.leads.count) {
            plan.copy(selector.best);
            for area in areas.iter().skip(usize::from(areas[0] == areas[1])) {
                if plan.add_move(job, wire, area, *shift).is_some() {
                    selector.consider(&plan);
                    plan.move_count -= 1;
                }
            }
        }
        if selector.best.move_count > 1 {
            plan.copy(selector.best);
            plan.move_count -= 1;
            plan.moves[0] = plan.moves[1];
            selector.consider(&plan);
        }
        plan.only_sweep(screen);
        for sweep in [&Rect::EMPTY, &survey.shapes, &survey.bounds, &screen].iter().take(if sweeps { 4 } else { 1 }) {
            if core::mem::replace(&mut plan.sweep, **sweep) != **sweep {
                selector.consider(&plan);
            }
        }
    }

    /// Out of line, as the compiler otherwise links `memmove` for it.
    #[inline(never)]
    fn copy(&mut self, other: &Self) {
        *self = *other;
    }

    fn moves(&self) -> &[Move] {
        self.moves.get(..self.move_count).unwrap_or_default()
    }

    #[inline(never)]
    fn add_move(&mut self, job: &Job<'_>, wire: &Wire<'_>, area: &Rect, shift: Shift) -> Option<()> {
        if !wire.profile.can_move(*area, shift, wire.screen) || self.moves().iter().any(|step| step.area.overlaps(area))
        {
            return None;
        }
        *self.moves.get_mut(self.move_count)? = Move::new(job.change.before(), *area, shift)?;
        self.move_count += 1;
        Some(())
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
        for &Move { area, shift, color, .. } in self.moves() {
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
        let before = Moved { scene: job.change.before(), damaged, moves: self.moves() };
        let mut compare = |query: &Query, shift: Shift| {
            let mut changed = Rect::EMPTY;
            diff(before.simplest(), job.change.after(), query, &mut |difference| {
                let (item, dirty) = (difference.item, difference.dirty);
                if !self.sweep.contains(&dirty.area) {
                    region.add(dirty);
                }
                let Some(survey) = &mut survey else { return };
                changed = changed.union(if item.is_divisible() { &dirty.area } else { &item.area });
                if dirty.kind != DirtyKind::Text {
                    let Findings { shapes, gone_shapes, .. } = survey.findings;
                    (*shapes, *gone_shapes) =
                        (shapes.union(&dirty.area), gone_shapes.saturating_add(difference.gone.into()));
                }
                survey.track(item.fingerprint() << 1 | u32::from(difference.gone), &item.area);
            });
            if let Some(Survey { findings: survey, .. }) = survey.as_mut().filter(|_| !changed.is_empty()) {
                survey.bounds = survey.bounds.union(&changed);
                if shift != Shift::NONE {
                    survey.leads.add(&changed.intersection(&query.area), &query.area, shift);
                }
            }
        };
        // A change inside a moved area is found with that area.
        job.change.changes(&mut |query, shift| {
            if !self.moves().iter().any(|step| step.area.contains(&query.area)) {
                compare(query, shift);
            }
        });
        for area in self.moves().iter().map(|step| step.area).chain([damaged]).filter(|area| !area.is_empty()) {
            compare(&Query::all(area), Shift::NONE);
        }
    }
}
