//! Chooses between the ways to make a change, by sending each of them to a counter.

use dwin_ui_scene::{Move, Moved, Rect, Scene};

use super::collect::{Collection, Collector};
use super::survey::{Lead, MAX_LEADS, Survey};
use super::{Execution, Plan};
use crate::paint::{Bookmark, Painter, Setting};
use crate::wire::Held;
use crate::{Job, Profile};

/// The plans that may be tried, in order.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Candidate {
    /// The plain plan goes first if little has changed, as the survey has done half of its work.
    PlainFirst,
    /// The best so far, and a move of one of a lead's two areas.
    Moving {
        lead: u8,
        is_whole: bool,
    },
    OnlyLastMove,
    /// Otherwise it goes after the moves, which are likely to win, and then it is given up early.
    PlainLast,
    SweepShapes,
    SweepBounds,
    SweepScreen,
}

impl Candidate {
    fn next(self) -> Option<Self> {
        Some(match self {
            Self::PlainFirst => Self::Moving { lead: 0, is_whole: false },
            Self::Moving { lead, is_whole: false } => Self::Moving { lead, is_whole: true },
            Self::Moving { lead, .. } if usize::from(lead) + 1 < MAX_LEADS => {
                Self::Moving { lead: lead + 1, is_whole: false }
            }
            Self::Moving { .. } => Self::OnlyLastMove,
            Self::OnlyLastMove => Self::PlainLast,
            Self::PlainLast => Self::SweepShapes,
            Self::SweepShapes => Self::SweepBounds,
            Self::SweepBounds => Self::SweepScreen,
            Self::SweepScreen => return None,
        })
    }
}

#[derive(Clone, Copy, Debug)]
enum Phase {
    Surveying(Collection),
    Pricing(Candidate),
}

/// How far the choice has got.
#[derive(Clone, Debug)]
pub(crate) struct Planner {
    phase: Phase,
    survey: Survey,
    tries_sweeps: bool,
    trial: Plan,
    /// How many moves the best plan had when the lead in hand was first tried.
    earlier_moves: u8,
    /// What the trial has cost so far and what the best plan costs, in microseconds of the panel's time.
    total: u32,
    lowest: u32,
}

/// What choosing works on. Sending uses the same, afterwards.
pub(crate) struct Workspace<'a> {
    pub best: &'a mut Plan,
    pub execution: &'a mut Execution,
    pub bookmark: &'a mut Bookmark,
    pub held: &'a Held,
}

/// Pointers, so that firmware links these only if its profile has them.
pub(crate) struct Planning {
    /// Goes on turning the plain plan into the cheapest. Returns whether that is done.
    pub choose: fn(&mut Option<Planner>, &Setting<'_>, &mut Workspace<'_>, &mut u32) -> bool,
    pub as_scene: for<'a> fn(&'a Moved<'a>) -> &'a dyn Scene,
}

impl Planning {
    pub const ALL: Self = Self { choose, as_scene: |moved| moved };
}

fn choose(planner: &mut Option<Planner>, setting: &Setting<'_>, work: &mut Workspace<'_>, steps: &mut u32) -> bool {
    planner.get_or_insert_with(Planner::new).advance(setting, work, steps)
}

impl Planner {
    fn new() -> Self {
        Self {
            phase: Phase::Surveying(Collection::START),
            survey: Survey::new(),
            tries_sweeps: false,
            trial: Plan::PLAIN,
            earlier_moves: 0,
            total: 0,
            lowest: u32::MAX,
        }
    }

    /// Returns whether the best plan is known, and the execution is ready for it.
    fn advance(&mut self, setting: &Setting<'_>, work: &mut Workspace<'_>, steps: &mut u32) -> bool {
        loop {
            let is_done = if let Phase::Pricing(_) = self.phase {
                self.price(setting, work, steps)
            } else {
                self.survey(setting, work, steps)
            };
            if !is_done {
                return false;
            }
            // Whether the execution holds the first pass of the best plan, and the candidate to go on from.
            let (is_collected, mut next) = match self.phase {
                Phase::Surveying(_) => {
                    (true, Some(Candidate::PlainFirst).filter(|_| self.tries_sweeps || !self.survey.leads.is_empty()))
                }
                Phase::Pricing(candidate) => {
                    (self.keep_if_cheaper(work.best) && work.execution.pass == 1, candidate.next())
                }
            };
            while let Some(candidate) = next.filter(|&candidate| self.propose(candidate, setting, work.best).is_none())
            {
                next = candidate.next();
            }
            work.bookmark.restart(work.held);
            work.execution.restart(is_collected && next.is_none_or(|next| next == Candidate::PlainFirst));
            let Some(candidate) = next else { return true };
            self.phase = Phase::Pricing(candidate);
            self.total = 0;
        }
    }

    fn survey(&mut self, setting: &Setting<'_>, work: &mut Workspace<'_>, steps: &mut u32) -> bool {
        let Phase::Surveying(collection) = &mut self.phase else { return true };
        let region = &mut work.execution.region;
        if !collection.advance(setting, &mut Collector { plan: work.best, region, observer: &mut self.survey, steps }) {
            return false;
        }
        self.survey.pair_up();
        self.tries_sweeps = self.survey.gone_shapes >= 2 || region.overflow().is_some();
        true
    }

    /// Returns whether the trial's cost is known, or known to be too high.
    // Measured: without this the firmware takes more stack.
    #[inline(never)]
    fn price(&mut self, setting: &Setting<'_>, work: &mut Workspace<'_>, steps: &mut u32) -> bool {
        let Self { total, lowest, trial, .. } = self;
        let mut count = |frame: &[u8], micros: u32| {
            *total = total
                .saturating_add((frame.len() as u32).saturating_mul(setting.profile.micros_per_byte))
                .saturating_add(micros);
            *total < *lowest
        };
        let mut painter = Painter::new(setting, work.bookmark, steps, &mut count);
        let is_done = work.execution.advance(trial, setting, &mut painter) && painter.step(&mut Painter::flush);
        is_done || *total >= *lowest
    }

    fn keep_if_cheaper(&mut self, best: &mut Plan) -> bool {
        let is_cheaper = self.total < self.lowest;
        if is_cheaper {
            best.clone_from(&self.trial);
            self.lowest = self.total;
        }
        is_cheaper
    }

    /// Makes a candidate the trial, unless it does not apply.
    // Measured: without this the firmware takes more stack.
    #[inline(never)]
    fn propose(&mut self, candidate: Candidate, setting: &Setting<'_>, best: &Plan) -> Option<()> {
        let Survey { shapes, bounds, is_crowded, .. } = self.survey;
        self.trial.clone_from(best);
        let sweep = match candidate {
            Candidate::Moving { lead, is_whole } => {
                return self.add_move(*self.survey.leads.get(usize::from(lead))?, is_whole, setting);
            }
            Candidate::OnlyLastMove => {
                self.trial.moves.clear();
                return self.trial.moves.push(*best.moves.get(1)?).ok();
            }
            Candidate::PlainFirst if !is_crowded => Rect::EMPTY,
            Candidate::PlainLast if is_crowded => Rect::EMPTY,
            Candidate::SweepShapes if self.tries_sweeps && !shapes.is_empty() => shapes,
            Candidate::SweepBounds if self.tries_sweeps && bounds != shapes => bounds,
            Candidate::SweepScreen if self.tries_sweeps && bounds != setting.screen => setting.screen,
            _ => return None,
        };
        self.trial.only_sweep(sweep);
        Some(())
    }

    fn add_move(&mut self, Lead { areas, shift }: Lead, is_whole: bool, setting: &Setting<'_>) -> Option<()> {
        let moves = &mut self.trial.moves;
        if !is_whole {
            self.earlier_moves = moves.len() as u8;
        }
        moves.truncate(self.earlier_moves.into());
        let area = areas[usize::from(is_whole)];
        let is_new = is_whole || areas[0] != areas[1];
        if !is_new
            || !setting.profile.can_move(area, shift, setting.screen)
            || moves.iter().any(|step| step.area.overlaps(&area))
        {
            return None;
        }
        moves.push(Move::new(setting.job.change.before(), area, shift)?).ok()
    }
}

/// The area that the cheapest plan for a change repaints from the bottom, which is empty if it repairs each difference.
#[doc(hidden)]
pub fn cheapest_sweep(job: &Job<'_>, profile: &Profile, screen: Rect) -> Rect {
    let mut best = Plan::PLAIN;
    let mut execution = Execution::new();
    let held = Held::NOTHING;
    let mut work =
        Workspace { best: &mut best, execution: &mut execution, bookmark: &mut Bookmark::new(held), held: &held };
    Planner::new().advance(&Setting { job, profile, screen, damaged: Rect::EMPTY }, &mut work, &mut { u32::MAX });
    best.sweep
}
