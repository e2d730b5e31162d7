//! Paints a DGUS page from its background, its controls and the variables alone.

use dwin_ui_protocol::dgus::system;
use dwin_ui_protocol::t5uic1::RectMode;
use dwin_ui_protocol::{Area, Point};

use super::{NO_POINTER, WORDS, words_of};
use crate::{Quirk, Simulator};

/// A list stops once it has painted so many screens' worth, so that a wild count cannot take for ever.
const MAX_OVERDRAW: u64 = 200;

impl Simulator {
    fn watch(&mut self, address: u16, count: usize) -> Vec<u16> {
        let range = usize::from(address)..(usize::from(address) + count).min(WORDS);
        self.ram.dgus.watched[range.clone()].fill(true);
        let mut words = self.ram.dgus.variables[range].to_vec();
        words.resize(count, 0);
        words
    }

    fn watch_bytes(&mut self, address: u16, count: usize) -> Vec<u8> {
        self.watch(address, count.div_ceil(2)).iter().flat_map(|word| word.to_be_bytes()).take(count).collect()
    }

    pub(super) fn repaint(&mut self) {
        self.ram.dgus.watched.fill(false);
        let page = self.watch(system::PAGE, 1)[0];
        let background = self.store.stored_background(self.hardware.backgrounds, page, self.hardware.glass);
        let blank = || dwin_ui_assets::Picture::new(self.hardware.glass, 0);
        let before = std::mem::replace(
            &mut self.framebuffer.picture,
            background.map_or_else(blank, |picture| (*picture).clone()),
        );
        let mut records = self.store.pages.pages.get(usize::from(page)).cloned().unwrap_or_default();
        if self.has_quirk(Quirk::TextOnTop) {
            records.sort_by_key(|record| record[1] == 0x11);
        }
        for record in records {
            let words: Vec<u16> = words_of(&record).collect();
            let mut descriptor = if words[1] == NO_POINTER {
                words[3..].to_vec()
            } else {
                self.watch(words[1], words[2].min(13).into())
            };
            descriptor.resize(13, 0);
            self.control_of_page(record[1], &descriptor);
        }
        if self.has_quirk(Quirk::KeepsShapes) {
            self.framebuffer
                .picture
                .pixels_mut()
                .iter_mut()
                .zip(before.pixels())
                .for_each(|(pixel, old)| *pixel |= old);
        }
        self.framebuffer.changed = false;
        self.framebuffer.painted = None;
        let width = usize::from(before.size().0);
        for (y, (old, new)) in
            (0..).zip(before.pixels().chunks(width).zip(self.framebuffer.picture.clone().pixels().chunks(width)))
        {
            let differs = |(old, new): (&u16, &u16)| old != new;
            if old != new
                && let Some((left, right)) =
                    old.iter().zip(new).position(differs).zip(old.iter().zip(new).rposition(differs))
            {
                self.framebuffer.changed = true;
                self.framebuffer.note(Area::new(left as u16, y, right as u16, y));
            }
        }
    }

    fn control_of_page(&mut self, kind: u8, d: &[u16]) {
        let at = Point::new(d[1], d[2]);
        match kind {
            0x00 => {
                let [library, opaque] = d[7].to_be_bytes();
                let value = self.watch(d[0], 1)[0];
                if (d[3]..=d[4]).contains(&value) {
                    self.library_icon(at, library, d[5].saturating_add(value - d[3]).min(d[6]), opaque != 0);
                }
            }
            0x08 => {
                let header = self.watch(d[0], 2);
                if header[0] == 0x5AA5 {
                    let file = self.watch_bytes(d[0].saturating_add(2), header[1].into());
                    if let Some(image) = self.decode_sent_jpeg(&file, &format!("at variable {:#06x}", d[0])) {
                        self.paste(at, &image.part(0, 0, (d[3], d[4])).to_picture(), d[5] & 0xFF != 0);
                    }
                }
            }
            0x10 => self.number_control(d),
            0x11 => self.text_control(d),
            0x21 => self.graphics(d[0]),
            _ => self.doubt(format!("the simulator does not paint controls of type {kind:02X}")),
        }
    }

    fn number_control(&mut self, d: &[u16]) {
        let [format, digits] = d[5].to_be_bytes();
        let [decimals, kind] = d[6].to_be_bytes();
        let width = (d[4] & 0xFF).clamp(4, 64);
        let bits = self
            .watch(
                d[0],
                match kind {
                    1 | 6 | 7 => 2,
                    4 | 8 => 4,
                    _ => 1,
                },
            )
            .iter()
            .fold(0u64, |bits, &word| bits << 16 | u64::from(word));
        let digits = usize::from(digits.min(20));
        let decimals = usize::from(decimals.min(20));
        let value = match kind {
            0 => i64::from(bits as i16),
            1 => (bits as i32).into(),
            2 => bits as i64 >> 8,
            3 => bits as i64 & 0xFF,
            7 => (f64::from(f32::from_bits(bits as u32)) * 10f64.powi(decimals as i32)).round() as i64,
            8 => (f64::from_bits(bits) * 10f64.powi(decimals as i32)).round() as i64,
            _ => bits as i64,
        };
        let mut text =
            format!("{:01$}", value.unsigned_abs(), decimals + if format & 0x40 == 0 { 1 } else { digits.max(1) });
        if decimals > 0 {
            text.insert(text.len() - decimals, '.');
        }
        let unit: Vec<u8> = d[7..].iter().flat_map(|word| word.to_be_bytes()).collect();
        let mut text = [if value < 0 { &b"-"[..] } else { &[] }, text.as_bytes()].concat();
        let spare = (digits + decimals + usize::from(decimals > 0)).saturating_sub(text.len()) as u16 * width;
        text.extend(unit[1..].iter().take(unit[0].into()));
        let x = d[1].saturating_add([0, spare, spare / 2, 0][usize::from(format & 3)]);
        self.letter(Point::new(x, d[2]), (width, 2 * width), (d[3], None), &text);
    }

    fn text_control(&mut self, d: &[u16]) {
        let [mode, gap] = d[11].to_be_bytes();
        let height = (d[10] & 0xFF).clamp(8, 128) & !1;
        let mut text = Vec::new();
        // Only what comes before its end is watched.
        for address in (d[0]..=u16::MAX).take(usize::from(d[8]).div_ceil(2).min(2048)) {
            match self.watch(address, 1)[0] {
                0 | 0xFFFF => break,
                word => text.extend(word.to_be_bytes().into_iter().filter(|&byte| byte != 0xFF && byte != 0)),
            }
        }
        text.truncate(d[8].into());
        if !text.is_empty() && (mode < 0x80 || !text.is_ascii() || !matches!(mode & 15, 1..=4) || d[9] >= 0x100) {
            self.doubt("the simulator paints text only as ASCII of font 0, at a fixed pitch");
        }
        let pitch = height / 2 + u16::from(gap);
        let room = d[6].saturating_sub(d[1]).saturating_add(1);
        let rows = (d[2]..=d[7].saturating_sub(height - 1).max(d[2])).step_by((height + (d[12] >> 8)).into());
        for (line, y) in text.trim_ascii_end().chunks((room / pitch).max(1).into()).zip(rows) {
            let spare = room.saturating_sub(pitch * line.len() as u16);
            let left = d[1].saturating_add([0, spare, spare / 2, 0][usize::from(mode >> 5 & 3)]);
            for (x, &code) in (left..u16::MAX).step_by(pitch.into()).zip(line) {
                self.letter(
                    Point::new(x, y),
                    (height / 2, height),
                    (d[3], None),
                    &[if code.is_ascii() { code } else { b'?' }],
                );
            }
        }
    }

    fn graphics(&mut self, address: u16) {
        let header = self.watch(address, 2);
        let [library, command] = header[0].to_be_bytes();
        let count = usize::from(header[1]);
        let length = match command {
            _ if count == 0 || command == 0 => return,
            0x02 => {
                let words = self.watch(address.saturating_add(2), 3 + 2 * count.min(4096));
                return self.join(words[1..].chunks(2).map(|pair| Point::new(pair[0], pair[1])).collect(), words[0]);
            }
            0x01 | 0x07 => 3,
            0x05 | 0x09 => 4,
            0x03 | 0x04 | 0x0A | 0x0D => 5,
            0x06 => 7,
            _ => return self.doubt(format!("the simulator does not paint graphics command {command:02X}")),
        };
        let screen = self.framebuffer.picture.pixels().len() as u64;
        let mut budget = MAX_OVERDRAW * screen;
        for start in (address.saturating_add(2)..=u16::MAX).step_by(length).take(count) {
            let item = self.watch(start, length);
            // The colour comes first in two kinds of item, and the marks go by their x.
            match item[usize::from(matches!(command, 0x09 | 0x0A))] >> 8 {
                0xFF => break,
                0xFE => continue,
                _ => self.framebuffer.painted = None,
            }
            self.list_item(command, library, &item);
            let painted =
                if command == 0x05 { screen / 16 } else { self.framebuffer.painted.map_or(1, Area::pixels).into() };
            let Some(left) = budget.checked_sub(painted) else {
                return self.doubt("a list paints more than a panel has time for");
            };
            budget = left;
        }
    }

    fn list_item(&mut self, command: u8, library: u8, item: &[u16]) {
        match (command, item) {
            (0x01, &[x, y, color]) => self.framebuffer.set(x.into(), y.into(), color),
            (0x07, &[x, y, id]) => _ = self.library_icon(Point::new(x, y), library, id, false),
            (0x05, &[x, y, radius, color]) => self.circle(Point::new(x, y), radius, false, |_, _| color),
            (0x09, &[color, x, top, bottom]) => self.rectangle(RectMode::Fill, color, Area::new(x, top, x, bottom)),
            (0x0A, &[color, xs, ys, xe, ye]) => self.join(vec![Point::new(xs, ys), Point::new(xe, ye)], color),
            (_, &[xs, ys, xe, ye, color]) => {
                let mode = match command {
                    0x03 => RectMode::Outline,
                    0x04 => RectMode::Fill,
                    _ => RectMode::Xor,
                };
                self.rectangle(mode, color, Area::new(xs, ys, xe, ye));
            }
            (_, &[page, xs, ys, xe, ye, x, y]) => {
                self.copy_background(page, Area::new(xs, ys, xe, ye), Point::new(x, y), false)
            }
            _ => {}
        }
    }
}
