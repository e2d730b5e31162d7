//! Edits. A draft changes until a press commits it, going back cancels it, or the application takes its control away.

use crate::parts::{Action, DRAFT, EDITING, Page, Scope, Value, ValueKind};
use crate::register::{CANCELLATIONS, Register};
use crate::rule::Range;
use crate::{Event, Events, State, ValueId};

/// A suspended edit keeps what `EDITING` and `DRAFT` held, and the value before the edit.
pub const SUSPENDED_EDIT_BYTES: usize = 12;
/// Stands where a suspended edit was, after the application has taken its control away.
const INTERRUPTED: i32 = -1;

impl<'a> State<'a> {
    pub(crate) fn is_editing(&self) -> bool {
        self.word(EDITING) != 0
    }

    /// The index of the value whose draft the knob is changing, and that value.
    pub(super) fn edited(&self) -> Option<(u16, &'a Value)> {
        let index = self.focused()?.edited_value()?;
        self.value(index).filter(|value| i32::from(value.slot) == self.word(EDITING)).map(|value| (index, value))
    }

    /// Whether the knob is changing a number, and so may be accelerated.
    pub fn is_editing_number(&self) -> bool {
        self.edited().is_some_and(|(_, value)| matches!(value.kind, ValueKind::Number { .. }))
    }

    /// Whether each detent changes a value at once.
    pub fn is_editing_live(&self) -> bool {
        self.edited().is_some_and(|(index, _)| self.design.rule(index).is_some_and(|rule| rule.is_live()))
    }

    /// What the user may make of a value now. Towards a limit that is missing it cannot move.
    pub(crate) fn range(&self, index: u16) -> Range {
        let Some(value) = self.value(index) else { return Range { min: 0, max: 0, step: 1 } };
        let fixed = value.kind.range();
        let now = Range { min: self.word(value.slot), max: self.word(value.slot), ..fixed };
        self.design.rule(index).map_or(fixed, |rule| rule.range(fixed, &self.values(), now))
    }

    pub(crate) fn begin_edit(&mut self, value: u16) {
        let Some(value) = self.value(value) else { return };
        self.set_register(Register::EditLayer, self.top_layer() as i32);
        self.set_register(Register::Original, self.word(value.slot));
        self.put(EDITING, value.slot.into());
        self.put(DRAFT, self.word(value.slot));
    }

    /// Gives a turn to the focused control, and returns the detents that it leaves.
    pub(super) fn turn_control(&mut self, detents: i32, events: &mut Events) -> i32 {
        if let Some([Action::Use(value, handler), ..]) = self.focused().map(|control| &*control.actions) {
            return handler.turn(*value, self, detents);
        }
        let Some((index, _)) = self.edited() else { return detents };
        let range = self.range(index);
        let draft = self.word(DRAFT);
        let turned =
            self.design.rule(index).map_or(range.turn(draft, detents), |rule| rule.turn(range, draft, detents));
        self.set_draft(index, turned, events);
        0
    }

    pub(super) fn set_draft(&mut self, value: u16, draft: i32, events: &mut Events) {
        if self.put(DRAFT, draft) && self.is_editing_live() {
            self.commit(value, draft, events);
        }
    }

    /// Ends any edit at the user's wish. A live one gives the value back what it held.
    pub(super) fn cancel_edit(&mut self, events: &mut Events) {
        if let Some((index, _)) = self.edited().filter(|_| self.is_editing_live()) {
            self.change(index, self.register(Register::Original), events);
        }
        self.put(EDITING, 0);
    }

    /// Ends any edit of a scope, under way or suspended, because the application has taken its control away.
    pub(super) fn interrupt_edit(&mut self, layer: usize, scope: &Scope) {
        if self.is_editing() && self.register(Register::EditLayer) == layer as i32 {
            self.put(EDITING, 0);
            self.set_register(Register::Disarmed, 1);
        } else if self.suspended_edit(scope) > 0 {
            self.put(scope.suspended, INTERRUPTED);
        } else {
            return;
        }
        let control = scope.controls.get(self.word(scope.focus) as usize);
        if let Some(value) = control.and_then(|control| control.edited_value()) {
            self.note_cancellation(value);
        }
    }

    pub(crate) fn note_cancellation(&mut self, value: u16) {
        if let Some(free) = self.cancellation_slots().find(|&slot| self.word(slot) == 0) {
            self.put(free, i32::from(value) + 1);
        }
    }

    /// An event that no input brought about: an edit was ended by the application's changes.
    pub fn take_event(&mut self) -> Option<Event> {
        let slot = self.cancellation_slots().find(|&slot| self.word(slot) != 0)?;
        let value = self.word(slot) - 1;
        self.put(slot, 0);
        Some(Event::Cancelled(ValueId(value as u16)))
    }

    fn cancellation_slots(&self) -> impl Iterator<Item = u16> + use<> {
        let first = self.design.register_slot(Register::Cancelled);
        (0..CANCELLATIONS).map(move |index| first + 4 * index)
    }

    pub(super) fn suspended_edit(&self, scope: &Scope) -> i32 {
        if scope.suspended == 0 { 0 } else { self.word(scope.suspended) }
    }

    /// Ends an edit whose control is gone.
    pub(crate) fn review_edits(&mut self, page: &'a Page) {
        match (&self.design.layering, page.scopes.first()) {
            (Some(layering), _) => layering.review_edits(self, page),
            (None, Some(scope)) if self.focused_in(scope).is_none() => self.interrupt_edit(0, scope),
            (None, _) => {}
        }
    }

    /// The same for each layer. It also suspends an edit that a dialog covers, and resumes one that is uncovered.
    pub(super) fn review_layers(&mut self, page: &Page) {
        let top = self.top_layer();
        for (layer, scope) in page.scopes.iter().enumerate() {
            if self.focused_in(scope).is_none() {
                self.interrupt_edit(layer, scope);
            }
            if self.is_editing() && self.register(Register::EditLayer) == layer as i32 && layer != top {
                self.exchange_edit(scope);
            }
            // A dialog starts afresh each time that it opens.
            if self.suspended_edit(scope) != 0 && !self.values().holds(&scope.active) {
                self.put(scope.suspended, 0);
            }
        }
        if let Some(scope) = page.scopes.get(top).filter(|scope| self.suspended_edit(scope) != 0) {
            self.resume_edit(top, scope);
        }
    }

    fn resume_edit(&mut self, layer: usize, scope: &Scope) {
        self.exchange_edit(scope);
        self.set_register(Register::EditLayer, layer as i32);
        if self.word(EDITING) == INTERRUPTED {
            self.put(EDITING, 0);
            self.set_register(Register::Disarmed, 1);
        }
    }

    /// Swaps the edit that is under way with the one that a scope keeps. One of them is none.
    fn exchange_edit(&mut self, scope: &Scope) {
        let current = [EDITING, DRAFT, self.design.register_slot(Register::Original)];
        for (kept, slot) in (scope.suspended..).step_by(4).zip(current) {
            let word = self.word(slot);
            self.put(slot, self.word(kept));
            self.put(kept, word);
        }
    }

    /// A limit may have moved past the draft, and the user must see what a press would commit.
    pub(super) fn keep_draft_in_range(&mut self) {
        if let Some((index, _)) = self.edited().filter(|&(index, _)| self.design.rule(index).is_some()) {
            self.put(DRAFT, self.range(index).clamp(self.word(DRAFT).into()));
        }
    }
}
