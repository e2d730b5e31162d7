//! Numbers that follow the state: colours, fonts, conditions and the values themselves.

use crate::parts::Ref;
use crate::reference::{Printable, compared_by_source};

/// Stands for a reading that is missing, a gap in a series, and a result that cannot be worked out.
pub const MISSING: i32 = i32::MIN;

/// The slot, or byte offset in the state, of the page's index.
pub const PAGE: u16 = 0;
/// Holds the slot of the value that is being edited, or 0.
pub const EDITING: u16 = 4;
/// Holds the number that an edit would commit.
pub const DRAFT: u16 = 8;
/// Is 1 while a finger presses the focused control.
pub const PRESSED: u16 = 12;
/// The first free slot.
pub const HEADER: u16 = 16;

/// The bit that stands for `slot` in a mask of slots. Slots share bits, so a mask only rules changes out.
pub const fn bit(slot: u16) -> u32 {
    1 << (slot / 4 % 32)
}

/// A condition holds when it is not 0. A colour below 0 paints nothing.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Const(i32),
    Slot(u16),
    /// A value, or its draft while it is being edited.
    Draft(u16),
    Is(u16, i32),
    /// The index of the list row that is being painted.
    Row,
    Apply(Ref<Operation>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operation {
    If(Expr, Expr, Expr),
    /// Whether the first lies from the second to the third.
    Between(Expr, Expr, Expr),
    Compute(Ref<dyn Computation>),
}

/// A rarer operation. It is a trait so that firmware links the code of only those that its design has.
pub trait Computation: Printable + Send + Sync {
    fn eval(&self, values: &Values<'_>) -> i32;

    /// The mask of the slots that it depends on.
    #[cfg(feature = "alloc")]
    fn reads(&self) -> u32;
}

compared_by_source!(Computation);

#[cfg(not(feature = "alloc"))]
impl core::fmt::Debug for dyn Computation {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("Computation")
    }
}

#[cfg(feature = "alloc")]
impl Expr {
    pub fn computed(computation: impl Computation + 'static) -> Self {
        let operation = Operation::Compute(Ref::Shared(alloc::sync::Arc::new(computation)));
        Self::Apply(Ref::Shared(operation.into()))
    }
    /// The mask of the slots that it depends on.
    pub fn reads(&self) -> u32 {
        match self {
            Self::Const(_) | Self::Row => 0,
            Self::Slot(slot) | Self::Is(slot, _) => bit(*slot),
            Self::Draft(slot) => bit(*slot) | bit(EDITING) | bit(DRAFT),
            Self::Apply(operation) => match &**operation {
                Operation::If(a, b, c) | Operation::Between(a, b, c) => a.reads() | b.reads() | c.reads(),
                Operation::Compute(computation) => computation.reads(),
            },
        }
    }
}

/// Reads a state. What lies outside it reads as zero.
#[derive(Clone, Copy, Debug)]
pub struct Values<'a> {
    pub bytes: &'a [u8],
    pub row: i32,
}

impl<'a> Values<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, row: 0 }
    }

    pub fn word(&self, slot: u16) -> i32 {
        self.bytes.get(slot.into()..).and_then(<[u8]>::first_chunk).map_or(0, |word| i32::from_le_bytes(*word))
    }

    /// Text is stored as its length and then its UTF-8.
    pub fn text(&self, slot: u16) -> &'a [u8] {
        self.bytes
            .get(usize::from(slot) + 4..)
            .and_then(|rest| rest.get(..self.word(slot) as usize))
            .unwrap_or_default()
    }

    pub fn eval(&self, expr: &Expr) -> i32 {
        match *expr {
            Expr::Const(number) => number,
            Expr::Slot(slot) => self.word(slot),
            Expr::Draft(slot) => self.word(if self.word(EDITING) == i32::from(slot) { DRAFT } else { slot }),
            Expr::Is(slot, number) => (self.word(slot) == number).into(),
            Expr::Row => self.row,
            Expr::Apply(ref operation) => match &**operation {
                Operation::If(test, then, otherwise) => self.eval(if self.holds(test) { then } else { otherwise }),
                Operation::Between(of, low, high) => (self.eval(low)..=self.eval(high)).contains(&self.eval(of)).into(),
                Operation::Compute(computation) => computation.eval(self),
            },
        }
    }

    pub fn holds(&self, condition: &Expr) -> bool {
        self.eval(condition) != 0
    }

    pub fn color(&self, color: &Expr) -> Option<u16> {
        self.eval(color).try_into().ok()
    }
}

to_source!(
    enum Expr {
        Const(number),
        Slot(slot),
        Draft(slot),
        Is(slot, number),
        Row,
        Apply(operation),
    }
);
to_source!(
    enum Operation {
        If(test, then, otherwise),
        Between(of, low, high),
        Compute(computation),
    }
);
