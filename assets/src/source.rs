use std::io::Cursor;
use std::path::Path;

use dwin_ui_protocol::jpeg::PanelJpeg;
use image::{DynamicImage, ImageDecoder, ImageReader, RgbaImage, imageops};
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

use crate::{Error, Mask, Picture, read_file, rgb565, rgb888, svg};

/// The most pixels in a picture file. A larger one is refused before it is decoded.
pub const MAX_PIXELS: u64 = 4096 * 4096;
const MAX_FILE: usize = 64 << 20;

/// A picture as the user has it: full colour, perhaps transparent, and upright.
///
/// ```
/// use dwin_ui_assets::SourceImage;
///
/// let file = SourceImage::new((64, 48), 0xF800).to_jpeg(90)?;
/// assert_eq!(SourceImage::decode(&file)?.covering((32, 32)).size(), (32, 32));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SourceImage(RgbaImage);

impl SourceImage {
    /// Reads a PNG, BMP, JPEG, QOI, GIF or SVG file, whatever it is called. Of an animation it takes the first frame.
    pub fn load(path: &Path) -> Result<Self, Error> {
        Self::load_for(path, None)
    }

    /// The same, but an SVG file is drawn whole in the middle of `size`, and not at its own.
    pub fn load_for(path: &Path, size: Option<(u16, u16)>) -> Result<Self, Error> {
        let file = read_file(path, MAX_FILE)?;
        let image = if svg::is_svg(&file) { svg::render(&file, size) } else { Self::decode(&file) };
        image.map_err(|error| error.in_file(path))
    }

    /// The same from memory. An Exif rotation is applied.
    pub fn decode(file: &[u8]) -> Result<Self, Error> {
        if svg::is_svg(file) { svg::render(file, None) } else { Self::read(file, MAX_PIXELS, true) }
    }

    /// The same for a file from a stranger. It refuses SVG, and a picture of more pixels than these before it is decoded.
    pub fn decode_within(file: &[u8], pixels: u64) -> Result<Self, Error> {
        Self::read(file, pixels.min(MAX_PIXELS), true)
    }

    /// Decodes as a panel does: baseline JPEG only, with no regard to rotation tags.
    pub fn decode_as_panel(file: &[u8]) -> Result<Self, Error> {
        let mut rest = file.strip_prefix(&[0xFF, 0xD8]).ok_or_else(|| Error::new("is not a JPEG file"))?;
        while let [0xFF, marker, high, low, ..] = *rest {
            match marker {
                0xC0 => return Self::read(file, 2048 * 2048, false),
                0xC1..=0xC3 => return Err(Error::new("is not a baseline JPEG, the only kind that a panel shows")),
                0xFF => rest = &rest[1..],
                _ => rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default(),
            }
        }
        Err(Error::new("is a JPEG file that is cut short or damaged"))
    }

    fn read(file: &[u8], limit: u64, upright: bool) -> Result<Self, Error> {
        if file.starts_with(&[0xFF, 0xD8]) && !has_end_marker(file) {
            // The decoder would fill the rest with grey and say nothing.
            return Err(Error::new("is not a whole JPEG file: it is cut short"));
        }
        let broken =
            |error: image::ImageError| Error::new(format!("is not a whole PNG, BMP, JPEG, QOI or GIF file: {error}"));
        let mut decoder = ImageReader::new(Cursor::new(file))
            .with_guessed_format()
            .map_err(Error::new)?
            .into_decoder()
            .map_err(broken)?;
        let (width, height) = decoder.dimensions();
        if !(1..=limit).contains(&(u64::from(width) * u64::from(height))) || width.max(height) > u16::MAX.into() {
            return Err(Error::new(format!("is {width}×{height} pixels, and the limit is {limit} in all")));
        }
        let orientation = decoder.orientation().ok().filter(|_| upright);
        let mut image = DynamicImage::from_decoder(decoder).map_err(broken)?;
        orientation.inspect(|&orientation| image.apply_orientation(orientation));
        Ok(Self(image.into_rgba8()))
    }

    /// An opaque image of one colour.
    pub fn new((width, height): (u16, u16), color: u16) -> Self {
        let [red, green, blue] = rgb888(color);
        Self(RgbaImage::from_pixel(width.into(), height.into(), [red, green, blue, 255].into()))
    }

    /// An image whose pixels are the red, green, blue and alpha of `pixel(x, y)`.
    pub(crate) fn from_fn((width, height): (u16, u16), pixel: impl Fn(u16, u16) -> [u8; 4]) -> Self {
        Self(RgbaImage::from_fn(width.into(), height.into(), |x, y| pixel(x as u16, y as u16).into()))
    }

    /// Its shape, which is how opaque each pixel is.
    pub fn to_mask(&self) -> Mask {
        let mut mask = Mask::new(self.size());
        for (x, y, pixel) in self.0.enumerate_pixels() {
            mask.add(x as i32, y as i32, pixel[3]);
        }
        mask
    }

    /// Its width and height.
    pub fn size(&self) -> (u16, u16) {
        (self.0.width() as u16, self.0.height() as u16)
    }

    /// Whether any pixel lets the background through.
    pub fn has_alpha(&self) -> bool {
        self.0.pixels().any(|pixel| pixel[3] < 255)
    }

    /// What to tell the user if [`covering`](Self::covering) `size` would cut off more than a third of it.
    pub fn crop_warning(&self, size: (u16, u16)) -> Option<String> {
        let own = self.0.dimensions();
        let kept = self.kept_when_covering(size);
        let lost = 1.0 - f64::from(kept.0) / f64::from(own.0) * f64::from(kept.1) / f64::from(own.1);
        (lost > 0.34).then(|| {
            format!(
                "is {}×{}, so scaling it to cover {}×{} crops {:.0}% of it",
                own.0,
                own.1,
                size.0,
                size.1,
                100.0 * lost
            )
        })
    }

    /// The size of its largest part that has the shape of `size`.
    fn kept_when_covering(&self, size: (u16, u16)) -> (u32, u32) {
        let own = self.0.dimensions();
        let wanted = (u32::from(size.0.max(1)), u32::from(size.1.max(1)));
        (own.0.min(own.1 * wanted.0 / wanted.1).max(1), own.1.min(own.0 * wanted.1 / wanted.0).max(1))
    }

    /// Scaled to fill `size`, with what sticks out cut evenly from both sides.
    #[must_use]
    pub fn covering(&self, (width, height): (u16, u16)) -> Self {
        if self.size() == (width, height) {
            return self.clone();
        }
        // Cutting first keeps a long, thin picture from being scaled to a huge one.
        let own = self.0.dimensions();
        let kept = self.kept_when_covering((width, height));
        let part = imageops::crop_imm(&self.0, (own.0 - kept.0) / 2, (own.1 - kept.1) / 2, kept.0, kept.1);
        Self::scaled(part.to_image(), (width, height))
    }

    /// Scaled to show whole in the middle of `size`. The rest is transparent.
    #[must_use]
    pub fn contained_in(&self, (width, height): (u16, u16)) -> Self {
        let own = self.0.dimensions();
        let across = (own.0 * u32::from(height) / own.1.max(1)).clamp(1, width.max(1).into()) as u16;
        let down = (own.1 * u32::from(width) / own.0.max(1)).clamp(1, height.max(1).into()) as u16;
        let mut whole = RgbaImage::new(width.into(), height.into());
        let corner = (width.saturating_sub(across) / 2, height.saturating_sub(down) / 2);
        imageops::replace(&mut whole, &self.stretched_to((across, down)).0, corner.0.into(), corner.1.into());
        Self(whole)
    }

    /// Scaled to `size`, whatever its own shape.
    #[must_use]
    pub fn stretched_to(&self, size: (u16, u16)) -> Self {
        if self.size() == size { self.clone() } else { Self::scaled(self.0.clone(), size) }
    }

    fn scaled(mut part: RgbaImage, (width, height): (u16, u16)) -> Self {
        let wanted = (u32::from(width.max(1)), u32::from(height.max(1)));
        // The colour of a transparent pixel must not bleed into its neighbours.
        part.pixels_mut().for_each(|pixel| {
            (0..3).for_each(|at| pixel[at] = (u32::from(pixel[at]) * u32::from(pixel[3]) / 255) as u8)
        });
        let mut scaled = imageops::resize(&part, wanted.0, wanted.1, imageops::FilterType::CatmullRom);
        for pixel in scaled.pixels_mut() {
            (0..3).for_each(|at| pixel[at] = (u32::from(pixel[at]) * 255 / u32::from(pixel[3].max(1))).min(255) as u8);
        }
        Self(scaled)
    }

    /// The part of `size` from `x`, `y`.
    #[must_use]
    pub fn part(&self, x: u16, y: u16, (width, height): (u16, u16)) -> Self {
        Self(imageops::crop_imm(&self.0, x.into(), y.into(), width.into(), height.into()).to_image())
    }

    /// Blends `top` over it, with its corner at `x`, `y`.
    pub fn overlay(&mut self, top: &Self, x: u16, y: u16) {
        imageops::overlay(&mut self.0, &top.0, x.into(), y.into());
    }

    /// Turned as a full-screen picture must be for a panel that is mounted at `degrees`.
    #[must_use]
    pub fn for_glass(&self, degrees: u16) -> Self {
        Self(match degrees {
            90 => imageops::rotate270(&self.0),
            180 => imageops::rotate180(&self.0),
            270 => imageops::rotate90(&self.0),
            _ => self.0.clone(),
        })
    }

    fn over_black(&self) -> impl Iterator<Item = [u8; 3]> {
        self.0.pixels().map(|pixel| [0, 1, 2].map(|at| (u32::from(pixel[at]) * u32::from(pixel[3]) / 255) as u8))
    }

    /// In the panel's colours, over black.
    pub fn to_picture(&self) -> Picture {
        let mut colors = self.over_black().map(rgb565);
        Picture::from_fn(self.size(), |_, _| colors.next().unwrap_or(0))
    }

    /// A JPEG file that every panel reads: baseline, 4:2:0, with no metadata, and in the form of [`PanelJpeg`].
    pub fn to_jpeg(&self, quality: u8) -> Result<Vec<u8>, Error> {
        let (mut file, rgb): (Vec<u8>, Vec<u8>) = (Vec::new(), self.over_black().flatten().collect());
        let mut encoder = Encoder::new(&mut file, quality);
        encoder.set_sampling_factor(SamplingFactor::R_4_2_0);
        encoder.encode(&rgb, self.size().0, self.size().1, ColorType::Rgb).map_err(Error::new)?;
        let jpeg = PanelJpeg::new(&file).ok_or_else(|| Error::new("cannot be encoded as a baseline JPEG"))?;
        Ok(jpeg.bytes_from(0).collect())
    }

    /// The same pixels in a shorter file, with Huffman tables of its own. Only a T5UIC1 is known to take those.
    pub fn to_compact_jpeg(&self, quality: u8) -> Result<Vec<u8>, Error> {
        let usual = self.to_jpeg(quality)?;
        Ok(crate::huffman::optimized(&usual, self.size()).unwrap_or(usual))
    }

    /// The JPEG file of the best quality, up to `best`, that is no longer than `limit`.
    pub fn to_jpeg_within(&self, limit: usize, best: u8) -> Result<Vec<u8>, Error> {
        /// Below this a picture is mostly blocks, and refusing it serves better.
        const WORST: u8 = 20;
        let mut low = WORST;
        let mut high = best.max(WORST);
        let mut fitting = None;
        let mut excess = 0;
        let mut quality = high;
        while low <= high {
            let file = self.to_jpeg(quality)?;
            if file.len() <= limit {
                fitting = Some(file);
                low = quality + 1;
            } else {
                excess = file.len() - limit;
                high = quality - 1;
            }
            quality = low.midpoint(high);
        }
        fitting.ok_or_else(|| {
            Error::new(format!("is {excess} bytes over the limit of {limit} even at JPEG quality {WORST}"))
        })
    }
}

/// Whether a JPEG file reaches its end marker. Segments are stepped over, since one may hold a whole thumbnail.
fn has_end_marker(file: &[u8]) -> bool {
    let mut rest = file;
    loop {
        let skipped = match *rest {
            [0xFF, 0xD9, ..] => return true,
            [0xFF, 0xC0..=0xCF | 0xDA..=0xFE, high, low, ..] => 2 + usize::from(u16::from_be_bytes([high, low])),
            [] => return false,
            _ => 1,
        };
        rest = rest.get(skipped..).unwrap_or_default();
    }
}

impl From<&Picture> for SourceImage {
    fn from(picture: &Picture) -> Self {
        let mut image = Self::new(picture.size(), 0);
        for (pixel, &color) in image.0.pixels_mut().zip(picture.pixels()) {
            pixel.0[..3].copy_from_slice(&rgb888(color));
        }
        image
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample() -> SourceImage {
        SourceImage::from(&Picture::from_fn((40, 24), |x, y| x.wrapping_mul(2731) ^ y.wrapping_mul(977)))
    }

    #[test]
    fn a_file_that_is_cut_anywhere_is_refused() {
        let jpeg = sample().to_jpeg(80).unwrap();
        // A thumbnail's end marker is not the file's.
        let with_thumbnail = [&jpeg[..2], b"\xFF\xE1\x00\x06\xFF\xD8\xFF\xD9", &jpeg[2..]].concat();
        let mut bmp = Cursor::new(Vec::new());
        sample().0.write_to(&mut bmp, image::ImageFormat::Bmp).unwrap();
        for file in [jpeg, with_thumbnail, bmp.into_inner(), sample().to_picture().to_png().unwrap()] {
            assert!(SourceImage::decode(&[&file[..], b"trailer"].concat()).is_ok());
            // The last 24 bytes of a PNG hold checksums and no pixels.
            assert_eq!((0..file.len() - 24).step_by(7).find(|&end| SourceImage::decode(&file[..end]).is_ok()), None);
        }
    }

    #[test]
    fn a_written_jpeg_has_the_panels_form() {
        assert!(PanelJpeg::new(&sample().to_jpeg(80).unwrap()).unwrap().is_unchanged());
    }

    #[test]
    fn only_a_heavy_crop_is_warned_of() {
        assert_eq!(sample().crop_warning((30, 24)), None);
        assert_eq!(sample().crop_warning((20, 24)).unwrap(), "is 40×24, so scaling it to cover 20×24 crops 50% of it");
    }
}
