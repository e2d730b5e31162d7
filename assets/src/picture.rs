use std::io::Cursor;
use std::path::Path;

use crate::{Error, SourceImage, write_atomically};

/// Narrows a colour to the panel's 16 bits.
pub const fn rgb565([red, green, blue]: [u8; 3]) -> u16 {
    (red as u16 >> 3) << 11 | (green as u16 >> 2) << 5 | blue as u16 >> 3
}

/// Widens a colour so that white stays white.
pub const fn rgb888(color: u16) -> [u8; 3] {
    let (red, green, blue) = ((color >> 11) as u8, (color >> 5 & 0x3F) as u8, (color & 0x1F) as u8);
    [red << 3 | red >> 2, green << 2 | green >> 4, blue << 3 | blue >> 2]
}

/// Pixels in RGB565, row by row.
///
/// ```
/// let picture = dwin_ui_assets::Picture::from_fn((2, 1), |x, _| if x == 0 { 0 } else { 0xFFFF });
/// assert_eq!((picture.get(1, 0), picture.get(2, 0)), (Some(0xFFFF), None));
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Picture {
    width: u16,
    height: u16,
    pixels: Vec<u16>,
}

impl Picture {
    /// A picture of one colour.
    pub fn new((width, height): (u16, u16), color: u16) -> Self {
        Self { width, height, pixels: vec![color; usize::from(width) * usize::from(height)] }
    }

    /// A picture whose pixel at `x`, `y` is `color(x, y)`.
    pub fn from_fn((width, height): (u16, u16), mut color: impl FnMut(u16, u16) -> u16) -> Self {
        let mut pixels = Vec::with_capacity(usize::from(width) * usize::from(height));
        for y in 0..height {
            pixels.extend((0..width).map(|x| color(x, y)));
        }
        Self { width, height, pixels }
    }

    /// Reads a PNG, BMP or JPEG file. What is transparent comes out black.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(SourceImage::load(path.as_ref())?.to_picture())
    }

    /// Its width and height.
    pub fn size(&self) -> (u16, u16) {
        (self.width, self.height)
    }

    /// All its pixels.
    pub fn pixels(&self) -> &[u16] {
        &self.pixels
    }

    /// All its pixels, to change.
    pub fn pixels_mut(&mut self) -> &mut [u16] {
        &mut self.pixels
    }

    /// The pixel at `x`, `y`, if there is one.
    #[inline]
    pub fn get(&self, x: u16, y: u16) -> Option<u16> {
        (x < self.width && y < self.height)
            .then(|| self.pixels[usize::from(y) * usize::from(self.width) + usize::from(x)])
    }

    /// Sets the pixel at `x`, `y`, if there is one.
    #[inline]
    pub fn set(&mut self, x: u16, y: u16, color: u16) {
        if x < self.width && y < self.height {
            self.pixels[usize::from(y) * usize::from(self.width) + usize::from(x)] = color;
        }
    }

    /// Lays `other` over it with its corner at `x`, `y`.
    pub fn paste(&mut self, other: &Self, x: u16, y: u16) {
        for (row, pixels) in (0..).zip(other.pixels.chunks(other.width.max(1).into())) {
            (0..)
                .zip(pixels)
                .for_each(|(column, &color)| self.set(x.saturating_add(column), y.saturating_add(row), color));
        }
    }

    /// How many pixels differ from those of `other`. All do if the sizes differ.
    pub fn differences(&self, other: &Self) -> usize {
        if self.size() != other.size() {
            return self.pixels.len().max(other.pixels.len());
        }
        self.pixels.iter().zip(&other.pixels).filter(|(own, theirs)| own != theirs).count()
    }

    /// Three bytes for each pixel.
    pub fn to_rgb(&self) -> Vec<u8> {
        self.pixels.iter().flat_map(|&color| rgb888(color)).collect()
    }

    /// The picture as a PNG file.
    pub fn to_png(&self) -> Result<Vec<u8>, Error> {
        let mut file = Cursor::new(Vec::new());
        let width = self.width.into();
        let height = self.height.into();
        let written = image::write_buffer_with_format(
            &mut file,
            &self.to_rgb(),
            width,
            height,
            image::ColorType::Rgb8,
            image::ImageFormat::Png,
        );
        written.map(|()| file.into_inner()).map_err(Error::new)
    }

    /// Writes it as a PNG file, whole or not at all.
    pub fn save_png(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        write_atomically(path.as_ref(), &self.to_png()?)
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let hash = self.pixels.iter().fold(0u32, |hash, &pixel| hash.wrapping_mul(31).wrapping_add(pixel.into()));
        write!(f, "Picture({}×{}, {hash:08x})", self.width, self.height)
    }
}
