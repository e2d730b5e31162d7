//! Ways in which a real panel might differ from what dwin-ui assumes.

use dwin_ui_protocol::{Area, Point};

use crate::Simulator;

/// A panel with [`Quirk::DropsBursts`] takes this many frames between two handshakes.
const BURST_FRAMES: u32 = 32;

/// One assumption about panels, broken on purpose. `dwin-ui doctor` has a tile that shows each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quirk {
    /// Points above 1×1 come out hollow.
    HollowPoints,
    /// The width and height of a point do not turn with the screen.
    UnturnedPoints,
    /// Only the first point of a frame is drawn.
    OnePoint,
    /// A line stops a pixel short of its end.
    ShortLines,
    /// A move does not fill what it uncovers.
    MoveTrail,
    /// A move sideways by more than a pixel, or by more than half its area, does nothing.
    ShortMoves,
    /// The smallest font draws nothing.
    NoSmallFont,
    /// The cells of the larger fonts are narrower than the guide says.
    NarrowText,
    /// Text has no background, whatever its frame says.
    TransparentText,
    /// A number is not padded to its width.
    UnpaddedNumbers,
    /// Setting the rotation clears the screen.
    RotationClears,
    /// Frames are lost from a long burst.
    DropsBursts,
    /// A JPEG in RAM draws nothing.
    NoJpeg,
    /// DGUS paints all text over all fills.
    TextOnTop,
    /// DGUS does not paint the background again, so old shapes stay.
    KeepsShapes,
    /// DGUS leaves out the last row and column of a fill.
    ExclusiveCorners,
    /// DGUS loads its descriptors from the page file again at each change of page.
    ReloadsDescriptors,
}

impl Quirk {
    /// Each quirk and its name.
    pub const ALL: &[(&str, Self)] = &[
        ("hollow-points", Self::HollowPoints),
        ("unturned-points", Self::UnturnedPoints),
        ("one-point", Self::OnePoint),
        ("short-lines", Self::ShortLines),
        ("move-trail", Self::MoveTrail),
        ("short-moves", Self::ShortMoves),
        ("no-small-font", Self::NoSmallFont),
        ("narrow-text", Self::NarrowText),
        ("transparent-text", Self::TransparentText),
        ("unpadded-numbers", Self::UnpaddedNumbers),
        ("rotation-clears", Self::RotationClears),
        ("drops-bursts", Self::DropsBursts),
        ("no-jpeg", Self::NoJpeg),
        ("text-on-top", Self::TextOnTop),
        ("keeps-shapes", Self::KeepsShapes),
        ("exclusive-corners", Self::ExclusiveCorners),
        ("reloads-descriptors", Self::ReloadsDescriptors),
    ];
}

impl Simulator {
    /// Makes it act with this quirk from now on, or with none.
    pub fn set_quirk(&mut self, quirk: Option<Quirk>) {
        self.hardware.quirk = quirk;
    }

    pub(crate) fn has_quirk(&self, quirk: Quirk) -> bool {
        self.hardware.quirk == Some(quirk)
    }

    /// Counts a frame of the current burst, and returns whether it is lost.
    pub(crate) fn loses_frame(&mut self, opcode: u8) -> bool {
        self.burst = if opcode == 0x00 { 0 } else { self.burst.saturating_add(1) };
        self.has_quirk(Quirk::DropsBursts) && self.burst > BURST_FRAMES
    }

    /// Where a line from `from` to `to` ends.
    pub(crate) fn line_end(&self, from: Point, to: Point) -> Point {
        let back = |from: u16, to: u16| to - u16::from(to > from) + u16::from(to < from);
        if self.has_quirk(Quirk::ShortLines) { Point::new(back(from.x, to.x), back(from.y, to.y)) } else { to }
    }

    /// What a fill of `area` covers.
    pub(crate) fn filled_area(&self, area: Area) -> Area {
        let (start, end) = (area.start, area.end);
        let shorter =
            Area::new(start.x, start.y, end.x.saturating_sub(1).max(start.x), end.y.saturating_sub(1).max(start.y));
        if self.has_quirk(Quirk::ExclusiveCorners) { shorter } else { area }
    }
}
