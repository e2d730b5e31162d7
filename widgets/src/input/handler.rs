//! Controls with ways of their own. Firmware links one only if its design has it.

use crate::parts::{DRAFT, EDITING, ListShape, Ref, Value, ValueKind};
use crate::reference::Printable;
use crate::state::shorten;
use crate::{Event, Events, State, ValueId};

/// Each method is given the index of the value that the control is for.
pub trait InputHandler: Printable + Send + Sync {
    /// Returns whether the control's other actions should follow.
    fn press(&self, value: u16, state: &mut State<'_>, events: &mut Events) -> bool;

    /// Returns the detents that are left for moving the focus.
    fn turn(&self, value: u16, state: &mut State<'_>, detents: i32) -> i32;

    /// Takes a tap so far below the control's top. Returns whether a press should follow.
    fn tap(&self, _value: u16, _state: &mut State<'_>, _down: i16) -> bool {
        true
    }

    /// The height of its rows, if a finger can scroll them.
    fn pitch(&self) -> Option<i16> {
        None
    }

    /// Scrolls so many rows off the top.
    fn scroll(&self, _value: u16, _state: &mut State<'_>, _rows: i32) {}

    /// Whether it is a key of the number pad.
    fn is_key(&self) -> bool {
        false
    }
}

/// Moves through the rows of a list, which lie so many pixels apart.
#[derive(Debug)]
pub struct Browse(pub i16);

fn list(value: u16, state: &State<'_>) -> Option<(u16, ListShape)> {
    if let &Value { slot, kind: ValueKind::List(shape), .. } = state.value(value)? { Some((slot, shape)) } else { None }
}

impl InputHandler for Browse {
    fn press(&self, value: u16, state: &mut State<'_>, events: &mut Events) -> bool {
        let filled = list(value, state).filter(|&(slot, _)| state.word(slot) > 0);
        filled
            .map(|(slot, _)| {
                events.push(Event::Selected(ValueId(value), state.word(slot + ListShape::SELECTED) as u32))
            })
            .is_some()
    }

    fn turn(&self, value: u16, state: &mut State<'_>, detents: i32) -> i32 {
        let Some((slot, shape)) = list(value, state) else { return detents };
        let row = state.word(slot + ListShape::SELECTED);
        state.select(slot, shape, row.saturating_add(detents));
        detents - (state.word(slot + ListShape::SELECTED) - row)
    }

    fn tap(&self, value: u16, state: &mut State<'_>, down: i16) -> bool {
        let Some((slot, shape)) = list(value, state) else { return false };
        let row = state.word(slot + ListShape::FIRST).saturating_add((down / self.0.max(1)).into());
        (row < state.word(slot)).then(|| state.select(slot, shape, row)).is_some()
    }

    fn pitch(&self) -> Option<i16> {
        Some(self.0)
    }

    fn scroll(&self, value: u16, state: &mut State<'_>, rows: i32) {
        let Some((slot, shape)) = list(value, state) else { return };
        let room = i32::from(shape.rows);
        let first = state.word(slot + ListShape::FIRST).saturating_add(rows).min(state.word(slot) - room).max(0);
        state.put(slot + ListShape::FIRST, first);
        state.select(slot, shape, state.word(slot + ListShape::SELECTED).min(first + room - 1).max(first));
    }
}

/// Edits text in the hidden value `buffer`. The draft picks "done", "delete" or one of `wheel`.
#[derive(Debug)]
pub struct Typing {
    pub buffer: u16,
    pub wheel: Ref<[char]>,
}

/// The places on a wheel before its characters.
const DONE: i32 = 0;
const DELETE: i32 = 1;

impl InputHandler for Typing {
    fn press(&self, value: u16, state: &mut State<'_>, events: &mut Events) -> bool {
        let draft = state.word(DRAFT);
        if state.word(EDITING) == 0 {
            state.begin_edit(value);
            state.put(DRAFT, DELETE + 1);
            copy_text(state, value, self.buffer);
            return false;
        }
        if draft != DONE {
            type_character(state, self.buffer, self.wheel.get((draft - DELETE - 1) as usize).copied());
            return false;
        }
        if copy_text(state, self.buffer, value) {
            state.restart_timers(Some(value), true);
            events.push(Event::Changed(ValueId(value)));
        }
        state.put(EDITING, 0);
        true
    }

    fn turn(&self, _: u16, state: &mut State<'_>, detents: i32) -> i32 {
        if state.word(EDITING) == 0 {
            return detents;
        }
        let places = self.wheel.len() as i32 + 2;
        state.put(DRAFT, (state.word(DRAFT) + detents % places).rem_euclid(places));
        0
    }
}

/// Adds a character if there is room, or deletes the last.
fn type_character(state: &mut State<'_>, buffer: u16, character: Option<char>) {
    let Some(&Value { slot, kind: ValueKind::Text(capacity), .. }) = state.value(buffer) else { return };
    let text = state.values().text(slot);
    let length = match character {
        None => shorten(text, text.len().saturating_sub(1) as u16).len(),
        Some(character) if text.len() + character.len_utf8() <= capacity.into() => {
            let end = text.len();
            let mut encoded = [0; 4];
            let encoded = character.encode_utf8(&mut encoded).bytes();
            state
                .bytes
                .iter_mut()
                .skip(usize::from(slot) + 4 + end)
                .zip(encoded)
                .for_each(|(place, byte)| *place = byte);
            end + character.len_utf8()
        }
        Some(_) => return,
    };
    state.put(slot, length as i32);
}

/// Copies between text values of one capacity. Returns whether they differed.
fn copy_text(state: &mut State<'_>, from: u16, to: u16) -> bool {
    let (Some(from), Some(to)) = (state.value(from), state.value(to)) else { return false };
    let differed = state.values().text(from.slot) != state.values().text(to.slot);
    (0..to.size).step_by(4).for_each(|offset| _ = state.put(to.slot + offset, state.word(from.slot + offset)));
    differed
}

to_source!(Browse(pitch));
to_source!(Typing { buffer, wheel });
