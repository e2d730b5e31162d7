//! Gathers the pictures of a run into a GIF.

use anyhow::Result;
use dwin_ui::assets::Picture;
use dwin_ui::script::Step;

/// How long the result of a step is shown, and how finely a wait is sampled, in milliseconds.
const STEP: u32 = 500;
const SAMPLE: u32 = 100;
const MAX_PIXELS: usize = 128 << 20;
/// Longer waits are sampled for so many pictures, and then skipped.
const MAX_SAMPLES: u32 = 300;

pub struct Animation {
    pictures: Vec<(Picture, u32)>,
    is_cut: bool,
}

impl Animation {
    pub fn new(first: Picture) -> Self {
        Self { pictures: vec![(first, 2 * STEP)], is_cut: false }
    }

    /// A step in parts, each with how long its result is shown.
    pub fn pieces(&self, step: &Step) -> Vec<(Step, u32)> {
        match *step {
            Step::Wait(total) => {
                let samples = if self.is_cut { 0 } else { (total / SAMPLE).min(MAX_SAMPLES) };
                (0..samples)
                    .map(|_| (Step::Wait(SAMPLE), SAMPLE))
                    .chain([(Step::Wait(total - samples * SAMPLE), total % SAMPLE)])
                    .collect()
            }
            Step::Mark(_) | Step::Snapshot(_) => vec![(step.clone(), 0)],
            Step::Set(_) => vec![(step.clone(), SAMPLE)],
            _ => vec![(step.clone(), STEP)],
        }
    }

    pub fn add(&mut self, picture: Picture, milliseconds: u32) {
        let is_full = (self.pictures.len() + 1) * picture.pixels().len() > MAX_PIXELS;
        match self.pictures.last_mut() {
            Some((last, shown)) if *last == picture => *shown = shown.saturating_add(milliseconds),
            _ if is_full => self.is_cut = true,
            _ => self.pictures.push((picture, milliseconds)),
        }
    }

    pub fn encode(self) -> Result<Vec<u8>> {
        if self.is_cut {
            crate::tell(format_args!("warning: the animation ends after {} pictures", self.pictures.len()));
        }
        let (width, height) = self.pictures[0].0.size();
        let mut encoder = gif::Encoder::new(Vec::new(), width, height, &[])?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        for (index, (picture, milliseconds)) in self.pictures.iter().enumerate() {
            // Only the rows that changed are stored.
            let row = |picture: &Picture, y: u16| {
                picture.pixels()[usize::from(y) * usize::from(width)..][..width.into()].to_vec()
            };
            let changed: Vec<u16> =
                (0..height).filter(|&y| index == 0 || row(picture, y) != row(&self.pictures[index - 1].0, y)).collect();
            let (top, bottom) = (changed.first().copied().unwrap_or(0), changed.last().map_or(1, |last| last + 1));
            let rgb = &picture.to_rgb()
                [3 * usize::from(width) * usize::from(top)..3 * usize::from(width) * usize::from(bottom)];
            let frame = gif::Frame::from_rgb_speed(width, bottom - top, rgb, 10);
            encoder.write_frame(&gif::Frame { top, delay: (milliseconds / 10).clamp(2, 1000) as u16, ..frame })?;
        }
        Ok(encoder.into_inner()?)
    }
}
