//! The keys of an on-screen keyboard, which change their text at once.

use super::typing::type_character;
use crate::parts::{InputHandler, Ref};
use crate::{Event, Events, State, ValueId};

/// A key with a character for each layer, or with none, when it deletes.
#[derive(Debug)]
pub struct TextKey {
    /// The slot that holds the keyboard's layer.
    pub layer: u16,
    pub characters: Ref<[char]>,
}

/// The layer of capitals, which lasts for one character.
pub const SHIFTED: i32 = 1;

impl InputHandler for TextKey {
    fn press(&self, value: u16, state: &mut State<'_>, events: &mut Events) -> bool {
        let Some(slot) = state.value(value).map(|value| value.slot) else { return false };
        let layer = state.word(self.layer);
        let length = state.word(slot);
        type_character(state, value, self.characters.get(layer as usize).copied());
        if layer == SHIFTED {
            state.put(self.layer, 0);
        }
        if state.word(slot) != length {
            state.restart_timers(value, true);
            events.push(Event::Changed(ValueId(value)));
        }
        false
    }

    fn turn(&self, _: u16, _: &mut State<'_>, detents: i32) -> i32 {
        detents
    }
}

/// A key that goes to a layer, and from that back to the first.
#[derive(Debug)]
pub struct LayerKey {
    pub slot: u16,
    pub layer: i32,
}

impl InputHandler for LayerKey {
    fn press(&self, _: u16, state: &mut State<'_>, _: &mut Events) -> bool {
        state.put(self.slot, if state.word(self.slot) == self.layer { 0 } else { self.layer });
        false
    }

    fn turn(&self, _: u16, _: &mut State<'_>, detents: i32) -> i32 {
        detents
    }
}

to_source!(TextKey { layer, characters });
to_source!(LayerKey { slot, layer });
