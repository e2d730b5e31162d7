use dwin_ui_protocol::ta::{Command, Reply, ReplyParser};
use dwin_ui_protocol::{Checksum, Finger, Frame, classic};
use embedded_io::{Read, Write};

use crate::device::{Outcome, insist, listen, put};
use crate::fingers::Fingers;

/// Blocking calls to a T5L with the TA kernel. Its port must time out as a [`Device`](crate::Device)'s does.
///
/// ```
/// use dwin_ui_serial::{DeviceError, TaDevice};
///
/// fn beep<P: embedded_io::Read + embedded_io::Write>(port: P) -> Result<(), DeviceError<P::Error>> {
///     TaDevice::new(port, false).beep(100)
/// }
/// ```
#[derive(Debug)]
pub struct TaDevice<P> {
    port: P,
    checksum: Checksum,
    parser: ReplyParser,
    fingers: Fingers,
}

impl<P: Read + Write> TaDevice<P> {
    /// Talks over `port`, with the CRC if the panel is set to expect it.
    pub fn new(port: P, crc: bool) -> Self {
        let checksum = if crc { Checksum::CrcWithHead } else { Checksum::None };
        Self { port, checksum, parser: ReplyParser::new(checksum), fingers: Fingers::NONE }
    }

    /// The port inside.
    pub fn port(&mut self) -> &mut P {
        &mut self.port
    }

    /// Sends any command, and waits for nothing.
    pub fn send(&mut self, command: &Command<'_>) -> Outcome<(), P> {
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

    /// Checks that the panel is there and has finished all earlier commands.
    pub fn handshake(&mut self) -> Outcome<(), P> {
        insist(|| {
            self.send(&Command::Classic(classic::Command::Handshake))?;
            self.expect(|reply| matches!(reply, Reply::Classic(classic::Reply::Handshake { .. })))
        })
    }

    /// Sounds the buzzer for 10 to 2,550 ms.
    pub fn beep(&mut self, milliseconds: u16) -> Outcome<(), P> {
        self.send(&Command::Classic(classic::Command::Beep { time: (milliseconds / 10).clamp(1, 255) as u8 }))
    }

    /// The oldest touch that has not been taken, waiting once if there is none. Up to 16 are kept.
    pub fn finger(&mut self) -> Outcome<Option<Finger>, P> {
        if let Some(finger) = self.fingers.pop() {
            return Ok(Some(finger));
        }
        self.expect(|reply| matches!(reply, Reply::Classic(shared) if shared.finger().is_some()))?;
        Ok(self.fingers.pop())
    }
}
