//! The pixels of a gauge's segments and ticks.

use std::f64::consts::PI;

use dwin_ui_assets::Bitmap;
use dwin_ui_scene::{Rect, Stamp};
use dwin_ui_widgets::parts::Segment;

use crate::stamps::fewest_bytes;

const SEGMENTS: usize = 100;
const TICK_SIDE: u8 = 3;
/// How much of a circle a gauge spans.
const SWEEP: f64 = 1.5 * PI;

/// Ticks must not touch where they are closest.
pub fn most_ticks(diameter: i32, thickness: i32) -> i32 {
    ((f64::from(diameter / 2 - thickness) * SWEEP / f64::from(2 * TICK_SIDE)) as i32).max(2)
}

/// Each tick is a line of squares, which takes one frame.
pub fn ticks(diameter: i32, thickness: i32, count: i32) -> Vec<Segment> {
    let radius = f64::from(diameter - i32::from(TICK_SIDE)) / 2.0;
    let length = f64::from((thickness - i32::from(TICK_SIDE)).max(0));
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

pub fn segments(diameter: i16, thickness: i16) -> Vec<Segment> {
    let radius = f64::from(diameter) / 2.0;
    let segment_at = |x: i16, y: i16| {
        let (across, down) = (f64::from(x) + 0.5 - radius, f64::from(y) + 0.5 - radius);
        if !(radius - f64::from(thickness)..radius).contains(&across.hypot(down)) {
            return None;
        }
        let along = across.atan2(-down) / SWEEP + 0.5;
        (0.0..1.0).contains(&along).then_some((along * SEGMENTS as f64) as usize)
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
