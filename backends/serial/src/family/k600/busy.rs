use dwin_ui_protocol::TAIL;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::InputPin;
use embedded_io::{ErrorType, Write};

use crate::DeviceError;

const POLL_MICROS: u32 = 100;
/// Two seconds, which a panel may take to start.
const POLLS: u32 = 20_000;

/// A blocking writer that starts no frame while a K600's BUSY pin is low, which is when its queue is full.
///
/// A pin that stays low for two seconds, or cannot be read, gives [`DeviceError::Silent`].
///
/// ```
/// use dwin_ui_serial::BusyLine;
/// use embedded_hal::{delay::DelayNs, digital::InputPin};
/// use embedded_io::Write;
///
/// fn writer(uart: impl Write, busy: impl InputPin, delay: impl DelayNs) -> impl Write {
///     BusyLine::new(uart, busy, delay)
/// }
/// ```
#[derive(Debug)]
pub struct BusyLine<W, P, D> {
    writer: W,
    busy: P,
    delay: D,
    /// The last four bytes that were written.
    recent: [u8; 4],
}

impl<W: Write, P: InputPin, D: DelayNs> BusyLine<W, P, D> {
    /// Holds `writer` back by the pin `busy`, at TTL levels.
    pub fn new(writer: W, busy: P, delay: D) -> Self {
        Self { writer, busy, delay, recent: TAIL }
    }

    /// The writer inside.
    pub fn inner(&mut self) -> &mut W {
        &mut self.writer
    }
}

impl<W: ErrorType, P, D> ErrorType for BusyLine<W, P, D> {
    type Error = DeviceError<W::Error>;
}

impl<W: Write, P: InputPin, D: DelayNs> Write for BusyLine<W, P, D> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        if self.recent == TAIL {
            // The pin says nothing of frames that are still in the UART.
            self.flush()?;
            let mut polls = 0..POLLS;
            while !self.busy.is_high().unwrap_or(false) {
                polls.next().ok_or(DeviceError::Silent)?;
                self.delay.delay_us(POLL_MICROS);
            }
        }
        let ends_frame = |&byte: &u8| {
            self.recent = [self.recent[1], self.recent[2], self.recent[3], byte];
            self.recent == TAIL
        };
        let length = bytes.iter().position(ends_frame).map_or(bytes.len(), |last| last + 1);
        self.writer.write_all(&bytes[..length]).map(|()| length).map_err(DeviceError::Io)
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        self.writer.flush().map_err(DeviceError::Io)
    }
}
