//! Keeps a sender from running ahead of the panel, whose receive buffer is of unknown size.

use dwin_ui_protocol::Splitter;
use embedded_hal::delay::DelayNs;
use embedded_io::{ErrorType, Write};

use crate::Profile;

/// How far behind the panel may be, in microseconds. Shipped firmware gets away with several times this.
const SLACK: u32 = 30_000;
/// A frame does not say how large its picture is, so [`Paced`] assumes these.
pub(crate) const USUAL_ICON_PIXELS: u32 = 48 * 48;
pub(crate) const USUAL_JPEG_PIXELS: u32 = 176 * 176;

/// An estimate of what the line and the panel still have to do, in microseconds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Backlog {
    pub line: u32,
    pub panel: u32,
    /// The bytes of the current burst, and how long the line has been quiet.
    burst: u16,
    quiet_ms: u16,
}

impl Backlog {
    pub const NONE: Self = Self { line: 0, panel: 0, burst: 0, quiet_ms: 0 };
    pub fn pass(&mut self, milliseconds: u32) {
        let micros = milliseconds.saturating_mul(1000);
        let quiet = (micros.saturating_sub(self.line) / 1000).min(u16::MAX.into());
        self.quiet_ms = self.quiet_ms.saturating_add(quiet as u16);
        self.line = self.line.saturating_sub(micros);
        self.panel = self.panel.saturating_sub(micros);
    }

    pub fn add(&mut self, profile: &Profile, bytes: usize, work: u32) {
        self.line = self.line.saturating_add(profile.line_micros(bytes as u32));
        self.panel = self.panel.max(self.line).saturating_add(work);
        if let Some((limit, rest_ms)) = profile.model.burst {
            self.burst = if self.quiet_ms >= rest_ms { 0 } else { self.burst }.saturating_add(bytes as u16);
            // The next frame may be the longest.
            if usize::from(self.burst) + dwin_ui_protocol::MAX_FRAME > limit.into() {
                self.panel = self.panel.max(self.line.saturating_add((u32::from(rest_ms) + 1) * 1000 + SLACK));
            }
        }
        self.quiet_ms = 0;
    }

    /// The milliseconds to wait before the next frame.
    pub fn wait_ms(&self) -> u32 {
        self.panel.saturating_sub(SLACK).div_ceil(1000)
    }
}

/// A blocking writer that waits after slow commands, such as loading a picture.
///
/// The polled and linked drivers pace themselves. Wrap the writer of any other in this to do the same.
///
/// ```
/// use dwin_ui_serial::draw::{Screen, Streaming};
/// use dwin_ui_serial::{Paced, Profile};
///
/// fn target<W: embedded_io::Write, D: embedded_hal::delay::DelayNs>(uart: W, delay: D) -> Streaming<Paced<W, D>> {
///     Streaming::new(Paced::new(uart, delay, Profile::T5UIC1), Screen::ENDER_3_V2)
/// }
/// ```
#[derive(Debug)]
pub struct Paced<W, D> {
    writer: W,
    delay: D,
    profile: Profile,
    splitter: Splitter,
    backlog: Backlog,
}

impl<W: Write, D: DelayNs> Paced<W, D> {
    /// Paces `writer` for the panel that `profile` describes.
    pub fn new(writer: W, delay: D, profile: Profile) -> Self {
        Self { writer, delay, profile, splitter: Splitter::default(), backlog: Backlog::NONE }
    }

    /// The writer inside.
    pub fn inner(&mut self) -> &mut W {
        &mut self.writer
    }
}

impl<W: ErrorType, D> ErrorType for Paced<W, D> {
    type Error = W::Error;
}

impl<W: Write, D: DelayNs> Write for Paced<W, D> {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, W::Error> {
        let mut taken = 0;
        let mut work = None;
        for &byte in bytes {
            taken += 1;
            if let Some(Ok(frame)) = self.splitter.push(byte) {
                work = Some((frame.len(), crate::family::micros(&self.profile, frame)));
                break;
            }
        }
        self.writer.write_all(&bytes[..taken])?;
        if let Some((length, micros)) = work {
            self.backlog.add(&self.profile, length, micros);
            // With no clock, only the time on the line and in this wait is known to pass.
            self.backlog.panel -= core::mem::take(&mut self.backlog.line);
            let wait = self.backlog.wait_ms();
            if wait > 0 {
                self.writer.flush()?;
                self.delay.delay_ms(wait);
                self.backlog.pass(wait);
            }
        }
        Ok(taken)
    }

    fn flush(&mut self) -> Result<(), W::Error> {
        self.writer.flush()
    }
}
