//! The files of a T5L panel, with the TA kernel or DGUS II. Its flash has 64 slots, and the number that a file's name
//! starts with is the first that it fills.

mod controls;
mod icl;
mod settings;

pub use controls::{PageFile, TouchFile};
pub(crate) use icl::read_images;
pub use icl::{read_icl, write_icl};
pub use settings::Settings;

use crate::Bitmap;

/// The size of a slot.
pub const SLOT_BYTES: usize = 256 * 1024;
/// How many the largest flash has.
pub const SLOTS: usize = 64;
/// The largest image in a library that every T5L shows.
pub const MAX_JPEG: usize = 248_000;
/// The length of `0_DWIN_ASC.HZK`.
pub const FONT_BYTES: usize = 3_082_752;

/// The glyph of an ASCII code in cells `size` wide, from `0_DWIN_ASC.HZK`. That has each width from 4 to 64.
pub fn glyph(font: &[u8], code: u8, size: u8) -> Option<Bitmap> {
    let bytes = |size: u8| usize::from(size).div_ceil(8) * 2 * usize::from(size);
    let start = 128 * (4..size).map(bytes).sum::<usize>() + usize::from(code) * bytes(size);
    let bits = font.get(start..start + bytes(size)).filter(|_| code < 128 && size >= 4)?;
    Some(crate::panel_font::unpack(bits, (size.into(), 2 * u16::from(size))))
}
