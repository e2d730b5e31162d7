//! The UART LCM kernels, from M100 to K600+. Colours are RGB565, and angles count half degrees.
//!
//! ```
//! use dwin_ui_protocol::k600::{Command, Kernel};
//!
//! assert!(Kernel::K600.has(&Command::Refresh) && !Kernel::M600.has(&Command::Refresh));
//! ```

mod command;
mod reply;

pub use command::{Command, Plot};
pub use reply::{Reply, ReplyParser};

/// How many frames a panel can hold that it has not yet worked on. It drops any more.
pub const QUEUE: usize = 24;
/// The 64 KiB of user memory that can be written in any order start here. Below, the first write to each 128 KiB
/// erases them.
pub const RANDOM_MEMORY: u32 = 0x01DE_0000;

/// The kernels, oldest first. Each has all the commands of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[allow(missing_docs)]
pub enum Kernel {
    M100,
    M600,
    /// Adds 0xD0 and 0xE9, and 0x7F on its XGA panels.
    K600,
    /// Adds 0x7C, 0x9E, 0xE3, the second byte of options, and the checksum.
    H600,
    /// Adds 0x97.
    K600Plus,
}

impl Kernel {
    /// Whether it has a command.
    pub fn has(self, command: &Command<'_>) -> bool {
        self >= match (command.opcode(), command) {
            (0x97, _) => Self::K600Plus,
            (0x7C | 0x9E | 0xE3, _) | (_, Command::Configure { options: [_, _], .. }) => Self::H600,
            (0x7F | 0xD0 | 0xE9, _) => Self::K600,
            _ => Self::M100,
        }
    }
}

pub(crate) const TRAITS: crate::Traits =
    crate::Traits { checksum: crate::Checksum::Sum, queue: Some(QUEUE as u8), ..crate::classic::TRAITS };

impl crate::Model {
    /// The K600+ kernel. No source gives the form of its picture files.
    pub const K600: Self = {
        use crate::Capability::{Atlas, Backlight, Lines, Points, ReadRam, Refresh, ShowPicture, StoredIcons};
        Self {
            family: crate::Family::K600,
            commands: crate::Opcodes::of(&[
                Points,
                Lines,
                ShowPicture,
                StoredIcons,
                Atlas,
                Backlight,
                ReadRam,
                Refresh,
            ]),
            // Its guide gives the cells that are 28 wide two different heights.
            fonts: 0b10_1110_1011,
            crc: true,
            backlight: (1, 0x3F),
            may_flicker: false,
            dwin_assets: false,
            ..Self::V1_2
        }
    };
}
