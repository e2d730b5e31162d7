use dwin_ui_layout::{Align, Axis, Flow, Length};
use dwin_ui_widgets::parts::{Action, Expr};

use crate::element::Element;
use crate::expr::{NEVER, and};
use crate::model::{Common, Many, Widget, record};
use crate::resolve::text::{self, Excess};
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Env, Spec, fonts, template};

record! {
    /// A box over the page that takes all input while its flag is set.
    pub struct Dialog(value) {
        /// The name of the flag.
        value: String = required,
        /// Its first line.
        title: Option<String>,
        /// The text under that, which wraps.
        text: Option<String>,
        /// Any widgets under the text.
        children: Many<Widget>,
        /// The widgets of its last row.
        buttons: Many<Widget>,
    }
    + common: Common
}

impl Arrange for Dialog {
    fn look(&self, cx: &Context<'_>, spec: &mut Spec<'_>) {
        overlay_look(cx, spec, 14);
    }

    fn is_overlay(&self) -> bool {
        true
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let span = spec.span;
        let flag = cx.value(&self.value, spec.at("value"), Wanted::FLAG);
        let (is_open, index) = flag.map_or((NEVER, 0), |flag| (Expr::Slot(flag.slot), flag.index));
        let shown = and(spec.env.shown.clone(), is_open.clone());
        let env = Env {
            scope: cx.open_scope(shown.clone(), Action::Set(index, 0), span),
            shown,
            dialog: Some(index),
            row: None,
            focus: None,
            edits: None,
            editing: NEVER,
            axis: Axis::Vertical,
            ..spec.env.clone()
        };
        let mut parts = Vec::new();
        if let Some(title) = self.title.as_ref().and_then(|title| template::phrases(cx, title, spec.at("title"), &env))
        {
            let larger = Expr::Const(if cx.panel.profile.has_font(10) { 10 } else { 12 });
            let size = if fonts::is_smooth(env.largest_size()) { fonts::next_larger(cx, &env) } else { larger };
            parts.push(text::line(cx, span, title, &Env { size, ..env.clone() }, Align::Start, Excess::Ellipsis));
        }
        if let Some(text) = self.text.as_ref().and_then(|text| template::phrases(cx, text, spec.at("text"), &env)) {
            parts.push(text::paragraph(cx, span, text, &env, Align::Start, None));
        }
        let overlays = cx.page.overlays.len();
        parts.extend(cx.widgets(&self.children, spec.at("children"), &env));
        let buttons: Vec<Element> =
            cx.widgets(&self.buttons, spec.at("buttons"), &env).into_iter().map(Element::wide).collect();
        parts.extend((!buttons.is_empty()).then(|| Element::new(span, Flow::Row, buttons).with_gap(8)));
        if cx.page.overlays.len() > overlays {
            cx.report
                .error(span.fault("a dialog cannot hold another dialog or a toast").help("write that one after it"));
        }
        let column =
            Element::new(span, Flow::Column, parts).with_gap(12).with_length(Axis::Horizontal, overlay_width(cx));
        Some(column.placed(Align::Center, Align::Center).when(is_open))
    }
}

pub fn overlay_look(cx: &Context<'_>, spec: &mut Spec<'_>, padding: i32) {
    spec.look.background = cx.role("surface");
    spec.look.border = cx.role("muted");
    spec.look.color = cx.role("text");
    spec.look.padding = padding.into();
    spec.look.size = fonts::usual(cx);
}

pub fn overlay_width(cx: &Context<'_>) -> Length {
    Length::Fixed((i32::from(cx.panel.size.0) * 7 / 8).min(400))
}
