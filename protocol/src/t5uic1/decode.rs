use super::{Blend, Command, Direction, Memory, Padding, RectMode};
use crate::{Checksum, Error, Rotation, reader::Reader};

const fn is_set(mode: u8, position: u8) -> bool {
    mode >> position & 1 != 0
}

impl<'a> Command<'a> {
    /// Reads one whole frame, from head to tail.
    ///
    /// # Errors
    /// It is not a frame, not a known command, or a field is out of range.
    pub fn decode(frame: &'a [u8], checksum: Checksum) -> Result<Self, Error> {
        let (opcode, data) = checksum.open(frame)?;
        let mut reader = Reader(data);
        let command = Self::read(opcode, &mut reader)?;
        if !reader.0.is_empty() {
            return Err(Error::WrongLength);
        }
        command.validate().map(|()| command)
    }

    fn read(opcode: u8, r: &mut Reader<'a>) -> Result<Self, Error> {
        Ok(match opcode {
            0x00 => Self::Handshake,
            0x01 => Self::Clear { color: r.word()? },
            0x02 => Self::Points { color: r.word()?, width: r.byte()?, height: r.byte()?, points: r.points()? },
            0x03 => Self::Line { color: r.word()?, points: r.points()? },
            0x05 => {
                let mode = r.one_of(&[RectMode::Outline, RectMode::Fill, RectMode::Xor], "rectangle mode")?;
                Self::Rect { mode, color: r.word()?, area: r.area()? }
            }
            0x08 => Self::Bitmap { at: r.point()?, width: r.word()?, one: r.word()?, zero: r.word()?, bits: r.rest() },
            0x09 => {
                let mode = r.byte()?;
                let directions = [Direction::Left, Direction::Right, Direction::Up, Direction::Down];
                let direction = Reader(&[mode & 0x7F]).one_of(&directions, "direction")?;
                Self::Move { direction, wrap: !is_set(mode, 7), distance: r.word()?, color: r.word()?, area: r.area()? }
            }
            0x11 => {
                let mode = r.byte()?;
                let color = r.word()?;
                let background = r.word()?;
                let at = r.point()?;
                let proportional = is_set(mode, 7);
                let opaque = is_set(mode, 6);
                Self::Text { at, font: mode & 0x3F, color, background, opaque, proportional, text: r.rest() }
            }
            0x14 => {
                let mode = r.byte()?;
                let color = r.word()?;
                let background = r.word()?;
                let digits = r.byte()?;
                let decimals = r.byte()?;
                let at = r.point()?;
                let value = r.rest();
                let padding = match (is_set(mode, 5), is_set(mode, 4)) {
                    (false, _) => Padding::None,
                    (true, false) => Padding::Spaces,
                    (true, true) => Padding::Zeros,
                };
                let opaque = is_set(mode, 7);
                let signed = is_set(mode, 6);
                Self::Number {
                    at,
                    font: mode & 15,
                    color,
                    background,
                    opaque,
                    signed,
                    padding,
                    digits,
                    decimals,
                    value,
                }
            }
            0x20 => Self::DacaiIcons {
                at: r.point()?,
                blend: Blend::from_bits(r.byte()?),
                library: r.byte()?,
                ids: r.rest(),
            },
            0x21 => Self::Qr { at: r.point()?, scale: r.byte()?, data: r.rest() },
            0x22 => Self::ShowPicture { id: r.expect([0])?.byte()? },
            0x23 => {
                let at = r.point()?;
                let mode = r.byte()?;
                Self::Icons { at, blend: Blend::from_bits(mode), library: mode & 0x1F, ids: r.rest() }
            }
            0x24 => Self::SramPicture { at: r.point()?, blend: Blend::from_bits(r.byte()?), address: r.word()? },
            0x25 => Self::CachePicture { id: r.expect([1])?.byte()? },
            0x26 => Self::Copy { from: r.area()?, to: r.point()? },
            0x27 => {
                let mode = r.byte()?;
                Self::BlendCopy { blend: Blend::from_bits(mode), cache: mode & 0x1F, from: r.area()?, to: r.point()? }
            }
            0x28 => {
                let at = r.point()?;
                let [mode, library, first, last, interval] = r.array()?;
                let running = is_set(mode, 7);
                let restart = is_set(mode, 6);
                Self::Animate { at, group: mode & 0x3F, running, restart, library, first, last, interval }
            }
            0x29 => Self::RunAnimations { groups: r.word()? },
            0x2A => Self::Barcode { at: r.point()?, digits: r.array()? },
            0x30 => Self::Backlight { level: r.byte()? },
            0x31 => Self::Write { memory: Memory::from_byte(r.byte()?)?, address: r.word()?, data: r.rest() },
            0x32 => Self::Read { memory: Memory::from_byte(r.byte()?)?, address: r.word()?, length: r.byte()? },
            0x33 => Self::StorePicture { slot: r.expect([0x5A, 0xA5])?.byte()? },
            0x34 => Self::Rotate { rotation: r.expect([0x5A, 0xA5])?.one_of(&Rotation::ALL, "rotation")? },
            0x38 => Self::AuxBaud { divisor: r.word()? },
            0x39 => Self::AuxSend { data: r.rest() },
            0x3D => Self::Update,
            0x70 => Self::DacaiPicture { at: r.point()?, address: r.word()? },
            other => return Err(Error::UnknownCommand(other)),
        })
    }
}
