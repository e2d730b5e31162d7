//! The display of the Ender 3 V3 SE. It has no guide: this is what Creality's firmware sends it.

use crate::classic::{self, framed};
pub use crate::classic::{Reply, ReplyParser};
use crate::table::table;
use crate::{Area, Capability, Checksum, Family, Model, Opcodes, Point, Rotation, Traits};

pub(crate) const TRAITS: Traits =
    Traits { usual_size: (240, 320), has_touch: false, chinese_sizes: &[], is_buffered: true, ..classic::TRAITS };

impl Model {
    /// The Ender 3 V3 SE. Sources differ on its sizes of text, so it has the two smallest, as Creality numbers them.
    pub const ENDER_3_V3_SE: Self = {
        use Capability::{Atlas, Backlight, Clear, Jpeg, Lines, MoveArea, Refresh, ShowPicture, StoredIcons, WriteRam};
        Self {
            family: Family::Ender3V3Se,
            commands: Opcodes::of(&[
                Clear,
                Lines,
                MoveArea,
                ShowPicture,
                StoredIcons,
                Jpeg,
                Atlas,
                Backlight,
                WriteRam,
                Refresh,
            ]),
            fonts: 0b11,
            fixed_rotation: Some(Rotation::Deg0),
            sideways_moves: false,
            backlight: (1, 0x40),
            may_flicker: false,
            max_jpeg: 20_000,
            dwin_assets: false,
            ..Self::V1_2
        }
    };
}

/// The opcodes of the [`classic`] commands that it is known to have, each with one shape to a frame.
pub const CLASSIC: [u8; 15] =
    [0x00, 0x40, 0x52, 0x56, 0x59, 0x5A, 0x5B, 0x5C, 0x5F, 0x69, 0x70, 0x71, 0x97, 0x98, 0xC0];

table! {
    /// A frame from the host to the panel.
    Command {
        /// 0x09, as on a T5UIC1: `mode` is 0x80 and then left, right, up or down from 0 to 3.
        [0x09] Move { mode: u8, distance: u16, color: u16, area: Area } if mode & 0x7C == 0 => "direction";
        /// 0x14, as on a T5UIC1, with 1 to 8 bytes of `value`.
        [0x14] Number { mode: u8, color: u16, background: u16, digits: u8, decimals: u8, at: Point, value: &'a [u8] }
            if (1..=8).contains(&value.len()) => "value's length";
        /// 0x3D: shows what was drawn.
        [0x3D] Update;
        /// 0xC1: draws the JPEG file at a word of the buffer. Its firmware's `mode` is 0.
        [0xC1, 0x12] ShowJpeg { at: Point, mode: u8, address: u16 };
    }
    else
    /// One of [`CLASSIC`].
    Classic(classic::Command<'a>);
}

framed!(Command, finish, Checksum::open);
