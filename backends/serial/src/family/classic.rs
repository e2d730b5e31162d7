//! What the families have in common whose shapes take their colour from a palette.

use dwin_ui_protocol::classic::{
    self, CELL_WIDTHS, Command, GB2312, GBK, PictureId, Reply, ReplyParser, TEXT_BACKGROUND,
};
use dwin_ui_protocol::{Areas, Capability, Checksum, Error, Frame, MAX_DATA, Point, Points, TAIL};
use dwin_ui_scene::{Color, Rect};

use super::interface::SENTINEL;
use super::{Call, Driver, Heard, Listener, Unclaimed};
use crate::Profile;
use crate::pace::USUAL_JPEG_PIXELS;
use crate::wire::{Op, SENTINEL_ADDRESS, Wire, corner, corners};

const MAX_AREAS: usize = MAX_DATA / 8;

/// Where one of these families differs from the others.
pub(crate) trait Kernel {
    const STYLE: Style;

    /// Spells an operation that they do not share. None can be turned by a command, so setting up only undoes what
    /// would move text.
    fn send_own(out: &mut Encoder<'_, '_>, op: &Op<'_>);
}

#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// The libraries of the Chinese fonts that panels are sold with, from the smallest.
    pub chinese_libraries: [u8; 4],
    pub ascii_encoding: u8,
    /// Bits that the mode of every text needs.
    pub text_mode: u8,
    /// The least time that a frame is taken to need.
    pub frame_micros: u32,
}

impl Style {
    fn work(&self, profile: &Profile, micros: u32) -> u32 {
        (micros.saturating_mul(profile.timing.percent.into()) / 100).max(self.frame_micros)
    }
}

impl<K: Kernel> Driver for K {
    type Listener = Replies;

    fn send(wire: &mut Wire<'_>, op: &Op<'_>) {
        send(&mut Encoder { wire, style: K::STYLE, frame: Frame::new() }, op, K::send_own);
    }

    fn encode_call(call: Call, checksum: Checksum, frame: &mut Frame) -> Result<&[u8], Error> {
        let address = SENTINEL_ADDRESS;
        let command = match call {
            Call::WriteSentinel => Command::WriteBuffer { address, words: SENTINEL.as_chunks().0 },
            Call::ReadSentinel => Command::ReadBuffer { address, words: 2 },
            _ => Command::Handshake,
        };
        command.encode(checksum, frame)
    }

    fn micros(profile: &Profile, frame: &[u8]) -> u32 {
        let command = Command::decode(frame, profile.checksum);
        K::STYLE.work(profile, command.map_or(0, |command| classic::micros(&command, USUAL_JPEG_PIXELS)))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Replies(ReplyParser);

impl Replies {
    pub const fn new(profile: &Profile) -> Self {
        Self(ReplyParser::new(profile.checksum))
    }
}

impl Listener for Replies {
    fn next(&mut self, input: &mut &[u8], _: Unclaimed<'_>) -> Option<Heard> {
        Some(match self.0.next(input)? {
            Reply::Handshake { .. } => Heard::Greeting,
            Reply::Buffer { words } => Heard::Sentinel { is_right: words.as_flattened() == SENTINEL },
            reply => reply.finger().map_or(Heard::Other, Heard::Finger),
        })
    }

    fn give_up(&mut self) -> bool {
        self.0.give_up()
    }
}

pub(crate) struct Encoder<'a, 'w> {
    pub wire: &'a mut Wire<'w>,
    style: Style,
    frame: Frame,
}

fn send(out: &mut Encoder<'_, '_>, op: &Op<'_>, send_own: fn(&mut Encoder<'_, '_>, &Op<'_>)) {
    let screen = out.wire.screen;
    let model = &out.wire.profile.model;
    match *op {
        Op::Resync => out.wire.frame(&TAIL, 0),
        Op::Fill { area, color } if area == screen && model.can(Capability::Clear) => {
            if out.wire.held.palette.is_none_or(|[_, background]| background != color) {
                out.set_palette(color, 1);
            }
            out.put(Command::Clear, area.pixels());
        }
        Op::Fill { area, color } => out.dots((area.width(), area.height()), color, &[corner(area).to_bytes()]),
        Op::Dots { size, color, corners } => out.dots((size.0.into(), size.1.into()), color, corners),
        Op::Outline { area, color } => {
            let areas = Areas(&[corners(area).to_bytes()]);
            out.in_color(color, Command::Outline { areas }, Command::EraseOutline { areas });
        }
        Op::Line { from, to, color } if model.can(Capability::Lines) => {
            if out.wire.held.palette.is_none_or(|[foreground, _]| foreground != color) {
                out.set_palette(color, 0);
            }
            out.put(Command::Line { points: Points(&[from.to_bytes(), to.to_bytes()]) }, 0);
        }
        Op::Text { area, color, background, text } => out.text(area, color, background, text),
        Op::Icon { area, library, id, keyed } if model.can(Capability::StoredIcons) => {
            out.put(Command::Icons { at: corner(area), library, opaque: !keyed, ids: &[[0, id]] }, area.pixels());
        }
        Op::Copy { area, picture, offset, .. } => {
            let from = corners(area.shifted(offset));
            out.put(Command::Copy { id: PictureId(picture.into()), from, to: corner(area) }, 0);
        }
        Op::KeepAnimations(groups) => out.wire.held.animations = groups,
        Op::Backlight(level) => _ = out.put(Command::Backlight { level: model.backlight_level(level) }, 0),
        _ => send_own(out, op),
    }
}

impl Encoder<'_, '_> {
    /// Sends the frame that `encode` makes, on which the panel works for `micros`. Returns whether it could be made.
    pub fn put_own(&mut self, micros: u32, encode: impl FnOnce(Checksum, &mut Frame) -> Result<&[u8], Error>) -> bool {
        let profile = self.wire.profile;
        let Ok(bytes) = encode(profile.checksum, &mut self.frame) else { return false };
        self.wire.frame(bytes, self.style.work(profile, micros));
        true
    }

    pub fn put(&mut self, command: Command<'_>, pixels: u32) -> bool {
        self.put_own(classic::micros(&command, pixels), |checksum, frame| command.encode(checksum, frame))
    }

    /// Puts `color` in one place of the palette, and the old foreground in the other unless the two spell the tail.
    fn set_palette(&mut self, color: Color, place: usize) {
        for other in [self.wire.held.palette.map_or(color, |[foreground, _]| foreground), 0, 1] {
            let mut palette = [other; 2];
            palette[place] = color;
            if self.put(Command::Palette { foreground: palette[0], background: palette[1] }, 0) {
                self.wire.held.palette = Some(palette);
                return;
            }
        }
    }

    fn in_color(&mut self, color: Color, as_foreground: Command<'_>, as_background: Command<'_>) {
        if self.wire.held.palette.is_none_or(|palette| !palette.contains(&color)) {
            self.set_palette(color, 0);
        }
        let is_background = self.wire.held.palette.is_some_and(|[foreground, _]| foreground != color);
        self.put(if is_background { as_background } else { as_foreground }, 0);
    }

    fn dots(&mut self, (width, height): (i16, i16), color: Color, places: &[[u8; 4]]) {
        if (width, height) == (1, 1) && self.wire.profile.model.can(Capability::Points) {
            let points = Points(places);
            return self.in_color(color, Command::Points { points }, Command::ErasePoints { points });
        }
        for places in places.chunks(MAX_AREAS) {
            let mut all = [[0; 8]; MAX_AREAS];
            for (area, at) in all.iter_mut().zip(places.iter().copied().map(Point::from_bytes)) {
                *area = corners(Rect::new(at.x as i16, at.y as i16, width, height)).to_bytes();
            }
            let areas = Areas(&all[..places.len()]);
            self.in_color(color, Command::Fill { areas }, Command::Erase { areas });
        }
    }

    fn text(&mut self, area: Rect, color: Color, background: Option<Color>, text: &[u8]) {
        let profile = self.wire.profile;
        let width = (area.height() / 2) as u8;
        let Some(code) = CELL_WIDTHS.iter().position(|&known| known == width).filter(|_| profile.has_font(width))
        else {
            return;
        };
        let family = profile.model.family;
        let mut plain = heapless::Vec::<u8, MAX_DATA>::new();
        let (library, encoding, text) = if !text.is_ascii() && family.has_chinese(width) {
            let library = self.style.chinese_libraries[code % 4];
            (library, if code < 2 { GBK } else { GB2312 }, text)
        } else {
            plain.extend(text.iter().take(MAX_DATA).map(|&byte| if byte.is_ascii() { byte } else { b'?' }));
            (0, self.style.ascii_encoding, &plain[..])
        };
        let mode = encoding | self.style.text_mode;
        let size = code as u8;
        let command =
            |mode, background| Command::Text { at: corner(area), library, mode, size, color, background, text };
        if let Some(background) = background {
            if self.put(command(mode | TEXT_BACKGROUND, background), 0) {
                return;
            }
            // The two colours spelt the tail.
            self.dots((area.width(), area.height()), background, &[corner(area).to_bytes()]);
        }
        // Transparent text may carry any background, so a second one gets round a checksum that completes the tail.
        if !self.put(command(mode, 0), 0) {
            self.put(command(mode, 1), 0);
        }
    }
}
