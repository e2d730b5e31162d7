//! What a family implements.
#![cfg_attr(not(feature = "dgus2"), allow(dead_code, reason = "some of it serves only the families that are optional"))]

use dwin_ui_protocol::{Checksum, Error, Finger, Frame};
use dwin_ui_scene::Rect;

use crate::wire::{Op, Wire};
use crate::{Job, Profile};

/// What the link leaves in the panel's RAM. A reset wipes it.
pub(crate) const SENTINEL: &[u8] = b"dwin";

/// Takes the replies that are not for the link, such as data from a second serial port.
pub(crate) type Unclaimed<'a> = &'a mut dyn FnMut(dwin_ui_protocol::t5uic1::Reply<'_>);

/// All that differs between families of panels, beyond the facts in their `Traits`.
pub(crate) trait Driver {
    /// It needs an inherent `const fn new(&Profile)` too.
    type Listener: Listener;

    /// Spells an operation with the shortest commands that the panel has. One that it cannot do is left out.
    fn send(wire: &mut Wire<'_>, op: &Op<'_>);

    fn encode_call(call: Call, checksum: Checksum, frame: &mut Frame) -> Result<&[u8], Error>;

    /// The microseconds that the panel works on a frame.
    fn micros(profile: &Profile, frame: &[u8]) -> u32;
}

/// What the link asks of a panel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Call {
    Greet,
    WriteSentinel,
    ReadSentinel,
    PollTouch,
    ClearTouch,
}

/// What a reply means to the link.
#[derive(Clone, Copy)]
pub(crate) enum Heard {
    /// The panel has done all that was sent before the greeting.
    Greeting,
    Sentinel {
        is_right: bool,
    },
    Rotated,
    ChecksumFailed,
    Finger(Finger),
    Other,
}

/// What a family needs the link to do before drawing goes on.
pub(crate) enum Chore {
    /// Wait so many milliseconds at most for [`Heard::Greeting`], after this call if there is one.
    Await(Option<Call>, u32),
    /// Make a call that healing's share of the line does not pay for.
    Call(Call),
}

/// Reads a panel's replies, and keeps the state of its flow control and its touch screen.
pub(crate) trait Listener {
    fn next(&mut self, input: &mut &[u8], unclaimed: Unclaimed<'_>) -> Option<Heard>;

    /// Drops the start of a reply that never ended. Returns whether more may now be read.
    fn give_up(&mut self) -> bool;

    /// The panel has been found, or has reset.
    fn restart(&mut self) {}

    fn advance(&mut self, _milliseconds: u32) {}

    /// The milliseconds until it has a chore.
    fn wait(&self) -> Option<u32> {
        None
    }

    /// `writes` counts the frames of a display list that have gone since the last call.
    fn chore(&mut self, _profile: &Profile, _is_up: bool, _writes: u8) -> Option<Chore> {
        None
    }
}

/// What is still known of a panel's display list, from most to least.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Knowledge {
    All,
    ShownPage,
    Framing,
    Nothing,
}

pub(crate) struct Request<'a> {
    pub job: &'a Job<'a>,
    pub profile: &'a Profile,
    pub screen: Rect,
    pub knowledge: Knowledge,
    pub backlight: Option<u8>,
}

/// The host's copy of what a panel retains, for a family that keeps a display list and no pixels.
pub(crate) trait DisplayList {
    const UNKNOWN: Self;

    /// Queues the frames that make the panel show the wanted scene.
    fn plan(&mut self, _request: &Request<'_>) {}

    /// The oldest frame in the queue.
    fn front(&self) -> Option<&[u8]> {
        None
    }

    fn pop_front(&mut self) {}

    /// Gives `send` a frame that repeats part of what the panel should hold already.
    fn heal(&mut self, _profile: &Profile, _backlight: u8, _send: &mut dyn FnMut(&[u8])) {}

    /// How many shapes the last plan had no room for. It says so once.
    fn take_overflow(&mut self) -> usize {
        0
    }
}

/// Stands in where no family with a display list is built.
#[cfg(not(feature = "dgus2"))]
#[derive(Clone, Debug)]
pub(crate) struct NoDisplayList;

#[cfg(not(feature = "dgus2"))]
impl DisplayList for NoDisplayList {
    const UNKNOWN: Self = Self;
}
