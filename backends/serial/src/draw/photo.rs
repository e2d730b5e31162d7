//! Sends busy regions as JPEG files through SRAM.

use alloc::vec::Vec;

use dwin_ui_protocol::jpeg::PanelJpeg;
use dwin_ui_scene::Rect;
use embedded_graphics_core::pixelcolor::{Rgb565, Rgb888, RgbColor, raw::RawU16};
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

use super::cover::each_run;
use super::surface::Surface;
use crate::wire::Wire;

/// The largest side that is known to work on every panel that draws from SRAM, in whole JPEG blocks.
const TILE: i16 = 176;
const BLOCK: i16 = 16;
/// About what an exact run costs, in bytes.
const RUN_BYTES: usize = 5;
/// A block with more runs than this is busy.
const BUSY_RUNS: usize = 40;

/// Encodes RGB888 pixels as panels like it: baseline, 4:2:0, with no metadata.
///
/// Returns `None` if `rgb` is not `size` pixels, or there are none.
pub fn encode_jpeg(rgb: &[u8], (width, height): (u16, u16), quality: u8) -> Option<Vec<u8>> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, quality.clamp(1, 100));
    encoder.set_sampling_factor(SamplingFactor::R_4_2_0);
    encoder.encode(rgb, width, height, ColorType::Rgb).ok()?;
    Some(PanelJpeg::new(&file)?.bytes_from(0).collect())
}

/// The tiles of `area`, in reading order.
pub(super) fn tiles(area: Rect) -> impl Iterator<Item = Rect> {
    squares(area, TILE)
}

fn squares(area: Rect, side: i16) -> impl Iterator<Item = Rect> {
    let row = move |y| {
        (area.left..area.right).step_by(side as usize).map(move |x| Rect::new(x, y, side, side).intersection(&area))
    };
    (area.top..area.bottom).step_by(side as usize).flat_map(row)
}

/// Sends the busy part of `tile` as a JPEG if that is cheaper, and takes it as shown.
pub(super) fn send_tile(surface: &mut Surface<'_>, tile: Rect, quality: u8, wire: &mut Wire<'_>) {
    let runs = |area: Rect| {
        let mut count = 0;
        each_run(surface, area, |_, _| count += 1);
        count
    };
    let is_busy = |block: &Rect| runs(*block) * (BLOCK * BLOCK) as usize > BUSY_RUNS * block.pixels() as usize;
    let busy = squares(tile, BLOCK).filter(is_busy).fold(Rect::EMPTY, |all, area| all.union(&area));
    let indices = || (busy.top..busy.bottom).flat_map(|y| surface.row(busy, y));
    if busy.is_empty() || indices().any(|index| surface.is_foreign(index)) {
        return;
    }
    let widen = |index: usize| Rgb888::from(Rgb565::from(RawU16::new(surface.wanted[index])));
    let rgb: Vec<u8> = indices().map(widen).flat_map(|color| [color.r(), color.g(), color.b()]).collect();
    let Some(file) = encode_jpeg(&rgb, (busy.width() as u16, busy.height() as u16), quality) else { return };
    if busy.width() as u16 > wire.profile.model.max_jpeg_side {
        let middle = busy.left + (busy.width() / 2 + BLOCK - 1) / BLOCK * BLOCK;
        send_tile(surface, Rect { right: middle, ..busy }, quality, wire);
        send_tile(surface, Rect { left: middle, ..busy }, quality, wire);
    } else if !wire.takes_jpeg(busy, &file) && busy.height() > BLOCK {
        let middle = busy.top + (busy.height() / 2 + BLOCK - 1) / BLOCK * BLOCK;
        send_tile(surface, Rect { bottom: middle, ..busy }, quality, wire);
        send_tile(surface, Rect { top: middle, ..busy }, quality, wire);
    } else if file.len() < runs(busy) * RUN_BYTES && wire.jpeg(busy, &file) {
        for y in busy.top..busy.bottom {
            let row = surface.row(busy, y);
            surface.shown[row.clone()].copy_from_slice(&surface.wanted[row]);
        }
    }
}
