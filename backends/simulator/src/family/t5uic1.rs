//! The T5UIC1 and its clones. The commands themselves are in `execute`, as other families share them.

use dwin_ui_protocol::Error;
use dwin_ui_protocol::t5uic1::{Command, Reply, Timing};

use super::Kernel;
use crate::describe::describe_t5uic1;
use crate::{Executed, Simulator};

pub(super) const KERNEL: Kernel = Kernel {
    execute,
    describe: |frame, checksum| Command::decode(frame, checksum).map(describe_t5uic1),
    opcode_at: 1,
    split: None,
    start: |_| {},
    touch: |_, _| {},
};

fn execute(panel: &mut Simulator, frame: &mut Executed<'_>) -> Result<(), Error> {
    let model = panel.hardware.model;
    let opcode = frame.opcode;
    match Command::decode(frame.bytes, panel.hardware.checksum) {
        _ if panel.hung => {}
        Err(Error::Checksum) => {
            panel.doubt("its CRC is wrong");
            panel.reply(Reply::CrcFailed);
        }
        _ if model.hangs_on.contains(opcode) => {
            panel.doubt(format!("command 0x{opcode:02X} freezes this panel"));
            panel.hung = true;
        }
        Ok(Command::AuxBaud { .. }) if model.aux_baud_moves_host => {
            panel.doubt("0x38 changes the speed of this panel's own line");
            panel.hung = true;
        }
        _ if !model.has(opcode) => panel.doubt(format!("this panel ignores command 0x{opcode:02X}")),
        command => {
            let command = command?;
            frame.paints = panel.execute(&command);
            frame.micros = Timing::GUIDE.micros(&command, panel.picture_pixels);
        }
    }
    Ok(())
}
