//! Watches a panel through its replies.

use dwin_ui_protocol::{Capability, Finger, Frame};

use crate::family::{self, AnyListener, Call, Chore, Heard, Unclaimed};
use crate::fingers::Fingers;
use crate::{Profile, Transmitter};

const GREET_EVERY_MS: u32 = 500;
const PROBE_EVERY_MS: u32 = 1000;
/// Probes in a row that get no answer before the panel counts as gone. One or two may be lost to noise.
const MISSES: u8 = 3;
/// The longest that the slowest drawing command may take, with room to spare.
const BARRIER_MS: u32 = 1000;

/// A change in the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum LinkEvent {
    /// The panel answered, for the first time or after it was lost. It is being set up and painted.
    Up,
    /// It stopped answering.
    Down,
    /// It lost its memory, and is being set up and painted again.
    Reset,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Down,
    /// It answers, and has yet to be given the sentinel.
    Found,
    Up,
    /// The last probe read a wrong sentinel. That may have been noise, so it takes two to show a reset.
    Suspect,
}

/// Watches a panel through its replies: finds it, notices when it goes or resets, and waits out slow commands.
///
/// ```
/// use dwin_ui_protocol::Rotation;
/// use dwin_ui_serial::{Link, LinkEvent, Profile, Transmitter};
///
/// let mut transmitter = Transmitter::new(Profile::T5UIC1, (272, 480), Rotation::Deg90);
/// let mut link = Link::new(&Profile::T5UIC1);
/// link.receive(b"\xAA\x00OK\xCC\x33\xC3\x3C", &mut transmitter, &mut |_| {});
/// assert_eq!(link.event(), Some(LinkEvent::Up));
/// ```
#[derive(Clone, Debug)]
pub struct Link {
    listener: AnyListener,
    status: Status,
    /// The milliseconds until the next greeting or probe, and until a barrier is given up.
    next_call: u32,
    barrier: u32,
    unanswered: u8,
    event: Option<LinkEvent>,
    fingers: Fingers,
}

/// Whether the panel reads its RAM back, so that a reset can be seen. Nothing says that the clones do.
fn sees_resets(Profile { model, .. }: &Profile) -> bool {
    let is_clone = model.family.traits().turns_by_command && !model.dwin_assets;
    model.can(Capability::ReadRam) && !is_clone
}

/// Stages a frame of the link's own between two others.
fn send(call: Call, transmitter: &mut Transmitter) {
    let mut frame = Frame::new();
    let bytes = family::encode_call(transmitter.profile(), call, &mut frame).unwrap_or_default();
    transmitter.stage_alone(bytes);
    // Touch must be polled however small healing's share of the line is.
    if !matches!(call, Call::PollTouch | Call::ClearTouch) {
        transmitter.charge_healing(bytes.len());
    }
}

impl Link {
    /// A link that has not found its panel yet.
    pub const fn new(profile: &Profile) -> Self {
        Self {
            listener: AnyListener::new(profile),
            status: Status::Down,
            next_call: 0,
            barrier: 0,
            unanswered: 0,
            event: None,
            fingers: Fingers::NONE,
        }
    }

    /// Whether the panel is answering.
    pub fn is_up(&self) -> bool {
        self.status != Status::Down
    }

    /// Whether it waits for an answer to something that it sent.
    pub fn is_waiting(&self) -> bool {
        self.unanswered > 0 || self.barrier > 0
    }

    /// The latest change, once.
    pub fn event(&mut self) -> Option<LinkEvent> {
        self.event.take()
    }

    /// The oldest touch that has not been taken. Up to 16 are kept.
    pub fn finger(&mut self) -> Option<Finger> {
        self.fingers.pop()
    }

    /// Lets time pass.
    pub fn advance(&mut self, milliseconds: u32) {
        self.next_call = self.next_call.saturating_sub(milliseconds);
        self.barrier = self.barrier.saturating_sub(milliseconds);
        self.listener.get_mut().advance(milliseconds);
    }

    /// The milliseconds until it has something to send.
    pub fn wait(&self) -> u32 {
        if self.barrier > 0 {
            return self.barrier;
        }
        let chore = self.listener.get().wait().filter(|_| self.is_up());
        chore.map_or(self.next_call, |chore| chore.min(self.next_call))
    }

    /// Notes that the port itself has gone.
    pub fn lose(&mut self, transmitter: &mut Transmitter) {
        if self.is_up() {
            self.event = Some(LinkEvent::Down);
        }
        self.status = Status::Down;
        self.barrier = 0;
        transmitter.consume(usize::MAX);
    }

    /// Stages a frame of its own if one is due. Returns whether drawing may go on.
    pub fn service(&mut self, transmitter: &mut Transmitter) -> bool {
        if !transmitter.staged().is_empty() || self.barrier > 0 {
            return false;
        }
        let is_up = self.is_up();
        if is_up && transmitter.is_planning() {
            return true;
        }
        let writes = transmitter.take_writes();
        let call = match self.listener.get_mut().chore(transmitter.profile(), is_up, writes) {
            Some(Chore::Await(call, milliseconds)) => {
                self.barrier = milliseconds;
                call
            }
            Some(Chore::Call(call)) => Some(call),
            None => match self.due_call(transmitter) {
                None => return is_up,
                call => call,
            },
        };
        if let Some(call) = call {
            send(call, transmitter);
        }
        false
    }

    fn due_call(&mut self, transmitter: &mut Transmitter) -> Option<Call> {
        let sees_resets = sees_resets(transmitter.profile());
        let was_slow = transmitter.take_slow();
        if was_slow && self.is_up() {
            self.barrier = BARRIER_MS;
            return Some(Call::Greet);
        }
        if self.status == Status::Found {
            self.status = Status::Up;
            if sees_resets {
                return Some(Call::WriteSentinel);
            }
        }
        if self.next_call > 0 || transmitter.pacing_wait() > 0 {
            return None;
        }
        // Whatever was left unfinished at the last call is garbage by now.
        while self.listener.get_mut().give_up() {
            self.receive(&[], transmitter, &mut |_| {});
        }
        if self.unanswered >= MISSES {
            self.lose(transmitter);
        }
        let call = if self.is_up() && sees_resets && self.unanswered == 0 { Call::ReadSentinel } else { Call::Greet };
        self.next_call = if self.is_up() { PROBE_EVERY_MS } else { GREET_EVERY_MS };
        self.unanswered = self.unanswered.saturating_add(1);
        Some(call)
    }

    /// Takes bytes from the panel. A T5UIC1's replies that are not the link's own go to `other`.
    pub fn receive(&mut self, mut bytes: &[u8], transmitter: &mut Transmitter, other: Unclaimed<'_>) {
        while let Some(heard) = self.listener.get_mut().next(&mut bytes, other) {
            self.unanswered = 0;
            self.hear(heard, transmitter);
        }
    }

    fn hear(&mut self, heard: Heard, transmitter: &mut Transmitter) {
        match (heard, self.status) {
            (Heard::Greeting, Status::Down) => self.start(LinkEvent::Up, transmitter),
            (Heard::Greeting, _) if self.barrier > 0 => {
                self.barrier = 0;
                transmitter.caught_up();
            }
            (Heard::Sentinel { is_right: false }, Status::Suspect) => self.start(LinkEvent::Reset, transmitter),
            (Heard::Sentinel { is_right: false }, Status::Up) => {
                self.status = Status::Suspect;
                self.next_call = 0;
            }
            (Heard::Sentinel { is_right: true }, Status::Suspect) => self.status = Status::Up,
            (Heard::Rotated, _) if sees_resets(transmitter.profile()) => transmitter.confirm_rotation(),
            (Heard::ChecksumFailed, _) => transmitter.resend(),
            (Heard::Finger(finger), _) => self.fingers.push(finger),
            _ => {}
        }
    }

    fn start(&mut self, event: LinkEvent, transmitter: &mut Transmitter) {
        self.status = Status::Found;
        self.event = Some(event);
        self.next_call = PROBE_EVERY_MS;
        self.listener.get_mut().restart();
        transmitter.invalidate();
    }
}
