//! Writes traces: `> STEP` lines, frames in hex, `<` replies and `#` comments.

use dwin_ui::document::Panel;
use dwin_ui::protocol::{Checksum, Family};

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

/// What the header of a trace says of its panel.
#[derive(Default)]
pub struct Header {
    pub model: Option<String>,
    pub size: Option<(u16, u16)>,
    check: Option<String>,
}

impl Header {
    pub fn read(text: &str) -> Self {
        let note = text.lines().map(str::trim).filter(|line| !line.is_empty()).nth(1);
        let Some(note) = note.and_then(|note| note.strip_prefix(PANEL_NOTE)) else { return Self::default() };
        let mut words = note.split(' ').map(String::from);
        let model = words.next();
        let size = words.next();
        let size = size.and_then(|size| crate::options::parse_size(&size).ok());
        Self { model: model.filter(|_| size.is_some()), size, check: words.next() }
    }

    /// The check that it names, on a panel of this family.
    pub fn checksum(&self, family: Family) -> Option<Checksum> {
        match self.check.as_deref()? {
            "crc" => Some(family.checksum()),
            "crc-high-first" => family.traits().other_checksum,
            _ => None,
        }
    }
}
