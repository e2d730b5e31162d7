//! The room that smooth text takes on the panel. It is given only what it can have at a quality that keeps it clean.

use dwin_ui_assets::SLOT_BYTES;

use super::{Art, Artwork};
use crate::Panel;

/// Below this, JPEG leaves rings round letters.
const LEAST_QUALITY: u8 = 95;
/// Of a library's 256 icons and of its bytes, text leaves some to the icons that come after it.
const MOST_ICONS: usize = 240;
const PERCENT_OF_BYTES: usize = 90;
/// Two of a T5L's slots.
const T5L_BYTES: usize = 512 << 10;

/// What one font's text takes on the panel.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TextRoom {
    /// The name of the font, or `symbols`.
    pub font: String,
    /// The words and glyphs that are stored, each counted once for each colour and background.
    pub pictures: usize,
    /// About how many bytes they take.
    pub bytes: usize,
    /// How many more there was no room for. They are drawn in one colour.
    pub left_out: usize,
}

fn jpeg_bytes(art: &Art, is_compact: bool) -> usize {
    let file = if is_compact { art.image.to_compact_jpeg(LEAST_QUALITY) } else { art.image.to_jpeg(LEAST_QUALITY) };
    file.map_or(usize::MAX / 2, |file| file.len())
}

impl Artwork {
    fn note_text(&mut self, font: &str, bytes: Option<usize>) {
        let index = self.text_room.iter().position(|room| room.font == font).unwrap_or(self.text_room.len());
        if index == self.text_room.len() {
            self.text_room.push(TextRoom { font: font.into(), ..TextRoom::default() });
        }
        let room = &mut self.text_room[index];
        room.pictures += usize::from(bytes.is_some());
        room.left_out += usize::from(bytes.is_none());
        room.bytes += bytes.unwrap_or(0);
    }

    /// The bytes that the library may still grow by.
    fn library_room(&mut self, panel: &Panel) -> usize {
        let (counted, bytes) = self.library_bytes;
        self.library_bytes = (
            self.icons.len(),
            bytes + self.icons[counted..].iter().map(|icon| jpeg_bytes(icon, !panel.is_t5l())).sum::<usize>(),
        );
        let slots = self.library.map_or(0, |slot| self.free_run(usize::from(slot) + 1) + 1);
        let whole = if panel.is_t5l() { T5L_BYTES } else { slots * SLOT_BYTES };
        (whole * PERCENT_OF_BYTES / 100).saturating_sub(self.library_bytes.1)
    }

    /// Returns its library and its id, if there is room for it.
    pub fn add_text(&mut self, font: &str, art: Art, panel: &Panel) -> Option<(u8, u8)> {
        if let Some(id) = self.icons.iter().position(|known| known.image == art.image) {
            return self.library.map(|library| (library, id as u8));
        }
        let has_id = self.icons.len() < MOST_ICONS && self.open_library(art.span).is_ok();
        let bytes =
            has_id.then(|| jpeg_bytes(&art, !panel.is_t5l())).filter(|&bytes| bytes <= self.library_room(panel));
        self.note_text(font, bytes);
        let bytes = bytes?;
        self.icons.push(art);
        self.library_bytes = (self.icons.len(), self.library_bytes.1 + bytes);
        self.library.map(|library| (library, (self.icons.len() - 1) as u8))
    }

    /// The same for a panel with no libraries. It returns the atlas's slot and the corner there.
    pub fn add_text_to_atlas(&mut self, font: &str, art: Art, panel: &Panel) -> Option<(u8, (u16, u16))> {
        /// What each file has besides its pixels, and the atlas only once.
        const HEADER_BYTES: usize = 600;
        let is_known = self.atlas.iter().flat_map(|atlas| &atlas.icons).any(|(known, _)| known.image == art.image);
        if is_known {
            return self.add_to_atlas(art, panel.size).ok();
        }
        let bytes = jpeg_bytes(&art, false).saturating_sub(HEADER_BYTES);
        let taken: usize = self.text_room.iter().map(|room| room.bytes).sum();
        let fits = art.image.size().0 <= panel.size.0 && taken + bytes <= SLOT_BYTES * PERCENT_OF_BYTES / 100;
        let place = fits.then(|| self.add_to_atlas(art, panel.size).ok()).flatten();
        self.note_text(font, place.map(|_| bytes));
        place
    }
}
