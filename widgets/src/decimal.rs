use core::fmt;

/// A fixed-point number, so that firmware needs no floats.
///
/// ```
/// use dwin_ui_widgets::Decimal;
///
/// assert_eq!(Decimal::new(-215, 2).to_string(), "-2.15");
/// assert_eq!(Decimal::new(-215, 2).rescale(1), Some(-22));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Decimal {
    /// The number without its point.
    pub units: i32,
    /// How many of its digits follow the point.
    pub decimals: u8,
}

impl Decimal {
    /// `units` divided by ten to the power of `decimals`.
    pub const fn new(units: i32, decimals: u8) -> Self {
        Self { units, decimals }
    }

    /// `number` rounded to `decimals`, unless it is too large or not a number.
    pub fn from_f64(number: f64, decimals: u8) -> Option<Self> {
        let scaled = (0..decimals).fold(number, |number, _| number * 10.0);
        let rounded = if scaled < 0.0 { scaled - 0.5 } else { scaled + 0.5 };
        (rounded > -2_147_483_649.0 && rounded < 2_147_483_648.0).then_some(Self::new(rounded as i32, decimals))
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        f64::from(self.units) / (0..self.decimals).fold(1.0, |scale, _| scale * 10.0)
    }

    /// Its units at another number of decimals, with halves rounded away from zero, if they fit.
    pub fn rescale(self, decimals: u8) -> Option<i32> {
        let mut units = self.units;
        let mut carry = 0;
        for _ in decimals..self.decimals {
            (units, carry) = (units / 10, units % 10 / 5);
        }
        (self.decimals..decimals).try_fold(units + carry, |units, _| units.checked_mul(10))
    }
}

impl From<i32> for Decimal {
    fn from(units: i32) -> Self {
        Self::new(units, 0)
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scale = 10u64.saturating_pow(self.decimals.into());
        let size = u64::from(self.units.unsigned_abs());
        write!(f, "{}{}", if self.units < 0 { "-" } else { "" }, size / scale)?;
        if self.decimals == 0 {
            return Ok(());
        }
        // The point is written alone, so that the number pad can put a comma in its place.
        f.write_str(".")?;
        write!(f, "{:01$}", size % scale, self.decimals.into())
    }
}
