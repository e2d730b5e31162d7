//! A T5L with the TA kernel.
//!
//! ```
//! use dwin_ui_protocol::classic::{self, PictureId};
//! use dwin_ui_protocol::{Checksum, Frame, ta::Command};
//!
//! let show = Command::Classic(classic::Command::ShowPicture { id: PictureId(0) });
//! assert_eq!(show.encode(Checksum::CrcWithHead, &mut Frame::new())?[..5], [0xAA, 0x70, 0x00, 0x74, 0x20]);
//! # Ok::<(), dwin_ui_protocol::Error>(())
//! ```

use crate::classic::{self, framed, judge};
use crate::scanner::reply_parser;
use crate::table::table;
use crate::{Capability, Checksum, Family, FileFormat, Model, Opcodes, Point, Traits};

pub(crate) const TRAITS: Traits = Traits {
    checksum: Checksum::CrcWithHead,
    libraries: 12..=63,
    files: FileFormat::Libraries {
        backgrounds: 16..=48,
        fonts: &[(16, 15..=19), (6, 20..=22), (8, 23..=25), (12, 26..=28)],
    },
    ..classic::TRAITS
};

impl Model {
    /// A T5L with the TA kernel. It has no cells 10 or 14 wide.
    pub const TA: Self = {
        use Capability::{Atlas, Backlight, Clear, Lines, Points, QrCodes, ReadRam, ShowPicture, StoredIcons};
        Self {
            family: Family::Ta,
            commands: Opcodes::of(&[
                Clear,
                Points,
                Lines,
                QrCodes,
                ShowPicture,
                StoredIcons,
                Atlas,
                Backlight,
                ReadRam,
            ]),
            fonts: 0b11_1110_1011,
            crc: true,
            backlight: (1, 0x40),
            may_flicker: false,
            ..Self::V1_2
        }
    };
}

table! {
    /// A frame from the host to the panel.
    Command {
        /// 0x40: sets the palette in 24-bit colour.
        [0x40] TruePalette { foreground: [u8; 3], background: [u8; 3] };
        /// 0x7D: changes to a stored picture in half a second, with one of nine effects.
        [0x7D] Transition { effect: u8, id: u16 } if effect <= 8 => "effect";
        /// 0x96: a QR code of 45 modules, or of 73 for more than 155 bytes.
        [0x96] Qr { at: Point, scale: u8, data: &'a [u8] } if (1..=15).contains(&scale) => "scale";
        /// 0xC1: copies the buffer to one quarter of a flash slot, for good.
        [0xC1, 0x0F, 0x55, 0xAA, 0x5A, 0xA5] SaveBuffer { slot: u8, quarter: u8 } if slot < 0x40 && quarter < 4 => "slot";
    }
    else
    /// One that K600 has too.
    Classic(classic::Command<'a>);
}

table! {
    /// A frame from the panel to the host.
    Reply {
        /// Answers [`Command::SaveBuffer`].
        [0xC1, 0x0F, 0x4B] BufferSaved { slot: u8, quarter: u8 };
    }
    else
    /// One that K600 has too.
    Classic(classic::Reply<'a>);
}

framed!(Command, finish, Checksum::open);
framed!(Reply, close, Checksum::open);
reply_parser!(judge);

impl Command<'_> {
    /// The microseconds that it takes, by the guide. `pixels` is as for [`classic::micros`].
    pub fn micros(&self, pixels: u32) -> u32 {
        match self {
            Self::Classic(command) => classic::micros(command, pixels),
            Self::Transition { .. } => 500_000,
            Self::Qr { data, .. } if data.len() <= 155 => 4_500,
            Self::Qr { .. } => 15_000,
            _ => 0,
        }
    }
}
