//! What the user does, and what the application hears of it.

#[allow(missing_docs)]
pub(crate) mod edit;
mod focus;
mod guard;
#[allow(missing_docs)]
pub(crate) mod handler;
#[allow(missing_docs)]
pub(crate) mod keyboard;
#[allow(missing_docs)]
pub(crate) mod optional;
#[allow(missing_docs)]
pub(crate) mod pad;
mod pages;
mod touch;
#[allow(missing_docs)]
pub(crate) mod typing;

use crate::parts::{Action, DRAFT, EDITING};
use crate::{ActionId, PageId, State, ValueId};

/// Something that the user does.
///
/// ```
/// use dwin_ui_widgets::Input;
///
/// fn from_key(key: char) -> Option<Input> {
///     match key {
///         '+' => Some(Input::Turn(1)),
///         '-' => Some(Input::Turn(-1)),
///         '\n' => Some(Input::Press),
///         _ => None,
///     }
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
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
///
/// ```
/// use dwin_ui_widgets::{ActionId, Event, Events};
///
/// // In firmware, `stop` is a constant of the generated module `actions`.
/// fn asks_to_stop(mut events: Events, stop: ActionId) -> bool {
///     events.any(|event| event == Event::Action(stop))
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Event {
    /// A control emitted an action.
    Action(ActionId),
    /// The user changed a value.
    Changed(ValueId),
    /// Another page is shown.
    Page(PageId),
    /// The user pressed on a row of a list.
    Selected(ValueId, u32),
    /// The edit of this value has ended with nothing committed, because the application took its control away.
    Cancelled(ValueId),
    /// Input came while the backlight was off, and did nothing but turn it on.
    Woke,
}

/// The events of one input, in order.
#[derive(Clone, Debug, Default)]
pub struct Events(heapless::Deque<Event, { Events::CAPACITY + 1 }>);

impl Events {
    /// The most actions that a control may have, so that no event is lost. Cancelling an edit can give one more.
    #[doc(hidden)]
    pub const CAPACITY: usize = 6;

    #[doc(hidden)]
    pub fn push(&mut self, event: Event) {
        self.try_push(event);
    }

    /// Returns whether there was room.
    #[doc(hidden)]
    pub fn try_push(&mut self, event: Event) -> bool {
        self.0.push_back(event).is_ok()
    }
}

impl Iterator for Events {
    type Item = Event;

    fn next(&mut self) -> Option<Event> {
        self.0.pop_front()
    }
}

impl State<'_> {
    /// Acts on what the user did.
    // Inlined, so that firmware which never gives a touch links nothing for one.
    #[inline(always)]
    pub fn input(&mut self, input: Input) -> Events {
        let mut events = Events::default();
        if self.intercept(input) {
            self.ignore(input);
            // Firmware that does not ask for them hears of ended edits now.
            while let Some(event) = self.take_event() {
                events.push(event);
            }
            return events;
        }
        match input {
            Input::Touch(x, y) => self.tap(x, y, &mut events),
            Input::Hold(x, y) => self.hold(x, y, &mut events),
            Input::Lift(x, y) => self.lift(x, y, &mut events),
            _ => self.knob(input, &mut events),
        }
        self.finish_input();
        events
    }

    /// What the user brought about needs no guard, but a finger that is still down must not press it.
    fn finish_input(&mut self) {
        if self.refocus() {
            self.spend_finger();
        }
    }

    fn knob(&mut self, input: Input, events: &mut Events) {
        self.spend_finger();
        match input {
            Input::Turn(detents) => self.move_focus(detents, events),
            Input::Press => self.press(events),
            _ if self.is_editing() => self.cancel_edit(events),
            _ => self.perform(self.scope().map_or(&[], |scope| &scope.back), events),
        }
    }

    fn press(&mut self, events: &mut Events) {
        let Some(control) = self.focused() else { return };
        let is_confirmed = match control.actions.first() {
            Some(Action::Use(value, handler)) => handler.press(*value, self, events),
            Some(&(Action::Edit(value) | Action::Slide(value, _))) => self.press_field(value, events),
            _ => true,
        };
        if is_confirmed {
            self.perform(&control.actions, events);
        }
    }

    /// The first press begins an edit, and the second commits it. Returns whether it was the second.
    fn press_field(&mut self, value: u16, events: &mut Events) -> bool {
        if !self.is_editing() {
            self.begin_edit(value);
            return false;
        }
        self.put(EDITING, 0);
        self.commit(value, self.word(DRAFT), events);
        true
    }

    /// An edit comes first among a control's actions, and the others wait until it is confirmed.
    fn perform(&mut self, actions: &[Action], events: &mut Events) {
        for action in actions {
            let page = self.design.current_page(self.bytes);
            match *action {
                Action::Open(page) => self.open(PageId(page)),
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
                Action::Edit(_) | Action::Slide(..) | Action::Use(..) | Action::Pad(..) => {}
            }
            if self.design.current_page(self.bytes) != page {
                events.push(Event::Page(self.design.current_page(self.bytes)));
            }
        }
    }

    /// Sets a value for the user, unless its limits of the moment forbid that.
    fn commit(&mut self, value: u16, number: i32, events: &mut Events) {
        if self.range(value).contains(number) {
            self.change(value, number, events);
        }
    }

    fn change(&mut self, value: u16, number: i32, events: &mut Events) {
        let changed = self.value(value).is_some_and(|value| self.put(value.slot, number));
        self.restart_timers(value, changed);
        if changed {
            events.push(Event::Changed(ValueId(value)));
        }
    }
}
