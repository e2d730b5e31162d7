use crate::parts::{Action, DRAFT, EDITING, Value, ValueKind};
use crate::state::shorten;
use crate::{Event, Events, State, ValueId};

/// The places on a text wheel before its characters.
const DONE: i32 = 0;
const DELETE: i32 = 1;

impl<'a> State<'a> {
    /// The edit that is under way, and its value.
    pub(super) fn edited(&self) -> Option<(&'a Action, &'a Value)> {
        let slot = Some(self.word(EDITING)).filter(|&slot| slot != 0)?;
        let action = self.focused()?.actions.first()?;
        let (Action::Edit(value) | Action::Slide(value) | Action::Type { value, .. }) = *action else { return None };
        self.value(value).filter(|value| i32::from(value.slot) == slot).map(|value| (action, value))
    }

    pub(super) fn begin_edit(&mut self, action: &Action) {
        let (Action::Edit(index) | Action::Slide(index) | Action::Type { value: index, .. }) = *action else { return };
        let Some(value) = self.value(index) else { return };
        self.put(EDITING, value.slot.into());
        self.put(DRAFT, self.word(value.slot));
        if let Action::Type { buffer, .. } = *action {
            self.put(DRAFT, DELETE + 1);
            self.copy_text(index, buffer);
        }
    }

    pub(super) fn turn_draft(&mut self, detents: i32) {
        let Some((action, value)) = self.edited() else { return };
        let (draft, (min, max, step)) = (self.word(DRAFT), value.kind.range());
        let draft = if let Action::Type { wheel, .. } = action {
            let places = wheel.len() as u32 + 2;
            let turn = detents.unsigned_abs() % places;
            ((draft as u32 + if detents < 0 { places - turn } else { turn }) % places) as i32
        } else {
            (i64::from(draft) + i64::from(detents) * i64::from(step)).min(max.into()).max(min.into()) as i32
        };
        self.put(DRAFT, draft);
    }

    /// Acts on a press during an edit. Returns whether that ended it.
    pub(super) fn confirm(&mut self, events: &mut Events) -> bool {
        let draft = self.word(DRAFT);
        match self.edited() {
            Some((&Action::Type { value, buffer, .. }, _)) if draft == DONE => {
                if self.copy_text(buffer, value) {
                    self.restart_timers(Some(value), true);
                    events.push(Event::Changed(ValueId(value)));
                }
            }
            Some((Action::Type { buffer, wheel, .. }, _)) => {
                self.type_character(*buffer, wheel.get((draft - DELETE - 1) as usize).copied());
                return false;
            }
            Some((&(Action::Edit(value) | Action::Slide(value)), _)) => self.commit(value, draft, events),
            _ => {}
        }
        self.put(EDITING, 0);
        true
    }

    /// Adds a character if there is room, or deletes the last.
    fn type_character(&mut self, buffer: u16, character: Option<char>) {
        let Some(&Value { slot, kind: ValueKind::Text(capacity), .. }) = self.value(buffer) else { return };
        let text = self.values().text(slot);
        let length = match character {
            None => shorten(text, text.len().saturating_sub(1) as u16).len(),
            Some(character) if text.len() + character.len_utf8() <= capacity.into() => {
                let (end, mut encoded) = (text.len(), [0; 4]);
                let encoded = character.encode_utf8(&mut encoded).bytes();
                self.bytes
                    .iter_mut()
                    .skip(usize::from(slot) + 4 + end)
                    .zip(encoded)
                    .for_each(|(place, byte)| *place = byte);
                end + character.len_utf8()
            }
            Some(_) => return,
        };
        self.put(slot, length as i32);
    }

    /// Copies between text values of one capacity. Returns whether they differed.
    fn copy_text(&mut self, from: u16, to: u16) -> bool {
        let (Some(from), Some(to)) = (self.value(from), self.value(to)) else { return false };
        let words = (0..to.size).step_by(4);
        words.fold(false, |changed, offset| self.put(to.slot + offset, self.word(from.slot + offset)) | changed)
    }
}
