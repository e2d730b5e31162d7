//! Declares values and lays out the state.

use std::collections::HashMap;
use std::rc::Rc;

use dwin_ui_widgets::Decimal;
use dwin_ui_widgets::parts::{Expr, HEADER, ListShape, Ref, Value, ValueKind};

use crate::compiler::Compiler;
use crate::diagnostic::Checked;
use crate::fields::Fields;
use crate::font::normalize;
use crate::limits::{STATE_BYTES, TEXT_BYTES};
use crate::style::Env;
use crate::syntax::{Field, Span, Term};

const KINDS: [&str; 6] = ["Number", "Flag", "Choice", "Text", "Series", "List"];
const MAX_DECIMALS: u8 = 6;

#[derive(Clone)]
pub(crate) struct Declared {
    pub index: u16,
    pub slot: u16,
    pub kind: ValueKind,
}

impl Declared {
    /// Inside the control that edits it, a value shows its draft.
    pub fn read(&self, env: &Env) -> Expr {
        if env.edits == Some(self.index) && !matches!(self.kind, ValueKind::Text(_)) {
            Expr::Draft(self.slot)
        } else {
            Expr::Slot(self.slot)
        }
    }

    /// The number that stands for `term` in this value.
    pub fn encode(&self, term: &Term) -> Checked<i32> {
        match &self.kind {
            &ValueKind::Number { decimals, min, max, .. } => {
                let range = || {
                    term.expected(&format!(
                        "a number from {} to {}",
                        Decimal::new(min, decimals),
                        Decimal::new(max, decimals)
                    ))
                };
                Some(units(term, decimals)?).filter(|units| (min..=max).contains(units)).ok_or_else(range)
            }
            ValueKind::Flag => term.flag().map(i32::from),
            ValueKind::Options(options) => {
                let name = term.text()?;
                let index = options.iter().position(|option| **option == *name);
                index
                    .map(|index| index as i32)
                    .ok_or_else(|| term.span.unknown("option", &name, options.iter().map(|option| &**option)))
            }
            _ => Err(term.span.fault("only a number, a flag or a choice can be set here")),
        }
    }
}

pub(crate) fn units(term: &Term, decimals: u8) -> Checked<i32> {
    let number = Decimal::from_f64(term.number()?.0, decimals);
    number
        .map(|number| number.units)
        .ok_or_else(|| term.expected(&format!("a number within ±{}", Decimal::new(i32::MAX, decimals))))
}

pub(crate) struct Values {
    pub list: Vec<Value>,
    pub names: Vec<Ref<str>>,
    pub start: Vec<u8>,
    by_name: HashMap<Rc<str>, u16>,
}

impl Default for Values {
    fn default() -> Self {
        Self { list: Vec::new(), names: Vec::new(), start: vec![0; HEADER.into()], by_name: HashMap::new() }
    }
}

impl Values {
    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub fn named(&self, name: &str, span: Span) -> Checked<Declared> {
        let &index =
            self.by_name.get(name).ok_or_else(|| span.unknown("value", name, self.names.iter().map(|name| &**name)))?;
        let Value { slot, kind, .. } = &self.list[usize::from(index)];
        Ok(Declared { index, slot: *slot, kind: kind.clone() })
    }

    /// The value that `term` names, which must be `what`.
    pub fn of_kind(&self, term: &Term, what: &str, accepts: impl Fn(&ValueKind) -> bool) -> Checked<Declared> {
        let name = term.text()?;
        Some(self.named(&name, term.span)?)
            .filter(|value| accepts(&value.kind))
            .ok_or_else(|| term.span.fault(format!("`{name}` is not {what}")))
    }

    pub fn put(&mut self, slot: u16, word: i32) {
        self.put_bytes(slot, &word.to_le_bytes());
    }

    fn put_bytes(&mut self, slot: u16, bytes: &[u8]) {
        self.start.iter_mut().skip(slot.into()).zip(bytes).for_each(|(place, &byte)| *place = byte);
    }
}

impl Compiler<'_> {
    /// Reserves bytes of the state.
    pub fn allocate(&mut self, size: usize, span: Span) -> u16 {
        let slot = self.values.start.len();
        // Each timer also keeps four bytes after the view.
        if slot + size + 4 * self.timers.len() > STATE_BYTES {
            self.give_up(span.fault(format!("the values take more than {STATE_BYTES} bytes together")));
            return 0;
        }
        self.values.start.resize(slot + size, 0);
        slot as u16
    }

    /// Adds a value. One with an empty name is the design's own.
    pub fn declare(&mut self, name: &str, kind: ValueKind, span: Span) -> Declared {
        let (slot, index) = (self.allocate(kind.size(), span), self.values.list.len() as u16);
        self.values.names.push(name.into());
        self.values.list.push(Value { slot, size: kind.size() as u16, kind: kind.clone() });
        if !name.is_empty() {
            self.values.by_name.insert(name.into(), index);
        }
        Declared { index, slot, kind }
    }

    /// Declares the choice `theme` or `language`, and returns the test for each of its options.
    pub fn declare_setting(
        &mut self,
        name: &'static str,
        options: &[Rc<str>],
        usual: i32,
        fields: &mut Fields,
    ) -> impl Fn(i32) -> Expr + use<> {
        let kind = ValueKind::Options(options.iter().map(|option| Ref::from(&**option)).collect::<Vec<_>>().into());
        let start =
            fields.get(name, |term| Declared { index: 0, slot: 0, kind: kind.clone() }.encode(term)).unwrap_or(usual);
        let slot = (!self.values.has(name)).then(|| self.declare(name, kind, fields.span).slot);
        slot.inspect(|&slot| self.values.put(slot, start));
        move |index| slot.map_or(Expr::Const((index == start).into()), |slot| Expr::Is(slot, index))
    }

    pub fn declare_values(&mut self, entries: Vec<Field>) {
        for Field { name, span, term } in entries {
            if self.stopped() {
                return;
            }
            let Some(kind) = term.head().filter(|kind| KINDS.contains(kind)) else {
                self.report.error(term.head().map_or(term.expected("a value such as `Number(0)`"), |kind| {
                    term.span.unknown("kind of value", kind, KINDS)
                }));
                self.declare(&name, ValueKind::Number { decimals: 0, min: 0, max: 100, step: 1 }, span);
                continue;
            };
            let Some(mut fields) =
                self.report.check(Fields::new(&term, if kind == "Choice" { "options" } else { "start" }, &self.report))
            else {
                continue;
            };
            match kind {
                "Text" => self.declare_text(&name, &mut fields),
                "Series" => self.declare_series(&name, &mut fields),
                "List" => self.declare_list(&name, &mut fields),
                _ => {
                    let kind = match kind {
                        "Number" => self.number_kind(&mut fields),
                        "Choice" => ValueKind::Options(
                            fields.need("options", options).unwrap_or_else(|| vec!["".into()]).into(),
                        ),
                        _ => ValueKind::Flag,
                    };
                    let value = self.declare(&name, kind, span);
                    let nearest_zero =
                        if let ValueKind::Number { min, max, .. } = value.kind { 0.max(min).min(max) } else { 0 };
                    self.values.put(value.slot, fields.get("start", |term| value.encode(term)).unwrap_or(nearest_zero));
                }
            }
            fields.finish();
        }
    }

    fn number_kind(&mut self, fields: &mut Fields) -> ValueKind {
        let written = ["start", "min", "max", "step"]
            .map(|name| fields.term(name).and_then(|term| term.number().ok()).map_or(0, |(_, decimals)| decimals));
        let decimals = read_decimals(fields).unwrap_or(written.into_iter().max().unwrap_or(0).min(MAX_DECIMALS));
        let min = fields.get("min", |term| units(term, decimals)).unwrap_or(i32::MIN);
        let at_least = |least: i32, what: &'static str| {
            move |term: &Term| {
                Some(units(term, decimals)?).filter(|&units| units >= least).ok_or_else(|| term.expected(what))
            }
        };
        let max = fields.get("max", at_least(min, "a number no less than `min`")).unwrap_or(i32::MAX);
        ValueKind::Number {
            decimals,
            min,
            max,
            step: fields.get("step", at_least(1, "a step above zero")).unwrap_or(1),
        }
    }

    fn declare_text(&mut self, name: &str, fields: &mut Fields) {
        let start = fields.get("start", Term::text).map_or(String::new(), |start| normalize(&start).into());
        let capacity = fields.get("capacity", |term| term.whole(start.len().max(1) as i32..=TEXT_BYTES as i32));
        let slot = self
            .declare(
                name,
                ValueKind::Text(capacity.map_or(start.len().max(64), |bytes| bytes as usize) as u16),
                fields.span,
            )
            .slot;
        self.values.put(slot, start.len() as i32);
        self.values.put_bytes(slot + 4, start.as_bytes());
        self.declare_characters(&start, fields.span);
    }

    fn declare_series(&mut self, name: &str, fields: &mut Fields) {
        let length = fields.get("length", |term| term.whole(2..=2049)).unwrap_or(121) as u16;
        let written = fields
            .get("start", |term| term.list(Term::number))
            .unwrap_or_default()
            .iter()
            .map(|&(_, decimals)| decimals)
            .max();
        let decimals = read_decimals(fields).unwrap_or(written.unwrap_or(0).min(MAX_DECIMALS));
        let samples = fields.get("start", |term| term.list(|sample| units(sample, decimals))).unwrap_or_default();
        let samples = &samples[samples.len().saturating_sub(length.into())..];
        let slot = self.declare(name, ValueKind::Series { decimals, length }, fields.span).slot;
        self.values.put(slot, samples.len() as i32);
        (1..).zip(samples).for_each(|(place, &sample)| self.values.put(slot + 4 * place, sample));
    }

    fn declare_list(&mut self, name: &str, fields: &mut Fields) {
        let rows = fields.get("rows", |term| term.whole(1..=64)).unwrap_or(5) as u16;
        let shape =
            ListShape { rows, capacity: fields.get("capacity", |term| term.whole(1..=512)).unwrap_or(64) as u16 };
        let index = self.declare(name, ValueKind::List(shape), fields.span).index;
        let start = fields.get("start", |term| term.list(|row| Ok(row.text()?.to_string()))).unwrap_or_default();
        start.iter().for_each(|row| self.declare_characters(&row.replace('\t', ""), fields.span));
        self.lists.push((index, start));
    }
}

fn read_decimals(fields: &mut Fields) -> Option<u8> {
    fields.get("decimals", |term| term.whole(0..=MAX_DECIMALS.into())).map(|decimals| decimals as u8)
}

fn options(term: &Term) -> Checked<Vec<Ref<str>>> {
    let options = term.list(|option| Ok(Ref::from(&*option.text()?)))?;
    let distinct = options.iter().map(|option| &**option).collect::<std::collections::HashSet<&str>>().len();
    if distinct == options.len() && (1..=256).contains(&distinct) {
        Ok(options)
    } else {
        Err(term.span.fault("a choice needs 1 to 256 options, all different"))
    }
}
