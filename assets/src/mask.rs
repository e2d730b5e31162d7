use crate::{Bitmap, SourceImage};

/// Where a mask is drawn in one colour, this much coverage is ink. It is under half, so that thin strokes survive.
const INK: u8 = 110;

/// How much of each pixel a shape covers, from 0 to 255.
///
/// ```
/// let mut mask = dwin_ui_assets::Mask::new((4, 4));
/// mask.add(1, 2, 255);
/// assert_eq!(mask.ink_bounds(), Some([1, 2, 2, 3]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mask {
    size: (u16, u16),
    coverage: Vec<u8>,
}

impl Mask {
    /// A blank one.
    pub fn new(size: (u16, u16)) -> Self {
        Self { size, coverage: vec![0; usize::from(size.0) * usize::from(size.1)] }
    }

    /// The shape for whose points `is_inside` holds. Each pixel is sampled 16 times.
    pub fn from_shape(size: (u16, u16), is_inside: impl Fn(f64, f64) -> bool) -> Self {
        let sample = |pixel: i32, step: i32| f64::from(pixel) + (f64::from(step) + 0.5) / 4.0;
        let coverage = |(x, y)| {
            let inside = Self::pixels((4, 4)).filter(|&(across, down)| is_inside(sample(x, across), sample(y, down)));
            (inside.count() * 255 / 16) as u8
        };
        Self { size, coverage: Self::pixels(size).map(coverage).collect() }
    }

    /// Its width and height.
    pub fn size(&self) -> (u16, u16) {
        self.size
    }

    fn index(&self, x: i32, y: i32) -> Option<usize> {
        let is_inside = (0..self.size.0.into()).contains(&x) && (0..self.size.1.into()).contains(&y);
        is_inside.then(|| y as usize * usize::from(self.size.0) + x as usize)
    }

    /// The coverage of a pixel. Outside it there is none.
    pub fn get(&self, x: i32, y: i32) -> u8 {
        self.index(x, y).map_or(0, |index| self.coverage[index])
    }

    /// Covers more of a pixel, if that lies inside it.
    pub fn add(&mut self, x: i32, y: i32, coverage: u8) {
        if let Some(index) = self.index(x, y) {
            self.coverage[index] = self.coverage[index].saturating_add(coverage);
        }
    }

    fn pixels((width, height): (u16, u16)) -> impl Iterator<Item = (i32, i32)> {
        (0..height.into()).flat_map(move |y| (0..width.into()).map(move |x| (x, y)))
    }

    /// The left, top, right and bottom edges round all that it covers.
    pub fn ink_bounds(&self) -> Option<[i32; 4]> {
        let inked = Self::pixels(self.size).filter(|&(x, y)| self.get(x, y) > 0);
        inked.map(|(x, y)| [x, y, x + 1, y + 1]).reduce(|all, pixel| {
            [all[0].min(pixel[0]), all[1].min(pixel[1]), all[2].max(pixel[2]), all[3].max(pixel[3])]
        })
    }

    /// What lies between a left, top, right and bottom edge, which may be outside it.
    #[must_use]
    pub fn part(&self, [left, top, right, bottom]: [i32; 4]) -> Self {
        let size = ((right - left).max(0) as u16, (bottom - top).max(0) as u16);
        Self { size, coverage: Self::pixels(size).map(|(x, y)| self.get(left + x, top + y)).collect() }
    }

    /// The same in one colour, with no smoothing.
    pub fn to_bitmap(&self) -> Bitmap {
        Bitmap::from_fn(self.size, |x, y| self.get(x.into(), y.into()) >= INK)
    }

    /// In an RGB565 colour on another.
    pub fn to_image(&self, color: u16, behind: u16) -> SourceImage {
        // The middle of each RGB565 step, so that JPEG's rounding leaves the background the same as what is round it.
        let middle = |color: u16| [color >> 11 << 3 | 4, (color >> 5 & 63) << 2 | 2, (color & 31) << 3 | 4];
        let (ink, paper) = (middle(color), middle(behind));
        SourceImage::from_fn(self.size, |x, y| {
            let coverage = u16::from(self.get(x.into(), y.into()));
            let blend = |channel: usize| ((ink[channel] * coverage + paper[channel] * (255 - coverage)) / 255) as u8;
            [blend(0), blend(1), blend(2), 255]
        })
    }
}
