//! Blocking calls to a panel, for what is not drawing. This one is the T5UIC1's.

#[cfg(feature = "dgus2")]
pub(crate) mod dgus;
#[cfg(feature = "k600")]
pub(crate) mod k600;
#[cfg(feature = "t5l-ta")]
pub(crate) mod ta;

use core::fmt;

use dwin_ui_protocol::t5uic1::{Command, Memory, Reply, ReplyParser};
use dwin_ui_protocol::{Error, Family, Frame};
use embedded_io::{Error as _, ErrorKind, Read, Write};

use crate::Profile;
use crate::wire::storable;

const ATTEMPTS: usize = 3;
const MAX_READ: usize = 240;
/// How many bytes of other traffic may come before a reply, so that a babbling line cannot hold a call for ever.
const PATIENCE: usize = 4096;

/// Why a call to a [`Device`] failed.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeviceError<E> {
    /// The port failed.
    Io(E),
    /// The panel did not answer.
    Silent,
    /// The panel lacks the command with this opcode.
    Unsupported(u8),
    /// The request cannot be put in a frame.
    Request(Error),
}

impl<E: fmt::Display> fmt::Display for DeviceError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Silent => f.write_str("the panel did not answer"),
            Self::Unsupported(opcode) => write!(f, "this panel lacks command 0x{opcode:02X}"),
            Self::Request(error) => error.fmt(f),
        }
    }
}

impl<E: core::error::Error> core::error::Error for DeviceError<E> {}

impl<E: embedded_io::Error> embedded_io::Error for DeviceError<E> {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Io(error) => error.kind(),
            Self::Silent => ErrorKind::TimedOut,
            Self::Unsupported(_) => ErrorKind::Unsupported,
            Self::Request(_) => ErrorKind::InvalidInput,
        }
    }
}

/// Gives `$take` each reply that `$parser` finds on `$port`, until it returns true. That is false if the panel falls
/// silent first.
macro_rules! listen {
    ($port:expr, $parser:expr, $take:expr) => {{
        let (mut take, mut byte, mut found) = ($take, [0], false);
        'line: for _ in 0..$crate::device::PATIENCE {
            let count = $crate::device::read_byte(&mut $port, &mut byte)?;
            let mut input = &byte[..count];
            loop {
                while let Some(reply) = $parser.next(&mut input) {
                    found = take(reply);
                    if found {
                        break 'line;
                    }
                }
                if count > 0 {
                    break;
                } else if !$parser.give_up() {
                    break 'line;
                }
            }
        }
        Ok(found)
    }};
}

#[cfg(any(feature = "t5l-ta", feature = "k600", feature = "dgus2"))]
use listen;

fn read_byte<P: Read>(port: &mut P, byte: &mut [u8; 1]) -> Outcome<usize, P> {
    match port.read(byte) {
        Err(error) if error.kind() == ErrorKind::TimedOut => Ok(0),
        other => other.map(|count| count.min(1)).map_err(DeviceError::Io),
    }
}

fn put<P: Write>(port: &mut P, frame: Result<&[u8], Error>) -> Outcome<(), P> {
    port.write_all(frame.map_err(DeviceError::Request)?).and_then(|()| port.flush()).map_err(DeviceError::Io)
}

/// Repeats `attempt` until it is answered.
fn insist<E>(mut attempt: impl FnMut() -> Result<bool, DeviceError<E>>) -> Result<(), DeviceError<E>> {
    for _ in 0..ATTEMPTS {
        if attempt()? {
            return Ok(());
        }
    }
    Err(DeviceError::Silent)
}

/// Blocking calls to a T5UIC1, for what is not drawing: data memory, picture slots and the second serial port.
///
/// A read from the port must end when the panel stays silent, with no bytes or [`ErrorKind::TimedOut`]. Allow three
/// seconds where flash is written.
#[derive(Debug)]
pub struct Device<P> {
    port: P,
    profile: Profile,
    parser: ReplyParser,
    /// What reached the second port while a call waited for its own reply.
    aux: [u8; 256],
    aux_len: usize,
}

type Outcome<T, P> = Result<T, DeviceError<<P as embedded_io::ErrorType>::Error>>;

impl<P: Read + Write> Device<P> {
    /// Talks over `port` to the panel that `profile` describes.
    pub fn new(port: P, profile: Profile) -> Self {
        Self { port, profile, parser: ReplyParser::new(profile.checksum), aux: [0; 256], aux_len: 0 }
    }

    /// The port inside.
    pub fn port(&mut self) -> &mut P {
        &mut self.port
    }

    /// Sends any command that the panel has, and waits for nothing.
    pub fn send(&mut self, command: &Command<'_>) -> Outcome<(), P> {
        if self.profile.model.family != Family::T5uic1 || !self.profile.model.has(command.opcode()) {
            return Err(DeviceError::Unsupported(command.opcode()));
        }
        put(&mut self.port, command.encode(self.profile.checksum, &mut Frame::new()))
    }

    /// Reads replies until `wanted` takes one. Returns false if the panel falls silent first.
    pub fn expect(&mut self, mut wanted: impl FnMut(&Reply<'_>) -> bool) -> Outcome<bool, P> {
        listen!(self.port, self.parser, |reply: Reply<'_>| {
            if let Reply::AuxReceived(data) = reply {
                let free = self.aux[self.aux_len..].iter_mut();
                self.aux_len += free.zip(data).map(|(place, &byte)| *place = byte).count();
            }
            wanted(&reply)
        })
    }

    fn ask(&mut self, command: &Command<'_>, mut wanted: impl FnMut(&Reply<'_>) -> bool) -> Outcome<(), P> {
        insist(|| self.send(command).and_then(|()| self.expect(&mut wanted)))
    }

    /// Checks that the panel is there and has finished all earlier commands.
    pub fn handshake(&mut self) -> Outcome<(), P> {
        self.ask(&Command::Handshake, |reply| *reply == Reply::Handshake)
    }

    /// Writes any amount of data. The last byte of flash is refused, as a write to it is never answered.
    pub fn write(&mut self, memory: Memory, mut address: u16, mut data: &[u8]) -> Outcome<(), P> {
        check_range(address, data.len(), memory.size() - usize::from(memory == Memory::Flash))?;
        while !data.is_empty() {
            let (piece, rest) = data.split_at(storable(data));
            let command = Command::Write { memory, address, data: piece };
            if memory == Memory::Flash || self.profile.model.bare_write_replies {
                self.ask(&command, |reply| matches!(reply, Reply::FlashWritten | Reply::BareWritten(_)))?;
            } else {
                self.send(&command)?;
            }
            (address, data) = (address + piece.len() as u16, rest);
        }
        Ok(())
    }

    /// Fills `buffer`. The last byte of either memory is refused, as a panel cannot read it.
    pub fn read(&mut self, memory: Memory, address: u16, buffer: &mut [u8]) -> Outcome<(), P> {
        check_range(address, buffer.len(), memory.size() - 1)?;
        for (piece, address) in buffer.chunks_mut(MAX_READ).zip((address..).step_by(MAX_READ)) {
            self.ask(&Command::Read { memory, address, length: piece.len() as u8 }, |reply| match *reply {
                Reply::Data { memory: from, address: at, data }
                    if (from, at, data.len()) == (memory, address, piece.len()) =>
                {
                    piece.copy_from_slice(data);
                    true
                }
                _ => false,
            })?;
        }
        Ok(())
    }

    /// Copies all of SRAM over a 32 KiB picture slot, for good.
    pub fn store_picture(&mut self, slot: u8) -> Outcome<(), P> {
        self.ask(&Command::StorePicture { slot }, |reply| *reply == Reply::PictureStored)
    }

    /// Sets the speed of the second serial port, from 15,316 baud up.
    pub fn set_aux_baud(&mut self, baud: u32) -> Outcome<(), P> {
        let divisor = (15_667_200 + baud / 2).checked_div(baud).and_then(|divisor| divisor.try_into().ok());
        self.send(&Command::AuxBaud { divisor: divisor.unwrap_or(0) })
    }

    /// Sends any amount of data from the second serial port.
    pub fn aux_write(&mut self, mut data: &[u8]) -> Outcome<(), P> {
        while !data.is_empty() {
            let (piece, rest) = data.split_at(storable(data));
            self.send(&Command::AuxSend { data: piece })?;
            data = rest;
        }
        Ok(())
    }

    /// Takes what has reached the second serial port, waiting once if nothing has. Up to 256 bytes are kept between
    /// calls.
    pub fn aux_read(&mut self, buffer: &mut [u8]) -> Outcome<usize, P> {
        if self.aux_len == 0 {
            self.expect(|reply| matches!(reply, Reply::AuxReceived(_)))?;
        }
        let count = buffer.len().min(self.aux_len);
        buffer[..count].copy_from_slice(&self.aux[..count]);
        self.aux.copy_within(count..self.aux_len, 0);
        self.aux_len -= count;
        Ok(count)
    }
}

fn check_range<E>(address: u16, length: usize, end: usize) -> Result<(), DeviceError<E>> {
    let fits = length.saturating_add(address.into()) <= end;
    if fits { Ok(()) } else { Err(DeviceError::Request(Error::OutOfRange("address"))) }
}
