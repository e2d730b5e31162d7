//! A T5L with the TA kernel.

mod device;

use dwin_ui_protocol::ta::Command;
use dwin_ui_protocol::{Capability, Model, classic};

use super::classic::{Encoder, Kernel, Style};
use crate::Profile;
use crate::wire::Op;
pub use device::TaDevice;

/// More would make a larger code than a T5UIC1's.
const MAX_QR_BYTES: usize = 154;

impl Profile {
    /// A T5L with the TA kernel.
    pub const T5L_TA: Self = Self::of::<Ta>(Model::TA);
}

pub(crate) struct Ta;

impl Kernel for Ta {
    const STYLE: Style =
        Style { chinese_libraries: [20, 23, 26, 15], ascii_encoding: classic::GB2312, text_mode: 0, frame_micros: 0 };

    fn send_own(out: &mut Encoder<'_, '_>, op: &Op<'_>) {
        match *op {
            Op::Rotate(_) => _ = out.put(classic::Command::Spacing { across: 0, down: 0 }, 0),
            Op::Qr { at, scale, data }
                if out.wire.profile.model.can(Capability::QrCodes) && data.len() <= MAX_QR_BYTES =>
            {
                let command = Command::Qr { at, scale, data };
                out.put_own(command.micros(0), |checksum, frame| command.encode(checksum, frame));
            }
            _ => {}
        }
    }
}
