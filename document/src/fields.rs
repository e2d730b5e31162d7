//! Typed access to terms, with a clear fault for each wrong one.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::rc::Rc;

use crate::diagnostic::{Checked, Fault, Report};
use crate::syntax::{Field, Kind, Span, Term};

/// No position or length needs more, and sums of these stay far from overflow.
const MAX_PIXELS: i32 = 4096;
const MAX_FIELDS: usize = 64;

impl Term {
    pub fn expected(&self, wanted: &str) -> Fault {
        let found = match &self.kind {
            Kind::Text(_) => "text".into(),
            Kind::Number(number, _) => number.to_string(),
            Kind::Call(name, _) if name.is_empty() => "`(…)`".into(),
            Kind::Call(name, _) => format!("`{name}`"),
            Kind::List(_) => "a list".into(),
            Kind::Map(_) => "a map".into(),
        };
        self.span.fault(format!("expected {wanted}, found {found}"))
    }

    pub fn text(&self) -> Checked<Rc<str>> {
        if let Kind::Text(text) = &self.kind { Ok(text.clone()) } else { Err(self.expected("text in double quotes")) }
    }

    /// The `Name` of `Name` or `Name(…)`.
    pub fn head(&self) -> Option<&str> {
        if let Kind::Call(name, _) = &self.kind { Some(name) } else { None }
    }

    pub fn number(&self) -> Checked<(f64, u8)> {
        if let Kind::Number(number, decimals) = self.kind {
            Ok((number, decimals))
        } else {
            Err(self.expected("a number"))
        }
    }

    pub fn whole(&self, range: RangeInclusive<i32>) -> Checked<i32> {
        match self.kind {
            Kind::Number(number, _) if number == f64::from(number as i32) && range.contains(&(number as i32)) => {
                Ok(number as i32)
            }
            _ => Err(self.expected(&format!("a whole number from {} to {}", range.start(), range.end()))),
        }
    }

    pub fn pixels(&self) -> Checked<i32> {
        self.whole(0..=MAX_PIXELS)
    }

    pub fn flag(&self) -> Checked<bool> {
        self.keyword(&[("true", true), ("false", false)])
    }

    /// One of some names, bare or in quotes, in any letter case.
    pub fn keyword<T: Copy>(&self, choices: &[(&str, T)]) -> Checked<T> {
        let word = if let Kind::Text(text) = &self.kind { text } else { self.head().unwrap_or("") };
        choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|&(_, value)| value).ok_or_else(|| {
            let names: Vec<String> = choices.iter().map(|(name, _)| format!("`{name}`")).collect();
            self.expected(&names.join(" or "))
        })
    }

    /// The items of `[…]` or `(…)`.
    pub fn items(&self) -> Checked<Vec<Term>> {
        match &self.kind {
            Kind::List(items) => Ok(items.to_vec()),
            Kind::Call(name, fields) if name.is_empty() && fields.iter().all(|field| field.name.is_empty()) => {
                Ok(fields.iter().map(|field| field.term.clone()).collect())
            }
            _ => Err(self.expected("a list in square brackets")),
        }
    }

    pub fn list<T>(&self, read: impl FnMut(&Term) -> Checked<T>) -> Checked<Vec<T>> {
        self.items()?.iter().map(read).collect()
    }

    pub fn pair<T>(&self, mut read: impl FnMut(&Term) -> Checked<T>) -> Checked<[T; 2]> {
        match self.items().as_deref() {
            Ok([first, second]) => Ok([read(first)?, read(second)?]),
            _ => Err(self.expected("a pair such as `(10, 20)`")),
        }
    }

    /// The entries of a map whose keys are distinct names. Faulty ones are reported and left out.
    pub fn entries(&self, report: &Report) -> Checked<Vec<Field>> {
        let Kind::Map(entries) = &self.kind else { return Err(self.expected("a map such as `{\"name\": …}`")) };
        let mut seen = HashSet::new();
        let mut entry = |(key, term): &(Term, Term)| match key.text()? {
            name if name.is_empty() => Err(key.span.fault("a name cannot be empty")),
            name if !seen.insert(name.clone()) => Err(key.span.fault(format!("`{name}` is defined twice"))),
            name => Ok(Field { name, span: key.span, term: term.clone() }),
        };
        Ok(entries.iter().filter_map(|pair| report.check(entry(pair))).collect())
    }
}

/// The fields of `Name(…)`. Those that nobody asks for are unknown.
pub(crate) struct Fields {
    pub span: Span,
    owner: Rc<str>,
    given: Vec<Field>,
    asked: Vec<&'static str>,
    report: Report,
}

impl Fields {
    /// A first field with no name is taken as `primary`.
    pub fn new(term: &Term, primary: &'static str, report: &Report) -> Checked<Self> {
        let Kind::Call(owner, fields) = &term.kind else { return Err(term.expected("fields in round brackets")) };
        if fields.len() > MAX_FIELDS {
            return Err(term.span.fault(format!("this has more than {MAX_FIELDS} fields")));
        }
        let mut given: Vec<Field> = Vec::new();
        for (index, field) in fields.iter().enumerate() {
            let name = if index == 0 && field.name.is_empty() { primary.into() } else { field.name.clone() };
            if name.is_empty() {
                report.error(field.span.fault("this needs the name of its field, as in `name: value`"));
            } else if given.iter().any(|earlier| earlier.name == name) {
                report.error(field.span.fault(format!("`{name}` is given twice")));
            } else {
                given.push(Field { name, ..field.clone() });
            }
        }
        Ok(Self { span: term.span, owner: owner.clone(), given, asked: Vec::new(), report: report.clone() })
    }

    /// `None` stands for a field that is left out.
    pub fn term(&mut self, name: &'static str) -> Option<Term> {
        self.asked.push(name);
        self.given
            .iter()
            .find(|field| *field.name == *name && field.term.head() != Some("None"))
            .map(|field| field.term.clone())
    }

    pub fn get<T>(&mut self, name: &'static str, read: impl FnOnce(&Term) -> Checked<T>) -> Option<T> {
        self.term(name).and_then(|term| self.report.check(read(&term)))
    }

    pub fn need<T>(&mut self, name: &'static str, read: impl FnOnce(&Term) -> Checked<T>) -> Option<T> {
        let misspelt = |field: &&Field| {
            !self.asked.contains(&&*field.name) && strsim::damerau_levenshtein(&field.name, name) <= name.len() / 3 + 1
        };
        let near = self.given.iter().filter(|field| field.name.len() < 40).find(misspelt).cloned();
        if self.term(name).is_none() {
            let missing = self.span.fault(format!("`{}` needs the field `{name}`", self.owner));
            self.report
                .error(near.filter(|field| *field.name != *name).map_or(missing, |field| self.unknown(&field, [name])));
        }
        self.get(name, read)
    }

    pub fn flag(&mut self, name: &'static str) -> bool {
        self.get(name, Term::flag).unwrap_or(false)
    }

    pub fn map(&mut self, name: &'static str) -> Vec<Field> {
        let report = self.report.clone();
        self.get(name, |term| term.entries(&report)).unwrap_or_default()
    }

    fn unknown<'a>(&self, field: &Field, known: impl IntoIterator<Item = &'a str>) -> Fault {
        let owner = if self.owner.is_empty() { "this".into() } else { format!("`{}`", self.owner) };
        Fault {
            message: format!("{owner} has no field `{}`", field.name),
            ..field.span.unknown("field", &field.name, known)
        }
    }

    pub fn finish(self) {
        for field in
            self.given.iter().filter(|field| !self.asked.contains(&&*field.name) && field.term.head() != Some("None"))
        {
            self.report.error(self.unknown(field, self.asked.iter().copied()));
        }
    }
}
