//! Widgets that part others.

use dwin_ui_layout::{Align, Axis, Flow, Length};

use crate::element::Element;
use crate::model::{Common, record};
use crate::resolve::{Arrange, Context, Spec};

record! {
    /// Empty room along its container.
    pub struct Spacer(length) {
        /// Its pixels. The default is all the room that is left.
        length: Option<i32>,
    }
    + common: Common
}

impl Arrange for Spacer {
    fn arrange(&self, _: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let length = self.length.map_or(Length::Fill(1), Length::Fixed);
        Some(Element::new(spec.span, Flow::Stack, Vec::new()).with_length(spec.env.axis, length))
    }
}

record! {
    /// A line across its container.
    pub struct Separator(thickness) {
        /// Its pixels. The default is 1.
        thickness: Option<i32>,
    }
    + common: Common
}

impl Arrange for Separator {
    fn look(&self, cx: &Context<'_>, spec: &mut Spec<'_>) {
        spec.look.color = cx.role("line");
    }

    fn arrange(&self, _: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let line = Element::fill(spec.span, [self.thickness.unwrap_or(1); 2], spec.look.color.clone());
        Some(match spec.env.axis {
            Axis::Horizontal => line.placed(Align::Start, Align::Stretch),
            Axis::Vertical => line.placed(Align::Stretch, Align::Start),
        })
    }
}
