use super::Memory;
use crate::{Checksum, Error, Frame, HEAD, MAX_FRAME, TAIL};

const OK: [u8; 2] = *b"OK";

/// A message from the panel to the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Reply<'a> {
    /// Answers 0x00.
    Handshake,
    /// Answers 0x31 to flash.
    FlashWritten,
    /// DACAI's answer to 0x31, which has no head or tail.
    BareWritten(Memory),
    /// Answers 0x32.
    Data { memory: Memory, address: u16, data: &'a [u8] },
    /// Answers 0x33.
    PictureStored,
    /// Answers 0x34.
    Rotated,
    /// 0x3A: bytes that arrived at the second serial port.
    AuxReceived(&'a [u8]),
    /// 0xFF: a frame failed its CRC and was dropped.
    CrcFailed,
}

impl<'a> Reply<'a> {
    /// Writes the reply as a panel sends it.
    ///
    /// # Errors
    /// The data is too long for a frame.
    pub fn encode<'f>(&self, checksum: Checksum, frame: &'f mut Frame) -> Result<&'f [u8], Error> {
        match *self {
            Self::Handshake => frame.begin(0x00).bytes(&OK),
            Self::FlashWritten => frame.begin(0x31).byte(0xA5).bytes(&OK),
            Self::BareWritten(Memory::Sram) => return Ok(b"\x5AOK"),
            Self::BareWritten(Memory::Flash) => return Ok(b"\xA5OK"),
            Self::Data { memory, address, data } => {
                frame.begin(0x32).byte(memory as u8).word(address).byte(data.len() as u8).bytes(data)
            }
            Self::PictureStored => frame.begin(0x33).bytes(&OK),
            Self::Rotated => frame.begin(0x34).bytes(&OK),
            Self::AuxReceived(data) => frame.begin(0x3A).byte(data.len() as u8).bytes(data),
            Self::CrcFailed => frame.begin(0xFF).byte(0x01),
        }
        .close(checksum)
    }

    /// Reads one whole reply.
    ///
    /// # Errors
    /// The bytes are not a reply that any guide or field note describes.
    pub fn decode(bytes: &'a [u8], checksum: Checksum) -> Result<Self, Error> {
        if let [memory, b'O', b'K'] = *bytes {
            return Memory::from_byte(memory).map(Self::BareWritten);
        }
        // The guide's table puts A5 before the OK of 0x33 and 0x34, and its examples do not.
        Ok(match checksum.open(bytes)? {
            (0x00, b"OK") => Self::Handshake,
            (0x31, b"\xA5OK") => Self::FlashWritten,
            (0x32, &[memory, high, low, length, ref data @ ..]) if data.len() == usize::from(length) => {
                Self::Data { memory: Memory::from_byte(memory)?, address: u16::from_be_bytes([high, low]), data }
            }
            (0x33, b"OK" | b"\xA5OK") => Self::PictureStored,
            (0x34, b"OK" | b"\xA5OK") => Self::Rotated,
            (0x3A, [length, data @ ..]) if data.len() == usize::from(*length) => Self::AuxReceived(data),
            (0xFF, [0x01]) => Self::CrcFailed,
            (0x00 | 0x31..=0x34 | 0x3A | 0xFF, _) => return Err(Error::WrongLength),
            (other, _) => return Err(Error::UnknownCommand(other)),
        })
    }
}

/// Finds replies in a stream that arrives in any chunks and may hold garbage.
///
/// It goes by each reply's length, since data that is read back can contain the tail.
///
/// ```
/// use dwin_ui_protocol::{Checksum, t5uic1::{Reply, ReplyParser}};
///
/// let mut parser = ReplyParser::new(Checksum::None);
/// assert_eq!(parser.next(&mut &[0x13, 0xAA, 0x00, 0x4F][..]), None);
/// assert_eq!(parser.next(&mut &[0x4B, 0xCC, 0x33, 0xC3, 0x3C][..]), Some(Reply::Handshake));
/// ```
#[derive(Clone, Debug)]
pub struct ReplyParser {
    checksum: Checksum,
    buffer: [u8; MAX_FRAME],
    len: usize,
    /// Bytes at the front that are dealt with. They go at the next call, as the last reply borrows them.
    spent: usize,
}

impl ReplyParser {
    /// A parser for a line with the given checksum.
    pub const fn new(checksum: Checksum) -> Self {
        Self { checksum, buffer: [0; MAX_FRAME], len: 0, spent: 0 }
    }

    /// Takes bytes off the front of `input` until a reply is whole. Call it until it returns `None`.
    pub fn next(&mut self, input: &mut &[u8]) -> Option<Reply<'_>> {
        loop {
            // `copy_within` would link a `memmove` that is larger than this parser.
            let spent = core::mem::take(&mut self.spent);
            self.len -= spent;
            if spent > 0 {
                (0..self.len).for_each(|at| self.buffer[at % MAX_FRAME] = self.buffer[(at + spent) % MAX_FRAME]);
            }
            match self.needed() {
                Some(needed) if needed > self.len => {
                    self.buffer[self.len] = *input.split_off_first()?;
                    self.len += 1;
                }
                Some(needed) if Reply::decode(&self.buffer[..needed], self.checksum).is_ok() => {
                    self.spent = needed;
                    return Reply::decode(&self.buffer[..needed], self.checksum).ok();
                }
                _ => self.spent = 1,
            }
        }
    }

    /// Gives up on the unfinished reply at the front, and says whether there was one. Call it when the line has
    /// gone quiet: garbage that looks like the start of a long reply may be hiding whole ones.
    pub fn give_up(&mut self) -> bool {
        let unfinished = self.len > self.spent;
        self.spent += usize::from(unfinished);
        unfinished
    }

    /// How long the reply at the front is, as far as its bytes tell yet. `None` if no reply starts like that.
    fn needed(&self) -> Option<usize> {
        let data = match self.buffer[..self.len] {
            [] | [HEAD] | [HEAD, 0x33 | 0x34 | 0x3A] => return Some(self.len + 1),
            [0x5A | 0xA5] | [0x5A | 0xA5, b'O', ..] => return Some(3),
            [HEAD, 0x32, 0x5A | 0xA5, _, _, length, ..] => 4 + usize::from(length),
            [HEAD, 0x32] | [HEAD, 0x32, 0x5A | 0xA5, ..] => return Some(self.len + 1),
            [HEAD, 0x3A, length, ..] => 1 + usize::from(length),
            [HEAD, 0x31, ..] | [HEAD, 0x33 | 0x34, 0xA5, ..] => 3,
            [HEAD, 0x00 | 0x33 | 0x34, ..] => 2,
            [HEAD, 0xFF, ..] => 1,
            _ => return None,
        };
        Some(2 + data + self.checksum.bytes() + TAIL.len()).filter(|&needed| needed <= MAX_FRAME)
    }
}
