use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use dwin_ui::assets::{AssetFile, DwinSet, FileKind, Picture, SourceImage, builtin_glyph};

use crate::options::save;

const SHEET_COLUMNS: usize = 10;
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
struct Harvest {
    files: Vec<(String, Vec<u8>)>,
    icons: String,
    pictures: String,
    summary: String,
}

impl Unpack {
    pub fn execute(self) -> Result<()> {
        let (set, mut harvest) = (DwinSet::load(&self.set)?, Harvest::default());
        let rotation = self
            .rotation
            .map(|degrees| degrees.parse())
            .transpose()?
            .or(set.settings.map(|settings| settings.rotation))
            .unwrap_or(90);
        for file in &set.files {
            if file.kind == FileKind::Icons { harvest.library(file)? } else { harvest.picture(file, rotation)? }
        }
        if let Some(font) = &set.font {
            let ink = |x: u16, y: u16| {
                font.ascii(32 + (y / 32 * 32 + x / 16) as u8, 16).is_some_and(|glyph| glyph.get(x % 16, y % 32))
            };
            harvest.files.push((
                "font.png".into(),
                Picture::from_fn((512, 96), |x, y| if ink(x, y) { 0xFFFF } else { 0 }).to_png()?,
            ));
            harvest.summary += "the font: a specimen in font.png\n";
        }
        let snippet = format!(
            "// Paste what you need into a document.\nicons: {{\n{}}},\npictures: {{\n{}}},\n",
            harvest.icons, harvest.pictures
        );
        harvest.files.push(("snippet.ron".into(), snippet.into_bytes()));
        harvest.files.iter().try_for_each(|(name, bytes)| save(&self.out.join(name), bytes))?;
        Ok(std::io::stdout().write_all(harvest.summary.as_bytes())?)
    }
}

impl Harvest {
    fn picture(&mut self, file: &AssetFile, rotation: u16) -> Result<()> {
        let (slot, image) = (file.slot, SourceImage::decode_as_panel(&file.bytes)?.for_glass((360 - rotation) % 360));
        self.files.push((format!("picture-{slot}.png"), image.to_picture().to_png()?));
        self.pictures += &format!("    \"picture-{slot}\": Stored({slot}),\n");
        self.summary += &format!("{}: picture-{slot}.png\n", file.name);
        Ok(())
    }

    fn library(&mut self, file: &AssetFile) -> Result<()> {
        let (slot, icons) = (file.slot, file.icons()?);
        for (id, icon) in &icons {
            self.files.push((format!("library-{slot}/{id}.png"), icon.to_picture().to_png()?));
            self.icons +=
                &format!("    \"icon-{slot}-{id}\": Stored(library: {slot}, id: {id}, size: {:?}),\n", icon.size());
        }
        self.files.push((format!("library-{slot}.png"), contact_sheet(&icons).to_png()?));
        self.summary +=
            &format!("{}: {} icons in library-{slot}/, and their ids in library-{slot}.png\n", file.name, icons.len());
        Ok(())
    }
}

fn contact_sheet(icons: &[(u8, SourceImage)]) -> Picture {
    let thumbnail = |icon: &SourceImage| {
        let ((width, height), longest) = (icon.size(), icon.size().0.max(icon.size().1));
        let shrink = |side: u16| (u32::from(side) * u32::from(THUMBNAIL) / u32::from(longest)).max(1) as u16;
        if longest > THUMBNAIL {
            icon.covering((shrink(width), shrink(height))).to_picture()
        } else {
            icon.to_picture()
        }
    };
    let thumbnails: Vec<(u8, Picture)> = icons.iter().map(|(id, icon)| (*id, thumbnail(icon))).collect();
    let pitch = thumbnails.iter().map(|(_, icon)| icon.size().0).max().unwrap_or(0).max(24) + 8;
    let height_of = |row: &[(u8, Picture)]| row.iter().map(|(_, icon)| icon.size().1).max().unwrap_or(0) + CAPTION + 8;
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
