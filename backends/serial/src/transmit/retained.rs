//! Sends to a DGUS panel, whose frames are all worked out as an update begins.

use dwin_ui_protocol::{Family, MAX_FRAME};

use super::{Job, Need, Task, Transmitter};
use crate::retained::{Request, Trust};

impl Transmitter {
    pub(super) fn is_retained(&self) -> bool {
        self.profile.model.family == Family::Dgus2
    }

    /// How many shapes the last update left out, as a DGUS panel's lists had no room for them. It says so once.
    pub fn take_overflow(&mut self) -> usize {
        core::mem::take(&mut self.variables.overflow)
    }

    fn plan_retained(&mut self, job: &Job<'_>) {
        let Task::Draw { need, backlight, .. } = self.course.task else { return };
        if !core::mem::replace(&mut self.course.is_planned, true) {
            let trust = match need {
                Need::Nothing => Trust::All,
                Need::Repaint => Trust::ShownPage,
                Need::SetUp => Trust::Framing,
                Need::Resync => Trust::Nothing,
            };
            self.variables.plan(&Request { job, profile: &self.profile, screen: self.course.screen, trust, backlight });
        }
    }

    pub(super) fn send_retained(&mut self, job: &Job<'_>, write: &mut dyn FnMut(&[u8]) -> bool) {
        self.plan_retained(job);
        while let Some(frame) = self.variables.frames.pop_front() {
            if !write(&frame) {
                return self.recover();
            }
        }
        self.finish();
    }

    pub(super) fn stage_retained(&mut self, job: &Job<'_>, paced: bool) {
        self.plan_retained(job);
        let (staged, mut length) = (self.scratch.staged(), 0);
        self.queued = 0;
        while let Some(frame) = self.variables.frames.pop_front_if(|frame| length + frame.len() <= MAX_FRAME) {
            staged[length..][..frame.len()].copy_from_slice(&frame);
            (length, self.queued) = (length + frame.len(), self.queued + u8::from(paced));
        }
        self.unsent = 0..length;
        if paced {
            self.backlog.add(&self.profile, length, 0);
        }
        if self.variables.frames.is_empty() {
            self.finish();
        }
    }

    pub(super) fn heal_retained(&mut self) {
        let frame = self.variables.next_repeat(&self.profile, self.course.backlight);
        self.stage_alone(&frame);
    }

    /// Stages a frame of the link's that healing does not pay for.
    pub(crate) fn stage_aside(&mut self, frame: &[u8]) {
        let debt = self.healer.debt;
        self.stage_alone(frame);
        self.healer.debt = debt;
    }

    /// How many writes were last staged. It says so once.
    pub(crate) fn take_writes(&mut self) -> u8 {
        core::mem::take(&mut self.queued)
    }
}
