//! Full-screen pictures, and the slots that they are in.

use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use dwin_ui_assets::{SLOTS, SourceImage};
use dwin_ui_protocol::Capability;

use super::{Context, Place};
use crate::Panel;
use crate::artwork::{Art, Artwork};
use crate::model::{NameOrNumber, Picture, Ui};
use crate::report::{Checked, Report, Span};

/// Gives each picture its slot, unless this panel cannot have it.
pub fn declare<'a>(
    ui: &'a Ui,
    at: Place<'a>,
    panel: &Panel,
    artwork: &mut Artwork,
    report: &Report,
) -> BTreeMap<&'a str, Option<u8>> {
    if let Some(path) = &ui.boot {
        report.check(declare_boot(path, at.field("boot").span, panel, artwork, report));
    }
    let entries = at.field("pictures").entries(&ui.pictures);
    entries
        .map(|entry| (entry.name, report.check(declare_one(entry.value, entry.at, panel, artwork, report)).flatten()))
        .collect()
}

fn declare_boot(path: &Path, span: Span, panel: &Panel, artwork: &mut Artwork, report: &Report) -> Checked<u8> {
    let art = upright(artwork.load(path, span)?, panel);
    artwork.kept[0] = panel.keep_slots.as_ref().is_some_and(|kept| kept.contains(&0));
    if artwork.kept[0] {
        return Err(span.fault("the boot picture needs slot 0, which `keep_slots` keeps"));
    }
    artwork.pictures.insert(0, full_screen(art, panel, report));
    artwork.take(Some(0), span)
}

fn declare_one(
    picture: &Picture,
    at: Place<'_>,
    panel: &Panel,
    artwork: &mut Artwork,
    report: &Report,
) -> Checked<Option<u8>> {
    let path = match picture {
        Picture::Stored(slot) => return Ok(Some(*slot as u8)),
        Picture::File(path) => path,
    };
    let art = artwork.load(path, at.field("path").span)?;
    if !panel.profile.model.dwin_assets {
        let message = format!("`{}` cannot take DWIN's picture files, so this picture is left out", panel.name);
        report.warn(at.span.fault(message));
        return Ok(None);
    }
    let slot = artwork.take((0..SLOTS).find(|&slot| artwork.is_free(slot)), at.span)?;
    artwork.pictures.insert(slot, full_screen(art, panel, report));
    Ok(Some(slot))
}

/// Ready-made boot pictures lie as the glass does, so one of exactly that size is not turned again.
fn upright(art: Art, panel: &Panel) -> Art {
    let glass = panel.rotation.turn_size(panel.size);
    if panel.is_t5l() || glass == panel.size || art.image.size() != glass {
        return art;
    }
    Art { image: Rc::new(art.image.for_glass(360 - panel.rotation.degrees())), ..art }
}

fn full_screen(art: Art, panel: &Panel, report: &Report) -> Art {
    let mut flat = SourceImage::new(panel.size, 0);
    flat.overlay(&art.covering(panel.size, report), 0, 0);
    Art { image: Rc::new(flat), ..art }
}

/// The slot of a picture, unless this panel cannot draw from it.
pub fn slot(cx: &mut Context<'_>, picture: &NameOrNumber, at: Place<'_>) -> Checked<Option<u8>> {
    let named = &cx.names.pictures;
    let slot = match picture {
        NameOrNumber::Name(name) => {
            *named.get(&**name).ok_or_else(|| at.span.unknown("picture", name, named.keys().copied()))?
        }
        NameOrNumber::Number(slot) => Some(*slot as u8),
    };
    if !cx.panel.can(Capability::Atlas) {
        cx.report.warn(at.span.fault(format!("`{}` cannot copy from pictures, so this is left out", cx.panel.name)));
        return Ok(None);
    }
    if slot.is_some_and(|slot| !cx.artwork.pictures.contains_key(&slot)) {
        if cx.panel.traits().is_retained {
            let warning = at.span.fault("`pack` replaces the pictures that a DGUS panel had, so this is left out");
            cx.report.warn(warning.help("name a `File`"));
            return Ok(None);
        }
        cx.artwork.stored_picture.get_or_insert(at.span);
    }
    Ok(slot)
}
