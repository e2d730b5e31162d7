//! The part of a state that follows its view: what input needs to remember, and no picture depends on.
//!
//! First come the length of the page history and its pages, then the registers, and last a word for each timer.

use crate::{Design, State};

/// How many pages going back can retrace. Opening more forgets the oldest.
pub(crate) const HISTORY: usize = 16;
const HISTORY_BYTES: usize = 4 + 2 * HISTORY;

#[derive(Clone, Copy)]
pub(crate) enum Register {
    /// What a finger is doing, and the row of pixels that it counts from.
    Finger,
    FingerY,
    /// The scope and the control that a press would go to.
    Target,
    /// The index of the scope whose control is being edited, and what the value held before.
    EditLayer,
    Original,
    /// Is 1 while the next press must do nothing, as the edit that it would confirm is gone.
    Disarmed,
    /// The milliseconds for which presses are still ignored.
    Guard,
    /// The first of [`CANCELLATIONS`] words, each 0 or the index plus one of a value whose edit was ended.
    Cancelled,
}

/// How many ended edits can wait for the application to hear of them.
pub(crate) const CANCELLATIONS: u16 = 3;
const REGISTER_BYTES: usize = 4 * (Register::Cancelled as usize + CANCELLATIONS as usize);

impl Design {
    pub(crate) fn register_slot(&self, register: Register) -> u16 {
        (self.view_len() + HISTORY_BYTES + 4 * register as usize) as u16
    }

    pub(crate) fn first_timer_slot(&self) -> usize {
        self.view_len() + HISTORY_BYTES + REGISTER_BYTES
    }
}

impl State<'_> {
    pub(crate) fn register(&self, register: Register) -> i32 {
        self.word(self.design.register_slot(register))
    }

    /// Returns whether that changed it.
    pub(crate) fn set_register(&mut self, register: Register, word: i32) -> bool {
        self.put(self.design.register_slot(register), word)
    }
}
