//! The model as plain data. It is what serde writes and reads, and it becomes terms with no text in between.

use std::fmt;
use std::path::Path;

use serde::de::{self, MapAccess, SeqAccess};
use serde::ser::{SerializeStruct, SerializeStructVariant, SerializeTuple};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Widget;
use super::format::{Format, Reader};
use crate::limits::{BRACKETS, TEXT_BYTES};
use crate::report::{Report, Span};
use crate::sources::{Content, Sources};
use crate::term::{Field, Kind, Term, decimals_of};
use crate::{Severity, expand, syntax};

#[derive(Clone, Debug)]
pub enum Data {
    Flag(bool),
    Whole(i64),
    Float(f64),
    Text(String),
    List(Vec<Data>),
    Tuple(Vec<Data>),
    Map(Vec<(String, Data)>),
    /// A map from serde, which may stand for a struct or a variant.
    Object(Vec<(String, Data)>),
    /// `Name`.
    Word(&'static str),
    /// `Name(value)`.
    Newtype(&'static str, Box<Data>),
    /// `(field: …)`, and the name of its type.
    Struct(&'static str, Vec<(&'static str, Data)>),
    /// `Name(field: …)`.
    Variant(&'static str, Vec<(&'static str, Data)>),
}

impl Data {
    /// Its terms. They have no text, so each gets a number of its own as its span.
    pub fn to_term(&self, report: &Report) -> Term {
        TermBuilder { report, count: 0 }.term(self, 0)
    }
}

struct TermBuilder<'a> {
    report: &'a Report,
    count: usize,
}

impl TermBuilder<'_> {
    fn term(&mut self, data: &Data, depth: usize) -> Term {
        let span = Span { file: 0, start: self.count, end: self.count };
        self.count += 1;
        if depth > BRACKETS {
            self.report.give_up(span.fault(format!("brackets nest more than {BRACKETS} deep")));
            return Term::call(span, "None", Vec::new());
        }
        let call = |head: &str, fields: Vec<Field>| Kind::Call(head.into(), fields.into());
        let kind = match data {
            Data::Flag(on) => call(&on.to_string(), Vec::new()),
            Data::Whole(number) => Kind::Number(*number as f64, 0),
            Data::Float(number) if number.is_finite() => Kind::Number(*number, decimals_of(*number).max(1)),
            Data::Float(number) => call(&number.to_string(), Vec::new()),
            Data::Text(text) => {
                if text.len() > TEXT_BYTES {
                    self.report.give_up(syntax::too_long(span));
                }
                Kind::Text(text.as_str().into())
            }
            Data::List(items) => Kind::List(items.iter().map(|item| self.term(item, depth + 1)).collect()),
            Data::Tuple(items) => call("", self.fields(items.iter().map(|item| ("", item)), depth)),
            Data::Map(entries) => Kind::Map(self.pairs(entries, depth).into()),
            Data::Object(entries) => Kind::Object(self.pairs(entries, depth).into()),
            Data::Word(word) => call(word, Vec::new()),
            Data::Newtype(name, value) => call(name, self.fields([("", &**value)], depth)),
            Data::Struct(_, fields) => call("", self.fields(fields.iter().map(|(name, value)| (*name, value)), depth)),
            Data::Variant(head, fields) => {
                call(head, self.fields(fields.iter().map(|(name, value)| (*name, value)), depth))
            }
        };
        Term { span, kind }
    }

    fn fields<'d>(&mut self, fields: impl IntoIterator<Item = (&'d str, &'d Data)>, depth: usize) -> Vec<Field> {
        fields.into_iter().map(|(name, value)| Field::new(name, self.term(value, depth + 1))).collect()
    }

    fn pairs(&mut self, entries: &[(String, Data)], depth: usize) -> Vec<(Term, Term)> {
        let pair =
            |(key, value): &(String, Data)| (self.term(&Data::Text(key.clone()), depth), self.term(value, depth + 1));
        entries.iter().map(pair).collect()
    }
}

/// Variants go by name, so this is for formats that describe themselves.
impl Serialize for Data {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Flag(on) => serializer.serialize_bool(*on),
            Self::Whole(number) => serializer.serialize_i64(*number),
            Self::Float(number) => serializer.serialize_f64(*number),
            Self::Text(text) => serializer.serialize_str(text),
            Self::List(items) => serializer.collect_seq(items),
            Self::Tuple(items) => {
                let mut tuple = serializer.serialize_tuple(items.len())?;
                items.iter().try_for_each(|item| tuple.serialize_element(item))?;
                tuple.end()
            }
            Self::Map(entries) | Self::Object(entries) => {
                serializer.collect_map(entries.iter().map(|(key, value)| (key, value)))
            }
            Self::Word("None") => serializer.serialize_none(),
            Self::Word(word) => serializer.serialize_unit_variant("Word", 0, word),
            Self::Newtype(name, value) => serializer.serialize_newtype_variant("Variant", 0, name, value),
            Self::Struct(name, fields) => {
                let mut record = serializer.serialize_struct(name, fields.len())?;
                fields.iter().try_for_each(|(name, value)| record.serialize_field(name, value))?;
                record.end()
            }
            Self::Variant(name, fields) => {
                let mut record = serializer.serialize_struct_variant("Variant", 0, name, fields.len())?;
                fields.iter().try_for_each(|(name, value)| record.serialize_field(name, value))?;
                record.end()
            }
        }
    }
}

/// As RON, whatever its names are.
impl fmt::Display for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn joined<T>(items: &[T], each: impl Fn(&T) -> String) -> String {
            items.iter().map(each).collect::<Vec<_>>().join(",\n")
        }
        let field = |(name, value): &(&str, Self)| format!("{name}: {value}");
        match self {
            Self::Flag(on) => on.fmt(f),
            Self::Whole(number) => number.fmt(f),
            Self::Float(number) => write!(f, "{number:?}"),
            Self::Text(text) => f.write_str(&ron::to_string(text).map_err(|_| fmt::Error)?),
            Self::List(items) => write!(f, "[{}]", joined(items, Self::to_string)),
            Self::Tuple(items) => write!(f, "({})", joined(items, Self::to_string).replace(",\n", ", ")),
            Self::Map(entries) | Self::Object(entries) => {
                write!(f, "{{{}}}", joined(entries, |(key, value)| format!("{}: {value}", Self::Text(key.clone()))))
            }
            Self::Word(word) => f.write_str(word),
            Self::Newtype(name, value) => write!(f, "{name}({value})"),
            Self::Struct(_, fields) => write!(f, "({})", joined(fields, field)),
            Self::Variant(name, fields) => write!(f, "{name}({})", joined(fields, field)),
        }
    }
}

/// The `ron` crate tells the names of structs only to the buffer that serde keeps for an untagged enum.
#[derive(Deserialize)]
#[serde(untagged)]
enum Buffered {
    Data(Plain),
}

struct Plain(Data);

impl<'de> Deserialize<'de> for Plain {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(DataVisitor).map(Self)
    }
}

struct DataVisitor;

impl<'de> de::Visitor<'de> for DataVisitor {
    type Value = Data;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("part of a document")
    }

    fn visit_bool<E>(self, on: bool) -> Result<Data, E> {
        Ok(Data::Flag(on))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Data, E> {
        Ok(Data::Whole(number))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Data, E> {
        Ok(i64::try_from(number).map_or(Data::Float(number as f64), Data::Whole))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Data, E> {
        Ok(Data::Float(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Data, E> {
        Ok(Data::Text(text.into()))
    }

    fn visit_unit<E>(self) -> Result<Data, E> {
        Ok(Data::Word("None"))
    }

    fn visit_none<E>(self) -> Result<Data, E> {
        Ok(Data::Word("None"))
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Data, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Data, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<Data, A::Error> {
        let mut items = Vec::new();
        while let Some(Plain(item)) = sequence.next_element()? {
            items.push(item);
        }
        Ok(Data::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Data, A::Error> {
        let mut entries = Vec::new();
        while let Some((key, Plain(value))) = map.next_entry()? {
            entries.push((key, value));
        }
        Ok(Data::Object(entries))
    }
}

/// Reads any type of the model from serde, with the same checks as from a text.
pub fn deserialize<'de, T: Format, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let Buffered::Data(Plain(data)) = Buffered::deserialize(deserializer)?;
    let report = Report::default();
    let written = data.to_term(&report);
    let call = written.as_call();
    let term = match call.field("components") {
        Some(_) => expand::expand(&call, syntax::VERSION, Widget::KINDS, &report),
        None => written.clone(),
    };
    let value = Reader::new(&report, &[]).read(&term);
    let diagnostics = Sources::new("", Path::new(""), Content::Tree(written)).diagnostics(&report);
    match diagnostics.iter().find(|diagnostic| diagnostic.severity == Severity::Error) {
        None => Ok(value),
        Some(error) => {
            let help = error.help.as_ref().map_or(String::new(), |help| format!("; {help}"));
            Err(de::Error::custom(format!("{}{help}", error.message)))
        }
    }
}
