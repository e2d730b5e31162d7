//! The number pad. It is open while its hidden text is being edited, and the next hidden text tells the range.
//! [`DRAFT`] holds the index of the number that it is for, and two flags.

use core::fmt::{self, Write};

use crate::parts::{DRAFT, EDITING, Expr, InputHandler, Value, ValueKind};
use crate::reference::Printable;
use crate::rule::Range;
use crate::{Decimal, Events, State};

/// The bytes that each of its texts needs.
pub const PAD_TEXT: u16 = 28;
/// The text is still the old number, which the first key replaces.
pub const PAD_FRESH: i32 = 1 << 16;
/// The number that was typed is out of range.
pub const PAD_REFUSED: i32 = 1 << 17;
/// A sign, ten digits and a point.
const MAX_TYPED: usize = 12;

/// It is a trait so that firmware with no pad links none, nor the formatting that a pad needs.
pub trait Pad: Printable + Send + Sync {
    /// Opens it for a value. `text` is the index of its hidden text.
    fn open(&self, text: u16, value: u16, state: &mut State<'_>);
}

#[derive(Debug)]
pub struct NumberPad {
    pub has_comma: Expr,
}

impl Pad for NumberPad {
    fn open(&self, text: u16, value: u16, state: &mut State<'_>) {
        state.open_pad(text, value, state.values().holds(&self.has_comma));
    }
}

/// A key of the pad.
#[derive(Debug)]
pub enum Key {
    Digit(u8),
    /// The decimal point, which is a comma while the condition holds.
    Point(Expr),
    Sign,
    Delete,
    Cancel,
    Enter,
}

type Line = heapless::Vec<u8, { PAD_TEXT as usize }>;

/// Takes as much as a line has room for, with `point` for each decimal point.
struct LineWriter {
    line: Line,
    point: u8,
}

impl Write for LineWriter {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            _ = self.line.push(if byte == b'.' && text.len() == 1 { self.point } else { byte });
        }
        Ok(())
    }
}

fn point(has_comma: bool) -> u8 {
    if has_comma { b',' } else { b'.' }
}

/// The digits after the point, if there is one.
fn fraction(text: &[u8]) -> Option<usize> {
    text.iter().rev().position(|byte| matches!(byte, b'.' | b','))
}

fn parse(text: &[u8], decimals: u8) -> Option<i32> {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit());
    let size = digits.fold(0i64, |size, digit| 10 * size + i64::from(digit - b'0'));
    let units = if text.starts_with(b"-") { -size } else { size };
    Decimal::new(units.try_into().ok()?, fraction(text).unwrap_or(0) as u8).rescale(decimals)
}

impl State<'_> {
    pub(super) fn is_on_pad(&self) -> bool {
        self.scope().is_some_and(|scope| scope.is_pad)
    }

    fn open_pad(&mut self, pad: u16, value: u16, has_comma: bool) {
        let (Some(&Value { slot, kind: ValueKind::Number { decimals, .. }, .. }), Some(typed), Some(hint)) =
            (self.value(value), self.value(pad), self.value(pad + 1))
        else {
            return;
        };
        // There is one pad, so an edit that waits with it under a dialog cannot go on.
        let scopes = self.design.shown_page(&self.values()).map_or(&[][..], |page| &page.scopes);
        for (layer, scope) in scopes.iter().enumerate() {
            if self.suspended_edit(scope) == i32::from(typed.slot) {
                self.interrupt_edit(layer, scope);
            }
        }

        let mut writer = LineWriter { line: Line::new(), point: point(has_comma) };
        // A line takes all that is written to it.
        _ = write!(writer, "{}", Decimal::new(self.word(slot), decimals));
        self.put_text(typed.slot, &writer.line);
        writer.line.clear();
        let Range { min, max, .. } = self.range(value);
        let [low, high] = [min, max].map(|end| Decimal::new(end, decimals));
        _ = match (min > i32::MIN, max < i32::MAX) {
            (true, true) => write!(writer, "{low} .. {high}"),
            (true, false) => write!(writer, ">= {low}"),
            (false, true) => write!(writer, "<= {high}"),
            (false, false) => Ok(()),
        };
        self.put_text(hint.slot, &writer.line);
        self.begin_edit(pad);
        self.put(DRAFT, i32::from(value) | PAD_FRESH);
    }
}

impl InputHandler for Key {
    fn press(&self, pad: u16, state: &mut State<'_>, events: &mut Events) -> bool {
        let value = state.word(DRAFT) as u16;
        let is_fresh = state.word(DRAFT) & PAD_FRESH != 0;
        let (Some(&Value { slot, .. }), Some(&Value { kind: ValueKind::Number { decimals, .. }, .. })) =
            (state.value(pad), state.value(value))
        else {
            return false;
        };
        let mut text = Line::from_slice(state.values().text(slot)).unwrap_or_default();
        if is_fresh && matches!(self, Self::Digit(_) | Self::Point(_) | Self::Sign) {
            text.clear();
        }
        let has_room = text.len() < MAX_TYPED;
        // Nothing here can overfill the line, which has room for more than is ever typed.
        match self {
            Self::Digit(digit) if has_room && fraction(&text).is_none_or(|digits| digits < decimals.into()) => {
                _ = text.push(*digit);
            }
            Self::Point(has_comma) if has_room && decimals > 0 && fraction(&text).is_none() => {
                _ = text.push(point(state.values().holds(has_comma)));
            }
            Self::Sign if text.starts_with(b"-") => _ = text.remove(0),
            Self::Sign if state.range(value).min < 0 => _ = text.insert(0, b'-'),
            Self::Digit(_) | Self::Point(_) | Self::Sign => return false,
            Self::Delete => _ = text.pop(),
            Self::Enter if text.iter().any(u8::is_ascii_digit) => {
                enter(value, parse(&text, decimals), state, events);
                return false;
            }
            Self::Enter | Self::Cancel => {
                state.put(EDITING, 0);
                return false;
            }
        }
        state.put_text(slot, &text);
        state.put(DRAFT, value.into());
        false
    }

    fn turn(&self, _: u16, _: &mut State<'_>, detents: i32) -> i32 {
        detents
    }
}

fn enter(value: u16, number: Option<i32>, state: &mut State<'_>, events: &mut Events) {
    let Some(number) = number.filter(|&number| state.range(value).contains(number)) else {
        state.put(DRAFT, i32::from(value) | PAD_FRESH | PAD_REFUSED);
        return;
    };
    state.put(EDITING, 0);
    // The focus is back on the control that opened the pad, whose other actions have waited.
    let opener = state.focused();
    state.commit(value, number, events);
    state.perform(opener.map_or(&[], |control| &control.actions), events);
}

to_source!(NumberPad { has_comma });
to_source!(
    enum Key {
        Digit(digit),
        Point(has_comma),
        Sign,
        Delete,
        Cancel,
        Enter,
    }
);
