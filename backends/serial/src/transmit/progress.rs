//! The task in hand, and how its frames are made again from where they stopped.

use dwin_ui_protocol::Rotation;
use dwin_ui_scene::{Rect, Region};

use crate::heal::Tile;
use crate::plan::Plan;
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

#[derive(Clone, Debug)]
pub(super) struct UpdateProgress {
    pub screen: Rect,
    rotation: Rotation,
    pub backlight: u8,
    pub held: Held,
    /// What a healing tile that was cut short may have left wrong.
    pub damaged: Rect,
    pub task: Task,
    /// How many of the task's frames have gone.
    pub frames: u32,
    pub plan: Plan,
    pub is_planned: bool,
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
            frames: 0,
            plan: Plan::PLAIN,
            is_planned: false,
        }
    }

    /// Runs the task from the start, and gives `sink` the frames after those that are done. Returns whether it ended.
    pub fn run(
        &mut self,
        profile: &Profile,
        job: &Job<'_>,
        region: &mut Region,
        collected: bool,
        sink: Sink<'_>,
    ) -> bool {
        let mut skip = self.frames;
        let mut unsent = |frame: &[u8], micros: u32| {
            if skip == 0 {
                return sink(frame, micros);
            }
            skip -= 1;
            true
        };
        let mut wire = Wire::new(profile, self.screen, self.held, &mut unsent);
        match self.task {
            Task::Idle => {}
            Task::Heal(ref tile) => (tile.send)(tile, job, &mut wire, self.rotation, self.backlight),
            Task::Draw { need, rotate, backlight } => {
                if need == Need::Resync {
                    wire.send(&Op::Resync);
                }
                if need >= Need::SetUp {
                    wire.held = Held { animations: u16::MAX, ..Held::NOTHING };
                }
                if rotate {
                    wire.send(&Op::Rotate(self.rotation));
                }
                if let Some(level) = backlight {
                    wire.send(&Op::Backlight(level));
                }
                self.plan.send(job, self.damaged, &mut wire, region, collected);
            }
        }
        if wire.frames > 0 {
            wire.send(&Op::Update);
        }
        self.frames = wire.frames;
        if !wire.stopped {
            self.held = wire.held;
        }
        !wire.stopped
    }
}
