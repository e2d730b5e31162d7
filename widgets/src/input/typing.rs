use crate::parts::{DRAFT, EDITING, InputHandler, Ref, Value, ValueKind};
use crate::state::shorten;
use crate::{Event, Events, State, ValueId};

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
        if !state.is_editing() {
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
            state.restart_timers(value, true);
            events.push(Event::Changed(ValueId(value)));
        }
        state.put(EDITING, 0);
        true
    }

    fn turn(&self, _: u16, state: &mut State<'_>, detents: i32) -> i32 {
        if !state.is_editing() {
            return detents;
        }
        let places = self.wheel.len() as i32 + 2;
        state.put(DRAFT, (state.word(DRAFT) + detents % places).rem_euclid(places));
        0
    }

    fn buffer(&self) -> Option<u16> {
        Some(self.buffer)
    }
}

/// Adds a character if there is room, or deletes the last.
pub(super) fn type_character(state: &mut State<'_>, buffer: u16, character: Option<char>) {
    let Some(&Value { slot, kind: ValueKind::Text(capacity), .. }) = state.value(buffer) else { return };
    let text = state.values().text(slot);
    let Some(character) = character else {
        state.put(slot, shorten(text, text.len().saturating_sub(1) as u16).len() as i32);
        return;
    };
    let length = text.len() + character.len_utf8();
    let start = usize::from(slot) + 4;
    let place = start + text.len()..start + length;
    if let Some(place) = state.bytes.get_mut(place).filter(|_| length <= capacity.into()) {
        character.encode_utf8(place);
        state.put(slot, length as i32);
    }
}

/// Copies between text values of one capacity. Returns whether they differed.
fn copy_text(state: &mut State<'_>, from: u16, to: u16) -> bool {
    let (Some(from), Some(to)) = (state.value(from), state.value(to)) else { return false };
    let differed = state.values().text(from.slot) != state.values().text(to.slot);
    for offset in (0..to.size).step_by(4) {
        state.put(to.slot + offset, state.word(from.slot + offset));
    }
    differed
}

to_source!(Typing { buffer, wheel });
