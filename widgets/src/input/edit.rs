use crate::State;
use crate::parts::{Action, DRAFT, EDITING, Value};

impl<'a> State<'a> {
    /// The value whose edit is under way.
    pub(super) fn edited(&self) -> Option<&'a Value> {
        let (Action::Edit(value) | Action::Slide(value) | Action::Use(value, _)) = *self.focused()?.actions.first()?
        else {
            return None;
        };
        self.value(value).filter(|value| i32::from(value.slot) == self.word(EDITING))
    }

    pub(super) fn begin_edit(&mut self, value: u16) {
        let Some(value) = self.value(value) else { return };
        self.put(EDITING, value.slot.into());
        self.put(DRAFT, self.word(value.slot));
    }

    /// Gives a turn to the focused control, and returns the detents that it leaves.
    pub(super) fn turn_control(&mut self, detents: i32) -> i32 {
        if let Some([Action::Use(value, handler), ..]) = self.focused().map(|control| &*control.actions) {
            return handler.turn(*value, self, detents);
        }
        let Some(value) = self.edited() else { return detents };
        let (min, max, step) = value.kind.range();
        let draft = i64::from(self.word(DRAFT)) + i64::from(detents) * i64::from(step);
        self.put(DRAFT, draft.min(max.into()).max(min.into()) as i32);
        0
    }
}
