use dwin_ui_layout::{Align, Axis};
use dwin_ui_widgets::parts::{Expr, Purpose, Timer};

use super::dialog::{overlay_look, overlay_width};
use crate::element::Element;
use crate::expr::{ALWAYS, NO_COLOR, and};
use crate::model::{Common, Many, record};
use crate::resolve::text::{self, Excess};
use crate::resolve::{Arrange, Context, Spec, template};

record! {
    /// A message that lies over the page for a moment after a value is set.
    pub struct Toast(text) {
        /// What it says.
        text: String = required,
        /// The names of the values that bring it up. The default is the text values that it shows.
        on: Many<String>,
        /// The milliseconds for which it shows. The default is 2,000.
        duration: Option<i32> [1..=3_600_000],
    }
    + common: Common
}

impl Arrange for Toast {
    fn look(&self, cx: &Context<'_>, spec: &mut Spec<'_>) {
        overlay_look(cx, spec, 10);
        if cx.names.is_modern {
            spec.look.highlight(ALWAYS, spec.look.accent.clone(), cx.role("on_accent"));
            spec.look.border = NO_COLOR;
        }
    }

    fn is_overlay(&self) -> bool {
        true
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let named =
            spec.at("on").many(&self.on).filter_map(|(name, at)| cx.report.check(cx.state.named(name, at.span)));
        let named: Vec<u16> = named.map(|value| value.index).collect();
        let phrases = template::phrases(cx, &self.text, spec.at("text"), &spec.env)?;
        let texts = &phrases[0].texts;
        if self.on.is_empty() && texts.is_empty() {
            let error = spec.span.fault("this toast would never show");
            cx.report.error(error.help("put a text value in it, or name a value with `on`"));
        }
        let triggers = if self.on.is_empty() { texts.clone() } else { named };
        let slot = cx.state.allocate(4, spec.span);
        cx.state.put(slot, 1);
        let mut is_shown = Expr::Is(slot, 0);
        // Setting its one text to nothing takes it away.
        if texts.len() == 1 && triggers == *texts {
            is_shown = and(is_shown, Expr::Slot(cx.state.value(texts[0]).slot));
        }
        let period = self.duration.unwrap_or(2000) as u32;
        cx.state.timers.push(Timer { slot, period, values: triggers.into(), purpose: Purpose::Toast });
        let text = text::line(cx, spec.span, phrases, &spec.env, Align::Center, Excess::Ellipsis);
        if cx.names.is_modern {
            let is_banner = self.common.layout.place.is_none() && self.common.layout.at.is_none();
            return Some(Element { is_banner, ..text.wide().placed(Align::Center, Align::Start).when(is_shown) });
        }
        Some(text.with_length(Axis::Horizontal, overlay_width(cx)).placed(Align::Center, Align::End).when(is_shown))
    }
}
