//! The files of a T5L: one library of backgrounds, one of icons, and on DGUS the pages.

use std::collections::BTreeMap;

use dwin_ui_assets::t5l::{MAX_JPEG, PageFile, SLOT_BYTES, SLOTS, TouchFile, write_icl};
use dwin_ui_assets::{AssetFile, FileKind, SourceImage};
use dwin_ui_protocol::FileFormat;

use crate::Panel;
use crate::artwork::{Art, Artwork};
use crate::font::Usage;
use crate::report::{Checked, Report, Span};

/// Reports each of `files` that would replace something which the document draws from.
pub(super) fn check_overwrites(files: &[AssetFile], artwork: &Artwork, usage: &Usage, panel: &Panel, report: &Report) {
    let FileFormat::Libraries { fonts, .. } = panel.traits().files else { return };
    for file in files {
        let is_backgrounds = file.slot == panel.background_slot;
        let field = if is_backgrounds { "background_slot" } else { "icon_slot" };
        let own = if is_backgrounds { artwork.pictures.values().next() } else { artwork.icons.first() };
        let own_span = own.map_or(Span::default(), |art| art.span);
        let overwrites = |span: Span, what: String| {
            let error = span.fault(format!("{} would overwrite {what}, which the document draws from", file.name));
            report.error(error.help(format!("move one of the two; `{field}` in `panel` places this file")));
        };
        for (library, span) in &artwork.stored_libraries {
            if file.slots().contains(&usize::from(*library)) {
                overwrites(*span, format!("the stored library {library}"));
            }
        }
        for (size, slots) in fonts.iter().filter(|(size, _)| usage.draws_chinese(*size)) {
            if file.slots().any(|slot| slots.contains(&(slot as u8))) {
                let side = 2 * size;
                let first = slots.start();
                let last = slots.end();
                overwrites(own_span, format!("the {side}×{side} Chinese font in slots {first} to {last}"));
            }
        }
        if let Some(span) = artwork.stored_picture.filter(|_| is_backgrounds) {
            let message =
                format!("{} would overwrite the library {} that holds this stored picture", file.name, file.slot);
            report.error(span.fault(message).help("a T5L has one library of backgrounds, so name a `File` for each"));
        }
        if let Some(message) = panel.background_slot_error().filter(|_| is_backgrounds && panel.version == 1) {
            report.error(own_span.fault(message));
        }
    }
}

pub(super) fn files(pictures: &BTreeMap<u8, Art>, icons: &[Art], panel: &Panel) -> Checked<Vec<AssetFile>> {
    let whole = Span::default();
    let encode = |(id, art): (u16, &Art)| {
        let file = art.image.to_jpeg_within(MAX_JPEG, 95);
        Ok((id, file.map_err(|error| art.span.fault(format!("`{}` {error}", art.name)))?))
    };
    let mut backgrounds: BTreeMap<u16, Vec<u8>> =
        pictures.iter().map(|(&id, art)| encode((id.into(), art))).collect::<Checked<_>>()?;
    let icon_files: BTreeMap<u16, Vec<u8>> = (0..).zip(icons).map(encode).collect::<Checked<_>>()?;
    let mut files = Vec::new();
    let mut add =
        |slot: u8, name: &str, kind, bytes| files.push(AssetFile { name: format!("{slot}{name}"), kind, slot, bytes });
    // A panel shows image 0 at power-on, and turns to no page that lacks one.
    let mut needed = u16::from(!backgrounds.is_empty());
    if panel.traits().is_retained {
        let pages = PageFile { pages: dwin_ui_serial::retained::pages(panel.size) };
        needed = pages.pages.len() as u16;
        // A file of no zones displaces those of an older project.
        add(13, "TouchFile.bin", FileKind::Touch, TouchFile::default().to_bytes());
        add(14, "ShowFile.bin", FileKind::Pages, pages.to_bytes().map_err(|error| whole.fault(error))?);
    }
    if needed > 0 {
        let black = SourceImage::new(panel.size, 0).to_jpeg(50).map_err(|error| whole.fault(error))?;
        (0..needed).for_each(|id| _ = backgrounds.entry(id).or_insert_with(|| black.clone()));
    }
    for (slot, name, images) in
        [(panel.icon_slot, "_icons.icl", icon_files), (panel.background_slot, "_backgrounds.icl", backgrounds)]
    {
        if !images.is_empty() {
            add(slot, name, FileKind::Library, write_icl(&images, false).map_err(|error| whole.fault(error))?);
        }
    }
    files.sort_by_key(|file| file.slot);
    let limits = files.iter().skip(1).map(|next| next.slot.into()).chain([SLOTS]);
    match files.iter().zip(limits).find(|(file, limit)| file.slots().end > *limit) {
        Some((file, limit)) => {
            let excess = file.bytes.len() - (limit - usize::from(file.slot)) * SLOT_BYTES;
            let span = pictures.values().chain(icons).next().map_or(whole, |art| art.span);
            Err(span
                .fault(format!("{} runs {excess} bytes into slot {limit}", file.name))
                .help("set `icon_slot` and `background_slot` in `panel`"))
        }
        None => Ok(files),
    }
}
