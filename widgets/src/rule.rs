//! What only some numbers do. It is behind a trait, so that firmware links it only if its design has it.

use crate::parts::{Expr, MISSING, Values};
use crate::reference::Printable;

/// The least and the greatest number of a value, and the step of an edit.
#[derive(Clone, Copy)]
pub struct Range {
    pub min: i32,
    pub max: i32,
    pub step: i32,
}

impl Range {
    pub fn contains(self, number: i32) -> bool {
        self.min <= number && number <= self.max
    }

    pub fn clamp(self, number: i64) -> i32 {
        number.min(self.max.into()).max(self.min.into()) as i32
    }

    /// A draft after so many detents. It stops at the ends.
    pub fn turn(self, draft: i32, detents: i32) -> i32 {
        self.clamp(i64::from(draft) + i64::from(detents) * i64::from(self.step))
    }
}

pub trait ValueRule: Printable + Send + Sync {
    /// Whether it may be missing, and lie outside its range.
    fn is_reading(&self) -> bool {
        false
    }

    /// Whether each detent of an edit changes it at once.
    fn is_live(&self) -> bool {
        false
    }

    /// Its range now. `fallback` stands in for a limit that is missing.
    fn range(&self, fixed: Range, _values: &Values<'_>, _fallback: Range) -> Range {
        fixed
    }

    fn turn(&self, range: Range, draft: i32, detents: i32) -> i32 {
        range.turn(draft, detents)
    }
}

/// Makes a number a reading.
#[derive(Debug)]
pub struct ReadingRule();

impl ValueRule for ReadingRule {
    fn is_reading(&self) -> bool {
        true
    }
}

/// Limits that follow other values, and edits that wrap round or are live.
#[derive(Debug)]
pub struct EditRule {
    pub min: Option<Expr>,
    pub max: Option<Expr>,
    pub step: Option<Expr>,
    pub wraps: bool,
    pub is_live: bool,
}

impl ValueRule for EditRule {
    fn is_live(&self) -> bool {
        self.is_live
    }

    fn range(&self, fixed: Range, values: &Values<'_>, fallback: Range) -> Range {
        let limit =
            |named: &Option<Expr>, fixed: i32, fallback: i32| match named.as_ref().map(|named| values.eval(named)) {
                Some(MISSING) => fallback,
                Some(limit) => limit,
                None => fixed,
            };
        Range {
            min: limit(&self.min, fixed.min, fallback.min),
            max: limit(&self.max, fixed.max, fallback.max),
            step: limit(&self.step, fixed.step, fallback.step).max(1),
        }
    }

    fn turn(&self, range: Range, draft: i32, detents: i32) -> i32 {
        if !self.wraps || range.max < range.min {
            return range.turn(draft, detents);
        }
        let step = i64::from(range.step);
        // A draft between two steps stays so.
        let first = i64::from(range.min) + (i64::from(draft) - i64::from(range.min)).rem_euclid(step);
        let places = (i64::from(range.max) - first) / step + 1;
        let place = (i64::from(draft) - first) / step + i64::from(detents);
        range.clamp(first + place.rem_euclid(places.max(1)) * step)
    }
}

to_source!(ReadingRule());
to_source!(EditRule { min, max, step, wraps, is_live });
