use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use dwin_ui::assets::{AssetFile, FileKind, Fingerprint, SLOT_BYTES, SLOTS};
use dwin_ui::protocol::Capability;
use dwin_ui::protocol::t5uic1::{Command, Memory};
use dwin_ui::protocol::{Checksum, TAIL};
use dwin_ui::{Device, DeviceError, Port, Profile};
use indicatif::{ProgressBar, ProgressStyle};

use crate::options::{PanelChoice, load_set};

/// What one read returns.
const BLOCK: usize = 240;
const PASSES: usize = 12;
const READ_TIME: Duration = Duration::from_millis(250);
const STORE_TIME: Duration = Duration::from_secs(4);

#[derive(Args)]
pub struct Upload {
    #[arg(required_unless_present = "restore")]
    file: Option<PathBuf>,
    /// Install the pictures and icons of this folder instead, such as the stock set
    #[arg(long, value_name = "DWIN_SET", conflicts_with = "file")]
    restore: Option<PathBuf>,
    /// The panel expects a CRC; a document says so itself
    #[arg(long, conflicts_with = "file")]
    crc: bool,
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
    /// The files to install, and the panel that takes them.
    fn files(&self) -> Result<(Vec<AssetFile>, Profile)> {
        if let Some(file) = &self.file {
            let document = self.panel.load(file)?;
            crate::pack::ensure_takes_files(&document)?;
            return Ok((document.assets().files.clone(), document.panel().profile));
        }
        let folder = self.restore.as_deref().context("name a document, or a folder with --restore")?;
        let set = load_set(folder)?;
        let is_uploadable = |file: &AssetFile| matches!(file.kind, FileKind::Picture | FileKind::Icons);
        ensure!(
            !set.files.is_empty() && set.files.iter().all(is_uploadable),
            "{} is not a T5UIC1's set of pictures and icons; other files can only be installed from a card",
            folder.display()
        );
        if set.font.is_some() || set.settings.is_some() {
            crate::tell("note: a font and settings can only be installed from a card, so they stay as they are");
        }
        let mut profile = self.panel.profile();
        profile.checksum = if self.crc { Checksum::Crc } else { Checksum::None };
        Ok((set.files, profile))
    }

    pub fn execute(self) -> Result<()> {
        let (files, profile) = self.files()?;
        ensure!(
            profile.model.can(Capability::StorePicture) && profile.model.dwin_assets,
            "this model cannot store pictures from the line; use `pack` and a card"
        );
        let slots: Vec<(u8, &[u8])> =
            files.iter().flat_map(|file| (file.slot..SLOTS as u8).zip(file.bytes.chunks(SLOT_BYTES))).collect();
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
        let mut port = Port::open(&self.port, profile.baud)?;
        ensure!(self.yes || is_confirmed()?, "nothing was written; answer `y`, or pass --yes");

        // An upload that was interrupted may have left half a frame.
        port.write_all(&TAIL)?;
        port.set_timeout(STORE_TIME / 4)?;
        let mut device = Device::new(port, profile);
        device.handshake().with_context(|| {
            format!(
                "no panel answers on {}; the likely causes are the wiring, another baud rate or a CRC mismatch, and \
         `dwin-ui doctor` can tell more",
                self.port.display()
            )
        })?;
        // An animation would read the slots while they change.
        device.send(&Command::RunAnimations { groups: 0 })?;
        let mut stored = [0; Fingerprint::LENGTH];
        let is_free =
            device.read(Memory::Flash, Fingerprint::ADDRESS, &mut stored).is_ok() && Fingerprint::may_replace(&stored);
        let mark = |device: &mut Device<Port>, fingerprint: Fingerprint| {
            if !is_free || leave(device, &fingerprint).is_err() {
                return Err("no fingerprint is left on the panel, so `run` cannot tell which files it holds");
            }
            Ok(())
        };
        _ = mark(&mut device, Fingerprint::unfinished());
        let bar = ProgressBar::new(slots.iter().map(|(_, bytes)| 2 * bytes.len() as u64).sum());
        bar.set_style(ProgressStyle::with_template("{msg} {wide_bar} {percent}% {eta}")?);
        for (slot, bytes) in slots {
            bar.set_message(format!("slot {slot}"));
            install(&mut device, slot, bytes, profile.line_micros(2 * BLOCK as u32), &bar)
                .with_context(|| format!("slot {slot} was not stored; run the upload again to finish it"))?;
            bar.suspend(|| writeln!(std::io::stdout(), "slot {slot}: {} bytes stored", bytes.len()))?;
        }
        bar.finish_and_clear();
        if let Err(note) = mark(&mut device, Fingerprint::of(&files)) {
            crate::tell(format_args!("note: {note}"));
        }
        Ok(())
    }
}

/// A write to flash cannot be checked before it lands. On a line with no CRC, one whose address is damaged could hit
/// other data, so the line must first prove clean with the same bytes in SRAM.
fn leave(device: &mut Device<Port>, fingerprint: &Fingerprint) -> Result<()> {
    device.port().set_timeout(STORE_TIME)?;
    for memory in [Memory::Sram, Memory::Flash] {
        let mut copy = [0; Fingerprint::LENGTH];
        device.write(memory, Fingerprint::ADDRESS, fingerprint.bytes())?;
        device.read(memory, Fingerprint::ADDRESS, &mut copy)?;
        ensure!(copy == fingerprint.bytes(), "it reads back wrong");
    }
    Ok(())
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
            // A panel cannot read the last byte of SRAM. Our own files leave it unused, but a stock library does not.
            let readable = &block[..block.len().min(SLOT_BYTES - 1 - usize::from(address))];
            match device.read(Memory::Sram, address, &mut copy[..readable.len()]) {
                Ok(()) if copy.starts_with(readable) => {}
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
