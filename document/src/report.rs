//! Collects the errors and warnings of all passes, and counts their work against the limits.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::rc::Rc;

use crate::diagnostic::{Severity, suggestion};
use crate::limits::{DIAGNOSTICS, EXPANSION};

/// Bytes of one of a document's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The document itself is 0, and the files that it includes follow.
    pub file: usize,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn fault(self, message: impl Display) -> Fault {
        Fault { span: self, message: message.to_string(), help: None }
    }

    pub fn unknown<'a>(self, what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Fault {
        Fault { help: suggestion(name, known), ..self.fault(format!("there is no {what} `{name}`")) }
    }
}

/// An error or a warning, before its line is looked up.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Fault {
    pub fn help(self, help: impl Display) -> Self {
        Self { help: Some(help.to_string()), ..self }
    }
}

pub type Checked<T> = Result<T, Fault>;

/// Clones share one list.
#[derive(Clone, Default)]
pub struct Report(Rc<RefCell<Findings>>);

#[derive(Default)]
struct Findings {
    errors: Vec<Fault>,
    warnings: Vec<Fault>,
    /// Whether a limit was passed. Later errors would only be its echoes.
    is_closed: bool,
    spent: usize,
    /// Terms that could not be read. What stands in for them gives no further errors.
    replaced: HashSet<Span>,
    /// Terms that version 1 never looked at, each with the whole field that it is in.
    tolerated: HashMap<Span, Span>,
    /// Those fields, if they turned out to be wrong.
    ignored_fields: Vec<Span>,
}

impl Findings {
    /// A style or a component is read once for each use, and its faults are listed once.
    fn add(&mut self, mut severity: Severity, fault: Fault) {
        if let Some(&field) = self.tolerated.get(&fault.span).filter(|_| severity == Severity::Error) {
            self.ignored_fields.push(field);
            severity = Severity::Warning;
        }
        let list = if severity == Severity::Error { &mut self.errors } else { &mut self.warnings };
        let is_known = |known: &Fault| known.span == fault.span && known.message == fault.message;
        if !self.is_closed && list.len() < DIAGNOSTICS && !list.iter().any(is_known) {
            list.push(fault);
        }
    }
}

impl Report {
    fn add(&self, severity: Severity, fault: Fault) {
        let mut findings = self.0.borrow_mut();
        if !findings.replaced.contains(&fault.span) {
            findings.add(severity, fault);
        }
    }

    pub fn error(&self, fault: Fault) {
        self.add(Severity::Error, fault);
    }

    pub fn warn(&self, fault: Fault) {
        self.add(Severity::Warning, fault);
    }

    /// An error, or only a warning in version 1, which let it pass.
    pub fn error_since_version_2(&self, version: i32, fault: Fault) {
        self.add(if version == 1 { Severity::Warning } else { Severity::Error }, fault);
    }

    pub fn check<T>(&self, result: Checked<T>) -> Option<T> {
        result.map_err(|fault| self.error(fault)).ok()
    }

    /// Reports why a default stands in for the term at `span`.
    pub fn replace(&self, span: Span, fault: Fault) {
        let mut findings = self.0.borrow_mut();
        findings.add(Severity::Error, fault);
        findings.replaced.insert(span);
    }

    /// Makes any error at `span` a warning. It lies in `field`, which version 1 ignored.
    pub fn tolerate(&self, span: Span, field: Span) {
        self.0.borrow_mut().tolerated.insert(span, field);
    }

    pub fn ignored_fields(&self) -> Vec<Span> {
        self.0.borrow().ignored_fields.clone()
    }

    /// Turns the errors so far into warnings, where they do no harm.
    pub fn demote(&self, is_harmless: impl Fn(Span) -> bool) {
        if self.is_stopped() {
            return;
        }
        let mut findings = self.0.borrow_mut();
        let harmless: Vec<Fault> = findings.errors.extract_if(.., |fault| is_harmless(fault.span)).collect();
        findings.warnings.extend(harmless);
    }

    /// Reports a limit that was passed. Nothing more is read.
    pub fn give_up(&self, fault: Fault) {
        let mut findings = self.0.borrow_mut();
        if !findings.is_closed {
            findings.errors.push(fault);
            findings.is_closed = true;
        }
    }

    /// Counts work that a small document can multiply.
    pub fn spend(&self, bytes: usize, span: Span) -> Checked<()> {
        let spent = self.0.borrow().spent.saturating_add(bytes);
        self.0.borrow_mut().spent = spent;
        if spent <= EXPANSION {
            return Ok(());
        }
        let fault = span.fault(format!("the document expands to more than {} MiB", EXPANSION >> 20));
        self.give_up(fault.clone());
        Err(fault)
    }

    pub fn has_errors(&self) -> bool {
        !self.0.borrow().errors.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.0.borrow().errors.len() >= DIAGNOSTICS
    }

    pub fn is_stopped(&self) -> bool {
        self.0.borrow().is_closed || self.is_full()
    }

    /// All faults, in the order of their places.
    pub fn faults(&self) -> Vec<(Severity, Fault)> {
        let findings = self.0.borrow();
        let errors = findings.errors.iter().map(|fault| (Severity::Error, fault.clone()));
        let warnings = findings.warnings.iter().map(|fault| (Severity::Warning, fault.clone()));
        let mut all: Vec<_> = errors.chain(warnings).collect();
        all.sort_by_key(|(_, fault)| (fault.span.file, fault.span.start));
        all
    }
}
