//! The ready-made rows of a menu.

use dwin_ui_assets::{Bitmap, Mask};
use dwin_ui_layout::{Align, Flow};
use dwin_ui_widgets::parts::{self, ValueKind};

use super::menu::{ROW_INDENT, cursor};
use super::number::Digits;
use super::switch::switch;
use crate::element::{Element, Leaf};
use crate::model::{Common, Icon, Padding, TextOr, record};
use crate::resolve::decoration::decorate;
use crate::resolve::sprites::SpriteMaker;
use crate::resolve::style::Look;
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Env, Place, Spec, control, icon, text};
use crate::stamps::stamps;
use crate::state::Declared;

const PADDING: Padding = Padding { left: ROW_INDENT, top: 8, right: 12, bottom: 8 };

/// What an entry does and shows beside its icon and its label.
trait Entry {
    /// The label of one that has none.
    const LABEL: &str = "";

    fn action(&self, _cx: &Context<'_>, _at: Place<'_>, _env: &Env) -> Option<parts::Action> {
        None
    }

    /// What stands before the label, unless there is an icon.
    fn lead(&self, _cx: &mut Context<'_>, _spec: &Spec<'_>) -> Option<Element> {
        None
    }

    fn trail(&self, _cx: &mut Context<'_>, _spec: &Spec<'_>) -> Option<Element> {
        None
    }
}

macro_rules! entry {
    ($(#[$doc:meta])* $name:ident { $($own:tt)* } $(+ $part:ident: $type:ident)?) => {
        record! {
            $(#[$doc])*
            pub struct $name(label) {
                /// Its text.
                label: Option<String>,
                /// The icon before that.
                icon: Option<TextOr<Icon>>,
                $($own)*
            }
            $(+ $part: $type)? + common: Common
        }

        impl Arrange for $name {
            fn actions(&self, cx: &mut Context<'_>, at: Place<'_>, env: &Env) -> Option<Vec<parts::Action>> {
                Some(Vec::from_iter(self.action(cx, at, env)))
            }

            fn look(&self, _: &Context<'_>, spec: &mut Spec<'_>) {
                spec.look.padding = PADDING;
            }

            fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
                Some(row(self, self.label.as_ref(), self.icon.as_ref(), cx, spec))
            }
        }
    };
}

fn row<E: Entry>(
    entry: &E,
    label: Option<&String>,
    icon: Option<&TextOr<Icon>>,
    cx: &mut Context<'_>,
    spec: &Spec<'_>,
) -> Element {
    let trail = entry.trail(cx, spec);
    let icon = icon.and_then(|icon| icon::element(cx, icon, spec.place, &spec.env, [None; 2]));
    let lead = icon.or_else(|| entry.lead(cx, spec));
    let label = text::label(cx, label, spec.place, &spec.env);
    let label = label.unwrap_or_else(|| text::plain(cx, spec.span, E::LABEL, &spec.env, Align::Start));
    let mut row = Element::new(spec.span, Flow::Row, lead.into_iter().chain([label.wide()]).chain(trail).collect());
    if !spec.env.feedback.shows_focus.get() {
        let env = spec.env.clone();
        row.under.push(Box::new(move |_, area| vec![cursor(area, &env, env.is_focused())]));
        spec.env.feedback.shows_focus.set(true);
    }
    row.with_gap(8)
}

fn chevron(cx: &mut Context<'_>, spec: &Spec<'_>, points_left: bool) -> Element {
    if cx.names.is_modern {
        let mask = Mask::from_shape((7, 12), |x, y| {
            let from_tip = if points_left { x } else { 7.0 - x };
            (0.0..2.4).contains(&(from_tip - (y - 6.0).abs())) && (y - 6.0).abs() + from_tip < 11.5
        });
        let sprites = SpriteMaker::for_symbols(cx, spec.span, &Env { color: cx.role("muted"), ..spec.env.clone() });
        return Element::rigid(spec.span, [7, 12], [None; 2], move |cx, area| {
            vec![sprites.leaf(cx, &mask, area, "chevron")]
        });
    }
    let ink = |x: u16, y: u16| {
        let tip = (y / 2).min(4 - y / 2);
        x / 2 == if points_left { 2 - tip } else { tip }
    };
    let shape = stamps(&Bitmap::from_fn((6, 10), ink));
    let color = cx.role("muted");
    Element::rigid(spec.span, [6, 10], [None; 2], move |_, area| vec![Leaf::stamps(area, &color, shape)])
}

entry! {
    /// An entry that does only what its other fields say, such as `emit`.
    Action {}
}

impl Entry for Action {}

entry! {
    /// An entry that shows another page.
    Open {
        /// The name of that page.
        page: String = required,
    }
}

impl Entry for Open {
    fn action(&self, cx: &Context<'_>, at: Place<'_>, _: &Env) -> Option<parts::Action> {
        control::open(cx, &self.page, at.field("page"))
    }

    fn trail(&self, cx: &mut Context<'_>, spec: &Spec<'_>) -> Option<Element> {
        Some(chevron(cx, spec, spec.env.is_mirrored))
    }
}

entry! {
    /// An entry that leaves the page or the dialog.
    Back {}
}

impl Entry for Back {
    const LABEL: &str = "Back";

    fn action(&self, _: &Context<'_>, _: Place<'_>, env: &Env) -> Option<parts::Action> {
        Some(control::going_back(env))
    }

    fn lead(&self, cx: &mut Context<'_>, spec: &Spec<'_>) -> Option<Element> {
        Some(chevron(cx, spec, !spec.env.is_mirrored))
    }
}

entry! {
    /// An entry with a switch.
    Toggle {
        /// The name of its flag.
        value: String = required,
    }
}

impl Entry for Toggle {
    fn action(&self, cx: &Context<'_>, at: Place<'_>, _: &Env) -> Option<parts::Action> {
        control::toggle(cx, &self.value, at.field("value"))
    }

    fn trail(&self, cx: &mut Context<'_>, spec: &Spec<'_>) -> Option<Element> {
        cx.value(&self.value, spec.at("value"), Wanted::FLAG).map(|flag| switch(cx, spec, &flag))
    }
}

entry! {
    /// An entry that edits a choice.
    Choice {
        /// The name of the choice.
        value: String = required,
    }
}

impl Entry for Choice {
    fn action(&self, cx: &Context<'_>, at: Place<'_>, _: &Env) -> Option<parts::Action> {
        control::edit(cx, &self.value, at.field("value"), Wanted::CHOICE)
    }

    fn trail(&self, cx: &mut Context<'_>, spec: &Spec<'_>) -> Option<Element> {
        let value = cx.value(&self.value, spec.at("value"), Wanted::CHOICE)?;
        edited_value(cx, spec, &value, &Digits::default())
    }
}

entry! {
    /// An entry that edits a number, a flag or a choice.
    Edit {
        /// The name of the value.
        value: String = required,
    }
    + format: Digits
}

impl AsMut<Digits> for Edit {
    fn as_mut(&mut self) -> &mut Digits {
        &mut self.format
    }
}

impl Entry for Edit {
    fn action(&self, cx: &Context<'_>, at: Place<'_>, _: &Env) -> Option<parts::Action> {
        control::edit(cx, &self.value, at.field("value"), Wanted::EDITABLE)
    }

    fn trail(&self, cx: &mut Context<'_>, spec: &Spec<'_>) -> Option<Element> {
        let value = cx.value(&self.value, spec.at("value"), Wanted::EDITABLE)?;
        edited_value(cx, spec, &value, &self.format)
    }
}

fn edited_value(cx: &mut Context<'_>, spec: &Spec<'_>, value: &Declared, format: &Digits) -> Option<Element> {
    let mut look = Look { color: spec.env.accent.clone(), ..Look::inherited(&spec.env) }.padded(4, 2);
    look.light_up_while_editing(cx, &spec.env);
    let env = look.inside(&spec.env);
    let mut field = match value.kind {
        ValueKind::Number { .. } => format.field(cx, value, spec.place, &env, Align::End)?,
        _ if *format == Digits::default() => text::value(cx, spec.span, value, &env, Align::End)?,
        _ => return cx.report.check(Err(spec.span.fault("only a number can have fields such as `unit` and `digits`"))),
    };
    decorate(&mut field, &look, &spec.env);
    Some(field)
}
