//! Icons for a panel that cannot take picture files.

use std::collections::BTreeMap;

use dwin_ui_assets::{Bitmap, SourceImage};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::Expr;

use crate::element::Leaf;
use crate::stamps::stamps;

/// Draws an image in its commonest colours, the first of them as a fill.
pub fn posterised(image: &SourceImage, area: Rect) -> Vec<Leaf> {
    const COLORS: usize = 4;
    let picture = image.to_picture();
    let distance = |one: u16, other: u16| {
        dwin_ui_assets::rgb888(one)
            .iter()
            .zip(dwin_ui_assets::rgb888(other))
            .map(|(&one, other)| u32::from(one.abs_diff(other)))
            .sum::<u32>()
    };
    let mut counts: BTreeMap<u16, usize> = BTreeMap::new();
    picture.pixels().iter().for_each(|&pixel| *counts.entry(pixel).or_default() += 1);
    let mut common: Vec<(u16, usize)> = counts.into_iter().collect();
    common.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let mut palette: Vec<u16> = Vec::new();
    for (color, _) in common {
        if palette.len() < COLORS && palette.iter().all(|&known| distance(known, color) > 96) {
            palette.push(color);
        }
    }
    let nearest = |x: u16, y: u16| {
        palette.iter().copied().min_by_key(|&color| {
            distance(color, picture.pixels()[usize::from(y) * usize::from(image.size().0) + usize::from(x)])
        })
    };
    let layer = |(index, &color): (usize, &u16)| match (index, Expr::Const(color.into())) {
        (0, paint) => Leaf::fill(area, &paint),
        (_, paint) => {
            Leaf::stamps(area, &paint, stamps(&Bitmap::from_fn(image.size(), |x, y| nearest(x, y) == Some(color))))
        }
    };
    palette.iter().enumerate().map(layer).collect()
}
