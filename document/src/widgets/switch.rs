//! Controls for flags.

use dwin_ui_assets::Mask;
use dwin_ui_layout::Flow;
use dwin_ui_scene::Stamp;
use dwin_ui_widgets::parts::{Action, Bar};

use super::meter::bar_leaf;
use crate::element::{Element, Leaf};
use crate::expr::not;
use crate::model::{Common, record};
use crate::resolve::decoration::edges;
use crate::resolve::sprites::SpriteMaker;
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Env, Place, Spec, control, text};
use crate::state::Declared;

const SIZE: [i32; 2] = [34, 16];
/// The side of a check box or a radio button.
pub const BOX_SIDE: i32 = 18;

record! {
    /// A switch that a press flips.
    pub struct Switch(value) {
        /// The name of its flag.
        value: String = required,
        /// The text before it.
        label: Option<String>,
    }
    + common: Common
}

impl Arrange for Switch {
    fn actions(&self, cx: &mut Context<'_>, at: Place<'_>, _: &Env) -> Option<Vec<Action>> {
        Some(Vec::from_iter(control::toggle(cx, &self.value, at.field("value"))))
    }

    fn look(&self, _: &Context<'_>, spec: &mut Spec<'_>) {
        spec.look.padding = 4.into();
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let label = text::label(cx, self.label.as_ref(), spec.place, &spec.env).map(Element::wide);
        let flag = cx.value(&self.value, spec.at("value"), Wanted::FLAG)?;
        let switch = switch(cx, spec, &flag);
        Some(Element::new(spec.span, Flow::Row, label.into_iter().chain([switch]).collect()).with_gap(8))
    }
}

pub fn switch(cx: &mut Context<'_>, spec: &Spec<'_>, flag: &Declared) -> Element {
    if cx.names.is_modern { round_switch(cx, spec, flag) } else { square_switch(cx, spec, flag) }
}

/// Its knob is a hole, so each state is one shape in one colour.
fn round_switch(cx: &mut Context<'_>, spec: &Spec<'_>, flag: &Declared) -> Element {
    const RADIUS: f64 = 8.0;
    const KNOB_RADIUS: f64 = 5.0;
    let (left, right) = (RADIUS, f64::from(SIZE[0]) - RADIUS);
    let is_on = spec.env.read(flag);
    let states = [(not(is_on.clone()), false, cx.role("muted")), (is_on, true, spec.env.accent.clone())];
    let states = states.map(|(when, is_on, color)| {
        let knob = if is_on == spec.env.is_mirrored { left } else { right };
        let mask = Mask::from_shape((SIZE[0] as u16, SIZE[1] as u16), |x, y| {
            (x - x.clamp(left, right)).hypot(y - RADIUS) < RADIUS && (x - knob).hypot(y - RADIUS) > KNOB_RADIUS
        });
        (when, mask, SpriteMaker::for_symbols(cx, spec.span, &Env { color, ..spec.env.clone() }))
    });
    Element::rigid(spec.span, SIZE, [None; 2], move |cx, area| {
        states.map(|(when, mask, sprites)| sprites.leaf(cx, &mask, area, "switch").when(when)).into()
    })
}

fn square_switch(cx: &Context<'_>, spec: &Spec<'_>, flag: &Declared) -> Element {
    let bar = Bar {
        value: spec.env.read(flag),
        range: (0, 1),
        done: spec.env.accent.clone(),
        track: cx.role("line"),
        grip: spec.env.color.clone(),
        handle: (16, 0),
    };
    Element::rigid(spec.span, SIZE, [None; 2], move |_, area| bar_leaf(area, bar))
}

record! {
    /// A box that a press ticks.
    pub struct Checkbox(value) {
        /// The name of its flag.
        value: String = required,
        /// The text after it.
        label: Option<String>,
    }
    + common: Common
}

impl Arrange for Checkbox {
    fn actions(&self, cx: &mut Context<'_>, at: Place<'_>, _: &Env) -> Option<Vec<Action>> {
        Some(Vec::from_iter(control::toggle(cx, &self.value, at.field("value"))))
    }

    fn look(&self, _: &Context<'_>, spec: &mut Spec<'_>) {
        spec.look.padding = 4.into();
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let label = text::label(cx, self.label.as_ref(), spec.place, &spec.env);
        let is_checked = spec.env.read(&cx.value(&self.value, spec.at("value"), Wanted::FLAG)?);
        let frame = cx.role("muted");
        let accent = spec.env.accent.clone();
        let square = Element::rigid(spec.span, [BOX_SIDE; 2], [None; 2], move |_, area| {
            let tick =
                Leaf::stamps(area.inset(3), &accent, squares(3, &[(0, 5), (2, 7), (3, 8), (5, 6), (7, 4), (9, 2)]));
            edges(area, 1, &frame).into_iter().chain([tick.when(is_checked)]).collect()
        });
        Some(Element::new(spec.span, Flow::Row, [square].into_iter().chain(label).collect()).with_gap(8))
    }
}

/// Stamps of one size share a frame.
pub fn squares(side: u8, corners: &[(u16, u16)]) -> Vec<Stamp> {
    corners.iter().map(|&(x, y)| Stamp { x, y, width: side, height: side }).collect()
}
