use core::fmt;

use crate::parts::{MISSING, PAGE, Value, ValueKind, Values};
use crate::rule::Range;
use crate::{Decimal, Design, PageId, ValueId};

/// What a value holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Data<'a> {
    /// A number, or the newest sample of a series.
    Number(Decimal),
    /// On or off.
    Flag(bool),
    /// Text.
    Text(&'a str),
    /// The index of an option.
    Choice(u16),
    /// How many rows a list has. Setting it forgets the rows that were supplied.
    Rows(u32),
    /// A reading that is missing, or a gap in a series.
    Missing,
}

/// How much of a value was kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Stored {
    /// All of it.
    Whole,
    /// The text was longer than the value's capacity, so its end is lost.
    Shortened,
}

/// Why a value was refused. The state is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum ValueError {
    /// The design has no such value.
    Unknown,
    /// The value is of another kind.
    WrongType,
    /// It lies outside the value's range.
    OutOfRange,
    /// It is missing, NaN or infinite, and the value is neither a reading nor a series.
    NotANumber,
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unknown => "the design has no such value",
            Self::WrongType => "the value is of another kind",
            Self::OutOfRange => "it is out of range",
            Self::NotANumber => "it is not a finite number",
        })
    }
}

impl core::error::Error for ValueError {}

/// All that changes in a user interface, kept in bytes that the caller owns.
pub struct State<'a> {
    pub(crate) design: &'a Design,
    pub(crate) bytes: &'a mut [u8],
    /// Whether the caller settles it, once all of an update's values are set.
    is_batching: bool,
}

impl<'a> State<'a> {
    /// Works on `bytes`, which are [`Design::state_len`] long and were set up by [`Self::reset`].
    pub fn new(design: &'a Design, bytes: &'a mut [u8]) -> Self {
        Self { design, bytes, is_batching: false }
    }

    /// The same state, whose changes leave the focus alone until [`settle`](Self::settle) is called. So nothing moves
    /// for the sake of a state between two values that belong together.
    #[must_use]
    pub fn batching(self) -> Self {
        Self { is_batching: true, ..self }
    }

    pub(crate) fn note_change(&mut self) {
        if !self.is_batching {
            self.settle();
        }
    }

    /// Goes to the first page, with every value at its start.
    pub fn reset(&mut self) {
        self.bytes.fill(0);
        if let Some(view) = self.bytes.get_mut(..self.design.start.len()) {
            view.copy_from_slice(&self.design.start);
        }
        self.refocus();
    }

    /// The design that it belongs to.
    pub fn design(&self) -> &'a Design {
        self.design
    }

    /// Sets a value, or adds a sample to a series.
    // Inlined, so that firmware links nothing for lists or texts unless it sets one.
    #[inline(always)]
    pub fn set(&mut self, id: ValueId, data: Data<'_>) -> Result<Stored, ValueError> {
        match data {
            Data::Rows(count) => self.set_row_count(id, count),
            Data::Text(text) => self.set_text(id, text),
            _ => self.set_word(id, data),
        }
    }

    fn set_word(&mut self, id: ValueId, data: Data<'_>) -> Result<Stored, ValueError> {
        let (min, max) = self.design.limits(self.bytes, id);
        let has_changed = self.store(id, data, Range { min, max, step: 1 })?;
        self.restart_timers(id.0, has_changed);
        self.note_change();
        Ok(Stored::Whole)
    }

    fn set_text(&mut self, id: ValueId, text: &str) -> Result<Stored, ValueError> {
        let (has_changed, stored) = self.store_text(id, text)?;
        self.restart_timers(id.0, has_changed);
        self.note_change();
        Ok(stored)
    }

    /// Returns whether that changed anything, and whether all of it fits.
    fn store_text(&mut self, id: ValueId, text: &str) -> Result<(bool, Stored), ValueError> {
        let Value { slot, kind: ValueKind::Text(capacity), .. } = *self.value(id.0).ok_or(ValueError::Unknown)? else {
            return Err(ValueError::WrongType);
        };
        let has_changed = self.put_text(slot, shorten(text.as_bytes(), capacity));
        Ok((has_changed, if text.len() > capacity.into() { Stored::Shortened } else { Stored::Whole }))
    }

    /// Puts back what a value held earlier. It raises no toast, and limits that follow other values do not stop it.
    pub(crate) fn put_back(&mut self, id: ValueId, data: Data<'_>) -> Result<(), ValueError> {
        let range = self.value(id.0).ok_or(ValueError::Unknown)?.kind.range();
        match data {
            Data::Text(text) => self.store_text(id, text).map(drop),
            _ => self.store(id, data, range).map(drop),
        }
    }

    /// Returns whether that changed anything.
    fn store(&mut self, id: ValueId, data: Data<'_>, range: Range) -> Result<bool, ValueError> {
        let Value { slot, ref kind, .. } = *self.value(id.0).ok_or(ValueError::Unknown)?;
        let word = match (kind, data) {
            // A reading that is too large to hold is missing, as the old one would be a wrong number.
            (&ValueKind::Number { decimals, .. }, Data::Number(number)) if self.design.is_reading(id) => {
                number.rescale(decimals).unwrap_or(MISSING)
            }
            (&ValueKind::Number { decimals, .. }, Data::Number(number)) => {
                number.rescale(decimals).filter(|&units| range.contains(units)).ok_or(ValueError::OutOfRange)?
            }
            (ValueKind::Number { .. }, Data::Missing) if self.design.is_reading(id) => MISSING,
            (ValueKind::Number { .. }, Data::Missing) => return Err(ValueError::NotANumber),
            (ValueKind::Flag, Data::Flag(on)) => on.into(),
            (ValueKind::Options(_), Data::Choice(index)) => {
                Some(index.into()).filter(|&index| range.contains(index)).ok_or(ValueError::OutOfRange)?
            }

            (&ValueKind::Series { decimals, length }, Data::Number(number)) => {
                return Ok(self.add_sample(slot, length, number.rescale(decimals).ok_or(ValueError::OutOfRange)?));
            }
            (&ValueKind::Series { length, .. }, Data::Missing) => return Ok(self.add_sample(slot, length, MISSING)),
            _ => return Err(ValueError::WrongType),
        };
        Ok(self.put(slot, word))
    }

    fn add_sample(&mut self, slot: u16, length: u16, sample: i32) -> bool {
        let count = self.word(slot) as u32;
        self.put(slot + 4 + 4 * (count % u32::from(length.max(1))) as u16, sample);
        // Counting on from a smaller multiple of the length keeps the ring in step for ever.
        self.put(slot, if count + 1 == u32::from(length) << 16 { length.into() } else { count as i32 + 1 })
    }

    /// Notes that the application's pixels for a canvas have changed.
    pub fn touch_canvas(&mut self, id: ValueId) {
        if let Some(&Value { slot, kind: ValueKind::Pixels, .. }) = self.value(id.0) {
            self.put(slot, self.word(slot).wrapping_add(1));
        }
    }

    pub(crate) fn value(&self, index: u16) -> Option<&'a Value> {
        self.design.values.get(usize::from(index))
    }

    pub(crate) fn values(&self) -> Values<'_> {
        Values::new(self.bytes)
    }

    pub(crate) fn word(&self, slot: u16) -> i32 {
        self.values().word(slot)
    }

    /// Returns whether that changed anything.
    pub(crate) fn put(&mut self, slot: u16, word: i32) -> bool {
        let place = self.bytes.get_mut(slot.into()..).and_then(<[u8]>::first_chunk_mut);
        place.is_some_and(|place| core::mem::replace(place, word.to_le_bytes()) != word.to_le_bytes())
    }

    pub(crate) fn put_text(&mut self, slot: u16, text: &[u8]) -> bool {
        let has_changed = self.values().text(slot) != text;
        self.put(slot, text.len() as i32);
        if let Some(place) = self.bytes.get_mut(usize::from(slot) + 4..).and_then(|rest| rest.get_mut(..text.len())) {
            place.copy_from_slice(text);
        }
        has_changed
    }
}

impl Design {
    /// What a value holds in the state `bytes`. An empty series and a canvas hold nothing.
    pub fn get<'a>(&self, bytes: &'a [u8], id: ValueId) -> Option<Data<'a>> {
        let values = Values::new(bytes);
        let value = self.values.get(usize::from(id.0))?;
        let word = values.word(value.slot);
        Some(match value.kind {
            ValueKind::Number { .. } if word == MISSING && self.is_reading(id) => Data::Missing,
            ValueKind::Number { decimals, .. } => Data::Number(Decimal::new(word, decimals)),
            ValueKind::Flag => Data::Flag(word != 0),
            ValueKind::Options(_) => Data::Choice(word as u16),
            ValueKind::Text(_) => Data::Text(core::str::from_utf8(values.text(value.slot)).ok()?),
            ValueKind::Series { decimals, length } => {
                let newest = (word as u32).checked_sub(1)?.checked_rem(length.into())?;
                sample(values.word(value.slot + 4 + 4 * newest as u16), decimals)
            }
            ValueKind::List(_) => Data::Rows(word as u32),
            ValueKind::Pixels => return None,
        })
    }

    /// The least and the most units that the application may set a value to. A limit that is missing stops nothing.
    #[doc(hidden)]
    pub fn limits(&self, bytes: &[u8], id: ValueId) -> (i32, i32) {
        let Some(fixed) = self.kind(id).map(ValueKind::range) else { return (0, 0) };
        let range = self.rule(id.0).map_or(fixed, |rule| rule.range(fixed, &Values::new(bytes), fixed));
        (range.min, range.max)
    }

    /// The page that the state `bytes` shows.
    pub fn current_page(&self, bytes: &[u8]) -> PageId {
        PageId(Values::new(bytes).word(PAGE) as u16)
    }
}

pub(crate) fn sample(units: i32, decimals: u8) -> Data<'static> {
    if units == MISSING { Data::Missing } else { Data::Number(Decimal::new(units, decimals)) }
}

/// The longest start of UTF-8 `text` that is whole characters and fits.
pub(crate) fn shorten(text: &[u8], capacity: u16) -> &[u8] {
    let mut end = text.len().min(capacity.into());
    while end > 0 && text.get(end).is_some_and(|byte| byte & 0xC0 == 0x80) {
        end -= 1;
    }
    text.get(..end).unwrap_or_default()
}
