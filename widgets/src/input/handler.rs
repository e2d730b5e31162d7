use crate::reference::Printable;
use crate::{Events, State};

/// A control with ways of its own. Firmware links one only if its design has it.
///
/// Each method is given the index of the value that the control is for.
pub trait InputHandler: Printable + Send + Sync {
    /// Returns whether the control's other actions should follow.
    fn press(&self, value: u16, state: &mut State<'_>, events: &mut Events) -> bool;

    /// Returns the detents that are left for moving the focus.
    fn turn(&self, value: u16, state: &mut State<'_>, detents: i32) -> i32;

    /// Takes a finger that lands so far below the control's top. Returns whether a press may follow.
    fn tap(&self, _value: u16, _state: &mut State<'_>, _down: i16) -> bool {
        true
    }

    /// The height of its rows, if a finger can scroll them.
    fn pitch(&self) -> Option<i16> {
        None
    }

    /// Scrolls so many rows off the top.
    fn scroll(&self, _value: u16, _state: &mut State<'_>, _rows: i32) {}

    /// The focus has come to it.
    fn arrive(&self, _value: u16, _state: &mut State<'_>) {}

    /// The hidden text that it edits, if it has one.
    fn buffer(&self) -> Option<u16> {
        None
    }
}
