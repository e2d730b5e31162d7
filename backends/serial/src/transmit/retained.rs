//! Sends to a panel that keeps a display list, whose frames are all worked out as an update begins.

use dwin_ui_protocol::MAX_FRAME;

use super::{Job, Need, Phase, Task, Transmitter};
use crate::family::{DisplayList, Knowledge, Request};

impl Transmitter {
    pub(super) fn is_retained(&self) -> bool {
        self.profile.model.family.traits().is_retained
    }

    /// How many shapes the last update left out, as the panel's display list had no room for them. It says so once.
    pub fn take_overflow(&mut self) -> usize {
        self.retained.take_overflow()
    }

    fn plan_retained(&mut self, job: &Job<'_>) {
        let Task::Draw { need, backlight, .. } = self.progress.task else { return };
        if self.progress.phase != Phase::New {
            return;
        }
        self.progress.phase = Phase::Painting;
        let knowledge = match need {
            Need::Nothing => Knowledge::All,
            Need::Repaint => Knowledge::ShownPage,
            Need::SetUp => Knowledge::Framing,
            Need::Resync => Knowledge::Nothing,
        };
        self.retained.plan(&Request {
            job,
            profile: &self.profile,
            screen: self.progress.screen,
            knowledge,
            backlight,
        });
    }

    pub(super) fn send_retained(&mut self, job: &Job<'_>, write: &mut dyn FnMut(&[u8]) -> bool) {
        self.plan_retained(job);
        while let Some(frame) = self.retained.front() {
            if !write(frame) {
                return self.recover();
            }
            self.retained.pop_front();
        }
        self.finish();
    }

    pub(super) fn stage_retained(&mut self, job: &Job<'_>, paced: bool) {
        self.plan_retained(job);
        let staged = self.scratch.staged();
        let mut length = 0;
        self.queued = 0;
        while let Some(frame) = self.retained.front().filter(|frame| length + frame.len() <= MAX_FRAME) {
            staged[length..][..frame.len()].copy_from_slice(frame);
            length += frame.len();
            self.queued += u8::from(paced);
            self.retained.pop_front();
        }
        self.unsent = 0..length;
        if paced {
            self.backlog.add(&self.profile, length, 0);
        }
        if self.retained.front().is_none() {
            self.finish();
        }
    }

    pub(super) fn heal_retained(&mut self) {
        let mut repeat = heapless::Vec::<u8, MAX_FRAME>::new();
        self.retained.heal(&self.profile, self.progress.backlight, &mut |frame| _ = repeat.extend_from_slice(frame));
        self.stage_alone(&repeat);
        self.charge_healing(repeat.len());
    }

    /// How many frames of a display list were last staged. It says so once.
    pub(crate) fn take_writes(&mut self) -> u8 {
        if self.is_retained() { core::mem::take(&mut self.queued) } else { 0 }
    }
}
