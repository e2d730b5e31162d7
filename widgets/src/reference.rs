use core::{fmt, ops::Deref};

/// Part of a design: in flash, or on a host's heap.
pub enum Ref<T: ?Sized + 'static> {
    Static(&'static T),
    #[cfg(feature = "alloc")]
    Shared(alloc::sync::Arc<T>),
}

impl<T: ?Sized> Deref for Ref<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        match self {
            Self::Static(part) => part,
            #[cfg(feature = "alloc")]
            Self::Shared(part) => part,
        }
    }
}

impl<T: ?Sized> Clone for Ref<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Static(part) => Self::Static(part),
            #[cfg(feature = "alloc")]
            Self::Shared(part) => Self::Shared(part.clone()),
        }
    }
}

impl<T: ?Sized + PartialEq> PartialEq for Ref<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

/// Prints the Rust that makes the same part in flash. Generated code is this text, so a part's `Debug` form must
/// be a constant expression.
impl<T: ?Sized + fmt::Debug> fmt::Debug for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let borrow = if core::any::type_name::<T>() == core::any::type_name::<str>() { "" } else { "&" };
        write!(f, "Static({borrow}{:?})", &**self)
    }
}

#[cfg(feature = "alloc")]
impl<T> From<alloc::vec::Vec<T>> for Ref<[T]> {
    fn from(parts: alloc::vec::Vec<T>) -> Self {
        Self::Shared(parts.into())
    }
}

#[cfg(feature = "alloc")]
impl From<&str> for Ref<str> {
    fn from(text: &str) -> Self {
        Self::Shared(text.into())
    }
}

/// `Debug` on a host and nothing in firmware, where it would drag `core::fmt` in through the vtables.
#[cfg(feature = "alloc")]
pub use core::fmt::Debug as Printable;

#[cfg(not(feature = "alloc"))]
pub trait Printable {}

#[cfg(not(feature = "alloc"))]
impl<T> Printable for T {}
