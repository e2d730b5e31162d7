//! TA, K600 and the Ender 3 V3 SE, whose shapes take their colour from a palette.

use dwin_ui_protocol::classic::{self, CELL_WIDTHS, Command, GB2312, GBK, PictureId, TEXT_BACKGROUND, TEXT_FOREGROUND};
use dwin_ui_protocol::{Areas, Error, Family, Frame, MAX_DATA, Point, Points};
use dwin_ui_scene::{Color, Rect};

use crate::Profile;
use crate::wire::{Op, Wire, corner, corners};

/// K600's guide gives no times. At this much a frame, a sender that paces itself stays within the queue.
const K600_MICROS: u32 = 1500;
const MAX_AREAS: usize = MAX_DATA / 8;

struct Encoder<'a, 'w> {
    wire: &'a mut Wire<'w>,
    frame: Frame,
}

fn is_k600(profile: &Profile) -> bool {
    profile.model.family.checksum() == dwin_ui_protocol::Checksum::Sum
}

fn work(profile: &Profile, micros: u32) -> u32 {
    (micros.saturating_mul(profile.timing.percent.into()) / 100).max(if is_k600(profile) { K600_MICROS } else { 0 })
}

/// The time that a frame takes, if its picture has so many pixels.
pub(crate) fn micros_of(profile: &Profile, frame: &[u8], pixels: u32) -> u32 {
    work(profile, Command::decode(frame, profile.checksum).map_or(0, |command| classic::micros(&command, pixels)))
}

pub(crate) fn send(wire: &mut Wire<'_>, op: &Op<'_>) {
    let (profile, screen) = (wire.profile, wire.screen);
    let (model, mut out) = (&profile.model, Encoder { wire, frame: Frame::new() });
    match *op {
        Op::Fill { area, color } if area == screen && model.has(0x01) => {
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
        Op::Line { from, to, color } if model.has(0x03) => {
            if out.wire.held.palette.is_none_or(|[foreground, _]| foreground != color) {
                out.set_palette(color, 0);
            }
            out.put(Command::Line { points: Points(&[from.to_bytes(), to.to_bytes()]) }, 0);
        }
        Op::Text { area, color, background, text } => out.text(area, color, background, text),
        Op::Icon { area, library, id, keyed } if model.has(0x23) => {
            out.put(Command::Icons { at: corner(area), library, opaque: !keyed, ids: &[[0, id]] }, area.pixels());
        }
        Op::Copy { area, picture, offset, .. } => {
            let from = corners(area.shifted(offset));
            out.put(Command::Copy { id: PictureId(picture.into()), from, to: corner(area) }, 0);
        }
        Op::KeepAnimations(groups) => out.wire.held.animations = groups,
        Op::Backlight(level) => _ = out.put(Command::Backlight { level: model.backlight_level(level) }, 0),
        _ => out.own_command(op),
    }
}

impl Encoder<'_, '_> {
    /// What the three say differently. None can be turned by a command, so setting up only undoes what would move text.
    fn own_command(&mut self, op: &Op<'_>) {
        let Profile { model, checksum, .. } = *self.wire.profile;
        if matches!(op, Op::Rotate(_)) && model.family.has_touch() {
            self.put(Command::Spacing { across: 0, down: 0 }, 0);
        }
        let frame = &mut self.frame;
        let (bytes, micros): (Result<&[u8], Error>, u32) = match model.family {
            #[cfg(feature = "t5l-ta")]
            Family::Ta => match *op {
                Op::Qr { at, scale, data } if model.has(0x21) && data.len() <= 154 => {
                    let qr = dwin_ui_protocol::ta::Command::Qr { at, scale, data };
                    (qr.encode(checksum, frame), qr.micros(0))
                }
                _ => return,
            },
            #[cfg(feature = "k600")]
            Family::K600 => match *op {
                Op::Rotate(_) => (dwin_ui_protocol::k600::Command::NoTextBox.encode(checksum, frame), 0),
                Op::Update if model.has(0x3D) => (dwin_ui_protocol::k600::Command::Refresh.encode(checksum, frame), 0),
                _ => return,
            },
            #[cfg(feature = "ender3v3se")]
            Family::Ender3V3Se => {
                use dwin_ui_protocol::ender3v3se::Command as Own;
                // It is no DWIN, and only the T5UIC1's times are known for what it kept of that.
                let (timing, mut words) = (self.wire.profile.timing, [0; MAX_DATA]);
                let time = |area: Rect, ns: u16| area.pixels() * u32::from(ns) / 1000;
                let (command, micros) = match *op {
                    Op::Move { area, shift, color } => {
                        let direction = if shift.x == 0 { 2 } else { 0 } + u8::from(shift.x + shift.y > 0);
                        let distance = (shift.x + shift.y).unsigned_abs();
                        (
                            Own::Move { mode: 0x80 | direction, distance, color, area: corners(area) },
                            time(area, timing.move_ns),
                        )
                    }
                    Op::Store { address, data } => {
                        words.iter_mut().zip(data).for_each(|(place, &byte)| *place = byte);
                        let words = &words.as_chunks().0[..data.len().div_ceil(2)];
                        (Own::Classic(Command::WriteBuffer { address: address / 2, words }), 0)
                    }
                    Op::Jpeg(area) => {
                        (Own::ShowJpeg { at: corner(area), mode: 0, address: 0 }, time(area, timing.icon_ns))
                    }
                    Op::Update => (Own::Update, 0),
                    _ => return,
                };
                (command.encode(checksum, frame), micros)
            }
            _ => return,
        };
        bytes.into_iter().for_each(|bytes| self.wire.frame(bytes, work(self.wire.profile, micros)));
    }

    /// Returns whether the frame could be made.
    fn put(&mut self, command: Command<'_>, pixels: u32) -> bool {
        let profile = self.wire.profile;
        let bytes = command.encode(profile.checksum, &mut self.frame);
        bytes.map(|bytes| self.wire.frame(bytes, work(profile, classic::micros(&command, pixels)))).is_ok()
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
        if (width, height) == (1, 1) && self.wire.profile.model.has(0x02) {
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
        let (profile, width) = (self.wire.profile, (area.height() / 2) as u8);
        let Some(code) = CELL_WIDTHS.iter().position(|&known| known == width).filter(|_| profile.has_font(width))
        else {
            return;
        };
        let (family, mut plain) = (profile.model.family, [0; MAX_DATA]);
        // The libraries are those that the panels are sold with.
        let (library, encoding, text) = if !text.is_ascii() && family.has_chinese(width) {
            let library = if is_k600(profile) { 0x20 + code as u8 } else { [20, 23, 26, 15][code % 4] };
            (library, if code < 2 { GBK } else { GB2312 }, text)
        } else {
            let places = plain.iter_mut().zip(text);
            let length = places.map(|(place, &byte)| *place = if byte.is_ascii() { byte } else { b'?' }).count();
            // The guides' examples send ASCII as GB2312, and Creality's firmware as GBK.
            (0, if family.has_touch() { GB2312 } else { GBK }, &plain[..length])
        };
        let mode = encoding | if is_k600(profile) { TEXT_FOREGROUND } else { 0 };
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
        _ = self.put(command(mode, 0), 0) || self.put(command(mode, 1), 0);
    }
}
