use core::fmt;

use crate::parts::{ListShape, PAGE, Value, ValueKind, Values};
use crate::{Decimal, Design, PageId, ValueId};

/// What a value holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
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
}

/// How much of a value was kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stored {
    /// All of it.
    Whole,
    /// The text was longer than the value's capacity, so its end is lost.
    Shortened,
}

/// Why a value was refused. The state is as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueError {
    /// The design has no such value.
    Unknown,
    /// The value is of another kind.
    WrongType,
    /// It lies outside the value's range.
    OutOfRange,
    /// It is NaN or infinite.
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
}

impl<'a> State<'a> {
    /// Works on `bytes`, which are [`Design::state_len`] long and were set up by [`Self::reset`].
    pub fn new(design: &'a Design, bytes: &'a mut [u8]) -> Self {
        Self { design, bytes }
    }

    /// Goes to the first page, with every value at its start.
    pub fn reset(&mut self) {
        let start = self.design.start.iter().copied().chain(core::iter::repeat(0));
        self.bytes.iter_mut().zip(start).for_each(|(byte, start)| *byte = start);
        self.settle();
    }

    /// The design that it belongs to.
    pub fn design(&self) -> &'a Design {
        self.design
    }

    /// Sets a value, or adds a sample to a series.
    // Inlined, so that firmware links nothing for lists unless it sets one.
    #[inline(always)]
    pub fn set(&mut self, id: ValueId, data: Data<'_>) -> Result<Stored, ValueError> {
        if let Data::Rows(count) = data { self.set_row_count(id, count) } else { self.set_content(id, data) }
    }

    fn set_row_count(&mut self, id: ValueId, count: u32) -> Result<Stored, ValueError> {
        let &Value { slot, kind: ValueKind::List(shape), .. } = self.value(id.0).ok_or(ValueError::Unknown)? else {
            return Err(ValueError::WrongType);
        };
        self.put(slot, i32::try_from(count).map_err(|_| ValueError::OutOfRange)?);
        self.put(slot + ListShape::IS_SET, 1);
        (0..shape.rows).for_each(|row| _ = self.put(shape.place(slot, row.into()), 0));
        self.select(slot, shape, self.word(slot + ListShape::SELECTED));
        self.restart_timers(Some(id.0), true);
        self.settle();
        Ok(Stored::Whole)
    }

    fn set_content(&mut self, id: ValueId, data: Data<'_>) -> Result<Stored, ValueError> {
        let Value { slot, ref kind, .. } = *self.value(id.0).ok_or(ValueError::Unknown)?;
        let mut stored = Stored::Whole;
        let changed = match (kind, data) {
            (&ValueKind::Number { decimals, min, max, .. }, Data::Number(number)) => {
                let number = number.rescale(decimals).filter(|&number| min <= number && number <= max);
                self.put(slot, number.ok_or(ValueError::OutOfRange)?)
            }
            (ValueKind::Flag, Data::Flag(on)) => self.put(slot, on.into()),
            (ValueKind::Options(options), Data::Choice(index)) => {
                options.get(usize::from(index)).ok_or(ValueError::OutOfRange)?;
                self.put(slot, index.into())
            }
            (&ValueKind::Text(capacity), Data::Text(text)) => {
                let kept = shorten(text.as_bytes(), capacity);
                stored = if kept.len() < text.len() { Stored::Shortened } else { Stored::Whole };
                self.put_text(slot, kept)
            }
            (&ValueKind::Series { decimals, length }, Data::Number(number)) => {
                let sample = number.rescale(decimals).ok_or(ValueError::OutOfRange)?;
                let count = self.word(slot) as u32;
                self.put(slot + 4 + 4 * (count % u32::from(length.max(1))) as u16, sample);
                // Counting on from a smaller multiple of the length keeps the ring in step for ever.
                self.put(slot, if count + 1 == u32::from(length) << 16 { length.into() } else { count as i32 + 1 })
            }

            _ => return Err(ValueError::WrongType),
        };
        self.restart_timers(Some(id.0), changed);
        self.settle();
        Ok(stored)
    }

    /// Supplies the rows of a list that are in view and not yet known. `row` is given each one's index, and passes
    /// its text, with tabs between columns, to the function beside it.
    pub fn fill_rows(&mut self, id: ValueId, row: impl FnMut(u32, &mut dyn FnMut(&str))) {
        if let Some(&Value { slot, kind: ValueKind::List(shape), .. }) = self.value(id.0) {
            self.fill_view(slot, shape, row);
        }
    }

    fn fill_view(&mut self, slot: u16, shape: ListShape, mut row: impl FnMut(u32, &mut dyn FnMut(&str))) {
        let first = self.word(slot + ListShape::FIRST);
        for index in first..self.word(slot).min(first.saturating_add(shape.rows.into())) {
            let place = shape.place(slot, index);
            if self.put(place, index + 1) {
                self.put_text(place + 4, b"");
                row(index as u32, &mut |text| _ = self.put_text(place + 4, shorten(text.as_bytes(), shape.capacity)));
            }
        }
    }

    /// Notes that the application's pixels for a canvas have changed.
    pub fn touch_canvas(&mut self, id: ValueId) {
        if let Some(&Value { slot, kind: ValueKind::Pixels, .. }) = self.value(id.0) {
            self.put(slot, self.word(slot).wrapping_add(1));
        }
    }

    /// Takes over the values, page and focus of a state of another design, as far as names and kinds agree.
    pub fn inherit(&mut self, design: &Design, bytes: &[u8]) {
        let old = Values::new(bytes);
        let own = self.design;
        for (old_id, name) in design.value_names() {
            let (Some(id), Some(value)) = (own.value(name), design.values.get(usize::from(old_id.0))) else { continue };
            match (&value.kind, own.kind(id), design.get(bytes, old_id)) {
                (ValueKind::Options(was), Some(ValueKind::Options(now)), Some(Data::Choice(index))) => {
                    let index = now.iter().position(|option| Some(option) == was.get(usize::from(index)));
                    _ = index.map(|index| self.set(id, Data::Choice(index as u16)));
                }
                (&ValueKind::Series { decimals, length }, ..) => {
                    let count = old.word(value.slot);
                    for index in (count - i32::from(length)).max(0)..count {
                        let sample = old.word(value.slot + 4 + 4 * (index % i32::from(length)) as u16);
                        _ = self.set(id, Data::Number(Decimal::new(sample, decimals)));
                    }
                }
                (ValueKind::List(_), ..) if old.word(value.slot + ListShape::IS_SET) == 0 => {}
                // A value that its new declaration refuses keeps the new start.
                (.., data) => _ = data.map(|data| self.set(id, data)),
            }
        }
        for old_id in design.history(bytes).chain([design.current_page(bytes)]) {
            let (Some(id), Some(was)) = (own.page(design.page_name(old_id)), design.pages.get(usize::from(old_id.0)))
            else {
                continue;
            };
            self.show(id);
            for (was, now) in
                was.scopes.iter().zip(own.pages.get(usize::from(id.0)).map_or(&[][..], |page| &page.scopes))
            {
                self.put(now.focus, old.word(was.focus));
                was.scrollers
                    .iter()
                    .zip(&*now.scrollers)
                    .for_each(|(was, now)| _ = self.put(now.slot, old.word(was.slot)));
            }
            self.settle();
        }
    }

    /// Selects a row of a list and scrolls it into view.
    pub(crate) fn select(&mut self, slot: u16, shape: ListShape, row: i32) {
        let count = self.word(slot);
        let rows = i32::from(shape.rows);
        let row = row.min(count - 1).max(0);
        self.put(slot + ListShape::SELECTED, row);
        self.put(
            slot + ListShape::FIRST,
            self.word(slot + ListShape::FIRST).min(row).max(row - rows + 1).min(count - rows).max(0),
        );
        let design = self.design;
        let start = design.start_rows.iter().find(|(list, _)| *list == slot);
        if let Some((_, rows)) = start.filter(|_| self.word(slot + ListShape::IS_SET) == 0) {
            self.fill_view(slot, shape, |index, put| put(rows.get(index as usize).map_or("", |row| row)));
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
        let mut changed = self.put(slot, text.len() as i32);
        for (place, &byte) in self.bytes.iter_mut().skip(usize::from(slot) + 4).zip(text) {
            changed |= core::mem::replace(place, byte) != byte;
        }
        changed
    }
}

impl Design {
    /// What a value holds in the state `bytes`. An empty series and a canvas hold nothing.
    pub fn get<'a>(&self, bytes: &'a [u8], id: ValueId) -> Option<Data<'a>> {
        let values = Values::new(bytes);
        let value = self.values.get(usize::from(id.0))?;
        let word = values.word(value.slot);
        Some(match value.kind {
            ValueKind::Number { decimals, .. } => Data::Number(Decimal::new(word, decimals)),
            ValueKind::Flag => Data::Flag(word != 0),
            ValueKind::Options(_) => Data::Choice(word as u16),
            ValueKind::Text(_) => Data::Text(core::str::from_utf8(values.text(value.slot)).ok()?),
            ValueKind::Series { decimals, length } => {
                let newest = (word as u32).checked_sub(1)?.checked_rem(length.into())?;
                Data::Number(Decimal::new(values.word(value.slot + 4 + 4 * newest as u16), decimals))
            }
            ValueKind::List(_) => Data::Rows(word as u32),
            ValueKind::Pixels => return None,
        })
    }

    /// The page that the state `bytes` shows.
    pub fn current_page(&self, bytes: &[u8]) -> PageId {
        PageId(Values::new(bytes).word(PAGE) as u16)
    }
}

/// The longest start of UTF-8 `text` that is whole characters and fits.
pub(crate) fn shorten(text: &[u8], capacity: u16) -> &[u8] {
    let mut end = text.len().min(capacity.into());
    while end > 0 && text.get(end).is_some_and(|byte| byte & 0xC0 == 0x80) {
        end -= 1;
    }
    text.get(..end).unwrap_or_default()
}
