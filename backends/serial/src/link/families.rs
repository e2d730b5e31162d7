//! The link's calls and replies in the families beside the T5UIC1's, and their touch reports.

#[cfg(feature = "classic")]
use dwin_ui_protocol::classic;
#[cfg(feature = "dgus2")]
use dwin_ui_protocol::dgus::{self, system};
use dwin_ui_protocol::{Family, Finger, Frame};

use super::{Call, Heard, Link, SENTINEL};
#[cfg(feature = "dgus2")]
use crate::retained::MARK;
use crate::{Profile, Transmitter};

/// A DGUS panel looks at its glass every 20 ms or so, and tells only when it is asked.
const POLL_EVERY_MS: u32 = 30;
/// The longest that it may take over a write, besides the time on the line.
#[cfg(feature = "dgus2")]
const ANSWER_MS: u32 = 100;

/// Touch reports that wait to be taken. Of a finger's moves only the latest is kept.
#[derive(Clone, Debug)]
pub(crate) struct Fingers([Option<Finger>; 16]);

impl Fingers {
    pub const NONE: Self = Self([None; 16]);

    pub fn push(&mut self, finger: Finger) {
        let mut place = self.0.iter().flatten().count();
        if let ([.., Some(Finger::Down(_)), Some(Finger::Down(_))], Finger::Down(_)) = (&self.0[..place], finger) {
            place -= 1;
        }
        self.0[place.min(self.0.len() - 1)] = Some(finger);
    }

    pub fn pop(&mut self) -> Option<Finger> {
        let first = self.0[0].take();
        self.0.rotate_left(1);
        first
    }
}

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there may be no heap to box a parser on")]
enum Parser {
    #[cfg(feature = "classic")]
    Classic(classic::ReplyParser),
    #[cfg(feature = "dgus2")]
    Dgus(dgus::ReplyParser, Dgus),
    None,
}

#[cfg(feature = "dgus2")]
#[derive(Clone, Debug)]
struct Dgus {
    touch: system::TouchReader,
    must_clear: bool,
    /// Whether the panel acknowledges writes, how many it has since the link last looked, and how many it owes.
    acknowledges: bool,
    acknowledged: u8,
    owed: u8,
}

#[derive(Clone, Debug)]
pub(super) struct Other {
    parser: Parser,
    fingers: Fingers,
    /// The milliseconds until the touch screen is polled, if it must be.
    pub next_poll: Option<u32>,
}

impl Other {
    pub const fn new(profile: &Profile) -> Self {
        let (parser, is_polled) = match profile.model.family {
            Family::T5uic1 => (Parser::None, false),
            #[cfg(feature = "dgus2")]
            Family::Dgus2 => {
                let state = Dgus {
                    touch: system::TouchReader::STARTING,
                    must_clear: false,
                    acknowledges: false,
                    acknowledged: 0,
                    owed: 0,
                };
                (Parser::Dgus(dgus::ReplyParser::new(profile.checksum), state), profile.touch)
            }
            #[cfg(feature = "classic")]
            _ => (Parser::Classic(classic::ReplyParser::new(profile.checksum)), false),
            #[cfg(not(feature = "classic"))]
            _ => (Parser::None, false),
        };
        Self { parser, fingers: Fingers::NONE, next_poll: if is_polled { Some(POLL_EVERY_MS) } else { None } }
    }

    pub fn advance(&mut self, milliseconds: u32) {
        self.next_poll = self.next_poll.map(|left| left.saturating_sub(milliseconds));
    }

    /// Forgets the touch that a panel may hold from before it was found or reset.
    pub fn restart(&mut self) {
        #[cfg(feature = "dgus2")]
        if let Parser::Dgus(_, state) = &mut self.parser {
            state.touch = system::TouchReader::STARTING;
            state.must_clear = self.next_poll.is_some();
        }
    }

    pub fn give_up(&mut self) -> bool {
        match &mut self.parser {
            #[cfg(feature = "classic")]
            Parser::Classic(parser) => parser.give_up(),
            #[cfg(feature = "dgus2")]
            Parser::Dgus(parser, _) => parser.give_up(),
            Parser::None => false,
        }
    }

    pub fn next(&mut self, input: &mut &[u8]) -> Option<Heard> {
        let mark = |words: &[[u8; 2]]| Heard::Mark { is_right: words.as_flattened() == SENTINEL };
        let (heard, finger) = match &mut self.parser {
            #[cfg(feature = "classic")]
            Parser::Classic(parser) => match parser.next(input)? {
                classic::Reply::Handshake { .. } => (Heard::Greeting, None),
                classic::Reply::Buffer { words } => (mark(words), None),
                reply => (Heard::Something, reply.finger()),
            },
            #[cfg(feature = "dgus2")]
            Parser::Dgus(parser, state) => match parser.next(input)? {
                dgus::Reply::Variables { address: system::VERSION, .. } => (Heard::Greeting, None),
                dgus::Reply::Variables { address: MARK, words, .. } => (mark(words), None),
                dgus::Reply::Variables { address: system::TOUCH, words, .. } => {
                    let finger = state.touch.read(words);
                    state.must_clear = state.touch.must_clear();
                    (Heard::Something, finger)
                }
                dgus::Reply::Written => {
                    let is_last = state.owed == 1;
                    state.acknowledged = state.acknowledged.saturating_add((state.owed == 0).into());
                    (state.acknowledges, state.owed) = (true, state.owed.saturating_sub(1));
                    (if is_last { Heard::Greeting } else { Heard::Something }, None)
                }
                _ => (Heard::Something, None),
            },
            Parser::None => return None,
        };
        finger.into_iter().for_each(|finger| self.fingers.push(finger));
        Some(heard)
    }
}

pub(super) fn call(call: Call, transmitter: &mut Transmitter) {
    let (Profile { model, checksum, .. }, mut frame) = (*transmitter.profile(), Frame::new());
    let bytes = match model.family {
        #[cfg(feature = "dgus2")]
        Family::Dgus2 => match call {
            Call::Greet => dgus::Command::Read { address: system::VERSION, words: 1 },
            Call::Mark => dgus::Command::Write { address: MARK, data: SENTINEL },
            Call::ReadMark => dgus::Command::Read { address: MARK, words: 2 },
        }
        .encode(checksum, &mut frame),
        #[cfg(feature = "classic")]
        _ => match (call, super::SENTINEL_ADDRESS) {
            (Call::Greet, _) => classic::Command::Handshake,
            (Call::Mark, address) => classic::Command::WriteBuffer { address, words: SENTINEL.as_chunks().0 },
            (Call::ReadMark, address) => classic::Command::ReadBuffer { address, words: 2 },
        }
        .encode(checksum, &mut frame),
        #[cfg(not(feature = "classic"))]
        _ => return,
    };
    transmitter.stage_alone(bytes.unwrap_or_default());
}

impl Link {
    /// The oldest touch that has not been taken. Up to 16 are kept.
    pub fn finger(&mut self) -> Option<Finger> {
        self.other.fingers.pop()
    }

    /// Waits out a DGUS panel's writes, and polls its touch screen. Returns whether that holds drawing up.
    #[cfg(feature = "dgus2")]
    pub(super) fn service_dgus(&mut self, transmitter: &mut Transmitter) -> bool {
        let Parser::Dgus(_, state) = &mut self.other.parser else { return false };
        let (profile, writes, mut frame) = (*transmitter.profile(), transmitter.take_writes(), Frame::new());
        let acknowledged = core::mem::take(&mut state.acknowledged);
        if !self.up {
            (state.acknowledges, state.owed) = (false, 0);
            return false;
        }
        if writes > 0 {
            // An answer to a read shows as well as an acknowledgement does that the writes before it are done.
            state.owed = if state.acknowledges { writes.saturating_sub(acknowledged) } else { 0 };
            if !state.acknowledges {
                call(Call::Greet, transmitter);
            } else if state.owed == 0 {
                return false;
            }
            self.barrier = ANSWER_MS + profile.line_micros(dwin_ui_protocol::MAX_FRAME as u32) / 1000;
        } else if core::mem::take(&mut state.must_clear) {
            transmitter
                .stage_aside(system::Setting::ClearTouch.encode(profile.checksum, &mut frame).unwrap_or_default());
        } else if self.other.next_poll == Some(0) {
            // On a slow line, polls take a tenth of it at most.
            self.other.next_poll = Some(POLL_EVERY_MS.max(profile.line_micros(150) / 1000));
            let poll = dgus::Command::Read { address: system::TOUCH, words: 3 };
            transmitter.stage_aside(poll.encode(profile.checksum, &mut frame).unwrap_or_default());
        } else {
            return false;
        }
        true
    }
}
