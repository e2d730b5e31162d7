//! Names for the parts of a design that the compiler can check.

use core::marker::PhantomData;

use crate::parts::ValueKind;
use crate::{Data, Decimal, State, Stored, ValueError};

/// A value of a design.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ValueId(#[doc(hidden)] pub u16);

/// A page of a design.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct PageId(#[doc(hidden)] pub u16);

/// An action that a design's controls emit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ActionId(#[doc(hidden)] pub u16);

/// A control of a design.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct ControlId {
    pub(crate) page: u16,
    pub(crate) layer: u16,
    pub(crate) index: u16,
}

impl ControlId {
    #[doc(hidden)]
    pub const fn new([page, layer, index]: [u16; 3]) -> Self {
        Self { page, layer, index }
    }

    #[doc(hidden)]
    pub const fn place(self) -> [u16; 3] {
        [self.page, self.layer, self.index]
    }
}

/// The kinds of value that a [`Handle`] names. A choice has its own generated enum instead.
pub mod kind {
    /// Takes an `i32`, a [`Decimal`](crate::Decimal) or a float.
    #[derive(Debug)]
    pub enum Number {}
    /// Takes what a number takes, or an `Option` of that. `None` and NaN make it missing.
    #[derive(Debug)]
    pub enum Reading {}
    /// Takes a `bool`.
    #[derive(Debug)]
    pub enum Flag {}
    /// Takes a `&str`.
    #[derive(Debug)]
    pub enum Text {}
    /// Rows that the application supplies as they come into view.
    #[derive(Debug)]
    pub enum List {}
    /// Pixels that the application paints.
    #[derive(Debug)]
    pub enum Canvas {}
}

/// A value together with its kind.
#[derive(Debug)]
pub struct Handle<K>(ValueId, PhantomData<fn(K)>);

impl<K> Handle<K> {
    #[doc(hidden)]
    pub const fn new(index: u16) -> Self {
        Self(ValueId(index), PhantomData)
    }

    /// The value that it names.
    pub const fn id(self) -> ValueId {
        self.0
    }
}

impl<K> Clone for Handle<K> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<K> Copy for Handle<K> {}

impl<K> PartialEq<Handle<K>> for ValueId {
    fn eq(&self, handle: &Handle<K>) -> bool {
        *self == handle.0
    }
}

/// The generated enum of a choice's options.
pub trait Choice: Copy + 'static {
    /// Every option, in order.
    const ALL: &'static [Self];

    /// Its place in [`Self::ALL`].
    fn index(self) -> u16;
}

/// What a value of kind `K` can be set to.
#[diagnostic::on_unimplemented(message = "a value of kind `{K}` cannot be set to `{Self}`")]
pub trait Assignable<K> {
    /// Stores it.
    fn assign(self, state: &mut State<'_>, id: ValueId) -> Result<Stored, ValueError>;
}

macro_rules! numbers {
    ($($kind:ty),*) => {$(
        impl Assignable<$kind> for Decimal {
            fn assign(self, state: &mut State<'_>, id: ValueId) -> Result<Stored, ValueError> {
                state.set(id, Data::Number(self))
            }
        }

        impl Assignable<$kind> for i32 {
            fn assign(self, state: &mut State<'_>, id: ValueId) -> Result<Stored, ValueError> {
                state.set(id, Data::Number(self.into()))
            }
        }

        impl Assignable<$kind> for f64 {
            fn assign(self, state: &mut State<'_>, id: ValueId) -> Result<Stored, ValueError> {
                assign_float(self, state, id)
            }
        }

        impl Assignable<$kind> for f32 {
            fn assign(self, state: &mut State<'_>, id: ValueId) -> Result<Stored, ValueError> {
                assign_float(self.into(), state, id)
            }
        }

        impl<T: Assignable<$kind>> Assignable<$kind> for Option<T> {
            fn assign(self, state: &mut State<'_>, id: ValueId) -> Result<Stored, ValueError> {
                match self {
                    Some(number) => number.assign(state, id),
                    None => state.set(id, Data::Missing),
                }
            }
        }
    )*};
}
numbers!(kind::Number, kind::Reading);

fn assign_float(number: f64, state: &mut State<'_>, id: ValueId) -> Result<Stored, ValueError> {
    let (Some(&ValueKind::Number { decimals, .. }) | Some(&ValueKind::Series { decimals, .. })) =
        state.design().kind(id)
    else {
        return Err(ValueError::WrongType);
    };
    match Decimal::from_f64(number, decimals) {
        Some(number) => state.set(id, Data::Number(number)),
        None if number.is_finite() && !state.design().is_reading(id) => Err(ValueError::OutOfRange),
        None => state.set(id, Data::Missing),
    }
}

impl Assignable<kind::Flag> for bool {
    fn assign(self, state: &mut State<'_>, id: ValueId) -> Result<Stored, ValueError> {
        state.set(id, Data::Flag(self))
    }
}

impl Assignable<kind::Text> for &str {
    fn assign(self, state: &mut State<'_>, id: ValueId) -> Result<Stored, ValueError> {
        state.set(id, Data::Text(self))
    }
}

impl<C: Choice> Assignable<C> for C {
    fn assign(self, state: &mut State<'_>, id: ValueId) -> Result<Stored, ValueError> {
        state.set(id, Data::Choice(self.index()))
    }
}
