//! The few widgets that exist at run time. The document compiler builds all others from them.

pub mod bar;
pub mod canvas;
pub mod chart;
pub mod custom;
pub mod gauge;
pub mod group;
pub mod heatmap;
pub mod icon;
pub mod label;
pub mod paragraph;
pub mod plot;
pub mod qr;
pub mod rows;
pub mod shape;
#[cfg(feature = "alloc")]
pub mod shaped;
pub mod smooth;
pub mod static_group;

/// The share `part / whole` of `length`, rounded down, with no 64-bit division for firmware to carry.
pub(crate) fn scale(mut part: u32, mut whole: u32, length: u32) -> u32 {
    loop {
        match part.checked_mul(length) {
            Some(product) => return product.checked_div(whole).unwrap_or(0),
            None => (part, whole) = (part / 2, whole / 2),
        }
    }
}

/// How far along `length` a value lies in its range. Outside it, it stays at the end.
pub(crate) fn along(value: i32, (min, max): (i32, i32), length: i16) -> i16 {
    scale(value.min(max).max(min).abs_diff(min), max.abs_diff(min), length.max(0) as u32) as i16
}
