//! The files of a panel with sixteen slots: a JPEG for each picture, and one library of icons.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use dwin_ui_assets::{AssetFile, FileKind, SLOT_BYTES, SourceImage, write_library};

use crate::Panel;
use crate::artwork::{Art, Artwork, MORE_SLOTS};
use crate::report::{Checked, Report, Span};

/// A panel cannot read the last byte of a slot.
const MAX_JPEG: usize = SLOT_BYTES - 1;
const STOCK_FILES: [(&str, RangeInclusive<usize>); 3] =
    [("the English menu text", 1..=1), ("the Chinese menu text", 2..=2), ("the icon library 9.ICO", 9..=15)];

pub fn files(pictures: &BTreeMap<u8, Art>, artwork: &Artwork, panel: &Panel, report: &Report) -> Vec<AssetFile> {
    let picture = |(&slot, art): (&u8, &Art)| {
        let bytes = report.check(encode(art, &art.image.for_glass(panel.rotation.degrees()), 95))?;
        Some(AssetFile { name: format!("{slot}.jpg"), kind: FileKind::Picture, slot, bytes })
    };
    let mut files: Vec<AssetFile> = pictures.iter().filter_map(picture).collect();
    files.extend(artwork.library.and_then(|slot| report.check(library(artwork, slot))));
    files.sort_by_key(|file| file.slot);
    files
}

fn library(artwork: &Artwork, slot: u8) -> Checked<AssetFile> {
    let room = (1 + (usize::from(slot) + 1..).take_while(|&slot| artwork.is_free(slot)).count()) * SLOT_BYTES;
    let mut excess = 0;
    for quality in [98, 95, 90, 80, 70, 60, 50] {
        // Only a library with text needs the room, and others stay as panels already hold them.
        let compact = |icon: &Art| icon.image.to_compact_jpeg(quality).ok().filter(|file| file.len() <= MAX_JPEG);
        let file = |icon: &Art| {
            let compact = (!artwork.text_room.is_empty()).then(|| compact(icon)).flatten();
            Ok((icon.image.size(), compact.map_or_else(|| encode(icon, &icon.image, quality), Ok)?))
        };
        let bytes = write_library(&artwork.icons.iter().map(file).collect::<Checked<Vec<_>>>()?);
        if bytes.len() <= room {
            return Ok(AssetFile { name: format!("{slot}.ICO"), kind: FileKind::Icons, slot, bytes });
        }
        excess = bytes.len() - room;
    }
    let largest =
        artwork.icons.iter().max_by_key(|icon| u32::from(icon.image.size().0) * u32::from(icon.image.size().1));
    let (name, span) = largest.map_or(("", Span::default()), |icon| (&icon.name, icon.span));
    let message =
        format!("the icons are {excess} bytes over the {room} that are free from slot {slot}; `{name}` is the largest");
    Err(span.fault(message).help(MORE_SLOTS))
}

fn encode(art: &Art, image: &SourceImage, best: u8) -> Checked<Vec<u8>> {
    image.to_jpeg_within(MAX_JPEG, best).map_err(|error| art.span.fault(format!("`{}` {error}", art.name)))
}

/// Warns of the stock files that a version 1 document replaces.
pub fn warn_of_overwrites(files: &[AssetFile], artwork: &Artwork, report: &Report) {
    let filled: Vec<usize> = files.iter().flat_map(AssetFile::slots).collect();
    let describe = |(what, slots): (&str, RangeInclusive<usize>)| {
        let lost: Vec<String> = slots.filter(|slot| filled.contains(slot)).map(|slot| slot.to_string()).collect();
        (!lost.is_empty()).then(|| format!("{what} (slot {})", lost.join(", ")))
    };
    let lost: Vec<String> = STOCK_FILES.into_iter().filter_map(describe).collect();
    let atlas = artwork.atlas.iter().flat_map(|atlas| &atlas.icons).map(|(icon, _)| icon);
    let first = artwork.pictures.range(1..).map(|(_, art)| art).chain(&artwork.icons).chain(atlas).next();
    if let Some(art) = first.filter(|_| !lost.is_empty()) {
        let message = format!("on a stock Ender 3 V2, this document's files overwrite {}", lost.join(" and "));
        report.warn(art.span.fault(message).help("with `version: 2` they go to the empty slots 3 to 8"));
    }
}
