//! A T5L with the DGUS II kernel.

mod device;
mod dialect;
pub mod retained;

use dwin_ui_protocol::dgus::system::{self, Setting, TouchReader};
use dwin_ui_protocol::dgus::{Command, Reply, ReplyParser};
use dwin_ui_protocol::{Checksum, Error, Frame, MAX_FRAME, Model};

use super::interface::SENTINEL;
use super::{Call, Chore, Driver, Heard, Listener, Unclaimed};
use crate::Profile;
use crate::wire::{Op, Wire};
pub use device::DgusDevice;
use retained::SENTINEL_ADDRESS;

/// The panel looks at its touch screen every 20 ms or so, and tells only when it is asked.
const POLL_EVERY_MS: u32 = 30;
/// The longest that it may take over a write, besides the time on the line.
const ANSWER_MS: u32 = 100;

impl Profile {
    /// A T5L with the DGUS II kernel, which holds the files that `pack` writes.
    pub const DGUS2: Self = Self::of::<Dgus>(Model::DGUS2);
}

pub(crate) struct Dgus;

impl Driver for Dgus {
    type Listener = Replies;

    fn send(wire: &mut Wire<'_>, op: &Op<'_>) {
        dialect::send(wire, op);
    }

    fn encode_call(call: Call, checksum: Checksum, frame: &mut Frame) -> Result<&[u8], Error> {
        let command = match call {
            Call::Greet => Command::Read { address: system::VERSION, words: 1 },
            Call::WriteSentinel => Command::Write { address: SENTINEL_ADDRESS, data: SENTINEL },
            Call::ReadSentinel => Command::Read { address: SENTINEL_ADDRESS, words: 2 },
            Call::PollTouch => Command::Read { address: system::TOUCH, words: 3 },
            Call::ClearTouch => return Setting::ClearTouch.encode(checksum, frame),
        };
        command.encode(checksum, frame)
    }

    fn micros(_: &Profile, _: &[u8]) -> u32 {
        0
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Replies {
    parser: ReplyParser,
    touch: TouchReader,
    must_clear: bool,
    /// The milliseconds until the touch screen is polled, if there is one.
    next_poll: Option<u32>,
    /// Whether the panel acknowledges writes, how many it has since the last chore, and how many it owes.
    acknowledges: bool,
    acknowledged: u8,
    owed: u8,
}

impl Replies {
    pub const fn new(profile: &Profile) -> Self {
        Self {
            parser: ReplyParser::new(profile.checksum),
            touch: TouchReader::STARTING,
            must_clear: false,
            next_poll: if profile.touch { Some(POLL_EVERY_MS) } else { None },
            acknowledges: false,
            acknowledged: 0,
            owed: 0,
        }
    }

    fn acknowledge(&mut self) -> Heard {
        self.acknowledges = true;
        if self.owed == 0 {
            self.acknowledged = self.acknowledged.saturating_add(1);
            return Heard::Other;
        }
        self.owed -= 1;
        if self.owed == 0 { Heard::Greeting } else { Heard::Other }
    }
}

impl Listener for Replies {
    fn next(&mut self, input: &mut &[u8], _: Unclaimed<'_>) -> Option<Heard> {
        Some(match self.parser.next(input)? {
            Reply::Variables { address: system::VERSION, .. } => Heard::Greeting,
            Reply::Variables { address: SENTINEL_ADDRESS, words, .. } => {
                Heard::Sentinel { is_right: words.as_flattened() == SENTINEL }
            }
            Reply::Variables { address: system::TOUCH, words, .. } => {
                let finger = self.touch.read(words);
                self.must_clear = self.touch.must_clear();
                finger.map_or(Heard::Other, Heard::Finger)
            }
            Reply::Written => self.acknowledge(),
            _ => Heard::Other,
        })
    }

    fn give_up(&mut self) -> bool {
        self.parser.give_up()
    }

    /// The panel may hold a touch from before.
    fn restart(&mut self) {
        self.touch = TouchReader::STARTING;
        self.must_clear = self.next_poll.is_some();
    }

    fn advance(&mut self, milliseconds: u32) {
        self.next_poll = self.next_poll.map(|left| left.saturating_sub(milliseconds));
    }

    fn wait(&self) -> Option<u32> {
        self.next_poll
    }

    fn chore(&mut self, profile: &Profile, is_up: bool, writes: u8) -> Option<Chore> {
        let acknowledged = core::mem::take(&mut self.acknowledged);
        if !is_up {
            self.acknowledges = false;
            self.owed = 0;
            return None;
        }
        if writes > 0 {
            let patience = ANSWER_MS + profile.line_micros(MAX_FRAME as u32) / 1000;
            if !self.acknowledges {
                // An answer to a read shows as well as an acknowledgement does that the writes before it are done.
                return Some(Chore::Await(Some(Call::Greet), patience));
            }
            self.owed = writes.saturating_sub(acknowledged);
            return (self.owed > 0).then_some(Chore::Await(None, patience));
        }
        if self.must_clear {
            self.must_clear = false;
            return Some(Chore::Call(Call::ClearTouch));
        }
        if self.next_poll != Some(0) {
            return None;
        }
        // On a slow line, polls take a tenth of it at most.
        self.next_poll = Some(POLL_EVERY_MS.max(profile.line_micros(150) / 1000));
        Some(Chore::Call(Call::PollTouch))
    }
}
