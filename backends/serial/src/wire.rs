//! What the compiler asks of a panel, in terms that every family can meet.

use dwin_ui_protocol::jpeg::PanelJpeg;
use dwin_ui_protocol::{Area, Capability, Point, Rotation};
use dwin_ui_scene::{Color, Rect, Shift};

use crate::Profile;

/// The most points in one frame.
pub(crate) const MAX_DOTS: usize = 61;
/// The most bytes in one write to SRAM.
const MAX_WRITE: usize = 245;
/// A JPEG must end below this address of RAM, where the link leaves its sentinel. The very last byte cannot be read.
pub(crate) const SENTINEL_ADDRESS: u16 = 0x7FF0;

/// Every area lies on the screen.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Op<'a> {
    Fill {
        area: Rect,
        color: Color,
    },
    Outline {
        area: Rect,
        color: Color,
    },
    /// Rectangles of one size, by their top left corners.
    Dots {
        size: (u8, u8),
        color: Color,
        corners: &'a [[u8; 4]],
    },
    Line {
        from: Point,
        to: Point,
        color: Color,
    },
    Move {
        area: Rect,
        shift: Shift,
        color: Color,
    },
    /// ASCII and GB2312, in cells half as wide as `area` is high.
    Text {
        area: Rect,
        color: Color,
        background: Option<Color>,
        text: &'a [u8],
    },
    Icon {
        area: Rect,
        library: u8,
        id: u8,
        keyed: bool,
    },
    Copy {
        area: Rect,
        picture: u8,
        offset: Shift,
        keyed: bool,
        backdrop: bool,
    },
    ShowPicture(u8),
    Animate {
        area: Rect,
        group: u8,
        library: u8,
        first: u8,
        last: u8,
        interval: u8,
    },
    /// Stops every animation but these.
    KeepAnimations(u16),
    Qr {
        at: Point,
        scale: u8,
        data: &'a [u8],
    },
    Store {
        address: u16,
        data: &'a [u8],
    },

    /// Draws the JPEG at the start of SRAM.
    Jpeg(Rect),
    Rotate(Rotation),
    /// From 0 (off) to 255.
    Backlight(u8),

    Update,
    /// Ends the half of a frame that a failed write may have left in the panel.
    Resync,
}

/// What the panel holds besides its pixels, so that it is not sent twice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Held {
    /// The pictures in the backdrop's and the atlas's off-screen areas.
    pub backdrop: Option<u8>,
    pub atlas: Option<u8>,
    /// One bit for each animation that may be running.
    pub animations: u16,
    /// A hash of the JPEG in SRAM, or 0.
    pub jpeg: u32,
    /// How much of that file healing has written again in its current round.
    pub jpeg_rewritten: u16,
    /// The foreground and background colours.
    pub palette: Option<[Color; 2]>,
    /// How many fills a drawing target has put in the panel's display list, and whether that is more than it holds.
    #[allow(dead_code, reason = "only a family with a display list reads it")]
    pub listed: u16,
    pub is_full: bool,
}

impl Held {
    pub const NOTHING: Self = Self {
        backdrop: None,
        atlas: None,
        animations: 0,
        jpeg: 0,
        jpeg_rewritten: 0,
        palette: None,
        listed: 0,
        is_full: false,
    };

    /// Forgets the palette, which a frame that was lost or damaged may have changed.
    pub fn doubt_palette(&mut self) {
        self.palette = None;
    }
}

/// Takes a frame and the microseconds of work that it causes, or refuses it and all that follow.
pub(crate) type Sink<'a> = &'a mut dyn FnMut(&[u8], u32) -> bool;

pub(crate) struct Wire<'a> {
    pub profile: &'a Profile,
    pub screen: Rect,
    pub held: Held,
    /// How many frames were taken, and whether one was refused.
    pub frames: u32,
    pub stopped: bool,
    /// So many frames went in an earlier call, and are taken without being sent.
    pub skip: u32,
    /// Whether it has loaded an atlas, and a JPEG.
    pub loaded_atlas: bool,
    pub loaded_jpeg: bool,
    sink: Sink<'a>,
}

impl<'a> Wire<'a> {
    pub fn new(profile: &'a Profile, screen: Rect, held: Held, sink: Sink<'a>) -> Self {
        Self {
            profile,
            screen,
            held,
            frames: 0,
            stopped: false,
            skip: 0,
            loaded_atlas: false,
            loaded_jpeg: false,
            sink,
        }
    }

    pub fn send(&mut self, op: &Op<'_>) {
        if !self.stopped {
            (self.profile.dialect)(self, op);
        }
    }

    pub fn frame(&mut self, bytes: &[u8], micros: u32) {
        if self.stopped {
            return;
        }
        if self.frames < self.skip || (self.sink)(bytes, micros) {
            self.frames += 1;
        } else {
            self.stopped = true;
        }
    }

    /// Uploads a JPEG unless the panel still holds it, and draws it. Returns false if the panel cannot.
    pub fn jpeg(&mut self, area: Rect, file: &[u8]) -> bool {
        let model = &self.profile.model;
        if !model.can(Capability::WriteRam) || !model.can(Capability::Jpeg) || !self.takes_jpeg(area, file) {
            return false;
        }
        let Some(jpeg) = PanelJpeg::new(file) else { return false };
        let hash = hash_of(file);
        if self.held.jpeg != hash {
            self.loaded_jpeg = true;
            self.held.jpeg = hash;
            self.held.jpeg_rewritten = 0;
            let mut address = 0;
            while usize::from(address) < file.len() && !self.stopped {
                address += self.store_piece(&jpeg, address);
            }
        }
        self.send(&Op::Jpeg(area));
        true
    }

    /// Writes the next piece of `file` again, if that is the JPEG which SRAM should hold. Nothing is drawn.
    pub fn rewrite_jpeg(&mut self, file: &[u8]) {
        let Some(jpeg) = PanelJpeg::new(file).filter(|_| self.held.jpeg == hash_of(file)) else { return };
        let end = self.held.jpeg_rewritten + self.store_piece(&jpeg, self.held.jpeg_rewritten);
        self.held.jpeg_rewritten = if usize::from(end) < file.len() { end } else { 0 };
    }

    /// Writes as much from `address` on as one frame can carry, and returns how much that is.
    fn store_piece(&mut self, jpeg: &PanelJpeg<'_>, address: u16) -> u16 {
        let piece: heapless::Vec<u8, MAX_WRITE> = jpeg.bytes_from(address.into()).take(MAX_WRITE).collect();
        let length = self.storable(&piece).min(piece.len());
        self.send(&Op::Store { address, data: &piece[..length] });
        length as u16
    }

    fn storable(&self, data: &[u8]) -> usize {
        let length = storable(data);
        let is_last = length == data.len() && length < MAX_WRITE;
        // Where RAM is of words, a piece is too. One word alone cannot complete a tail.
        if is_last || self.profile.model.family.traits().ram_word == 1 { length } else { (length & !1).max(2) }
    }

    /// Whether a JPEG is no larger, in bytes and in pixels, than the panel is known to take.
    pub fn takes_jpeg(&self, area: Rect, file: &[u8]) -> bool {
        let model = &self.profile.model;
        file.len() <= model.max_jpeg.min(SENTINEL_ADDRESS).into()
            && area.width().max(area.height()) as u16 <= model.max_jpeg_side
    }
}

/// FNV-1a, but never 0.
fn hash_of(file: &[u8]) -> u32 {
    file.iter().fold(0x811C_9DC5u32, |hash, &byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)) | 1
}

/// How many of the first bytes of `data` one write can carry. No piece ends in part of the tail, and one that
/// starts with `33` is only that byte, so neither the address before it nor a CRC after it can complete a tail.
pub(crate) fn storable(data: &[u8]) -> usize {
    let piece = &data[..data.len().min(MAX_WRITE)];
    if piece.first() == Some(&0x33) {
        return 1;
    }
    let mut length = dwin_ui_protocol::safe_prefix(piece, MAX_WRITE);
    while length > 1 && matches!(piece[..length], [.., 0xCC, 0x33] | [.., 0xCC, 0x33, 0xC3]) {
        length -= 1;
    }
    length
}

pub(crate) fn corner(area: Rect) -> Point {
    Point::new(area.left as u16, area.top as u16)
}

pub(crate) fn corners(area: Rect) -> Area {
    Area::new(area.left as u16, area.top as u16, (area.right - 1) as u16, (area.bottom - 1) as u16)
}
