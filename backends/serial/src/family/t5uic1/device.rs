use dwin_ui_protocol::t5uic1::{Command, Memory, Reply, ReplyParser};
use dwin_ui_protocol::{Family, Frame};
use embedded_io::{Read, Write};

use crate::Profile;
use crate::device::{DeviceError, Outcome, check_range, insist, listen, put};
use crate::wire::storable;

const MAX_READ: usize = 240;

/// Blocking calls to a T5UIC1, for what is not drawing: data memory, picture slots and the second serial port.
///
/// A read from the port must end when the panel stays silent, with no bytes or [`embedded_io::ErrorKind::TimedOut`]. Allow three
/// seconds where flash is written.
///
/// ```
/// use dwin_ui_protocol::t5uic1::Memory;
/// use dwin_ui_serial::{Device, DeviceError, Profile};
///
/// fn remember<P: embedded_io::Read + embedded_io::Write>(port: P) -> Result<(), DeviceError<P::Error>> {
///     let mut panel = Device::new(port, Profile::T5UIC1);
///     panel.handshake()?;
///     panel.write(Memory::Sram, 0, b"hello")
/// }
/// ```
#[derive(Debug)]
pub struct Device<P> {
    port: P,
    profile: Profile,
    parser: ReplyParser,
    /// What reached the second port while a call waited for its own reply.
    aux: heapless::Deque<u8, 256>,
}

impl<P: Read + Write> Device<P> {
    /// Talks over `port` to the panel that `profile` describes.
    pub fn new(port: P, profile: Profile) -> Self {
        Self { port, profile, parser: ReplyParser::new(profile.checksum), aux: heapless::Deque::new() }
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
                // What does not fit is lost.
                data.iter().for_each(|&byte| _ = self.aux.push_back(byte));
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
            address += piece.len() as u16;
            data = rest;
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
        if self.aux.is_empty() {
            self.expect(|reply| matches!(reply, Reply::AuxReceived(_)))?;
        }
        let count = buffer.len().min(self.aux.len());
        buffer[..count].fill_with(|| self.aux.pop_front().unwrap_or(0));
        Ok(count)
    }
}
