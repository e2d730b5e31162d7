//! The model holds no spans, so its terms are followed beside it to say where each part was written.

use std::collections::{BTreeMap, HashMap};

use crate::model::{Many, Map, one_or_many};
use crate::report::{Fault, Span};
use crate::term::Term;

/// Where a part of the model was written. A part that was not written takes the span of what holds it.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub span: Span,
    term: Option<&'a Term>,
}

/// An entry of a map, with the span of its name and the place of its value.
pub struct Entry<'a, T> {
    pub name: &'a str,
    pub span: Span,
    pub value: &'a T,
    pub at: Place<'a>,
}

impl<'a> Place<'a> {
    pub fn of(term: &'a Term) -> Self {
        Self { span: term.span, term: Some(term) }
    }

    pub fn none(span: Span) -> Self {
        Self { span, term: None }
    }

    fn inner(self, term: Option<&'a Term>) -> Self {
        term.map_or(Self::none(self.span), Self::of)
    }

    /// A field that is not there by name is the bare one, if there is one.
    pub fn field(self, name: &str) -> Self {
        let bare = |term: &'a Term| term.fields().first().filter(|field| field.is_bare()).map(|field| &field.term);
        self.inner(self.term.and_then(|term| term.field(name).or_else(|| bare(term))))
    }

    pub fn items<T>(self, list: &'a [T]) -> impl Iterator<Item = (&'a T, Self)> {
        let terms = self.term.and_then(|term| term.items().ok()).unwrap_or_default();
        self.beside(list, terms)
    }

    pub fn many<T>(self, list: &'a Many<T>) -> impl Iterator<Item = (&'a T, Self)> {
        self.beside(list, self.term.into_iter().flat_map(one_or_many).collect())
    }

    fn beside<T>(self, list: &'a [T], terms: Vec<&'a Term>) -> impl Iterator<Item = (&'a T, Self)> {
        list.iter().enumerate().map(move |(index, item)| (item, self.inner(terms.get(index).copied())))
    }

    pub fn entries<T>(self, map: &'a Map<T>) -> impl Iterator<Item = Entry<'a, T>> {
        let pairs = self.term.filter(|_| !map.0.is_empty()).and_then(|term| term.pairs().ok()).unwrap_or_default();
        // Of two entries with one name, the model has the first.
        let written: HashMap<_, _> = pairs.iter().rev().filter_map(|pair| Some((pair.0.text().ok()?, pair))).collect();
        map.0.iter().map(move |(name, value)| {
            let pair = written.get(name.as_str());
            Entry {
                name,
                span: pair.map_or(self.span, |pair| pair.0.span),
                value,
                at: self.inner(pair.map(|pair| &pair.1)),
            }
        })
    }

    pub fn index<T>(self, map: &'a Map<T>) -> BTreeMap<&'a str, (&'a T, Self)> {
        self.entries(map).map(|entry| (entry.name, (entry.value, entry.at))).collect()
    }

    pub fn expected(self, wanted: &str) -> Fault {
        self.term.map_or_else(|| self.span.fault(format!("expected {wanted}")), |term| term.expected(wanted))
    }

    /// Tells apart the uses of a component, whose terms have the same spans.
    pub fn identity(self) -> usize {
        self.term.map_or(0, |term| std::ptr::from_ref(term).addr())
    }

    pub fn walk(self, visit: &mut impl FnMut(&'a Term) -> bool) {
        if let Some(term) = self.term {
            term.walk(visit);
        }
    }
}
