//! The kinds of value.
//!
//! ```
//! use dwin_ui_document::model::{Ui, value};
//!
//! let ui = Ui::new()
//!     .value("offset", value::Number::new(0).min(-2).max(2).step(0.05))
//!     .value("nozzle", value::Reading::default().max(300).stale(5000))
//!     .value("fan", value::Flag::new(true))
//!     .value("material", value::Choice::new(["PLA", "PETG"]))
//!     .value("file", value::Text::default().capacity(128))
//!     .value("history", value::Series::default().length(60))
//!     .value("files", value::List::default().rows(6));
//! assert!(ui.values.get("fan").is_some());
//! ```

use super::{Limit, TextOr, record, variants, written_out};
use crate::limits::{DECIMALS, TEXT_BYTES};
use crate::term::{Kind, Term, decimals_of};

variants! {
    /// Something that the application or the user can change.
    pub enum Value("kind of value", "a value such as `Number(0)`", Term::as_call) {
        Number(Number),
        Reading(Reading),
        Flag(Flag),
        Choice(Choice),
        Text(Text),
        Series(Series),
        List(List),
    }
}

record! {
    /// A number. One outside its range is refused.
    pub struct Number(start) {
        /// Its first value. The default is the one nearest to zero.
        start: Option<f64>,
        /// The least that it can be: a number, the name of another value, or a formula.
        min: Option<Limit>,
        /// The most that it can be, in the same forms.
        max: Option<Limit>,
        /// What one detent of the knob adds, in the same forms. The default is one in the last decimal.
        step: Option<Limit>,
        /// The decimals that it is rounded to. The default is as many as its other fields are written with.
        decimals: Option<i32> [0..=DECIMALS],
    }
    + editing: Editing
    ; then |number: Number, term| Number { decimals: number.decimals.or(padded_decimals(term)), ..number }
}

record! {
    /// How the user edits a number, a flag or a choice, and whether it is kept.
    pub struct Editing in WithEditing {
        /// Whether an edit goes round from one end to the other. A number then needs `min` and `max`.
        wrap: bool,
        /// Whether each detent changes it at once and gives an event. Going back restores the old value.
        live: bool,
        /// Whether it is kept over a restart.
        persist: bool,
    }
}

macro_rules! editable {
    ($($name:ident),*) => {$(
        impl AsMut<Editing> for $name {
            fn as_mut(&mut self) -> &mut Editing {
                &mut self.editing
            }
        }
    )*};
}
editable!(Number, Flag, Choice);

record! {
    /// A number that is measured. It may be missing, and is shown even outside its range.
    pub struct Reading(start) {
        /// Its first value. By default it starts missing.
        start: Option<f64>,
        /// Where its bars start: a number, the name of another value, or a formula. The range also sizes its fields.
        min: Option<Limit>,
        /// Where its bars end, in the same forms.
        max: Option<Limit>,
        /// Its resolution, which gives it decimals as the other fields do.
        step: Option<Limit>,
        /// The decimals that it is rounded to. The default is as many as its other fields are written with.
        decimals: Option<i32> [0..=DECIMALS],
        /// The milliseconds after which it goes missing, unless it is set again.
        stale: Option<i32> [1..=86_400_000],
    }
    ; then |reading: Reading, term| Reading { decimals: reading.decimals.or(padded_decimals(term)), ..reading }
}

record! {
    /// Something that is on or off.
    pub struct Flag(start) {
        /// Whether it is on at first.
        start: bool,
    }
    + editing: Editing
}

record! {
    /// One of some options, which is set by its name.
    pub struct Choice(options) {
        /// From 1 to 256 different names.
        options: Vec<String> = required,
        /// The option at the start. The default is the first.
        start: Option<String>,
    }
    + editing: Editing
}

record! {
    /// A text. One that is too long is cut, with a warning.
    pub struct Text(start) {
        /// Its first text.
        start: Option<String>,
        /// The most bytes that it holds. The default is 64.
        capacity: Option<i32> [1..=TEXT_BYTES as i32],
        /// Whether it is kept over a restart.
        persist: bool,
    }
}

record! {
    /// The latest samples of a number, for a chart. Setting it adds a sample, and a missing one leaves a gap.
    pub struct Series(start) {
        /// Its first samples.
        start: Vec<f64>,
        /// How many samples it keeps. The default is 121.
        length: Option<i32> [2..=2049],
        /// The decimals that samples are rounded to. The default is as many as `start` is written with.
        decimals: Option<i32> [0..=DECIMALS],
    }
    ; then |series: Series, term| Series { decimals: series.decimals.or(padded_decimals(term)), ..series }
}

record! {
    /// Rows of text, with tabs between their columns.
    pub struct List(start) {
        /// Its first rows, each a text or `(text: …, icon: …, color: …, enabled: …)`.
        start: Vec<TextOr<Row>>,
        /// How many rows are shown, and held in memory. The default is 5.
        rows: Option<i32> [1..=64],
        /// The most bytes of each column of a row. The default is 64.
        capacity: Option<i32> [1..=512],
        /// Whether the cursor stays on its row when the rows are replaced.
        follow: bool,
        /// The names of up to 32 icons that its rows can have.
        icons: Vec<String>,
    }
}

record! {
    /// A row that a list starts with.
    pub struct Row(text) {
        /// Its text.
        text: String = required,
        /// One of the list's `icons`.
        icon: Option<String>,
        /// The colour of its text.
        color: Option<String>,
        /// `false` mutes it, and makes a press on it do nothing.
        enabled: Option<bool>,
    }
}

written_out!(Row: Row);

/// The decimals that a value's numbers are written with, if zeros at their ends ask for more than they need.
fn padded_decimals(value: &Term) -> Option<i32> {
    let mut written = 0;
    let mut needed = 0;
    for field in value.fields().iter().filter(|field| ["", "start", "min", "max", "step"].contains(&&*field.name)) {
        field.term.walk(&mut |term| {
            if let Kind::Number(number, decimals) = term.kind {
                written = decimals.max(written);
                needed = decimals_of(number).max(needed);
            }
            true
        });
    }
    (written != needed).then_some(i32::from(written).min(DECIMALS))
}
