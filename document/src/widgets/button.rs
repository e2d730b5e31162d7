use dwin_ui_layout::{Align, Flow};
use dwin_ui_widgets::parts::Action;

use crate::element::Element;
use crate::model::{Common, Icon, TextOr, record};
use crate::resolve::text::{self, Excess};
use crate::resolve::{Arrange, Context, Env, Place, Spec, control, icon, template};

record! {
    /// The plainest control. In a dialog it closes that, unless it says `back: false`.
    pub struct Button(label) {
        /// Its text.
        label: Option<String>,
        /// The icon before that.
        icon: Option<TextOr<Icon>>,
    }
    + common: Common
}

impl Arrange for Button {
    fn actions(&self, _: &mut Context<'_>, _: Place<'_>, env: &Env) -> Option<Vec<Action>> {
        let closes_dialog = env.dialog.is_some() && self.common.control.back.is_none();
        Some(Vec::from_iter(closes_dialog.then(|| control::going_back(env))))
    }

    fn look(&self, cx: &Context<'_>, spec: &mut Spec<'_>) {
        spec.look.padding = (12, 8).into();
        spec.look.radius = 4;
        spec.look.background = cx.role("line");
    }

    fn shows_press(&self) -> bool {
        true
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        // The focus is lit after the style is applied, so that a button of any colour shows it.
        let feedback = &spec.env.feedback;
        if !feedback.shows_focus.get() {
            spec.look.highlight(spec.env.is_focused(), spec.look.accent.clone(), cx.role("on_accent"));
            feedback.shows_focus.set(true);
        }
        if !feedback.shows_press.get() {
            spec.look.invert_while_pressed(cx, &spec.env);
        }
        let env = spec.look.inside(&spec.env);
        let icon = self.icon.as_ref().and_then(|icon| icon::element(cx, icon, spec.place, &env, [None; 2]));
        // Its box is as wide as its longest translation.
        let is_centred =
            cx.names.is_modern && icon.is_none() && spec.look.align[0].is_none_or(|align| align == Align::Center);
        let align = if is_centred { Align::Center } else { Align::Start };
        let phrases = self.label.as_ref().and_then(|label| template::phrases(cx, label, spec.at("label"), &env));
        let label = phrases.map(|phrases| text::line(cx, spec.span, phrases, &env, align, Excess::Ellipsis));
        let mut row = Element::new(spec.span, Flow::Row, icon.into_iter().chain(label).collect()).with_gap(8);
        row.container.align[0] = spec.look.align[0].unwrap_or(Align::Center);
        Some(row)
    }
}
