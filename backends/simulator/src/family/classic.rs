//! The commands that the families with a palette share.

use dwin_ui_assets::Picture;
use dwin_ui_protocol::classic::{self, Command, Reply, TEXT_BACKGROUND};
use dwin_ui_protocol::t5uic1::{self, RectMode};
use dwin_ui_protocol::{Area, Areas, Checksum, Error, Finger, Frame, Point, Points};

use super::Kernel;
use crate::Simulator;

/// What each of them starts from.
pub(super) const KERNEL: Kernel = Kernel { touch, ..super::t5uic1::KERNEL };

/// Where one of them differs in the shared commands.
pub(super) struct Variant {
    /// What its greeting says before the number of its picture, unless that is a bare "OK".
    pub greeting: Option<&'static [u8]>,
    /// The libraries of the Chinese fonts that it is sold with, from the smallest.
    pub chinese_libraries: [u8; 4],
    /// Bits of a text's mode without which its glyphs are not painted.
    pub text_mode: u8,
}

fn touch(panel: &mut Simulator, finger: Finger) {
    let report = match finger {
        Finger::Down(at) => Reply::Touched { at },
        Finger::Up(at) => Reply::Lifted { at },
    };
    panel.answer(|checksum, frame| report.encode(checksum, frame));
}

const BUFFER_WORDS: usize = 0xA000;

/// What such a panel forgets at a reset.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    pub palette: [u16; 2],
    pub spacing: u16,
    pub picture: u16,
    pub buffer: Vec<[u8; 2]>,
    /// A copy of the screen that a command has kept.
    pub kept: Option<Picture>,
}

impl Default for Memory {
    fn default() -> Self {
        Self { palette: [0xFFFF, 0x001F], spacing: 0, picture: 0, buffer: Vec::new(), kept: None }
    }
}

impl Memory {
    pub fn word(&self, address: usize) -> u16 {
        self.buffer.get(address).map_or(0, |&word| u16::from_be_bytes(word))
    }
}

impl Simulator {
    pub(super) fn execute_classic(&mut self, command: &Command<'_>, variant: &Variant) {
        let [foreground, background] = self.ram.classic.palette;
        match *command {
            Command::Handshake => self.greet(variant.greeting),
            Command::Palette { foreground, background } => self.ram.classic.palette = [foreground, background],
            Command::Spacing { across, .. } => self.ram.classic.spacing = across.into(),
            Command::PickBackground { at } => self.ram.classic.palette[1] = self.pixel(at),
            Command::PickForeground { at } => self.ram.classic.palette[0] = self.pixel(at),
            Command::Points { points } => self.pixels(points, foreground),
            Command::ErasePoints { points } => self.pixels(points, background),
            Command::Clear => {
                self.framebuffer.fill(Area::new(0, 0, u16::MAX, u16::MAX), background);
                self.picture_pixels = self.framebuffer.picture.pixels().len() as u32;
            }
            Command::Line { points } => self.polyline(foreground, points),
            Command::EraseLine { points } => self.polyline(background, points),
            Command::Outline { areas } => self.rectangles(RectMode::Outline, foreground, areas),
            Command::EraseOutline { areas } => self.rectangles(RectMode::Outline, background, areas),
            Command::Fill { areas } => self.rectangles(RectMode::Fill, foreground, areas),
            Command::Erase { areas } => self.rectangles(RectMode::Fill, background, areas),
            Command::Invert { areas } => self.rectangles(RectMode::Xor, 0xFFFF, areas),
            Command::Text12 { at, text } => self.palette_text(at, 6, text),
            Command::Text16 { at, text } => self.palette_text(at, 8, text),
            Command::Text24 { at, text } => self.palette_text(at, 12, text),
            Command::Text32 { at, text } => self.palette_text(at, 16, text),
            Command::Text { .. } => self.custom_text(command, variant),
            Command::BacklightOff => self.backlight = 0,
            Command::BacklightOn => self.backlight = self.hardware.model.backlight.1,
            Command::Backlight { level } => self.backlight = level.min(self.hardware.model.backlight.1),
            Command::ShowPicture { id } => self.show_background(id.0),
            Command::Copy { id, from, to } => self.copy_background(id.0, from, to, false),
            Command::Icons { mut at, library, opaque, ids } => {
                for &id in ids {
                    let width = self.library_icon(at, library, u16::from_be_bytes(id), opaque);
                    at.x = at.x.saturating_add(width).saturating_add(self.ram.classic.spacing);
                }
            }
            Command::WriteBuffer { address, words } => {
                self.ram.classic.buffer.resize(BUFFER_WORDS, [0; 2]);
                self.ram
                    .classic
                    .buffer
                    .iter_mut()
                    .skip(address.into())
                    .zip(words)
                    .for_each(|(place, &word)| *place = word);
            }
            Command::ReadBuffer { address, words } => {
                let words: Vec<[u8; 2]> = (address.into()..)
                    .take(words.into())
                    .map(|address| self.ram.classic.word(address).to_be_bytes())
                    .collect();
                self.answer(|checksum, frame| Reply::Buffer { words: &words }.encode(checksum, frame));
            }
            _ => {}
        }
    }

    pub(crate) fn answer(&mut self, encode: impl FnOnce(Checksum, &mut Frame) -> Result<&[u8], Error>) {
        self.say(encode(self.hardware.checksum, &mut Frame::new()).unwrap_or_default());
    }

    pub(super) fn greet(&mut self, greeting: Option<&[u8]>) {
        let text =
            greeting.map_or(b"OK".into(), |greeting| [greeting, &self.ram.classic.picture.to_be_bytes()].concat());
        self.answer(|checksum, frame| Reply::Handshake { text: &text }.encode(checksum, frame));
    }

    pub(crate) fn pixel(&self, at: Point) -> u16 {
        self.framebuffer.get(at.x.into(), at.y.into()).unwrap_or(0)
    }

    pub(crate) fn pixels(&mut self, points: Points<'_>, color: u16) {
        self.drawn_points(points).iter().for_each(|at| self.blit(at, (1, 1), "a point", |_, _| Some(color)));
    }

    fn rectangles(&mut self, mode: RectMode, color: u16, areas: Areas<'_>) {
        areas.iter().for_each(|area| self.rectangle(mode, color, area));
    }

    pub(crate) fn palette_text(&mut self, at: Point, width: u16, text: &[u8]) {
        self.doubt("whether this text has a background depends on the panel's settings");
        let [foreground, background] = self.ram.classic.palette;
        self.letter(at, (width, 2 * width), (foreground, Some(background)), text);
    }

    fn custom_text(&mut self, command: &Command<'_>, variant: &Variant) {
        let Command::Text { at, library, mode, size, mut color, background, text } = *command else { return };
        let Some(width) = classic::cell_width(mode, size) else {
            return self.doubt(format!("the simulator has no glyphs for size {size:#04x}"));
        };
        let model = self.hardware.model;
        let font = (0..10).find(|&font| t5uic1::font_cell(font).is_some_and(|cell| cell.0 == width.into()));

        let has_chinese =
            model.family.has_chinese(width) && variant.chinese_libraries.get(usize::from(size)) == Some(&library);
        let is_stock = match mode & 15 {
            1 | 2 => text.is_ascii() || has_chinese,
            _ => false,
        };
        if !is_stock || !font.is_some_and(|font| model.has_font(font)) {
            self.doubt(format!(
                "a panel as it is sold is not known to have these glyphs, {width} wide, in library {library} with encoding {}", mode & 15));
        }
        if mode & variant.text_mode != variant.text_mode {
            self.doubt("it leaves its glyphs unpainted");
            color = background;
        }
        let narrowed = text.chunks(2).map(|pair| if let [0, ascii @ ..0x80] = *pair { ascii } else { b'?' });
        let text = if mode & 15 == 5 { narrowed.collect() } else { text.to_vec() };
        let colors = (color, (mode & TEXT_BACKGROUND != 0).then_some(background));
        self.letter(at, (width.into(), 2 * u16::from(width)), colors, &text);
    }

    pub(super) fn buffer_jpeg(&mut self, at: Point, address: u16) {
        let file = self.ram.classic.buffer.get(address.into()..).unwrap_or_default().as_flattened().to_vec();
        if let Some(image) = self.decode_sent_jpeg(&file, "in the buffer") {
            self.paste(at, &image.to_picture(), true);
        }
    }

    pub(crate) fn show_background(&mut self, id: u16) {
        let picture = self.store.background(self.hardware.backgrounds, id, self.hardware.glass);
        self.ram.classic.picture = id;
        self.paste(Point::new(0, 0), &picture, true);
    }

    pub(crate) fn copy_background(&mut self, id: u16, from: Area, to: Point, keyed: bool) {
        let Area { start, end } = self.tidy(from);
        let source = self.store.background(self.hardware.backgrounds, id, self.hardware.glass);
        let part = Picture::from_fn((end.x - start.x + 1, end.y - start.y + 1), |x, y| {
            source.get(start.x + x, start.y + y).unwrap_or(0)
        });
        self.paste(to, &part, !keyed);
    }

    /// Returns its width.
    pub(crate) fn library_icon(&mut self, at: Point, library: u8, id: u16, opaque: bool) -> u16 {
        let icon = self.store.icon(library, id);
        self.paste(at, &icon, opaque);
        icon.size().0
    }

    /// Unless it is opaque, the colour of its first pixel is left out.
    pub(crate) fn paste(&mut self, at: Point, picture: &Picture, opaque: bool) {
        self.picture_pixels = self.picture_pixels.saturating_add(picture.pixels().len() as u32);
        let key = picture.get(0, 0).filter(|_| !opaque);
        self.blit(at, picture.size(), "the picture", |x, y| picture.get(x, y).filter(|&color| Some(color) != key));
    }
}
