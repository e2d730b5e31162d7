//! What the TA and K600 kernels have in common, and the Ender 3 V3 SE in part. Colours are RGB565.
//!
//! Shapes take their colour from a palette of two, which starts as white on blue.

use crate::reader::Reader;
use crate::scanner::{Front, reply_parser};
use crate::table::{Field, table};
use crate::{Area, Areas, Checksum, Error, FileFormat, Finger, Frame, HEAD, Point, Points, Rotation, TAIL, Traits};

/// What each of these families starts from.
pub(crate) const TRAITS: Traits = Traits {
    head: &[HEAD],
    frame_length: crate::frame::tailed_frame_length,
    checksum: Checksum::Crc,
    other_checksum: None,
    usual_size: (800, 480),
    usual_rotation: Rotation::Deg0,
    turns_by_command: false,
    has_touch: true,
    chinese_sizes: &[6, 8, 12, 16],
    has_large_points: false,
    is_retained: false,
    is_buffered: false,
    queue: None,
    ram_word: 2,
    libraries: 0..=63,
    files: FileFormat::Unknown,
};

/// A bit of the mode of [`Command::Text`]: paint the background.
pub const TEXT_BACKGROUND: u8 = 0x40;
/// Another, which only K600 has: paint the glyphs.
pub const TEXT_FOREGROUND: u8 = 0x80;
/// In the same mode, the encoding GB2312. Its ASCII comes from library 0.
pub const GB2312: u8 = 1;
/// The encoding GBK, whose ASCII does too.
pub const GBK: u8 = 2;
/// The widths of the ASCII cells that text can have, each half its height. With the encodings 1 to 4 a width's place
/// here is its size code, and with 0 and 5 the code is one more.
pub const CELL_WIDTHS: [u8; 8] = [6, 8, 12, 16, 20, 24, 28, 32];

/// The number of a stored picture. It takes one byte if it can, and an even number of bytes follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PictureId(pub u16);

impl Field<'_> for PictureId {
    fn put(&self, frame: &mut Frame) {
        frame.bytes(&self.0.to_be_bytes()[usize::from(self.0 < 256)..]);
    }

    fn take(reader: &mut Reader<'_>) -> Result<Self, Error> {
        if reader.0.len() % 2 == 1 { reader.byte().map(u16::from) } else { reader.word() }.map(Self)
    }
}

table! {
    /// A frame from the host to the panel.
    Command {
        /// 0x00: asks for [`Reply::Handshake`].
        [0x00] Handshake;
        /// 0x40: sets the palette.
        [0x40] Palette { foreground: u16, background: u16 };
        /// 0x41: sets the gaps between characters, and between icons.
        [0x41] Spacing { across: u8, down: u8 } if across.max(down) < 0x80 => "spacing";
        /// 0x42: takes the background colour from a pixel.
        [0x42] PickBackground { at: Point };
        /// 0x43: takes the foreground colour from a pixel.
        [0x43] PickForeground { at: Point };
        /// 0x50: pixels in the background colour.
        [0x50] ErasePoints { points: Points<'a> } if !points.0.is_empty() => "point count";
        /// 0x51: pixels in the foreground colour.
        [0x51] Points { points: Points<'a> } if !points.0.is_empty() => "point count";
        /// 0x52: fills the screen with the background colour.
        [0x52] Clear;
        /// 0x54: GBK text, 16 high, in the foreground colour.
        [0x54] Text16 { at: Point, text: &'a [u8] };
        /// 0x55: GB2312 text, 32 high.
        [0x55] Text32 { at: Point, text: &'a [u8] };
        /// 0x56: a line through the points, in the foreground colour.
        [0x56] Line { points: Points<'a> } if points.0.len() >= 2 => "point count";
        /// 0x59: outlines in the foreground colour.
        [0x59] Outline { areas: Areas<'a> } if !areas.0.is_empty() => "area count";
        /// 0x5A: fills with the background colour.
        [0x5A] Erase { areas: Areas<'a> } if !areas.0.is_empty() => "area count";
        /// 0x5B: fills with the foreground colour.
        [0x5B] Fill { areas: Areas<'a> } if !areas.0.is_empty() => "area count";
        /// 0x5C: inverts.
        [0x5C] Invert { areas: Areas<'a> } if !areas.0.is_empty() => "area count";
        /// 0x5D: a line in the background colour.
        [0x5D] EraseLine { points: Points<'a> } if points.0.len() >= 2 => "point count";
        /// 0x5E: turns the backlight off.
        [0x5E] BacklightOff;
        /// 0x5F: turns it to full.
        [0x5F] BacklightOn;
        /// 0x5F: brightness, up to 0x40, or on K600 0x3F.
        [0x5F] Backlight { level: u8 } if level <= 0x40 => "brightness";
        /// 0x69: outlines in the background colour.
        [0x69] EraseOutline { areas: Areas<'a> } if !areas.0.is_empty() => "area count";
        /// 0x6E: GBK text, 12 high.
        [0x6E] Text12 { at: Point, text: &'a [u8] };
        /// 0x6F: GB2312 text, 24 high.
        [0x6F] Text24 { at: Point, text: &'a [u8] };
        /// 0x70: shows a stored picture.
        [0x70] ShowPicture { id: PictureId };
        /// 0x71: copies a part of one.
        [0x71] Copy { id: PictureId, from: Area, to: Point };
        /// 0x79: sounds the buzzer for `time` times 10 ms.
        [0x79] Beep { time: u8 } if time > 0 => "time";
        /// 0x97: icons in a row. Unless `opaque`, the colour of an icon's first pixel is transparent.
        [0x97] Icons { at: Point, library: u8, opaque: bool, ids: &'a [[u8; 2]] }
            if library < 0x40 && !ids.is_empty() => "icon library or count";
        /// 0x98: text in its own colours. The low four bits of `mode` are the encoding: 8-bit, GB2312, GBK, BIG5, SJIS
        /// or UTF-16. For `size`, see [`CELL_WIDTHS`].
        [0x98] Text { at: Point, library: u8, mode: u8, size: u8, color: u16, background: u16, text: &'a [u8] }
            if library < 0x40 && mode & 15 <= 5 && size <= 0x1E => "font";
        /// 0xC0: writes words of the buffer in RAM.
        [0xC0] WriteBuffer { address: u16, words: &'a [[u8; 2]] } if !words.is_empty() => "length";
        /// 0xC2: asks for up to 120 of them.
        [0xC2] ReadBuffer { address: u16, words: u16 } if (1..=120).contains(&words) => "length";
    }
}

table! {
    /// A frame from the panel to the host.
    Reply {
        /// Answers 0x00: "OK", then the kernel's version and settings if it tells them.
        [0x00] Handshake { text: &'a [u8] } if text.starts_with(b"OK") || text.starts_with(b"'OK") => "greeting";
        /// 0x72: a finger left the glass.
        [0x72] Lifted { at: Point };
        /// 0x73: a finger is on it.
        [0x73] Touched { at: Point };
        /// 0x78: a zone of the panel's touch file was let go.
        [0x78] ZoneLifted { code: u16 };
        /// 0x79: one is being pressed.
        [0x79] ZoneTouched { code: u16 };
        /// Answers 0xC2. It has no length, so it ends early if its data spells the tail.
        [0xC2] Buffer { words: &'a [[u8; 2]] };
    }
}

impl Reply<'_> {
    /// The touch that it reports, if it does.
    pub const fn finger(&self) -> Option<Finger> {
        match *self {
            Self::Touched { at } => Some(Finger::Down(at)),
            Self::Lifted { at } => Some(Finger::Up(at)),
            _ => None,
        }
    }
}

/// Gives a table its frames. `$end` is `finish` for what a panel reads, which must not hold the tail.
macro_rules! framed {
    ($name:ident, $end:ident, $open:expr) => {
        impl<'a> $name<'a> {
            /// Writes it into `frame` and returns its bytes.
            ///
            /// # Errors
            /// A field is out of range, the data is too long, or a command spells the tail.
            // Inlined so that firmware keeps only the arms of the commands that it sends.
            #[inline(always)]
            pub fn encode<'f>(
                &self,
                checksum: $crate::Checksum,
                frame: &'f mut $crate::Frame,
            ) -> Result<&'f [u8], $crate::Error> {
                self.write(frame.begin(self.opcode()))?;
                frame.$end(checksum)
            }

            /// Reads one whole frame, from head to tail.
            ///
            /// # Errors
            /// It is not a frame, not in the guide, or a field is out of range.
            pub fn decode(frame: &'a [u8], checksum: $crate::Checksum) -> Result<Self, $crate::Error> {
                let (opcode, data) = $open(checksum, frame)?;
                Self::read(opcode, data)
            }
        }
    };
}

pub(crate) use framed;

framed!(Command, finish, Checksum::open);
framed!(Reply, close, open_reply);
reply_parser!(judge);

/// K600's guide does not say whether replies carry its sum, so they are taken with it and without.
pub(crate) fn open_reply(checksum: Checksum, frame: &[u8]) -> Result<(u8, &[u8]), Error> {
    match checksum.open(frame) {
        Err(_) if checksum == Checksum::Sum => Checksum::None.open(frame),
        outcome => outcome,
    }
}

/// A reply ends at the first tail, but for 0x91, which says how long it is.
pub(crate) fn judge(bytes: &[u8], check: &dyn Fn(&[u8]) -> Result<(), Error>) -> Front {
    let mut ends = (TAIL.len()..=bytes.len()).filter(|&end| bytes[..end].ends_with(&TAIL)).peekable();
    let is_open = match *bytes {
        [HEAD, HEAD, ..] => false,
        [HEAD, 0x91, _, _, _, _, high, low, ref data @ ..] => high == 0 && data.len() < usize::from(low) + 6,
        [HEAD, ..] => ends.peek().is_none(),
        _ => false,
    };
    match ends.find(|&end| check(&bytes[..end]).is_ok()) {
        Some(end) => Front::Whole(end),
        None if is_open => Front::Unfinished,
        None => Front::Garbage,
    }
}

/// The microseconds that a command takes on a T5L, by its guide. A frame does not say how many pixels a screen or an
/// icon has, so `pixels` does.
pub fn micros(command: &Command<'_>, pixels: u32) -> u32 {
    let sum = |areas: Areas<'_>, each: fn(Area) -> u32| areas.iter().map(each).fold(0, u32::saturating_add);
    let sides = |Area { start, end }| u32::from(start.x.abs_diff(end.x)) + u32::from(start.y.abs_diff(end.y));
    let lettered = |width: u32, text: &[u8]| 2 * width * width * text.len() as u32 * 66 / 100;
    match *command {
        Command::Points { points } | Command::ErasePoints { points } => points.0.len() as u32 / 2,
        Command::Line { points } | Command::EraseLine { points } => {
            points.iter().zip(points.iter().skip(1)).map(|(start, end)| sides(Area { start, end })).sum::<u32>() / 2
        }
        Command::Outline { areas } | Command::EraseOutline { areas } => sum(areas, sides),
        Command::Clear => pixels / 833,
        Command::Fill { areas } | Command::Erase { areas } => sum(areas, Area::pixels) / 833,
        Command::Invert { areas } => sum(areas, Area::pixels) / 400,
        Command::ShowPicture { .. } | Command::Icons { .. } => pixels / 125,
        Command::Copy { from, .. } => from.pixels() / 125,
        Command::Text12 { text, .. } => lettered(6, text),
        Command::Text16 { text, .. } => lettered(8, text),
        Command::Text24 { text, .. } => lettered(12, text),
        Command::Text32 { text, .. } => lettered(16, text),
        Command::Text { mode, size, text, .. } => lettered(cell_width(mode, size).unwrap_or(64).into(), text),
        _ => 0,
    }
}

/// The width of an ASCII cell of [`Command::Text`], unless the size is not one of [`CELL_WIDTHS`].
pub fn cell_width(mode: u8, size: u8) -> Option<u8> {
    CELL_WIDTHS.get(usize::from(size.checked_sub(matches!(mode & 15, 0 | 5).into())?)).copied()
}
