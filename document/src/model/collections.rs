//! Lists, pairs and maps of the model's types.

use std::ops::Deref;

use super::data::Data;
use super::format::{Accepts, Format, Reader};
use super::serde_by_format;
use crate::report::Checked;
use crate::term::{Kind, Term};

impl<T: Format> Format for Option<T> {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        T::read(term, reader).map(Some)
    }

    fn write(&self) -> Data {
        self.as_ref().map_or(Data::Word("None"), T::write)
    }

    fn is_absent(&self) -> bool {
        self.is_none()
    }
}

impl<T: Accepts<V>, V> Accepts<V> for Option<T> {
    fn accept(value: V) -> Self {
        Some(T::accept(value))
    }
}

impl<T: Format> Format for Vec<T> {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        Ok(term.items()?.into_iter().map(|item| reader.read(item)).collect())
    }

    fn write(&self) -> Data {
        Data::List(self.iter().map(T::write).collect())
    }

    fn is_absent(&self) -> bool {
        self.is_empty()
    }
}

impl<T: Accepts<I::Item>, I: IntoIterator> Accepts<I> for Vec<T> {
    fn accept(items: I) -> Self {
        items.into_iter().map(T::accept).collect()
    }
}

impl<T: Format> Format for (T, T) {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        match term.items().as_deref() {
            Ok([first, second]) => Ok((T::read(first, reader)?, T::read(second, reader)?)),
            _ => Err(term.expected("a pair such as `(10, 20)`")),
        }
    }

    fn write(&self) -> Data {
        Data::Tuple(vec![self.0.write(), self.1.write()])
    }
}

impl<T: Accepts<V>, V> Accepts<(V, V)> for (T, T) {
    fn accept((first, second): (V, V)) -> Self {
        (T::accept(first), T::accept(second))
    }
}

/// A list, which a document may write as its only item.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Many<T>(pub Vec<T>);

serde_by_format!(@serde Many<T>);

impl<T> Deref for Many<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: Format> Format for Many<T> {
    const HOLDS_WIDGETS: bool = T::HOLDS_WIDGETS;

    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        Ok(Self(one_or_many(term).map(|item| reader.read(item)).collect()))
    }

    fn write(&self) -> Data {
        self.0.write()
    }

    fn is_absent(&self) -> bool {
        self.is_empty()
    }
}

/// The terms that make a [`Many`].
pub(crate) fn one_or_many(term: &Term) -> impl Iterator<Item = &Term> {
    let items = if let Kind::List(items) = &term.kind { items } else { std::slice::from_ref(term) };
    items.iter().filter(|item| !item.is_none())
}

impl<T: Accepts<I::Item>, I: IntoIterator> Accepts<I> for Many<T> {
    fn accept(items: I) -> Self {
        Self(Vec::accept(items))
    }
}

/// Things by name, in the order in which they are written.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Map<T>(pub Vec<(String, T)>);

serde_by_format!(@serde Map<T>);

impl<T> Map<T> {
    /// What has this name.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.0.iter().find(|(known, _)| known == name).map(|(_, value)| value)
    }

    /// Adds an entry at the end.
    pub fn push(&mut self, name: impl Into<String>, value: impl Into<T>) {
        self.0.push((name.into(), value.into()));
    }
}

impl<T: Format> Format for Map<T> {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        let entries = term.entries(reader.report)?;
        Ok(Self(entries.iter().map(|entry| (entry.name.to_string(), reader.read(&entry.term))).collect()))
    }

    fn write(&self) -> Data {
        Data::Map(self.0.iter().map(|(name, value)| (name.clone(), value.write())).collect())
    }

    fn is_absent(&self) -> bool {
        self.0.is_empty()
    }
}

impl<T: Accepts<V>, I: IntoIterator<Item = (K, V)>, K: Into<String>, V> Accepts<I> for Map<T> {
    fn accept(entries: I) -> Self {
        Self(entries.into_iter().map(|(name, value)| (name.into(), T::accept(value))).collect())
    }
}

/// One setting for both directions, or a pair.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Axes<T> {
    /// The same for both.
    Both(T),
    /// Across, and down.
    Each(T, T),
}

serde_by_format!(@serde Axes<T>);

impl<T: Default> Default for Axes<T> {
    fn default() -> Self {
        Self::Both(T::default())
    }
}

impl<T: Format> Format for Axes<T> {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        if term.head() == Some("") || matches!(term.kind, Kind::List(_)) {
            <(T, T)>::read(term, reader).map(|(across, down)| Self::Each(across, down))
        } else {
            T::read(term, reader).map(Self::Both)
        }
    }

    fn write(&self) -> Data {
        match self {
            Self::Both(both) => both.write(),
            Self::Each(across, down) => Data::Tuple(vec![across.write(), down.write()]),
        }
    }
}

impl<T: From<A> + From<B>, A, B> Accepts<(A, B)> for Axes<T> {
    fn accept((across, down): (A, B)) -> Self {
        Self::Each(across.into(), down.into())
    }
}

/// Text that names or abbreviates something, or the thing written out.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum TextOr<T> {
    Text(String),
    Full(Box<T>),
}

serde_by_format!(@serde TextOr<T>);

impl<T> Default for TextOr<T> {
    fn default() -> Self {
        Self::Text(String::new())
    }
}

impl<T: Format> Format for TextOr<T> {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        match &term.kind {
            Kind::Text(text) => Ok(Self::Text(text.to_string())),
            _ => Ok(Self::Full(Box::new(T::read(term, reader)?))),
        }
    }

    fn write(&self) -> Data {
        match self {
            Self::Text(text) => text.write(),
            Self::Full(full) => full.write(),
        }
    }
}

impl<T> From<&str> for TextOr<T> {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T> From<String> for TextOr<T> {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T, V: Into<Self>> Accepts<V> for TextOr<T> {
    fn accept(value: V) -> Self {
        value.into()
    }
}

/// Lets each of these types stand where a `TextOr<$full>` belongs.
macro_rules! written_out {
    ($full:ty: $($type:ty),*) => {$(
        impl From<$type> for $crate::model::TextOr<$full> {
            fn from(value: $type) -> Self {
                Self::Full(Box::new(value.into()))
            }
        }
    )*};
}
pub(crate) use written_out;
