//! Widgets whose pixels come from the application.

use dwin_ui_widgets::parts::{self, ValueKind, bit};

use crate::element::{Element, Leaf};
use crate::model::{Common, record};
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
        pixels(cx, spec, &self.value)
    }
}

record! {
    /// An image that the application supplies.
    pub struct Picture(value) {
        /// The name that the application knows it by. It needs no declaring.
        value: String = required,
    }
    + common: Common
}

impl Arrange for Picture {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        pixels(cx, spec, &self.value)
    }
}

fn pixels(cx: &mut Context<'_>, spec: &Spec<'_>, name: &str) -> Option<Element> {
    let span = spec.span;
    if name.is_empty() {
        cx.report.error(spec.at("value").span.fault("a name cannot be empty"));
        return None;
    }
    if !cx.state.has(name) {
        cx.state.declare(name, ValueKind::Pixels, span);
    }
    let value = cx.value(name, spec.at("value"), Wanted::CANVAS)?;
    Some(Element::leaf(span, [64; 2], move |cx, area| {
        let size = (area.width() as u16, area.height() as u16);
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
