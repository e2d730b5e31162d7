//! Text files in the encodings and with the line ends that editors save.

use std::path::Path;

use dwin_ui_assets::{Error, read_file};

use crate::limits::FILE_BYTES;

/// Reads a text file in UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end in LF.
pub fn read_text(path: &Path) -> Result<String, Error> {
    decode_text(&read_file(path, FILE_BYTES)?).map_err(|error| error.in_file(path))
}

/// The same for the bytes of a file.
pub fn decode_text(bytes: &[u8]) -> Result<String, Error> {
    Encoding::of(bytes)?.decode(bytes).map(|text| tidy(&text))
}

pub(crate) fn tidy(text: &str) -> String {
    text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n")
}

#[derive(Clone, Copy)]
pub(crate) enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    pub fn of(bytes: &[u8]) -> Result<Self, Error> {
        match bytes {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err(Error::new("is UTF-32; save it as UTF-8")),
            [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Ok(Self::Utf16Le),
            [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Ok(Self::Utf16Be),
            _ => Ok(Self::Utf8),
        }
    }

    /// A byte-order mark stays in the text.
    pub fn decode(self, bytes: &[u8]) -> Result<String, Error> {
        let unit = match self {
            Self::Utf8 => {
                return str::from_utf8(bytes).map(str::to_owned).map_err(|error| not_utf8(bytes, error.valid_up_to()));
            }
            Self::Utf16Le => u16::from_le_bytes,
            Self::Utf16Be => u16::from_be_bytes,
        };
        let (units, rest) = bytes.as_chunks();
        let text: Result<String, _> = char::decode_utf16(units.iter().copied().map(unit)).collect();
        let damaged = || Error::new("starts as UTF-16 but is damaged or cut short; save it as UTF-8");
        text.ok().filter(|_| rest.is_empty()).ok_or_else(damaged)
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        match self {
            Self::Utf8 => text.into(),
            Self::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

fn not_utf8(bytes: &[u8], at: usize) -> Error {
    let before = String::from_utf8_lossy(&bytes[..at]);
    let line = before.split('\n').count();
    let column = before.chars().rev().take_while(|&each| each != '\n').count() + 1;
    Error::new(format!(
        "line {line}, column {column}: the byte 0x{:02X} is not UTF-8, so the file is in another encoding such as \
         Windows-1252 or GBK; save it as UTF-8",
        bytes[at]
    ))
}
