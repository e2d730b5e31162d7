//! Numbers, flags, texts and the small unions of them.

use std::path::PathBuf;

use super::data::Data;
use super::format::{Accepts, Format, Reader};
use super::serde_by_format;
use crate::report::Checked;
use crate::term::{Kind, Term};

macro_rules! accept_conversions {
    ($($type:ty),*) => {$(
        impl<V: Into<$type>> Accepts<V> for $type {
            fn accept(value: V) -> Self {
                value.into()
            }
        }
    )*};
}
accept_conversions!(i32, f64, bool, String, PathBuf);

impl Format for i32 {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        term.whole(reader.range.clone())
    }

    fn write(&self) -> Data {
        Data::Whole((*self).into())
    }
}

impl Format for f64 {
    fn read(term: &Term, _: &Reader<'_>) -> Checked<Self> {
        Ok(term.number()?.0)
    }

    /// `100.0` would ask for one decimal.
    fn write(&self) -> Data {
        if *self == *self as i64 as f64 { Data::Whole(*self as i64) } else { Data::Float(*self) }
    }
}

impl Format for bool {
    fn read(term: &Term, _: &Reader<'_>) -> Checked<Self> {
        term.flag()
    }

    fn write(&self) -> Data {
        Data::Flag(*self)
    }

    fn is_absent(&self) -> bool {
        !self
    }
}

impl Format for String {
    fn read(term: &Term, _: &Reader<'_>) -> Checked<Self> {
        Ok(term.text()?.to_string())
    }

    fn write(&self) -> Data {
        Data::Text(self.clone())
    }
}

/// A path is written from the folder of its own file, and kept from the folder of the document.
impl Format for PathBuf {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        let folder = reader.folders.get(term.span.file).cloned().unwrap_or_default();
        Ok(folder.join(&*term.text()?))
    }

    fn write(&self) -> Data {
        Data::Text(self.to_string_lossy().into())
    }
}

/// Declares the conversions into an enum's variants.
macro_rules! conversions {
    ($name:ident { $($type:ty => $variant:ident,)* }) => {
        serde_by_format!($name);

        $(impl From<$type> for $name {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        })*
    };
}

/// Something that holds or does not.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Condition {
    /// Always or never.
    Fixed(bool),
    /// Text such as `"temperature > 25 && !eco"`.
    Expression(String),
}

conversions!(Condition { bool => Fixed, &str => Expression, String => Expression, });

impl Default for Condition {
    fn default() -> Self {
        Self::Fixed(true)
    }
}

impl Format for Condition {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        let expression = |_| String::read(term, reader).map(Self::Expression);
        let condition = term.flag().map(Self::Fixed).or_else(expression);
        condition.map_err(|_| term.expected("a condition such as \"eco\" or \"speed > 100\""))
    }

    fn write(&self) -> Data {
        match self {
            Self::Fixed(holds) => holds.write(),
            Self::Expression(text) => text.write(),
        }
    }
}

/// An end of a range, or a step.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Limit {
    /// A number that never changes.
    Fixed(f64),
    /// The name of another value, or a formula such as `"limit - 15"`.
    Formula(String),
}

conversions!(Limit { f64 => Fixed, i32 => Fixed, &str => Formula, String => Formula, });

impl Limit {
    pub(crate) fn fixed(limit: Option<&Self>) -> Option<f64> {
        if let Some(&Self::Fixed(number)) = limit { Some(number) } else { None }
    }
}

impl Default for Limit {
    fn default() -> Self {
        Self::Fixed(0.0)
    }
}

impl Format for Limit {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        match &term.kind {
            Kind::Text(text) => Ok(Self::Formula(text.to_string())),
            _ => f64::read(term, reader).map(Self::Fixed),
        }
    }

    fn write(&self) -> Data {
        match self {
            Self::Fixed(number) => number.write(),
            Self::Formula(text) => text.write(),
        }
    }
}

/// What a control can set a value to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scalar {
    /// For a number.
    Number(f64),
    /// For a flag.
    Flag(bool),
    /// The name of an option.
    Text(String),
}

conversions!(Scalar { f64 => Number, i32 => Number, bool => Flag, &str => Text, String => Text, });

impl Default for Scalar {
    fn default() -> Self {
        Self::Flag(false)
    }
}

impl Format for Scalar {
    fn read(term: &Term, _: &Reader<'_>) -> Checked<Self> {
        match &term.kind {
            Kind::Number(number, _) => Ok(Self::Number(*number)),
            Kind::Text(text) => Ok(Self::Text(text.to_string())),
            _ => term
                .flag()
                .map(Self::Flag)
                .map_err(|_| term.expected("a number, a flag, or an option in double quotes")),
        }
    }

    fn write(&self) -> Data {
        match self {
            Self::Number(number) => number.write(),
            Self::Flag(on) => on.write(),
            Self::Text(text) => text.write(),
        }
    }
}

/// A picture by its name or its slot, or a capability by its name or its opcode.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum NameOrNumber {
    Name(String),
    Number(i32),
}

conversions!(NameOrNumber { i32 => Number, &str => Name, String => Name, });

impl Default for NameOrNumber {
    fn default() -> Self {
        Self::Name(String::new())
    }
}

impl Format for NameOrNumber {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        match &term.kind {
            Kind::Text(name) => Ok(Self::Name(name.to_string())),
            Kind::Call(name, fields) if fields.is_empty() && !name.is_empty() => Ok(Self::Name(name.to_string())),
            _ => i32::read(term, reader).map(Self::Number),
        }
    }

    fn write(&self) -> Data {
        match self {
            Self::Name(name) => name.write(),
            Self::Number(number) => number.write(),
        }
    }
}
