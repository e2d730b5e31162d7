//! Scales a bitmap to any size without losing a stroke.

use std::ops::Range;

use crate::Bitmap;

type Pixel = (u16, u16);

/// A pixel is ink if ink covers half of it. Strokes that are too thin for that get pixels through dropout control, as
/// in a TrueType rasteriser.
pub(super) fn resample(source: &Bitmap, size: (u16, u16)) -> Bitmap {
    let (across, down) = (Scale::new(source.size().0, size.0), Scale::new(source.size().1, size.1));
    let mut target = Bitmap::from_fn(size, |x, y| {
        let pixels = down.sources(y).flat_map(|row| across.sources(x).map(move |column| (column, row)));
        let inked = pixels.filter(|&(column, row)| source.get(column, row));
        let covered: u32 = inked.map(|(column, row)| across.overlap(column, x) * down.overlap(row, y)).sum();
        2 * covered >= across.source * down.source
    });
    for y in 0..size.1 {
        for run in runs(source.size().0, |column| source.get(column, down.middle_source(y))) {
            if !across.targets(&run).any(|x| target.get(x, y)) {
                target.set(across.middle_target(&run), y);
            }
        }
    }
    for x in 0..size.0 {
        for run in runs(source.size().1, |row| source.get(across.middle_source(x), row)) {
            if !down.targets(&run).any(|y| target.get(x, y)) {
                target.set(x, down.middle_target(&run));
            }
        }
    }
    // A dot can lie between the lines that were looked along.
    let target_of = |(x, y): Pixel| (across.middle_target(&(x..x + 1)), down.middle_target(&(y..y + 1)));
    for shape in shapes(source) {
        if !shape.iter().map(|&pixel| target_of(pixel)).any(|(x, y)| target.get(x, y)) {
            let (x, y) = target_of(shape[shape.len() / 2]);
            target.set(x, y);
        }
    }
    target
}

/// One axis. In its units a source pixel is `target` long and a target pixel `source` long.
#[derive(Clone, Copy)]
struct Scale {
    source: u32,
    target: u32,
}

impl Scale {
    fn new(source: u16, target: u16) -> Self {
        Self { source: source.max(1).into(), target: target.max(1).into() }
    }

    fn sources(self, pixel: u16) -> Range<u16> {
        let start = u32::from(pixel) * self.source;
        (start / self.target) as u16..(start + self.source).div_ceil(self.target) as u16
    }

    fn targets(self, run: &Range<u16>) -> Range<u16> {
        let (start, end) = (u32::from(run.start) * self.target, u32::from(run.end) * self.target);
        (start / self.source) as u16..end.div_ceil(self.source) as u16
    }

    fn overlap(self, source: u16, target: u16) -> u32 {
        let one = u32::from(source) * self.target;
        let other = u32::from(target) * self.source;
        (one + self.target).min(other + self.source).saturating_sub(one.max(other))
    }

    fn middle_source(self, pixel: u16) -> u16 {
        ((2 * u32::from(pixel) + 1) * self.source / (2 * self.target)) as u16
    }

    fn middle_target(self, run: &Range<u16>) -> u16 {
        (u32::from(run.start + run.end) * self.target / (2 * self.source)) as u16
    }
}

/// The stretches of a line that are ink.
fn runs(length: u16, is_ink: impl Fn(u16) -> bool) -> Vec<Range<u16>> {
    let mut runs: Vec<Range<u16>> = Vec::new();
    for at in (0..length).filter(|&at| is_ink(at)) {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    runs
}

/// The groups of ink pixels that touch each other.
fn shapes(bitmap: &Bitmap) -> Vec<Vec<Pixel>> {
    let (width, height) = bitmap.size();
    let mut seen = Bitmap::from_fn((width, height), |_, _| false);
    let mut shapes = Vec::new();
    for start in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        let mut shape = Vec::new();
        let mut open = Vec::from_iter(bitmap.get(start.0, start.1).then_some(start));
        while let Some((x, y)) = open.pop() {
            if bitmap.get(x, y) && !seen.get(x, y) {
                seen.set(x, y);
                shape.push((x, y));
                open.extend([(x + 1, y), (x.wrapping_sub(1), y), (x, y + 1), (x, y.wrapping_sub(1))]);
            }
        }
        shapes.extend(Some(shape).filter(|shape| !shape.is_empty()));
    }
    shapes
}
