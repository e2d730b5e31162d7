use crate::classic::{self, PictureId, framed};
use crate::reader::Reader;
use crate::table::{Field, table};
use crate::{Area, Checksum, Error, Frame, Point, Points};

/// Where a chart's heights lie in the buffer, and where it goes on the screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plot {
    /// The word of the first height.
    pub address: u16,
    /// The left end of its zero line.
    pub origin: Point,
    /// How many lines it has.
    pub count: u16,
    /// The words from one height to the next.
    pub stride: u8,
    /// The pixels from one to the next.
    pub step: u8,
}

impl Field<'_> for Plot {
    fn put(&self, frame: &mut Frame) {
        frame.word(self.address).point(self.origin).word(self.count).byte(self.stride).byte(self.step);
    }

    fn take(r: &mut Reader<'_>) -> Result<Self, Error> {
        Ok(Self { address: r.word()?, origin: r.point()?, count: r.word()?, stride: r.byte()?, step: r.byte()? })
    }
}

fn are_short(moves: &[[u8; 9]]) -> bool {
    !moves.is_empty() && moves.iter().all(|[.., distance]| (1..=15).contains(distance))
}

table! {
    /// A frame from the host to the panel.
    Command {
        /// 0x00: a handshake whose answer also has the second byte of options.
        [0x00, 0x00] LongHandshake;
        /// 0x30: plays `count` segments of sound from `first`, `repeats` times.
        [0x30] Play { first: u8, count: u8, repeats: u8 };
        /// 0x32: the volume of each side, up to 0x3F. `reserved` is 0.
        [0x32] Volume { left: u8, right: u8, reserved: u8 } if left.max(right) <= 0x3F && reserved == 0 => "volume";
        /// 0x33: stops the sound.
        [0x33, 0x55, 0xAA, 0x5A] StopPlaying;
        /// 0x44: shows or hides a cursor.
        [0x44] Cursor { shown: bool, at: Point, width: u8, height: u8 } if width.max(height) <= 0x1F => "cursor's size";
        /// 0x45: text wraps in this area.
        [0x45] TextBox { area: Area };
        /// 0x45: text wraps at the screen's edge.
        [0x45, 0x00] NoTextBox;
        /// 0x53: ASCII text in cells of 8 by 8.
        [0x53] Text8 { at: Point, text: &'a [u8] };
        /// 0x57: an arc in the foreground colour.
        [0x57, 0x04] Arc { center: Point, radius: u16, from: u16, to: u16 }
            if (1..=0x3FF).contains(&radius) && from.max(to) <= 720 => "radius or angle";
        /// 0x57: each record is a kind, a centre and a radius. Kinds 0 to 3 invert a ring, draw one, invert a disc and
        /// fill one.
        [0x57] Circles { circles: &'a [[u8; 6]] }
            if !circles.is_empty() && circles.iter().all(|&[kind, .., radius]| kind <= 3 && radius > 0) => "circle";
        /// 0x5E: the backlight after a touch, and from `time` half seconds later.
        [0x5E, 0x55, 0xAA, 0x5A, 0xA5] BacklightOnTouch { on: u8, off: u8, time: u8 };
        /// 0x60: each record is an area and 1 to 15 pixels. What leaves at the left comes in at the right.
        [0x60] RollLeft { moves: &'a [[u8; 9]] } if are_short(moves) => "distance";
        /// 0x61: the same to the right.
        [0x61] RollRight { moves: &'a [[u8; 9]] } if are_short(moves) => "distance";
        /// 0x62: the same to the left, and the background colour comes in.
        [0x62] ShiftLeft { moves: &'a [[u8; 9]] } if are_short(moves) => "distance";
        /// 0x63: the same to the right.
        [0x63] ShiftRight { moves: &'a [[u8; 9]] } if are_short(moves) => "distance";
        /// 0x64: fills the convex patch of one colour around a point.
        [0x64] Flood { at: Point, color: u16 };
        /// 0x72: writes pixels straight to the screen's memory.
        [0x72] WritePixels { address: [u8; 3], pixels: &'a [[u8; 2]] };
        /// 0x73: a two-colour bitmap that runs through `area` from `at`.
        [0x73] Bitmap { zero: u16, one: u16, area: Area, at: Point, bits: &'a [u8] };
        /// 0x74: clears a column, then sets the pixel that each record gives by its row and colour.
        [0x74] Column { x: u16, top: u16, bottom: u16, background: u16, pixels: &'a [[u8; 4]] };
        /// 0x75: bars one pixel wide that rise from `at`, with heights in words.
        [0x75] TallSpectrum { at: Point, marker: u8, highest: u16, heights: &'a [[u8; 2]] } if marker == 0 => "marker";
        /// 0x75: the same with heights in bytes.
        [0x75] Spectrum { at: Point, highest: u8, heights: &'a [u8] } if highest > 0 => "height";
        /// 0x76: a line through rows that are `step` columns apart.
        [0x76] Chart { x: u16, step: u16, rows: &'a [[u8; 2]] };
        /// 0x78: a line by steps across and down, each with its sign in its top bit.
        [0x78] Path { from: Point, steps: &'a [[u8; 2]] };
        /// 0x7A: switches to or from analogue video.
        [0x7A] Video { shown: bool, ntsc: bool, s_video: bool };
        /// 0x7A: the same for the card's video, with a key of its player.
        [0x7A] CardVideo { shown: bool, key: u8 } if key <= 0x0A => "key";
        /// 0x7B: shows a stored picture and asks for its CRC.
        [0x7B] CheckPicture { id: PictureId };
        /// 0x7C: ends text entry.
        [0x7C, 0x00] EndEntry;
        /// 0x7C: lets the user type ASCII on the touch page `page`.
        [0x7C, 0x01] EnterAscii { tag: u16, page: u16, at: Point, most: u8, format: u8, color: u16, start: &'a [u8] }
            if (1..=64).contains(&most) => "length";
        /// 0x7C: the same with Chinese, whose candidates show at `list`.
        [0x7C, 0x02] EnterChinese {
            tag: u16, page: u16, at: Point, most: u8, format: u8, color: u16, list_color: u16, list: Point, start: &'a [u8]
        } if (1..=64).contains(&most) => "length";
        /// 0x7F: puts back an area that 0xE9 kept.
        [0x7F] RestoreArea { area: Area };
        /// 0x90: writes user memory. See [`RANDOM_MEMORY`](super::RANDOM_MEMORY).
        [0x90, 0x55, 0xAA, 0x5A, 0xA5] WriteMemory { address: u32, data: &'a [u8] }
            if address.saturating_add(data.len() as u32) <= super::RANDOM_MEMORY + 0x1_0000 => "address";
        /// 0x91: reads it. The parser takes answers of up to 240 bytes.
        [0x91] ReadMemory { address: u32, length: u16 }
            if address.saturating_add(length.into()) <= super::RANDOM_MEMORY + 0x1_0000 => "address";
        /// 0x99: each record is a point and an icon of the panel's own table.
        [0x99] TableIcons { icons: &'a [[u8; 6]] };
        /// 0x9A: stops repeating commands.
        [0x9A, 0xFF] StopLoop;
        /// 0x9A: repeats a stored group of commands.
        [0x9A] Loop { group: u8 } if group <= 15 => "group";
        /// 0x9B: hides the clock.
        [0x9B, 0x00] HideClock;
        /// 0x9B: asks for the time.
        [0x9B, 0x5A] ReadClock;
        /// 0x9B: asks for the lunar date.
        [0x9B, 0x5B] ReadLunarDate;
        /// 0x9B: shows the time, in one of eight sizes.
        [0x9B, 0xFF] ShowClock { with_date: bool, size: u8, color: u16, at: Point } if size <= 7 => "font";
        /// 0x9C: copies from a picture without its background, over the screen's own picture.
        [0x9C] CopyAfresh { id: PictureId, from: Area, to: Point };
        /// 0x9D: the same over what is there.
        [0x9D] CopyOver { id: PictureId, from: Area, to: Point };
        /// 0x9E: copies from a picture, turned about `pivot`, which lands on `to`.
        [0x9E] CopyTurned { opaque: bool, id: u16, from: Area, pivot: Point, angle: u16, to: Point } if angle < 720 => "angle";
        /// 0xB0: looks pinyin up in GB2312.
        [0xB0, 0x01] Pinyin { letters: &'a [u8] } if letters.len() <= 6 => "length";
        /// 0xB0: asks for `(a × b + c) / d`.
        [0xB0, 0x02] Calculate { a: u16, b: u16, c: u16, d: u16 };
        /// 0xB0: sorts words.
        [0xB0, 0x03] Sort { words: &'a [[u8; 2]] };
        /// 0xB0: looks pinyin up in GBK.
        [0xB0, 0x04] WidePinyin { letters: &'a [u8] } if letters.len() <= 6 => "length";
        /// 0xC1: points from the buffer, each x, y and a colour.
        [0xC1, 0x01] BufferPoints { address: u16, count: u16 };
        /// 0xC1: lines from the buffer, each two ends and a colour.
        [0xC1, 0x02] BufferLines { address: u16, count: u16 };
        /// 0xC1: a chart whose heights are scaled by `sixteenths`.
        [0xC1, 0x03] BufferChart { plot: Plot, sixteenths: u8, color: u16 };
        /// 0xC1: a chart that erases the one at `old_address` as it goes.
        [0xC1, 0x04] BufferScope { plot: Plot, color: u16, old_address: u16, background: u16 };
        /// 0xC1: a chart whose heights are scaled by a fraction.
        [0xC1, 0x05] BufferScaledChart { plot: Plot, times: u8, over: u8, color: u16 };
        /// 0xC1: the same with signed heights, kept between two rows.
        [0xC1, 0x06] BufferSignedChart { plot: Plot, times: u8, over: u8, color: u16, top: u16, bottom: u16 };
        /// 0xC1: empties a layer of one bit a pixel in the buffer.
        [0xC1, 0x07, 0x00] ClearLayer { address: u16, width: u16, height: u16 };
        /// 0xC1: sets its pixels if `mode` has bit 0, or else clears them. With bit 4 the screen follows.
        [0xC1, 0x07, 0x01] DrawLayer { address: u16, width: u16, height: u16, at: Point, color: u16, mode: u8, points: Points<'a> };
        /// 0xC1: paints its pixels.
        [0xC1, 0x07, 0x02] ShowLayer { address: u16, width: u16, height: u16, at: Point, color: u16 };
        /// 0xC1: numbers from the buffer, in records of seven words.
        [0xC1, 0x08] BufferNumbers { address: u16, count: u8 };
        /// 0xC1: runs commands that lie in the buffer, 128 words apart.
        [0xC1, 0x10] BufferCommands { address: u16, count: u8 };
        /// 0xD0: shows what was drawn.
        [0xD0] Refresh;
        /// 0xE0: sets the baud rate by its code, and one or two bytes of options. `glass` is 0. Kernels before 6.0
        /// keep them for good.
        [0xE0, 0x55, 0xAA, 0x5A, 0xA5] Configure { glass: u8, baud: u8, options: &'a [u8] }
            if baud <= 0x10 && matches!(options.len(), 1 | 2) => "baud rate or options";
        /// 0xE2: stores the screen as a picture.
        [0xE2] SavePicture { id: PictureId };
        /// 0xE3: the same as 0xE0, for good.
        [0xE3, 0x55, 0xAA, 0x5A, 0xA5] SaveConfiguration { glass: u8, baud: u8, options: [u8; 2] } if baud <= 0x10 => "baud rate";
        /// 0xE4: asks the user to touch three crosses.
        [0xE4, 0x55, 0xAA, 0x5A, 0xA5] Calibrate;
        /// 0xE5: the code of each key of a keypad.
        [0xE5, 0x55, 0xAA, 0x5A, 0xA5] KeyCodes { codes: &'a [u8] } if codes.len() == 64 => "key count";
        /// 0xE7: sets the year, month, day, hour, minute and second, each in BCD.
        [0xE7, 0x55, 0xAA, 0x5A, 0xA5] SetClock { bcd: [u8; 6] };
        /// 0xE9: keeps an area in the buffer.
        [0xE9] KeepArea { area: Area };
        /// 0xF2: the raw bytes that follow go to a font's place in flash, for good.
        [0xF2, 0xF2, 0xF2, 0x5A, 0xA5] LoadFont { library: u8 } if library <= 0x3B => "font";
    }
    else
    /// One that the TA kernel has too.
    Classic(classic::Command<'a>);
}

framed!(Command, finish, Checksum::open);
