//! The tree of a document's syntax, and typed access to it with a clear error for each wrong term.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::rc::Rc;

use crate::report::{Checked, Fault, Report, Span};

#[derive(Clone, Debug)]
pub struct Term {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Text(Rc<str>),
    /// A number, and how many decimals it was written with.
    Number(f64, u8),
    /// `Name`, `Name(…)` or `(…)`.
    Call(Rc<str>, Rc<[Field]>),
    List(Rc<[Term]>),
    Map(Rc<[(Term, Term)]>),
    /// A map from serde, which can also stand for a call. See [`Term::as_call`].
    Object(Rc<[(Term, Term)]>),
}

#[derive(Clone, Debug)]
pub struct Field {
    /// Empty for a bare field, which is written without its name.
    pub name: Rc<str>,
    /// Where its name is, or else its term.
    pub span: Span,
    /// All of it.
    pub extent: Span,
    pub term: Term,
}

impl Field {
    pub fn new(name: &str, term: Term) -> Self {
        Self { name: name.into(), span: term.span, extent: term.span, term }
    }

    pub fn is_bare(&self) -> bool {
        self.name.is_empty()
    }
}

impl Term {
    pub fn call(span: Span, head: &str, fields: Vec<Field>) -> Self {
        Self { span, kind: Kind::Call(head.into(), fields.into()) }
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        let found = match &self.kind {
            Kind::Text(_) => "text".into(),
            Kind::Number(number, _) => number.to_string(),
            Kind::Call(name, _) if name.is_empty() => "`(…)`".into(),
            Kind::Call(name, _) => format!("`{name}`"),
            Kind::List(_) => "a list".into(),
            Kind::Map(_) | Kind::Object(_) => "a map".into(),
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

    /// `None` stands for something that is left out.
    pub fn is_none(&self) -> bool {
        self.head() == Some("None")
    }

    pub fn fields(&self) -> &[Field] {
        if let Kind::Call(_, fields) = &self.kind { fields } else { &[] }
    }

    pub fn field(&self, name: &str) -> Option<&Term> {
        self.fields().iter().find(|field| *field.name == *name && !field.term.is_none()).map(|field| &field.term)
    }

    /// The same call with other fields.
    pub fn with_fields(&self, fields: Vec<Field>) -> Self {
        match &self.kind {
            Kind::Call(head, _) => Self { span: self.span, kind: Kind::Call(head.clone(), fields.into()) },
            _ => self.clone(),
        }
    }

    /// Serde gives `Name(…)` as a map with the one key `Name`, and `(…)` as a map of its fields.
    pub fn as_call(&self) -> Self {
        let Kind::Object(entries) = &self.kind else { return self.clone() };
        let field = |(key, term): &(Term, Term)| Field::new(&key.text().unwrap_or_default(), term.clone());
        let fields: Vec<Field> = entries.iter().map(field).collect();
        match &fields[..] {
            [only] if only.name.starts_with(|first: char| first.is_ascii_uppercase()) => {
                let payload = only.term.as_call();
                let fields = match &payload.kind {
                    Kind::Call(head, fields) if head.is_empty() => fields.to_vec(),
                    _ if payload.is_none() => Vec::new(),
                    _ => vec![Field::new("", payload)],
                };
                Self::call(self.span, &only.name, fields)
            }
            _ => Self::call(self.span, "", fields),
        }
    }

    /// Where a widget belongs, text alone is a label.
    pub fn as_widget(&self) -> Self {
        match self.kind {
            Kind::Text(_) => Self::call(self.span, "Label", vec![Field::new("text", self.clone())]),
            _ => self.as_call(),
        }
    }

    pub fn number(&self) -> Checked<(f64, u8)> {
        match self.kind {
            Kind::Number(number, decimals) => Ok((number, decimals)),
            _ => Err(self.expected("a number")),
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
    pub fn items(&self) -> Checked<Vec<&Term>> {
        match &self.kind {
            Kind::List(items) => Ok(items.iter().collect()),
            Kind::Call(name, fields) if name.is_empty() && fields.iter().all(Field::is_bare) => {
                Ok(fields.iter().map(|field| &field.term).collect())
            }
            _ => Err(self.expected("a list in square brackets")),
        }
    }

    pub fn pairs(&self) -> Checked<&[(Term, Term)]> {
        match &self.kind {
            Kind::Map(pairs) | Kind::Object(pairs) => Ok(pairs),
            _ => Err(self.expected("a map such as `{\"name\": …}`")),
        }
    }

    /// The entries of a map whose keys are distinct names. Faulty ones are reported and left out.
    pub fn entries(&self, report: &Report) -> Checked<Vec<Field>> {
        let mut seen = HashSet::new();
        let mut entries = Vec::new();
        for (key, term) in self.pairs()? {
            let Some(name) = report.check(key.text()) else { continue };
            if name.is_empty() {
                report.error(key.span.fault("a name cannot be empty"));
            } else if seen.insert(name.clone()) {
                entries.push(Field { name, span: key.span, extent: key.span, term: term.clone() });
            } else {
                report.error(key.span.fault(format!("`{name}` is defined twice")));
            }
        }
        Ok(entries)
    }

    /// Visits this term and those inside it. `visit` returns whether to go inside the one that it is given.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Term) -> bool) {
        if !visit(self) {
            return;
        }
        match &self.kind {
            Kind::Call(_, fields) => fields.iter().for_each(|field| field.term.walk(visit)),
            Kind::List(items) => items.iter().for_each(|item| item.walk(visit)),
            Kind::Map(pairs) | Kind::Object(pairs) => {
                pairs.iter().flat_map(|(key, term)| [key, term]).for_each(|term| term.walk(visit));
            }
            Kind::Text(_) | Kind::Number(..) => {}
        }
    }

    /// Its own span and those of its fields' names.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.fields().iter().map(|field| field.span).chain([self.span])
    }

    /// The way down to a span, such as `.pages.home.children[1]`.
    pub fn path_to(&self, span: Span) -> Option<String> {
        if self.span == span {
            return Some(String::new());
        }
        let step = |name: &str, index: usize, rest: String| match name {
            "" => format!("[{index}]{rest}"),
            name => format!(".{name}{rest}"),
        };
        match &self.kind {
            Kind::Call(_, fields) => (0..)
                .zip(&**fields)
                .find_map(|(index, field)| Some(step(&field.name, index, field.term.path_to(span)?))),
            Kind::List(items) => {
                (0..).zip(&**items).find_map(|(index, item)| Some(step("", index, item.path_to(span)?)))
            }
            Kind::Map(pairs) | Kind::Object(pairs) => (0..).zip(&**pairs).find_map(|(index, (key, term))| {
                let rest = key.path_to(span).or_else(|| term.path_to(span))?;
                Some(step(&key.text().unwrap_or_default(), index, rest))
            }),
            Kind::Text(_) | Kind::Number(..) => None,
        }
    }
}

/// How many decimals a number needs.
pub fn decimals_of(number: f64) -> u8 {
    number.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len().min(99) as u8)
}
