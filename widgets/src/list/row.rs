//! A row of a list, and what paints its parts.

use super::shape::is_part_of_number;
use crate::parts::{Computation, Excerpt, Expr, ListShape, Ref, Values};
use crate::persist::key_of;

/// A row of a list, as the application supplies it.
///
/// ```
/// use dwin_ui_widgets::{Row, RowColor};
///
/// let row = Row::new("benchy.gcode\t48 min").icon(0).color(RowColor::Warning).enabled(false);
/// assert!(!row.is_enabled);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Row<'a> {
    /// Its text, with tabs between columns.
    pub text: &'a str,
    /// The place of its icon among the list's `icons`.
    pub icon: Option<u8>,
    /// The colour of its text.
    pub color: RowColor,
    /// A row that is not enabled is muted, and a press on it does nothing.
    pub is_enabled: bool,
}

/// The colour of a row: one of the theme's, or one of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum RowColor {
    /// That of the list.
    #[default]
    Text,
    Muted,
    Accent,
    Good,
    Warning,
    Danger,
    Rgb565(u16),
}

impl RowColor {
    /// The theme's colours that a row can follow, by name.
    pub const ROLES: [(&str, Self); 5] = [
        ("muted", Self::Muted),
        ("accent", Self::Accent),
        ("good", Self::Good),
        ("warning", Self::Warning),
        ("danger", Self::Danger),
    ];
}

/// A row's look is one word: its colour in the lower 17 bits, then its icon plus one, then whether it is disabled.
const OWN_COLOR: i32 = 1 << 16;
const ICON_SHIFT: u32 = 17;
const DISABLED: i32 = 1 << 26;

/// Tells rows apart, whatever is cut from them. Those of a real row are odd.
#[derive(Clone, Copy)]
pub(super) struct Hashes {
    /// That of its first column.
    pub name: i32,
    pub whole: i32,
}

impl Hashes {
    pub const NO_ROW: Self = Self { name: 2, whole: 0 };
}

impl<'a> Row<'a> {
    /// A plain row.
    pub const fn new(text: &'a str) -> Self {
        Self { text, icon: None, color: RowColor::Text, is_enabled: true }
    }

    /// With the icon at this place among the list's `icons`.
    pub const fn icon(self, icon: u8) -> Self {
        Self { icon: Some(icon), ..self }
    }

    /// In this colour.
    pub const fn color(self, color: RowColor) -> Self {
        Self { color, ..self }
    }

    /// Enabled or not.
    pub const fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    pub(super) fn hashes(self) -> Hashes {
        let name = self.text.as_bytes().split(|&byte| byte == b'\t').next().unwrap_or_default();
        Hashes { name: key_of(name) as i32 | 1, whole: key_of(self.text.as_bytes()) as i32 | 1 }
    }

    pub(super) fn look(self) -> i32 {
        let color = match if self.is_enabled { self.color } else { RowColor::Muted } {
            RowColor::Text => 0,
            RowColor::Muted => 1,
            RowColor::Accent => 2,
            RowColor::Good => 3,
            RowColor::Warning => 4,
            RowColor::Danger => 5,
            RowColor::Rgb565(color) => OWN_COLOR | i32::from(color),
        };
        color
            | self.icon.map_or(0, |icon| i32::from(icon) + 1) << ICON_SHIFT
            | if self.is_enabled { 0 } else { DISABLED }
    }
}

pub(super) fn is_disabled(look: i32) -> bool {
    look & DISABLED != 0
}

/// A row that a design starts a list with.
#[derive(Clone, Debug)]
pub struct StartRow {
    pub text: Ref<str>,
    pub icon: Option<u8>,
    pub color: RowColor,
    pub is_enabled: bool,
}

impl StartRow {
    pub fn row(&self) -> Row<'_> {
        Row { text: &self.text, icon: self.icon, color: self.color, is_enabled: self.is_enabled }
    }
}

/// A column of the row that is being painted.
#[derive(Debug)]
pub struct Column(pub ListShape, pub u8);

impl Excerpt for Column {
    fn text<'a>(&self, slot: u16, values: &Values<'a>) -> &'a [u8] {
        self.0.text(values, slot, values.row).split(|&byte| byte == b'\t').nth(self.1.into()).unwrap_or_default()
    }

    fn number_length(&self, word: &[u8]) -> usize {
        let sign = usize::from(matches!(word.first(), Some(b'-' | b'+' | b'$')));
        let digits = word.iter().skip(sign).take_while(|byte| is_part_of_number(byte));
        digits.enumerate().filter(|(_, byte)| byte.is_ascii_digit()).last().map_or(0, |(last, _)| sign + last + 1)
    }
}

/// The colour of the row that is being painted. The palette has that of the list, and then [`RowColor::ROLES`].
#[derive(Debug)]
pub struct RowPaint {
    pub slot: u16,
    pub shape: ListShape,
    pub palette: [Expr; 6],
}

impl Computation for RowPaint {
    fn eval(&self, values: &Values<'_>) -> i32 {
        let color = self.shape.look(values, self.slot, values.row) & (2 * OWN_COLOR - 1);
        self.palette.get(color as usize).map_or(color - OWN_COLOR, |role| values.eval(role))
    }

    #[cfg(feature = "alloc")]
    fn reads(&self) -> u32 {
        self.palette.iter().fold(crate::parts::bit(self.slot), |reads, role| reads | role.reads())
    }
}

/// The icon of the row that is being painted, or -1.
#[derive(Debug)]
pub struct RowIcon {
    pub slot: u16,
    pub shape: ListShape,
}

impl Computation for RowIcon {
    fn eval(&self, values: &Values<'_>) -> i32 {
        ((self.shape.look(values, self.slot, values.row) & !DISABLED) >> ICON_SHIFT) - 1
    }

    #[cfg(feature = "alloc")]
    fn reads(&self) -> u32 {
        crate::parts::bit(self.slot)
    }
}

to_source!(
    enum RowColor {
        Text,
        Muted,
        Accent,
        Good,
        Warning,
        Danger,
        Rgb565(color),
    }
);
to_source!(StartRow { text, icon, color, is_enabled });
to_source!(Column(shape, index));
to_source!(RowPaint { slot, shape, palette });
to_source!(RowIcon { slot, shape });
