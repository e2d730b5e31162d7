//! Framing: a head, an opcode, data, an optional checksum and a tail, with no length and no escaping.

use crate::{Area, Error, Point};

/// The first byte of every frame.
pub const HEAD: u8 = 0xAA;
/// The last four bytes of every frame.
pub const TAIL: [u8; 4] = [0xCC, 0x33, 0xC3, 0x3C];
/// The most data that one frame carries after its opcode.
pub const MAX_DATA: usize = 248;
/// The length of the longest frame, checksum included.
pub const MAX_FRAME: usize = 2 + MAX_DATA + 2 + TAIL.len();

const MODBUS: crc::Crc<u16, crc::NoTable> = crc::Crc::<u16, crc::NoTable>::new(&crc::CRC_16_MODBUS);

/// The check that precedes the tail, where the panel's settings turn one on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checksum {
    /// No check, as panels are shipped.
    #[default]
    None,
    /// CRC-16/MODBUS of the opcode and data, low byte first, as on DGUS.
    Crc,
    /// The same CRC with the high byte first. No source settles the T5UIC1's order, so both are offered.
    CrcHighFirst,
    /// The TA kernel's CRC, which also covers the head.
    #[cfg(feature = "classic")]
    CrcWithHead,
    /// K600's sum of the opcode and data, high byte first.
    #[cfg(feature = "classic")]
    Sum,
}

impl Checksum {
    /// The name of its variant, for generated code.
    #[doc(hidden)]
    pub const fn name(self) -> &'static str {
        match self {
            Self::None => "None",
            Self::Crc => "Crc",
            Self::CrcHighFirst => "CrcHighFirst",
            #[cfg(feature = "classic")]
            Self::CrcWithHead => "CrcWithHead",
            #[cfg(feature = "classic")]
            Self::Sum => "Sum",
        }
    }

    /// How many bytes it adds to a frame.
    pub const fn bytes(self) -> usize {
        if matches!(self, Self::None) { 0 } else { 2 }
    }

    fn of(self, body: &[u8]) -> Option<[u8; 2]> {
        match self {
            Self::None => None,
            Self::Crc => Some(MODBUS.checksum(body).to_le_bytes()),
            Self::CrcHighFirst => Some(MODBUS.checksum(body).to_be_bytes()),
            #[cfg(feature = "classic")]
            Self::CrcWithHead => {
                let mut digest = MODBUS.digest();
                [&[HEAD], body].iter().for_each(|bytes| digest.update(bytes));
                Some(digest.finalize().to_le_bytes())
            }
            #[cfg(feature = "classic")]
            Self::Sum => Some(body.iter().fold(0u16, |sum, &byte| sum.wrapping_add(byte.into())).to_be_bytes()),
        }
    }

    /// Checks a whole frame and returns its opcode and data.
    pub fn open(self, frame: &[u8]) -> Result<(u8, &[u8]), Error> {
        let inner = frame.strip_prefix(&[HEAD]).and_then(|rest| rest.strip_suffix(&TAIL)).ok_or(Error::NotAFrame)?;
        let (opcode, data) = self.strip(inner)?;
        if data.len() > MAX_DATA { Err(Error::TooLong) } else { Ok((opcode, data)) }
    }

    /// The same for what lies between a frame's head and its tail.
    pub(crate) fn strip(self, inner: &[u8]) -> Result<(u8, &[u8]), Error> {
        let (body, check) = inner.split_at(inner.len().checked_sub(self.bytes()).ok_or(Error::Checksum)?);
        if self.of(body).is_some_and(|expected| expected != check) {
            return Err(Error::Checksum);
        }
        body.split_first().map(|(&opcode, data)| (opcode, data)).ok_or(Error::WrongLength)
    }
}

/// Room for one frame.
#[derive(Clone, Debug)]
pub struct Frame {
    bytes: [u8; MAX_FRAME],
    /// Counts on past the end of `bytes`, so that `close` can refuse.
    len: usize,
}

impl Default for Frame {
    fn default() -> Self {
        Self::new()
    }
}

impl Frame {
    /// An empty buffer.
    pub const fn new() -> Self {
        Self { bytes: [0; MAX_FRAME], len: 0 }
    }

    pub(crate) fn begin(&mut self, opcode: u8) -> &mut Self {
        self.len = 0;
        self.byte(HEAD).byte(opcode)
    }

    // Measured: without this the firmware takes more flash.
    #[inline(never)]
    pub(crate) fn byte(&mut self, byte: u8) -> &mut Self {
        if let Some(slot) = self.bytes.get_mut(self.len) {
            *slot = byte;
        }
        self.len += 1;
        self
    }

    pub(crate) fn word(&mut self, word: u16) -> &mut Self {
        self.byte((word >> 8) as u8).byte(word as u8)
    }

    pub(crate) fn point(&mut self, point: Point) -> &mut Self {
        self.word(point.x).word(point.y)
    }

    pub(crate) fn area(&mut self, area: Area) -> &mut Self {
        self.point(area.start).point(area.end)
    }

    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> &mut Self {
        bytes.iter().fold(self, |frame, &byte| frame.byte(byte))
    }

    /// Ends a command, which the panel reads up to the first tail.
    pub(crate) fn finish(&mut self, checksum: Checksum) -> Result<&[u8], Error> {
        let frame = self.close(checksum)?;
        if find_tail(frame) == Some(frame.len() - TAIL.len()) { Ok(frame) } else { Err(Error::TailInData) }
    }

    /// Ends a reply, which is read by its length and so may hold the tail.
    pub(crate) fn close(&mut self, checksum: Checksum) -> Result<&[u8], Error> {
        let body = self.bytes.get(1..self.len).filter(|body| body.len() <= 1 + MAX_DATA).ok_or(Error::TooLong)?;
        if let Some(check) = checksum.of(body) {
            self.bytes(&check);
        }
        self.bytes(&TAIL);
        self.bytes.get(..self.len).ok_or(Error::TooLong)
    }
}

/// A DGUS frame has its length in front, and no tail.
#[cfg(feature = "dgus2")]
impl Frame {
    pub(crate) fn begin_counted(&mut self, opcode: u8) -> &mut Self {
        self.len = 0;
        self.bytes(&crate::dgus::HEAD).byte(0).byte(opcode)
    }

    pub(crate) fn close_counted(&mut self, checksum: Checksum) -> Result<&[u8], Error> {
        if let Some(check) = checksum.of(self.bytes.get(3..self.len).ok_or(Error::TooLong)?) {
            self.bytes(&check);
        }
        self.bytes[2] = (self.len - 3) as u8;
        self.bytes.get(..self.len).ok_or(Error::TooLong)
    }
}

fn find_tail(bytes: &[u8]) -> Option<usize> {
    let mut last_four = 0u32;
    let end = bytes.iter().position(|&byte| {
        last_four = last_four << 8 | u32::from(byte);
        last_four == u32::from_be_bytes(TAIL)
    })?;
    Some(end + 1 - TAIL.len())
}

/// How many of the first bytes of `data`, up to `limit`, can share a frame without spelling the tail.
pub fn safe_prefix(data: &[u8], limit: usize) -> usize {
    let piece = &data[..data.len().min(limit)];
    find_tail(piece).map_or(piece.len(), |start| start + 2)
}

/// Cuts a stream of commands into frames as a panel does: from a head to the next tail.
#[derive(Clone, Debug, Default)]
pub struct Splitter {
    frame: Frame,
}

impl Splitter {
    /// Takes one byte. Returns the frame that it completes, or why bytes were dropped.
    pub fn push(&mut self, byte: u8) -> Option<Result<&[u8], Error>> {
        if self.frame.len == 0 && byte != HEAD {
            return Some(Err(Error::NotAFrame));
        }
        let len = self.frame.byte(byte).len;
        let complete = self.frame.bytes[..len].ends_with(&TAIL);
        if !complete && len < MAX_FRAME {
            return None;
        }
        self.frame.len = 0;
        Some(if complete { Ok(&self.frame.bytes[..len]) } else { Err(Error::TooLong) })
    }

    /// How many bytes of an unfinished frame it holds.
    pub fn pending(&self) -> usize {
        self.frame.len
    }
}

/// The length of the frame that `bytes` start with, once its tail has come.
pub(crate) fn tailed_frame_length(bytes: &[u8]) -> Option<usize> {
    bytes.windows(TAIL.len()).position(|window| window == TAIL).map(|at| at + TAIL.len())
}
