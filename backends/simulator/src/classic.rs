//! The commands that TA, K600 and the Ender 3 V3 SE share, and the few of the first and the last that are their own.

use dwin_ui_assets::{Picture, rgb565};
use dwin_ui_protocol::classic::{self, Command, Reply, TEXT_BACKGROUND, TEXT_FOREGROUND};
use dwin_ui_protocol::t5uic1::{self, RectMode};
use dwin_ui_protocol::{Area, Areas, Checksum, Error, Family, Frame, Point, Points, ender3v3se, k600, ta};

use crate::Simulator;

const BUFFER_WORDS: usize = 0xA000;

/// What such a panel forgets at a reset.
#[derive(Clone, Debug)]
pub(crate) struct Memory {
    pub palette: [u16; 2],
    pub spacing: u16,
    pub picture: u16,
    buffer: Vec<[u8; 2]>,
    /// What K600's 0xE9 kept.
    pub kept: Option<Picture>,
}

impl Memory {
    pub const FRESH: Self = Self { palette: [0xFFFF, 0x001F], spacing: 0, picture: 0, buffer: Vec::new(), kept: None };

    pub fn word(&self, address: usize) -> u16 {
        self.buffer.get(address).map_or(0, |&word| u16::from_be_bytes(word))
    }
}

impl Simulator {
    /// Returns the microseconds that the frame takes.
    pub(crate) fn take_classic(&mut self, frame: &[u8]) -> Result<u32, Error> {
        let (checksum, model) = (self.hardware.checksum, self.hardware.model);
        let shared = match model.family {
            Family::Ta => match ta::Command::decode(frame, checksum)? {
                ta::Command::Classic(shared) => shared,
                own => {
                    self.execute_ta(&own);
                    return Ok(own.micros(0));
                }
            },
            Family::K600 => match k600::Command::decode(frame, checksum)? {
                k600::Command::Classic(shared) => shared,
                own => {
                    self.execute_k600(&own);
                    return Ok(0);
                }
            },
            _ => match ender3v3se::Command::decode(frame, checksum)? {
                ender3v3se::Command::Classic(shared) => {
                    let has_several =
                        matches!(shared, Command::Fill { areas } | Command::Erase { areas } if areas.0.len() > 1);
                    if has_several || !ender3v3se::CLASSIC.contains(&shared.opcode()) {
                        self.doubt(format!(
                            "this panel is not known to take command 0x{:02X} in this form",
                            shared.opcode()
                        ));
                    }
                    shared
                }
                ender3v3se::Command::ShowJpeg { at, address, .. } => {
                    self.buffer_jpeg(at, address);
                    return Ok(t5uic1::Timing::GUIDE
                        .micros(&t5uic1::Command::DacaiPicture { at, address }, self.picture_pixels));
                }
                _ => {
                    let kept = t5uic1::Command::decode(frame, checksum)?;
                    self.execute(&kept);
                    return Ok(t5uic1::Timing::GUIDE.micros(&kept, 0));
                }
            },
        };
        self.execute_shared(&shared);
        Ok(classic::micros(&shared, self.picture_pixels))
    }

    fn execute_shared(&mut self, command: &Command<'_>) {
        let [foreground, background] = self.classic.palette;
        let is_k600 = self.hardware.model.family == Family::K600;
        match *command {
            Command::Handshake => self.greet(false),
            Command::Palette { foreground, background } => self.classic.palette = [foreground, background],
            Command::Spacing { across, .. } => self.classic.spacing = across.into(),
            Command::PickBackground { at } => self.classic.palette[1] = self.pixel(at),
            Command::PickForeground { at } => self.classic.palette[0] = self.pixel(at),
            Command::Points { points } => self.pixels(points, foreground),
            Command::ErasePoints { points } => self.pixels(points, background),
            Command::Clear => {
                self.glass.fill(Area::new(0, 0, u16::MAX, u16::MAX), background);
                self.picture_pixels = self.glass.picture.pixels().len() as u32;
                if is_k600 {
                    // Its guide warns that this changes the buffer.
                    self.classic.buffer.clear();
                }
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
            Command::Text { .. } => self.custom_text(command),
            Command::BacklightOff => self.backlight = 0,
            Command::BacklightOn => self.backlight = self.hardware.model.backlight.1,
            Command::Backlight { level } => self.backlight = level.min(self.hardware.model.backlight.1),
            Command::ShowPicture { id } => self.show_background(id.0),
            Command::Copy { id, from, to } => self.copy_background(id.0, from, to, false),
            Command::Icons { mut at, library, opaque, ids } => {
                for &id in ids {
                    let width = self.library_icon(at, library, u16::from_be_bytes(id), opaque);
                    at.x = at.x.saturating_add(width).saturating_add(self.classic.spacing);
                }
            }
            Command::WriteBuffer { address, words } => {
                self.classic.buffer.resize(BUFFER_WORDS, [0; 2]);
                self.classic.buffer.iter_mut().skip(address.into()).zip(words).for_each(|(place, &word)| *place = word);
            }
            Command::ReadBuffer { address, words } => {
                let words: Vec<[u8; 2]> = (address.into()..)
                    .take(words.into())
                    .map(|address| self.classic.word(address).to_be_bytes())
                    .collect();
                self.answer(|checksum, frame| Reply::Buffer { words: &words }.encode(checksum, frame));
            }
            _ => {}
        }
    }

    fn execute_ta(&mut self, command: &ta::Command<'_>) {
        match *command {
            ta::Command::TruePalette { foreground, background } => {
                self.classic.palette = [foreground, background].map(rgb565)
            }
            ta::Command::Transition { id, .. } => self.show_background(id),
            ta::Command::Qr { at, scale, data } => self.qr(at, scale, data),
            ta::Command::SaveBuffer { slot, quarter } => {
                self.doubt("it writes flash, which the simulator does not keep");
                self.answer(|checksum, frame| ta::Reply::BufferSaved { slot, quarter }.encode(checksum, frame));
            }
            _ => {}
        }
    }

    pub(crate) fn answer(&mut self, encode: impl FnOnce(Checksum, &mut Frame) -> Result<&[u8], Error>) {
        self.say(encode(self.hardware.checksum, &mut Frame::new()).unwrap_or_default());
    }

    /// After its version a TA kernel tells its options, and a K600 its glass, its baud rate and its options.
    pub(crate) fn greet(&mut self, is_long: bool) {
        let picture = self.classic.picture.to_be_bytes();
        let text = match self.hardware.model.family {
            Family::Ta => [&b"OK_V1.0\0\0\x10"[..], &picture].concat(),
            Family::K600 => [&b"OK_V6.0\0\x07\0\x3F"[..10 + usize::from(is_long)], &picture].concat(),
            _ => b"OK".into(),
        };
        self.answer(|checksum, frame| Reply::Handshake { text: &text }.encode(checksum, frame));
    }

    pub(crate) fn pixel(&self, at: Point) -> u16 {
        self.glass.get(at.x.into(), at.y.into()).unwrap_or(0)
    }

    pub(crate) fn pixels(&mut self, points: Points<'_>, color: u16) {
        self.drawn_points(points).iter().for_each(|at| self.blit(at, (1, 1), "a point", |_, _| Some(color)));
    }

    fn rectangles(&mut self, mode: RectMode, color: u16, areas: Areas<'_>) {
        areas.iter().for_each(|area| self.rectangle(mode, color, area));
    }

    pub(crate) fn palette_text(&mut self, at: Point, width: u16, text: &[u8]) {
        self.doubt("whether this text has a background depends on the panel's settings");
        let [foreground, background] = self.classic.palette;
        self.letter(at, (width, 2 * width), (foreground, Some(background)), text);
    }

    fn custom_text(&mut self, command: &Command<'_>) {
        let Command::Text { at, library, mode, size, mut color, background, text } = *command else { return };
        let Some(width) = classic::cell_width(mode, size) else {
            return self.doubt(format!("the simulator has no glyphs for size {size:#04x}"));
        };
        let model = self.hardware.model;
        let font = (0..10).find(|&font| t5uic1::font_cell(font).is_some_and(|cell| cell.0 == width.into()));
        let stock = if model.family == Family::K600 { [0x20, 0x21, 0x22, 0x23] } else { [20, 23, 26, 15] };
        let has_chinese = model.family.has_chinese(width) && stock.get(usize::from(size)) == Some(&library);
        let is_stock = match mode & 15 {
            1 | 2 => text.is_ascii() || has_chinese,
            _ => false,
        };
        if !is_stock || !font.is_some_and(|font| model.has_font(font)) {
            self.doubt(format!(
                "a panel as it is sold is not known to have these glyphs, {width} wide, in library {library} with encoding {}", mode & 15));
        }
        if model.family == Family::K600 && mode & TEXT_FOREGROUND == 0 {
            self.doubt("it leaves its glyphs unpainted");
            color = background;
        }
        let narrowed = text.chunks(2).map(|pair| if let [0, ascii @ ..0x80] = *pair { ascii } else { b'?' });
        let text = if mode & 15 == 5 { narrowed.collect() } else { text.to_vec() };
        let colors = (color, (mode & TEXT_BACKGROUND != 0).then_some(background));
        self.letter(at, (width.into(), 2 * u16::from(width)), colors, &text);
    }

    fn buffer_jpeg(&mut self, at: Point, address: u16) {
        let file = self.classic.buffer.get(address.into()..).unwrap_or_default().as_flattened().to_vec();
        if let Some(image) = self.decode_sent_jpeg(&file, "in the buffer") {
            self.paste(at, &image.to_picture(), true);
        }
    }

    pub(crate) fn show_background(&mut self, id: u16) {
        let picture = self.store.background(self.hardware.backgrounds, id, self.hardware.glass);
        self.classic.picture = id;
        self.paste(Point::new(0, 0), &picture, true);
    }

    pub(crate) fn copy_background(&mut self, id: u16, from: Area, to: Point, keyed: bool) {
        let (Area { start, end }, source) =
            (self.tidy(from), self.store.background(self.hardware.backgrounds, id, self.hardware.glass));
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
