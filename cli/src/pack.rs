use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use dwin_ui::Document;
use dwin_ui::assets::{SLOT_BYTES, SLOTS, Settings};
use dwin_ui::protocol::Checksum;

use crate::options::PanelChoice;

#[derive(Args)]
pub struct Pack {
    file: PathBuf,
    /// The folder in which DWIN_SET is written
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    panel: PanelChoice,
    /// Also write T5UIC1.CFG, with the document's size, rotation, baud rate and CRC
    #[arg(long)]
    settings: bool,
}

pub fn ensure_takes_files(document: &Document) -> Result<()> {
    let panel = document.panel();
    ensure!(panel.profile.model.dwin_assets, "`{}` cannot take DWIN's picture and icon files", panel.name);
    Ok(())
}

impl Pack {
    pub fn execute(self) -> Result<()> {
        let document = self.panel.load(&self.file)?;
        ensure_takes_files(&document)?;
        let (mut set, panel) = (document.assets().clone(), document.panel());
        let (glass, crc) = (panel.rotation.turn_size(panel.size), panel.profile.checksum != Checksum::None);
        set.settings = self.settings.then_some(Settings {
            glass,
            rotation: panel.rotation.degrees(),
            baud: panel.profile.baud,
            crc,
        });
        let folder = self.out.join("DWIN_SET");
        set.save(&folder)?;

        let mut out = std::io::stdout().lock();
        writeln!(out, "slot  holds")?;
        for slot in 0..SLOTS {
            let holds = match set.files.iter().find(|file| file.slots().contains(&slot)) {
                Some(file) => format!(
                    "{:7} {:>6} bytes",
                    file.name,
                    (file.bytes.len() - (slot - usize::from(file.slot)) * SLOT_BYTES).min(SLOT_BYTES)
                ),
                None if document.keeps_slot(slot) => "kept as it is".into(),
                None => "free".into(),
            };
            writeln!(out, "{slot:>4}  {holds}")?;
        }
        crate::tell(if set.files.is_empty() && !self.settings {
            "note: the document has no pictures of its own, so the panel needs no files".into()
        } else {
            format!("copy {} to a FAT32 card", folder.display())
        });
        Ok(())
    }
}
