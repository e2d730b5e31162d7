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
}

fn greet(transmitter: &mut Transmitter) {
    transmitter.interject(Command::Handshake);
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
    }

    /// The milliseconds until it has something to send.
    pub fn wait(&self) -> u32 {
        if self.barrier > 0 { self.barrier } else { self.next_call }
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
        let model = &transmitter.profile().model;
        // Nothing says that the clones can read SRAM back.
        let can_mark = model.has(0x32) && model.dwin_assets;
        if transmitter.take_slow() && self.up {
            greet(transmitter);
            self.barrier = BARRIER_MS;
        } else if core::mem::take(&mut self.must_mark) && can_mark {
            transmitter.interject(Command::Write { memory: Memory::Sram, address: SENTINEL_ADDRESS, data: SENTINEL });
        } else if self.next_call == 0 && transmitter.pacing_wait() == 0 {
            // Whatever was left unfinished at the last call is garbage by now.
            while self.parser.give_up() {
                self.receive(&[], transmitter, &mut |_| {});
            }
            if self.unanswered >= MISSES {
                self.lose(transmitter);
            }
            let read_mark = self.up && can_mark && self.unanswered == 0;
            if read_mark {
                transmitter.interject(Command::Read {
                    memory: Memory::Sram,
                    address: SENTINEL_ADDRESS,
                    length: SENTINEL.len() as u8,
                });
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

    /// Takes bytes from the panel. Replies that are not the link's own go to `other`.
    pub fn receive(&mut self, mut bytes: &[u8], transmitter: &mut Transmitter, other: &mut dyn FnMut(Reply<'_>)) {
        while let Some(reply) = self.parser.next(&mut bytes) {
            let mut fresh = None;
            match reply {
                Reply::Handshake if !self.up => fresh = Some(LinkEvent::Up),
                Reply::Handshake if core::mem::take(&mut self.barrier) > 0 => transmitter.caught_up(),
                Reply::Data { address: SENTINEL_ADDRESS, data, .. } if self.up => {
                    let wrong = data != SENTINEL;
                    if core::mem::replace(&mut self.suspect, wrong) && wrong {
                        fresh = Some(LinkEvent::Reset);
                    } else if wrong {
                        self.next_call = 0;
                    }
                }
                Reply::CrcFailed => transmitter.invalidate(),
                Reply::Handshake | Reply::Rotated | Reply::BareWritten(_) => {}
                reply => other(reply),
            }
            self.unanswered = 0;
            if fresh.is_some() {
                (self.up, self.must_mark, self.suspect, self.event) = (true, true, false, fresh);
                self.next_call = PROBE_EVERY_MS;
                transmitter.invalidate();
            }
        }
    }
}
