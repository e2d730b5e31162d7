//! The task in hand, and how far it has got.

use dwin_ui_protocol::Rotation;
use dwin_ui_scene::Rect;

use crate::heal::Tile;
use crate::paint::{Bookmark, Overdraw, Painter, Repairs, Setting};
use crate::plan::{Execution, Plan, Planner, Workspace};
use crate::wire::{Held, Op, Sink, Wire};
use crate::{Job, Profile};

/// What the panel needs besides the change, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Need {
    Nothing,
    Repaint,
    SetUp,
    /// It may hold half a frame.
    Resync,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Task {
    Idle,
    Draw { need: Need, rotate: bool, backlight: Option<u8> },
    Heal(Tile),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    New,
    Planning,
    /// The settings that come before any painting are to be sent.
    Opening,
    Painting,
}

#[derive(Clone, Debug)]
pub(super) struct UpdateProgress {
    pub screen: Rect,
    rotation: Rotation,
    pub backlight: u8,
    /// What the panel held when the task began.
    pub held: Held,
    /// What a healing tile that was cut short may have left wrong.
    pub damaged: Rect,
    pub task: Task,
    pub phase: Phase,
    plan: Plan,
    execution: Execution,
    bookmark: Bookmark,
}

impl UpdateProgress {
    pub const fn new(screen: Rect, rotation: Rotation) -> Self {
        Self {
            screen,
            rotation,
            backlight: u8::MAX,
            held: Held::NOTHING,
            damaged: Rect::EMPTY,
            task: Task::Idle,
            phase: Phase::New,
            plan: Plan::PLAIN,
            execution: Execution::new(),
            bookmark: Bookmark::new(Held::NOTHING),
        }
    }

    pub fn setting<'a>(&self, profile: &'a Profile, job: &'a Job<'a>) -> Setting<'a> {
        Setting { job, profile, screen: self.screen, damaged: self.damaged }
    }

    pub fn begin_healing(&mut self, tile: Tile, job: &Job<'_>) {
        self.task = Task::Heal(tile);
        self.phase = Phase::Opening;
        self.bookmark.restart(&self.held);
        self.execution.only_repaint(Repairs::of(job.change.after(), tile.area));
    }

    /// Takes up the update. Plans must be compared unless one is known to be the one.
    pub fn begin_drawing(&mut self, job: &Job<'_>, profile: &Profile) {
        let is_whole = !matches!(self.task, Task::Draw { need: Need::Nothing, .. });
        let is_fresh = is_whole || (job.backdrop.is_some() && job.backdrop != self.held.backdrop);
        let sweep = if is_fresh { Some(self.screen) } else { job.change.sweep() };
        // With no planner, what healing left half done is simply painted again.
        let sweep = sweep.or(profile.planning.is_none().then(|| core::mem::take(&mut self.damaged)));
        self.plan.only_sweep(sweep.unwrap_or_default());
        self.phase = if sweep.is_some() { Phase::Opening } else { Phase::Planning };
        self.bookmark.restart(&self.held);
        self.execution.restart(false);
    }

    pub fn choose_plan(&mut self, planner: &mut Option<Planner>, setting: &Setting<'_>, steps: &mut u32) {
        let Self { plan, execution, bookmark, held, .. } = self;
        let mut work = Workspace { best: plan, execution, bookmark, held };
        if setting.profile.planning.is_none_or(|planning| (planning.choose)(planner, setting, &mut work, steps)) {
            self.phase = Phase::Opening;
        }
    }

    /// Gives `sink` the frames after those that are done. Returns whether the task has ended.
    pub fn send<'a>(&mut self, setting: &Setting<'a>, steps: &mut u32, sink: Sink<'a>) -> bool {
        let Self { task, rotation, backlight, .. } = *self;
        let mut painter = Painter::new(setting, &mut self.bookmark, steps, sink);
        if let Task::Heal(_) = task {
            painter.overdraw = Overdraw::Avoided;
        }
        let has_opening = !matches!(task, Task::Draw { need: Need::Nothing, backlight: None, .. });
        if self.phase == Phase::Opening && has_opening {
            if !painter.step(&mut |painter| open(&task, setting.job, &mut painter.wire, rotation, backlight)) {
                return false;
            }
            self.phase = Phase::Painting;
        }
        let is_done = self.execution.advance(&self.plan, setting, &mut painter) && painter.step(&mut close);
        if is_done {
            self.held = self.bookmark.held;
        }
        is_done
    }
}

fn open(task: &Task, job: &Job<'_>, wire: &mut Wire<'_>, rotation: Rotation, level: u8) {
    match *task {
        Task::Idle => {}
        Task::Heal(ref tile) => (tile.open)(tile, job, wire, rotation, level),
        Task::Draw { need, rotate, backlight } => {
            if need == Need::Resync {
                wire.send(&Op::Resync);
            }
            if need >= Need::SetUp {
                wire.held = Held { animations: u16::MAX, ..Held::NOTHING };
            }
            if rotate {
                wire.send(&Op::Rotate(rotation));
            }
            if let Some(level) = backlight {
                wire.send(&Op::Backlight(level));
            }
        }
    }
}

fn close(painter: &mut Painter<'_, '_>) {
    painter.flush();
    if painter.bookmark.has_sent || painter.wire.frames > 0 {
        painter.send(&Op::Update);
    }
}
