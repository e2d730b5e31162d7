//! The assumptions that the test card tries. `docs/panels.md` lists them under the same numbers.

use dwin_ui::Profile;
use dwin_ui::protocol::Family;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Check {
    LargePoints = 1,
    ManyPoints,
    LineEnds,
    MoveFills,
    LongMove,
    SmallFont,
    TextCells,
    PaddedNumber,
    Jpeg,
    RepeatedRotation,
    Burst,
    PaintingOrder,
    OldShapes,
    InclusiveCorners,
    TextSurvives,
}

/// What makes dwin-ui work on a panel that fails a check.
pub enum Remedy {
    /// Entries for `lacks`.
    Lacks(&'static [&'static str]),
    /// The fonts that cannot be used, a bit each.
    WithoutFonts(u16),
    Careful,
    /// Nothing in the document can.
    Advice(&'static str),
}

impl Check {
    const ALL: [Self; 15] = [
        Self::LargePoints,
        Self::ManyPoints,
        Self::LineEnds,
        Self::MoveFills,
        Self::LongMove,
        Self::SmallFont,
        Self::TextCells,
        Self::PaddedNumber,
        Self::Jpeg,
        Self::RepeatedRotation,
        Self::Burst,
        Self::PaintingOrder,
        Self::OldShapes,
        Self::InclusiveCorners,
        Self::TextSurvives,
    ];

    /// Those that dwin-ui relies on with this panel.
    pub fn all_for(profile: &Profile) -> Vec<Self> {
        Self::ALL.into_iter().filter(|check| check.applies_to(profile)).collect()
    }

    pub fn number(self) -> u8 {
        self as u8
    }

    fn applies_to(self, Profile { model, .. }: &Profile) -> bool {
        let is_retained = model.family == Family::Dgus2;
        match self {
            Self::PaintingOrder | Self::OldShapes | Self::InclusiveCorners | Self::TextSurvives => is_retained,
            _ if is_retained => false,
            Self::LargePoints => model.family == Family::T5uic1 && model.has(0x02) && model.solid_points > 1,
            Self::ManyPoints => model.has(0x02),
            Self::LineEnds => model.has(0x03),
            Self::MoveFills => model.has(0x09),
            Self::LongMove => model.has(0x09) && model.can_move(true, 30, 48),
            Self::SmallFont => model.has_font(0),
            Self::TextCells => model.has_font(1),
            Self::PaddedNumber => model.has(0x14),
            Self::Jpeg => model.has(0x31) && (model.has(0x24) || model.has(0x70)),
            Self::RepeatedRotation => model.has(0x34),
            // The other panels are sent no long bursts.
            Self::Burst => model.burst.is_none() && model.family != Family::K600,
        }
    }

    pub fn assumption(self) -> &'static str {
        match self {
            Self::LargePoints => "Large points are solid and turn with the screen",
            Self::ManyPoints => "One frame draws many points",
            Self::LineEnds => "A line includes its last pixel",
            Self::MoveFills => "A move fills what it uncovers",
            Self::LongMove => "An area moves sideways, and by more than half its width",
            Self::SmallFont => "Font 0 has cells of 6×12",
            Self::TextCells => "Font 1 has cells of 8×16, and text paints its background",
            Self::PaddedNumber => "A number is padded to its width",
            Self::Jpeg => "A JPEG is drawn from the panel's RAM",
            Self::RepeatedRotation => "Setting the rotation again leaves the picture alone",
            Self::Burst => "Nothing is lost from a burst of frames",
            Self::PaintingOrder => "Controls are painted in the order of the page file",
            Self::OldShapes => "A shape that is taken away vanishes",
            Self::InclusiveCorners => "Neighbouring fills leave no gap",
            Self::TextSurvives => "Text survives a change of page, so both halves show an H",
        }
    }

    pub fn remedy(self) -> Remedy {
        match self {
            Self::LargePoints | Self::ManyPoints => Remedy::Lacks(&["0x02"]),
            Self::LineEnds => Remedy::Lacks(&["0x03"]),
            Self::MoveFills => Remedy::Lacks(&["0x09"]),
            Self::LongMove => Remedy::Careful,
            Self::SmallFont => Remedy::WithoutFonts(1),
            Self::TextCells | Self::PaintingOrder | Self::TextSurvives => Remedy::WithoutFonts(u16::MAX),
            Self::PaddedNumber => Remedy::Lacks(&["0x14"]),
            Self::Jpeg => Remedy::Lacks(&["0x31"]),
            Self::RepeatedRotation => Remedy::Advice("healing will blank the screen; pass `--heal 0` to `run`"),
            Self::Burst => Remedy::Advice("set the panel to a lower baud rate, and `baud` to the same"),
            Self::OldShapes | Self::InclusiveCorners => Remedy::Advice("no setting helps, so please send the report"),
        }
    }
}
