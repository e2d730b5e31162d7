use std::borrow::Cow;
use std::sync::Arc;

use dwin_ui_layout::{Align, Flow};
use dwin_ui_widgets::parts::{Action, DRAFT, Expr, Part, Ref, Typing};

use crate::element::Element;
use crate::expr::not;
use crate::font::normalize;
use crate::model::{Common, record};
use crate::resolve::decoration::decorate;
use crate::resolve::style::Look;
use crate::resolve::template::Phrase;
use crate::resolve::text::{self, Excess};
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Env, Place, Spec};

const WHEEL: &str = "abcdefghijklmnopqrstuvwxyz ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_@/:!?#";

record! {
    /// Edits a text. After a press, the knob picks a character, `Del` or `OK`, and each press takes it.
    pub struct TextEntry(value) {
        /// The name of the text.
        value: String = required,
        /// The characters to pick from. The default is letters, digits and some signs.
        characters: Option<String>,
    }
    + common: Common
}

impl TextEntry {
    fn wheel(&self) -> Cow<'_, str> {
        normalize(self.characters.as_deref().unwrap_or(WHEEL))
    }
}

impl Arrange for TextEntry {
    fn actions(&self, cx: &mut Context<'_>, at: Place<'_>, _: &Env) -> Option<Vec<Action>> {
        let wheel = self.wheel();
        if wheel.is_empty() {
            cx.report.error(at.field("characters").expected("some characters"));
        }
        cx.usage.declare(&wheel, at.span, cx.report);
        let value = cx.value(&self.value, at.field("value"), Wanted::TEXT)?;
        let buffer = cx.state.declare("", value.kind, at.span).index;
        let typing = Typing { buffer, wheel: wheel.chars().collect::<Vec<_>>().into() };
        Some(vec![Action::Use(value.index, Ref::Shared(Arc::new(typing)))])
    }

    fn look(&self, cx: &Context<'_>, spec: &mut Spec<'_>) {
        spec.look.padding = (6, 4).into();
        spec.look.border = cx.role("line");
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let Spec { span, ref env, .. } = *spec;
        let value = cx.value(&self.value, spec.at("value"), Wanted::TEXT)?;
        // `actions` has just declared the buffer.
        let buffer = cx.state.values.last()?.slot;
        let [stored, typed] = [(value.slot, Excess::Ellipsis), (buffer, Excess::Tail)].map(|(slot, excess)| {
            text::line(cx, span, vec![Phrase::open(span, Part::Content(slot))], env, Align::Start, excess)
        });
        let mut keys = vec!["OK".to_owned(), "Del".to_owned()];
        keys.extend(self.wheel().chars().map(|key| if key == ' ' { "Spc".into() } else { key.into() }));
        let mut phrase = Phrase::new(span);
        phrase.pick(Expr::Slot(DRAFT), &keys);
        let look =
            Look { background: env.accent.clone(), color: cx.role("on_accent"), ..Look::inherited(env) }.padded(3, 2);
        let mut key = text::line(cx, span, vec![phrase], &look.inside(env), Align::Center, Excess::Clip);
        decorate(&mut key, &look, env);
        let typing = Element::new(span, Flow::Row, vec![typed, key]).with_gap(4).when(env.editing.clone());
        Some(Element::new(span, Flow::Stack, vec![stored.when(not(env.editing.clone())), typing]))
    }
}
