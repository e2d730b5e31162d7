//! Sends each scene through a plain driver and through both targets.

use std::convert::Infallible;
use std::time::{Duration, Instant};

use dwin_ui::assets::{Picture, rgb888};
use dwin_ui::draw::{Buffered, Screen, Streaming};
use dwin_ui::simulator::Simulator;
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::scenes;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scene {
    Shapes,
    TransparentText,
    OpaqueText,
    Plot,
    Icon,
    Clock,
    Menu,
    Photo,
}

impl Scene {
    pub const STILL: [Self; 5] = [Self::Shapes, Self::TransparentText, Self::OpaqueText, Self::Plot, Self::Icon];

    fn frames(self) -> u32 {
        match self {
            Self::Clock => 60,
            Self::Menu => 11,
            _ => 1,
        }
    }

    fn draw<D: DrawTarget<Color = Rgb565, Error = Infallible>>(self, target: &mut D, frame: u32) {
        let Ok(()) = match self {
            Self::Shapes => scenes::shapes(target),
            Self::TransparentText | Self::OpaqueText => scenes::text(target, self == Self::OpaqueText),
            Self::Plot => scenes::plot(target),
            Self::Icon => scenes::icon(target),
            Self::Clock => scenes::clock(target, 36_517 + frame),
            Self::Menu => scenes::menu(target, frame as usize),
            Self::Photo => scenes::photo(target),
        };
    }
}

/// A framebuffer, which also counts what a competent driver would send: one frame for each `clear`, `fill_solid` and
/// horizontal run of a colour, each the shortest that can draw it.
pub struct Baseline {
    pub picture: Picture,
    pub bytes: usize,
}

impl Baseline {
    pub fn new((width, height): (u16, u16)) -> Self {
        Self { picture: Picture::new((width, height), 0), bytes: 0 }
    }
}

impl OriginDimensions for Baseline {
    fn size(&self) -> Size {
        Size::new(self.picture.size().0.into(), self.picture.size().1.into())
    }
}

impl DrawTarget for Baseline {
    type Color = Rgb565;
    type Error = Infallible;

    fn draw_iter<I: IntoIterator<Item = Pixel<Rgb565>>>(&mut self, pixels: I) -> Result<(), Infallible> {
        let bounds = self.bounding_box();
        let mut last = None;
        let mut length = 0;
        for Pixel(point, color) in pixels.into_iter().filter(|pixel| bounds.contains(pixel.0)) {
            self.picture.set(point.x as u16, point.y as u16, color.into_storage());
            length =
                if last.replace((point, color)) == Some((point - Point::new(1, 0), color)) { length + 1 } else { 1 };
            // A point is 14 bytes, and a line 16.
            self.bytes += [14, 2, 0][length.min(3) - 1];
        }
        Ok(())
    }

    fn fill_solid(&mut self, area: &Rectangle, color: Rgb565) -> Result<(), Infallible> {
        let area = area.intersection(&self.bounding_box());
        let bytes = self.bytes;
        self.draw_iter(area.points().map(|point| Pixel(point, color)))?;
        self.bytes = bytes
            + match (area.size.width.min(area.size.height), area.size.width.max(area.size.height)) {
                (0, _) => 0,
                (1, 1) => 14,
                (1, _) => 16,
                _ if area == self.bounding_box() => 8,
                _ => 17,
            };
        Ok(())
    }
}

#[derive(Default)]
pub struct Line(pub Vec<u8>);

impl embedded_io::ErrorType for Line {
    type Error = Infallible;
}

impl embedded_io::Write for Line {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        self.0.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

pub struct Measure {
    pub bytes: usize,
    /// The time of drawing and flushing.
    pub host_time: Duration,
    pub picture: Picture,
}

fn measure(send: impl FnOnce(&mut Line)) -> Measure {
    let mut line = Line::default();
    let start = Instant::now();
    send(&mut line);
    let host_time = start.elapsed();
    let mut panel = Simulator::new(Default::default());
    panel.feed(&line.0);
    assert_eq!(panel.take_faults().first().map(ToString::to_string), None);
    Measure { bytes: line.0.len(), host_time, picture: panel.picture() }
}

pub fn baseline(scene: Scene) -> Baseline {
    let mut target = Baseline::new(Screen::ENDER_3_V2.size);
    for frame in 0..scene.frames() {
        scene.draw(&mut target, frame);
        target.bytes += 6;
    }
    target
}

pub fn streaming(scene: Scene) -> Measure {
    measure(|line| {
        let mut target = Streaming::new(line, Screen::ENDER_3_V2);
        for frame in 0..scene.frames() {
            scene.draw(&mut target, frame);
            let Ok(()) = target.flush();
        }
    })
}

pub fn buffered(scene: Scene, quality: Option<u8>) -> Measure {
    let mut target = Buffered::new(Screen::ENDER_3_V2);
    target.allow_loss(quality);
    measure(|line| {
        for frame in 0..scene.frames() {
            scene.draw(&mut target, frame);
            let Ok(_) = target.flush(line);
        }
    })
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

pub fn psnr(one: &Picture, other: &Picture) -> f64 {
    let channels =
        |picture: &Picture| picture.pixels().iter().flat_map(|&pixel| rgb888(pixel)).map(f64::from).collect::<Vec<_>>();
    let error: f64 = channels(one).iter().zip(channels(other)).map(|(one, other)| (one - other).powi(2)).sum();
    10.0 * (255.0 * 255.0 * 3.0 * one.pixels().len() as f64 / error).log10()
}

/// At 115,200 baud.
pub fn line_seconds(bytes: usize) -> f64 {
    bytes as f64 / 11_520.0
}
