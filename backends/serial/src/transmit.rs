mod progress;
mod retained;

use dwin_ui_protocol::{MAX_FRAME, Rotation};
use dwin_ui_scene::{Glyphs, Rect, Transition};

use crate::Profile;
use crate::draw::Canvases;
use crate::family::{DisplayList, Retained};
use crate::heal::Healer;
use crate::pace::Backlog;
use crate::plan::Planner;
use progress::{Need, Phase, Task, UpdateProgress};

/// A command that takes this many microseconds is worth a handshake, to learn when it has ended.
const SLOW: u32 = 100_000;
/// So is a panel's queue once it is this close to full. The rest of it is for the link's own frames.
const QUEUE_MARGIN: u8 = 4;

/// The steps that one call takes by default. Each compares or paints one item of a scene.
const USUAL_STEPS: u32 = 8;

/// A change to send. It must stay the same until its last frame has been taken.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// What is shown, and what is wanted.
    pub change: &'a dyn Transition,
    /// The glyphs that the panel lacks.
    pub glyphs: &'a dyn Glyphs,
    /// The stored picture that the wanted scene has as its backdrop.
    pub backdrop: Option<u8>,
    /// The application's own pixels.
    pub canvases: &'a dyn Canvases,
}

/// What was sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Cost {
    pub frames: u32,
    pub bytes: u32,
}

impl core::ops::AddAssign for Cost {
    fn add_assign(&mut self, more: Self) {
        self.frames = self.frames.saturating_add(more.frames);
        self.bytes = self.bytes.saturating_add(more.bytes);
    }
}

/// Nothing is staged while a plan is being chosen, so the two share their room.
#[derive(Clone, Debug)]
enum Scratch {
    Staged([u8; MAX_FRAME]),
    Planning(Option<Planner>),
}

impl Scratch {
    fn staged(&mut self) -> &mut [u8] {
        if let Self::Planning(_) = self {
            *self = Self::Staged([0; MAX_FRAME]);
        }
        if let Self::Staged(bytes) = self { bytes } else { &mut [] }
    }
}

/// Sends changes to one panel, in as many instalments as the caller likes.
///
/// It keeps no queue, only its place. The frames are the same wherever it stops.
#[derive(Clone, Debug)]
pub struct Transmitter {
    profile: Profile,
    progress: UpdateProgress,
    need: Need,
    backlight_changed: bool,
    healer: Healer,
    /// Whether the update is healing's own, which loads the backdrop again.
    is_reloading: bool,
    backlog: Backlog,
    slow: bool,
    scratch: Scratch,
    unsent: core::ops::Range<usize>,
    /// The frames since the last that the link was to wait for.
    queued: u8,
    retained: Retained,
    steps_a_call: u32,
}

impl Transmitter {
    /// For a screen of `size` as it is mounted. The first update sets the panel up and paints everything.
    pub const fn new(profile: Profile, (width, height): (u16, u16), rotation: Rotation) -> Self {
        Self {
            profile,
            progress: UpdateProgress::new(Rect::new(0, 0, width as i16, height as i16), rotation),
            need: Need::SetUp,
            backlight_changed: false,
            healer: Healer::OFF,
            is_reloading: false,
            backlog: Backlog::NONE,
            slow: false,
            scratch: Scratch::Planning(None),
            unsent: 0..0,
            queued: 0,
            retained: <Retained as DisplayList>::UNKNOWN,
            steps_a_call: USUAL_STEPS,
        }
    }

    /// The panel that it compiles for.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// Makes the next update clear and paint everything.
    pub fn repaint(&mut self) {
        self.abandon(Need::Repaint);
    }

    /// Forgets all that the panel holds, as after its reset.
    pub fn invalidate(&mut self) {
        self.healer.trusts_rotation = false;
        self.resend();
    }

    /// Sends everything again after a frame was lost, but for a rotation that the panel has confirmed.
    pub(crate) fn resend(&mut self) {
        self.abandon(Need::SetUp);
    }

    /// The panel has taken the rotation, and the link would see it reset. Healing then seldom repeats it.
    pub(crate) fn confirm_rotation(&mut self) {
        self.healer.trusts_rotation = true;
    }

    /// Starts again after a write that failed, and so may have left half a frame in the panel.
    pub fn recover(&mut self) {
        self.unsent = 0..0;
        self.healer.trusts_rotation = false;
        self.abandon(Need::Resync);
    }

    fn abandon(&mut self, need: Need) {
        // What half an update left in the panel's memories is not recorded.
        let floor = if matches!(self.progress.task, Task::Idle) { Need::Nothing } else { Need::SetUp };
        self.need = self.need.max(need).max(floor);
        self.progress.task = Task::Idle;
    }

    /// Sets the brightness, from 0 (off) to 255.
    pub fn set_backlight(&mut self, level: u8) {
        self.backlight_changed |= self.progress.backlight != level;
        self.progress.backlight = level;
    }

    /// Lets healing use up to `percent` of the line, or turns it off with 0.
    pub fn set_healing(&mut self, percent: u8) {
        self.healer.percent = percent.min(100);
    }

    /// Lets each call of [`stage`](Self::stage) compare or paint so many items, and at least one.
    pub fn set_work_limit(&mut self, items: u32) {
        self.steps_a_call = items.max(1);
    }

    /// Whether there is something to send even if the scene is the same.
    pub fn is_due(&self) -> bool {
        self.need != Need::Nothing || self.backlight_changed
    }

    /// Whether an update has begun and not ended.
    pub fn is_drawing(&self) -> bool {
        matches!(self.progress.task, Task::Draw { .. })
    }

    /// Begins an update, in place of any healing.
    pub fn begin(&mut self) {
        self.healer.forget_trial();
        if let Task::Heal(tile) = self.progress.task {
            self.progress.damaged = tile.overdrawn;
            self.healer.interrupted();
            self.progress.held.doubt_palette();
            if tile.loads_atlas {
                self.progress.held.atlas = None;
            }
            if tile.loads_jpeg {
                self.progress.held.jpeg = 0;
            }
        }
        let need = core::mem::replace(&mut self.need, Need::Nothing);
        let backlight = (self.backlight_changed || need >= Need::SetUp).then_some(self.progress.backlight);
        self.backlight_changed = false;
        let rotate = need >= Need::SetUp && !self.healer.trusts_rotation;
        if rotate {
            self.healer.rotation_sent();
        }
        self.progress.task = Task::Draw { need, rotate, backlight };
        self.progress.phase = Phase::New;
    }

    /// Gives `write` the rest of the update, frame by frame, once nothing is staged. If it returns false, the next update starts afresh.
    pub fn send(&mut self, job: &Job<'_>, write: &mut dyn FnMut(&[u8]) -> bool) {
        if matches!(self.progress.task, Task::Idle) {
            return;
        }
        if self.is_retained() {
            return self.send_retained(job, write);
        }
        self.unsent = 0..0;
        let mut steps = u32::MAX;
        self.plan(job, &mut steps);
        if self.progress.send(&self.progress.setting(&self.profile, job), &mut steps, &mut |frame, _| write(frame)) {
            self.finish();
        } else {
            self.recover();
        }
    }

    /// Goes on choosing how to make the update, if that is still to do.
    fn plan(&mut self, job: &Job<'_>, steps: &mut u32) {
        if self.progress.phase == Phase::New {
            self.progress.begin_drawing(job, &self.profile);
            self.scratch = Scratch::Planning(None);
        }
        if let (Phase::Planning, Scratch::Planning(planner)) = (self.progress.phase, &mut self.scratch) {
            self.progress.choose_plan(planner, &self.progress.setting(&self.profile, job), steps);
        }
    }

    /// Whether a plan is half chosen, so that nothing can be staged.
    pub(crate) fn is_planning(&self) -> bool {
        self.is_drawing() && self.progress.phase == Phase::Planning
    }

    /// Prepares the next frames of the update for [`Self::staged`], if that is empty. With `paced` it stops where
    /// the panel would fall behind. It also stops at its [limit of work](Self::set_work_limit), perhaps with no frame.
    pub fn stage(&mut self, job: &Job<'_>, paced: bool) {
        let is_idle = matches!(self.progress.task, Task::Idle);
        if is_idle || !self.unsent.is_empty() || (paced && self.backlog.wait_ms() > 0) {
            return;
        }

        if self.is_retained() {
            return self.stage_retained(job, paced);
        }
        let mut steps = self.steps_a_call;
        self.plan(job, &mut steps);
        if !self.is_planning() {
            self.stage_planned(job, paced, &mut steps);
        }
    }

    /// Apart from planning, so that the two do not take stack at once.
    fn stage_planned(&mut self, job: &Job<'_>, paced: bool, steps: &mut u32) {
        let queue = self.profile.model.family.traits().queue.filter(|_| paced).map(|frames| frames - QUEUE_MARGIN);
        let is_healing = matches!(self.progress.task, Task::Heal(_));
        let mut backlog = self.backlog;
        let mut length = 0;
        let mut is_slow = false;
        let profile = &self.profile;
        let queued = &mut self.queued;
        let staged = self.scratch.staged();
        let mut sink = |frame: &[u8], micros: u32| {
            let must_wait = length > 0 && (is_healing || (paced && backlog.wait_ms() > 0));
            if must_wait || queue.is_some_and(|limit| *queued >= limit) {
                return false;
            }
            let Some(room) = staged.get_mut(length..length + frame.len()) else { return false };
            room.copy_from_slice(frame);
            length += frame.len();
            backlog.add(profile, frame.len(), micros);
            is_slow = micros >= SLOW;
            *queued += u8::from(queue.is_some());
            true
        };
        let finished = self.progress.send(&self.progress.setting(profile, job), steps, &mut sink);
        self.unsent = 0..length;
        if paced {
            self.backlog = backlog;
            self.slow = is_slow;
        }
        if queue.is_some_and(|limit| self.queued >= limit) {
            self.slow = true;
            self.queued = 0;
        }
        if is_healing || self.is_reloading {
            self.charge_healing(length);
        }
        if finished {
            self.finish();
        }
    }

    /// Prepares one frame of healing, if the line is idle and healing is within its share. `job` must change nothing.
    pub fn heal(&mut self, job: &Job<'_>) {
        if self.healing_wait() != Some(0) || !self.unsent.is_empty() || self.is_drawing() || self.is_due() {
            return;
        }

        if self.is_retained() {
            return self.heal_retained();
        }
        if matches!(self.progress.task, Task::Idle) {
            if self.healer.take_backdrop_turn(job.backdrop.is_some()) {
                self.progress.held.backdrop = None;
                self.is_reloading = true;
                return self.repaint();
            }
            let setting = self.progress.setting(&self.profile, job);
            let mut steps = self.steps_a_call;
            let Some(tile) = self.healer.next_tile(&setting, self.progress.held, &mut steps) else { return };
            self.progress.begin_healing(tile, job);
            return self.stage_planned(job, true, &mut steps);
        }
        self.stage(job, true);
    }

    /// The bytes that are ready to go.
    pub fn staged(&self) -> &[u8] {
        if let Scratch::Staged(bytes) = &self.scratch {
            bytes.get(self.unsent.clone()).unwrap_or_default()
        } else {
            &[]
        }
    }

    /// Notes that `count` of them have gone.
    pub fn consume(&mut self, count: usize) {
        self.unsent.start = self.unsent.end.min(self.unsent.start.saturating_add(count));
    }

    /// Lets time pass, for pacing and healing.
    pub fn advance(&mut self, milliseconds: u32) {
        self.backlog.pass(milliseconds);
        self.healer.pass(milliseconds);
    }

    /// The milliseconds until the panel is ready for more.
    pub fn pacing_wait(&self) -> u32 {
        self.backlog.wait_ms()
    }

    /// The milliseconds until healing has something to send, unless it is off.
    pub fn healing_wait(&self) -> Option<u32> {
        let debt = if matches!(self.progress.task, Task::Heal(_)) { 0 } else { self.healer.debt };
        (self.healer.percent > 0).then(|| debt.max(self.backlog.line).div_ceil(1000).max(self.pacing_wait()))
    }

    /// Stages one frame between two of an update's.
    pub(crate) fn stage_alone(&mut self, frame: &[u8]) {
        let Some(room) = self.scratch.staged().get_mut(..frame.len()) else { return };
        room.copy_from_slice(frame);
        self.unsent = 0..frame.len();
        self.backlog.add(&self.profile, frame.len(), 0);
    }

    /// Counts bytes against healing's share of the line.
    pub(crate) fn charge_healing(&mut self, bytes: usize) {
        if self.healer.percent > 0 {
            self.healer.charge(self.profile.line_micros(bytes as u32));
        }
    }

    /// Whether the last frame was a slow command. It says so once.
    pub(crate) fn take_slow(&mut self) -> bool {
        core::mem::take(&mut self.slow)
    }

    /// The panel has answered, so it has done all that was sent.
    pub(crate) fn caught_up(&mut self) {
        self.backlog.panel = self.backlog.line;
    }

    fn finish(&mut self) {
        if let Task::Heal(tile) = core::mem::replace(&mut self.progress.task, Task::Idle) {
            self.healer.finished(&tile);
        }
        self.progress.damaged = Rect::EMPTY;
        self.is_reloading = false;
    }
}
