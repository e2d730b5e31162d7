//! The assumptions that the test card tries. `docs/panels.md` lists them under the same numbers.

use dwin_ui::Profile;
use dwin_ui::protocol::Capability;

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
    /// An entry for `lacks`.
    Lacks(Capability),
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
        let traits = model.family.traits();
        let is_retained = traits.is_retained;
        match self {
            Self::PaintingOrder | Self::OldShapes | Self::InclusiveCorners | Self::TextSurvives => is_retained,
            _ if is_retained => false,
            Self::LargePoints => traits.has_large_points && model.can(Capability::Points) && model.solid_points > 1,
            Self::ManyPoints => model.can(Capability::Points),
            Self::LineEnds => model.can(Capability::Lines),
            Self::MoveFills => model.can(Capability::MoveArea),
            Self::LongMove => model.can(Capability::MoveArea) && model.can_move(true, 30, 48),
            Self::SmallFont => model.has_font(0),
            Self::TextCells => model.has_font(1),
            Self::PaddedNumber => model.can(Capability::Numbers),
            Self::Jpeg => model.can(Capability::WriteRam) && model.can(Capability::Jpeg),
            Self::RepeatedRotation => model.can(Capability::Rotate),
            // The other panels are sent no long bursts.
            Self::Burst => model.burst.is_none() && traits.queue.is_none(),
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
            Self::LargePoints | Self::ManyPoints => Remedy::Lacks(Capability::Points),
            Self::LineEnds => Remedy::Lacks(Capability::Lines),
            Self::MoveFills => Remedy::Lacks(Capability::MoveArea),
            Self::LongMove => Remedy::Careful,
            Self::SmallFont => Remedy::WithoutFonts(1),
            Self::TextCells | Self::PaintingOrder | Self::TextSurvives => Remedy::WithoutFonts(u16::MAX),
            Self::PaddedNumber => Remedy::Lacks(Capability::Numbers),
            Self::Jpeg => Remedy::Lacks(Capability::WriteRam),
            Self::RepeatedRotation => Remedy::Advice("healing will blank the screen; pass `--heal 0` to `run`"),
            Self::Burst => Remedy::Advice("set the panel to a lower baud rate, and `baud` to the same"),
            Self::OldShapes | Self::InclusiveCorners => Remedy::Advice("no setting helps, so please send the report"),
        }
    }
}
