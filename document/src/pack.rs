//! The last pass: the document's pictures and icons become the files that its panel must hold.

mod libraries;
mod slots;

use std::collections::BTreeMap;
use std::rc::Rc;

use dwin_ui_assets::{DwinSet, SourceImage};

use crate::Panel;
use crate::artwork::{Art, Artwork, Atlas, BLOCK};
use crate::font::Usage;
use crate::report::Report;

pub fn pack(artwork: &Artwork, usage: &Usage, panel: &Panel, report: &Report) -> DwinSet {
    let mut pictures: BTreeMap<u8, Art> = artwork.pictures.clone();
    pictures.extend(artwork.atlas.as_ref().and_then(|atlas| draw_atlas(atlas, panel.size)));
    let mut set = DwinSet::default();
    if panel.is_t5l() {
        set.files = report.check(libraries::files(&pictures, &artwork.icons, panel)).unwrap_or_default();
        libraries::check_overwrites(&set.files, artwork, usage, panel, report);
    } else {
        set.files = slots::files(&pictures, artwork, panel, report);
        if panel.version == 1 {
            slots::warn_of_overwrites(&set.files, artwork, report);
        }
    }
    set
}

fn draw_atlas(atlas: &Atlas, screen: (u16, u16)) -> Option<(u8, Art)> {
    let span = atlas.icons.first()?.0.span;
    let mut image = SourceImage::new(screen, 0);
    for (icon, (x, y)) in &atlas.icons {
        // A stretched copy fills the rest of its blocks, as a hard edge there would ring into the icon.
        let (width, height) = icon.image.size();
        image.overlay(&icon.image.covering((width.next_multiple_of(BLOCK), height.next_multiple_of(BLOCK))), *x, *y);
        image.overlay(&icon.image, *x, *y);
    }
    Some((atlas.slot, Art { name: "the atlas".into(), span, image: Rc::new(image) }))
}
