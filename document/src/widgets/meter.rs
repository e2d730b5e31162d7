//! Bars that show where a number lies in its range.

use std::sync::Arc;

use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Action, Bar, Expr, Operator, Ref, Track, ValueKind};

use crate::element::{Element, Leaf};
use crate::expr::{NO_COLOR, choose};
use crate::model::{Common, Limit, record};
use crate::resolve::formula::{self, Parsed};
use crate::resolve::values::{Wanted, units};
use crate::resolve::{Arrange, Context, Env, Place, Spec, control};

/// The steps of a bar whose ends follow other values.
const RESOLUTION: i32 = 10_000;
const SLIDER_PADDING: i32 = 4;

/// Declares a widget with the fields that all meters share, and gives it `bar`.
macro_rules! meter {
    ($(#[$doc:meta])* $name:ident { $($own:tt)* }) => {
        record! {
            $(#[$doc])*
            pub struct $name(value) {
                /// The name of its number.
                value: String = required,
                /// The number at its start, the name of a value, or a formula. The default is the value's own `min`, or
                /// else 0.
                min: Option<Limit>,
                /// The same for its end. The default is the value's own `max`, or else 100.
                max: Option<Limit>,
                /// The colour of the part that is not reached.
                track: Option<String>,
                $($own)*
            }
            + common: Common
        }

        impl $name {
            fn scale(&self, cx: &Context<'_>, spec: &Spec<'_>) -> Option<super::meter::Scale> {
                super::meter::Scale::new(cx, spec, &self.value, [&self.min, &self.max], self.track.as_ref())
            }
        }
    };
}
pub(super) use meter;

/// What a meter shows.
pub struct Scale {
    /// It has no handle.
    pub bar: Bar,
    /// The numbers at its ends, in the units of its value.
    ends: (Expr, Expr),
}

impl Scale {
    pub fn new(
        cx: &Context<'_>,
        spec: &Spec<'_>,
        name: &str,
        given: [&Option<Limit>; 2],
        track: Option<&String>,
    ) -> Option<Self> {
        let track = cx.color(track, spec.at("track")).unwrap_or(cx.role("line"));
        let value = cx.value(name, spec.at("value"), Wanted::NUMBER)?;
        let ValueKind::Number { decimals, min, max, .. } = value.kind else { return None };
        let end = |field: &str, given: &Option<Limit>| {
            cx.report.check(match given.as_ref()? {
                &Limit::Fixed(number) => units(number, decimals, spec.at(field)).map(Expr::Const),
                Limit::Formula(text) => {
                    formula::parse(cx, text, spec.at(field).span, &spec.env).map(|end| end.rounded(decimals))
                }
            })
        };
        let [own_min, own_max] = cx.state.limits.get(&value.index).cloned().unwrap_or_default();
        let low = end("min", given[0]).or(own_min).unwrap_or(Expr::Const(if min == i32::MIN { 0 } else { min }));
        let usual_max = if max == i32::MAX { 100 * 10_i32.pow(decimals.into()) } else { max };
        let high = end("max", given[1]).or(own_max).unwrap_or(Expr::Const(usual_max));
        let (shown, range) = match (&low, &high) {
            (&Expr::Const(low), &Expr::Const(high)) => (spec.env.read(&value), (low, high)),
            _ => (share(spec.env.read(&value), &low, &high), (0, RESOLUTION)),
        };
        if range.1 <= range.0 {
            cx.report.error(spec.span.fault("this needs a `max` above its `min`"));
        }
        let bar = Bar { value: shown, range, done: spec.env.accent.clone(), track, grip: NO_COLOR, handle: (0, 0) };
        Some(Self { bar, ends: (low, high) })
    }
}

/// How far a number lies from `low` to `high`, out of [`RESOLUTION`].
fn share(number: Expr, low: &Expr, high: &Expr) -> Expr {
    let above_low = |end: Expr| Parsed::operand(end, 0).apply(Operator::Subtract, Parsed::operand(low.clone(), 0));
    let scaled = above_low(number).apply(Operator::Multiply, Parsed::operand(Expr::Const(RESOLUTION), 0));
    scaled.apply(Operator::Divide, above_low(high.clone())).rounded(0)
}

pub fn bar_leaf(area: Rect, bar: Bar) -> Vec<Leaf> {
    let reads = bar.value.reads() | bar.done.reads() | bar.track.reads() | bar.grip.reads();
    vec![Leaf { slides: bar.handle.0 > 0, ..Leaf::new(area, reads, bar) }]
}

meter! {
    /// A progress bar.
    Progress {}
}

impl Arrange for Progress {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let bar = self.scale(cx, spec)?.bar;
        Some(Element::leaf(spec.span, [40, 8], move |_, area| bar_leaf(area, bar)).wide())
    }
}

meter! {
    /// A bar with a handle, which the knob or a finger moves.
    Slider {}
}

impl Arrange for Slider {
    fn actions(&self, cx: &mut Context<'_>, at: Place<'_>, _: &Env) -> Option<Vec<Action>> {
        // It becomes a slide once its track is known.
        Some(Vec::from_iter(control::edit(cx, &self.value, at.field("value"), Wanted::EDITABLE_NUMBER)))
    }

    fn look(&self, _: &Context<'_>, spec: &mut Spec<'_>) {
        spec.look.padding = SLIDER_PADDING.into();
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let Scale { bar, ends } = self.scale(cx, spec)?;
        let margin = |padding: i32| (padding - SLIDER_PADDING).max(0) as i16;
        let track = Track { ends, margins: (margin(spec.look.padding.left), margin(spec.look.padding.right)) };
        let added = spec.controls.first()?;
        let actions = &mut cx.page.scopes[added.scope].controls[added.index].actions;
        if let [Action::Edit(value), rest @ ..] = &**actions {
            *actions = [&[Action::Slide(*value, Ref::Shared(Arc::new(track)))], rest].concat().into();
        }
        let grip = choose(spec.env.editing.clone(), spec.env.accent.clone(), spec.env.color.clone());
        let slider = Element::leaf(spec.span, [60, 18], move |_, area| {
            bar_leaf(area, Bar { grip, handle: (8, area.height() / 3), ..bar })
        });
        Some(slider.wide())
    }
}
