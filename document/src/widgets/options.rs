//! Widgets with a control for each option of a choice.

use dwin_ui_assets::Bitmap;
use dwin_ui_layout::{Align, Flow};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Expr, ValueKind};

use super::switch::{BOX_SIDE, squares};
use crate::element::{Element, Leaf};
use crate::expr::{NO_COLOR, choose};
use crate::model::{Common, record};
use crate::resolve::decoration::decorate;
use crate::resolve::style::Look;
use crate::resolve::text::{self, Excess};
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Env, Spec, template};
use crate::stamps::stamps;

record! {
    /// Radio buttons.
    pub struct Radio(value) {
        /// The name of the choice.
        value: String = required,
        /// Whether they lie in a row.
        across: bool,
    }
    + common: Common
}

impl Arrange for Radio {
    fn options(&self) -> Option<&str> {
        Some(&self.value)
    }

    fn shows_press(&self) -> bool {
        true
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let span = spec.span;
        let frame = cx.role("muted");
        let doubled = |at: u16| (2 * i32::from(at) + 1 - BOX_SIDE).pow(2);
        let ring = stamps(&Bitmap::from_fn((BOX_SIDE as u16, BOX_SIDE as u16), |x, y| {
            ((BOX_SIDE - 3).pow(2)..BOX_SIDE.pow(2)).contains(&(doubled(x) + doubled(y)))
        }));
        let buttons = options(cx, spec, &self.value, (4, 4), Align::Start, |label, is_chosen, env| {
            let frame = frame.clone();
            let ring = ring.clone();
            let accent = env.accent.clone();
            let dot = squares(6, &[(1, 0), (0, 1), (2, 1), (1, 2)]);
            let button = Element::rigid(span, [BOX_SIDE; 2], [None; 2], move |_, area| {
                vec![Leaf::stamps(area, &frame, ring), Leaf::stamps(area.inset(5), &accent, dot).when(is_chosen)]
            });
            Element::new(span, Flow::Row, vec![button, label]).with_gap(8)
        })?;
        Some(Element::new(span, if self.across { Flow::Row } else { Flow::Column }, buttons).with_gap(2))
    }
}

record! {
    /// A row of tabs.
    pub struct Tabs(value) {
        /// The name of the choice.
        value: String = required,
    }
    + common: Common
}

impl Arrange for Tabs {
    fn options(&self) -> Option<&str> {
        Some(&self.value)
    }

    fn shows_press(&self) -> bool {
        true
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let tabs = options(cx, spec, &self.value, (2, 8), Align::Center, |label, is_chosen, env| {
            let mut tab = label.wide();
            let accent = env.accent.clone();
            tab.under.push(Box::new(move |_, area| {
                vec![Leaf::fill(Rect { top: area.bottom - 4, ..area.inset(1) }, &accent).when(is_chosen)]
            }));
            tab
        })?;
        Some(Element::new(spec.span, Flow::Row, tabs))
    }
}

/// A control for each option. `dress` is given its label and whether it is the one that is chosen.
fn options(
    cx: &mut Context<'_>,
    spec: &mut Spec<'_>,
    name: &str,
    padding: (i32, i32),
    align: Align,
    dress: impl Fn(Element, Expr, &Env) -> Element,
) -> Option<Vec<Element>> {
    let value = cx.value(name, spec.at("value"), Wanted::CHOICE)?;
    let ValueKind::Options(options) = &value.kind else { return None };
    let mut elements = Vec::new();
    for ((index, option), control) in (0..).zip(&**options).zip(std::mem::take(&mut spec.controls)) {
        cx.count_widget(spec.span);
        let env = Env { focus: Some(control.is_focused), ..spec.env.clone() };
        let control = (control.scope, control.index);
        let phrases = template::in_each_language(cx, spec.span, &env, |writer| {
            writer.phrase.literal(&writer.translate(option));
            Ok(())
        })?;
        let label = text::line(cx, spec.span, phrases, &env, align, Excess::Ellipsis);
        let mut element = Element { control: Some(control), ..dress(label, Expr::Is(value.slot, index), &env) };
        let border = choose(env.is_focused(), env.accent.clone(), NO_COLOR);
        let background = choose(cx.pressed(&env), cx.role("pressed"), NO_COLOR);
        decorate(&mut element, &Look { border, background, padding: padding.into(), ..Look::inherited(&env) }, &env);
        elements.push(element);
    }
    Some(elements)
}
