//! The pages, as the program sees them. Users can change them, so a value or a page that is not there is only a warning.

use dwin_ui::{Error, ListRow, Ui, Value};

const MAX_WARNINGS: usize = 64;
/// No printer has a number beyond this, and any within it fits a value with three decimals.
const LARGEST: f64 = 2e6;

pub struct View<'a> {
    pub ui: &'a mut Ui,
    pub warnings: Vec<String>,
}

impl View<'_> {
    pub fn check(&mut self, outcome: Result<(), Error>) {
        let Err(error) = outcome else { return };
        let warning = error.to_string();
        if self.warnings.len() < MAX_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        let outcome = self.ui.set(name, value);
        self.check(outcome);
    }

    /// Setting a text is not free, as its lines are worked out again.
    pub fn set_text(&mut self, name: &str, text: &str) {
        if self.text(name) != text {
            self.set(name, text);
        }
    }

    /// Sets a number that the user can edit, unless that is impossible.
    pub fn set_within(&mut self, name: &str, number: Option<f64>, least: f64, most: f64) {
        if let Some(number) = number.filter(|number| (least..=most.min(LARGEST)).contains(number)) {
            self.set(name, number);
        }
    }

    /// Sets the value that is a number's `max`, so that it also holds the number itself.
    pub fn set_max(&mut self, name: &str, limit: f64, number: Option<f64>) {
        self.set(&format!("{name}_max"), limit.max(number.map_or(1.0, f64::ceil)).clamp(1.0, LARGEST));
    }

    pub fn set_min(&mut self, name: &str, limit: f64, number: Option<f64>) {
        self.set(&format!("{name}_min"), limit.min(number.map_or(0.0, f64::floor)).max(-LARGEST));
    }

    pub fn set_rows(&mut self, name: &str, rows: impl IntoIterator<Item = ListRow>) {
        self.set(name, rows.into_iter().collect::<Value>());
    }

    pub fn set_cursor(&mut self, name: &str, row: usize) {
        // It fails only if the list is empty.
        _ = self.ui.set_cursor(name, row as u32);
    }

    pub fn number(&self, name: &str) -> f64 {
        match self.ui.get(name) {
            Ok(Value::Number(number)) => number,
            // A choice among numbers.
            Ok(Value::Text(text)) => text.parse().unwrap_or(0.0),
            _ => 0.0,
        }
    }

    pub fn text(&self, name: &str) -> String {
        if let Ok(Value::Text(text)) = self.ui.get(name) { text } else { String::new() }
    }

    pub fn page(&self) -> &str {
        self.ui.page()
    }

    pub fn show(&mut self, page: &str) {
        let outcome = self.ui.show(page);
        self.check(outcome);
    }
}
