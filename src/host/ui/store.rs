//! Puts what the application gives into a value, or says why it cannot.

use super::*;

impl Ui {
    pub(super) fn store(&mut self, id: ValueId, value: &Value) -> Result<(), Error> {
        let design = self.document.design().clone();
        let outcome = match (value, design.kind(id)) {
            (Value::Text(_) | Value::Number(_), Some(ValueKind::Options(options))) => {
                let name = if let Value::Text(name) = value { name.clone() } else { value.to_string() };
                let index = options.iter().position(|option| **option == *name);
                let index =
                    index.ok_or_else(|| Error::unknown("option", &name, options.iter().map(|option| &**option)))?;
                self.runtime.set_data(id, Data::Choice(index as u16))
            }
            (&Value::Number(number), _) => self.runtime.set(Handle::new(id.0), number),
            (&Value::Flag(on), _) => self.runtime.set_data(id, Data::Flag(on)),
            (Value::Text(text), _) => {
                let text = normalize(text);
                self.runtime
                    .set_data(id, Data::Text(&text))
                    .inspect(|&stored| self.warn_of_losses(design.value_name(id), &text, stored))
            }
            (Value::Rows(rows), _) => {
                let rows = rows.clone();
                let outcome = self.runtime.set_data(id, Data::Rows(rows.len().try_into().unwrap_or(u32::MAX)));
                outcome.inspect(|_| {
                    _ = self
                        .lists
                        .insert(id.0, Arc::new(move |row| rows.get(row as usize).cloned().unwrap_or_default()))
                })
            }
        };
        outcome.map(|_| ()).map_err(|cause| self.refusal(id, value, cause))
    }

    fn warn_of_losses(&mut self, name: &str, text: &str, stored: Stored) {
        let missing = text.chars().find(|&character| character != '\n' && !is_drawable(character));
        let missing = missing.map(|character| {
            format!(
                "no font has {character:?} (U+{:04X}) in `{name}`, so it shows as an empty box",
                u32::from(character)
            )
        });
        let cut = (stored == Stored::Shortened).then(|| {
            format!("the text for `{name}` has {} bytes, more than its `capacity`, so its end is cut off", text.len())
        });
        let wide = text.chars().find(|&character| self.document.lacks_glyph(character));
        let wide = wide.map(|character| {
            format!("the panel lacks {character:?} in `{name}` at some sizes, where it shows as `??`")
        });
        missing.into_iter().chain(cut).chain(wide).for_each(|warning| self.warn(warning));
    }

    pub(super) fn refusal(&self, id: ValueId, value: &Value, cause: ValueError) -> Error {
        let design = self.runtime.design();
        let wanted = match (design.kind(id), cause) {
            (Some(&ValueKind::Number { decimals, min, max, .. }), ValueError::OutOfRange) => {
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
        let given = if let Value::Rows(_) = value {
            "this list".into()
        } else {
            value.to_string().chars().take(60).collect::<String>()
        };
        Error::Refused(format!("`{}` takes {wanted}, not {given}", design.value_name(id)))
    }
}
