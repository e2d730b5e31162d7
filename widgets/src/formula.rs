//! Arithmetic on values. It is done in exact fractions, so it needs no floating point and rounds only once.

use crate::parts::{Computation, Expr, MISSING, Ref, Values};

#[derive(Clone, Debug)]
pub enum Formula {
    /// A number in units of its last decimal, and how many decimals it has.
    Operand(Expr, u8),
    Binary(Operator, Ref<(Formula, Formula)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// A formula's result in units of the last of so many decimals, or else [`MISSING`].
#[derive(Debug)]
pub struct Rounded(pub Formula, pub u8);

/// -1, 0 or 1 as the first is less than, equal to or more than the second, or else [`MISSING`].
#[derive(Debug)]
pub struct Comparison(pub Formula, pub Formula);

impl Formula {
    /// Nothing if an operand is missing, and after an overflow or a division by zero.
    fn eval(&self, values: &Values<'_>) -> Option<Fraction> {
        match self {
            Self::Operand(units, decimals) => {
                let units = Some(values.eval(units)).filter(|&units| units != MISSING)?;
                Fraction::new(units.into(), 10_i64.checked_pow((*decimals).into())?)
            }
            Self::Binary(operator, operands) => operands.0.eval(values)?.apply(*operator, operands.1.eval(values)?),
        }
    }

    #[cfg(feature = "alloc")]
    fn reads(&self) -> u32 {
        match self {
            Self::Operand(units, _) => units.reads(),
            Self::Binary(_, operands) => operands.0.reads() | operands.1.reads(),
        }
    }
}

impl Computation for Rounded {
    fn eval(&self, values: &Values<'_>) -> i32 {
        self.0.eval(values).and_then(|result| result.round(self.1)).unwrap_or(MISSING)
    }

    #[cfg(feature = "alloc")]
    fn reads(&self) -> u32 {
        self.0.reads()
    }
}

impl Computation for Comparison {
    fn eval(&self, values: &Values<'_>) -> i32 {
        // A side that is too large to show is missing here too.
        let side = |formula: &Formula| formula.eval(values).filter(|side| side.round(0).is_some());
        let difference = || side(&self.0)?.apply(Operator::Subtract, side(&self.1)?);
        difference().map_or(MISSING, |difference| difference.numerator.signum() as i32)
    }

    #[cfg(feature = "alloc")]
    fn reads(&self) -> u32 {
        self.0.reads() | self.1.reads()
    }
}

/// In its lowest terms, with a denominator above zero.
#[derive(Clone, Copy)]
struct Fraction {
    numerator: i64,
    denominator: i64,
}

impl Fraction {
    fn new(numerator: i64, denominator: i64) -> Option<Self> {
        let mut divisor = numerator.checked_abs()?;
        let mut rest = denominator.checked_abs()?;
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        divisor *= denominator.signum();
        Some(Self { numerator: numerator.checked_div(divisor)?, denominator: denominator.checked_div(divisor)? })
    }

    fn apply(self, operator: Operator, other: Self) -> Option<Self> {
        let left = self.numerator.checked_mul(other.denominator);
        let right = other.numerator.checked_mul(self.denominator);
        let denominator = self.denominator.checked_mul(other.denominator);
        match operator {
            Operator::Add => Self::new(left?.checked_add(right?)?, denominator?),
            Operator::Subtract => Self::new(left?.checked_sub(right?)?, denominator?),
            Operator::Multiply => Self::new(self.numerator.checked_mul(other.numerator)?, denominator?),
            Operator::Divide => Self::new(left?, right?),
        }
    }

    /// Halves go away from zero, as they do when a value is set.
    fn round(self, decimals: u8) -> Option<i32> {
        let scaled = self.numerator.checked_mul(10_i64.checked_pow(decimals.into())?)?;
        let rounded = scaled.checked_add(scaled.signum() * (self.denominator / 2))?.checked_div(self.denominator)?;
        rounded.try_into().ok()
    }
}

to_source!(
    enum Formula {
        Operand(units, decimals),
        Binary(operator, operands),
    }
);
to_source!(
    enum Operator {
        Add,
        Subtract,
        Multiply,
        Divide,
    }
);
to_source!(Rounded(formula, decimals));
to_source!(Comparison(left, right));
