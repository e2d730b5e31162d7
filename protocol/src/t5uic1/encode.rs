use super::{Command, Padding};
use crate::{Checksum, Error, Frame};

const UNLOCK: [u8; 2] = [0x5A, 0xA5];

const fn bit(on: bool, position: u8) -> u8 {
    (on as u8) << position
}

impl Command<'_> {
    /// Writes the command into `frame` and returns its bytes.
    ///
    /// # Errors
    /// A field is out of range, the data is too long, or it spells the tail.
    // Inlined so that firmware keeps only the arms of the commands that it sends.
    #[inline(always)]
    pub fn encode<'f>(&self, checksum: Checksum, frame: &'f mut Frame) -> Result<&'f [u8], Error> {
        self.validate()?;
        let f = frame.begin(self.opcode());
        match *self {
            Self::Handshake | Self::Update => f,
            Self::Clear { color } => f.word(color),
            Self::Points { color, width, height, points } => {
                f.word(color).byte(width).byte(height).bytes(points.0.as_flattened())
            }
            Self::Line { color, points } => f.word(color).bytes(points.0.as_flattened()),
            Self::Rect { mode, color, area } => f.byte(mode as u8).word(color).area(area),
            Self::Bitmap { at, width, one, zero, bits } => f.point(at).word(width).word(one).word(zero).bytes(bits),
            Self::Move { direction, distance, wrap, color, area } => {
                f.byte(bit(!wrap, 7) | direction as u8).word(distance).word(color).area(area)
            }
            Self::Text { at, font, color, background, opaque, proportional, text } => {
                f.byte(bit(proportional, 7) | bit(opaque, 6) | font).word(color).word(background).point(at).bytes(text)
            }
            Self::Number { at, font, color, background, opaque, signed, padding, digits, decimals, value } => {
                let padding = bit(padding != Padding::None, 5) | bit(padding == Padding::Zeros, 4);
                f.byte(bit(opaque, 7) | bit(signed, 6) | padding | font).word(color).word(background);
                f.byte(digits).byte(decimals).point(at).bytes(value)
            }
            Self::DacaiIcons { at, blend, library, ids } => f.point(at).byte(blend.bits()).byte(library).bytes(ids),
            Self::Qr { at, scale, data } => f.point(at).byte(scale).bytes(data),
            Self::ShowPicture { id } => f.byte(0).byte(id),
            Self::Icons { at, blend, library, ids } => f.point(at).byte(blend.bits() | library).bytes(ids),
            Self::SramPicture { at, blend, address } => f.point(at).byte(blend.bits()).word(address),
            Self::CachePicture { id } => f.byte(1).byte(id),
            Self::Copy { from, to } => f.area(from).point(to),
            Self::BlendCopy { blend, cache, from, to } => f.byte(blend.bits() | cache).area(from).point(to),
            Self::Animate { at, group, running, restart, library, first, last, interval } => {
                f.point(at).byte(bit(running, 7) | bit(restart, 6) | group).bytes(&[library, first, last, interval])
            }
            Self::RunAnimations { groups } => f.word(groups),
            Self::Barcode { at, digits } => f.point(at).bytes(&digits),
            Self::Backlight { level } => f.byte(level),
            Self::Write { memory, address, data } => f.byte(memory as u8).word(address).bytes(data),
            Self::Read { memory, address, length } => f.byte(memory as u8).word(address).byte(length),
            Self::StorePicture { slot } => f.bytes(&UNLOCK).byte(slot),
            Self::Rotate { rotation } => f.bytes(&UNLOCK).byte(rotation as u8),
            Self::AuxBaud { divisor } => f.word(divisor),
            Self::AuxSend { data } => f.bytes(data),
            Self::DacaiPicture { at, address } => f.point(at).word(address),
        }
        .finish(checksum)
    }
}
