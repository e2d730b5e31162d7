//! The pixels of a host's canvases.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::Arc;

use dwin_ui_assets::{Picture, SourceImage};
use dwin_ui_serial::draw::{Canvases, Patch};
use embedded_graphics_core::pixelcolor::{IntoStorage, Rgb565};
use embedded_graphics_core::prelude::{DrawTarget, OriginDimensions, Pixel, Size};

/// A `DrawTarget` for a document's `Canvas`. It keeps its pixels, and an update sends those that changed.
///
/// ```
/// use embedded_graphics::{pixelcolor::Rgb565, prelude::*};
///
/// let mut ui = dwin_ui::Ui::parse(r#"Ui(version: 2, pages: {"home": Canvas(value: "plot", size: 100)})"#)?;
/// Pixel(Point::new(10, 10), Rgb565::RED).draw(ui.canvas("plot")?)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Canvas {
    pub(super) picture: Picture,
    /// The same picture as a file, while that may be sent in its place.
    pub(super) jpeg: Option<Arc<[u8]>>,
    /// The image that it shows, if the page shows through that, and what it was last blended onto.
    pub(super) transparent: Option<(Arc<SourceImage>, Arc<[super::ui::Layer]>)>,
}

impl OriginDimensions for Canvas {
    fn size(&self) -> Size {
        Size::new(self.picture.size().0.into(), self.picture.size().1.into())
    }
}

impl DrawTarget for Canvas {
    type Color = Rgb565;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        self.jpeg = None;
        self.transparent = None;
        for Pixel(point, color) in pixels {
            if let (Ok(x), Ok(y)) = (point.x.try_into(), point.y.try_into()) {
                self.picture.set(x, y, color.into_storage());
            }
        }
        Ok(())
    }
}

/// A canvas as the application has it, as it is being sent, and as it was sent before.
#[derive(Clone, Debug)]
struct Stages {
    drawn: Canvas,
    sending: Canvas,
    shown: Canvas,
    /// How many of the later stages lag behind.
    stale: u8,
}

#[derive(Clone, Debug, Default)]
pub(super) struct CanvasStore {
    canvases: BTreeMap<u16, Stages>,
    scratch: RefCell<Vec<u16>>,
}

impl CanvasStore {
    pub fn add(&mut self, id: u16, size: (u16, u16)) {
        let blank = Canvas { picture: Picture::new(size, 0), jpeg: None, transparent: None };
        self.canvases.insert(id, Stages { drawn: blank.clone(), sending: blank.clone(), shown: blank, stale: 0 });
    }

    pub fn get(&self, id: u16) -> Option<&Canvas> {
        self.canvases.get(&id).map(|stages| &stages.drawn)
    }

    /// The next canvas from `id` on that the page shows through.
    pub fn next_transparent(&self, id: u16) -> Option<(u16, &Canvas)> {
        self.canvases
            .range(id..)
            .map(|(&id, stages)| (id, &stages.drawn))
            .find(|(_, canvas)| canvas.transparent.is_some())
    }

    pub fn get_mut(&mut self, id: u16) -> Option<&mut Canvas> {
        let stages = self.canvases.get_mut(&id)?;
        stages.stale = 2;
        Some(&mut stages.drawn)
    }
}

impl Canvases for CanvasStore {
    fn paint(&self, id: u16, patch: &mut Patch<'_, '_>) {
        let Some(Stages { sending, shown, .. }) = self.canvases.get(&id) else { return };
        if sending.jpeg.as_ref().is_some_and(|file| patch.jpeg(file)) {
            return;
        }
        let wanted = sending.picture.pixels();
        let mut previous = self.scratch.borrow_mut();
        previous.clear();
        match shown.jpeg {
            // What a panel makes of a JPEG is not known to the last bit.
            Some(_) => previous.extend(wanted.iter().map(|pixel| !pixel)),
            None => previous.extend_from_slice(shown.picture.pixels()),
        }
        patch.pixels(wanted, &mut previous);
    }

    fn begin(&mut self) {
        for stages in self.canvases.values_mut().filter(|stages| stages.stale > 0) {
            stages.shown = std::mem::replace(&mut stages.sending, stages.drawn.clone());
            stages.stale -= 1;
        }
    }

    fn is_buffered(&self) -> bool {
        true
    }
}
