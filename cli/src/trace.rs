//! Traces: `> STEP` lines, frames in hex, `<` replies and `#` comments.

use std::path::Path;

use anyhow::{Result, ensure};
use dwin_ui::document::{Diagnostic, Panel, read_text};
use dwin_ui::protocol::{Checksum, Family, TAIL};

const MAX_BYTES: usize = 256 << 20;
const PANEL_NOTE: &str = "# panel ";

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}

pub fn hex_line(bytes: &[u8]) -> String {
    hex(bytes) + "\n"
}

/// The first lines. A panel that is not the stock Ender's is named in a comment, which `replay` heeds.
pub fn header(panel: &Panel) -> String {
    let crc = match panel.profile.checksum {
        Checksum::None => "",
        Checksum::CrcHighFirst => " crc-high-first",
        _ => " crc",
    };
    match format!("{} {}x{}{crc}", panel.name, panel.size.0, panel.size.1) {
        note if note == "t5uic1 272x480" => "> start\n".into(),
        note => format!("> start\n{PANEL_NOTE}{note}\n"),
    }
}

pub enum Entry {
    Step(String),
    Sent(Vec<u8>),
}

#[derive(Default)]
pub struct Capture {
    pub entries: Vec<Entry>,
    /// The words of the comment that names the panel.
    pub panel: Vec<String>,
}

impl Capture {
    /// The check that its header names, on a panel of this family.
    pub fn checksum(&self, family: Family) -> Option<Checksum> {
        match self.panel.get(2..)? {
            [word] if word == "crc" => Some(family.checksum()),
            [word] if word == "crc-high-first" && family == Family::T5uic1 => Some(Checksum::CrcHighFirst),
            _ => None,
        }
    }
}

/// Reads a trace, bare hex or raw bytes.
pub fn read(path: &Path) -> Result<Capture> {
    let bytes = dwin_ui::assets::read_file(path, MAX_BYTES)?;
    // No text holds a frame's tail, or the start of a DGUS frame.
    if bytes.windows(TAIL.len()).any(|window| window == TAIL || matches!(window, [0x5A, 0xA5, _, 0x80..=0x83])) {
        return Ok(Capture { entries: vec![Entry::Sent(bytes)], panel: Vec::new() });
    }
    let text = match String::from_utf8(bytes) {
        Ok(text) if !text.contains('\0') => text,
        _ => read_text(path)
            .map_err(|error| anyhow::anyhow!("{error}; nor is it raw traffic, as it has no frame's tail"))?,
    };
    let (text, mut capture) = (text.trim_start_matches('\u{FEFF}'), Capture::default());
    for line in text.split(['\n', '\r']).map(str::trim) {
        if let Some(note) = line.strip_prefix(PANEL_NOTE).filter(|_| capture.entries.len() == 1) {
            capture.panel = note.split(' ').map(String::from).collect();
        } else if let Some(step) = line.strip_prefix('>') {
            capture.entries.push(Entry::Step(step.trim().into()));
        } else if !line.starts_with('<') {
            let bytes = parse_hex(line.split('#').next().unwrap_or("")).map_err(|word| {
                let start = word.as_ptr() as usize - text.as_ptr() as usize;
                Diagnostic::at(
                    path.display(),
                    text,
                    start..start + word.len(),
                    "expected bytes in hex, a `>` step, a `<` reply or a `#` comment",
                )
            });
            match (bytes.map_err(dwin_ui::Error::from)?, capture.entries.last_mut()) {
                (bytes, _) if bytes.is_empty() => {}
                (bytes, Some(Entry::Sent(earlier))) => earlier.extend(bytes),
                (bytes, _) => capture.entries.push(Entry::Sent(bytes)),
            }
        }
    }
    ensure!(
        capture.entries.iter().any(|entry| matches!(entry, Entry::Sent(_))),
        "{}: has no bytes to replay",
        path.display()
    );
    Ok(capture)
}

/// Returns the word that is not hex, if there is one.
fn parse_hex(line: &str) -> Result<Vec<u8>, &str> {
    let mut bytes = Vec::new();
    for word in line
        .split(|character: char| character.is_whitespace() || ",:;-".contains(character))
        .filter(|word| !word.is_empty())
    {
        let prefixed = word.strip_prefix("0x").or(word.strip_prefix("0X"));
        let digits: Vec<u8> = prefixed
            .unwrap_or(word)
            .replace("\\x", "")
            .chars()
            .map(|digit| digit.to_digit(16).map(|digit| digit as u8))
            .collect::<Option<_>>()
            .ok_or(word)?;
        match digits[..] {
            [only] if prefixed.is_some() => bytes.push(only),
            _ if !digits.is_empty() && digits.len().is_multiple_of(2) => {
                bytes.extend(digits.chunks(2).map(|pair| pair[0] << 4 | pair[1]))
            }
            _ => return Err(word),
        }
    }
    Ok(bytes)
}
