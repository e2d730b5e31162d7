//! What each command does. Text and pictures have files of their own.

use dwin_ui_protocol::t5uic1::{Blend, Command, Direction, Memory, RectMode, Reply};
use dwin_ui_protocol::{Area, Point, Points, STEADY_BACKLIGHT};

use crate::{Quirk, Simulator};

const MAX_AUX_BYTES: usize = 64 * 1024;

impl Simulator {
    /// Returns whether the command is one that paints.
    pub(crate) fn execute(&mut self, command: &Command<'_>) -> bool {
        match *command {
            Command::Clear { color } => self.framebuffer.fill(Area::new(0, 0, u16::MAX, u16::MAX), color),
            Command::Points { color, width, height, points } => self.points(color, (width, height), points),
            Command::Line { color, points } => self.polyline(color, points),
            Command::Rect { mode, color, area } => self.rectangle(mode, color, area),
            Command::Bitmap { at, width, one, zero, bits } => {
                let stride = usize::from(width.div_ceil(8));
                let bit = |x: u16, y: u16| bits[usize::from(y) * stride + usize::from(x / 8)] >> (7 - x % 8) & 1 != 0;
                self.blit(at, (width, (bits.len() / stride) as u16), "the bitmap", |x, y| {
                    Some(if bit(x, y) { one } else { zero })
                });
            }
            Command::Move { direction, distance, wrap, color, area } => {
                self.slide(direction, distance, (!wrap).then_some(color), area)
            }
            Command::Text { at, font, color, background, opaque, proportional, text } => {
                if proportional {
                    self.doubt("how proportional text is spaced is not known");
                }
                self.text(at, font, (color, opaque.then_some(background)), text);
            }
            Command::Number { .. } => self.number(command),
            Command::Qr { at, scale, data } => self.qr(at, scale, data),
            Command::Barcode { at, digits } => self.barcode(at, digits),
            Command::ShowPicture { id } => self.show_picture(id),
            Command::Icons { at, blend, library, ids } | Command::DacaiIcons { at, blend, library, ids } => {
                self.icons(at, blend, library, ids)
            }
            Command::SramPicture { at, blend, address } => self.sram_picture(at, blend, address),
            Command::DacaiPicture { at, address } => self.sram_picture(at, Blend::OPAQUE, address),
            Command::Copy { from, to } => self.copy(1, Blend::OPAQUE, from, to),
            Command::BlendCopy { mut blend, cache, mut from, to } => {
                blend.opaque ^= self.hardware.model.copy_opacity_inverted;
                from.end.y = from.end.y.saturating_add(self.hardware.model.copy_extra_row.into());
                self.copy(cache, blend, from, to);
            }
            _ => {
                self.control(command);
                return false;
            }
        }
        true
    }

    fn control(&mut self, command: &Command<'_>) {
        match *command {
            Command::Handshake => self.reply(Reply::Handshake),
            Command::Update => self.shown.pixels_mut().copy_from_slice(self.framebuffer.picture.pixels()),
            Command::CachePicture { id } => self.caches[1] = Some(self.store.picture(id, self.hardware.glass)),
            Command::Animate { .. } | Command::RunAnimations { .. } => self.control_animations(command),
            Command::Backlight { level } => {
                if self.hardware.model.avoids_flicker() && (1..STEADY_BACKLIGHT).contains(&level) {
                    self.doubt("this level of the backlight may flicker");
                }
                self.backlight = level.min(self.hardware.model.backlight.1);
            }
            Command::Rotate { rotation } => {
                if self.has_quirk(Quirk::RotationClears) {
                    self.framebuffer.fill(Area::new(0, 0, u16::MAX, u16::MAX), 0);
                }
                self.framebuffer.rotation = rotation;
                self.reply(Reply::Rotated);
            }
            Command::Write { memory, address, data } => {
                let end = usize::from(address) + data.len();
                self.memory(memory)[address.into()..end].copy_from_slice(data);
                if self.hardware.model.bare_write_replies {
                    self.reply(Reply::BareWritten(memory));
                } else if memory == Memory::Flash && end < memory.size() {
                    self.reply(Reply::FlashWritten);
                }
            }
            Command::Read { memory, address, length } => {
                let end = usize::from(address) + usize::from(length);
                if end == memory.size() {
                    return self.doubt("a read of a memory's last byte is never answered");
                }
                let data = self.memory(memory)[address.into()..end].to_vec();
                self.reply(Reply::Data { memory, address, data: &data });
            }
            Command::StorePicture { slot } => {
                self.store.write(slot, &self.sram);
                self.reply(Reply::PictureStored);
            }
            Command::AuxSend { data } if self.aux_sent.len() < MAX_AUX_BYTES => self.aux_sent.extend(data),
            _ => {}
        }
    }

    fn memory(&mut self, memory: Memory) -> &mut [u8] {
        if memory == Memory::Sram { &mut self.sram } else { &mut self.data_flash }
    }

    /// Paints the pixels that `color` gives. What a panel does with those off its screen is not known.
    pub(crate) fn blit(
        &mut self,
        at: Point,
        size: (u16, u16),
        what: &str,
        mut color: impl FnMut(u16, u16) -> Option<u16>,
    ) {
        let left = u32::from(at.x);
        let top = u32::from(at.y);
        let (width, height) = self.framebuffer.size();
        if size.0 > 0
            && size.1 > 0
            && !self.framebuffer.holds(left + u32::from(size.0) - 1, top + u32::from(size.1) - 1)
        {
            self.doubt(format!("{what} runs off the screen"));
        }
        for y in 0..size.1.min(height.saturating_sub(at.y)) {
            for x in 0..size.0.min(width.saturating_sub(at.x)) {
                color(x, y).inspect(|&color| self.framebuffer.set(left + u32::from(x), top + u32::from(y), color));
            }
        }
    }

    /// Puts the corners in order and, on panels that do so, pulls them onto the screen.
    pub(crate) fn tidy(&mut self, Area { start, end }: Area) -> Area {
        if start.x > end.x || start.y > end.y {
            self.doubt("its corners are swapped");
        }
        let mut area = Area::new(start.x.min(end.x), start.y.min(end.y), start.x.max(end.x), start.y.max(end.y));
        if !self.framebuffer.holds(area.end.x.into(), area.end.y.into()) {
            self.doubt("a corner lies off the screen");
            if self.hardware.model.clamps_corners {
                let (width, height) = self.framebuffer.size();
                let pull = |point: Point| Point::new(point.x.min(width - 1), point.y.min(height - 1));
                area = Area { start: pull(area.start), end: pull(area.end) };
            }
        }
        area
    }

    fn points(&mut self, color: u16, (width, height): (u8, u8), points: Points<'_>) {
        let size = if self.has_quirk(Quirk::UnturnedPoints) { (height, width) } else { (width, height) };
        let size = (u16::from(size.0), u16::from(size.1));
        let points = self.drawn_points(points);
        let hollow = width.max(height) > self.hardware.model.solid_points || self.has_quirk(Quirk::HollowPoints);
        if hollow {
            self.doubt("this panel draws large points hollow");
        }
        let on_rim = |x: u16, y: u16| x == 0 || y == 0 || x + 1 == size.0 || y + 1 == size.1;
        points.iter().for_each(|at| self.blit(at, size, "a point", |x, y| (!hollow || on_rim(x, y)).then_some(color)));
    }

    pub(crate) fn drawn_points<'a>(&self, points: Points<'a>) -> Points<'a> {
        if self.has_quirk(Quirk::OnePoint) { Points(&points.0[..points.0.len().min(1)]) } else { points }
    }

    pub(crate) fn polyline(&mut self, color: u16, points: Points<'_>) {
        if points.iter().any(|point| !self.framebuffer.holds(point.x.into(), point.y.into())) {
            self.doubt("the line runs off the screen");
        }
        for (from, to) in points.iter().zip(points.iter().skip(1)) {
            let to = self.line_end(from, to);
            let mut bend = to;
            if from.x != to.x && from.y != to.y && !self.hardware.model.diagonal_lines {
                self.doubt("this panel draws a diagonal as an L");
                bend.y = from.y;
            }
            self.framebuffer.line(from, bend, color);
            self.framebuffer.line(bend, to, color);
        }
    }

    pub(crate) fn rectangle(&mut self, mode: RectMode, color: u16, area: Area) {
        let area = self.tidy(area);
        let Area { start, end } = area;
        match mode {
            RectMode::Fill => self.framebuffer.fill(self.filled_area(area), color),
            RectMode::Xor => self.framebuffer.map(area, |pixel| pixel ^ color),
            RectMode::Outline => {
                let top_right = Point::new(end.x, start.y);
                let bottom_left = Point::new(start.x, end.y);
                for (start, end) in [(start, top_right), (start, bottom_left), (top_right, end), (bottom_left, end)] {
                    self.framebuffer.fill(Area { start, end }, color);
                }
            }
        }
    }

    /// Without a `fill`, what is pushed out comes in again at the other side.
    pub(crate) fn slide(&mut self, direction: Direction, distance: u16, fill: Option<u16>, area: Area) {
        let area = self.tidy(area);
        let screen = self.framebuffer.size();
        let across = matches!(direction, Direction::Left | Direction::Right);
        let backward = matches!(direction, Direction::Left | Direction::Up);
        let side = |start: u16, end: u16, limit: u16| (end.min(limit - 1) + 1).saturating_sub(start);
        let mut size = (side(area.start.x, area.end.x, screen.0), side(area.start.y, area.end.y, screen.1));
        let extent = if across { &mut size.0 } else { &mut size.1 };
        *extent = extent.saturating_sub((backward && self.hardware.model.move_skips_far_edge).into());
        let extent = i32::from(*extent);
        if fill.is_none() {
            self.doubt("what a move with wrapping does is not known");
        }
        if i32::from(distance) >= extent || distance > screen.0 / 2 {
            self.doubt("it moves further than its area is long, or than half the screen's width");
        }
        if !self.hardware.model.can_move(across, distance, extent as u16) {
            self.doubt("this panel is not known to move an area in this direction, or so far");
        }
        let is_shipped_form = self.hardware.model.careful().can_move(across, distance, extent as u16);
        if (across && !self.hardware.model.sideways_moves) || (self.has_quirk(Quirk::ShortMoves) && !is_shipped_form) {
            return;
        }
        let leaves_trail = self.has_quirk(Quirk::MoveTrail);
        let pixel = |x: u16, y: u16| {
            let from =
                i32::from(if across { x } else { y }) + if backward { distance.into() } else { -i32::from(distance) };
            if let Some(fill) = fill.filter(|_| !(0..extent).contains(&from)) {
                let old = self.framebuffer.get((area.start.x + x).into(), (area.start.y + y).into());
                return old.filter(|_| leaves_trail).unwrap_or(fill);
            }
            let from = from.rem_euclid(extent) as u16;
            let (x, y) = if across { (from, y) } else { (x, from) };
            self.framebuffer.get((area.start.x + x).into(), (area.start.y + y).into()).unwrap_or(0)
        };
        let moved = dwin_ui_assets::Picture::from_fn(size, pixel);
        self.blit(area.start, size, "the move", |x, y| moved.get(x, y));
    }
}
