//! How a number is written, and the cells that this takes.

use std::sync::Arc;

use dwin_ui_widgets::parts::{Expr, MISSING, Notation, NumberFormat, Part, Ref, RichFormat, ValueKind};

use super::Env;
use super::formula::Parsed;
use crate::state::Declared;

/// The whole digits that a number with no range is given room for.
const USUAL_DIGITS: usize = 5;
/// The formats of seconds, and the least digits of each.
const TIMES: [(&str, u8); 4] = [("m:ss", 3), ("mm:ss", 4), ("h:mm:ss", 5), ("hh:mm:ss", 6)];

/// A number in a text.
pub struct Shown {
    units: Expr,
    pub format: RichFormat,
    range: Option<[i32; 2]>,
}

impl Shown {
    pub fn value(value: &Declared, env: &Env, format: RichFormat) -> Self {
        let range = match value.kind {
            ValueKind::Number { min, max, .. } if min > i32::MIN && max < i32::MAX => Some([min, max]),
            _ => None,
        };
        Self { units: env.read(value), format: RichFormat { can_be_missing: value.is_reading, ..format }, range }
    }

    /// It is rounded only once, to the decimals that are shown.
    pub fn formula(parsed: Parsed, mut format: RichFormat) -> Self {
        format.base.decimals = format.base.shown;
        format.can_be_missing = true;
        Self { units: parsed.rounded(format.base.shown), format, range: None }
    }

    /// A number that is worked out from others.
    pub fn computed(units: Expr, decimals: u8, shown: u8, width: u8) -> Self {
        let base = NumberFormat { width, decimals, shown, ..NumberFormat::default() };
        Self { units, format: RichFormat { base, can_be_missing: true, ..RichFormat::default() }, range: None }
    }

    /// The same with no spaces before it.
    pub fn unpadded(&self) -> Self {
        let mut format = self.format;
        if !format.base.zeros {
            format.base.width = 0;
        }
        Self { units: self.units.clone(), format, range: self.range }
    }

    /// The cells that every number in its range fits in, if it has a range.
    pub fn range_width(&self) -> Option<usize> {
        let format = RichFormat { base: NumberFormat { width: 0, ..self.format.base }, ..self.format };
        let width = |number: i32| NumberFormat::MAX_WIDTH - format.write(number, &mut [0; NumberFormat::MAX_WIDTH]);
        let dashes = format.can_be_missing.then_some(MISSING);
        self.range?.into_iter().chain(dashes).map(width).max()
    }

    /// The cells from the point on.
    pub fn fraction_width(&self) -> usize {
        let NumberFormat { clock, shown, .. } = self.format.base;
        if clock { 3 } else { usize::from(shown) + usize::from(shown > 0) }
    }

    /// The cells that it is given by default. A reading has one to spare, as it may leave its range.
    pub fn usual_width(&self) -> usize {
        let time_digits = usize::from(self.format.time_digits);
        match self.range_width() {
            Some(width) => width + usize::from(self.format.can_be_missing),
            None if time_digits > 0 => time_digits + (time_digits - 1) / 2 + 1,
            None if self.format.base.clock => 5,
            None => USUAL_DIGITS + self.fraction_width(),
        }
    }

    /// The cells that it is known to need, and those that it would like.
    pub fn cells(&self) -> (usize, usize) {
        match usize::from(self.format.base.width) {
            0 => (self.range_width().unwrap_or(1), self.usual_width()),
            width => (width, width),
        }
    }

    pub fn part(&self, has_comma: bool) -> Part {
        let format = RichFormat { has_comma: has_comma && self.format.base.shown > 0, ..self.format };
        if format == (RichFormat { base: format.base, ..RichFormat::default() }) {
            Part::Digits(self.units.clone(), format.base)
        } else {
            Part::Formatted(self.units.clone(), Ref::Shared(Arc::new(format)))
        }
    }
}

/// Reads what follows the colon, for a number that has `decimals` and can show up to `most`.
pub fn parse_format(text: &str, decimals: u8, most: u8) -> Result<RichFormat, String> {
    let mut format = RichFormat { base: NumberFormat { decimals, ..NumberFormat::default() }, ..RichFormat::default() };
    if let Some(&(_, time_digits)) = TIMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)) {
        return Ok(RichFormat { time_digits, ..format });
    }
    if text.eq_ignore_ascii_case("hh:mm") {
        format.base.clock = true;
        return Ok(format);
    }
    let unsigned = text.trim_start_matches('+');
    let (width, shown) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let read = |digits: &str, usual: u8, most: u8| {
        let number = if digits.is_empty() { Some(usual) } else { digits.parse().ok().filter(|&number| number <= most) };
        number.ok_or("a number's format is like `5`, `05`, `+6.1`, `hh:mm`, `mm:ss` or `h:mm:ss`, with no more decimals than the value")
    };
    format.base.plus = text.starts_with('+');
    format.base.zeros = width.starts_with('0');
    format.base.width = read(width, 0, NumberFormat::MAX_WIDTH as u8 - 1)?;
    format.base.shown = read(shown, decimals, most)?;
    Ok(format)
}
