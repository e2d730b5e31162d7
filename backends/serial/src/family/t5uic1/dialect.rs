use dwin_ui_protocol::t5uic1::{Blend, Command, Direction, Memory, Padding, RectMode};
use dwin_ui_protocol::{Frame, Points, TAIL};
use dwin_ui_scene::{Color, Rect};

use crate::profile::font_of;
use crate::wire::{Op, Wire, corner, corners};

/// A number of this many characters is shorter as 0x14 than as text.
const NUMBER_PAYS: usize = 7;

/// One frame buffer for all the commands of an op.
struct Encoder<'a, 'w> {
    wire: &'a mut Wire<'w>,
    frame: Frame,
}

/// Firmware that draws no pictures, or plans no moves, links no code for them.
pub(crate) fn send<const PICTURES: bool, const MOVES: bool>(wire: &mut Wire<'_>, op: &Op<'_>) {
    let model = &wire.profile.model;
    let mut out = Encoder { wire, frame: Frame::new() };
    match *op {
        Op::Copy { .. }
        | Op::ShowPicture(_)
        | Op::Animate { .. }
        | Op::Qr { .. }
        | Op::Line { .. }
        | Op::Store { .. }
        | Op::Jpeg(_)
            if !PICTURES =>
        {
            false
        }
        Op::Move { .. } if !MOVES => false,
        Op::Fill { area, color } => out.fill(&area, color),
        Op::Outline { area, color } => out.rect(RectMode::Outline, &area, color),
        Op::Dots { size, color, corners } => out.dots(size, color, corners),
        Op::Line { from, to, color } => out.line(&[from.to_bytes(), to.to_bytes()], color),
        Op::Move { area, shift, color } => {
            let direction = match (shift.x, shift.y) {
                (..=-1, _) => Direction::Left,
                (1.., _) => Direction::Right,
                (_, ..=-1) => Direction::Up,
                _ => Direction::Down,
            };
            let distance = (shift.x + shift.y).unsigned_abs();
            out.put(Command::Move { direction, distance, wrap: false, color, area: corners(area) }, 0)
        }
        Op::Text { area, color, background, text } => out.text(&area, color, background, text),
        Op::Icon { area, library, id, keyed } => {
            out.put(Command::Icons { at: corner(area), blend: blend(keyed), library, ids: &[id] }, area.pixels())
        }
        Op::Copy { area, picture, offset, keyed, backdrop } => {
            if !backdrop && out.wire.held.atlas != Some(picture) {
                out.wire.held.atlas = Some(picture);
                out.wire.loaded_atlas = true;
                out.put(Command::CachePicture { id: picture }, 0);
            }
            let (mut from, to) = (corners(area.shifted(offset)), corner(area));
            if keyed || backdrop {
                let blend = Blend { opaque: keyed == model.copy_opacity_inverted, ..blend(keyed) };
                from.end.y = from.end.y.saturating_sub(model.copy_extra_row.into()).max(from.start.y);
                out.put(Command::BlendCopy { blend, cache: (!backdrop).into(), from, to }, 0)
            } else {
                out.put(Command::Copy { from, to }, 0)
            }
        }
        Op::ShowPicture(id) => {
            out.wire.held.backdrop = Some(id);
            out.put(Command::ShowPicture { id }, 0)
        }
        Op::Animate { area, group, library, first, last, interval } => {
            out.wire.held.animations |= 1 << (group % 16);
            let at = corner(area);
            out.put(
                Command::Animate {
                    at,
                    group,
                    running: true,
                    restart: model.is_careful,
                    library,
                    first,
                    last,
                    interval,
                },
                0,
            )
        }
        Op::KeepAnimations(groups) => {
            out.wire.held.animations = groups;
            out.put(Command::RunAnimations { groups }, 0)
        }
        Op::Qr { at, scale, data } => out.put(Command::Qr { at, scale, data }, 0),
        Op::Store { address, data } => out.put(Command::Write { memory: Memory::Sram, address, data }, 0),

        Op::Jpeg(area) => {
            out.put(Command::SramPicture { at: corner(area), blend: Blend::OPAQUE, address: 0 }, area.pixels())
                || out.put(Command::DacaiPicture { at: corner(area), address: 0 }, area.pixels())
        }
        Op::Rotate(rotation) => out.put(Command::Rotate { rotation }, 0),
        Op::Backlight(level) => out.put(Command::Backlight { level: model.backlight_level(level) }, 0),

        Op::Update => out.put(Command::Update, 0),
        Op::Resync => {
            out.wire.frame(&TAIL, 0);
            true
        }
    };
}

/// JPEG noise lifts black a little, so keying always takes the wider tolerance.
fn blend(keyed: bool) -> Blend {
    Blend { opaque: !keyed, restore: false, tolerant: keyed }
}

/// Each method returns whether the panel has the command and the frame could be made.
impl Encoder<'_, '_> {
    // Measured: without this the firmware takes more flash.
    #[inline(always)]
    fn put(&mut self, command: Command<'_>, picture_pixels: u32) -> bool {
        let profile = self.wire.profile;
        let micros = profile.timing.micros(&command, picture_pixels);
        let bytes = command.encode(profile.checksum, &mut self.frame).ok();
        deliver(self.wire, bytes, micros)
    }

    /// Tries the commands that can fill `area`, shortest first.
    fn fill(&mut self, area: &Rect, color: Color) -> bool {
        let (width, height) = (area.width(), area.height());
        let ends = corners(*area);
        if *area == self.wire.screen && self.put(Command::Clear { color }, 0) {
            return true;
        }
        if self.wire.profile.is_dot(area) && self.dots((width as u8, height as u8), color, &[ends.start.to_bytes()]) {
            return true;
        }
        let is_line = (width == 1 || height == 1) && width != height;
        if is_line && self.line(&[ends.start.to_bytes(), ends.end.to_bytes()], color) {
            return true;
        }
        let is_cell = height == 2 * width && matches!(width, 6 | 8 | 10 | 12 | 14 | 16 | 20 | 24 | 28 | 32);
        if is_cell && self.characters(area, color, Some(color), b" ") {
            return true;
        }
        self.rect(RectMode::Fill, area, color)
    }

    fn rect(&mut self, mode: RectMode, area: &Rect, color: Color) -> bool {
        self.put(Command::Rect { mode, color, area: corners(*area) }, 0)
    }

    fn dots(&mut self, (width, height): (u8, u8), color: Color, corners: &[[u8; 4]]) -> bool {
        self.put(Command::Points { color, width, height, points: Points(corners) }, 0)
    }

    fn line(&mut self, ends: &[[u8; 4]; 2], color: Color) -> bool {
        self.put(Command::Line { color, points: Points(ends) }, 0)
    }

    fn text(&mut self, area: &Rect, color: Color, background: Option<Color>, text: &[u8]) -> bool {
        let Some(fill) = background else { return self.characters(area, color, None, text) };
        if self.number(area, color, fill, text) || self.characters(area, color, background, text) {
            return true;
        }
        // The two colours spelt the tail.
        self.rect(RectMode::Fill, area, fill);
        self.characters(area, color, None, text)
    }

    fn characters(&mut self, area: &Rect, color: Color, background: Option<Color>, text: &[u8]) -> bool {
        let at = corner(*area);
        let font = font_of((area.height() / 2) as u8);
        let opaque = background.is_some();
        // Transparent text may carry any background, so a second one gets round a CRC that completes the tail.
        self.wire.profile.model.has_font(font)
            && (0..if opaque { 1 } else { 2 }).any(|spare| {
                let background = background.unwrap_or(spare);
                self.put(Command::Text { at, font, color, background, opaque, proportional: false, text }, 0)
            })
    }

    /// Sends 0x14 only for a number that is positive and has a whole part: what it draws for others is not known.
    fn number(&mut self, area: &Rect, color: Color, background: Color, text: &[u8]) -> bool {
        let Some((value, point)) = parse_number(text) else { return false };
        let at = corner(*area);
        let font = font_of((area.height() / 2) as u8);
        let digits = point.unwrap_or(text.len()) as u8;
        let decimals = (text.len() as u8).saturating_sub(digits.saturating_add(1));
        let bytes = value.to_be_bytes();
        let opaque = true;
        let signed = false;
        let padding = Padding::Spaces;
        self.put(
            Command::Number { at, font, color, background, opaque, signed, padding, digits, decimals, value: &bytes },
            0,
        )
    }
}

/// The digits of a text as one number, and the place of its point, if 0x14 is known to draw it and is shorter.
fn parse_number(text: &[u8]) -> Option<(i32, Option<usize>)> {
    if !(NUMBER_PAYS..=20).contains(&text.len()) {
        return None;
    }
    let mut value = 0i32;
    let mut point = None;
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b' ' if value == 0 => {}
            b'.' if value > 0 && index + 1 < text.len() && point.is_none() => point = Some(index),
            b'0' if value == 0 => return None,
            b'0'..=b'9' => value = value.checked_mul(10)?.checked_add((byte - b'0').into())?,
            _ => return None,
        }
    }
    (value > 0 && value < i32::MAX).then_some((value, point))
}

fn deliver(wire: &mut Wire<'_>, frame: Option<&[u8]>, micros: u32) -> bool {
    let is_known = |frame: &&[u8]| frame.get(1).is_some_and(|&opcode| wire.profile.model.has(opcode));
    let Some(frame) = frame.filter(is_known) else { return false };
    wire.frame(frame, micros);
    true
}
