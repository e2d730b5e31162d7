//! Writes numbers as text.

use crate::Decimal;
use crate::parts::MISSING;
use crate::reference::{Printable, compared_by_source};

type Field = [u8; NumberFormat::MAX_WIDTH];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct NumberFormat {
    /// The cells of its field, which it fills from the right, or 0 for as many as it needs.
    pub width: u8,
    /// The value's decimals, and how many of them are shown.
    pub decimals: u8,
    pub shown: u8,
    pub zeros: bool,
    pub plus: bool,
    /// Shows minutes as HH:MM.
    pub clock: bool,
}

impl NumberFormat {
    pub const MAX_WIDTH: usize = 16;

    /// Writes `number` at the end of `field`, and returns where it starts. One too wide is all `#`.
    pub fn write(self, number: i32, field: &mut [u8; Self::MAX_WIDTH]) -> usize {
        let number = Decimal::new(number, self.decimals).rescale(self.shown).unwrap_or(number);
        let sign = if number < 0 { Some(b'-') } else { Some(b'+').filter(|_| self.plus && number > 0) };
        let (point, separator, least) = if self.clock { (2, b':', 4) } else { (self.shown, b'.', self.shown + 1) };
        let mut rest = number.unsigned_abs();
        let mut written = 0;
        let mut digits = 0;
        let mut push = |byte: u8| {
            written += 1;
            field[Self::MAX_WIDTH.wrapping_sub(written) % Self::MAX_WIDTH] = byte;
            written
        };
        let width = usize::from(self.width).min(Self::MAX_WIDTH);
        let mut length = 0;
        while rest > 0 || digits < least || (self.zeros && length + usize::from(sign.is_some()) < width) {
            if digits == point && point > 0 {
                push(separator);
            }
            let base = if self.clock && digits == 1 { 6 } else { 10 };
            length = push(b'0' + (rest % base) as u8);
            rest /= base;
            digits += 1;
        }
        length = sign.map_or(length, &mut push);
        if width > 0 && length > width {
            *field = [b'#'; Self::MAX_WIDTH];
            length = width;
        }
        (length..width).for_each(|index| field[(Self::MAX_WIDTH - 1 - index) % Self::MAX_WIDTH] = b' ');
        Self::MAX_WIDTH.saturating_sub(length.max(width))
    }
}

/// A rarer way to write a number. It is a trait so that firmware links it only if its design has it.
pub trait Notation: Printable + Send + Sync {
    /// Writes `number` at the end of `field`, and returns where it starts.
    fn write(&self, number: i32, field: &mut Field) -> usize;
}

compared_by_source!(Notation);

/// A format that can also show dashes, a decimal comma or seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RichFormat {
    pub base: NumberFormat,
    pub can_be_missing: bool,
    pub has_comma: bool,
    /// For seconds, the least digits: 3 for `m:ss`, 4 for `mm:ss`, 5 for `h:mm:ss` and 6 for `hh:mm:ss`. Otherwise 0.
    pub time_digits: u8,
}

impl RichFormat {
    fn write_dashes(&self, field: &mut Field) -> usize {
        let dashes: &[u8] = match self.time_digits {
            0 if self.base.clock => b"--:--",
            0 => b"--",
            digits => &b"--:--:--"[usize::from(8 - digits.min(6) - (digits.min(6) - 1) / 2)..],
        };
        let width = if self.base.width == 0 { dashes.len() } else { usize::from(self.base.width).min(field.len()) };
        field.fill(b' ');
        field[NumberFormat::MAX_WIDTH - dashes.len()..].copy_from_slice(dashes);
        field.len() - width
    }

    fn write_seconds(&self, number: i32, field: &mut Field) -> usize {
        let seconds = Decimal::new(number, self.base.decimals).rescale(0).unwrap_or(number);
        let colons = (self.time_digits - 1) / 2;
        let mut rest = seconds.unsigned_abs();
        let mut start = field.len();
        let mut push = |byte: u8| {
            start -= 1;
            field[start] = byte;
        };
        let mut digits = 0;
        while rest > 0 || digits < self.time_digits {
            if digits % 2 == 0 && (1..=colons).contains(&(digits / 2)) {
                push(b':');
            }
            let base = if digits % 2 == 1 && digits / 2 < colons { 6 } else { 10 };
            push(b'0' + (rest % base) as u8);
            rest /= base;
            digits += 1;
        }
        if seconds < 0 {
            push(b'-');
        }
        start
    }
}

impl Notation for RichFormat {
    fn write(&self, number: i32, field: &mut Field) -> usize {
        if self.can_be_missing && number == MISSING {
            return self.write_dashes(field);
        }
        if self.time_digits > 0 {
            return self.write_seconds(number, field);
        }
        let start = self.base.write(number, field);
        if let Some(point) = field.iter_mut().skip(start).find(|byte| **byte == b'.').filter(|_| self.has_comma) {
            *point = b',';
        }
        start
    }
}

to_source!(NumberFormat { width, decimals, shown, zeros, plus, clock });
to_source!(RichFormat { base, can_be_missing, has_comma, time_digits });

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn check(format: NumberFormat, number: i32, expected: &str) {
        let mut field = [0; NumberFormat::MAX_WIDTH];
        let start = format.write(number, &mut field);
        assert_eq!(core::str::from_utf8(&field[start..]), Ok(expected));
    }

    #[test]
    fn numbers_fill_their_field_from_the_right() {
        let format = NumberFormat { width: 5, decimals: 2, shown: 2, ..NumberFormat::default() };
        check(format, 1, " 0.01");
        check(format, 0, " 0.00");
        check(format, -1, "-0.01");
        check(format, -1000, "#####");
        check(NumberFormat { shown: 1, plus: true, ..format }, 115, " +1.2");
        check(NumberFormat { shown: 1, ..format }, -4, "  0.0");
        check(NumberFormat { width: 7, zeros: true, ..format }, -15, "-000.15");
        check(NumberFormat { width: 0, ..format }, i32::MIN, "-21474836.48");
    }

    #[test]
    fn minutes_show_as_a_clock() {
        let format = NumberFormat { width: 5, clock: true, ..NumberFormat::default() };
        check(format, 7, "00:07");
        check(format, 5999, "99:59");
        check(format, 6000, "#####");
    }
}
