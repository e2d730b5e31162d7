//! The numbers that C sees: error codes and ids.

use dwin_ui::runtime::{PageId, Stored, ValueError, ValueId};

use crate::screen;

pub const OK: i32 = 0;
const SHORTENED: i32 = 1;

#[derive(Clone, Copy)]
#[repr(i32)]
pub enum Error {
    NotStarted = -1,
    Busy = -2,
    Null = -3,
    Id = -4,
    Kind = -5,
    Range = -6,
    Utf8 = -7,
    ShortBuffer = -8,
    Missing = -9,
    EventsLost = -10,
    NoControl = -11,
}

pub type Status = Result<i32, Error>;

impl From<ValueError> for Error {
    fn from(error: ValueError) -> Self {
        match error {
            ValueError::Unknown => Self::Id,
            ValueError::WrongType => Self::Kind,
            _ => Self::Range,
        }
    }
}

pub fn stored(outcome: Result<Stored, ValueError>) -> Status {
    Ok(if outcome? == Stored::Whole { OK } else { SHORTENED })
}

/// Each kind of id has a range of its own, so that one cannot be taken for another.
pub fn index(id: i32, first: i32, count: usize) -> Result<u16, Error> {
    let index = id.wrapping_sub(first) as u32;
    if index < count as u32 { Ok(index as u16) } else { Err(Error::Id) }
}

pub fn value_id(id: i32) -> Result<ValueId, Error> {
    index(id, screen::FIRST_VALUE, screen::VALUE_COUNT).map(ValueId)
}

pub fn page_id(id: i32) -> Result<PageId, Error> {
    index(id, screen::FIRST_PAGE, screen::PAGE_COUNT).map(PageId)
}
