//! Puts what the application gives into a value, or says why it cannot.

use std::fmt::Display;

use dwin_ui_document::{is_drawable, normalize};
use dwin_ui_widgets::parts::ValueKind;

use super::Ui;
use crate::runtime::{Data, Handle, Stored, ValueError, ValueId, kind};
use crate::{Decimal, Error, ListRow, Value};

impl Ui {
    pub(super) fn store(&mut self, id: ValueId, value: &Value) -> Result<(), Error> {
        let design = self.document.design().clone();
        let outcome = match (value, design.kind(id)) {
            (Value::Text(_) | Value::Number(_), Some(ValueKind::Options(options))) => {
                let name = if let Value::Text(name) = value { name.clone() } else { value.to_string() };
                let index = options.iter().position(|option| **option == *name);
                let unknown = || Error::unknown("option", &name, options.iter().map(|option| &**option));
                self.runtime.set_data(id, Data::Choice(index.ok_or_else(unknown)? as u16)).map(drop)
            }
            (_, Some(ValueKind::Number { .. } | ValueKind::Series { .. })) if value.is_word_for_missing() => {
                self.runtime.set_data(id, Data::Missing).map(drop)
            }
            (Value::Missing, _) => self.runtime.set_data(id, Data::Missing).map(drop),
            (&Value::Number(number), _) => self.store_number(id, number),
            (&Value::Flag(on), _) => self.runtime.set_data(id, Data::Flag(on)).map(drop),
            (Value::Text(text), _) => self.store_text(id, &normalize(text)),
            (Value::Rows(rows), _) => self.store_rows(id, rows.iter().map(ListRow::new).collect())?,
            (Value::StyledRows(rows), _) => self.store_rows(id, rows.clone())?,
        };
        outcome.map_err(|cause| self.refusal(id, value, cause))
    }

    fn store_number(&mut self, id: ValueId, number: f64) -> Result<(), ValueError> {
        self.runtime.set(Handle::<kind::Number>::new(id.0), number)?;
        if number.is_finite() && self.runtime.data(id) == Some(Data::Missing) {
            let name = self.runtime.design().value_name(id);
            self.warn(format!("{number} is too large for `{name}`, so that is missing"));
        }
        Ok(())
    }

    fn store_text(&mut self, id: ValueId, text: &str) -> Result<(), ValueError> {
        let is_cut = self.runtime.set_data(id, Data::Text(text))? == Stored::Shortened;
        let name = self.document.design().value_name(id);
        let warnings = losses(&format_args!("`{name}`"), text, is_cut);
        warnings.into_iter().for_each(|warning| self.warn(warning));
        Ok(())
    }

    pub(super) fn refusal(&self, id: ValueId, value: &Value, cause: ValueError) -> Error {
        let design = self.runtime.design();
        let wanted = match (design.kind(id), cause) {
            (Some(&ValueKind::Number { decimals, .. }), ValueError::OutOfRange) => {
                let (min, max) = design.limits(self.runtime.state_bytes(), id);
                format!("a number from {} to {}", Decimal::new(min, decimals), Decimal::new(max, decimals))
            }
            (Some(&ValueKind::Series { decimals, .. }), ValueError::OutOfRange) => {
                format!("a number within ±{}", Decimal::new(i32::MAX, decimals))
            }
            (Some(ValueKind::Number { .. } | ValueKind::Series { .. }), _) => "a number".into(),
            (Some(ValueKind::Flag), _) => "true or false".into(),
            (Some(ValueKind::Options(_)), _) => "the name of an option".into(),
            (Some(ValueKind::Text(_)), _) => "text in double quotes".into(),
            (Some(ValueKind::List(_)), _) => format!("a list of up to {} texts", i32::MAX),
            _ => "a picture".into(),
        };
        let given = match value {
            Value::Rows(_) | Value::StyledRows(_) => "this list".into(),
            _ => value.to_string().chars().take(60).collect::<String>(),
        };
        let help = if cause == ValueError::NotANumber { "; only a `Reading` can be missing" } else { "" };
        Error::Refused(format!("`{}` takes {wanted}, not {given}{help}", design.value_name(id)))
    }
}

/// What a text loses on its way to the screen.
pub(super) fn losses(place: &dyn Display, text: &str, is_cut: bool) -> Vec<String> {
    let mut warnings = Vec::new();
    if let Some(character) = text.chars().find(|&character| !is_drawable(character)) {
        let code = u32::from(character);
        warnings.push(format!("no font has {character:?} (U+{code:04X}) in {place}, so it shows as an empty box"));
    }
    if is_cut {
        warnings.push(format!(
            "the text for {place} has {} bytes, more than its `capacity`, so its end is cut off",
            text.len()
        ));
    }

    warnings
}
