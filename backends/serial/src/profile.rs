use dwin_ui_protocol::t5uic1::Timing;
use dwin_ui_protocol::{Capability, Checksum, Model, Rotation};
use dwin_ui_scene::{Rect, Shift};

use crate::paint::pictures::Pictures;
use crate::plan::Planning;
use crate::wire::{Op, Wire};

/// What a panel can do, and what each command costs on it.
///
/// To describe another panel, start from the nearest constant and change its fields:
///
/// ```
/// use dwin_ui_protocol::Capability;
/// use dwin_ui_serial::Profile;
///
/// let mut slow = Profile::T5UIC1;
/// slow.model = slow.model.without(Capability::MoveArea);
/// slow.timing.percent = 160;
/// ```
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Profile {
    /// Its commands and quirks.
    pub model: Model,
    /// How long it works on each command.
    pub timing: Timing,
    /// The check that its settings ask for.
    pub checksum: Checksum,
    /// The speed of the line.
    pub baud: u32,
    /// How many microseconds of the panel's work the optimiser will spend to save one byte.
    pub micros_per_byte: u32,
    /// Whether the panel has a touch screen. Controls then look pressed, and numbers get a pad.
    pub touch: bool,
    /// Pointers, so that firmware links only the family and the features of its own profile.
    pub(crate) dialect: fn(&mut Wire<'_>, &Op<'_>),
    pub(crate) pictures: Option<&'static Pictures>,
    pub(crate) planning: Option<&'static Planning>,
}

impl Profile {
    /// The same, kept to the forms of command that shipped firmware sends. See [`Model::careful`].
    #[must_use]
    pub const fn careful(self) -> Self {
        Self { model: self.model.careful(), ..self }
    }

    /// The same without the code that moves areas and compares plans. Each difference is then repaired by itself.
    #[doc(hidden)]
    #[must_use]
    pub const fn without_planning(self) -> Self {
        Self { planning: None, ..self }
    }

    /// The built-in profile with this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, profile)| profile)
    }

    /// The microseconds that `bytes` take on the line, rounded up.
    pub fn line_micros(&self, bytes: u32) -> u32 {
        bytes.saturating_mul(160_000_000u32.div_ceil(self.baud.max(1))).div_ceil(16)
    }

    /// Whether the panel has the font whose characters are `size` wide.
    pub fn has_font(&self, size: u8) -> bool {
        self.model.has_font(font_of(size))
    }

    /// Whether it can show a screen turned by `rotation`.
    pub fn can_turn(&self, rotation: Rotation) -> bool {
        self.model.fixed_rotation.is_none_or(|fixed| fixed == rotation)
    }

    /// Whether `area` can be one point of a frame of points.
    pub(crate) fn is_dot(&self, area: &Rect) -> bool {
        self.model.can(Capability::Points) && area.width().max(area.height()) <= self.model.solid_points.min(15).into()
    }

    /// Whether a move is certain to work. The guide allows half the screen's width.
    pub(crate) fn can_move(&self, area: Rect, shift: Shift, screen: Rect) -> bool {
        let distance = shift.x + shift.y;
        let is_sideways = shift.x != 0;
        let extent = if is_sideways { area.width() } else { area.height() };
        self.model.can(Capability::MoveArea)
            && self.model.can_move(is_sideways, distance.unsigned_abs(), extent as u16)
            && distance.abs() <= screen.width().min(screen.height()) / 2
            && (distance > 0 || !self.model.move_skips_far_edge)
    }
}

impl Default for Profile {
    fn default() -> Self {
        Self::ALL[0].1
    }
}

impl core::fmt::Debug for Profile {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut fields = f.debug_struct("Profile");
        fields
            .field("model", &self.model)
            .field("checksum", &self.checksum)
            .field("baud", &self.baud)
            .finish_non_exhaustive()
    }
}

/// The font whose characters are `size` wide.
pub(crate) const fn font_of(size: u8) -> u8 {
    if size <= 16 { size.saturating_sub(6) / 2 } else { size / 4 + 1 }
}
