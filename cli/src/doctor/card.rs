//! The layout of the test card, and all of it that is drawn with plain fills.

use anyhow::{Result, ensure};
use dwin_ui::assets::builtin_glyph;
use dwin_ui::protocol::{Area, Point};

use super::checks::Check;

pub const INK: u16 = 0xFFFF;
pub const PAPER: u16 = 0x2945;
pub const BLACK: u16 = 0;
/// The size of each half of a tile.
pub const HALF: (u16, u16) = (48, 32);
const NUMBER_WIDTH: u16 = 16;
const GAP: u16 = 2;
const TILE_WIDTH: u16 = NUMBER_WIDTH + 2 * HALF.0 + GAP;
const MARGIN: u16 = 4;
const SWATCHES: [u16; 3] = [0xF800, 0x07E0, 0x001F];
const SWATCH_HEIGHT: u16 = 12;
/// Five rows of three pixels each, one octal digit a row.
const DIGITS: [u16; 10] = [0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71111, 0o75757, 0o75717];

#[derive(Clone, Copy)]
pub struct Fill {
    pub area: Area,
    pub color: u16,
}

/// An area by its place and size inside a half whose corner is `origin`.
pub fn area_in(origin: Point, (x, y): (u16, u16), (width, height): (u16, u16)) -> Area {
    Area::new(origin.x + x, origin.y + y, origin.x + x + width - 1, origin.y + y + height - 1)
}

pub struct Tile {
    pub check: Check,
    /// The corners of the half that tries the assumption, and of the half that shows what it should look like.
    pub sample: Point,
    pub reference: Point,
}

pub struct Card {
    pub size: (u16, u16),
    pub tiles: Vec<Tile>,
}

impl Card {
    /// Two columns of tiles, under a strip of red, green and blue.
    pub fn new(checks: &[Check], size: (u16, u16)) -> Result<Self> {
        let top = 2 * MARGIN + SWATCH_HEIGHT;
        let rows = checks.len().div_ceil(2).max(1) as u16;
        let pitch = (size.1.saturating_sub(top + MARGIN) / rows).min(2 * HALF.1);
        let column = size.0.saturating_sub(2 * MARGIN) / 2;
        ensure!(pitch > HALF.1 && column >= TILE_WIDTH, "the test card needs a screen of 240×240 or more");
        let tile = |(index, &check): (u16, &Check)| {
            let left = MARGIN + index % 2 * column + (column - TILE_WIDTH) / 2 + NUMBER_WIDTH;
            let y = top + index / 2 * pitch + (pitch - HALF.1) / 2;
            Tile { check, sample: Point::new(left, y), reference: Point::new(left + HALF.0 + GAP, y) }
        };
        Ok(Self { size, tiles: (0..).zip(checks).map(tile).collect() })
    }

    /// The frame round the screen, the colours, and each tile's number and reference.
    pub fn plain_parts(&self) -> Vec<Fill> {
        let origin = Point::new(0, 0);
        let (width, height) = self.size;
        let sides =
            [((0, 0), (width, 1)), ((0, height - 1), (width, 1)), ((0, 0), (1, height)), ((width - 1, 0), (1, height))];
        let mut fills = Vec::from(sides.map(|(at, size)| Fill { area: area_in(origin, at, size), color: INK }));
        let swatch = (width - 2 * MARGIN) / 3;
        for (index, color) in (0..).zip(SWATCHES) {
            fills.push(Fill {
                area: area_in(origin, (MARGIN + index * swatch, MARGIN), (swatch, SWATCH_HEIGHT)),
                color,
            });
        }
        for tile in &self.tiles {
            fills.extend(number(tile.check.number(), Point::new(tile.sample.x - NUMBER_WIDTH, tile.sample.y + 11)));
            fills.extend(reference(tile.check, tile.reference));
        }
        fills
    }
}

/// Runs of a row in which `is_ink` holds, as their starts and lengths.
fn runs(width: u16, is_ink: impl Fn(u16) -> bool) -> Vec<(u16, u16)> {
    let starts = (0..width).filter(|&x| is_ink(x) && (x == 0 || !is_ink(x - 1)));
    starts.map(|x| (x, (x..width).take_while(|&x| is_ink(x)).count() as u16)).collect()
}

/// The panel's font is one of the things on trial, so numbers do without it.
fn number(number: u8, origin: Point) -> Vec<Fill> {
    let mut fills = Vec::new();
    for (place, digit) in [(0, number / 10), (8, number % 10)].into_iter().filter(|&digit| digit != (0, 0)) {
        for row in 0..5 {
            for (x, length) in runs(3, |x| DIGITS[usize::from(digit)] >> (14 - 3 * row - x) & 1 != 0) {
                fills.push(Fill { area: area_in(origin, (place + 2 * x, 2 * row), (2 * length, 2)), color: INK });
            }
        }
    }
    fills
}

/// What a half looks like if the assumption holds.
pub fn reference(check: Check, origin: Point) -> Vec<Fill> {
    let shapes: Vec<((u16, u16), (u16, u16))> = match check {
        Check::LargePoints => vec![((16, 12), (15, 7))],
        Check::ManyPoints => vec![((18, 14), (12, 4))],
        Check::LineEnds | Check::InclusiveCorners => vec![((4, 12), (40, 8))],
        Check::MoveFills => vec![((0, 12), (48, 8))],
        Check::LongMove => vec![((30, 0), (12, 32))],
        Check::SmallFont => vec![((0, 8), (48, 12))],
        Check::TextCells | Check::PaddedNumber | Check::RepeatedRotation | Check::PaintingOrder => {
            vec![((0, 8), (48, 16))]
        }
        Check::Jpeg => vec![((16, 0), (16, 32))],
        Check::Burst => vec![((0, 0), HALF)],
        Check::OldShapes => Vec::new(),
        Check::TextSurvives => {
            let glyph = builtin_glyph('H', 16);
            let row = |y| runs(16, |x| glyph.as_ref().is_some_and(|glyph| glyph.get(x, y)));
            (0..32).flat_map(|y| row(y).into_iter().map(move |(x, length)| ((16 + x, y), (length, 1)))).collect()
        }
    };
    let paper = Fill { area: area_in(origin, (0, 0), HALF), color: if check == Check::Jpeg { BLACK } else { PAPER } };
    [paper]
        .into_iter()
        .chain(shapes.into_iter().map(|(at, size)| Fill { area: area_in(origin, at, size), color: INK }))
        .collect()
}
