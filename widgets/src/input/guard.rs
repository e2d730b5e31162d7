//! Keeps a press from doing what the user did not see.

use super::touch::Finger;
use crate::parts::Action;
use crate::register::Register;
use crate::{Input, State};

impl State<'_> {
    /// Notes the control that a press would go to. Returns whether that is another than before.
    pub(super) fn note_target(&mut self) -> bool {
        let control = self.focused();
        // The slot of its focus tells a scope from all others.
        let target = self.scope().map_or(0, |scope| {
            i32::from(scope.focus) << 16 | if control.is_some() { self.word(scope.focus) } else { 0xFFFF }
        });
        let has_moved = self.set_register(Register::Target, target);
        if has_moved && let Some([Action::Use(value, handler), ..]) = control.map(|control| &*control.actions) {
            handler.arrive(*value, self);
        }
        has_moved
    }

    /// The application has changed what a press would do.
    pub(crate) fn protect_from_change(&mut self) {
        self.set_register(Register::Guard, self.design.guard.into());
        self.spend_finger();
    }

    pub(crate) fn count_guard_down(&mut self, milliseconds: u32) {
        let left = (self.register(Register::Guard) as u32).saturating_sub(milliseconds);
        self.set_register(Register::Guard, left as i32);
    }

    /// Whether this input must do nothing. The first that could have confirmed or cancelled an ended edit is used up.
    pub(super) fn intercept(&mut self, input: Input) -> bool {
        if matches!(input, Input::Turn(_)) {
            return false;
        }
        let was_disarmed = self.set_register(Register::Disarmed, 0);
        was_disarmed || (input != Input::Back && self.register(Register::Guard) > 0)
    }

    /// Takes note of input that must do nothing. A finger that lands then does nothing when it lifts either.
    pub fn ignore(&mut self, input: Input) {
        match input {
            Input::Hold(..) => self.set_finger(Finger::Spent),
            Input::Lift(..) => self.set_finger(Finger::Up),
            _ => self.spend_finger(),
        }
    }
}
