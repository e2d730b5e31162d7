use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use dwin_ui::assets::{AssetFile, Bitmap, FileKind, Picture, SourceImage, builtin_glyph, t5l};

use crate::options::{load_set, save_all};

const SHEET_COLUMNS: usize = 10;
const MAX_ON_SHEET: usize = 2000;
/// Larger icons are shown smaller on a sheet.
const THUMBNAIL: u16 = 112;
const CAPTION: u16 = 20;
const PAPER: u16 = 0x31A6;

#[derive(Args)]
pub struct Unpack {
    /// A DWIN_SET folder, or a folder that holds one
    #[arg(value_name = "DIR")]
    set: PathBuf,
    /// Where the pictures go
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// How the panel is mounted, for turning full-screen pictures upright; by default as its settings say, or 90
    #[arg(long, value_name = "DEGREES", value_parser = ["0", "90", "180", "270"])]
    rotation: Option<String>,
}

/// What unpacking makes. All is decoded before any of it is written.
#[derive(Default)]
struct Unpacked {
    files: Vec<(String, Vec<u8>)>,
    icons: String,
    pictures: String,
    summary: String,
}

impl Unpack {
    pub fn execute(self) -> Result<()> {
        let set = load_set(&self.set)?;
        let mut unpacked = Unpacked::default();
        let rotation = self
            .rotation
            .map(|degrees| degrees.parse())
            .transpose()?
            .or(set.settings.map(|settings| settings.rotation))
            .unwrap_or(90);
        for file in &set.files {
            let outcome = match file.kind {
                FileKind::Icons | FileKind::Library => unpacked.library(file),
                FileKind::Picture => unpacked.picture(file, rotation),
                FileKind::Pages => unpacked.pages(file),
                FileKind::Touch => unpacked.zones(file),
                FileKind::T5lFont => unpacked.specimen(|code| t5l::glyph(&file.bytes, code, 16)),
                _ => Ok(()),
            };
            outcome.unwrap_or_else(|error| crate::warn(format_args!("{error:#}; it is left out")));
        }
        if let Some(font) = &set.font {
            unpacked.specimen(|code| font.ascii(code, 16))?;
        }
        let snippet = format!(
            "// Paste what you need into a document.\nicons: {{\n{}}},\npictures: {{\n{}}},\n",
            unpacked.icons, unpacked.pictures
        );
        unpacked.files.push(("snippet.ron".into(), snippet.into_bytes()));
        let files: Vec<_> = unpacked.files.into_iter().map(|(name, bytes)| (self.out.join(name), bytes)).collect();
        save_all(&files)?;
        Ok(std::io::stdout().write_all(unpacked.summary.as_bytes())?)
    }
}

fn hex_words(words: impl Iterator<Item = u16>) -> String {
    words.map(|word| format!("{word:04X}")).collect::<Vec<_>>().join(" ")
}

impl Unpacked {
    fn specimen(&mut self, glyph: impl Fn(u8) -> Option<Bitmap>) -> Result<()> {
        let glyphs: Vec<Option<Bitmap>> = (32..128).map(glyph).collect();
        let ink = |x: u16, y: u16| {
            glyphs[usize::from(y / 32 * 32 + x / 16)].as_ref().is_some_and(|glyph| glyph.get(x % 16, y % 32))
        };
        self.files.push((
            "font.png".into(),
            Picture::from_fn((512, 96), |x, y| if ink(x, y) { 0xFFFF } else { 0 }).to_png()?,
        ));
        self.summary += "the font: a specimen in font.png\n";
        Ok(())
    }

    fn pages(&mut self, file: &AssetFile) -> Result<()> {
        let pages = t5l::PageFile::parse(&file.bytes)?.pages;
        let mut table = "page\tkind\tvariable\tpointer\tdescriptor\n".to_owned();
        for (page, record) in
            pages.iter().enumerate().flat_map(|(page, records)| records.iter().map(move |record| (page, record)))
        {
            let words: Vec<u16> = record.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect();
            let kinds = [
                (0x00, "icon"),
                (0x01, "animation"),
                (0x02, "slider"),
                (0x08, "jpeg"),
                (0x10, "number"),
                (0x11, "text"),
                (0x20, "curve"),
                (0x21, "graphics"),
                (0x25, "qr"),
            ];
            let kind = kinds
                .iter()
                .find(|(code, _)| *code == record[1])
                .map_or(format!("type {:02X}", record[1]), |&(_, name)| name.into());
            let descriptor = hex_words(words[3..].iter().copied().take(words[2].into()));
            table += &format!("{page}\t{kind}\t0x{:04X}\t0x{:04X}\t{descriptor}\n", words[3], words[1]);
        }
        self.summary +=
            &format!("{}: {} controls in controls.tsv\n", file.name, pages.iter().map(Vec::len).sum::<usize>());
        self.files.push(("controls.tsv".into(), table.into_bytes()));
        Ok(())
    }

    fn zones(&mut self, file: &AssetFile) -> Result<()> {
        let zones = t5l::TouchFile::parse(&file.bytes)?.zones;
        let mut table = "page\tleft\ttop\tright\tbottom\tnext\tcode\tvariable\trest\n".to_owned();
        for zone in &zones {
            let next = if zone[5] < 0xFF00 { zone[5].to_string() } else { String::new() };
            let variable = if let [first, second, ..] = zone[8..] {
                format!("0x{:04X}", first << 8 | second >> 8)
            } else {
                String::new()
            };
            let corners = zone[1..5].iter().map(u16::to_string).collect::<Vec<_>>().join("\t");
            let rest = hex_words(zone[8..].iter().copied());
            table += &format!("{}\t{corners}\t{next}\t{:04X}\t{variable}\t{rest}\n", zone[0] & 0x0FFF, zone[7]);
        }
        self.summary += &format!("{}: {} zones in touch.tsv\n", file.name, zones.len());
        self.files.push(("touch.tsv".into(), table.into_bytes()));
        Ok(())
    }

    fn picture(&mut self, file: &AssetFile, rotation: u16) -> Result<()> {
        let slot = file.slot;
        let image = SourceImage::decode_as_panel(&file.bytes)?.for_glass((360 - rotation) % 360);
        self.files.push((format!("picture-{slot}.png"), image.to_picture().to_png()?));
        self.pictures += &format!("    \"picture-{slot}\": Stored({slot}),\n");
        self.summary += &format!("{}: picture-{slot}.png\n", file.name);
        Ok(())
    }

    fn library(&mut self, file: &AssetFile) -> Result<()> {
        let slot = file.slot;
        let mut icons = Vec::new();
        for (id, icon) in file.each_icon()? {
            match icon {
                Ok(icon) => icons.push((id, icon)),
                Err(error) => crate::warn(format_args!("{error}; it is left out")),
            }
        }
        for (id, icon) in &icons {
            self.files.push((format!("library-{slot}/{id}.png"), icon.to_picture().to_png()?));
            // A document names icons by one byte.
            if *id < 256 {
                self.icons +=
                    &format!("    \"icon-{slot}-{id}\": Stored(library: {slot}, id: {id}, size: {:?}),\n", icon.size());
            }
        }
        self.files
            .push((format!("library-{slot}.png"), contact_sheet(&icons[..icons.len().min(MAX_ON_SHEET)]).to_png()?));
        self.summary += &format!(
            "{}: {} in library-{slot}/, with ids in library-{slot}.png\n",
            file.name,
            match icons.len() {
                1 => "1 icon".into(),
                count => format!("{count} icons"),
            }
        );
        Ok(())
    }
}

fn contact_sheet(icons: &[(u16, SourceImage)]) -> Picture {
    let thumbnail = |icon: &SourceImage| {
        let (width, height) = icon.size();
        let longest = icon.size().0.max(icon.size().1);
        let shrink = |side: u16| (u32::from(side) * u32::from(THUMBNAIL) / u32::from(longest)).max(1) as u16;
        if longest > THUMBNAIL {
            icon.covering((shrink(width), shrink(height))).to_picture()
        } else {
            icon.to_picture()
        }
    };
    let thumbnails: Vec<(u16, Picture)> = icons.iter().map(|(id, icon)| (*id, thumbnail(icon))).collect();
    let pitch = thumbnails.iter().map(|(_, icon)| icon.size().0).max().unwrap_or(0).max(24) + 8;
    let height_of = |row: &[(u16, Picture)]| row.iter().map(|(_, icon)| icon.size().1).max().unwrap_or(0) + CAPTION + 8;
    let mut sheet = Picture::new(
        (pitch * SHEET_COLUMNS as u16 + 8, thumbnails.chunks(SHEET_COLUMNS).map(height_of).sum::<u16>() + 8),
        PAPER,
    );
    let mut top = 4;
    for row in thumbnails.chunks(SHEET_COLUMNS) {
        for (left, (id, icon)) in (8..).step_by(pitch.into()).zip(row) {
            for (left, glyph) in
                (left..).step_by(8).zip(id.to_string().chars().filter_map(|digit| builtin_glyph(digit, 8)))
            {
                sheet.paste(
                    &Picture::from_fn(glyph.size(), |x, y| if glyph.get(x, y) { 0xFFFF } else { PAPER }),
                    left,
                    top,
                );
            }
            sheet.paste(icon, left, top + CAPTION);
        }
        top += height_of(row);
    }
    sheet
}
