//! Values and events by name.

use std::fmt;

use dwin_ui_widgets::parts::ValueKind;
use dwin_ui_widgets::{Data, Decimal};

/// What a value holds, or is set to.
///
/// ```
/// use dwin_ui::Value;
///
/// assert_eq!(Value::from(21.5), Value::Number(21.5));
/// assert_eq!(Value::from("PLA"), Value::Text("PLA".into()));
/// assert_eq!(Value::from(None::<f64>), Value::Missing);
/// ```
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
    /// The same with an icon or a colour for some, or with some disabled.
    StyledRows(Vec<ListRow>),
    /// A reading that is missing, or a gap in a series. `None` and NaN mean the same.
    Missing,
}

/// A row of a list.
///
/// ```
/// use dwin_ui::{ListRow, Ui, Value};
///
/// let mut ui = Ui::parse(r#"Ui(version: 2, values: {"files": List()}, pages: {"home": List("files")})"#)?;
/// let rows = vec![ListRow::new("good.gcode"), ListRow::new("broken.gcode").color("danger")];
/// ui.set("files", Value::StyledRows(rows))?;
/// assert_eq!(ui.row("files", 1)?, "broken.gcode");
/// # Ok::<(), dwin_ui::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct ListRow {
    /// Its text, with tabs between columns.
    pub text: String,
    /// One of the list's `icons`.
    pub icon: Option<String>,
    /// The colour of its text, by name or as `#rrggbb`.
    pub color: Option<String>,
    /// A row that is not enabled is muted, and a press on it does nothing.
    pub is_enabled: bool,
}

impl ListRow {
    /// A plain row.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), icon: None, color: None, is_enabled: true }
    }

    /// With one of the list's `icons`.
    pub fn icon(self, name: impl Into<String>) -> Self {
        Self { icon: Some(name.into()), ..self }
    }

    /// In a colour.
    pub fn color(self, name: impl Into<String>) -> Self {
        Self { color: Some(name.into()), ..self }
    }

    /// Enabled or not.
    pub fn enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    fn to_json(&self) -> serde_json::Value {
        serde_json::json!({"text": self.text, "icon": self.icon, "color": self.color, "enabled": self.is_enabled})
    }

    fn from_json(json: &serde_json::Value) -> Option<Self> {
        let Some(fields) = json.as_object() else { return json.as_str().map(Self::new) };
        let mut row = Self::new(fields.get("text")?.as_str()?);
        for (name, field) in fields.iter().filter(|(_, field)| !field.is_null()) {
            row = match &**name {
                "text" => row,
                "icon" => row.icon(field.as_str()?),
                "color" => row.color(field.as_str()?),
                "enabled" => row.enabled(field.as_bool()?),
                "disabled" => row.enabled(!field.as_bool()?),
                _ => return None,
            };
        }
        Some(row)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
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

/// It is not `From<Vec<ListRow>>`, which would leave the type of an empty `vec![]` open.
impl FromIterator<ListRow> for Value {
    fn from_iter<I: IntoIterator<Item = ListRow>>(rows: I) -> Self {
        Self::StyledRows(rows.into_iter().collect())
    }
}

impl Value {
    /// Whether it is one of the words that stand for a missing number.
    pub(super) fn is_word_for_missing(&self) -> bool {
        let words = ["null", "none", "nan", "inf", "infinity"];
        matches!(self, Self::Text(text) if words.iter().any(|word| word.eq_ignore_ascii_case(text.trim_start_matches(['-', '+']))))
    }

    /// Whether a script can mean it by `written`, as an option `0.4` is written like a number.
    pub(super) fn is_written_as(&self, written: &Self) -> bool {
        match self {
            Self::Missing if written.is_word_for_missing() => true,
            Self::Text(text) if *text == written.to_string() => true,
            _ => self == written,
        }
    }
    pub(super) fn of(data: Data<'_>, kind: &ValueKind) -> Option<Self> {
        match (data, kind) {
            (Data::Number(number), _) => Some(number.into()),
            (Data::Flag(on), _) => Some(on.into()),
            (Data::Text(text), _) => Some(text.into()),
            (Data::Choice(index), ValueKind::Options(options)) => {
                options.get(usize::from(index)).map(|option| Self::from(&**option))
            }
            (Data::Rows(count), _) => Some(count.into()),
            (Data::Missing, _) => Some(Self::Missing),
            _ => None,
        }
    }

    /// Rows of numbers, as the text that a `Heatmap` shows. NaN leaves its cell empty.
    ///
    /// ```
    /// assert_eq!(dwin_ui::Value::grid([[0.1, -0.25], [0.0, 1.0]]), "0.1 -0.25\n0 1".into());
    /// ```
    pub fn grid(rows: impl IntoIterator<Item = impl IntoIterator<Item = f64>>) -> Self {
        // A heat map shows six decimals at most.
        let word = |number: f64| ((number * 1e6).round() / 1e6).to_string();
        let lines = rows.into_iter().map(|row| row.into_iter().map(word).collect::<Vec<_>>().join(" "));
        Self::Text(lines.collect::<Vec<_>>().join("\n"))
    }

    /// It as JSON.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            &Self::Number(number) if number == f64::from(number as i32) => (number as i32).into(),
            &Self::Number(number) => number.into(),
            &Self::Flag(on) => on.into(),
            Self::Text(text) => text.as_str().into(),
            Self::Rows(rows) => rows.as_slice().into(),
            Self::StyledRows(rows) => rows.iter().map(ListRow::to_json).collect(),
            Self::Missing => serde_json::Value::Null,
        }
    }

    /// Reads a number, `null`, a flag, a text or a list of rows. A row is a text, or an object with `text` and any of
    /// `icon`, `color` and `enabled`. Lists of numbers make a [grid](Self::grid).
    pub fn from_json(json: &serde_json::Value) -> Option<Self> {
        match json {
            serde_json::Value::Null => Some(Self::Missing),
            serde_json::Value::Array(rows) if rows.iter().any(serde_json::Value::is_array) => {
                let number = |cell: &serde_json::Value| if cell.is_null() { Some(f64::NAN) } else { cell.as_f64() };
                let row = |row: &serde_json::Value| row.as_array()?.iter().map(number).collect::<Option<Vec<_>>>();
                rows.iter().map(row).collect::<Option<Vec<_>>>().map(Self::grid)
            }
            serde_json::Value::Array(rows) if rows.iter().any(serde_json::Value::is_object) => {
                rows.iter().map(ListRow::from_json).collect()
            }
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
///
/// ```
/// use dwin_ui::{Event, Input, Ui};
///
/// let mut ui = Ui::parse(r#"Ui(version: 2, pages: {"home": Button(label: "Start", emit: "start")})"#)?;
/// assert_eq!(ui.input(Input::Press), [Event::Action("start".into())]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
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
    /// The edit of this value has ended with nothing committed, because the application took its control away.
    Cancelled(String),
    /// Input came while the backlight was off, and did nothing but turn it on.
    Woke,
}

impl Event {
    /// It as JSON. [`Ui::event_json`](crate::Ui::event_json) also gives the text of a selected row.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Action(name) => serde_json::json!({"event": "action", "name": name}),
            Self::Changed(name, value) => {
                serde_json::json!({"event": "changed", "name": name, "value": value.to_json()})
            }
            Self::Page(name) => serde_json::json!({"event": "page", "name": name}),
            Self::Selected(name, row) => serde_json::json!({"event": "selected", "name": name, "row": row}),
            Self::Cancelled(name) => serde_json::json!({"event": "cancelled", "name": name}),
            Self::Woke => serde_json::json!({"event": "wake"}),
        }
    }
}
