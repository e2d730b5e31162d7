use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use dwin_ui::assets::{PanelFont, Typeface, read_file};

use crate::options::{keep_apart, save};

const MAX_FILE: usize = 64 << 20;

#[derive(Args)]
pub struct Font {
    /// A TTF, OTF or BDF file
    typeface: PathBuf,
    /// The panel's present 0T5UIC1.HZK, whose QR tables and Chinese glyphs are kept
    #[arg(long, value_name = "FILE")]
    base: PathBuf,
    /// The file to write; name it 0T5UIC1.HZK and put it in DWIN_SET
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
}

impl Font {
    pub fn execute(self) -> Result<()> {
        keep_apart([&Some(self.out.clone())], &[self.typeface.clone(), self.base.clone()])?;
        let typeface =
            Typeface::parse(read_file(&self.typeface, MAX_FILE)?).map_err(|error| error.in_file(&self.typeface))?;
        let base = PanelFont::parse(read_file(&self.base, MAX_FILE)?).map_err(|error| error.in_file(&self.base))?;
        let missing: String = ('!'..='~').filter(|&character| typeface.glyph(character, 16).is_none()).collect();
        if !missing.is_empty() {
            crate::tell(format_args!("warning: the base font's glyphs stay for {missing}"));
        }
        save(&self.out, base.with_typeface(&typeface).bytes())?;
        Ok(writeln!(std::io::stdout(), "{}: ten sizes of {}", self.out.display(), self.typeface.display())?)
    }
}
