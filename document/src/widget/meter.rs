//! Widgets that show where a number lies in its range.

use std::f64::consts::PI;

use dwin_ui_assets::Bitmap;
use dwin_ui_layout::{Align, Flow};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Action, Bar, Expr, Gauge, Segment, ValueKind};

use super::{Recipe, Spec};
use crate::compiler::Compiler;
use crate::condition::choose;
use crate::element::{Element, Leaf};
use crate::stamps::stamps;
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

const SEGMENTS: usize = 100;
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
    let diameter = spec.fields.get("diameter", |term| term.whole(24..=480)).unwrap_or(120);
    let thickness =
        spec.fields.get("thickness", |term| term.whole(1..=diameter / 2)).unwrap_or((diameter / 12).min(12));
    let inside = compiler.children(spec.fields.term("child"), &spec.env);
    let Bar { value, range, done, track, .. } = read_meter(compiler, spec)?;
    compiler.spend((diameter * diameter) as usize, spec.span).ok()?;
    let arc = Element::rigid(spec.span, [diameter; 2], [Some(Align::Center); 2], move |_, area| {
        let reads = value.reads() | done.reads() | track.reads();
        vec![Leaf::new(
            area,
            reads,
            Gauge { value, range, done, track, segments: segments(diameter as i16, thickness as i16).into() },
        )]
    });
    let layers = [arc].into_iter().chain(inside.into_iter().map(|child| child.placed(Align::Center, Align::Center)));
    Some(Element::new(spec.span, Flow::Stack, layers.collect()))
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
            areas[index] = areas[index].union(Rect::new(x, y, 1, 1));
        }
    }
    let segment = |(index, area): (usize, Rect)| {
        let ink = Bitmap::from_fn((area.width() as u16, area.height() as u16), |x, y| {
            segment_at(area.left + x as i16, area.top + y as i16) == Some(index)
        });
        Segment { area, stamps: stamps(&ink).into() }
    };
    areas.into_iter().enumerate().map(segment).collect()
}
