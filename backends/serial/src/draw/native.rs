use dwin_ui_protocol::Point as Place;
use dwin_ui_protocol::t5uic1::font_cell;
use dwin_ui_scene::Rect;
use embedded_graphics_core::geometry::{Point, Size};
use embedded_graphics_core::pixelcolor::{IntoStorage, Rgb565};
use embedded_graphics_core::primitives::Rectangle;

use crate::Profile;
use crate::wire::{Op, corner};

/// The most cells of text in one command.
const MAX_TEXT: usize = 239;
/// The side of the panel's own QR code, in modules.
const QR_SIDE: u32 = 46;

/// One of the panel's own commands, to mix with drawing.
///
/// One that the panel lacks, or that would not lie wholly on the screen, is left out; text is cut at the edge.
///
/// ```
/// use dwin_ui_serial::draw::{Native, Screen, Streaming};
///
/// let mut buffer = [0; 64];
/// let mut target = Streaming::new(&mut buffer[..], Screen::ENDER_3_V2);
/// assert_eq!(target.command(Native::Backlight(128)), Ok(true));
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Native<'a> {
    /// Printable ASCII in font 0 to 9. Other characters show as `?`.
    Text {
        at: Point,
        font: u8,
        color: Rgb565,
        background: Option<Rgb565>,
        text: &'a str,
    },
    /// `value` with its last `decimals` digits after a point, at the right of `width` cells, or `#`s if too wide.
    Number {
        at: Point,
        font: u8,
        color: Rgb565,
        background: Rgb565,
        width: u8,
        decimals: u8,
        value: i32,
    },
    /// A stored icon. The panel cannot tell its size, so you do.
    Icon {
        at: Point,
        size: Size,
        library: u8,
        id: u8,
    },
    Line {
        from: Point,
        to: Point,
        color: Rgb565,
    },
    /// Up to 154 bytes, in a square of 46 times `scale`. Panels with a replaced font draw garbage.
    Qr {
        at: Point,
        scale: u8,
        data: &'a [u8],
    },
    /// From 0 (off) to 255.
    Backlight(u8),
}

impl Native<'_> {
    /// The op, and the area that it may paint.
    pub(super) fn op<'b>(
        &'b self,
        profile: &Profile,
        screen: Rect,
        cells: &'b mut [u8; MAX_TEXT],
    ) -> Option<(Op<'b>, Rect)> {
        let on_screen = |at: Point, size: Size| {
            let area = super::clip(&Rectangle::new(at, size), screen);
            (!area.is_empty() && super::size_of(area) == size).then_some(area)
        };
        let line = |at: Point, font: u8, length: usize| {
            let (width, height) = font_cell(font).filter(|_| font <= 9 && profile.model.has_font(font))?;
            on_screen(at, Size::new(u32::from(width) * length as u32, height.into()))
        };
        Some(match *self {
            Self::Text { at, font, color, background, text } => {
                let first = line(at, font, 1)?;
                let room = cells.iter_mut().take(((screen.right - first.left) / first.width()) as usize);
                let ascii = |character: char| if matches!(character, ' '..='~') { character as u8 } else { b'?' };
                let length = room.zip(text.chars()).map(|(cell, character)| *cell = ascii(character)).count();
                let area = line(at, font, length)?;
                let background = background.map(IntoStorage::into_storage);
                (Op::Text { area, color: color.into_storage(), background, text: &cells[..length] }, area)
            }
            Self::Number { at, font, color, background, width, decimals, value } => {
                let text = cells.get_mut(..width.into())?;
                if write_number(value, decimals, text).is_none() {
                    text.fill(b'#');
                }
                let area = line(at, font, text.len())?;
                let background = Some(background.into_storage());
                (Op::Text { area, color: color.into_storage(), background, text }, area)
            }
            Self::Icon { at, size, library, id } => {
                let area = on_screen(at, size)?;
                (Op::Icon { area, library, id, keyed: false }, area)
            }
            Self::Line { from, to, color } => {
                let (start, end) = (on_screen(from, Size::new(1, 1))?, on_screen(to, Size::new(1, 1))?);
                let straight = from.x == to.x || from.y == to.y;
                let op = Op::Line { from: corner(start), to: corner(end), color: color.into_storage() };
                (Some(op).filter(|_| straight || profile.model.diagonal_lines)?, start.union(&end))
            }
            Self::Qr { at, scale, data } => {
                let area = on_screen(at, Size::new_equal(QR_SIDE * u32::from(scale)))?;
                (Op::Qr { at: Place::new(area.left as u16, area.top as u16), scale, data }, area)
            }
            Self::Backlight(level) => (Op::Backlight(level), Rect::EMPTY),
        })
    }

    pub(super) const fn scratch() -> [u8; MAX_TEXT] {
        [0; MAX_TEXT]
    }
}

fn write_number(value: i32, decimals: u8, field: &mut [u8]) -> Option<()> {
    field.fill(b' ');
    let mut places = field.iter_mut().rev();
    let mut rest = value.unsigned_abs();
    let mut digits = 0u16;
    while rest > 0 || digits <= decimals.into() {
        if digits == decimals.into() && decimals > 0 {
            *places.next()? = b'.';
        }
        *places.next()? = b'0' + (rest % 10) as u8;
        rest /= 10;
        digits += 1;
    }
    if value < 0 {
        *places.next()? = b'-';
    }
    Some(())
}
