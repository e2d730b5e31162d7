//! Declares the document's values in the state.

use std::collections::HashSet;

use dwin_ui_widgets::Decimal;
use dwin_ui_widgets::parts::{Expr, MISSING, Ref, ValueKind};

use super::Place;
use super::lists::Shapes;
use crate::font::{Usage, normalize};
use crate::limits::{DECIMALS, TEXT_BYTES};
use crate::model::{Limit, Scalar, Ui, Value, value};
use crate::report::{Checked, Report};
use crate::state::StateLayout;
use crate::term::decimals_of;

/// The kinds of value that a field takes.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub description: &'static str,
    pub accepts: fn(&ValueKind) -> bool,
    /// Whether the user changes it, which rules a reading out.
    pub is_edited: bool,
}

impl Wanted {
    pub const FLAG: Self = Self::shown("a flag", |kind| matches!(kind, ValueKind::Flag));
    pub const NUMBER: Self = Self::shown("a number", |kind| matches!(kind, ValueKind::Number { .. }));
    pub const CHOICE: Self = Self::shown("a choice", |kind| matches!(kind, ValueKind::Options(_)));
    pub const TEXT: Self = Self::shown("a text", |kind| matches!(kind, ValueKind::Text(_)));
    pub const LIST: Self = Self::shown("a list", |kind| matches!(kind, ValueKind::List(_)));
    pub const SERIES: Self = Self::shown("a series", |kind| matches!(kind, ValueKind::Series { .. }));
    pub const CANVAS: Self = Self::shown("a canvas", |kind| matches!(kind, ValueKind::Pixels));
    pub const SCALAR: Self = Self::shown("a number, a flag or a choice", is_scalar);
    pub const EDITABLE: Self = Self::SCALAR.edited();
    pub const EDITABLE_NUMBER: Self = Self::NUMBER.edited();
    pub const PERSISTENT: Self = Self::shown("a number, a flag, a choice or a text", |kind| {
        is_scalar(kind) || matches!(kind, ValueKind::Text(_))
    })
    .edited();

    const fn shown(description: &'static str, accepts: fn(&ValueKind) -> bool) -> Self {
        Self { description, accepts, is_edited: false }
    }

    const fn edited(self) -> Self {
        Self { is_edited: true, ..self }
    }
}

fn is_scalar(kind: &ValueKind) -> bool {
    matches!(kind, ValueKind::Number { .. } | ValueKind::Options(_) | ValueKind::Flag)
}

pub fn declare(ui: &Ui, at: Place<'_>, state: &mut StateLayout, usage: &mut Usage, report: &Report) {
    let mut shapes = None;
    for entry in at.field("values").entries(&ui.values).take_while(|_| !report.is_stopped()) {
        let mut declaration = Declaration { name: entry.name, at: entry.at, state, usage, report };
        match entry.value {
            Value::Number(number) => declaration.number(number),
            Value::Reading(reading) => declaration.reading(reading),
            Value::Flag(flag) => declaration.scalar(ValueKind::Flag, Some(flag.start.into()), 0),
            Value::Choice(choice) => declaration.choice(choice),
            Value::Text(text) => declaration.text(text),
            Value::Series(series) => declaration.series(series),
            Value::List(list) => {
                let shape = shapes.get_or_insert_with(|| Shapes::new(at)).shape(entry.name, list);
                declaration.declare(ValueKind::List(shape));
            }
        }
    }
}

/// One value that is being declared.
struct Declaration<'a> {
    name: &'a str,
    at: Place<'a>,
    state: &'a mut StateLayout,
    usage: &'a mut Usage,
    report: &'a Report,
}

impl Declaration<'_> {
    fn declare(&mut self, kind: ValueKind) -> u16 {
        self.state.declare(self.name, kind, self.at.span).slot
    }

    fn scalar(&mut self, kind: ValueKind, start: Option<Scalar>, usual: i32) {
        let start = start.and_then(|start| self.report.check(encode(&kind, &start, self.at.field("start"))));
        let slot = self.declare(kind);
        self.state.put(slot, start.unwrap_or(usual));
    }

    fn number(&mut self, number: &value::Number) {
        let kind = self.number_kind(number.start, [&number.min, &number.max, &number.step], number.decimals);
        let nearest_zero = if let ValueKind::Number { min, max, .. } = kind { 0.clamp(min, max) } else { 0 };
        self.scalar(kind, number.start.map(Scalar::from), nearest_zero);
    }

    fn reading(&mut self, reading: &value::Reading) {
        let kind = self.number_kind(reading.start, [&reading.min, &reading.max, &reading.step], reading.decimals);
        let value = self.state.declare(self.name, kind, self.at.span);
        let start =
            reading.start.and_then(|start| self.report.check(units(start, value.decimals(), self.at.field("start"))));
        self.state.put(value.slot, start.unwrap_or(MISSING));
        self.state.readings.insert(value.index);
    }

    /// Limits that follow other values are left open here.
    fn number_kind(&self, start: Option<f64>, limits: [&Option<Limit>; 3], given: Option<i32>) -> ValueKind {
        let [min, max, step] = limits.map(|limit| Limit::fixed(limit.as_ref()));
        let decimals = decimals(given, [start, min, max, step].iter().flatten());
        let field = |name: &str, given: Option<f64>, least: i32, wanted: &str| {
            let at = self.at.field(name);
            let units = self.report.check(units(given?, decimals, at))?;
            self.report.check(if units >= least { Ok(units) } else { Err(at.expected(wanted)) })
        };
        let min = field("min", min, i32::MIN, "a number").unwrap_or(i32::MIN);
        let max = field("max", max, min, "a number no less than `min`").unwrap_or(i32::MAX);
        ValueKind::Number { decimals, min, max, step: field("step", step, 1, "a step above zero").unwrap_or(1) }
    }

    fn choice(&mut self, choice: &value::Choice) {
        let distinct = choice.options.iter().collect::<HashSet<_>>().len();
        if distinct == choice.options.len() && (1..=256).contains(&distinct) {
            self.scalar(options(&choice.options), choice.start.clone().map(Scalar::from), 0);
        } else {
            self.report.error(self.at.field("options").span.fault("a choice needs 1 to 256 options, all different"));
            self.declare(options(&[""]));
        }
    }

    fn text(&mut self, text: &value::Text) {
        let start = normalize(text.start.as_deref().unwrap_or(""));
        let capacity = text.capacity.map_or(start.len().max(64), |bytes| bytes as usize);
        if capacity < start.len() {
            let wanted = format!("a whole number from {} to {TEXT_BYTES}", start.len());
            self.report.error(self.at.field("capacity").expected(&wanted));
        }
        let slot = self.declare(ValueKind::Text(capacity.max(start.len()) as u16));
        self.state.put_text(slot, &start);
        self.usage.declare(&start, self.at.span, self.report);
    }

    fn series(&mut self, series: &value::Series) {
        let length = series.length.unwrap_or(121) as u16;
        let decimals = decimals(series.decimals, &series.start);
        let samples = self.at.field("start").items(&series.start).map(|(&sample, at)| units(sample, decimals, at));
        let samples: Vec<i32> = self.report.check(samples.collect()).unwrap_or_default();
        let latest = &samples[samples.len().saturating_sub(length.into())..];
        let slot = self.declare(ValueKind::Series { decimals, length });
        self.state.put(slot, latest.len() as i32);
        for (place, &sample) in (1..).zip(latest) {
            self.state.put(slot + 4 * place, sample);
        }
    }
}

fn decimals<'a>(given: Option<i32>, numbers: impl IntoIterator<Item = &'a f64>) -> u8 {
    let needed = numbers.into_iter().map(|&number| i32::from(decimals_of(number))).max();
    given.or(needed).unwrap_or(0).min(DECIMALS) as u8
}

fn options(names: &[impl AsRef<str>]) -> ValueKind {
    ValueKind::Options(names.iter().map(|name| Ref::from(name.as_ref())).collect::<Vec<_>>().into())
}

/// A number in units of its last decimal.
pub fn units(number: f64, decimals: u8, at: Place<'_>) -> Checked<i32> {
    let too_large = || at.expected(&format!("a number within ±{}", Decimal::new(i32::MAX, decimals)));
    Decimal::from_f64(number, decimals).map(|number| number.units).ok_or_else(too_large)
}

/// The word that stands for `content` in a value of this kind.
pub fn encode(kind: &ValueKind, content: &Scalar, at: Place<'_>) -> Checked<i32> {
    match (kind, content) {
        (&ValueKind::Number { decimals, min, max, .. }, &Scalar::Number(number)) => {
            let range = format!("a number from {} to {}", Decimal::new(min, decimals), Decimal::new(max, decimals));
            Some(units(number, decimals, at)?)
                .filter(|units| (min..=max).contains(units))
                .ok_or_else(|| at.expected(&range))
        }
        (ValueKind::Number { .. }, _) => Err(at.expected("a number")),
        (ValueKind::Flag, &Scalar::Flag(on)) => Ok(on.into()),
        (ValueKind::Flag, Scalar::Text(word)) if let Ok(on) = word.to_ascii_lowercase().parse::<bool>() => {
            Ok(on.into())
        }
        (ValueKind::Flag, _) => Err(at.expected("`true` or `false`")),
        (ValueKind::Options(options), Scalar::Text(name)) => {
            let index = options.iter().position(|option| **option == **name).map(|index| index as i32);
            index.ok_or_else(|| at.span.unknown("option", name, options.iter().map(|option| &**option)))
        }
        (ValueKind::Options(_), _) => Err(at.expected("text in double quotes")),
        _ => Err(at.span.fault("only a number, a flag or a choice can be set here")),
    }
}

/// The choice `theme` or `language`, which the document gets unless it has a value of that name itself.
pub struct Setting {
    slot: Option<u16>,
    start: i32,
}

impl Setting {
    pub fn declare(
        name: &str,
        names: &[&str],
        start: &str,
        document: Place<'_>,
        state: &mut StateLayout,
        report: &Report,
    ) -> Self {
        let kind = options(names);
        let start = report.check(encode(&kind, &start.into(), document.field(name))).unwrap_or(0);
        if state.has(name) {
            return Self { slot: None, start };
        }
        let slot = state.declare(name, kind, document.span).slot;
        state.put(slot, start);
        Self { slot: Some(slot), start }
    }

    /// Whether this option is chosen.
    pub fn is(&self, index: i32) -> Expr {
        self.slot.map_or(Expr::Const((index == self.start).into()), |slot| Expr::Is(slot, index))
    }
}
