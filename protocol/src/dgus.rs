//! A T5L with the DGUS II kernel. The host reads and writes 64 K words of variable memory, and the panel paints them
//! as its files say.
//!
//! ```
//! use dwin_ui_protocol::{Checksum, Frame, dgus::Command};
//!
//! let read = Command::Read { address: 0x0010, words: 4 };
//! assert_eq!(read.encode(Checksum::Crc, &mut Frame::new())?, [0x5A, 0xA5, 6, 0x83, 0x00, 0x10, 4, 0x25, 0xA3]);
//! # Ok::<(), dwin_ui_protocol::Error>(())
//! ```

pub mod system;

use core::ops::Range;

use crate::scanner::{Front, reply_parser};
use crate::table::table;
use crate::{Capability, Checksum, Error, Family, FileFormat, Frame, Model, Opcodes, Rotation, Traits};

pub(crate) const TRAITS: Traits = Traits {
    head: &HEAD,
    frame_length,
    checksum: Checksum::Crc,
    other_checksum: None,
    usual_size: (800, 480),
    usual_rotation: Rotation::Deg0,
    turns_by_command: false,
    has_touch: true,
    chinese_sizes: &[],
    has_large_points: false,
    is_retained: true,
    is_buffered: false,
    queue: None,
    ram_word: 2,
    // The font fills the first twelve slots.
    libraries: 12..=63,
    files: FileFormat::Libraries { backgrounds: 0..=63, fonts: &[] },
};

impl Model {
    /// A T5L with the DGUS II kernel and the pages that `pack` writes.
    pub const DGUS2: Self = {
        use Capability::{Atlas, Backlight, Points, ReadRam, StoredIcons};
        Self {
            family: Family::Dgus2,
            commands: Opcodes::of(&[Points, StoredIcons, Atlas, Backlight, ReadRam]),
            crc: true,
            backlight: (1, 100),
            may_flicker: false,
            max_jpeg: 12_000,
            ..Self::V1_2
        }
    };
}

/// The first two bytes of every frame. Its length follows.
pub const HEAD: [u8; 2] = [0x5A, 0xA5];
/// The most words that one frame writes. The guide allows 123, and shipped firmware stops here.
pub const MAX_WRITE: usize = 120;
/// The most that one reads. The guide allows one more, but its answer with a CRC would overrun a [`Frame`].
pub const MAX_READ: u8 = 0x7B;
/// The variables that replace a panel's code or write its flash. No write to them is encoded.
pub const DANGEROUS: [Range<usize>; 2] = [0x0006..0x0008, 0x00AA..0x00B0];
/// A write that puts this byte in the high half of this variable stores variables in flash. With 0x5A it only reads.
const FLASH_DATABASE: (u16, u8) = (0x0008, 0xA5);
/// Sent after half a frame, these finish it harmlessly and start no other.
pub const FILLER: [u8; 255] = [0xFF; 255];

table! {
    /// A frame from the host to the panel.
    Command {
        /// 0x80: writes registers of the panel's own program.
        [0x80] WriteRegisters { page: u8, address: u8, data: &'a [u8] } if page <= 8 && !data.is_empty() => "page or length";
        /// 0x81: reads them.
        [0x81] ReadRegisters { page: u8, address: u8, length: u8 } if page <= 8 && (1..=0xF7).contains(&length) => "page or length";
        /// 0x82: writes variables, high byte first.
        [0x82] Write { address: u16, data: &'a [u8] }
            if (1..=246).contains(&data.len()) && usize::from(address) + data.len().div_ceil(2) <= 0x1_0000 => "address or length";
        /// 0x83: reads variables.
        [0x83] Read { address: u16, words: u8 }
            if (1..=MAX_READ).contains(&words) && usize::from(address) + usize::from(words) <= 0x1_0000 => "address or length";
    }
}

table! {
    /// A frame from the panel to the host.
    Reply {
        /// Answers 0x80.
        [0x80, 0x4F, 0x4B] RegistersWritten;
        /// Answers 0x81.
        [0x81] Registers { page: u8, address: u8, length: u8, data: &'a [u8] } if data.len() == length.into() => "length";
        /// Answers 0x82, on the panels that do.
        [0x82, 0x4F, 0x4B] Written;
        /// Answers 0x83. A touch control of the panel's files reports its variable in the same form, unasked.
        [0x83] Variables { address: u16, count: u8, words: &'a [[u8; 2]] } if words.len() == count.into() => "length";
    }
}

/// The first of the variables that a write of `words` from `address` must not reach, if it does.
pub fn dangerous(address: u16, words: usize) -> Option<u16> {
    let (start, end) = (usize::from(address), usize::from(address).saturating_add(words));
    DANGEROUS.iter().find(|range| start < range.end && end > range.start).map(|range| range.start as u16)
}

/// The variable through which a write of `data` from `address` would change the panel's code or flash, if it would.
///
/// That is any of [`DANGEROUS`], and 0x0008 if its high byte becomes 0xA5.
pub fn dangerous_write(address: u16, data: &[u8]) -> Option<u16> {
    let (database, write_mode) = FLASH_DATABASE;
    let mode = database.checked_sub(address).and_then(|words| data.get(2 * usize::from(words)));
    dangerous(address, data.len().div_ceil(2)).or((mode == Some(&write_mode)).then_some(database))
}

impl<'a> Command<'a> {
    /// Writes it into `frame` and returns its bytes.
    ///
    /// # Errors
    /// A field is out of range, the data is too long, or [`dangerous_write`] refuses it.
    pub fn encode<'f>(&self, checksum: Checksum, frame: &'f mut Frame) -> Result<&'f [u8], Error> {
        if let Self::Write { address, data } = *self
            && let Some(variable) = dangerous_write(address, data)
        {
            return Err(Error::Dangerous(variable));
        }
        self.write(frame.begin_counted(self.opcode()))?;
        frame.close_counted(checksum)
    }

    /// Reads one whole frame.
    ///
    /// # Errors
    /// It is not a frame, not in the guide, or a field is out of range.
    pub fn decode(frame: &'a [u8], checksum: Checksum) -> Result<Self, Error> {
        open(frame, checksum).and_then(|(opcode, data)| Self::read(opcode, data))
    }
}

impl<'a> Reply<'a> {
    /// Writes it as a panel sends it.
    ///
    /// # Errors
    /// The data is too long, or not as long as it says.
    pub fn encode<'f>(&self, checksum: Checksum, frame: &'f mut Frame) -> Result<&'f [u8], Error> {
        self.write(frame.begin_counted(self.opcode()))?;
        frame.close_counted(checksum)
    }

    /// Reads one whole frame.
    ///
    /// # Errors
    /// It is not a reply that the guide has.
    pub fn decode(frame: &'a [u8], checksum: Checksum) -> Result<Self, Error> {
        open(frame, checksum).and_then(|(opcode, data)| Self::read(opcode, data))
    }
}

reply_parser!(judge);

/// The length of the frame that `bytes` start, once they tell it.
pub fn frame_length(bytes: &[u8]) -> Option<usize> {
    bytes.strip_prefix(&HEAD)?.first().map(|&length| 3 + usize::from(length))
}

fn open(frame: &[u8], checksum: Checksum) -> Result<(u8, &[u8]), Error> {
    if frame_length(frame).ok_or(Error::NotAFrame)? != frame.len() {
        return Err(Error::WrongLength);
    }
    checksum.strip(&frame[3..])
}

fn judge(bytes: &[u8], check: &dyn Fn(&[u8]) -> Result<(), Error>) -> Front {
    // A damaged length must not hold up the replies behind it, so it is checked as soon as it can be.
    let is_likely = match *bytes {
        [0x5A] | [0x5A, 0xA5] | [0x5A, 0xA5, 3..=0xFF] => true,
        [0x5A, 0xA5, length, 0x83, _, _, count, ..] => matches!(i32::from(length) - 2 * i32::from(count), 4 | 6),
        [0x5A, 0xA5, 3 | 5, 0x80 | 0x82, ..] | [0x5A, 0xA5, 5..=0xFF, 0x81 | 0x83, ..] => true,
        _ => false,
    };
    match frame_length(bytes).and_then(|length| bytes.get(..length)) {
        Some(frame) if check(frame).is_ok() => Front::Whole(frame.len()),
        None if is_likely => Front::Unfinished,
        _ => Front::Garbage,
    }
}
