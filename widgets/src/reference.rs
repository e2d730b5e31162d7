use core::{fmt, ops::Deref};

/// Part of a design: in flash, or on a host's heap.
pub enum Ref<T: ?Sized + 'static> {
    Static(&'static T),
    #[cfg(feature = "alloc")]
    Shared(alloc::sync::Arc<T>),
}

impl<T: ?Sized> Deref for Ref<T> {
    type Target = T;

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

impl<T: ?Sized + fmt::Debug> fmt::Debug for Ref<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (**self).fmt(f)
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

/// What a host can do with any part of a design. Firmware has neither, as vtables would drag `core::fmt` into it.
#[cfg(feature = "alloc")]
pub trait Printable: fmt::Debug + crate::source::ToSource {}

#[cfg(feature = "alloc")]
impl<T: fmt::Debug + crate::source::ToSource> Printable for T {}

/// Lets the compiler see that two parts behind a trait are the same, so that it keeps only one.
macro_rules! compared_by_source {
    ($name:ident) => {
        impl PartialEq for dyn $name {
            #[cfg(feature = "alloc")]
            fn eq(&self, other: &Self) -> bool {
                let budget = || $crate::source::Budget(usize::MAX);
                core::ptr::addr_eq(self, other) || self.to_source(&mut budget()) == other.to_source(&mut budget())
            }

            #[cfg(not(feature = "alloc"))]
            fn eq(&self, other: &Self) -> bool {
                core::ptr::addr_eq(self, other)
            }
        }
    };
}
pub(crate) use compared_by_source;

#[cfg(not(feature = "alloc"))]
pub trait Printable {}

#[cfg(not(feature = "alloc"))]
impl<T> Printable for T {}
