#[cfg(feature = "families")]
pub(crate) mod families;

use crate::{Profile, Transmitter};
use dwin_ui_protocol::t5uic1::{Command, Memory, Reply, ReplyParser};

/// The link keeps a mark near the end of SRAM, which a reset wipes. The very last byte cannot be read.
pub(crate) const SENTINEL_ADDRESS: u16 = 0x7FF0;
const SENTINEL: &[u8] = b"dwin";

const GREET_EVERY_MS: u32 = 500;
const PROBE_EVERY_MS: u32 = 1000;
/// Probes in a row that get no answer before the panel counts as gone. One or two may be lost to noise.
const MISSES: u8 = 3;
/// The longest that the slowest drawing command may take, with room to spare.
const BARRIER_MS: u32 = 1000;

/// A change in the link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinkEvent {
    /// The panel answered, for the first time or after it was lost. It is being set up and painted.
    Up,
    /// It stopped answering.
    Down,
    /// It lost its memory, and is being set up and painted again.
    Reset,
}

/// Watches a panel through its replies: finds it, notices when it goes or resets, and waits out slow commands.
#[derive(Clone, Debug)]
pub struct Link {
    parser: ReplyParser,
    up: bool,
    /// The milliseconds until the next greeting or probe, and until a barrier is given up.
    next_call: u32,
    barrier: u32,
    unanswered: u8,
    must_mark: bool,
    /// Whether the last probe read a wrong mark. That may have been noise, so it takes two.
    suspect: bool,
    event: Option<LinkEvent>,
    #[cfg(feature = "families")]
    other: families::Other,
}

/// What the link asks of a panel, and what it makes of a reply.
#[derive(Clone, Copy)]
enum Call {
    Greet,
    Mark,
    ReadMark,
}

#[derive(Clone, Copy)]
enum Heard {
    Greeting,
    Mark { is_right: bool },
    Something,
}

#[inline(always)]
fn call(call: Call, transmitter: &mut Transmitter) {
    #[cfg(feature = "families")]
    if transmitter.profile().model.family != dwin_ui_protocol::Family::T5uic1 {
        return families::call(call, transmitter);
    }
    let (memory, address) = (Memory::Sram, SENTINEL_ADDRESS);
    transmitter.interject(match call {
        Call::Greet => Command::Handshake,
        Call::Mark => Command::Write { memory, address, data: SENTINEL },
        Call::ReadMark => Command::Read { memory, address, length: SENTINEL.len() as u8 },
    });
}

/// Whether the panel reads its RAM back, so that a reset can be seen. Nothing says that the clones do.
fn can_mark(Profile { model, .. }: &Profile) -> bool {
    model.has(0x32) && (model.dwin_assets || model.family != dwin_ui_protocol::Family::T5uic1)
}

fn greet(transmitter: &mut Transmitter) {
    call(Call::Greet, transmitter);
}

impl Link {
    /// A link that has not found its panel yet.
    pub const fn new(profile: &Profile) -> Self {
        let parser = ReplyParser::new(profile.checksum);
        Self {
            parser,
            up: false,
            next_call: 0,
            barrier: 0,
            unanswered: 0,
            must_mark: false,
            suspect: false,
            event: None,
            #[cfg(feature = "families")]
            other: families::Other::new(profile),
        }
    }

    /// Whether the panel is answering.
    pub fn is_up(&self) -> bool {
        self.up
    }

    /// The latest change, once.
    pub fn event(&mut self) -> Option<LinkEvent> {
        self.event.take()
    }

    /// Lets time pass.
    pub fn advance(&mut self, milliseconds: u32) {
        self.next_call = self.next_call.saturating_sub(milliseconds);
        self.barrier = self.barrier.saturating_sub(milliseconds);
        #[cfg(feature = "families")]
        self.other.advance(milliseconds);
    }

    /// The milliseconds until it has something to send.
    pub fn wait(&self) -> u32 {
        let next = self.next_call;
        #[cfg(feature = "families")]
        let next = self.other.next_poll.filter(|_| self.up).map_or(next, |poll| poll.min(next));
        if self.barrier > 0 { self.barrier } else { next }
    }

    /// Notes that the port itself has gone.
    pub fn lose(&mut self, transmitter: &mut Transmitter) {
        if core::mem::take(&mut self.up) {
            self.event = Some(LinkEvent::Down);
        }
        self.barrier = 0;
        transmitter.consume(usize::MAX);
    }

    /// Stages a frame of its own if one is due. Returns whether drawing may go on.
    #[inline(never)]
    pub fn service(&mut self, transmitter: &mut Transmitter) -> bool {
        if !transmitter.staged().is_empty() || self.barrier > 0 {
            return false;
        }
        #[cfg(feature = "dgus2")]
        if self.service_dgus(transmitter) {
            return false;
        }
        let can_mark = can_mark(transmitter.profile());
        if transmitter.take_slow() && self.up {
            greet(transmitter);
            self.barrier = BARRIER_MS;
        } else if core::mem::take(&mut self.must_mark) && can_mark {
            call(Call::Mark, transmitter);
        } else if self.next_call == 0 && transmitter.pacing_wait() == 0 {
            // Whatever was left unfinished at the last call is garbage by now.
            while self.give_up() {
                self.receive(&[], transmitter, &mut |_| {});
            }
            if self.unanswered >= MISSES {
                self.lose(transmitter);
            }
            let read_mark = self.up && can_mark && self.unanswered == 0;
            if read_mark {
                call(Call::ReadMark, transmitter);
            } else {
                greet(transmitter);
            }
            self.next_call = if self.up { PROBE_EVERY_MS } else { GREET_EVERY_MS };
            self.unanswered = self.unanswered.saturating_add(1);
        } else {
            return self.up;
        }
        false
    }

    #[inline(always)]
    fn give_up(&mut self) -> bool {
        #[cfg(feature = "families")]
        if self.other.give_up() {
            return true;
        }
        self.parser.give_up()
    }

    /// Takes bytes from the panel. A T5UIC1's replies that are not the link's own go to `other`.
    pub fn receive(&mut self, mut bytes: &[u8], transmitter: &mut Transmitter, other: &mut dyn FnMut(Reply<'_>)) {
        #[cfg(feature = "families")]
        if transmitter.profile().model.family != dwin_ui_protocol::Family::T5uic1 {
            while let Some(heard) = self.other.next(&mut bytes) {
                self.hear(heard, transmitter);
            }
            return;
        }
        while let Some(reply) = self.parser.next(&mut bytes) {
            let mut heard = Heard::Something;
            match reply {
                Reply::Handshake => heard = Heard::Greeting,
                Reply::Data { address: SENTINEL_ADDRESS, data, .. } => {
                    heard = Heard::Mark { is_right: data == SENTINEL }
                }
                Reply::CrcFailed => transmitter.resend(),
                Reply::Rotated if can_mark(transmitter.profile()) => transmitter.confirm_rotation(),
                Reply::Rotated | Reply::BareWritten(_) => {}
                reply => other(reply),
            }
            self.hear(heard, transmitter);
        }
    }

    #[inline(always)]
    fn hear(&mut self, heard: Heard, transmitter: &mut Transmitter) {
        let mut fresh = None;
        match heard {
            Heard::Greeting if !self.up => fresh = Some(LinkEvent::Up),
            Heard::Greeting if core::mem::take(&mut self.barrier) > 0 => transmitter.caught_up(),
            Heard::Mark { is_right } if self.up => {
                if core::mem::replace(&mut self.suspect, !is_right) && !is_right {
                    fresh = Some(LinkEvent::Reset);
                } else if !is_right {
                    self.next_call = 0;
                }
            }
            _ => {}
        }
        self.unanswered = 0;
        if fresh.is_some() {
            (self.up, self.must_mark, self.suspect, self.event) = (true, true, false, fresh);
            self.next_call = PROBE_EVERY_MS;
            transmitter.invalidate();
            #[cfg(feature = "families")]
            self.other.restart();
        }
    }
}
