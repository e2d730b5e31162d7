//! Values and events by name.

use std::fmt;

use dwin_ui_widgets::parts::ValueKind;
use dwin_ui_widgets::{Data, Decimal};

/// What a value holds, or is set to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A number, or a sample of a series. It is rounded to the value's decimals.
    Number(f64),
    /// A flag.
    Flag(bool),
    /// A text, or the name of a choice's option.
    Text(String),
    /// The rows of a list, with tabs between columns.
    Rows(Vec<String>),
}

macro_rules! conversions {
    ($($kind:ty => $make:expr,)*) => {$(
        impl From<$kind> for Value {
            fn from(value: $kind) -> Self {
                $make(value)
            }
        }
    )*};
}

conversions! {
    f64 => Self::Number,
    f32 => |number: f32| Self::Number(number.into()),
    i32 => |number: i32| Self::Number(number.into()),
    u32 => |number: u32| Self::Number(number.into()),
    i16 => |number: i16| Self::Number(number.into()),
    u16 => |number: u16| Self::Number(number.into()),
    u8 => |number: u8| Self::Number(number.into()),
    i64 => |number: i64| Self::Number(number as f64),
    u64 => |number: u64| Self::Number(number as f64),
    usize => |number: usize| Self::Number(number as f64),
    Decimal => |number: Decimal| Self::Number(number.to_f64()),
    bool => Self::Flag,
    String => Self::Text,
    &str => |text: &str| Self::Text(text.into()),
    Vec<String> => Self::Rows,
}

impl Value {
    pub(super) fn of(data: Data<'_>, kind: &ValueKind) -> Option<Self> {
        match (data, kind) {
            (Data::Number(number), _) => Some(number.into()),
            (Data::Flag(on), _) => Some(on.into()),
            (Data::Text(text), _) => Some(text.into()),
            (Data::Choice(index), ValueKind::Options(options)) => {
                options.get(usize::from(index)).map(|option| Self::from(&**option))
            }
            (Data::Rows(count), _) => Some(count.into()),
            _ => None,
        }
    }

    /// It as JSON.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            &Self::Number(number) if number == f64::from(number as i32) => (number as i32).into(),
            &Self::Number(number) => number.into(),
            &Self::Flag(on) => on.into(),
            Self::Text(text) => text.as_str().into(),
            Self::Rows(rows) => rows.as_slice().into(),
        }
    }

    /// Reads a number, a flag, a text or a list of texts.
    pub fn from_json(json: &serde_json::Value) -> Option<Self> {
        match json {
            serde_json::Value::Array(rows) => {
                rows.iter().map(|row| row.as_str().map(String::from)).collect::<Option<_>>().map(Self::Rows)
            }
            _ => json.as_f64().map(Self::Number).or(json.as_bool().map(Self::Flag)).or(json.as_str().map(Self::from)),
        }
    }
}

/// As a script spells it.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) if !number.is_finite() => number.fmt(f),
            _ => self.to_json().fmt(f),
        }
    }
}

/// What the user did.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A control emitted this action.
    Action(String),
    /// The user gave the value of this name a new content.
    Changed(String, Value),
    /// This page is shown now.
    Page(String),
    /// The user pressed on this row of the list of this name.
    Selected(String, u32),
}

impl Event {
    /// It as `run` prints it.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Action(name) => serde_json::json!({"event": "action", "name": name}),
            Self::Changed(name, value) => {
                serde_json::json!({"event": "changed", "name": name, "value": value.to_json()})
            }
            Self::Page(name) => serde_json::json!({"event": "page", "name": name}),
            Self::Selected(name, row) => serde_json::json!({"event": "selected", "name": name, "row": row}),
        }
    }
}
