//! Widgets whose pixels come from the application.

use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{self, ValueKind, bit};

use crate::element::{Element, Leaf};
use crate::model::{Common, keywords, record};
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Spec};

record! {
    /// Pixels that the application draws.
    pub struct Canvas(value) {
        /// The name that the application knows it by. It needs no declaring.
        value: String = required,
    }
    + common: Common
}

impl Arrange for Canvas {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        pixels(cx, spec, &self.value, u16::MAX)
    }
}

keywords! {
    /// How an image is scaled to a box of another shape.
    pub enum Fit {
        /// It fills the box, and what sticks out is cropped.
        #[default]
        Cover,
        /// All of it shows, and the page shows beside it.
        Contain,
        /// It fills the box, and loses its shape.
        Stretch,
    }
}

record! {
    /// An image that the application supplies.
    pub struct Picture(value) {
        /// The name that the application knows it by. It needs no declaring.
        value: String = required,
        /// How an image of another shape is scaled: `Cover`, `Contain` or `Stretch`. The default is `Cover`.
        fit: Option<Fit>,
    }
    + common: Common
}

impl Arrange for Picture {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let element = pixels(cx, spec, &self.value, cx.panel.profile.model.max_jpeg_side)?;
        let index = cx.value(&self.value, spec.at("value"), Wanted::CANVAS)?.index;
        if let Some(fit) = self.fit
            && *cx.state.fits.entry(index).or_insert(fit) != fit
        {
            cx.report.error(spec.at("fit").span.fault("this picture has another `fit` elsewhere"));
        }
        Some(element)
    }
}

/// It takes up to `largest` pixels each way, in the middle of its box.
fn pixels(cx: &mut Context<'_>, spec: &Spec<'_>, name: &str, largest: u16) -> Option<Element> {
    let span = spec.span;
    if name.is_empty() {
        cx.report.error(spec.at("value").span.fault("a name cannot be empty"));
        return None;
    }
    if !cx.state.has(name) {
        cx.state.declare(name, ValueKind::Pixels, span);
    }
    let value = cx.value(name, spec.at("value"), Wanted::CANVAS)?;
    Some(Element::leaf(span, [64; 2], move |cx, room| {
        let size = (largest.min(room.width() as u16), largest.min(room.height() as u16));
        let spare = (room.width() - size.0 as i16, room.height() - size.1 as i16);
        if spare != (0, 0) {
            let message = format!(
                "`{}` is known to take pictures of up to {largest}×{largest}, so this one is smaller than its box",
                cx.panel.name
            );
            cx.report.warn(span.fault(message));
        }
        let area = Rect::new(room.left + spare.0 / 2, room.top + spare.1 / 2, size.0 as i16, size.1 as i16);
        // A host keeps its pixels, so they count against the document's size.
        cx.report.check(cx.report.spend(2 * area.pixels() as usize, span));
        let (width, height) = *cx.state.canvases.entry(value.index).or_insert(size);
        if (width, height) != size {
            cx.report
                .error(span.fault(format!("this canvas is {}×{} here but {width}×{height} elsewhere", size.0, size.1)));
        }
        vec![Leaf::new(area, bit(value.slot), parts::Canvas { id: value.index, slot: value.slot })]
    }))
}
