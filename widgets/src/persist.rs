//! Saves the values that are kept over a restart, and restores them.
//!
//! Each value is a record of its own, so that damage or a changed document costs only the values that it touches. A
//! record is the key of the value's name, a tag, a word, any text, and a CRC-16/MODBUS of all that. Numbers are
//! little-endian.

use core::fmt;

use crc::{CRC_16_MODBUS, CRC_32_ISO_HDLC, Crc, NoTable};

use crate::parts::{ValueKind, Values};
use crate::{Data, Decimal, Design, State, ValueId};

const CHECKSUM: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_MODBUS);
const KEY: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);
const HEAD: usize = 9;
const TAIL: usize = 2;

/// The tag of a number is its decimals, and its word is its units. The word of a choice is the key of its option, and
/// that of a text is its length.
const FLAG: u8 = b'F';
const CHOICE: u8 = b'C';
const TEXT: u8 = b'T';

/// Stands for a name, in few bytes and in firmware that has no names.
pub fn key_of(name: &[u8]) -> u32 {
    KEY.checksum(name)
}

/// A buffer is too small for the saved values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct BufferTooSmall {
    /// The bytes that are always enough.
    pub needed: usize,
}

impl fmt::Display for BufferTooSmall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the saved values need a buffer of {} bytes", self.needed)
    }
}

impl core::error::Error for BufferTooSmall {}

/// What restoring made of some saved bytes.
///
/// ```
/// fn should_save_again(restored: dwin_ui_widgets::Restored) -> bool {
///     restored.defaults > 0 || restored.damaged_bytes > 0
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Restored {
    /// How many values were restored.
    pub values: usize,
    /// How many were not there or no longer fit, and so are as they were.
    pub defaults: usize,
    /// The bytes that belong to no whole record. Erased flash after the last counts too.
    pub damaged_bytes: usize,
}

struct Record<'a> {
    key: u32,
    tag: u8,
    word: u32,
    text: &'a [u8],
}

impl<'a> Record<'a> {
    fn len(&self) -> usize {
        HEAD + self.text.len() + TAIL
    }

    fn write(&self, buffer: &mut [u8]) -> Option<()> {
        let (body, tail) = buffer.get_mut(..self.len())?.split_last_chunk_mut::<TAIL>()?;
        let (head, text) = body.split_first_chunk_mut::<HEAD>()?;
        head[..4].copy_from_slice(&self.key.to_le_bytes());
        head[4] = self.tag;
        head[5..].copy_from_slice(&self.word.to_le_bytes());
        text.copy_from_slice(self.text);
        *tail = CHECKSUM.checksum(body).to_le_bytes();
        Some(())
    }

    /// The record that `bytes` start with, if it is whole.
    fn read(bytes: &'a [u8]) -> Option<Self> {
        let (key, rest) = bytes.split_first_chunk()?;
        let (&tag, rest) = rest.split_first()?;
        let (word, rest) = rest.split_first_chunk()?;
        let word = u32::from_le_bytes(*word);
        let length = if tag == TEXT { u16::try_from(word).ok()? } else { 0 };
        let (text, rest) = rest.split_at_checked(length.into())?;
        let is_whole = *rest.first_chunk()? == CHECKSUM.checksum(&bytes[..HEAD + text.len()]).to_le_bytes();
        is_whole.then_some(Self { key: u32::from_le_bytes(*key), tag, word, text })
    }

    /// What it holds, if a value of this kind can hold all of it.
    fn data(&self, kind: &ValueKind) -> Option<Data<'a>> {
        match (self.tag, kind) {
            (FLAG, _) => Some(Data::Flag(self.word != 0)),
            (CHOICE, ValueKind::Options(options)) => options
                .iter()
                .position(|option| key_of(option.as_bytes()) == self.word)
                .map(|index| Data::Choice(index as u16)),
            (TEXT, &ValueKind::Text(capacity)) if self.text.len() <= capacity.into() => {
                str::from_utf8(self.text).ok().map(Data::Text)
            }
            (decimals @ 0..=9, ValueKind::Number { .. }) => {
                Some(Data::Number(Decimal::new(self.word as i32, decimals)))
            }
            _ => None,
        }
    }
}

impl Design {
    /// The most bytes that [`save`](Self::save) can need.
    pub fn saved_len(&self) -> usize {
        let text = |index: u16| {
            if let Some(&ValueKind::Text(capacity)) = self.kind(ValueId(index)) { capacity.into() } else { 0 }
        };
        self.persistent.iter().map(|&(index, _)| HEAD + text(index) + TAIL).sum()
    }

    /// Writes the persistent values of the state `bytes` into `buffer`, and returns how many bytes that took.
    pub fn save(&self, bytes: &[u8], buffer: &mut [u8]) -> Result<usize, BufferTooSmall> {
        let values = Values::new(bytes);
        let mut length = 0;
        for &(index, key) in &*self.persistent {
            let Some(value) = self.values.get(usize::from(index)) else { continue };
            let word = values.word(value.slot) as u32;
            let (tag, word) = match &value.kind {
                &ValueKind::Number { decimals, .. } => (decimals, word),
                ValueKind::Options(options) => {
                    (CHOICE, options.get(word as usize).map_or(0, |option| key_of(option.as_bytes())))
                }
                ValueKind::Text(_) => (TEXT, word),
                _ => (FLAG, word),
            };
            let record = Record { key, tag, word, text: if tag == TEXT { values.text(value.slot) } else { &[] } };
            record.write(&mut buffer[length..]).ok_or(BufferTooSmall { needed: self.saved_len() })?;
            length += record.len();
        }
        Ok(length)
    }
}

impl State<'_> {
    /// Restores each persistent value that `saved` holds whole and that still fits. Any bytes are safe to give it.
    pub fn restore(&mut self, mut saved: &[u8]) -> Restored {
        let design = self.design;
        let mut restored = Restored::default();
        while !saved.is_empty() {
            let Some(record) = Record::read(saved) else {
                restored.damaged_bytes += 1;
                saved = &saved[1..];
                continue;
            };
            let id = design.persistent.iter().find(|(_, key)| *key == record.key).map(|&(index, _)| ValueId(index));
            if let Some((id, data)) = id.and_then(|id| Some((id, record.data(design.kind(id)?)?))) {
                restored.values += usize::from(self.put_back(id, data).is_ok());
            }
            saved = &saved[record.len()..];
        }
        restored.defaults = design.persistent.len().saturating_sub(restored.values);
        self.note_change();
        restored
    }
}
