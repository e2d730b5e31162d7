//! The sixth pass: each element is measured and given its place, first across and then down.

use dwin_ui_layout::{Axis, Child, Length, Span as Stretch};
use dwin_ui_scene::Rect;

use crate::element::{Body, Draft, Element};

pub fn lay_out(mut draft: Draft, screen: Rect) -> Draft {
    for page in &mut draft.pages {
        for (axis, length) in [(Axis::Horizontal, screen.width()), (Axis::Vertical, screen.height())] {
            measure(&mut page.root, axis);
            place(&mut page.root, axis, Stretch { start: 0, length: length.into() });
        }
        turn_round(&mut page.root);
        grow_banners(&mut page.root.children);
    }
    draft
}

/// A banner that half hides a text or a control grows over it, to at most three times its height.
fn grow_banners(layers: &mut [Element]) {
    let is_banner = |layer: &Element| layer.children.first().is_some_and(|child| child.is_banner);
    let mut parts = Vec::new();
    layers.iter().filter(|layer| !is_banner(layer)).for_each(|layer| collect_parts(layer, &mut parts));
    parts.sort_by_key(|part| part.start);
    for layer in layers.iter_mut().filter(|layer| is_banner(layer)) {
        let banner = &mut layer.children[0];
        let Stretch { start, length } = banner.place[1];
        let over = |bottom: i32, part: &Stretch| {
            let end = part.start.saturating_add(part.length);
            if part.start < bottom && end <= start.saturating_add(3 * length) { bottom.max(end) } else { bottom }
        };
        let bottom = parts.iter().fold(start.saturating_add(length), over);
        place(banner, Axis::Vertical, Stretch { start, length: bottom - start });
    }
}

/// The rows of each thing that is seen as a whole.
fn collect_parts(element: &Element, parts: &mut Vec<Stretch>) {
    if element.control.is_some() || !element.under.is_empty() || matches!(element.body, Body::Leaf(_)) {
        parts.push(element.place[1]);
    }
    if let Body::Rows { pitch, .. } | Body::Repeat { pitch, .. } = element.body {
        let top = element.place[1].start.saturating_add(element.container.padding[1].0);
        parts.extend((0..3).map(|row| Stretch { start: top.saturating_add(row * pitch), length: pitch }));
    }
    element.children.iter().for_each(|child| collect_parts(child, parts));
}

/// What is mirrored inside something that is mirrored runs from left to right again.
fn turn_round(element: &mut Element) {
    if element.is_mirrored {
        let Stretch { start, length } = element.place[0];
        let (left, right) = element.container.padding[0];
        element.container.padding[0] = (right, left);
        element.children.iter_mut().for_each(|child| mirror(child, start.saturating_mul(2).saturating_add(length)));
    }
    element.children.iter_mut().for_each(turn_round);
}

fn mirror(element: &mut Element, width: i32) {
    let Stretch { start, length } = element.place[0];
    let (left, right) = element.container.padding[0];
    element.place[0].start = width.saturating_sub(start).saturating_sub(length);
    element.container.padding[0] = (right, left);
    element.children.iter_mut().for_each(|child| mirror(child, width));
}

fn wishes(element: &Element, axis: Axis) -> Vec<Child> {
    element.children.iter().map(|child| child.wish[axis as usize]).collect()
}

fn measure(element: &mut Element, axis: Axis) {
    element.children.iter_mut().for_each(|child| measure(child, axis));
    let wishes = wishes(element, axis);
    let is_vertical = axis == Axis::Vertical;
    let own = &mut element.wish[axis as usize];
    let content = match &mut element.body {
        Body::Leaf(_) => {
            let (left, right) = element.container.padding[0];
            let height_for = element.height_for.as_ref().filter(|_| is_vertical);
            height_for.map_or(element.content[axis as usize], |height| height(element.place[0].length - left - right))
        }
        Body::Rows { pitch, .. } if is_vertical => {
            if *pitch == 0 {
                *pitch = wishes.iter().map(Child::natural).max().unwrap_or(1).clamp(1, 4096);
            }
            *pitch * wishes.len() as i32
        }
        Body::Repeat { rows, pitch, .. } if is_vertical => *pitch * i32::from(*rows),
        _ => {
            // A box that holds something which fills must fill too, or that would have no room.
            let fills = wishes.iter().any(|wish| matches!(wish.length, Length::Fill(_)));
            if fills && own.length == Length::Auto {
                own.length = Length::Fill(1);
            }
            own.content = element.container.measure(axis, &wishes);
            return;
        }
    };
    own.content = element.container.measure(axis, &[Child::new(Length::Fit, content)]);
}

fn place(element: &mut Element, axis: Axis, room: Stretch) {
    element.place[axis as usize] = room;
    let mut places = vec![Stretch::default(); element.children.len()];
    match element.body {
        Body::Rows { pitch, .. } | Body::Repeat { pitch, .. } if axis == Axis::Vertical => {
            places.fill(Stretch { start: room.start.saturating_add(element.container.padding[1].0), length: pitch });
        }
        _ => element.container.place(axis, room, &wishes(element, axis), &mut places),
    }
    element.children.iter_mut().zip(places).for_each(|(child, room)| place(child, axis, room));
}
