use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use dwin_ui::assets::SLOT_BYTES;
use dwin_ui::protocol::TAIL;
use dwin_ui::protocol::t5uic1::Memory;
use dwin_ui::{Device, DeviceError, Port};
use indicatif::{ProgressBar, ProgressStyle};

use crate::options::PanelChoice;

/// What one read returns.
const BLOCK: usize = 240;
const PASSES: usize = 12;
const READ_TIME: Duration = Duration::from_millis(250);
const STORE_TIME: Duration = Duration::from_secs(4);

#[derive(Args)]
pub struct Upload {
    file: PathBuf,
    /// The serial port, such as /dev/ttyUSB0
    #[arg(long, value_name = "DEV")]
    port: PathBuf,
    #[command(flatten)]
    panel: PanelChoice,
    /// Do not ask before overwriting slots
    #[arg(long)]
    yes: bool,
}

impl Upload {
    pub fn execute(self) -> Result<()> {
        let document = self.panel.load(&self.file)?;
        crate::pack::ensure_takes_files(&document)?;
        let (panel, files) = (document.panel(), &document.assets().files);
        ensure!(
            panel.profile.model.has(0x33) && !panel.is_t5l(),
            "`{}` cannot store pictures from the line; use `pack` and a card",
            panel.name
        );
        // The last byte of SRAM cannot be read back, so packing leaves it unused.
        let slots: Vec<(u8, &[u8])> = files
            .iter()
            .flat_map(|file| {
                (file.slot..).zip(file.bytes.chunks(SLOT_BYTES).map(|bytes| &bytes[..bytes.len().min(SLOT_BYTES - 1)]))
            })
            .collect();
        if slots.is_empty() {
            crate::tell("note: the document has no pictures of its own, so there is nothing to upload");
            return Ok(());
        }
        let numbers: Vec<String> = slots.iter().map(|(slot, _)| slot.to_string()).collect();
        crate::tell(format_args!(
            "this overwrites slot{} {} of the panel for good",
            if slots.len() == 1 { "" } else { "s" },
            numbers.join(", ")
        ));
        let mut port = Port::open(&self.port, panel.profile.baud)?;
        ensure!(self.yes || is_confirmed()?, "nothing was written; answer `y`, or pass --yes");

        // An upload that was interrupted may have left half a frame.
        port.write_all(&TAIL)?;
        port.set_timeout(STORE_TIME / 4)?;
        let mut device = Device::new(port, panel.profile);
        device
            .handshake()
            .with_context(|| format!("no panel on {}; `dwin-ui doctor` can tell more", self.port.display()))?;
        let bar = ProgressBar::new(slots.iter().map(|(_, bytes)| 2 * bytes.len() as u64).sum());
        bar.set_style(ProgressStyle::with_template("{msg} {wide_bar} {percent}% {eta}")?);
        for (slot, bytes) in slots {
            bar.set_message(format!("slot {slot}"));
            install(&mut device, slot, bytes, panel.profile.line_micros(2 * BLOCK as u32), &bar)
                .with_context(|| format!("slot {slot} was not stored; run the upload again to finish it"))?;
            bar.suspend(|| writeln!(std::io::stdout(), "slot {slot}: {} bytes stored", bytes.len()))?;
        }
        bar.finish_and_clear();
        Ok(())
    }
}

fn is_confirmed() -> Result<bool> {
    write!(std::io::stderr(), "go on? [y/N] ")?;
    let mut answer = String::new();
    std::io::stdin().read_line(&mut answer)?;
    Ok(["y", "yes"].contains(&&*answer.trim().to_ascii_lowercase()))
}

/// Stores SRAM only once all of it has read back right with no write in between, as a damaged write can land anywhere.
fn install(device: &mut Device<Port>, slot: u8, bytes: &[u8], block_micros: u32, bar: &ProgressBar) -> Result<()> {
    let blocks = || (0..=u16::MAX).step_by(BLOCK).zip(bytes.chunks(BLOCK));
    device.port().set_timeout(READ_TIME + Duration::from_micros(block_micros.into()))?;
    let mut wrong: Vec<(u16, &[u8])> = blocks().collect();
    for pass in 0..PASSES {
        let advance = |block: &[u8]| bar.inc(if pass == 0 { block.len() as u64 } else { 0 });
        for (address, block) in wrong.drain(..) {
            device.write(Memory::Sram, address, block)?;
            advance(block);
        }
        for (address, block) in blocks() {
            let mut copy = [0; BLOCK];
            match device.read(Memory::Sram, address, &mut copy[..block.len()]) {
                Ok(()) if copy.starts_with(block) => {}
                Ok(()) => wrong.push((address, block)),
                Err(DeviceError::Silent) => device.handshake().map(|()| wrong.push((address, block)))?,
                Err(error) => return Err(error.into()),
            }
            advance(block);
        }
        if wrong.is_empty() {
            device.port().set_timeout(STORE_TIME)?;
            return Ok(device.store_picture(slot)?);
        }
    }
    bail!("SRAM still reads back wrong after {PASSES} passes; the line is too noisy, so shorten it or lower its speed")
}
