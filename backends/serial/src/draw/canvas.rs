//! How an application paints the canvases of a scene.

use core::convert::Infallible;

use dwin_ui_scene::{BmpImage, Rect, Shift};
use embedded_graphics_core::pixelcolor::{IntoStorage, Rgb565};
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Size};
use embedded_graphics_core::primitives::Rectangle;

use super::batch::{Batch, each_inside};
use super::cover::Cover;
use super::streaming::WAITING;
use super::surface::Surface;
use crate::wire::{Op, Wire};

/// The application's side of its canvases.
///
/// ```
/// use dwin_ui_serial::draw::{Canvases, Patch};
/// use embedded_graphics_core::{pixelcolor::Rgb565, prelude::*};
///
/// struct Dot(Point);
///
/// impl Canvases for Dot {
///     fn paint(&self, _canvas: u16, patch: &mut Patch<'_, '_>) {
///         patch.draw(|target| Pixel(self.0, Rgb565::RED).draw(target));
///     }
/// }
/// ```
pub trait Canvases {
    /// Paints the canvas whose value has the index `id`. It may be called several times for one update, and must
    /// paint the same each time.
    fn paint(&self, id: u16, patch: &mut Patch<'_, '_>);

    /// Called as an update begins, for those that keep a copy of what it is to send.
    fn begin(&mut self) {}

    /// Whether [`Self::begin`] takes such a copy. If not, a canvas that changes in the middle of an update makes
    /// that update start again.
    fn is_buffered(&self) -> bool {
        false
    }
}

/// Leaves every canvas black.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoCanvases;

impl Canvases for NoCanvases {
    fn paint(&self, _: u16, _: &mut Patch<'_, '_>) {}
}

/// The part of a canvas that must be painted. If nothing paints it, it turns black.
///
/// [`Canvases`] has an example.
pub struct Patch<'a, 'w> {
    wire: &'a mut Wire<'w>,
    area: Rect,
    clip: Rect,
    purpose: Purpose,
    painted: Option<Rect>,
}

/// Why a canvas is asked for its content.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// Nothing is known of what the panel shows there.
    Paint,
    /// The panel shows the canvas as the last update left it.
    Refresh,
    /// Healing wants a piece of its JPEG for SRAM, and no pixels.
    RewriteJpeg,
}

impl<'a, 'w> Patch<'a, 'w> {
    pub(crate) fn new(wire: &'a mut Wire<'w>, area: Rect, clip: Rect, purpose: Purpose) -> Self {
        Self { wire, area, clip, purpose, painted: None }
    }

    pub(crate) fn finish(self) -> Rect {
        self.painted.unwrap_or_else(|| {
            self.wire.send(&Op::Fill { area: self.clip, color: 0 });
            self.clip
        })
    }

    /// The size of the whole canvas.
    pub fn size(&self) -> Size {
        super::size_of(self.area)
    }

    /// Paints it with embedded-graphics, from black.
    pub fn draw(&mut self, draw: impl FnOnce(&mut CanvasTarget<'_, 'w>) -> Result<(), Infallible>) {
        if self.purpose == Purpose::RewriteJpeg {
            return;
        }
        let origin = self.origin();
        let clip = self.local_clip();
        let size = self.size();
        let mut target = CanvasTarget { wire: self.wire, origin, clip, size, batch: Batch::new() };
        target.batch.add(self.clip, 0, target.wire);
        let Ok(()) = draw(&mut target);
        target.batch.drain(target.wire);
        self.painted = Some(self.clip);
    }

    /// Paints it with a BMP file, from its top left corner. The rest takes the colour of the image's first pixel.
    pub fn bmp(&mut self, image: &BmpImage<'_>) {
        let area = self.area;
        let clip = self.clip;
        self.draw(|target| {
            image.draw(area, &mut |part, color| target.batch.add(part.intersection(&clip), color, target.wire));
            Ok(())
        });
    }

    /// Paints it from all its RGB565 pixels, row by row. `previous` holds those of the last update, so that only
    /// changes are sent, and is damaged. Slices of the wrong length paint nothing.
    pub fn pixels(&mut self, wanted: &[u16], previous: &mut [u16]) {
        let fits = wanted.len() == self.area.pixels() as usize && previous.len() == wanted.len();
        if !fits || self.purpose == Purpose::RewriteJpeg {
            return;
        }
        if self.purpose == Purpose::Paint {
            previous.iter_mut().zip(wanted).for_each(|(shown, wanted)| *shown = !wanted);
        }
        let mut surface = Surface { width: self.area.width() as usize, wanted, shown: previous, foreign: &[] };
        let mut cover = Cover::new(&surface, self.local_clip());
        while !self.wire.stopped && cover.send_next(&mut surface, self.origin(), self.wire) {}
        self.painted = Some(self.clip);
    }

    /// Paints it with a baseline JPEG file of exactly its size, through SRAM. Returns false, and paints nothing, if
    /// the panel cannot draw one or not one so large. The file is sent in [the form that panels
    /// take](dwin_ui_protocol::jpeg).
    pub fn jpeg(&mut self, file: &[u8]) -> bool {
        if self.purpose == Purpose::RewriteJpeg {
            self.wire.rewrite_jpeg(file);
            return true;
        }
        let sent = self.wire.jpeg(self.area, file);
        self.painted = self.painted.or(sent.then_some(self.area));
        sent
    }

    fn origin(&self) -> Shift {
        Shift { x: self.area.left, y: self.area.top }
    }

    fn local_clip(&self) -> Rect {
        self.clip.shifted(Shift { x: -self.area.left, y: -self.area.top })
    }
}

/// A `DrawTarget` for one canvas, with the origin at its corner.
pub struct CanvasTarget<'a, 'w> {
    wire: &'a mut Wire<'w>,
    origin: Shift,
    clip: Rect,
    size: Size,
    batch: Batch<WAITING>,
}

impl OriginDimensions for CanvasTarget<'_, '_> {
    fn size(&self) -> Size {
        self.size
    }
}

impl DrawTarget for CanvasTarget<'_, '_> {
    type Color = Rgb565;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        let clip = self.clip;
        let origin = self.origin;
        self.batch.add_pixels(self.wire, |pixel| {
            each_inside(pixels, clip, |x, y, color| pixel(x + origin.x, y + origin.y, color))
        });
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb565) -> Result<(), Infallible> {
        self.batch.add(super::clip(area, self.clip).shifted(self.origin), color.into_storage(), self.wire);
        Ok(())
    }
}
