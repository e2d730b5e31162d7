//! The number pad. It is open while its hidden text is being edited, and the next hidden text tells the range.
//! [`DRAFT`] holds the index of the number that it is for, and two flags.

use core::fmt::{self, Write};

use crate::parts::{Action, DRAFT, EDITING, InputHandler, Value, ValueKind};
use crate::{Decimal, Events, State};

/// The bytes that each of its texts needs.
pub const PAD_TEXT: u16 = 28;
/// The text is still the old number, which the first key replaces.
pub const PAD_FRESH: i32 = 1 << 16;
/// The number that was typed is out of range.
pub const PAD_REFUSED: i32 = 1 << 17;
/// A sign, ten digits and a point.
const MAX_TYPED: usize = 12;

/// A key of the pad.
#[derive(Debug)]
pub enum Key {
    /// A digit or the point.
    Character(u8),
    Sign,
    Delete,
    Cancel,
    Enter,
}

#[derive(Default)]
struct Line {
    bytes: [u8; PAD_TEXT as usize],
    len: usize,
}

impl Line {
    fn of(parts: &[&[u8]]) -> Self {
        let mut line = Self::default();
        line.len =
            line.bytes.iter_mut().zip(parts.iter().copied().flatten()).map(|(place, &byte)| *place = byte).count();
        line
    }

    fn bytes(&self) -> &[u8] {
        self.bytes.get(..self.len).unwrap_or_default()
    }
}

impl Write for Line {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        *self = Self::of(&[self.bytes(), text.as_bytes()]);
        Ok(())
    }
}

/// The digits after the point, if there is one.
fn fraction(text: &[u8]) -> Option<usize> {
    text.iter().rev().position(|&byte| byte == b'.')
}

fn parse(text: &[u8], decimals: u8) -> Option<i32> {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit());
    let size = digits.fold(0i64, |size, digit| 10 * size + i64::from(digit - b'0'));
    let units = if text.starts_with(b"-") { -size } else { size };
    Decimal::new(units.try_into().ok()?, fraction(text).unwrap_or(0) as u8).rescale(decimals)
}

impl State<'_> {
    pub(super) fn is_on_pad(&self) -> bool {
        matches!(self.focused().map(|control| &*control.actions), Some([Action::Use(_, handler), ..]) if handler.is_key())
    }

    pub(super) fn open_pad(&mut self, pad: u16, value: u16) {
        let Some(&Value { slot, kind: ValueKind::Number { decimals, min, max, .. }, .. }) = self.value(value) else {
            return;
        };
        let mut now = Line::default();
        let mut range = Line::default();
        // A line takes all that is written to it.
        _ = write!(now, "{}", Decimal::new(self.word(slot), decimals));
        let [low, high] = [min, max].map(|end| Decimal::new(end, decimals));
        _ = match (min > i32::MIN, max < i32::MAX) {
            (true, true) => write!(range, "{low} .. {high}"),
            (true, false) => write!(range, ">= {low}"),
            (false, true) => write!(range, "<= {high}"),
            (false, false) => Ok(()),
        };
        for (index, line) in [(pad, now), (pad + 1, range)] {
            self.value(index).inspect(|text| _ = self.put_text(text.slot, line.bytes()));
        }
        self.begin_edit(pad);
        self.put(DRAFT, i32::from(value) | PAD_FRESH);
    }
}

impl InputHandler for Key {
    fn press(&self, pad: u16, state: &mut State<'_>, events: &mut Events) -> bool {
        let value = state.word(DRAFT) as u16;
        let is_fresh = state.word(DRAFT) & PAD_FRESH != 0;
        let (Some(&Value { slot, .. }), Some(&Value { kind: ValueKind::Number { decimals, min, max, .. }, .. })) =
            (state.value(pad), state.value(value))
        else {
            return false;
        };
        let shown = Line::of(&[state.values().text(slot)]);
        let (shown, typed) = (shown.bytes(), if is_fresh { &[] } else { shown.bytes() });
        let next = match *self {
            Self::Character(key) => {
                let has_room = typed.len() < MAX_TYPED && fraction(typed).is_none_or(|digits| digits < decimals.into());
                if !has_room || (key == b'.' && (decimals == 0 || fraction(typed).is_some())) {
                    return false;
                }
                Line::of(&[typed, &[key]])
            }
            Self::Sign if min >= 0 => return false,
            Self::Sign => typed.strip_prefix(b"-").map_or(Line::of(&[b"-", typed]), |rest| Line::of(&[rest])),
            Self::Delete => Line::of(&[&shown[..shown.len().saturating_sub(1)]]),
            Self::Enter if shown.iter().any(u8::is_ascii_digit) => {
                let Some(number) = parse(shown, decimals).filter(|number| (min..=max).contains(number)) else {
                    state.put(DRAFT, i32::from(value) | PAD_FRESH | PAD_REFUSED);
                    return false;
                };
                state.put(EDITING, 0);
                state.commit(value, number, events);
                // The focus is back on the control that opened the pad, whose other actions have waited.
                let opener = state
                    .focused()
                    .filter(|control| matches!(*control.actions, [Action::Edit(its), ..] if its == value));
                state.perform(opener.map_or(&[], |control| &control.actions), events);
                return false;
            }
            Self::Enter | Self::Cancel => {
                state.put(EDITING, 0);
                return false;
            }
        };
        state.put_text(slot, next.bytes());
        state.put(DRAFT, value.into());
        false
    }

    fn turn(&self, _: u16, _: &mut State<'_>, detents: i32) -> i32 {
        detents
    }

    fn is_key(&self) -> bool {
        true
    }
}

to_source!(
    enum Key {
        Character(key),
        Sign,
        Delete,
        Cancel,
        Enter,
    }
);
