//! BMP files, drawn straight from flash as solid rectangles.

use core::fmt;

use embedded_graphics::image::GetPixel;
use embedded_graphics::pixelcolor::{Rgb888, RgbColor};
use embedded_graphics::prelude::Point;
use tinybmp::{Bmp, CompressionMethod, ParseError};

use crate::{Color, Rect};

/// The most pixels each way.
const MAX_SIDE: u32 = 2048;

/// A BMP file that has been checked. It needs no heap, and no file on the panel.
///
/// ```
/// use dwin_ui_scene::{BmpError, BmpImage};
///
/// assert!(matches!(BmpImage::new(b"GIF89a"), Err(BmpError::Unreadable(_))));
/// ```
#[derive(Clone, Copy, Debug)]
pub struct BmpImage<'a>(Bmp<'a, Rgb888>);

/// Why a file cannot be a [`BmpImage`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BmpError {
    /// It is damaged, or not a BMP file of a kind that `tinybmp` reads.
    Unreadable(ParseError),
    /// It is run-length encoded.
    Compressed,
    /// It has this width and height, and one of them is over 2,048.
    TooLarge(u32, u32),
}

impl fmt::Display for BmpError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unreadable(ParseError::UnexpectedEndOfFile) => f.write_str("this BMP file is cut short"),
            Self::Unreadable(ParseError::InvalidFileSignature(_)) => f.write_str("this is not a BMP file"),
            Self::Unreadable(_) => {
                f.write_str("this kind of BMP file cannot be read; save it with 24 bits or a palette")
            }
            Self::Compressed => f.write_str("this BMP file is run-length encoded; save it without compression"),
            Self::TooLarge(width, height) => {
                write!(f, "{width}×{height} is over the limit of {MAX_SIDE} pixels each way")
            }
        }
    }
}

impl core::error::Error for BmpError {}

impl<'a> BmpImage<'a> {
    /// Checks a file, such as one from `include_bytes!`.
    pub fn new(file: &'a [u8]) -> Result<Self, BmpError> {
        // The size is checked first, as `tinybmp` multiplies it unchecked.
        let side = |at: usize| {
            file.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |side| i32::from_le_bytes(*side).unsigned_abs())
        };
        if file.starts_with(b"BM") && side(18).max(side(22)) > MAX_SIDE {
            return Err(BmpError::TooLarge(side(18), side(22)));
        }
        let bmp = Bmp::from_slice(file).map_err(BmpError::Unreadable)?;
        match bmp.as_raw().header().compression_method {
            CompressionMethod::Rle4 | CompressionMethod::Rle8 => Err(BmpError::Compressed),
            _ => Ok(Self(bmp)),
        }
    }

    /// Its width and height.
    pub fn size(&self) -> (u16, u16) {
        let size = self.0.as_raw().header().image_size;
        (size.width as u16, size.height as u16)
    }

    /// Paints all of `area`, with the image at its corner. The colour of the first pixel goes under everything.
    pub fn draw(&self, area: Rect, fill: &mut dyn FnMut(Rect, Color)) {
        let width = area.width().min(self.size().0 as i16);
        let height = area.height().min(self.size().1 as i16);
        let background = self.pixel(0, 0).unwrap_or(0);
        fill(area, background);
        for y in 0..height {
            let mut x = 0;
            while x < width {
                let run = self.run(x, y, width);
                // A run that the row above has too was painted with that one.
                if run.color != background && (y == 0 || !self.has_run(run, y - 1, width)) {
                    let rows = (y..height).take_while(|&y| self.has_run(run, y, width)).count();
                    fill(Rect::new(area.left + x, area.top + y, run.end - x, rows as i16), run.color);
                }
                x = run.end;
            }
        }
    }

    fn pixel(&self, x: i16, y: i16) -> Option<Color> {
        let color = self.0.pixel(Point::new(x.into(), y.into()))?;
        // The low bits are dropped and not rounded, as they are in a document's colours, so that backgrounds match.
        Some(u16::from(color.r() >> 3) << 11 | u16::from(color.g() >> 2) << 5 | u16::from(color.b() >> 3))
    }

    fn run(&self, start: i16, y: i16, width: i16) -> Run {
        let color = self.pixel(start, y);
        let end = (start + 1..width).find(|&x| self.pixel(x, y) != color).unwrap_or(width);
        Run { start, end, color: color.unwrap_or(0) }
    }

    fn has_run(&self, run: Run, y: i16, width: i16) -> bool {
        self.pixel(run.start - 1, y) != self.pixel(run.start, y) && self.run(run.start, y, width) == run
    }
}

/// Pixels of one colour in a row.
#[derive(Clone, Copy, PartialEq)]
struct Run {
    start: i16,
    end: i16,
    color: Color,
}
