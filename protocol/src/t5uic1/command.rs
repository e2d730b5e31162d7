use crate::{Area, Error, Point, Points, Rotation};

/// The width and height of a character of font 0 to 9, or of the number fonts 10 and 11.
pub const fn font_cell(font: u8) -> Option<(u16, u16)> {
    let width = match font {
        0..=5 => 6 + 2 * font as u16,
        6..=9 => 4 * font as u16 - 4,
        10 => return Some((64, 120)),
        11 => return Some((44, 80)),
        _ => return None,
    };
    Some((width, 2 * width))
}

/// What 0x05 does with its area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum RectMode {
    Outline,
    Fill,
    Xor,
}

/// Where 0x09 moves pixels to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Direction {
    Left,
    Right,
    Up,
    Down,
}

/// What 0x14 puts in front of a number that is shorter than its field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Padding {
    None,
    Spaces,
    Zeros,
}

/// How a picture is laid over the screen. With every field off, black is transparent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Blend {
    /// Draw every pixel.
    pub opaque: bool,
    /// First restore the backdrop from off-screen area 0.
    pub restore: bool,
    /// Count more dark colours as black.
    pub tolerant: bool,
}

impl Blend {
    /// Draws every pixel.
    pub const OPAQUE: Self = Self { opaque: true, restore: false, tolerant: false };

    pub(super) const fn bits(self) -> u8 {
        (self.opaque as u8) << 7 | (self.restore as u8) << 6 | (self.tolerant as u8) << 5
    }

    pub(super) const fn from_bits(bits: u8) -> Self {
        Self { opaque: bits & 0x80 != 0, restore: bits & 0x40 != 0, tolerant: bits & 0x20 != 0 }
    }
}

/// One of the panel's two data memories.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    /// 32 KiB that are zero at power-on.
    Sram = 0x5A,
    /// 16 KiB that last, good for 100,000 writes.
    Flash = 0xA5,
}

impl Memory {
    /// Its size in bytes.
    pub const fn size(self) -> usize {
        match self {
            Self::Sram => 0x8000,
            Self::Flash => 0x4000,
        }
    }

    pub(super) fn from_byte(byte: u8) -> Result<Self, Error> {
        [Self::Sram, Self::Flash].into_iter().find(|&memory| memory as u8 == byte).ok_or(Error::OutOfRange("memory"))
    }
}

/// A frame from the host to the panel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Command<'a> {
    /// 0x00: asks for [`Reply::Handshake`](super::Reply::Handshake).
    Handshake,
    /// 0x01: fills the screen.
    Clear { color: u16 },
    /// 0x02: points of `width` by `height` pixels, each 1 to 15.
    Points { color: u16, width: u8, height: u8, points: Points<'a> },
    /// 0x03: a line through the points.
    Line { color: u16, points: Points<'a> },
    /// 0x05: a rectangle.
    Rect { mode: RectMode, color: u16, area: Area },
    /// 0x08: a two-colour bitmap, its rows padded to whole bytes.
    Bitmap { at: Point, width: u16, one: u16, zero: u16, bits: &'a [u8] },
    /// 0x09: moves the pixels of an area. What is vacated takes `color`, or with `wrap` what was pushed out.
    Move { direction: Direction, distance: u16, wrap: bool, color: u16, area: Area },
    /// 0x11: ASCII and GB2312 text in font 0 to 9. The background is painted only when `opaque`.
    Text { at: Point, font: u8, color: u16, background: u16, opaque: bool, proportional: bool, text: &'a [u8] },
    /// 0x14: `value`, 1 to 8 big-endian bytes, divided by ten to the power of `decimals`.
    Number {
        at: Point,
        font: u8,
        color: u16,
        background: u16,
        opaque: bool,
        signed: bool,
        padding: Padding,
        digits: u8,
        decimals: u8,
        value: &'a [u8],
    },
    /// 0x20, on DACAI only: icons from a library.
    DacaiIcons { at: Point, blend: Blend, library: u8, ids: &'a [u8] },
    /// 0x21: a QR code of up to 154 bytes, in a square of 46 times `scale`.
    Qr { at: Point, scale: u8, data: &'a [u8] },
    /// 0x22: shows a stored picture and keeps it in off-screen area 0.
    ShowPicture { id: u8 },
    /// 0x23: icons from the library that starts in slot `library`.
    Icons { at: Point, blend: Blend, library: u8, ids: &'a [u8] },
    /// 0x24: the JPEG file at `address` in SRAM.
    SramPicture { at: Point, blend: Blend, address: u16 },
    /// 0x25: loads a stored picture into off-screen area 1.
    CachePicture { id: u8 },
    /// 0x26: an opaque copy from off-screen area 1.
    Copy { from: Area, to: Point },
    /// 0x27: a copy from off-screen area 0 or 1.
    BlendCopy { blend: Blend, cache: u8, from: Area, to: Point },
    /// 0x28: sets up animation `group`, which shows each icon for `interval` times 10 ms.
    Animate { at: Point, group: u8, running: bool, restart: bool, library: u8, first: u8, last: u8, interval: u8 },
    /// 0x29: one bit for each animation group; the others stop.
    RunAnimations { groups: u16 },
    /// 0x2A: an EAN-13 bar code of twelve digits, at even coordinates.
    Barcode { at: Point, digits: [u8; 12] },
    /// 0x30: brightness, from 0 (off) to 255.
    Backlight { level: u8 },
    /// 0x31: writes data memory. Only flash replies.
    Write { memory: Memory, address: u16, data: &'a [u8] },
    /// 0x32: reads 1 to 240 bytes of data memory.
    Read { memory: Memory, address: u16, length: u8 },
    /// 0x33: copies all of SRAM to picture slot 0 to 15.
    StorePicture { slot: u8 },
    /// 0x34: turns all later drawing, until power-off.
    Rotate { rotation: Rotation },
    /// 0x38: sets the second serial port to 15,667,200 / `divisor` baud.
    AuxBaud { divisor: u16 },
    /// 0x39: sends bytes from the second serial port.
    AuxSend { data: &'a [u8] },
    /// 0x3D: shows what was drawn. No guide lists it, yet some panels show nothing without it.
    Update,
    /// 0x70, on DACAI only: the JPEG file at `address` in SRAM, opaque.
    DacaiPicture { at: Point, address: u16 },
}

impl Command<'_> {
    /// The byte that follows the head.
    pub const fn opcode(&self) -> u8 {
        match self {
            Self::Handshake => 0x00,
            Self::Clear { .. } => 0x01,
            Self::Points { .. } => 0x02,
            Self::Line { .. } => 0x03,
            Self::Rect { .. } => 0x05,
            Self::Bitmap { .. } => 0x08,
            Self::Move { .. } => 0x09,
            Self::Text { .. } => 0x11,
            Self::Number { .. } => 0x14,
            Self::DacaiIcons { .. } => 0x20,
            Self::Qr { .. } => 0x21,
            Self::ShowPicture { .. } => 0x22,
            Self::Icons { .. } => 0x23,
            Self::SramPicture { .. } => 0x24,
            Self::CachePicture { .. } => 0x25,
            Self::Copy { .. } => 0x26,
            Self::BlendCopy { .. } => 0x27,
            Self::Animate { .. } => 0x28,
            Self::RunAnimations { .. } => 0x29,
            Self::Barcode { .. } => 0x2A,
            Self::Backlight { .. } => 0x30,
            Self::Write { .. } => 0x31,
            Self::Read { .. } => 0x32,
            Self::StorePicture { .. } => 0x33,
            Self::Rotate { .. } => 0x34,
            Self::AuxBaud { .. } => 0x38,
            Self::AuxSend { .. } => 0x39,
            Self::Update => 0x3D,
            Self::DacaiPicture { .. } => 0x70,
        }
    }

    /// Checks every field against the range that the guide gives.
    // Measured: without this the firmware takes more flash.
    #[inline(always)]
    pub(super) fn validate(&self) -> Result<(), Error> {
        let check = |ok: bool, field| if ok { Ok(()) } else { Err(Error::OutOfRange(field)) };
        let nibble = |size: u8| (1..=15).contains(&size);
        let fits = |memory: Memory, address: u16, length: usize| usize::from(address) + length <= memory.size();
        match *self {
            Self::Points { width, height, points, .. } => {
                check(nibble(width) && nibble(height), "point size").and(check(!points.0.is_empty(), "point count"))
            }
            Self::Line { points, .. } => check(points.0.len() >= 2, "point count"),
            Self::Bitmap { width, bits, .. } => check(
                (1..=480).contains(&width) && bits.len().is_multiple_of(usize::from(width.div_ceil(8))),
                "bitmap width",
            ),
            Self::Text { font, .. } => check(font <= 9, "font"),
            Self::Number { font, digits, decimals, value, .. } => check(font <= 11, "font")
                .and(check(digits >= 1 && digits.saturating_add(decimals) <= 20, "digit count"))
                .and(check((1..=8).contains(&value.len()), "value's length")),
            Self::Qr { scale, data, .. } => check(nibble(scale), "scale").and(check(data.len() <= 154, "QR length")),
            Self::ShowPicture { id } | Self::CachePicture { id } | Self::StorePicture { slot: id } => {
                check(id <= 15, "picture slot")
            }
            Self::Icons { library, ids, .. } | Self::DacaiIcons { library, ids, .. } => {
                check(library <= 15, "icon library").and(check(!ids.is_empty(), "icon count"))
            }
            Self::SramPicture { address, .. } | Self::DacaiPicture { address, .. } => {
                check(fits(Memory::Sram, address, 1), "address")
            }
            Self::BlendCopy { cache, .. } => check(cache <= 1, "off-screen area"),
            Self::Animate { group, library, .. } => {
                check(group <= 15, "animation group").and(check(library <= 15, "icon library"))
            }
            Self::Barcode { at, digits } => check((at.x | at.y) & 1 == 0, "bar code's position")
                .and(check(digits.iter().all(|&digit| digit <= 9), "bar code's digit")),
            Self::Write { memory, address, data } => check(fits(memory, address, data.len()), "address"),
            Self::Read { memory, address, length } => {
                check((1..=240).contains(&length), "length").and(check(fits(memory, address, length.into()), "address"))
            }
            Self::AuxBaud { divisor } => check((1..=0x3FF).contains(&divisor), "baud rate"),
            _ => Ok(()),
        }
    }
}
