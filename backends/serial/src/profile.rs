use dwin_ui_protocol::t5uic1::Timing;
use dwin_ui_protocol::{Checksum, Family, Model, Rotation};
use dwin_ui_scene::{Rect, Shift};

use crate::dialect::{self, Dialect};
use crate::paint::pictures::Pictures;

/// What a panel can do, and what each command costs on it.
///
/// To describe another panel, start from the nearest constant and change its fields:
///
/// ```
/// use dwin_ui_serial::Profile;
///
/// let mut slow = Profile::T5UIC1;
/// slow.model.commands = slow.model.commands.without(&[0x09]);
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
    #[cfg(feature = "families")]
    pub touch: bool,
    pub(crate) dialect: Dialect,
    pub(crate) pictures: Option<&'static Pictures>,
}

impl Profile {
    /// Kernel 2.0, as on a stock Ender 3 V2.
    pub const T5UIC1: Self = Self {
        model: Model::V2_0,
        timing: Timing::GUIDE,
        checksum: Checksum::None,
        baud: 115_200,
        micros_per_byte: 1000,
        #[cfg(feature = "families")]
        touch: false,
        dialect: dialect::t5uic1::send::<true>,
        pictures: Some(&Pictures::ALL),
    };
    /// Kernel 1.2.
    pub const T5UIC1_V1_2: Self = Self { model: Model::V1_2, ..Self::T5UIC1 };
    /// Kernel 2.3, without its optional CRC.
    pub const T5UIC1_V2_3: Self = Self { model: Model::V2_3, ..Self::T5UIC1 };
    /// The DACAI clone.
    pub const DACAI: Self = Self { model: Model::DACAI, ..Self::T5UIC1 };
    /// The TJC clone.
    pub const TJC: Self = Self { model: Model::TJC, ..Self::T5UIC1 };
    /// The SYNWIT or VIEWE clone.
    pub const SYNWIT: Self = Self { model: Model::SYNWIT, ..Self::T5UIC1 };

    /// The display of an Ender 3 V3 SE.
    #[cfg(feature = "ender3v3se")]
    pub const ENDER3V3SE: Self = Self::of(Model::ENDER_3_V3_SE, dialect::classic::send);
    /// A T5L with the TA kernel.
    #[cfg(feature = "t5l-ta")]
    pub const T5L_TA: Self = Self::of(Model::TA, dialect::classic::send);
    /// The K600+ kernel.
    #[cfg(feature = "k600")]
    pub const K600: Self = Self::of(Model::K600, dialect::classic::send);
    /// A T5L with the DGUS II kernel, which holds the files that `pack` writes.
    #[cfg(feature = "dgus2")]
    pub const DGUS2: Self = Self::of(Model::DGUS2, dialect::dgus::send);

    #[cfg(feature = "families")]
    const fn of(model: Model, dialect: Dialect) -> Self {
        Self { model, dialect, touch: model.family.has_touch(), ..Self::T5UIC1 }
    }

    /// The same without the code for stored pictures, animations, QR codes and canvases. Generated code uses it for
    /// a design that has none.
    #[doc(hidden)]
    #[must_use]
    pub const fn without_pictures(self) -> Self {
        let is_t5uic1 = matches!(self.model.family, Family::T5uic1);
        Self { dialect: if is_t5uic1 { dialect::t5uic1::send::<false> } else { self.dialect }, pictures: None, ..self }
    }

    /// The same, kept to the forms of command that shipped firmware sends. See [`Model::careful`].
    #[must_use]
    pub const fn careful(self) -> Self {
        Self { model: self.model.careful(), ..self }
    }

    /// The built-in profiles and their names.
    pub const ALL: &[(&str, Self)] = &[
        ("t5uic1", Self::T5UIC1),
        ("t5uic1-v1.2", Self::T5UIC1_V1_2),
        ("t5uic1-v2.3", Self::T5UIC1_V2_3),
        ("dacai", Self::DACAI),
        ("tjc", Self::TJC),
        ("synwit", Self::SYNWIT),
        #[cfg(feature = "ender3v3se")]
        ("ender3v3se", Self::ENDER3V3SE),
        #[cfg(feature = "t5l-ta")]
        ("t5l-ta", Self::T5L_TA),
        #[cfg(feature = "k600")]
        ("k600", Self::K600),
        #[cfg(feature = "dgus2")]
        ("dgus2", Self::DGUS2),
    ];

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
        self.model.has(0x02) && area.width().max(area.height()) <= self.model.solid_points.min(15).into()
    }

    /// Whether a move is certain to work. The guide allows half the screen's width.
    pub(crate) fn can_move(&self, area: Rect, shift: Shift, screen: Rect) -> bool {
        let distance = shift.x + shift.y;
        let is_sideways = shift.x != 0;
        let extent = if is_sideways { area.width() } else { area.height() };
        self.model.has(0x09)
            && self.model.can_move(is_sideways, distance.unsigned_abs(), extent as u16)
            && distance.abs() <= screen.width().min(screen.height()) / 2
            && (distance > 0 || !self.model.move_skips_far_edge)
    }
}

impl Default for Profile {
    fn default() -> Self {
        Self::T5UIC1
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
