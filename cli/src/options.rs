//! Flags that several commands share.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use clap::builder::PossibleValuesParser;
use dwin_ui::assets::{DwinSet, FileKind};
use dwin_ui::protocol::{Checksum, Rotation};
use dwin_ui::simulator::{Hardware, Simulator};
use dwin_ui::{Document, Loader, Profile};

#[derive(Args, Clone)]
pub struct PanelChoice {
    /// The panel's model, in place of the document's
    #[arg(long, value_name = "MODEL", ignore_case = true, value_parser = PossibleValuesParser::new(Profile::ALL.iter().map(|(name, _)| name)))]
    pub panel: Option<String>,
    /// The speed of the line, in place of the document's or 115200
    #[arg(long, value_name = "N", value_parser = baud_parser())]
    pub baud: Option<u32>,
    /// The screen's size as it is mounted, in place of the document's or the model's usual one
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    pub size: Option<(u16, u16)>,
    /// Send only the forms of command that shipped firmware sends; the picture is the same, and takes more bytes
    #[arg(long)]
    pub careful: bool,
    /// The slot of a T5L's backgrounds, as the settings in `--assets` name it.
    #[arg(skip)]
    pub background_slot: Option<u8>,
}

pub fn baud_parser() -> clap::builder::RangedI64ValueParser<u32> {
    let (slowest, fastest) = Loader::BAUD_RATES.into_inner();
    clap::value_parser!(u32).range(i64::from(slowest)..=i64::from(fastest))
}

pub fn parse_size(text: &str) -> Result<(u16, u16), String> {
    let side = |side: &str| side.parse().ok().filter(|side| Loader::SIDES.contains(side));
    let size = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    size.ok_or_else(|| "a size is like 272x480, from 16 to 2048 each way".into())
}

impl PanelChoice {
    pub fn loader(&self) -> Result<Loader> {
        let mut loader = Loader::new();
        if let Some(name) = &self.panel {
            loader = loader.model(name)?;
        }
        if let Some(baud) = self.baud {
            loader = loader.baud(baud);
        }
        if let Some((width, height)) = self.size {
            loader = loader.size(width, height);
        }
        if let Some(slot) = self.background_slot {
            loader = loader.background_slot(slot);
        }
        Ok(if self.careful { loader.careful() } else { loader })
    }

    /// The same choice, for a panel that holds `stock`.
    pub fn holding(&self, stock: &DwinSet) -> Self {
        Self { background_slot: stock.t5l_settings.map(|settings| settings.backgrounds), ..self.clone() }
    }

    /// Loads a document and prints its warnings.
    pub fn load(&self, file: &Path) -> Result<Document> {
        let document = self.loader()?.load(file)?;
        document.warnings().iter().for_each(crate::tell);
        Ok(document)
    }

    pub fn profile(&self) -> Profile {
        let mut profile = self.panel.as_deref().and_then(Profile::named).unwrap_or(Profile::T5UIC1);
        profile.baud = self.baud.unwrap_or(profile.baud);
        if self.careful { profile.careful() } else { profile }
    }

    /// The model's usual check if `crc` is set, and otherwise none.
    pub fn checksum(&self, crc: bool) -> Checksum {
        if crc { self.profile().model.family.checksum() } else { Checksum::None }
    }

    /// A panel with no document behind it. Its glass is wider than high, so an upright size means a turn.
    pub fn simulator(&self, stock: &DwinSet, checksum: Checksum) -> Result<Simulator> {
        let model = self.profile().model;
        let turned = |(width, height): (u16, u16)| {
            if stock.settings.is_some_and(|settings| settings.rotation % 180 == 0) && width < height {
                (width, height)
            } else {
                (height, width)
            }
        };
        let size =
            self.size.or(stock.settings.map(|settings| turned(settings.glass))).unwrap_or(model.family.usual_size());
        let mut hardware = Hardware::new(model, size, if size.0 < size.1 { Rotation::Deg90 } else { Rotation::Deg0 });
        hardware.checksum = checksum;
        let mut simulator = Simulator::new(hardware);
        // A DGUS panel shows nothing without pages, so unless it is given some it has those that `pack` writes.
        if model.family.traits().is_retained && stock.files.iter().all(|file| file.kind != FileKind::Pages) {
            let loader = self.holding(stock).loader()?.size(size.0, size.1);
            simulator.install(loader.parse("", r#"Ui(pages: {"blank": ""})"#)?.assets());
        }
        simulator.install(stock);
        Ok(simulator)
    }
}

#[derive(Args, Clone)]
pub struct Stock {
    /// A DWIN_SET folder with the font, icons and pictures that the panel holds
    #[arg(long, value_name = "DIR")]
    pub assets: Option<PathBuf>,
}

impl Stock {
    pub fn load(&self) -> Result<DwinSet> {
        self.assets.as_deref().map_or_else(|| Ok(DwinSet::default()), load_set)
    }
}

/// Reads a DWIN_SET folder and prints its warnings.
pub fn load_set(folder: &Path) -> Result<DwinSet> {
    let set = DwinSet::load(folder)?;
    set.warnings.iter().for_each(crate::warn);
    Ok(set)
}

/// Writes a whole file or nothing, in a folder that is made if need be.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    Ok(dwin_ui::assets::write_atomically(path, bytes)?)
}

/// Writes several files, or none if one of them is an input.
pub fn save_all(files: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    files.iter().try_for_each(|(path, _)| dwin_ui::assets::inputs::ensure_writable(path))?;
    files.iter().try_for_each(|(path, bytes)| save(path, bytes))
}
