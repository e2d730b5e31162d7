use crate::parts::{Ref, Values};

/// Something that the application or the user sets. It takes `size` bytes of the state from `slot`.
#[derive(Clone, Debug)]
pub struct Value {
    pub slot: u16,
    pub size: u16,
    pub kind: ValueKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ValueKind {
    /// The range and the step are in units of the last decimal.
    Number {
        decimals: u8,
        min: i32,
        max: i32,
        step: i32,
    },
    Flag,
    Options(Ref<[Ref<str>]>),
    /// Up to so many bytes.
    Text(u16),
    /// A count of all samples, then a ring of the latest.
    Series {
        decimals: u8,
        length: u16,
    },
    List(ListShape),
    /// A revision of pixels that the application keeps.
    Pixels,
}

impl ValueKind {
    /// The bytes of state that it needs.
    pub const fn size(&self) -> usize {
        match *self {
            Self::Text(capacity) => 4 + (capacity as usize).next_multiple_of(4),
            Self::Series { length, .. } => 4 + 4 * length as usize,
            Self::List(shape) => ListShape::ROWS as usize + shape.rows as usize * shape.stride(),
            _ => 4,
        }
    }

    /// The least and greatest number, and the step, of an edit.
    pub(crate) fn range(&self) -> (i32, i32, i32) {
        match self {
            Self::Number { min, max, step, .. } => (*min, *max, *step),
            Self::Options(options) => (0, options.len() as i32 - 1, 1),
            _ => (0, 1, 1),
        }
    }
}

/// A list keeps its length, first shown row and selected row, and then a ring of the rows that are shown. Each of
/// those is its index plus one, or 0 if the application has yet to supply it, and its text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ListShape {
    pub rows: u16,
    pub capacity: u16,
}

impl ListShape {
    pub const FIRST: u16 = 4;
    pub const SELECTED: u16 = 8;
    /// Is 0 until the application sets the list. Until then its rows are those that the design starts it with.
    pub(crate) const IS_SET: u16 = 12;
    const ROWS: u16 = 16;

    const fn stride(self) -> usize {
        8 + (self.capacity as usize).next_multiple_of(4)
    }

    /// Where the list at `slot` keeps `row`.
    pub fn place(self, slot: u16, row: i32) -> u16 {
        slot + Self::ROWS + (row as u32 % u32::from(self.rows.max(1))) as u16 * self.stride() as u16
    }

    pub(crate) fn text<'a>(self, values: &Values<'a>, slot: u16, row: i32) -> Option<&'a [u8]> {
        let place = self.place(slot, row);
        (values.word(place) == row.wrapping_add(1)).then(|| values.text(place + 4))
    }
}

to_source!(Value { slot, size, kind });
to_source!(enum ValueKind { Number { decimals, min, max, step }, Flag, Options(names), Text(capacity), Series { decimals, length }, List(shape), Pixels });
to_source!(ListShape { rows, capacity });
