//! Backgrounds, borders and round corners.

use dwin_ui_assets::Bitmap;
use dwin_ui_scene::{Rect, Stamp};
use dwin_ui_widgets::parts::Expr;

use super::Env;
use super::style::Look;
use crate::element::{Element, Leaf};
use crate::expr::{ALWAYS, PICTURE, at_least, choose, outcomes};
use crate::stamps::stamps;

fn can_show(color: &Expr) -> bool {
    outcomes(color).last().is_some_and(|&highest| highest >= 0)
}

/// `outside` is what the widget takes from those around it.
pub fn decorate(element: &mut Element, look: &Look, outside: &Env) {
    let Look { background, border, border_width, radius, padding, .. } = look.clone();
    element.container.padding = [(padding.left, padding.right), (padding.top, padding.bottom)];
    let has_background = can_show(&background);
    let has_border = can_show(&border) && border_width > 0;
    if has_background {
        let background = background.clone();
        element.under.insert(0, Box::new(move |_, area| vec![Leaf::fill(area, &background)]));
    }
    // Corners are rounded by painting over them, which takes a plain colour behind.
    let radius = if outcomes(&outside.behind).contains(&PICTURE) { 0 } else { radius };
    let behind = outside.behind.clone();
    if !has_border && (!has_background || radius == 0) {
        return;
    }
    element.over.push(Box::new(move |_, area| {
        let half = i32::from(area.width().min(area.height()) / 2);
        let radius = radius.min(half);
        let width = border_width.min(half.max(1));
        let mut leaves = Vec::new();
        if has_border {
            leaves.extend(edges(area, width as i16, &border));
            leaves.extend(
                (radius > 0)
                    .then(|| Leaf::stamps(area, &border, corners(area, radius, (radius - width).max(0)..radius))),
            );
        }
        if radius > 0 {
            let is_shown = choose(at_least(background, 0), ALWAYS, at_least(border, 0));
            leaves.push(Leaf::stamps(area, &behind, corners(area, radius, radius..2 * radius)).when(is_shown));
        }
        leaves
    }));
}

pub fn edges(area: Rect, width: i16, color: &Expr) -> Vec<Leaf> {
    let ring = |inset: i16| Rect {
        left: area.left + inset,
        top: area.top + inset,
        right: area.right - inset,
        bottom: area.bottom - inset,
    };
    if width <= 3 {
        return (0..width).map(|inset| Leaf::outline(ring(inset), color)).collect();
    }
    let inner = ring(width);
    let sides = [
        Rect { bottom: inner.top, ..area },
        Rect { top: inner.bottom, ..area },
        Rect { left: area.left, right: inner.left, ..inner },
        Rect { left: inner.right, right: area.right, ..inner },
    ];
    sides.into_iter().map(|side| Leaf::fill(side, color)).collect()
}

/// The pixels of all four corners that lie so far from the centres of their arcs.
fn corners(area: Rect, radius: i32, distance: std::ops::Range<i32>) -> Vec<Stamp> {
    let doubled = |at: u16| 2 * (radius - i32::from(at)) - 1;
    let within =
        |x, y| (4 * distance.start.pow(2)..4 * distance.end.pow(2)).contains(&(doubled(x).pow(2) + doubled(y).pow(2)));
    let mirrored = |stamp: Stamp| {
        let (x, y) = (
            area.width() as u16 - stamp.x - u16::from(stamp.width),
            area.height() as u16 - stamp.y - u16::from(stamp.height),
        );
        [stamp, Stamp { x, ..stamp }, Stamp { y, ..stamp }, Stamp { x, y, ..stamp }]
    };
    stamps(&Bitmap::from_fn((radius as u16, radius as u16), within)).into_iter().flat_map(mirrored).collect()
}
