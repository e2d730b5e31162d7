//! How each family of panels says an [`Op`].

#[cfg(feature = "classic")]
pub(crate) mod classic;
#[cfg(feature = "dgus2")]
pub(crate) mod dgus;
pub(crate) mod t5uic1;

use crate::wire::{Op, Wire};

/// A pointer, so that firmware links only the family of its own profile.
pub(crate) type Dialect = fn(&mut Wire<'_>, &Op<'_>);
