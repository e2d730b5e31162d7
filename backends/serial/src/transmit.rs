#[cfg(feature = "dgus2")]
mod retained;

use dwin_ui_protocol::t5uic1::Command;
use dwin_ui_protocol::{Frame, MAX_FRAME, Rotation};
use dwin_ui_scene::{Glyphs, Rect, Region, Transition};

use crate::Profile;
use crate::draw::Canvases;
use crate::heal::{Healer, Tile};
use crate::pace::Backlog;
use crate::plan::Plan;
use crate::wire::{Held, Op, Sink, Wire};

/// A command that takes this many microseconds is worth a handshake, to learn when it has ended.
const SLOW: u32 = 100_000;
/// So is every so many frames on a K600. The rest of its queue is for the link's own.
#[cfg(feature = "k600")]
const QUEUED: u8 = dwin_ui_protocol::k600::QUEUE as u8 - 4;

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
pub struct Cost {
    pub frames: u32,
    pub bytes: u32,
}

impl core::ops::AddAssign for Cost {
    fn add_assign(&mut self, more: Self) {
        (self.frames, self.bytes) = (self.frames.saturating_add(more.frames), self.bytes.saturating_add(more.bytes));
    }
}

/// What the panel needs besides the change, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Need {
    Nothing,
    Repaint,
    SetUp,
    /// It may hold half a frame.
    Resync,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Idle,
    Draw { need: Need, backlight: Option<u8> },
    Heal(Tile),
}

/// Sending in one go stages nothing, so it keeps its dirty areas in that room and off a small stack.
#[derive(Clone, Debug)]
#[repr(u32)]
enum Scratch {
    Staged([u8; MAX_FRAME]),
    Region(Region),
}

impl Scratch {
    #[inline(never)]
    fn use_as_region(&mut self) {
        *self = Self::Region(Region::EMPTY);
    }

    #[inline(never)]
    fn staged(&mut self) -> &mut [u8] {
        if let Self::Region(_) = self {
            *self = Self::Staged([0; MAX_FRAME]);
        }
        if let Self::Staged(bytes) = self { bytes } else { &mut [] }
    }
}

/// How far a task has come.
#[derive(Clone, Debug)]
struct Progress {
    frames: u32,
    plan: Plan,
    is_planned: bool,
}

/// Sends changes to one panel, in as many instalments as the caller likes.
///
/// It keeps no queue. To resume, it compiles the change again and skips the frames that have gone.
#[derive(Clone, Debug)]
pub struct Transmitter {
    profile: Profile,
    screen: Rect,
    rotation: Rotation,
    held: Held,
    need: Need,
    backlight: u8,
    backlight_changed: bool,
    /// What a healing tile that was cut short may have left wrong.
    spoilt: Rect,
    task: Task,
    progress: Progress,
    healer: Healer,
    backlog: Backlog,
    slow: bool,
    scratch: Scratch,
    unsent: core::ops::Range<usize>,
    /// The frames since the last that the link was to wait for.
    #[cfg(any(feature = "k600", feature = "dgus2"))]
    queued: u8,
    #[cfg(feature = "dgus2")]
    variables: crate::retained::Variables,
}

impl Transmitter {
    /// For a screen of `size` as it is mounted. The first update sets the panel up and paints everything.
    pub const fn new(profile: Profile, (width, height): (u16, u16), rotation: Rotation) -> Self {
        Self {
            profile,
            screen: Rect::new(0, 0, width as i16, height as i16),
            rotation,
            held: Held::NOTHING,
            need: Need::SetUp,
            backlight: u8::MAX,
            backlight_changed: false,
            spoilt: Rect::EMPTY,
            task: Task::Idle,
            progress: Progress { frames: 0, plan: Plan::PLAIN, is_planned: false },
            healer: Healer::OFF,
            backlog: Backlog::NONE,
            slow: false,
            scratch: Scratch::Region(Region::EMPTY),
            unsent: 0..0,
            #[cfg(any(feature = "k600", feature = "dgus2"))]
            queued: 0,
            #[cfg(feature = "dgus2")]
            variables: crate::retained::Variables::UNKNOWN,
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
        self.abandon(Need::SetUp);
    }

    /// Starts again after a write that failed, and so may have left half a frame in the panel.
    pub fn recover(&mut self) {
        self.unsent = 0..0;
        self.abandon(Need::Resync);
    }

    fn abandon(&mut self, need: Need) {
        // What half an update left in the panel's memories is not recorded.
        let floor = if matches!(self.task, Task::Idle) { Need::Nothing } else { Need::SetUp };
        (self.need, self.task) = (self.need.max(need).max(floor), Task::Idle);
    }

    /// Sets the brightness, from 0 (off) to 255.
    pub fn set_backlight(&mut self, level: u8) {
        self.backlight_changed |= core::mem::replace(&mut self.backlight, level) != level;
    }

    /// Lets healing use up to `percent` of the line, or turns it off with 0.
    pub fn set_healing(&mut self, percent: u8) {
        self.healer.percent = percent.min(100);
    }

    /// Whether there is something to send even if the scene is the same.
    pub fn is_due(&self) -> bool {
        self.need != Need::Nothing || self.backlight_changed
    }

    /// Whether an update has begun and not ended.
    pub fn is_drawing(&self) -> bool {
        matches!(self.task, Task::Draw { .. })
    }

    /// Begins an update, in place of any healing.
    pub fn begin(&mut self) {
        if let Task::Heal(tile) = self.task {
            self.spoilt = tile.overdrawn;
            self.healer.interrupted();
            self.held.doubt_palette();
            if tile.loads {
                (self.held.atlas, self.held.jpeg) = (None, 0);
            }
        }
        let need = core::mem::replace(&mut self.need, Need::Nothing);
        let backlight =
            Some(self.backlight).filter(|_| core::mem::take(&mut self.backlight_changed) || need >= Need::SetUp);
        (self.task, self.progress.frames, self.progress.is_planned) = (Task::Draw { need, backlight }, 0, false);
    }

    /// Gives `write` the rest of the update, frame by frame, once nothing is staged. If it returns false, the next update starts afresh.
    pub fn send(&mut self, job: &Job<'_>, write: &mut dyn FnMut(&[u8]) -> bool) {
        #[cfg(feature = "dgus2")]
        if self.is_retained() {
            return self.send_retained(job, write);
        }
        match &mut self.scratch {
            Scratch::Region(region) => region.clear(),
            staged => staged.use_as_region(),
        }
        self.unsent = 0..0;
        let Self { ref profile, screen, rotation, backlight, spoilt, scratch: Scratch::Region(ref mut region), .. } =
            *self
        else {
            return;
        };
        let setting = Setting { profile, screen, rotation, backlight, spoilt };
        if setting.run(&self.task, &mut self.progress, &mut self.held, job, region, &mut |frame, _| write(frame)) {
            self.finish();
        } else {
            self.recover();
        }
    }

    /// Prepares the next frames of the update for [`Self::staged`], if that is empty. With `paced` it stops where
    /// the panel would fall behind.
    pub fn stage(&mut self, job: &Job<'_>, paced: bool) {
        if !self.unsent.is_empty() || (paced && self.backlog.wait_ms() > 0) {
            return;
        }
        #[cfg(feature = "dgus2")]
        if self.is_retained() {
            return self.stage_retained(job, paced);
        }
        #[cfg(feature = "k600")]
        let (is_queued, mut queued) =
            (paced && self.profile.model.family == dwin_ui_protocol::Family::K600, self.queued);
        let healing = matches!(self.task, Task::Heal(_));
        let (mut length, mut backlog, mut slow) = (0, self.backlog, false);
        let Self { profile, screen, rotation, held, backlight, spoilt, task, progress, scratch, .. } = self;
        let staged = scratch.staged();
        let mut sink = |frame: &[u8], micros: u32| {
            let full = length > 0 && (healing || (paced && backlog.wait_ms() > 0));
            #[cfg(feature = "k600")]
            let full = full || queued >= QUEUED;
            let Some(room) = staged.get_mut(length..length + frame.len()).filter(|_| !full) else { return false };
            room.iter_mut().zip(frame).for_each(|(place, &byte)| *place = byte);
            backlog.add(profile, frame.len(), micros);
            (length, slow) = (length + frame.len(), micros >= SLOW);
            #[cfg(feature = "k600")]
            {
                queued += u8::from(is_queued);
            }
            true
        };
        let setting = Setting { profile, screen: *screen, rotation: *rotation, backlight: *backlight, spoilt: *spoilt };
        let finished = setting.run(task, progress, held, job, &mut { Region::EMPTY }, &mut sink);
        self.unsent = 0..length;
        if paced {
            (self.backlog, self.slow) = (backlog, slow);
        }
        #[cfg(feature = "k600")]
        {
            (self.slow, self.queued) = (self.slow || queued >= QUEUED, queued % QUEUED);
        }
        if healing {
            self.healer.charge(self.profile.line_micros(length as u32));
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
        #[cfg(feature = "dgus2")]
        if self.is_retained() {
            return self.heal_retained();
        }
        if matches!(self.task, Task::Idle) {
            let tile = self.healer.next_tile(job, &Wire::new(&self.profile, self.screen, self.held, &mut |_, _| true));
            (self.task, self.progress.frames) = (Task::Heal(tile), 0);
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
        let debt = if matches!(self.task, Task::Heal(_)) { 0 } else { self.healer.debt };
        (self.healer.percent > 0).then(|| debt.max(self.backlog.line).div_ceil(1000).max(self.pacing_wait()))
    }

    /// Stages a frame of the link's own between two others. It counts against healing's share of the line.
    #[inline(always)]
    pub(crate) fn interject(&mut self, command: Command<'_>) {
        self.stage_alone(command.encode(self.profile.checksum, &mut Frame::new()).unwrap_or_default());
    }

    #[inline(never)]
    pub(crate) fn stage_alone(&mut self, frame: &[u8]) {
        let length = self.scratch.staged().iter_mut().zip(frame).map(|(place, &byte)| *place = byte).count();
        self.unsent = 0..length;
        self.backlog.add(&self.profile, length, 0);
        if self.healer.percent > 0 {
            self.healer.charge(self.profile.line_micros(length as u32));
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
        if let Task::Heal(tile) = core::mem::replace(&mut self.task, Task::Idle) {
            self.healer.finished(&tile);
        }
        self.spoilt = Rect::EMPTY;
    }
}

/// What a task reads but does not change.
struct Setting<'a> {
    profile: &'a Profile,
    screen: Rect,
    rotation: Rotation,
    backlight: u8,
    spoilt: Rect,
}

impl Setting<'_> {
    /// Runs `task` from the start, and gives `sink` the frames after those that are done. Returns whether it ended.
    #[inline(never)]
    fn run(
        &self,
        task: &Task,
        progress: &mut Progress,
        held: &mut Held,
        job: &Job<'_>,
        region: &mut Region,
        sink: Sink<'_>,
    ) -> bool {
        let mut skip = progress.frames;
        let mut unsent =
            |frame: &[u8], micros: u32| skip.checked_sub(1).map(|left| skip = left).is_some() || sink(frame, micros);
        let mut wire = Wire::new(self.profile, self.screen, *held, &mut unsent);
        match task {
            Task::Idle => {}
            Task::Heal(tile) => (tile.send)(tile, job, &mut wire, self.rotation, self.backlight),
            Task::Draw { need, backlight } => self.draw(*need, *backlight, progress, job, region, &mut wire),
        }
        if wire.frames > 0 {
            wire.send(&Op::Update);
        }
        progress.frames = wire.frames;
        if !wire.stopped {
            *held = wire.held;
        }
        !wire.stopped
    }

    #[inline(always)]
    fn draw(
        &self,
        need: Need,
        backlight: Option<u8>,
        progress: &mut Progress,
        job: &Job<'_>,
        region: &mut Region,
        wire: &mut Wire<'_>,
    ) {
        if need == Need::Resync {
            wire.resync();
        }
        if need >= Need::SetUp {
            wire.held = Held { animations: u16::MAX, ..Held::NOTHING };
            wire.send(&Op::Rotate(self.rotation));
        }
        if let Some(level) = backlight {
            wire.send(&Op::Backlight(level));
        }
        let mut collected = false;
        let plan = &mut progress.plan;
        if !core::mem::replace(&mut progress.is_planned, true) {
            let is_fresh = need != Need::Nothing || (job.backdrop.is_some() && job.backdrop != wire.held.backdrop);
            plan.only_sweep(if is_fresh { self.screen } else { Rect::EMPTY });
            collected = !is_fresh && plan.improve(job, self.spoilt, wire, region);
        }
        plan.send(job, self.spoilt, wire, region, collected);
    }
}
