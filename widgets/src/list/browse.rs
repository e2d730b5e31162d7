use super::row::is_disabled;
use crate::parts::{InputHandler, ListShape};
use crate::{Event, Events, State, ValueId};

/// Moves through the rows of a list, which lie so many pixels apart.
#[derive(Debug)]
pub struct Browse(pub i16);

impl InputHandler for Browse {
    fn press(&self, value: u16, state: &mut State<'_>, events: &mut Events) -> bool {
        let Ok(list) = state.design.list(value) else { return false };
        let row = state.selected(list);
        // Until the new rows have come, it is not known whether the one that the user saw is still there.
        let is_in_doubt = state.awaits_rows(list) && (state.design.guard > 0 || list.shape.follows);
        if state.word(list.slot) == 0 || is_in_doubt || is_disabled(list.shape.look(&state.values(), list.slot, row)) {
            return false;
        }
        events.push(Event::Selected(ValueId(value), row as u32));
        true
    }

    fn turn(&self, value: u16, state: &mut State<'_>, detents: i32) -> i32 {
        let Ok(list) = state.design.list(value) else { return detents };
        let row = state.selected(list);
        state.select(list, row.saturating_add(detents));
        detents - (state.selected(list) - row)
    }

    fn tap(&self, value: u16, state: &mut State<'_>, down: i16) -> bool {
        let Ok(list) = state.design.list(value) else { return false };
        let row = state.word(list.slot + ListShape::FIRST).saturating_add((down / self.0.max(1)).into());
        let is_there = row < state.word(list.slot);
        if is_there {
            state.select(list, row);
        }
        is_there
    }

    fn pitch(&self) -> Option<i16> {
        Some(self.0)
    }

    fn scroll(&self, value: u16, state: &mut State<'_>, rows: i32) {
        let Ok(list) = state.design.list(value) else { return };
        let room = i32::from(list.shape.rows);
        let last_first = state.word(list.slot) - room;
        let first = state.word(list.slot + ListShape::FIRST).saturating_add(rows).min(last_first).max(0);
        state.put(list.slot + ListShape::FIRST, first);
        state.select(list, state.selected(list).min(first + room - 1).max(first));
    }

    fn arrive(&self, value: u16, state: &mut State<'_>) {
        state.restart_marquees(Some(value));
    }
}

to_source!(Browse(pitch));
