mod arc;

use dwin_ui_layout::{Align, Flow};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{self, Bar};

use super::meter::meter;
use crate::element::{Element, Leaf};
use crate::model::{Common, Limit, Many, Widget, record};
use crate::resolve::{Arrange, Context, Env, Spec};
use arc::most_ticks;

const SMALLEST: i32 = 24;

meter! {
    /// An arc that fills as its number rises.
    Gauge {
        /// Its pixels across. The default is 120, and it shrinks to fit its box.
        diameter: Option<i32> [SMALLEST..=480],
        /// The width of the arc, up to half of the diameter.
        thickness: Option<i32> [1..=240],
        /// Draws so many ticks instead of a solid arc, which takes about a third of the bytes.
        ticks: Option<i32> [2..=4096],
        /// What lies in its middle.
        child: Many<Widget>,
    }
}

impl Arrange for Gauge {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let within = |field: &str, given: Option<i32>, least: i32, most: i32| {
            let too_large = || spec.at(field).expected(&format!("a whole number from {least} to {most}"));
            cx.report.check(Some(given?).filter(|&number| number <= most).ok_or_else(too_large))
        };
        let diameter = self.diameter.unwrap_or(120);
        let thickness = within("thickness", self.thickness, 1, diameter / 2).unwrap_or((diameter / 12).min(10));
        let ticks = within("ticks", self.ticks, 2, most_ticks(diameter, thickness));
        let middle = Env { is_centred: cx.names.is_modern, ..spec.env.clone() };
        let inside = cx.widgets(&self.child, spec.at("child"), &middle);
        let Bar { value, range, done, track, .. } = self.scale(cx, spec)?.bar;
        let span = spec.span;
        cx.report.spend((diameter * diameter) as usize, span).ok()?;
        let dial = Element::leaf(span, [diameter; 2], move |cx, room| {
            let side = room.width().min(room.height()).min(diameter as i16);
            if i32::from(side) < SMALLEST {
                cx.report.warn(
                    span.fault(format!("this needs {SMALLEST} pixels each way but has {side}, so it is left out")),
                );
                return Vec::new();
            }
            let area =
                Rect::new(room.left + (room.width() - side) / 2, room.top + (room.height() - side) / 2, side, side);
            let thickness = (thickness * i32::from(side) + diameter - 1) / diameter;
            let segments = match ticks {
                Some(count) => arc::ticks(side.into(), thickness, count.min(most_ticks(side.into(), thickness))),
                None => arc::segments(side, thickness as i16),
            };
            let reads = value.reads() | done.reads() | track.reads();
            vec![Leaf::new(area, reads, parts::Gauge { value, range, done, track, segments: segments.into() })]
        });
        let inside = inside.into_iter().map(|child| child.placed(Align::Center, Align::Center));
        Some(Element::new(span, Flow::Stack, [dial].into_iter().chain(inside).collect()))
    }
}
