//! The display of the Ender 3 V3 SE, which has some commands of TA's and some of the T5UIC1's.

use dwin_ui_protocol::ender3v3se::{CLASSIC, Command};
use dwin_ui_protocol::t5uic1::{self, Timing};
use dwin_ui_protocol::{Error, classic as shared};

use super::Kernel;
use super::classic::{self, Variant};
use crate::describe::{describe_classic, describe_t5uic1, plainly};
use crate::{Executed, Simulator};

pub(super) const KERNEL: Kernel = Kernel {
    execute,
    describe: |frame, checksum| match Command::decode(frame, checksum)? {
        Command::Classic(shared) => Ok(describe_classic(shared)),
        own => Ok(t5uic1::Command::decode(frame, checksum).map_or_else(|_| plainly(own), describe_t5uic1)),
    },
    touch: |_, _| {},
    ..classic::KERNEL
};

const VARIANT: Variant = Variant { greeting: None, chinese_libraries: [0; 4], text_mode: 0 };

fn execute(panel: &mut Simulator, frame: &mut Executed<'_>) -> Result<(), Error> {
    let checksum = panel.hardware.checksum;
    frame.micros = match Command::decode(frame.bytes, checksum)? {
        Command::Classic(command) => {
            let has_several = matches!(command, shared::Command::Fill { areas } | shared::Command::Erase { areas } if areas.0.len() > 1);
            if has_several || !CLASSIC.contains(&frame.opcode) {
                panel.doubt(format!("this panel is not known to take command 0x{:02X} in this form", frame.opcode));
            }
            panel.execute_classic(&command, &VARIANT);
            shared::micros(&command, panel.picture_pixels)
        }
        Command::ShowJpeg { at, address, .. } => {
            panel.buffer_jpeg(at, address);
            Timing::GUIDE.micros(&t5uic1::Command::DacaiPicture { at, address }, panel.picture_pixels)
        }
        _ => {
            let command = t5uic1::Command::decode(frame.bytes, checksum)?;
            panel.execute(&command);
            Timing::GUIDE.micros(&command, 0)
        }
    };
    Ok(())
}
