use crate::parts::{ListShape, Ref};
use crate::rule::Range;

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
            Self::List(shape) => shape.size(),
            _ => 4,
        }
    }

    /// Its range, unless a rule narrows that.
    pub(crate) fn range(&self) -> Range {
        match *self {
            Self::Number { min, max, step, .. } => Range { min, max, step },
            Self::Options(ref options) => Range { min: 0, max: options.len() as i32 - 1, step: 1 },
            _ => Range { min: 0, max: 1, step: 1 },
        }
    }
}

to_source!(Value { slot, size, kind });
to_source!(enum ValueKind {
    Number { decimals, min, max, step }, Flag, Options(names), Text(capacity), Series { decimals, length }, List(shape),
    Pixels
});
