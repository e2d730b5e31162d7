//! What an `expect` step checks.

use std::cmp::Ordering;
use std::fmt;

use super::spelt;
use crate::{Event, Value};

/// What follows `expect`.
///
/// ```
/// use dwin_ui::script::{Expectation, Step};
///
/// let step = Step::parse(r#"expect no text "Error""#);
/// assert_eq!(step, Ok(Some(Step::Expect(Expectation::NoText("Error".into())))));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Expectation {
    /// `text "…"`: the screen shows this.
    Text(String),
    /// `no text "…"`: it does not.
    NoText(String),
    /// `focus "…"`: the control with the focus shows this.
    Focus(String),
    /// `event …`: this is among the events since the last check of them.
    Event(EventPattern),
    /// `no event`: there were none.
    NoEvent,
    /// `value NAME=VALUE …`: values hold these.
    Values(Vec<(String, Value)>),
    /// `bytes <= N`: the bytes of the last step compare with a number in one of these ways.
    Bytes(&'static [Ordering], u32),
}

pub(super) const COMPARISONS: [(&str, &[Ordering]); 6] = [
    ("<=", &[Ordering::Less, Ordering::Equal]),
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("==", &[Ordering::Equal]),
    ("=", &[Ordering::Equal]),
    ("<", &[Ordering::Less]),
    (">", &[Ordering::Greater]),
];

pub(super) const EVENT_KINDS: [&str; 6] = ["action", "changed", "page", "selected", "cancelled", "wake"];

/// An event, or as much of one as a check cares about.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EventPattern {
    /// `action`, `changed`, `page`, `selected`, `cancelled` or `wake`.
    pub kind: &'static str,
    /// The name of the action, the value or the page.
    pub name: Option<String>,
    /// The new content of a value, or the index of a row.
    pub value: Option<Value>,
}

impl EventPattern {
    /// The pattern that fits this event and no other.
    pub fn of(event: &Event) -> Self {
        let (kind, name, value) = match event.clone() {
            Event::Action(name) => ("action", Some(name), None),
            Event::Changed(name, value) => ("changed", Some(name), Some(value)),
            Event::Page(name) => ("page", Some(name), None),
            Event::Selected(name, row) => ("selected", Some(name), Some(row.into())),
            Event::Cancelled(name) => ("cancelled", Some(name), None),
            Event::Woke => ("wake", None, None),
        };
        Self { kind, name, value }
    }

    /// Whether it fits an event.
    pub fn matches(&self, event: &Event) -> bool {
        let Self { kind, name, value } = Self::of(event);
        let is_same_value = |wanted: &Value| value.as_ref().is_some_and(|value| value.is_written_as(wanted));
        self.kind == kind && (self.name.is_none() || self.name == name) && self.value.as_ref().is_none_or(is_same_value)
    }
}

impl fmt::Display for EventPattern {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.kind)?;
        if let Some(name) = &self.name {
            write!(f, " {}", spelt(name))?;
        }
        self.value.iter().try_for_each(|value| write!(f, "{}{value}", if self.kind == "selected" { ' ' } else { '=' }))
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => write!(f, "text {}", Value::from(&**text)),
            Self::NoText(text) => write!(f, "no text {}", Value::from(&**text)),
            Self::Focus(text) => write!(f, "focus {}", Value::from(&**text)),
            Self::Event(pattern) => write!(f, "event {pattern}"),
            Self::NoEvent => f.write_str("no event"),
            Self::Values(values) => {
                f.write_str("value")?;
                values.iter().try_for_each(|(name, value)| write!(f, " {}={value}", spelt(name)))
            }
            Self::Bytes(orders, count) => {
                let sign = COMPARISONS.iter().find(|(_, known)| known == orders).map_or("==", |(sign, _)| sign);
                write!(f, "bytes {sign} {count}")
            }
        }
    }
}
