use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;
use dwin_ui::Document;
use dwin_ui::assets::{DwinSet, FileKind, Settings, t5l};
use dwin_ui::protocol::Checksum;

use crate::options::{PanelChoice, Stock};

/// A T5L with 8 MB of flash has this many slots, and usually keeps its backgrounds at this one.
const SMALL_FLASH: (usize, u8) = (32, 23);

#[derive(Args)]
pub struct Pack {
    file: PathBuf,
    /// The folder in which DWIN_SET is written
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    panel: PanelChoice,
    #[command(flatten)]
    stock: Stock,
    /// Also write the panel's CFG file, with the document's rotation, baud rate and CRC
    #[arg(long)]
    settings: bool,
    /// Start the images of a T5L's libraries on blocks of 2,048 bytes, which newer kernels may need
    #[arg(long)]
    aligned: bool,
}

pub fn ensure_takes_files(document: &Document) -> Result<()> {
    let panel = document.panel();
    ensure!(panel.profile.model.dwin_assets, "`{}` cannot take DWIN's picture and icon files", panel.name);
    Ok(())
}

impl Pack {
    pub fn execute(self) -> Result<()> {
        let stock = self.stock.load()?;
        let document = self.panel.holding(&stock).load(&self.file)?;
        ensure_takes_files(&document)?;
        if let Some(message) = document.panel().background_slot_error() {
            bail!(message);
        }
        let mut set = document.assets().clone();
        let panel = document.panel();
        let glass = panel.rotation.turn_size(panel.size);
        let crc = panel.profile.checksum != Checksum::None;
        let rotation = panel.rotation.degrees();
        let baud = panel.profile.baud;
        let model = panel.profile.model;
        if self.settings && panel.is_t5l() {
            // With no options, DGUS loads no old variables, and TA reports where it is touched and paints text's background.
            let backgrounds = panel.background_slot;
            let brightness = model.backlight.1;
            set.t5l_settings = Some(t5l::Settings { rotation, baud, crc, backgrounds, options: 0, brightness });
        } else if self.settings {
            set.settings = Some(Settings { glass, rotation, baud, crc });
        }
        for file in set.files.iter_mut().filter(|file| self.aligned && file.kind == FileKind::Library) {
            file.bytes = t5l::write_icl(&t5l::read_icl(&file.bytes)?, true)?;
        }
        if let Some([one, other]) = set.files.windows(2).find(|pair| pair[0].slots().end > pair[1].slots().start) {
            bail!("once it is aligned, {} runs into the slot of {}", one.name, other.name);
        }
        ensure_keeps_stored_libraries(&document, &set, &stock)?;
        let folder = self.out.join("DWIN_SET");
        set.save(&folder)?;

        let mut out = std::io::stdout().lock();
        writeln!(out, "slot  holds")?;
        let (slots, slot_bytes) = if panel.is_t5l() { FileKind::Library } else { FileKind::Icons }.flash();
        for slot in 0..slots {
            let holds = match set.files.iter().find(|file| file.slots().contains(&slot)) {
                Some(file) => format!(
                    "{:1$} {2:>6} bytes",
                    file.name,
                    if panel.is_t5l() { 18 } else { 7 },
                    (file.bytes.len() - (slot - usize::from(file.slot)) * slot_bytes).min(slot_bytes)
                ),
                // What a T5L's other slots hold is not known.
                None if panel.is_t5l() => continue,
                None if document.keeps_slot(slot) => "kept as it is".into(),
                None => "free".into(),
            };
            writeln!(out, "{slot:>4}  {holds}")?;
        }
        write_text_room(&mut out, &document)?;
        crate::tell(if set.files.is_empty() && !self.settings {
            "note: the document has no pictures of its own, so the panel needs no files".into()
        } else {
            format!("copy {} to a FAT32 card", folder.display())
        });
        if panel.is_t5l() {
            tell_of_slots(&document, &set, stock.t5l_settings.is_some());
        }
        Ok(())
    }
}

fn write_text_room(out: &mut impl Write, document: &Document) -> Result<()> {
    let rooms = document.text_room();
    if !rooms.is_empty() {
        writeln!(out, "\n{:<16} {:>8} {:>8} {:>12}", "font", "pictures", "bytes", "with no room")?;
    }
    for room in rooms {
        writeln!(out, "{:<16} {:>8} {:>8} {:>12}", room.font, room.pictures, room.bytes, room.left_out)?;
    }
    if let Some(largest) =
        rooms.iter().max_by_key(|room| room.bytes).filter(|_| rooms.iter().any(|room| room.left_out > 0))
    {
        crate::tell(format_args!(
            "note: `{}` takes the most room; each language, theme, colour and background stores its text again",
            largest.font
        ));
    }
    Ok(())
}

/// A document knows only where a stored library starts. The panel's own set also tells where it ends.
fn ensure_keeps_stored_libraries(document: &Document, set: &DwinSet, stock: &DwinSet) -> Result<()> {
    let is_drawn_from = |slot: u8| document.stored_icons().iter().any(|&(library, ..)| library == slot);
    for stored in stock.files.iter().filter(|file| is_drawn_from(file.slot)) {
        if let Some(own) = set.files.iter().find(|own| own.slots().any(|slot| stored.slots().contains(&slot))) {
            bail!("{} would overwrite part of {}, which the document draws from", own.name, stored.name);
        }
    }
    Ok(())
}

/// Nothing on the line tells a T5L's flash size or its background slot, and with a wrong one the screen stays blank.
fn tell_of_slots(document: &Document, set: &DwinSet, knows_settings: bool) {
    let slot = document.panel().background_slot;
    let (small_slots, small_slot) = SMALL_FLASH;
    if set.files.iter().any(|file| file.slots().end > small_slots) {
        crate::tell(format_args!(
            "note: a panel with 8 MB of flash ends at slot {}; for one, set `background_slot: {small_slot}` and an \
             `icon_slot` below {small_slots} in the document's `panel`",
            small_slots - 1
        ));
    }
    if set.files.iter().any(|file| file.slot == slot) && !knows_settings && set.t5l_settings.is_none() {
        crate::tell(format_args!(
            "note: the panel's settings must name slot {slot} for backgrounds; if they name another, set \
             `background_slot` in the document's `panel`, or pass the panel's own DWIN_SET as --assets"
        ));
    }
}
