//! The document's own pictures and icons, and the flash slots that they go in.

mod t5l;

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use dwin_ui_assets::{AssetFile, DwinSet, FileKind, SLOT_BYTES, SLOTS, SourceImage, write_library};

use dwin_ui_protocol::Family;

use crate::Panel;
use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Report};
use crate::fields::Fields;
use crate::font::Usage;
use crate::syntax::{Field, Kind, Span, Term};

/// A panel cannot read the last byte of a slot.
const MAX_JPEG: usize = SLOT_BYTES - 1;
/// Atlas icons start on JPEG blocks, so that none bleeds into another.
const BLOCK: u16 = 16;
/// The pixels of all picture files together, which bounds the memory that a document can ask for.
const MAX_LOADED: usize = 64 << 20;

/// The slots of a T5UIC1 that the stock Ender 3 V2 set leaves empty.
const EMPTY_SLOTS: std::ops::RangeInclusive<usize> = 3..=8;
const MORE_SLOTS: &str = "a stock Ender 3 V2 has only slots 3 to 8 empty; to overwrite others, name those to leave \
                          alone with `keep_slots` in `panel`, as in `keep_slots: [9, 10, 11, 12, 13, 14, 15]`";

/// An image and where it came from.
#[derive(Clone)]
pub(crate) struct Art {
    pub name: Rc<str>,
    pub span: Span,
    pub image: Rc<SourceImage>,
}

#[derive(Default)]
pub(crate) struct Artwork {
    folder: PathBuf,
    pub files: Vec<PathBuf>,
    pub kept: [bool; SLOTS],
    pub stored: BTreeMap<(u8, u8), (u16, u16)>,
    /// Where the document first draws from each stored library, and from a stored picture.
    pub stored_libraries: BTreeMap<u8, Span>,
    stored_picture: Option<Span>,
    taken: [bool; SLOTS],
    loaded: BTreeMap<PathBuf, Rc<SourceImage>>,
    named: BTreeMap<Rc<str>, Option<u8>>,
    pub pictures: BTreeMap<u8, Art>,
    atlas: Option<Atlas>,
    library: Option<u8>,
    icons: Vec<Art>,
}

struct Atlas {
    slot: u8,
    icons: Vec<(Art, (u16, u16))>,
    /// Where the next icon goes, and where the next shelf starts.
    next: (u16, u16),
    bottom: u16,
}

impl Artwork {
    pub fn new(folder: &Path, root: &Term, panel: &Panel) -> Self {
        let mut artwork = Self { folder: folder.into(), ..Self::default() };
        // A T5L's icons have a place of their own, and its pictures are numbered as if they took slots.
        artwork.library = panel.is_t5l().then_some(panel.icon_slot);
        // Slot 0 holds the picture shown at power-on.
        artwork.kept[0] = true;
        panel.keep_slots.iter().flatten().for_each(|&slot| artwork.kept[slot as usize] = true);
        if panel.version >= 2 && panel.keep_slots.is_none() && !panel.is_t5l() {
            (0..SLOTS).for_each(|slot| artwork.kept[slot] = !EMPTY_SLOTS.contains(&slot));
        }
        artwork.keep_stored(root, panel.keep_slots.is_none());
        artwork
    }

    /// Keeps the slots that the document draws from. A stored library's length is not known, so unless the document
    /// names the slots to keep, it is taken to run to the end.
    fn keep_stored(&mut self, term: &Term, to_the_end: bool) {
        match &term.kind {
            Kind::Call(head, fields) => {
                for Field { name, term, .. } in &**fields {
                    match (&**head, &**name, term.whole(0..=15).map(|slot| slot as usize)) {
                        ("Stored" | "Frames", "library", Ok(slot)) if to_the_end => self.kept[slot..].fill(true),
                        ("Stored" | "Frames" | "Atlas", "library" | "picture" | "", Ok(slot)) => self.kept[slot] = true,
                        _ => self.keep_stored(term, to_the_end),
                    }
                }
            }
            Kind::List(items) => items.iter().for_each(|item| self.keep_stored(item, to_the_end)),
            Kind::Map(entries) => entries.iter().for_each(|(_, value)| self.keep_stored(value, to_the_end)),
            Kind::Text(_) | Kind::Number(..) => {}
        }
    }

    fn is_free(&self, slot: usize) -> bool {
        slot < SLOTS && !self.kept[slot] && !self.taken[slot]
    }

    fn take(&mut self, slot: Option<usize>, span: Span) -> Checked<u8> {
        let slot = slot.ok_or_else(|| span.fault("no flash slot is left for this").help(MORE_SLOTS))?;
        self.taken[slot] = true;
        Ok(slot as u8)
    }

    /// Reads a picture file. Its path may have either kind of slash, and any letter case.
    pub fn load(&mut self, term: &Term) -> Checked<Art> {
        let name = term.text()?;
        let mut path = self.folder.clone();
        for part in Path::new(&name.replace('\\', "/")).components() {
            let like = |entry: &std::fs::DirEntry| {
                entry.file_name().to_string_lossy().to_lowercase() == part.as_os_str().to_string_lossy().to_lowercase()
            };
            let misspelt = matches!(part, Component::Normal(_)) && !path.join(part).exists();
            let listing = misspelt.then(|| path.join(".").read_dir().ok()).flatten();
            path.push(
                listing
                    .and_then(|listing| listing.flatten().find(like))
                    .map_or(part.as_os_str().into(), |entry| entry.file_name()),
            );
        }
        if !self.loaded.contains_key(&path) {
            let pixels: usize =
                self.loaded.values().map(|image| usize::from(image.size().0) * usize::from(image.size().1)).sum();
            if pixels > MAX_LOADED {
                return Err(term
                    .span
                    .fault(format!("the document's pictures have more than {MAX_LOADED} pixels together")));
            }
            self.files.push(path.clone());
            self.loaded
                .insert(path.clone(), Rc::new(SourceImage::load(&path).map_err(|error| term.span.fault(error))?));
        }
        Ok(Art { name, span: term.span, image: self.loaded[&path].clone() })
    }

    /// Adds icons with ids in a row, unless they are there already. Returns their library and the first id.
    pub fn add_icons(&mut self, icons: &[Art], span: Span) -> Checked<(u8, u8)> {
        if self.library.is_none() {
            let run = |&slot: &usize| ((slot..).take_while(|&slot| self.is_free(slot)).count(), SLOTS - slot);
            self.library = Some(self.take((0..SLOTS).filter(|&slot| self.is_free(slot)).max_by_key(run), span)?);
        }
        let known = self
            .icons
            .windows(icons.len().max(1))
            .position(|known| known.iter().zip(icons).all(|(known, icon)| known.image == icon.image));
        let first = known.unwrap_or(self.icons.len());
        if first + icons.len() > 256 {
            return Err(
                span.fault("a library holds 256 icons, and an icon with transparency counts once for each background")
            );
        }
        self.icons.extend(icons.iter().filter(|_| known.is_none()).cloned());
        Ok((self.library.unwrap_or(0), first as u8))
    }

    /// Returns the atlas's slot and the icon's corner in it.
    pub fn add_to_atlas(&mut self, icon: Art, screen: (u16, u16)) -> Checked<(u8, (u16, u16))> {
        let slot = match &self.atlas {
            Some(atlas) => atlas.slot,
            None => self.take((0..SLOTS).rfind(|&slot| self.is_free(slot)), icon.span)?,
        };
        let atlas = self.atlas.get_or_insert(Atlas { slot, icons: Vec::new(), next: (0, 0), bottom: 0 });
        if let Some((_, corner)) = atlas.icons.iter().find(|(known, _)| known.image == icon.image) {
            return Ok((slot, *corner));
        }
        let (width, height) = icon.image.size();
        let corner = if atlas.next.0 + width > screen.0 { (0, atlas.bottom) } else { atlas.next };
        if corner.1 + height > screen.1 {
            return Err(icon.span.fault(format!(
                "`{}` overruns the atlas, which is one screen, by {} rows",
                icon.name,
                corner.1 + height - screen.1
            )));
        }
        atlas.next = ((corner.0 + width).next_multiple_of(BLOCK), corner.1);
        atlas.bottom = atlas.bottom.max((corner.1 + height).next_multiple_of(BLOCK));
        atlas.icons.push((icon, corner));
        Ok((slot, corner))
    }

    /// Warns of the stock files that a version 1 document replaces.
    fn warn_of_overwrites(&self, set: &DwinSet, report: &Report) {
        let filled: Vec<usize> = set.files.iter().flat_map(AssetFile::slots).collect();
        let stock =
            [("the English menu text", 1..=1), ("the Chinese menu text", 2..=2), ("the icon library 9.ICO", 9..=15)];
        let describe = |(what, slots): (&str, std::ops::RangeInclusive<usize>)| {
            let lost: Vec<String> = slots.filter(|slot| filled.contains(slot)).map(|slot| slot.to_string()).collect();
            (!lost.is_empty()).then(|| format!("{what} (slot {})", lost.join(", ")))
        };
        let lost: Vec<String> = stock.into_iter().filter_map(describe).collect();
        let atlas = self.atlas.iter().flat_map(|atlas| &atlas.icons).map(|(icon, _)| icon);
        let first = self.pictures.range(1..).map(|(_, art)| art).chain(&self.icons).chain(atlas).next();
        if let Some(art) = first.filter(|_| !lost.is_empty()) {
            let message = format!("on a stock Ender 3 V2, this document's files overwrite {}", lost.join(" and "));
            report.warn(art.span.fault(message).help("with `version: 2` they go to the empty slots 3 to 8"));
        }
    }

    pub fn pack(&self, panel: &Panel, usage: &Usage, report: &Report) -> DwinSet {
        let mut pictures = self.pictures.clone();
        if let Some(Atlas { slot, icons, .. }) = self.atlas.as_ref().filter(|atlas| !atlas.icons.is_empty()) {
            let mut sheet = SourceImage::new(panel.size, 0);
            for (icon, (x, y)) in icons {
                // A stretched copy fills the rest of its blocks, as a hard edge there would ring into the icon.
                let (width, height) = icon.image.size();
                sheet.overlay(
                    &icon.image.covering((width.next_multiple_of(BLOCK), height.next_multiple_of(BLOCK))),
                    *x,
                    *y,
                );
                sheet.overlay(&icon.image, *x, *y);
            }
            pictures.insert(*slot, Art { name: "the atlas".into(), span: icons[0].0.span, image: Rc::new(sheet) });
        }
        let mut set = DwinSet::default();
        if panel.is_t5l() {
            set.files = report.check(t5l::files(&pictures, &self.icons, panel)).unwrap_or_default();
            t5l::check_overwrites(&set.files, self, usage, panel, report);
            return set;
        }
        let picture = |(&slot, art): (&u8, &Art)| {
            let bytes = report.check(encode(art, &art.image.for_glass(panel.rotation.degrees()), 95))?;
            Some(AssetFile { name: format!("{slot}.jpg"), kind: FileKind::Picture, slot, bytes })
        };
        set.files = pictures.iter().filter_map(picture).collect();
        set.files.extend(self.library.and_then(|slot| report.check(self.pack_library(slot))));
        set.files.sort_by_key(|file| file.slot);
        if panel.version == 1 {
            self.warn_of_overwrites(&set, report);
        }
        set
    }

    fn pack_library(&self, slot: u8) -> Checked<AssetFile> {
        let room = (1 + (usize::from(slot) + 1..).take_while(|&slot| self.is_free(slot)).count()) * SLOT_BYTES;
        let mut excess = 0;
        for quality in [98, 95, 90, 80, 70, 60, 50] {
            let files: Vec<_> = self
                .icons
                .iter()
                .map(|icon| Ok((icon.image.size(), encode(icon, &icon.image, quality)?)))
                .collect::<Checked<_>>()?;
            let bytes = write_library(&files);
            if bytes.len() <= room {
                return Ok(AssetFile { name: format!("{slot}.ICO"), kind: FileKind::Icons, slot, bytes });
            }
            excess = bytes.len() - room;
        }
        let largest =
            self.icons.iter().max_by_key(|icon| u32::from(icon.image.size().0) * u32::from(icon.image.size().1));
        let (name, span) = largest.map_or(("", Span::default()), |icon| (&icon.name, icon.span));
        Err(span
            .fault(format!(
                "the icons are {excess} bytes over the {room} that are free from slot {slot}; `{name}` is the largest"
            ))
            .help(MORE_SLOTS))
    }
}

fn encode(art: &Art, image: &SourceImage, best: u8) -> Checked<Vec<u8>> {
    image.to_jpeg_within(MAX_JPEG, best).map_err(|error| art.span.fault(format!("`{}` {error}", art.name)))
}

impl Compiler<'_> {
    pub fn declare_pictures(&mut self, fields: &mut Fields) {
        fields.get("boot", |term| {
            let art = self.artwork.load(term).map(|art| self.upright_boot_picture(art))?;
            let art = self.full_screen(art);
            self.artwork.kept[0] = self.panel.keep_slots.as_ref().is_some_and(|kept| kept.contains(&0));
            if self.artwork.kept[0] {
                return Err(term.span.fault("the boot picture needs slot 0, which `keep_slots` keeps"));
            }
            self.artwork.pictures.insert(0, art);
            self.artwork.take(Some(0), term.span)
        });
        for Field { name, term, .. } in fields.map("pictures") {
            let slot = self.declare_picture(&term);
            self.artwork.named.insert(name, self.report.check(slot).flatten());
        }
    }

    fn declare_picture(&mut self, term: &Term) -> Checked<Option<u8>> {
        let (head, only) = match &term.kind {
            Kind::Call(head, fields) if fields.len() == 1 => (&**head, &fields[0].term),
            _ => ("", term),
        };
        match head {
            "Stored" => Ok(Some(only.whole(0..=15)? as u8)),
            "File" if !self.panel.profile.model.dwin_assets => {
                self.artwork.load(only)?;
                self.report.warn(term.span.fault(format!(
                    "`{}` cannot take DWIN's picture files, so this picture is left out",
                    self.panel.name
                )));
                Ok(None)
            }
            "File" => {
                let slot = self.artwork.take((0..SLOTS).find(|&slot| self.artwork.is_free(slot)), term.span)?;
                let art = self.artwork.load(only).map(|art| self.full_screen(art))?;
                self.artwork.pictures.insert(slot, art);
                Ok(Some(slot))
            }
            _ => Err(term.expected("a picture such as `File(\"sky.png\")` or `Stored(2)`")),
        }
    }

    /// Ready-made boot pictures lie as the glass does, so one of exactly that size is not turned again.
    fn upright_boot_picture(&self, art: Art) -> Art {
        let glass = self.panel.rotation.turn_size(self.panel.size);
        if self.panel.is_t5l() || glass == self.panel.size || art.image.size() != glass {
            return art;
        }
        Art { image: Rc::new(art.image.for_glass(360 - self.panel.rotation.degrees())), ..art }
    }

    pub fn warn_of_crop(&self, art: &Art, size: (u16, u16)) {
        if let Some(warning) = art.image.crop_warning(size) {
            self.report.warn(art.span.fault(format!("`{}` {warning}", art.name)));
        }
    }

    fn full_screen(&mut self, art: Art) -> Art {
        self.warn_of_crop(&art, self.panel.size);
        let mut flat = SourceImage::new(self.panel.size, 0);
        flat.overlay(&art.image.covering(self.panel.size), 0, 0);
        Art { image: Rc::new(flat), ..art }
    }

    /// The slot of the picture that `term` names or numbers, unless this panel cannot have it.
    pub fn picture_slot(&mut self, term: &Term) -> Checked<Option<u8>> {
        let named = &self.artwork.named;
        let slot = match &term.kind {
            Kind::Text(name) => {
                *named.get(name).ok_or_else(|| term.span.unknown("picture", name, named.keys().map(|name| &**name)))?
            }
            _ => Some(term.whole(0..=15)? as u8),
        };
        let usable = [0x25, 0x26].into_iter().all(|opcode| self.panel.profile.model.has(opcode));
        if !usable {
            self.report
                .warn(term.span.fault(format!("`{}` cannot copy from pictures, so this is left out", self.panel.name)));
        }
        let is_gone =
            |slot: &u8| !self.artwork.pictures.contains_key(slot) && self.panel.profile.model.family == Family::Dgus2;
        if slot.filter(is_gone).is_some() {
            self.report.warn(
                term.span
                    .fault("`pack` replaces the pictures that a DGUS panel had, so this is left out")
                    .help("name a `File`"),
            );
        }
        let slot = slot.filter(|slot| usable && !is_gone(slot));
        if slot.is_some_and(|slot| !self.artwork.pictures.contains_key(&slot)) {
            self.artwork.stored_picture.get_or_insert(term.span);
        }
        Ok(slot)
    }
}
