use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use dwin_ui_assets::t5l::{self, PageFile, TouchFile};
use dwin_ui_assets::{
    AssetFile, Bitmap, FileKind, PanelFont, Picture, SLOT_BYTES, SLOTS, SourceImage, builtin_glyph, gb2312_character,
    icon_file,
};

/// The size of the placeholder for an icon whose own size nobody has given.
const USUAL_ICON: (u16, u16) = (20, 20);
const PLACEHOLDER_INK: u16 = 0xBDF7;
const PLACEHOLDER_PAPER: u16 = 0x31A6;

/// What a panel keeps through a reset: pictures, icons and the font. What it lacks is made up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Store {
    /// All slots, or nothing if none was ever written.
    flash: Vec<u8>,
    font: Option<PanelFont>,
    /// A T5L's libraries by slot, its font, and the files of DGUS.
    libraries: BTreeMap<u8, Arc<BTreeMap<u16, Vec<u8>>>>,
    t5l_font: Option<Arc<[u8]>>,
    pub pages: Arc<PageFile>,
    pub touch: Arc<TouchFile>,
    pub variables: Arc<[u8]>,
    backgrounds: HashMap<u16, Arc<Picture>>,
    icon_sizes: HashMap<(u8, u16), (u16, u16)>,
    icons: HashMap<(u8, u16), Arc<Picture>>,
    pictures: HashMap<u8, Option<Arc<Picture>>>,
    glyphs: HashMap<(u16, u8), Arc<Bitmap>>,
}

/// Decoded images are forgotten past this count, so that a line of noise cannot fill the memory.
const MAX_DECODED: usize = 64;

impl Store {
    /// A file that cannot be read is as good as none.
    pub fn install(&mut self, file: &AssetFile) {
        let AssetFile { kind, slot, bytes, .. } = file;
        match kind {
            FileKind::Library => {
                let images = file.icon_files().unwrap_or_default().into_iter();
                self.libraries
                    .insert(*slot, Arc::new(images.filter_map(|(id, image)| Some((id, image.ok()?))).collect()));
            }
            FileKind::T5lFont => self.t5l_font = Some(bytes[..].into()),
            FileKind::Pages => self.pages = PageFile::parse(bytes).unwrap_or_default().into(),
            FileKind::Touch => self.touch = TouchFile::parse(bytes).unwrap_or_default().into(),
            FileKind::Variables => self.variables = bytes[..].into(),
            _ => return self.write(*slot, bytes),
        }
        (self.icons, self.backgrounds, self.glyphs) = Default::default();
    }

    /// A T5L's background from the library in `slot`, or with none given, in one of the two usual slots.
    pub fn stored_background(&mut self, slot: Option<u8>, id: u16, glass: (u16, u16)) -> Option<Arc<Picture>> {
        if !self.backgrounds.contains_key(&id) {
            let library = slot.map_or([32, 23], |slot| [slot; 2]).iter().find_map(|slot| self.libraries.get(slot))?;
            let stored = SourceImage::decode_as_panel(library.get(&id)?).ok()?.to_picture();
            self.save_background(id, Picture::from_fn(glass, |x, y| stored.get(x, y).unwrap_or(0)));
        }
        self.backgrounds.get(&id).cloned()
    }

    /// The same, or a stand-in.
    pub fn background(&mut self, slot: Option<u8>, id: u16, glass: (u16, u16)) -> Arc<Picture> {
        self.stored_background(slot, id, glass).unwrap_or_else(|| {
            self.save_background(id, Picture::from_fn(glass, |x, y| stripes(x, y, id)));
            self.backgrounds[&id].clone()
        })
    }

    pub fn save_background(&mut self, id: u16, picture: Picture) {
        if self.backgrounds.len() >= MAX_DECODED {
            self.backgrounds.clear();
        }
        self.backgrounds.insert(id, picture.into());
    }
    pub fn write(&mut self, slot: u8, bytes: &[u8]) {
        self.flash.resize(SLOTS * SLOT_BYTES, 0);
        self.flash.iter_mut().skip(usize::from(slot) * SLOT_BYTES).zip(bytes).for_each(|(place, &byte)| *place = byte);
        self.icons.clear();
        self.pictures.clear();
    }

    pub fn slots_from(&self, slot: u8) -> &[u8] {
        self.flash.get(usize::from(slot) * SLOT_BYTES..).unwrap_or_default()
    }

    pub fn set_font(&mut self, font: PanelFont) {
        self.font = Some(font);
        self.glyphs.clear();
    }

    pub fn expect_icon(&mut self, library: u8, id: u8, size: (u16, u16)) {
        self.icon_sizes.insert((library, id.into()), size);
        self.icons.remove(&(library, id.into()));
    }

    pub fn icon(&mut self, library: u8, id: u16) -> Arc<Picture> {
        if !self.icons.contains_key(&(library, id)) {
            if self.icons.len() >= 64 * MAX_DECODED {
                self.icons.clear();
            }
            let file = match self.libraries.get(&library) {
                Some(images) => images.get(&id).map(Vec::as_slice),
                None => u8::try_from(id).ok().and_then(|id| icon_file(self.slots_from(library), id).ok().flatten()),
            };
            let stored = file.and_then(|file| SourceImage::decode_as_panel(file).ok()).map(|icon| icon.to_picture());
            let size = self.icon_sizes.get(&(library, id)).copied().unwrap_or(USUAL_ICON);
            self.icons.insert((library, id), Arc::new(stored.unwrap_or_else(|| placeholder(size, library, id))));
        }
        self.icons[&(library, id)].clone()
    }

    pub fn picture(&mut self, id: u8, glass: (u16, u16)) -> Picture {
        if !self.pictures.contains_key(&id) {
            let stored = self.slots_from(id).get(..SLOT_BYTES).and_then(|file| SourceImage::decode_as_panel(file).ok());
            self.pictures.insert(id, stored.map(|picture| Arc::new(picture.to_picture())));
        }
        let stored = self.pictures[&id].as_deref();
        Picture::from_fn(glass, |x, y| stored.map_or(stripes(x, y, id.into()), |stored| stored.get(x, y).unwrap_or(0)))
    }

    /// The glyph of an ASCII or a GB2312 code, in the font whose cells are `size` wide.
    pub fn glyph(&mut self, code: u16, size: u8) -> Arc<Bitmap> {
        let font = self.font.as_ref();
        let side = 2 * u16::from(size);
        let make = || match u8::try_from(code) {
            Ok(code) => font
                .and_then(|font| font.ascii(code, size))
                .or_else(|| t5l::glyph(self.t5l_font.as_ref()?, code, size))
                .or_else(|| builtin_glyph(code.into(), size))
                .unwrap_or_else(|| Bitmap::from_fn((size.into(), side), |_, _| false)),
            Err(_) => font
                .and_then(|font| font.chinese(code))
                .or_else(|| builtin_glyph(gb2312_character(code)?, size))
                .or_else(|| dwin_ui_assets::lettering::bitmap_glyph(gb2312_character(code)?, 8))
                .unwrap_or_else(|| code_box(code))
                .scaled((side, side)),
        };
        self.glyphs.entry((code, size)).or_insert_with(|| Arc::new(make())).clone()
    }
}

/// Stands in for a picture. It differs from place to place, so that a copy from the wrong place shows.
fn stripes(x: u16, y: u16, id: u16) -> u16 {
    [0x18C3, 0x2124, 0x2965][(usize::from(x) / 11 + usize::from(y) / 7 + usize::from(id)) % 3]
}

/// Stands in for a glyph that no font has: a box that holds the bits of its code.
fn code_box(code: u16) -> Bitmap {
    Bitmap::from_fn((16, 16), |x, y| match (x, y) {
        (1 | 14, 1..=14) | (1..=14, 1 | 14) => true,
        (4..=11, 4..=11) => code >> ((y - 4) / 2 * 4 + (x - 4) / 2) & 1 != 0,
        _ => false,
    })
}

/// A box with the icon's number in it.
fn placeholder((width, height): (u16, u16), library: u8, id: u16) -> Picture {
    let label = if width >= 40 { format!("{library}:{id}") } else { id.to_string() };
    let glyphs: Vec<Bitmap> = label.chars().filter_map(|character| builtin_glyph(character, 6)).collect();
    let (left, top) = (width.saturating_sub(6 * glyphs.len() as u16) / 2, height.saturating_sub(12) / 2);
    Picture::from_fn((width, height), |x, y| {
        let column = x.wrapping_sub(left);
        let row = y.wrapping_sub(top);
        let lettered = glyphs.get(usize::from(column / 6)).is_some_and(|glyph| glyph.get(column % 6, row));
        if lettered {
            PLACEHOLDER_INK
        } else if x == 0 || y == 0 || x + 1 == width || y + 1 == height {
            0x6B6D
        } else {
            PLACEHOLDER_PAPER
        }
    })
}
