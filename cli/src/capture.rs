//! Reads captured traffic: a trace, raw bytes, or a log as people paste it.

mod framing;
mod line;
mod log;
mod words;

use std::path::Path;

use anyhow::{Result, bail};
use dwin_ui::document::decode_text;
use dwin_ui::protocol::{Family, TAIL};

use crate::trace::Header;
use framing::Framer;

const MAX_BYTES: usize = 256 << 20;
/// Warnings of one kind that are listed.
const MAX_WARNINGS: usize = 20;

pub enum Entry {
    Step(String),
    Sent(Vec<u8>),
}

/// Where something lies in the file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Text { line: u32, column: u32 },
    Byte(u32),
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Text { line, column } => write!(f, ":{line}:{column}"),
            Self::Byte(offset) => write!(f, ", byte {offset}"),
        }
    }
}

/// Whole frames only. What lay between them is in the warnings.
pub struct Capture {
    pub entries: Vec<Entry>,
    /// Where each frame starts.
    pub frames: Vec<Place>,
    pub warnings: Vec<(Place, String)>,
}

impl Capture {
    pub fn frames_in(&self, family: Family) -> impl Iterator<Item = &[u8]> {
        self.entries
            .iter()
            .flat_map(move |entry| family.frames(if let Entry::Sent(bytes) = entry { bytes } else { &[] }))
    }
}

pub enum Content {
    Raw(Vec<u8>),
    Text(String),
}

impl Content {
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = dwin_ui::assets::read_file(path, MAX_BYTES)?;
        // No text holds a frame's tail, or the start of a DGUS frame.
        if bytes.windows(TAIL.len()).any(|window| window == TAIL || matches!(window, [0x5A, 0xA5, _, 0x80..=0x83])) {
            return Ok(Self::Raw(bytes));
        }
        match decode_text(&bytes) {
            Ok(text) => Ok(Self::Text(text)),
            // A firmware's own messages may be in any encoding, and the bytes that matter are ASCII.
            Err(_) if !bytes.contains(&0) => Ok(Self::Text(String::from_utf8_lossy(&bytes).replace("\r\n", "\n"))),
            Err(error) => bail!("{}: {error}; nor is it raw traffic, as it has no frame's tail", path.display()),
        }
    }

    pub fn header(&self) -> Header {
        match self {
            Self::Raw(_) => Header::default(),
            Self::Text(text) => Header::read(text),
        }
    }

    pub fn capture(&self, path: &Path, family: Family) -> Result<Capture> {
        match self {
            Self::Text(text) => Ok(log::read(&path.display().to_string(), text, family)?),
            Self::Raw(bytes) => {
                let mut framer = Framer::new(family);
                (0..).zip(bytes).for_each(|(offset, &byte)| framer.push(byte, Place::Byte(offset)));
                Ok(framer.finish())
            }
        }
    }
}
