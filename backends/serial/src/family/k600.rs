//! The UART LCM kernels, from M100 to K600+.

mod busy;
mod device;

use dwin_ui_protocol::k600::Command;
use dwin_ui_protocol::{Capability, Model, classic};

use super::classic::{Encoder, Kernel, Style};
use crate::Profile;
use crate::wire::Op;
pub use busy::BusyLine;
pub use device::K600Device;

impl Profile {
    /// The K600+ kernel.
    pub const K600: Self = Self::of::<K600>(Model::K600);
}

pub(crate) struct K600;

impl Kernel for K600 {
    const STYLE: Style = Style {
        chinese_libraries: [0x20, 0x21, 0x22, 0x23],
        ascii_encoding: classic::GB2312,
        text_mode: classic::TEXT_FOREGROUND,
        // Its guide gives no times. At this much a frame, a sender that paces itself stays within the queue.
        frame_micros: 1500,
    };

    fn send_own(out: &mut Encoder<'_, '_>, op: &Op<'_>) {
        let command = match *op {
            Op::Rotate(_) => {
                out.put(classic::Command::Spacing { across: 0, down: 0 }, 0);
                Command::NoTextBox
            }
            Op::Update if out.wire.profile.model.can(Capability::Refresh) => Command::Refresh,
            _ => return,
        };
        out.put_own(0, |checksum, frame| command.encode(checksum, frame));
    }
}
