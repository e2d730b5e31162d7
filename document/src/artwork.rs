//! The document's own pictures and icons, and the flash slots that they go in.

mod text;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use dwin_ui_assets::{SLOTS, SourceImage};

use crate::Panel;
use crate::report::{Checked, Report, Span};
use crate::sources::find_file;
use crate::term::Term;
pub use text::TextRoom;

/// Atlas icons start on JPEG blocks, so that none bleeds into another.
pub const BLOCK: u16 = 16;
/// The pixels of all picture files together, which bounds the memory that a document can ask for.
const MAX_LOADED: usize = 64 << 20;

/// The slots of a T5UIC1 that the stock Ender 3 V2 set leaves empty.
const EMPTY_SLOTS: std::ops::RangeInclusive<usize> = 3..=8;
pub const MORE_SLOTS: &str = "a stock Ender 3 V2 has only slots 3 to 8 empty; to overwrite others, name those to leave \
                              alone with `keep_slots` in `panel`, as in `keep_slots: [9, 10, 11, 12, 13, 14, 15]`";

type Size = (u16, u16);

/// An image and where it came from.
#[derive(Clone)]
pub struct Art {
    pub name: Rc<str>,
    pub span: Span,
    pub image: Rc<SourceImage>,
}

impl Art {
    /// Scaled and cropped to fill a size, with a warning if that loses much of it.
    pub fn covering(&self, size: (u16, u16), report: &Report) -> SourceImage {
        if let Some(warning) = self.image.crop_warning(size) {
            report.warn(self.span.fault(format!("`{}` {warning}", self.name)));
        }
        self.image.covering(size)
    }
}

#[derive(Default)]
pub struct Artwork {
    folder: PathBuf,
    pub files: Vec<PathBuf>,
    pub kept: [bool; SLOTS],
    /// The size of each stored icon, by library and id.
    pub stored: BTreeMap<(u8, u8), (u16, u16)>,
    /// Where the document first draws from each stored library, and from a stored picture.
    pub stored_libraries: BTreeMap<u8, Span>,
    pub stored_picture: Option<Span>,
    taken: [bool; SLOTS],
    /// By path, and by the size that an SVG file was asked for in.
    loaded: BTreeMap<(PathBuf, Option<Size>), Rc<SourceImage>>,
    pub pictures: BTreeMap<u8, Art>,
    pub atlas: Option<Atlas>,
    pub library: Option<u8>,
    pub icons: Vec<Art>,
    /// How many of those have been measured, and their bytes.
    library_bytes: (usize, usize),
    pub text_room: Vec<TextRoom>,
    /// How many of the panel's animations are in use.
    pub animations: u8,
}

pub struct Atlas {
    pub slot: u8,
    pub icons: Vec<(Art, (u16, u16))>,
    /// Where the next icon goes, and where the next shelf starts.
    next: (u16, u16),
    bottom: u16,
}

impl Artwork {
    pub fn new(folder: &Path, panel: &Panel) -> Self {
        let mut artwork = Self { folder: folder.into(), ..Self::default() };
        // A T5L's icons have a place of their own, and its pictures are numbered as if they took slots.
        artwork.library = panel.is_t5l().then_some(panel.icon_slot);
        // Slot 0 holds the picture shown at power-on.
        artwork.kept[0] = true;
        panel.keep_slots.iter().flatten().for_each(|&slot| artwork.kept[slot as usize] = true);
        if panel.version >= 2 && panel.keep_slots.is_none() && !panel.is_t5l() {
            (0..SLOTS).for_each(|slot| artwork.kept[slot] = !EMPTY_SLOTS.contains(&slot));
        }

        artwork
    }

    /// Keeps the slots that the document draws from. A stored library's length is not known, so unless the document
    /// names the slots to keep, it is taken to run to the end.
    pub fn keep_stored(&mut self, root: &Term, panel: &Panel) {
        root.walk(&mut |term| {
            for field in term.fields() {
                let Some(head @ ("Stored" | "Frames" | "Atlas")) = term.head() else { break };
                let Ok(slot) = field.term.whole(0..=15).map(|slot| slot as usize) else { continue };
                match &*field.name {
                    "library" if head != "Atlas" && panel.keep_slots.is_none() => self.kept[slot..].fill(true),
                    "library" | "picture" | "" => self.kept[slot] = true,
                    _ => {}
                }
            }
            true
        });
    }

    pub fn is_free(&self, slot: usize) -> bool {
        slot < SLOTS && !self.kept[slot] && !self.taken[slot]
    }

    pub fn take(&mut self, slot: Option<usize>, span: Span) -> Checked<u8> {
        let slot = slot.ok_or_else(|| span.fault("no flash slot is left for this").help(MORE_SLOTS))?;
        self.taken[slot] = true;
        Ok(slot as u8)
    }

    /// Finds a file that the document names, and notes that the document depends on it.
    pub fn find(&mut self, written: &Path) -> PathBuf {
        let path = find_file(&self.folder, written);
        if !self.files.contains(&path) {
            self.files.push(path.clone());
        }
        path
    }

    /// Reads a picture file.
    pub fn load(&mut self, written: &Path, span: Span) -> Checked<Art> {
        self.load_for(written, None, span)
    }

    /// The same, with an SVG file drawn at `size`.
    pub fn load_for(&mut self, written: &Path, size: Option<Size>, span: Span) -> Checked<Art> {
        let path = self.find(written);
        let size = size.filter(|_| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("svg")));
        let key = (path, size);
        if !self.loaded.contains_key(&key) {
            let pixels = |image: &Rc<SourceImage>| usize::from(image.size().0) * usize::from(image.size().1);
            if self.loaded.values().map(pixels).sum::<usize>() > MAX_LOADED {
                return Err(span.fault(format!("the document's pictures have more than {MAX_LOADED} pixels together")));
            }
            let image = SourceImage::load_for(&key.0, size).map_err(|error| span.fault(error))?;
            self.loaded.insert(key.clone(), Rc::new(image));
        }
        Ok(Art { name: written.to_string_lossy().into(), span, image: self.loaded[&key].clone() })
    }

    /// How many slots are free from this one on.
    fn free_run(&self, slot: usize) -> usize {
        (slot..).take_while(|&slot| self.is_free(slot)).count()
    }

    /// Starts the library in the longest run of free slots.
    fn open_library(&mut self, span: Span) -> Checked<()> {
        if self.library.is_none() {
            let run = |&slot: &usize| (self.free_run(slot), SLOTS - slot);
            self.library = Some(self.take((0..SLOTS).filter(|&slot| self.is_free(slot)).max_by_key(run), span)?);
        }
        Ok(())
    }

    /// Adds icons with ids in a row, unless they are there already. Returns their library and the first id.
    pub fn add_icons(&mut self, icons: &[Art], span: Span) -> Checked<(u8, u8)> {
        self.open_library(span)?;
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
}
