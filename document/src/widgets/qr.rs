use dwin_ui_layout::Align;
use dwin_ui_widgets::parts::{self, MAX_QR_BYTES, Part, ValueKind};

use crate::element::{Element, Leaf};
use crate::model::{Common, record};
use crate::report::Checked;
use crate::resolve::{Arrange, Context, Spec};

/// The bytes that each version of QR code holds. The first is 21 modules wide, and each has 4 more.
const CAPACITIES: [u16; 10] = [17, 32, 53, 78, 106, 134, 154, 192, 230, MAX_QR_BYTES];

record! {
    /// A QR code of up to 271 bytes, with its quiet zone.
    pub struct Qr(value) {
        /// The name of the text value that it shows.
        value: Option<String>,
        /// A fixed text to show instead.
        text: Option<String>,
    }
    + common: Common
}

impl Qr {
    /// What it shows, and the most bytes that this can have.
    fn content(&self, cx: &Context<'_>, spec: &Spec<'_>) -> Checked<(Part, usize)> {
        let name = match (&self.value, &self.text) {
            (None, Some(text)) => return Ok((Part::Literal(text.as_str().into()), text.len())),
            (Some(name), None) => name,
            _ => return Err(spec.span.fault("`Qr` needs either the field `value` or the field `text`")),
        };
        let value = cx.state.named(name, spec.at("value").span)?;
        let ValueKind::Text(capacity) = value.kind else {
            return Err(spec.at("value").span.fault("a code shows a text value, or a fixed `text`"));
        };
        Ok((Part::Content(value.slot), capacity.into()))
    }
}

impl Arrange for Qr {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let span = spec.span;
        let (part, bytes) = cx.report.check(self.content(cx, spec))?;
        let Some(version) = CAPACITIES.iter().position(|&capacity| usize::from(capacity) >= bytes) else {
            cx.report.error(span.fault(format!("a code holds {MAX_QR_BYTES} bytes, and this text can have {bytes}")));
            return None;
        };
        let modules = 29 + 4 * version as i32;
        let code = Element::leaf(span, [3 * modules; 2], move |cx, area| {
            if i32::from(area.width().min(area.height())) < modules {
                let message = format!("the longest text needs {modules} pixels each way, and leaves this code blank");
                cx.report.warn(span.fault(message));
            }
            vec![Leaf::new(area, part.reads(), parts::Qr(part))]
        });
        Some(code.placed(Align::Center, Align::Center))
    }
}
