use std::path::Path;

use dwin_ui_assets::{Error, read_file};

use crate::limits::FILE_BYTES;

/// Reads a text file in UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end in LF.
pub fn read_text(path: &Path) -> Result<String, Error> {
    decode_text(&read_file(path, FILE_BYTES)?).map_err(|error| error.in_file(path))
}

/// The same for the bytes of a file.
pub fn decode_text(bytes: &[u8]) -> Result<String, Error> {
    decode(bytes).map(|text| tidy(&text)).map_err(Error::new)
}

pub(crate) fn tidy(text: &str) -> String {
    text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n")
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err("is UTF-32; save it as UTF-8".into()),
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => u16::from_be_bytes,
        _ => {
            return str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
                let before = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
                let (line, column) = (before.split('\n').count(), before.chars().rev().take_while(|&each| each != '\n').count() + 1);
                let byte = bytes[error.valid_up_to()];
                format!("line {line}, column {column}: the byte 0x{byte:02X} is not UTF-8, so the file is in another encoding such as Windows-1252 or GBK; save it as UTF-8")
            });
        }
    };
    let (units, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(units.iter().copied().map(unit)).collect();
    text.ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| "starts as UTF-16 but is damaged or cut short; save it as UTF-8".into())
}
