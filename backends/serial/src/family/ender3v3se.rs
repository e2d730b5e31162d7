//! The display of the Ender 3 V3 SE.

use dwin_ui_protocol::ender3v3se::Command;
use dwin_ui_protocol::{MAX_DATA, Model, classic};
use dwin_ui_scene::Rect;

use super::classic::{Encoder, Kernel, Style};
use crate::Profile;
use crate::wire::{Op, corner, corners};

const MOVE_UP: u8 = 0x82;
const MOVE_DOWN: u8 = 0x83;

impl Profile {
    /// The display of an Ender 3 V3 SE.
    pub const ENDER3V3SE: Self = Self::of::<Ender3V3Se>(Model::ENDER_3_V3_SE);
}

pub(crate) struct Ender3V3Se;

impl Kernel for Ender3V3Se {
    // It has no Chinese font, and Creality's firmware always says GBK.
    const STYLE: Style =
        Style { chinese_libraries: [0; 4], ascii_encoding: classic::GBK, text_mode: 0, frame_micros: 0 };

    fn send_own(out: &mut Encoder<'_, '_>, op: &Op<'_>) {
        // It is no DWIN, and only the T5UIC1's times are known for what it kept of that.
        let timing = out.wire.profile.timing;
        let time = |area: Rect, nanos: u16| area.pixels() * u32::from(nanos) / 1000;
        let mut bytes = [0; MAX_DATA];
        let (command, micros) = match *op {
            Op::Move { area, shift, color } => {
                let mode = if shift.y > 0 { MOVE_DOWN } else { MOVE_UP };
                let distance = shift.y.unsigned_abs();
                (Command::Move { mode, distance, color, area: corners(area) }, time(area, timing.move_ns))
            }
            Op::Store { address, data } => {
                bytes[..data.len()].copy_from_slice(data);
                let words = &bytes.as_chunks().0[..data.len().div_ceil(2)];
                (Command::Classic(classic::Command::WriteBuffer { address: address / 2, words }), 0)
            }
            Op::Jpeg(area) => (Command::ShowJpeg { at: corner(area), mode: 0, address: 0 }, time(area, timing.icon_ns)),
            Op::Update => (Command::Update, 0),
            _ => return,
        };
        out.put_own(micros, |checksum, frame| command.encode(checksum, frame));
    }
}
