use dwin_ui_protocol::k600::{Command, Kernel, RANDOM_MEMORY, Reply, ReplyParser};
use dwin_ui_protocol::{Checksum, Error, Finger, Frame, Time, classic};
use embedded_io::{Read, Write};

use crate::device::{DeviceError, Outcome, check_range, insist, listen, put};
use crate::fingers::Fingers;
use crate::wire::storable;

const MAX_DATA: usize = 240;

/// Blocking calls to a K600 and its kin, for the clock, the buzzer, sound and user memory. Its port must time out as
/// a [`Device`](crate::Device)'s does.
///
/// ```
/// use dwin_ui_protocol::k600::Kernel;
/// use dwin_ui_serial::{DeviceError, K600Device};
///
/// fn beep<P: embedded_io::Read + embedded_io::Write>(port: P) -> Result<(), DeviceError<P::Error>> {
///     K600Device::new(port, Kernel::K600Plus, false).beep(100)
/// }
/// ```
#[derive(Debug)]
pub struct K600Device<P> {
    port: P,
    kernel: Kernel,
    checksum: Checksum,
    parser: ReplyParser,
    fingers: Fingers,
}

impl<P: Read + Write> K600Device<P> {
    /// Talks over `port`, with the checksum if the panel is set to expect it.
    pub fn new(port: P, kernel: Kernel, checksum: bool) -> Self {
        let checksum = if checksum { Checksum::Sum } else { Checksum::None };
        Self { port, kernel, checksum, parser: ReplyParser::new(checksum), fingers: Fingers::NONE }
    }

    /// The port inside.
    pub fn port(&mut self) -> &mut P {
        &mut self.port
    }

    /// Sends any command that the kernel has, and waits for nothing.
    pub fn send(&mut self, command: &Command<'_>) -> Outcome<(), P> {
        if !self.kernel.has(command) {
            return Err(DeviceError::Unsupported(command.opcode()));
        }
        put(&mut self.port, command.encode(self.checksum, &mut Frame::new()))
    }

    /// Reads replies until `wanted` takes one, and keeps the touches among them. Returns false if the panel falls
    /// silent first.
    pub fn expect(&mut self, mut wanted: impl FnMut(&Reply<'_>) -> bool) -> Outcome<bool, P> {
        listen!(self.port, self.parser, |reply: Reply<'_>| {
            if let Reply::Classic(shared) = reply {
                shared.finger().into_iter().for_each(|finger| self.fingers.push(finger));
            }
            wanted(&reply)
        })
    }

    fn ask(&mut self, command: &Command<'_>, mut wanted: impl FnMut(&Reply<'_>) -> bool) -> Outcome<(), P> {
        insist(|| self.send(command).and_then(|()| self.expect(&mut wanted)))
    }

    /// Checks that the panel is there and has emptied its queue.
    pub fn handshake(&mut self) -> Outcome<(), P> {
        let greeting = Command::Classic(classic::Command::Handshake);
        self.ask(&greeting, |reply| matches!(reply, Reply::Classic(classic::Reply::Handshake { .. })))
    }

    /// The oldest touch that has not been taken, waiting once if there is none. Up to 16 are kept.
    pub fn finger(&mut self) -> Outcome<Option<Finger>, P> {
        if let Some(finger) = self.fingers.pop() {
            return Ok(Some(finger));
        }
        self.expect(|reply| matches!(reply, Reply::Classic(shared) if shared.finger().is_some()))?;
        Ok(self.fingers.pop())
    }

    /// Sounds the buzzer for 10 to 2,390 ms.
    pub fn beep(&mut self, milliseconds: u16) -> Outcome<(), P> {
        self.send(&Command::Classic(classic::Command::Beep { time: (milliseconds / 10).clamp(1, 0xEF) as u8 }))
    }

    /// Reads the clock.
    pub fn time(&mut self) -> Outcome<Time, P> {
        let mut numbers = [0; 6];
        self.ask(&Command::ReadClock, |reply| {
            let &Reply::Clock { bcd: [year, month, day, _, hour, minute, second] } = reply else { return false };
            numbers = [year, month, day, hour, minute, second].map(|bcd| bcd / 16 * 10 + bcd % 16);
            true
        })?;
        Ok(Time::from_numbers(numbers))
    }

    /// Sets the clock.
    pub fn set_time(&mut self, time: Time) -> Outcome<(), P> {
        let bcd = time.to_numbers().map_err(DeviceError::Request)?.map(|number| number / 10 * 16 + number % 10);
        self.send(&Command::SetClock { bcd })
    }

    /// Plays `count` segments of sound from `first`, `repeats` times. It needs DWIN's sound module.
    pub fn play(&mut self, first: u8, count: u8, repeats: u8) -> Outcome<(), P> {
        self.send(&Command::Play { first, count, repeats })
    }

    /// Sets the volume of each side, up to 63.
    pub fn set_volume(&mut self, left: u8, right: u8) -> Outcome<(), P> {
        self.send(&Command::Volume { left, right, reserved: 0 })
    }

    /// Stops the sound.
    pub fn stop_playing(&mut self) -> Outcome<(), P> {
        self.send(&Command::StopPlaying)
    }

    /// Writes any amount of data to the 64 KiB of user memory that can be written in any order. Flash stands 100,000
    /// writes.
    pub fn write(&mut self, address: u16, mut data: &[u8]) -> Outcome<(), P> {
        check_range(address, data.len(), 0x1_0000)?;
        let mut address = RANDOM_MEMORY + u32::from(address);
        let mut most = MAX_DATA;
        while !data.is_empty() {
            let (piece, rest) = data.split_at(storable(&data[..data.len().min(most)]));
            match self.ask(&Command::WriteMemory { address, data: piece }, |reply| *reply == Reply::MemoryWritten) {
                // The address and the data spelt the tail between them.
                Err(DeviceError::Request(Error::TailInData)) if piece.len() > 1 => most = 1,
                outcome => (address, data, most) = outcome.map(|()| (address + piece.len() as u32, rest, MAX_DATA))?,
            }
        }
        Ok(())
    }

    /// Fills `buffer` from the same memory.
    pub fn read(&mut self, address: u16, buffer: &mut [u8]) -> Outcome<(), P> {
        check_range(address, buffer.len(), 0x1_0000)?;
        for (piece, address) in
            buffer.chunks_mut(MAX_DATA).zip((RANDOM_MEMORY + u32::from(address)..).step_by(MAX_DATA))
        {
            self.ask(&Command::ReadMemory { address, length: piece.len() as u16 }, |reply| match *reply {
                Reply::Memory { address: at, data, .. } if (at, data.len()) == (address, piece.len()) => {
                    piece.copy_from_slice(data);
                    true
                }
                _ => false,
            })?;
        }
        Ok(())
    }
}
