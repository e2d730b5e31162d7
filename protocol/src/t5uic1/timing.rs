use super::{Command, Memory, RectMode, font_cell};

/// How long a panel works on each command. Rates are nanoseconds a pixel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Timing {
    pub point_ns: u16,
    pub line_ns: u16,
    pub fill_ns: u16,
    pub bitmap_ns: u16,
    pub move_ns: u16,
    pub copy_ns: u16,
    pub text_ns: u16,
    pub icon_ns: u16,
    /// Scales every time: 100 at 400 MHz and 160 at 250 MHz.
    pub percent: u16,
}

impl Timing {
    /// The guide's figures for a panel at 400 MHz.
    pub const GUIDE: Self = Self {
        point_ns: 400,
        line_ns: 500,
        fill_ns: 140,
        bitmap_ns: 220,
        move_ns: 200,
        copy_ns: 200,
        // 76 µs for 16×16, and 3.2 ms for 28×45.
        text_ns: 297,
        icon_ns: 2540,
        percent: 100,
    };

    /// The time that `command` takes, in microseconds. A frame does not say how large an icon or a JPEG in
    /// SRAM is, so `picture_pixels` does.
    // Measured: without this the firmware takes more flash.
    #[inline(always)]
    pub fn micros(&self, command: &Command<'_>, picture_pixels: u32) -> u32 {
        const FIXED: u16 = 1000;
        let cell = |font| font_cell(font).map_or(0, |(width, height)| u32::from(width * height));
        let (count, ns) = match *command {
            Command::Clear { .. } => (1_500, FIXED),
            Command::Points { width, height, points, .. } => {
                (u32::from(width) * u32::from(height) * points.0.len() as u32, self.point_ns)
            }
            Command::Line { points, .. } => {
                let segments = points.iter().zip(points.iter().skip(1));
                (segments.map(|(a, b)| u32::from(a.x.abs_diff(b.x).max(a.y.abs_diff(b.y)))).sum(), self.line_ns)
            }
            Command::Rect { mode: RectMode::Outline, area, .. } => {
                let (width, height) = (area.start.x.abs_diff(area.end.x), area.start.y.abs_diff(area.end.y));
                (2 * (u32::from(width) + u32::from(height)), self.fill_ns)
            }
            Command::Rect { area, .. } => (area.pixels(), self.fill_ns),
            Command::Bitmap { bits, .. } => (8 * bits.len() as u32, self.bitmap_ns),
            Command::Move { area, .. } => (area.pixels(), self.move_ns),
            Command::Text { font, text, .. } => (cell(font) * text.len() as u32, self.text_ns),
            Command::Number { font, digits, decimals, .. } => {
                (cell(font) * (u32::from(digits) + u32::from(decimals) + u32::from(decimals > 0)), self.text_ns)
            }
            // The guide gives 7.5 ms at a scale of 4.
            Command::Qr { scale, .. } => (7_500 * u32::from(scale).pow(2) / 16, FIXED),
            Command::ShowPicture { .. } => (250_000, FIXED),
            Command::CachePicture { .. } => (240_000, FIXED),
            Command::Icons { .. }
            | Command::DacaiIcons { .. }
            | Command::SramPicture { .. }
            | Command::DacaiPicture { .. } => (picture_pixels, self.icon_ns),
            Command::Copy { from, .. } | Command::BlendCopy { from, .. } => (from.pixels(), self.copy_ns),
            Command::Barcode { .. } => (500, FIXED),
            Command::Write { memory: Memory::Flash, .. } => (1_000_000, FIXED),
            Command::Read { memory: Memory::Flash, .. } => (100, FIXED),
            Command::StorePicture { .. } => (2_000_000, FIXED),
            _ => return 0,
        };
        self.scale(count, ns)
    }

    fn scale(&self, count: u32, ns: u16) -> u32 {
        // In two parts, to stay within 32 bits: a 64-bit division costs a microcontroller a kilobyte of code.
        let micros = (count / 1000).saturating_mul(ns.into()).saturating_add(count % 1000 * u32::from(ns) / 1000);
        micros.saturating_mul(self.percent.into()) / 100
    }
}
