//! A T5L with the TA kernel.

use dwin_ui_assets::rgb565;
use dwin_ui_protocol::Error;
use dwin_ui_protocol::ta::{Command, Reply};

use super::Kernel;
use super::classic::{self, Variant};
use crate::describe::{describe_classic, plainly};
use crate::{Executed, Simulator};

pub(super) const KERNEL: Kernel = Kernel {
    execute,
    describe: |frame, checksum| match Command::decode(frame, checksum)? {
        Command::Classic(shared) => Ok(describe_classic(shared)),
        own => Ok(plainly(own)),
    },
    ..classic::KERNEL
};

/// After its version, the greeting tells its options.
const VARIANT: Variant =
    Variant { greeting: Some(b"OK_V1.0\0\0\x10"), chinese_libraries: [20, 23, 26, 15], text_mode: 0 };

fn execute(panel: &mut Simulator, frame: &mut Executed<'_>) -> Result<(), Error> {
    let command = Command::decode(frame.bytes, panel.hardware.checksum)?;
    match command {
        Command::Classic(shared) => panel.execute_classic(&shared, &VARIANT),
        Command::TruePalette { foreground, background } => {
            panel.ram.classic.palette = [foreground, background].map(rgb565)
        }
        Command::Transition { id, .. } => panel.show_background(id),
        Command::Qr { at, scale, data } => panel.qr(at, scale, data),
        Command::SaveBuffer { slot, quarter } => {
            panel.doubt("it writes flash, which the simulator does not keep");
            panel.answer(|checksum, frame| Reply::BufferSaved { slot, quarter }.encode(checksum, frame));
        }
        _ => {}
    }
    frame.micros = command.micros(panel.picture_pixels);
    Ok(())
}
