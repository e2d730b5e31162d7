//! Widgets that show where a number lies in its range.

use std::f64::consts::PI;

use dwin_ui_assets::Bitmap;
use dwin_ui_layout::{Align, Flow};
use dwin_ui_scene::{Rect, Stamp};
use dwin_ui_widgets::parts::{Action, Bar, Expr, Gauge, Segment, ValueKind};

use super::{Recipe, Spec};
use crate::compiler::Compiler;
use crate::condition::choose;
use crate::element::{Element, Leaf};
use crate::stamps::fewest_bytes;
use crate::values::units;

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("Progress", "value", progress),
    Recipe {
        act: |compiler, fields, _| {
            Some(
                fields
                    .get("value", |term| compiler.number_value(term))
                    .map(|value| Action::Slide(value.index))
                    .into_iter()
                    .collect(),
            )
        },
        look: |_, spec| spec.style.padding = [(4, 4); 2],
        ..Recipe::new("Slider", "value", slider)
    },
    Recipe::new("Gauge", "value", gauge),
];

const SMALLEST: i32 = 24;
const SEGMENTS: usize = 100;
const TICK_SIDE: u8 = 3;
/// How much of a circle a gauge spans.
const SWEEP: f64 = 1.5 * PI;

/// The fields that all meters share, as a bar with no handle.
fn read_meter(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Bar> {
    let value = spec.fields.need("value", |term| compiler.number_value(term));
    let track = spec.fields.get("track", |term| compiler.color(term)).unwrap_or(compiler.role("line"));
    let (decimals, min, max) = match value.as_ref().map(|value| &value.kind) {
        Some(&ValueKind::Number { decimals, min, max, .. }) => (decimals, min, max),
        _ => (0, 0, 100),
    };
    let low = spec.fields.get("min", |term| units(term, decimals)).unwrap_or(if min == i32::MIN { 0 } else { min });
    let high = spec.fields.get("max", |term| units(term, decimals)).unwrap_or(if max == i32::MAX {
        100 * 10_i32.pow(decimals.into())
    } else {
        max
    });
    if high <= low {
        compiler.report.error(spec.span.fault("this needs a `max` above its `min`"));
    }
    Some(Bar {
        value: value?.read(&spec.env),
        range: (low, high),
        done: spec.env.accent.clone(),
        track,
        grip: Expr::Const(-1),
        handle: (0, 0),
    })
}

pub(super) fn bar_leaf(area: Rect, bar: Bar) -> Vec<Leaf> {
    vec![Leaf::new(area, bar.value.reads() | bar.done.reads() | bar.track.reads() | bar.grip.reads(), bar)]
}

fn progress(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let bar = read_meter(compiler, spec)?;
    Some(Element::leaf(spec.span, [40, 8], move |_, area| bar_leaf(area, bar)).wide())
}

fn slider(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let bar = read_meter(compiler, spec)?;
    let grip = choose(spec.env.editing.clone(), spec.env.accent.clone(), spec.env.color.clone());
    Some(
        Element::leaf(spec.span, [60, 18], move |_, area| {
            bar_leaf(area, Bar { grip, handle: (8, area.height() / 3), ..bar })
        })
        .wide(),
    )
}

fn gauge(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let diameter = spec.fields.get("diameter", |term| term.whole(SMALLEST..=480)).unwrap_or(120);
    let thickness =
        spec.fields.get("thickness", |term| term.whole(1..=diameter / 2)).unwrap_or((diameter / 12).min(10));
    let count = spec.fields.get("ticks", |term| term.whole(2..=most_ticks(diameter, thickness)));
    let inside = compiler.children(spec.fields.term("child"), &spec.env);
    let Bar { value, range, done, track, .. } = read_meter(compiler, spec)?;
    compiler.spend((diameter * diameter) as usize, spec.span).ok()?;
    let span = spec.span;
    let arc = Element::leaf(span, [diameter; 2], move |compiler, room| {
        // It shrinks to fit its room.
        let side = room.width().min(room.height()).min(diameter as i16);
        let area = Rect::new(room.left + (room.width() - side) / 2, room.top + (room.height() - side) / 2, side, side);
        let (diameter, thickness) = (side.into(), (thickness * i32::from(side) + diameter - 1) / diameter);
        if diameter < SMALLEST {
            compiler
                .report
                .warn(span.fault(format!("this needs {SMALLEST} pixels each way but has {side}, so it is left out")));
            return Vec::new();
        }
        let count = count.map(|count| count.min(most_ticks(diameter, thickness)));
        let reads = value.reads() | done.reads() | track.reads();
        let segments = count
            .map_or_else(|| segments(diameter as i16, thickness as i16), |count| ticks(diameter, thickness, count));
        vec![Leaf::new(area, reads, Gauge { value, range, done, track, segments: segments.into() })]
    });
    let layers = [arc].into_iter().chain(inside.into_iter().map(|child| child.placed(Align::Center, Align::Center)));
    Some(Element::new(spec.span, Flow::Stack, layers.collect()))
}

/// Ticks must not touch where they are closest.
fn most_ticks(diameter: i32, thickness: i32) -> i32 {
    ((f64::from(diameter / 2 - thickness) * SWEEP / f64::from(2 * TICK_SIDE)) as i32).max(2)
}

/// Each tick is a line of squares, which takes one frame.
fn ticks(diameter: i32, thickness: i32, count: i32) -> Vec<Segment> {
    let (radius, length) =
        (f64::from(diameter - i32::from(TICK_SIDE)) / 2.0, f64::from((thickness - i32::from(TICK_SIDE)).max(0)));
    let tick = |index: i32| {
        let (sine, cosine) = ((f64::from(index) / f64::from(count - 1) - 0.5) * SWEEP).sin_cos();
        let steps = (length * sine.abs().max(cosine.abs()) / 2.0).ceil().max(1.0);
        let square = |step: i32| {
            let reach = radius - length * f64::from(step) / steps;
            Rect::new(
                (radius + reach * sine).round() as i16,
                (radius - reach * cosine).round() as i16,
                TICK_SIDE.into(),
                TICK_SIDE.into(),
            )
        };
        let area = (0..=steps as i32).map(square).fold(Rect::EMPTY, |area, square| area.union(&square));
        let stamp = |square: Rect| Stamp {
            x: (square.left - area.left) as u16,
            y: (square.top - area.top) as u16,
            width: TICK_SIDE,
            height: TICK_SIDE,
        };
        Segment { area, stamps: (0..=steps as i32).map(square).map(stamp).collect::<Vec<_>>().into() }
    };
    (0..count).map(tick).collect()
}

fn segments(diameter: i16, thickness: i16) -> Vec<Segment> {
    let radius = f64::from(diameter) / 2.0;
    let segment_at = |x: i16, y: i16| {
        let (across, down) = (f64::from(x) + 0.5 - radius, f64::from(y) + 0.5 - radius);
        let along = across.atan2(-down) / SWEEP + 0.5;
        ((radius - f64::from(thickness)..radius).contains(&across.hypot(down)) && (0.0..1.0).contains(&along))
            .then_some((along * SEGMENTS as f64) as usize)
    };
    let mut areas = [Rect::EMPTY; SEGMENTS];
    for (x, y) in (0..diameter).flat_map(|y| (0..diameter).map(move |x| (x, y))) {
        if let Some(index) = segment_at(x, y) {
            areas[index] = areas[index].union(&Rect::new(x, y, 1, 1));
        }
    }
    let segment = |(index, area): (usize, Rect)| {
        let ink = Bitmap::from_fn((area.width() as u16, area.height() as u16), |x, y| {
            segment_at(area.left + x as i16, area.top + y as i16) == Some(index)
        });
        Segment { area, stamps: fewest_bytes(&ink).into() }
    };
    areas.into_iter().enumerate().map(segment).collect()
}
