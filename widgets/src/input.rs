//! What the user does, and what the application hears of it.

mod edit;
mod focus;
#[allow(missing_docs)]
pub(crate) mod handler;
#[allow(missing_docs)]
pub(crate) mod pad;
mod pages;
mod touch;

use crate::parts::{Action, DRAFT, EDITING, ValueKind};
use crate::{ActionId, PageId, State, ValueId};

/// Something that the user does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// Turns the knob by so many detents, clockwise if positive.
    Turn(i32),
    /// Presses the knob.
    Press,
    /// Holds the knob down. It goes back, for panels with no other button.
    LongPress,
    /// Cancels an edit, closes a dialog or leaves a page.
    Back,
    /// Taps the screen at `x`, `y`.
    Touch(u16, u16),
    /// Puts a finger on the screen, or drags it there. Controls look pressed, sliders follow it and lists scroll.
    Hold(u16, u16),
    /// Lifts it there. A control that it stayed on is pressed.
    Lift(u16, u16),
}

/// Something that the user's input brought about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// A control emitted an action.
    Action(ActionId),
    /// The user changed a value.
    Changed(ValueId),
    /// Another page is shown.
    Page(PageId),
    /// The user pressed on a row of a list.
    Selected(ValueId, u32),
}

/// The events of one input, in order.
#[derive(Clone, Debug, Default)]
pub struct Events([Option<Event>; 6]);

impl Events {
    /// The most actions that a control may have, so that no event is lost.
    #[doc(hidden)]
    pub const CAPACITY: usize = 6;

    fn push(&mut self, event: Event) {
        if let Some(free) = self.0.iter_mut().find(|slot| slot.is_none()) {
            *free = Some(event);
        }
    }
}

impl Iterator for Events {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        self.0.iter_mut().find_map(Option::take)
    }
}

impl State<'_> {
    /// Acts on what the user did.
    // Inlined, so that firmware which never gives a touch links nothing for one.
    #[inline(always)]
    pub fn input(&mut self, input: Input) -> Events {
        let mut events = Events::default();
        match input {
            Input::Touch(x, y) => self.tap(x, y, &mut events),
            Input::Hold(x, y) => self.hold(x, y),
            Input::Lift(x, y) => self.lift(x, y, &mut events),
            _ => self.knob(input, &mut events),
        }
        self.settle();
        events
    }

    fn knob(&mut self, input: Input, events: &mut Events) {
        match input {
            Input::Turn(detents) => self.move_focus(detents),
            Input::Press => self.press(events),
            _ if self.put(EDITING, 0) => {}
            _ => self.perform(self.scope().map_or(&[], |scope| &scope.back), events),
        }
    }

    /// Whether the knob is changing a number, and so may be accelerated.
    pub fn is_editing_number(&self) -> bool {
        self.edited().is_some_and(|value| matches!(value.kind, ValueKind::Number { .. }))
    }

    fn press(&mut self, events: &mut Events) {
        let Some(control) = self.focused() else { return };
        let Some((first, rest)) = control.actions.split_first() else { return };
        let actions = match *first {
            Action::Use(value, ref handler) if !handler.press(value, self, events) => return,
            Action::Use(..) => rest,
            Action::Edit(value) | Action::Slide(value) if !self.put(EDITING, 0) => return self.begin_edit(value),
            Action::Edit(value) | Action::Slide(value) => {
                self.commit(value, self.word(DRAFT), events);
                rest
            }
            _ => &control.actions,
        };
        self.perform(actions, events);
    }

    /// An edit comes first among a control's actions, and the others wait until it is confirmed.
    fn perform(&mut self, actions: &[Action], events: &mut Events) {
        for action in actions {
            let page = self.design.current_page(self.bytes);
            match *action {
                Action::Open(page) => self.show(PageId(page)),
                Action::Back => self.go_back(),
                Action::Emit(action) => events.push(Event::Action(ActionId(action))),
                Action::Set(value, number) => self.commit(value, number, events),
                Action::Toggle(value) => {
                    self.commit(
                        value,
                        self.value(value).is_some_and(|value| self.word(value.slot) == 0).into(),
                        events,
                    );
                }
                Action::Edit(_) | Action::Slide(_) | Action::Use(..) | Action::Pad(_) => {}
            }
            if self.design.current_page(self.bytes) != page {
                events.push(Event::Page(self.design.current_page(self.bytes)));
            }
        }
    }

    fn commit(&mut self, value: u16, number: i32, events: &mut Events) {
        let changed = self.value(value).is_some_and(|value| self.put(value.slot, number));
        self.restart_timers(Some(value), changed);
        if changed {
            events.push(Event::Changed(ValueId(value)));
        }
    }
}
