//! Takes the fields of `Name(…)` one by one, and reports those that are missing or unknown.

use std::rc::Rc;

use crate::report::{Checked, Fault, Report, Span};
use crate::term::{Field, Kind, Term};

const MAX_FIELDS: usize = 64;

pub struct Fields<'a> {
    span: Span,
    owner: Rc<str>,
    given: Vec<Field>,
    known: Vec<&'static str>,
    missing: Vec<&'static str>,
    report: &'a Report,
}

impl<'a> Fields<'a> {
    /// A bare first field is taken as `primary`.
    pub fn new(term: &Term, primary: Option<&str>, report: &'a Report) -> Checked<Self> {
        let Kind::Call(owner, fields) = term.as_call().kind else {
            return Err(term.expected("fields in round brackets"));
        };
        if fields.len() > MAX_FIELDS {
            return Err(term.span.fault(format!("this has more than {MAX_FIELDS} fields")));
        }
        let mut given: Vec<Field> = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let name = primary.filter(|_| index == 0 && field.is_bare()).map_or(field.name.clone(), Rc::from);
            if name.is_empty() {
                report.error(field.span.fault("this needs the name of its field, as in `name: value`"));
            } else if given.iter().any(|earlier| earlier.name == name) {
                report.error(field.span.fault(format!("`{name}` is given twice")));
            } else {
                given.push(Field { name, ..field.clone() });
            }
        }
        given.retain(|field| !field.term.is_none());
        Ok(Self { span: term.span, owner, given, known: Vec::new(), missing: Vec::new(), report })
    }

    pub fn take(&mut self, name: &'static str, is_required: bool) -> Option<Term> {
        self.known.push(name);
        let index = self.given.iter().position(|field| *field.name == *name);
        if index.is_none() && is_required {
            self.missing.push(name);
        }
        index.map(|index| self.given.remove(index).term)
    }

    pub fn finish(mut self) {
        for name in &self.missing {
            let fault = match self.given.iter().position(|field| is_misspelling(&field.name, name)) {
                Some(index) => unknown(&self.owner, &self.given.remove(index), &[name]),
                None => self.span.fault(format!("{} needs the field `{name}`", subject(&self.owner))),
            };
            self.report.replace(self.span, fault);
        }
        for field in &self.given {
            self.report.error(unknown(&self.owner, field, &self.known));
        }
    }
}

pub fn is_misspelling(written: &str, name: &str) -> bool {
    written.len() < 40 && strsim::damerau_levenshtein(written, name) <= (name.len() / 3 + 1).max(2)
}

fn subject(owner: &str) -> String {
    if owner.is_empty() { "this".into() } else { format!("`{owner}`") }
}

fn unknown(owner: &str, field: &Field, known: &[&str]) -> Fault {
    let message = format!("{} has no field `{}`", subject(owner), field.name);
    Fault { message, ..field.span.unknown("field", &field.name, known.iter().copied()) }
}
