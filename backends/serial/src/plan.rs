//! Chooses between the ways to make a change, by sending each of them to a counter.

use dwin_ui_scene::{Dirty, DirtyKind, Move, Moved, Query, Rect, Region, Shape, Shift, diff};

use crate::Job;
use crate::paint::{Care, Painter};
use crate::wire::{Op, Wire};

const MAX_MOVES: usize = 3;
/// How many regions of dirty areas are repaired one by one, before the rest of the screen is simply repainted.
const MAX_PASSES: usize = 16;
/// With more changed items than this, looking for those that only moved is not worth the time.
const MAX_TRACKED: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Plan {
    moves: [Move; MAX_MOVES],
    move_count: u8,
    /// An area that is repainted from the bottom.
    sweep: Rect,
}

/// What a first look at a change found.
#[derive(Default)]
struct Survey {
    /// The bounds of all changes, and of those that are not text.
    bounds: Rect,
    shapes: Rect,
    gone_shapes: u16,
    /// Areas whose content may have moved, each with a tighter one that may do as well.
    leads: [(Rect, Rect, Shift); MAX_MOVES + 1],
    lead_count: usize,
    /// The fingerprints of changed items. The lowest bit tells whether the item has gone.
    tracked: [(u32, Rect); MAX_TRACKED],
    changed: usize,
}

impl Survey {
    fn lead(&mut self, lead: (Rect, Rect, Shift)) {
        if let Some(free) = self.leads.get_mut(self.lead_count) {
            (*free, self.lead_count) = (lead, self.lead_count + 1);
        }
    }

    /// Adds a lead for items that went in one place and came in another.
    fn pair_up(&mut self) {
        let (hinted, tracked) = (self.lead_count, self.tracked);
        let tracked = tracked.get(..self.changed).unwrap_or_default();
        for &(print, from) in tracked.iter().filter(|(print, _)| print & 1 == 1) {
            for &(_, to) in tracked
                .iter()
                .filter(|&&(other, to)| other == print - 1 && (to.left == from.left) != (to.top == from.top))
            {
                let (area, shift) = (from.union(to), Shift { x: to.left - from.left, y: to.top - from.top });
                match self.leads.iter_mut().take(self.lead_count).skip(hinted).find(|lead| lead.2 == shift) {
                    Some(lead) => lead.0 = lead.0.union(area),
                    None => self.lead((area, area, shift)),
                }
            }
        }
    }
}

impl Plan {
    /// Repaints the whole screen.
    pub fn everything(screen: Rect) -> Self {
        Self { sweep: screen, ..Self::default() }
    }

    /// Returns the cheapest plan, and whether `region` holds its first pass.
    #[inline(never)]
    pub fn choose(job: &Job<'_>, spoilt: Rect, wire: &Wire<'_>, region: &mut Region) -> (Self, bool) {
        let (plain, mut survey) = (Self::default(), Survey::default());
        region.clear();
        plain.collect(job, spoilt, region, Some(&mut survey));
        survey.pair_up();
        let sweeps = survey.gone_shapes >= 2 || region.overflow().is_some();
        if survey.lead_count == 0 && !sweeps {
            return (plain, true);
        }
        let mut best = (plain, u32::MAX);
        let mut consider = |plan: Self, best: &mut (Self, u32)| {
            let cost = plan.cost(job, spoilt, wire, region, best.1);
            if cost < best.1 {
                *best = (plan, cost);
            }
        };
        // Moves go first: they are likely to win, and then the costly plain plan is given up early.
        for &(area, tighter, shift) in survey.leads.iter().take(survey.lead_count) {
            let base = best.0;
            for area in [tighter, area].into_iter().skip(usize::from(area == tighter)) {
                if let Some(plan) = base.with_move(job, wire, area, shift) {
                    consider(plan, &mut best);
                }
            }
        }
        let mut rest = best.0;
        if rest.move_count > 1 {
            rest.move_count -= 1;
            rest.moves[0] = rest.moves[usize::from(rest.move_count) % MAX_MOVES];
            consider(rest, &mut best);
        }
        let mut previous = wire.screen;
        for sweep in [Rect::EMPTY, survey.shapes, survey.bounds].into_iter().take(if sweeps { 3 } else { 1 }) {
            if core::mem::replace(&mut previous, sweep) != sweep {
                consider(Self { sweep, ..plain }, &mut best);
            }
        }
        if sweeps {
            consider(Self::everything(wire.screen), &mut best);
        }
        (best.0, false)
    }

    fn moves(&self) -> &[Move] {
        self.moves.get(..self.move_count.into()).unwrap_or_default()
    }

    fn with_move(mut self, job: &Job<'_>, wire: &Wire<'_>, area: Rect, shift: Shift) -> Option<Self> {
        if !wire.profile.can_move(shift, wire.screen) || self.moves().iter().any(|step| step.area.overlaps(area)) {
            return None;
        }
        *self.moves.get_mut(usize::from(self.move_count))? = Move::new(job.change.before(), area, shift)?;
        self.move_count += 1;
        Some(self)
    }

    /// What it costs in microseconds of the panel's time, or anything from `limit` up.
    fn cost(&self, job: &Job<'_>, spoilt: Rect, wire: &Wire<'_>, region: &mut Region, limit: u32) -> u32 {
        let mut total = 0u32;
        let mut count = |frame: &[u8], micros: u32| {
            total = total
                .saturating_add((frame.len() as u32).saturating_mul(wire.profile.micros_per_byte))
                .saturating_add(micros);
            total < limit
        };
        self.send(job, spoilt, &mut Wire::new(wire.profile, wire.screen, wire.held, &mut count), region, false);
        total
    }

    /// Sends the frames. With `collected`, `region` already holds the first pass.
    pub fn send(&self, job: &Job<'_>, spoilt: Rect, wire: &mut Wire<'_>, region: &mut Region, mut collected: bool) {
        let screen = wire.screen;
        if wire.held.animations != 0 {
            let kept = self.steady_animations(job, screen) & wire.held.animations;
            if kept != wire.held.animations {
                wire.send(&Op::KeepAnimations(kept));
            }
        }
        let backdrop = job.backdrop.filter(|_| job.backdrop != wire.held.backdrop);
        let mut painter = Painter::new(wire, job, Care::Sweep);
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
        painter.care = Care::Update;
        if !collected {
            region.clear();
        }
        for pass in 1..=MAX_PASSES {
            if self.sweep == screen || painter.stopped() {
                break;
            }
            if !core::mem::take(&mut collected) {
                self.collect(job, spoilt, region, None);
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

    /// The animations that stay where they are. The others must stop before anything is painted over them.
    fn steady_animations(&self, job: &Job<'_>, screen: Rect) -> u16 {
        let mut steady = 0;
        if self.sweep != screen {
            job.change.after().visit(&Query::all(screen), &mut |item| {
                let Shape::Animation { group, .. } = item.shape else { return };
                job.change.before().visit(&Query { area: item.area, from: item.depth, to: item.depth }, &mut |old| {
                    let same = old.area == item.area
                        && matches!(old.shape, Shape::Animation { group: its, .. } if its == group);
                    steady |= u16::from(same) << (group % 16);
                });
            });
        }
        steady
    }

    /// Adds what is left to paint after the moves and the sweep to `region`.
    fn collect(&self, job: &Job<'_>, spoilt: Rect, region: &mut Region, mut survey: Option<&mut Survey>) {
        let before = Moved { scene: job.change.before(), spoilt, moves: self.moves() };
        let mut compare = |query: &Query, shift: Shift| {
            let mut changed = Rect::EMPTY;
            diff(&before, job.change.after(), query, &mut |difference| {
                let (item, dirty) = (difference.item, difference.dirty);
                if !self.sweep.contains(dirty.area) {
                    region.add(dirty);
                }
                let Some(survey) = &mut survey else { return };
                changed = changed.union(if item.is_divisible() { dirty.area } else { item.area });
                if dirty.kind != DirtyKind::Text {
                    survey.shapes = survey.shapes.union(dirty.area);
                    survey.gone_shapes = survey.gone_shapes.saturating_add(difference.gone.into());
                }
                let print = (item.fingerprint() << 1 | u32::from(difference.gone), item.area);
                if survey.tracked.get(survey.changed.wrapping_sub(1)) != Some(&print) {
                    _ = survey.tracked.get_mut(survey.changed).map(|free| *free = print);
                    survey.changed += 1;
                }
            });
            if let Some(survey) = survey.as_mut().filter(|_| !changed.is_empty()) {
                survey.bounds = survey.bounds.union(changed);
                if shift != Shift::NONE {
                    survey.lead((query.area, changed.intersection(query.area), shift));
                }
            }
        };
        // A change inside a moved area is found with that area.
        job.change.changes(&mut |query, shift| {
            if !self.moves().iter().any(|step| step.area.contains(query.area)) {
                compare(query, shift);
            }
        });
        for area in self.moves().iter().map(|step| step.area).chain([spoilt]).filter(|area| !area.is_empty()) {
            compare(&Query::all(area), Shift::NONE);
        }
    }
}
