//! Bars that show where a number lies in its range.

use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Action, Bar, ValueKind};

use crate::element::{Element, Leaf};
use crate::expr::{NO_COLOR, choose};
use crate::model::{Common, record};
use crate::resolve::values::{Wanted, units};
use crate::resolve::{Arrange, Context, Env, Place, Spec};

/// Declares a widget with the fields that all meters share, and gives it `bar`.
macro_rules! meter {
    ($(#[$doc:meta])* $name:ident { $($own:tt)* }) => {
        record! {
            $(#[$doc])*
            pub struct $name(value) {
                /// The name of its number.
                value: String = required,
                /// The number at its start. The default is the value's own `min`, or else 0.
                min: Option<f64>,
                /// The number at its end. The default is the value's own `max`, or else 100.
                max: Option<f64>,
                /// The colour of the part that is not reached.
                track: Option<String>,
                $($own)*
            }
            + common: Common
        }

        impl $name {
            fn bar(&self, cx: &Context<'_>, spec: &Spec<'_>) -> Option<dwin_ui_widgets::parts::Bar> {
                super::meter::bar(cx, spec, &self.value, (self.min, self.max), self.track.as_ref())
            }
        }
    };
}
pub(super) use meter;

/// A bar with no handle.
pub fn bar(
    cx: &Context<'_>,
    spec: &Spec<'_>,
    name: &str,
    ends: (Option<f64>, Option<f64>),
    track: Option<&String>,
) -> Option<Bar> {
    let track = cx.color(track, spec.at("track")).unwrap_or(cx.role("line"));
    let value = cx.value(name, spec.at("value"), Wanted::NUMBER)?;
    let ValueKind::Number { decimals, min, max, .. } = value.kind else { return None };
    let end = |field: &str, given: Option<f64>| cx.report.check(units(given?, decimals, spec.at(field)));
    let low = end("min", ends.0).unwrap_or(if min == i32::MIN { 0 } else { min });
    let high = end("max", ends.1).unwrap_or(if max == i32::MAX { 100 * 10_i32.pow(decimals.into()) } else { max });
    if high <= low {
        cx.report.error(spec.span.fault("this needs a `max` above its `min`"));
    }
    let done = spec.env.accent.clone();
    Some(Bar { value: spec.env.read(&value), range: (low, high), done, track, grip: NO_COLOR, handle: (0, 0) })
}

pub fn bar_leaf(area: Rect, bar: Bar) -> Vec<Leaf> {
    vec![Leaf::new(area, bar.value.reads() | bar.done.reads() | bar.track.reads() | bar.grip.reads(), bar)]
}

meter! {
    /// A progress bar.
    Progress {}
}

impl Arrange for Progress {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let bar = self.bar(cx, spec)?;
        Some(Element::leaf(spec.span, [40, 8], move |_, area| bar_leaf(area, bar)).wide())
    }
}

meter! {
    /// A bar with a handle, which the knob or a finger moves.
    Slider {}
}

impl Arrange for Slider {
    fn actions(&self, cx: &mut Context<'_>, at: Place<'_>, _: &Env) -> Option<Vec<Action>> {
        let value = cx.value(&self.value, at.field("value"), Wanted::NUMBER);
        Some(Vec::from_iter(value.map(|value| Action::Slide(value.index))))
    }

    fn look(&self, _: &Context<'_>, spec: &mut Spec<'_>) {
        spec.look.padding = 4.into();
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let bar = self.bar(cx, spec)?;
        let grip = choose(spec.env.editing.clone(), spec.env.accent.clone(), spec.env.color.clone());
        let slider = Element::leaf(spec.span, [60, 18], move |_, area| {
            bar_leaf(area, Bar { grip, handle: (8, area.height() / 3), ..bar })
        });
        Some(slider.wide())
    }
}
