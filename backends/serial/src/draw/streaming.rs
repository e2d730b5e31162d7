use embedded_graphics_core::pixelcolor::{IntoStorage, Rgb565};
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Size};
use embedded_graphics_core::primitives::Rectangle;
use embedded_io::Write;

use super::batch::{Batch, each_inside};
use super::{Native, Screen};
use crate::wire::{Held, Op, Wire};

/// How many rectangles wait at once. At ten bytes each, they are most of the target's size.
pub(super) const WAITING: usize = 92;

/// A `DrawTarget` that needs no framebuffer. Call [`Self::flush`] to show what was drawn.
///
/// ```
/// use dwin_ui_serial::draw::{Screen, Streaming};
/// use embedded_graphics_core::{pixelcolor::Rgb565, prelude::*};
///
/// let mut uart = [0; 64];
/// let mut display = Streaming::new(&mut uart[..], Screen::ENDER_3_V2);
/// display.clear(Rgb565::BLUE)?;
/// display.flush()?;
/// assert_eq!(uart[9..13], [0xAA, 0x01, 0x00, 0x1F]);
/// # Ok::<(), embedded_io::SliceWriteError>(())
/// ```
#[derive(Debug)]
pub struct Streaming<W> {
    writer: W,
    screen: Screen,
    held: Held,
    batch: Batch<WAITING>,
    turned: bool,
    /// Whether frames have gone since the last flush, and whether the last write failed.
    unshown: bool,
    broken: bool,
}

impl<W: Write> Streaming<W> {
    /// Draws on `screen` through `writer`. The first frame sets the rotation.
    pub const fn new(writer: W, screen: Screen) -> Self {
        Self { writer, screen, held: Held::NOTHING, batch: Batch::new(), turned: false, unshown: false, broken: false }
    }

    /// Sends all that waits, and has the panel show it.
    pub fn flush(&mut self) -> Result<(), W::Error> {
        if self.unshown || !self.batch.is_empty() {
            self.with_wire(|batch, wire| {
                batch.drain(wire);
                wire.send(&Op::Update);
            })?;
            self.unshown = false;
        }
        self.writer.flush()
    }

    /// Sends one of the panel's own commands, after all that was drawn before. Returns false if it was left out.
    pub fn command(&mut self, command: Native<'_>) -> Result<bool, W::Error> {
        let mut cells = Native::scratch();
        let mut sent = false;
        let Some((op, _)) = command.op(&self.screen.profile, self.screen.area(), &mut cells) else { return Ok(false) };
        self.with_wire(|batch, wire| {
            batch.drain(wire);
            let before = wire.frames;
            wire.send(&op);
            sent = wire.frames > before;
        })?;
        Ok(sent)
    }

    /// Whether a DGUS panel's list has run out of room, so that drawing is being left out. `clear` empties it.
    pub fn is_full(&self) -> bool {
        self.held.is_full
    }

    /// The writer inside. Flush first.
    pub fn writer(&mut self) -> &mut W {
        &mut self.writer
    }

    /// Gives the writer back. Flush first.
    pub fn into_writer(self) -> W {
        self.writer
    }

    fn with_wire(&mut self, draw: impl FnOnce(&mut Batch<WAITING>, &mut Wire<'_>)) -> Result<(), W::Error> {
        let mut result = Ok(());
        let mut sink = |frame: &[u8], _| {
            result = self.writer.write_all(frame);
            result.is_ok()
        };
        let mut wire = Wire::new(&self.screen.profile, self.screen.area(), self.held, &mut sink);
        if self.broken {
            wire.send(&Op::Resync);
        }
        if !self.turned {
            wire.send(&Op::Rotate(self.screen.rotation));
        }
        draw(&mut self.batch, &mut wire);
        self.held = if wire.stopped { Held::NOTHING } else { wire.held };
        self.turned = !wire.stopped;
        self.broken = wire.stopped;
        self.unshown |= wire.frames > 0;
        result
    }
}

impl<W> OriginDimensions for Streaming<W> {
    fn size(&self) -> Size {
        super::size_of(self.screen.area())
    }
}

impl<W: Write> DrawTarget for Streaming<W> {
    type Color = Rgb565;
    type Error = W::Error;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), W::Error> {
        let bounds = self.screen.area();
        self.with_wire(|batch, wire| batch.add_pixels(wire, |pixel| each_inside(pixels, bounds, pixel)))
    }

    fn fill_contiguous<I: IntoIterator<Item = Rgb565>>(&mut self, area: &Rectangle, colors: I) -> Result<(), W::Error> {
        let bounds = self.screen.area();
        self.with_wire(|batch, wire| batch.add_pixels(wire, |pixel| super::each_visible(area, bounds, colors, pixel)))
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb565) -> Result<(), W::Error> {
        let area = super::clip(area, self.screen.area());
        self.with_wire(|batch, wire| batch.add(area, color.into_storage(), wire))
    }
}
