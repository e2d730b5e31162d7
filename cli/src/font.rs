use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use dwin_ui::assets::{PanelFont, Picture, Typeface, read_file};

use crate::options::save_all;

const MAX_FILE: usize = 64 << 20;
const SPECIMEN_WIDTH: u16 = 1024;
const SPECIMEN_MARGIN: u16 = 8;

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
    /// Where the picture of every glyph goes, in place of specimen.png beside the font
    #[arg(long, value_name = "FILE")]
    specimen: Option<PathBuf>,
}

impl Font {
    pub fn execute(self) -> Result<()> {
        let specimen_path = self.specimen.clone().unwrap_or_else(|| self.out.with_file_name("specimen.png"));

        let typeface =
            Typeface::parse(read_file(&self.typeface, MAX_FILE)?).map_err(|error| error.in_file(&self.typeface))?;
        let base = PanelFont::parse(read_file(&self.base, MAX_FILE)?).map_err(|error| error.in_file(&self.base))?;
        let missing: String = ('!'..='~').filter(|&character| typeface.glyph(character, 16).is_none()).collect();
        if !missing.is_empty() {
            crate::tell(format_args!("warning: the base font's glyphs stay for {missing}"));
        }
        let font = base.with_typeface(&typeface);
        for warning in legibility_warnings(&font) {
            crate::warn(warning);
        }
        save_all(&[(self.out.clone(), font.bytes().into()), (specimen_path.clone(), specimen(&font).to_png()?)])?;
        let out = self.out.display();
        let typeface = self.typeface.display();
        let specimen = specimen_path.display();
        Ok(writeln!(std::io::stdout(), "{out}: ten sizes of {typeface}, shown in {specimen}")?)
    }
}

/// Names the glyphs that came out blank or the same as another, and the fonts in which they did.
fn legibility_warnings(font: &PanelFont) -> Vec<String> {
    let mut faults = BTreeMap::<String, Vec<String>>::new();
    for (number, size) in PanelFont::SIZES.into_iter().enumerate() {
        let glyphs: Vec<_> =
            (b'!'..=b'~').filter_map(|code| Some((char::from(code), font.ascii(code, size)?))).collect();
        for (index, (character, glyph)) in glyphs.iter().enumerate() {
            let fault = match glyphs[..index].iter().find(|(_, earlier)| earlier == glyph) {
                _ if glyph.is_blank() => format!("`{character}` is blank"),
                Some((twin, _)) => format!("`{character}` looks the same as `{twin}`"),
                None => continue,
            };
            faults.entry(fault).or_default().push(number.to_string());
        }
    }
    faults.into_iter().map(|(fault, fonts)| format!("{fault} in font {}", fonts.join(", "))).collect()
}

/// Every printable glyph in every size.
fn specimen(font: &PanelFont) -> Picture {
    let mut places = Vec::new();
    let mut top = SPECIMEN_MARGIN;
    for size in PanelFont::SIZES {
        let width = u16::from(size);
        let columns = (SPECIMEN_WIDTH - 2 * SPECIMEN_MARGIN) / width;
        for (index, code) in (0..).zip(b'!'..=b'~') {
            places.push((code, size, SPECIMEN_MARGIN + index % columns * width, top + index / columns * 2 * width));
        }
        top += u16::from(b'~' - b' ').div_ceil(columns) * 2 * width + SPECIMEN_MARGIN;
    }
    let mut sheet = Picture::new((SPECIMEN_WIDTH, top), 0);
    for (code, size, x, y) in places {
        if let Some(glyph) = font.ascii(code, size) {
            sheet.paste(&Picture::from_fn(glyph.size(), |x, y| if glyph.get(x, y) { 0xFFFF } else { 0 }), x, y);
        }
    }
    sheet
}
