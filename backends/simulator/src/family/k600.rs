//! The commands that only K600 has, and its queue.

use std::collections::{BTreeMap, VecDeque};

use dwin_ui_assets::Picture;
use dwin_ui_protocol::k600::{Command, Plot, QUEUE, Reply};
use dwin_ui_protocol::t5uic1::Direction;
use dwin_ui_protocol::{Area, Error, Point, classic as shared};

use super::Kernel;
use super::classic::{self, Variant};
use crate::describe::{describe_classic, plainly};
use crate::{Executed, Simulator};

pub(super) const KERNEL: Kernel = Kernel {
    execute,
    describe: |frame, checksum| match Command::decode(frame, checksum)? {
        Command::Classic(shared) => Ok(describe_classic(shared)),
        own => Ok(plainly(own)),
    },
    ..classic::KERNEL
};

/// After its version, the greeting tells its display, its baud rate and its options. The long one has a byte more.
const LONG_GREETING: &[u8] = b"OK_V6.0\0\x07\0\x3F";
const VARIANT: Variant = Variant {
    greeting: Some(LONG_GREETING.split_at(10).0),
    chinese_libraries: [0x20, 0x21, 0x22, 0x23],
    text_mode: shared::TEXT_FOREGROUND,
};

fn execute(panel: &mut Simulator, frame: &mut Executed<'_>) -> Result<(), Error> {
    match Command::decode(frame.bytes, panel.hardware.checksum)? {
        Command::Classic(command) => {
            if command == shared::Command::Clear {
                // Its guide warns that this changes the buffer.
                panel.ram.classic.buffer.clear();
            }
            panel.execute_classic(&command, &VARIANT);
            frame.micros = shared::micros(&command, panel.picture_pixels);
        }
        own => panel.execute_k600(&own),
    }
    Ok(())
}

const MAX_USER_BYTES: usize = 1 << 20;

/// What a K600 keeps through a reset.
#[derive(Clone, Debug, Default)]
pub(crate) struct Storage {
    clock: [u8; 6],
    memory: BTreeMap<u32, u8>,
}

impl Simulator {
    /// Makes frames wait, as on a K600 that is busy, until [`Self::work`] takes them. The 25th is dropped.
    pub fn queue_frames(&mut self) {
        self.queue.get_or_insert_with(VecDeque::new);
    }

    /// Carries out the oldest frame that waits. Returns false if none does.
    pub fn work(&mut self) -> bool {
        let Some(frame) = self.queue.as_mut().and_then(VecDeque::pop_front) else { return false };
        self.take_frame(&frame);
        true
    }

    /// Whether its BUSY pin is low, which is when the queue has room for one more frame at most.
    pub fn is_busy(&self) -> bool {
        self.queue.as_ref().is_some_and(|queue| queue.len() + 1 >= QUEUE)
    }

    /// Returns false if frames do not wait.
    pub(crate) fn enqueue(&mut self, frame: &[u8]) -> bool {
        match &mut self.queue {
            Some(queue) if queue.len() < QUEUE => queue.push_back(frame.into()),
            Some(_) => self.doubt("the queue is full, so a frame is dropped"),
            None => return false,
        }
        true
    }

    fn tell(&mut self, reply: Reply<'_>) {
        self.answer(|checksum, frame| reply.encode(checksum, frame));
    }

    fn execute_k600(&mut self, command: &Command<'_>) {
        match *command {
            Command::LongHandshake => self.greet(Some(LONG_GREETING)),
            Command::Play { .. } | Command::Volume { .. } | Command::StopPlaying => self.tell(Reply::Sound),
            Command::WriteMemory { address, data } => {
                if self.persistent.k600.memory.len() < MAX_USER_BYTES {
                    self.persistent.k600.memory.extend((address..).zip(data.iter().copied()));
                }
                self.tell(Reply::MemoryWritten);
            }
            Command::ReadMemory { address, length } => {
                let byte = |address| self.persistent.k600.memory.get(&address).copied().unwrap_or(0xFF);
                let data: Vec<u8> = (address..).take(length.into()).map(byte).collect();
                self.tell(Reply::Memory { address, length, data: &data });
            }
            Command::SetClock { bcd } => self.persistent.k600.clock = bcd,
            Command::ReadClock => {
                let [year, month, day, hour, minute, second] = self.persistent.k600.clock;
                self.tell(Reply::Clock { bcd: [year, month, day, 0, hour, minute, second] });
            }
            Command::Calculate { a, b, c, d: d @ 1.. } => {
                let total = u32::from(a) * u32::from(b) + u32::from(c);
                let divisor = u32::from(d);
                self.tell(Reply::Calculated { quotient: total / divisor, remainder: (total % divisor) as u16 });
            }
            Command::Sort { words } => {
                let mut words = words.to_vec();
                words.sort_unstable();
                self.tell(Reply::Sorted { words: &words });
            }
            Command::Refresh | Command::NoTextBox | Command::HideClock | Command::StopLoop | Command::EndEntry => {}
            Command::Cursor { shown: false, .. } => {}
            _ => self.draw_k600(command),
        }
    }

    fn draw_k600(&mut self, command: &Command<'_>) {
        let [foreground, background] = self.ram.classic.palette;
        let word = |&bytes: &[u8; 2]| u16::from_be_bytes(bytes);
        match *command {
            Command::Arc { center, radius, from, to } => {
                self.circle(
                    center,
                    radius,
                    false,
                    |angle, old| {
                        if (from..=to).contains(&angle) { foreground } else { old }
                    },
                )
            }
            Command::Circles { circles } => {
                for &[kind, a, b, c, d, radius] in circles {
                    let paint = |_, old: u16| if kind % 2 == 0 { !old } else { foreground };
                    self.circle(Point::from_bytes([a, b, c, d]), radius.into(), kind >= 2, paint);
                }
            }
            Command::RollLeft { moves } => self.shift(moves, Direction::Left, None),
            Command::RollRight { moves } => self.shift(moves, Direction::Right, None),
            Command::ShiftLeft { moves } => self.shift(moves, Direction::Left, Some(background)),
            Command::ShiftRight { moves } => self.shift(moves, Direction::Right, Some(background)),
            Command::Flood { at, color } => self.flood(at, color),
            Command::Bitmap { zero, one, area, at, bits } => {
                let Area { start, end } = self.tidy(area);
                let width = u32::from(end.x - start.x) + 1;
                let skipped = u32::from(at.x.saturating_sub(start.x));
                let colors =
                    bits.iter().flat_map(|byte| (0..8).map(move |bit| if byte << bit >= 0x80 { one } else { zero }));
                for (place, color) in (skipped..).zip(colors) {
                    self.framebuffer.set(u32::from(start.x) + place % width, u32::from(at.y) + place / width, color);
                }
            }
            Command::Column { x, top, bottom, background, pixels } => {
                self.framebuffer.fill(Area::new(x, top.min(bottom), x, top.max(bottom)), background);
                pixels
                    .iter()
                    .map(|&pixel| Point::from_bytes(pixel))
                    .for_each(|pair| self.framebuffer.set(x.into(), pair.x.into(), pair.y));
            }
            Command::Spectrum { at, highest, heights } => {
                self.spectrum(at, highest.into(), heights.iter().map(|&height| height.into()))
            }
            Command::TallSpectrum { at, highest, heights, .. } => self.spectrum(at, highest, heights.iter().map(word)),
            Command::Chart { x, step, rows } => {
                let points = (0..)
                    .zip(rows)
                    .map(|(index, row)| Point::new(x.saturating_add(step.saturating_mul(index)), word(row)));
                self.join(points.collect(), foreground);
            }
            Command::Path { mut from, steps } => {
                let go = |at: u16, by: u8| {
                    if by < 0x80 { at.saturating_add(by.into()) } else { at.saturating_sub((by & 0x7F).into()) }
                };
                for &[across, down] in steps {
                    let to = Point::new(go(from.x, across), go(from.y, down));
                    self.framebuffer.line(std::mem::replace(&mut from, to), to, foreground);
                }
            }
            Command::CopyOver { id, from, to } => self.copy_background(id.0, from, to, true),
            Command::CopyAfresh { id, from, to } => {
                let Area { start, end } = self.tidy(from);
                let under =
                    Area::new(to.x, to.y, to.x.saturating_add(end.x - start.x), to.y.saturating_add(end.y - start.y));
                self.copy_background(self.ram.classic.picture, under, to, false);
                self.copy_background(id.0, from, to, true);
            }
            Command::SavePicture { id } => self.store.save_background(id.0, self.framebuffer.picture.clone()),
            Command::KeepArea { .. } => self.ram.classic.kept = Some(self.framebuffer.picture.clone()),
            Command::RestoreArea { area } => {
                let Area { start, end } = self.tidy(area);
                let kept = self.ram.classic.kept.clone().unwrap_or(Picture::new((0, 0), 0));
                self.blit(start, (end.x - start.x + 1, end.y - start.y + 1), "the area", |x, y| {
                    kept.get(start.x + x, start.y + y)
                });
            }
            Command::BufferPoints { address, count } => {
                for [x, y, color] in self.records(address, count) {
                    self.framebuffer.set(x.into(), y.into(), color);
                }
            }
            Command::BufferLines { address, count } => {
                for [xs, ys, xe, ye, color] in self.records(address, count) {
                    self.join(vec![Point::new(xs, ys), Point::new(xe, ye)], color);
                }
            }
            Command::BufferChart { plot, sixteenths, color } => self.plot(plot, (sixteenths, 16), color),
            Command::BufferScaledChart { plot, times, over, color } => self.plot(plot, (times, over), color),
            Command::BufferScope { plot, color, old_address, background } => {
                self.plot(Plot { address: old_address, ..plot }, (1, 1), background);
                self.plot(plot, (1, 1), color);
            }
            _ => self.doubt(format!("the simulator does not act on this form of command 0x{:02X}", command.opcode())),
        }
    }

    fn records<const N: usize>(&self, address: u16, count: u16) -> Vec<[u16; N]> {
        let starts = (usize::from(address)..0xA000).step_by(N).take(count.into());
        starts.map(|start| std::array::from_fn(|index| self.ram.classic.word(start + index))).collect()
    }

    /// Leaves out what runs off the screen.
    pub(crate) fn join(&mut self, points: Vec<Point>, color: u16) {
        for pair in points.windows(2) {
            if pair.iter().all(|point| self.framebuffer.holds(point.x.into(), point.y.into())) {
                self.framebuffer.line(pair[0], pair[1], color);
            }
        }
    }

    fn plot(&mut self, Plot { address, origin, count, stride, step }: Plot, (times, over): (u8, u8), color: u16) {
        let point = |index: u16| {
            let height =
                u32::from(self.ram.classic.word(usize::from(address) + usize::from(index) * usize::from(stride)));
            let rise = (height * u32::from(times) / u32::from(over.max(1))).min(origin.y.into()) as u16;
            Point::new(origin.x.saturating_add(index.saturating_mul(step.into())), origin.y - rise)
        };
        self.join((0..=count.min(4096)).map(point).collect(), color);
    }

    fn spectrum(&mut self, at: Point, highest: u16, heights: impl Iterator<Item = u16>) {
        let [foreground, background] = self.ram.classic.palette;
        for (x, height) in (at.x..u16::MAX).zip(heights) {
            self.framebuffer.fill(Area::new(x, at.y.saturating_sub(highest), x, at.y), background);
            self.framebuffer.fill(Area::new(x, at.y.saturating_sub(height), x, at.y), foreground);
        }
    }

    fn shift(&mut self, moves: &[[u8; 9]], direction: Direction, fill: Option<u16>) {
        for &[corners @ .., distance] in moves {
            self.slide(direction, distance.into(), fill, Area::from_bytes(corners));
        }
    }

    /// `paint` is given each pixel's angle, in half degrees clockwise from the right, and its colour.
    pub(crate) fn circle(&mut self, center: Point, radius: u16, is_solid: bool, paint: impl Fn(u16, u16) -> u16) {
        let (width, height) = self.framebuffer.size();
        let reach = |middle: u16, limit: u16| {
            middle.saturating_sub(radius)..middle.saturating_add(radius).saturating_add(1).min(limit)
        };
        for (x, y) in reach(center.y, height).flat_map(|y| reach(center.x, width).map(move |x| (x, y))) {
            let (across, down) = (f64::from(x) - f64::from(center.x), f64::from(y) - f64::from(center.y));
            let distance = across.hypot(down).round();
            if distance == radius.into() || (is_solid && distance < radius.into()) {
                let angle = (2.0 * down.atan2(across).to_degrees()).rem_euclid(720.0) as u16;
                self.framebuffer.set(x.into(), y.into(), paint(angle, self.pixel(Point::new(x, y))));
            }
        }
    }

    fn flood(&mut self, at: Point, color: u16) {
        let old = self.pixel(at);
        let mut open = vec![(u32::from(at.x), u32::from(at.y))];
        while let Some((x, y)) = open.pop() {
            if old != color && self.framebuffer.get(x, y) == Some(old) {
                self.framebuffer.set(x, y, color);
                open.extend([(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))]);
            }
        }
    }
}
