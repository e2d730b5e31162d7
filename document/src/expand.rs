//! The third pass: each use of a component is replaced by its body, until only built-in widgets are left.

mod component;
mod substitute;

use std::cell::Cell;

use crate::fields::is_misspelling;
use crate::limits::{NESTING, WIDGETS};
use crate::report::{Checked, Report};
use crate::schema::{self, Kinds, RecordInfo};
use crate::term::{Field, Kind, Term};
use component::Component;
pub use component::Components;
use substitute::substitute;

pub const MAX_ARGUMENTS: usize = 96;

pub fn expand(root: &Term, version: i32, widgets: Kinds, report: &Report) -> Term {
    let expander =
        Expander { components: Components::read(root, widgets, report), version, count: Cell::new(0), report };
    let fields = root.fields().iter().map(|field| {
        let term = match (&*field.name, field.term.pairs()) {
            ("components", _) => nothing(&field.term),
            ("pages", Ok(pages)) => {
                let pages = pages.iter().map(|(name, page)| (name.clone(), expander.page(page)));
                Term { span: field.term.span, kind: Kind::Map(pages.collect()) }
            }
            _ => field.term.clone(),
        };
        Field { term, ..field.clone() }
    });
    root.with_fields(fields.collect())
}

fn nothing(term: &Term) -> Term {
    Term::call(term.span, "None", Vec::new())
}

struct Expander<'a> {
    components: Components,
    version: i32,
    count: Cell<usize>,
    report: &'a Report,
}

impl Expander<'_> {
    /// A page's `picture` is its own, even if its root is a component with a parameter of that name.
    fn page(&self, root: &Term) -> Term {
        let root = root.as_call();
        let (picture, rest): (Vec<Field>, _) =
            root.fields().iter().cloned().partition(|field| &*field.name == "picture");
        let expanded = self.widget(&root.with_fields(rest), 0);
        if picture.is_empty() {
            return expanded;
        }
        let widget = if expanded.is_none() { Term::call(root.span, "Stack", Vec::new()) } else { expanded };
        widget.with_fields(overridden(widget.fields(), picture))
    }

    fn widget(&self, term: &Term, nesting: usize) -> Term {
        if nesting >= NESTING {
            let fault = term.span.fault(format!("widgets nest more than {NESTING} deep here"));
            self.report.give_up(fault.help("a component must not use itself"));
        }
        if self.report.is_stopped() || term.is_none() {
            return nothing(term);
        }
        let call = term.as_widget();
        let head = call.head().unwrap_or("");
        let expanded = if let Some(component) = self.components.own.get(head) {
            self.body(component, &call).map(|body| self.widget(&body, nesting + 1))
        } else if let Some(record) = schema::find(self.components.built_in, head) {
            Ok(self.built_in(record, &call, nesting))
        } else if head.is_empty() {
            Err(term.expected("a widget such as `Label(\"Hello\")`"))
        } else {
            Err(term.span.unknown("widget", head, self.components.names()))
        };
        // The fields stay, so that an error among them is known to lie inside the widgets around it.
        self.report.check(expanded).unwrap_or_else(|| Term::call(term.span, "None", call.fields().to_vec()))
    }

    fn built_in(&self, record: &RecordInfo, call: &Term, nesting: usize) -> Term {
        self.count.set(self.count.get() + 1);
        if self.count.get() > WIDGETS {
            self.report.give_up(call.span.fault(format!("the document has more than {WIDGETS} widgets")));
        }
        let fields = call.fields().iter().enumerate().map(|(index, field)| {
            let name = record.primary.filter(|_| index == 0 && field.is_bare()).unwrap_or(&field.name);
            let holds_widgets = record.fields.iter().any(|known| known.name == name && known.holds_widgets);
            let term = match &field.term.kind {
                _ if !holds_widgets => field.term.clone(),
                Kind::List(items) => {
                    let items = items.iter().map(|item| self.widget(item, nesting + 1));
                    Term { span: field.term.span, kind: Kind::List(items.collect()) }
                }
                _ => self.widget(&field.term, nesting + 1),
            };
            Field { term, ..field.clone() }
        });
        call.with_fields(fields.collect())
    }

    /// The body with the arguments of `call` in place of its parameters. Fields that are no parameter go to the
    /// body's outermost widget.
    fn body(&self, component: &Component, call: &Term) -> Checked<Term> {
        let (arguments, extra) = self.bind(component, call)?;
        let body = substitute(&component.body, &arguments, self.report)?;
        if extra.is_empty() {
            return Ok(body);
        }
        if self.version == 1 && matches!(body.kind, Kind::Text(_)) {
            extra.iter().for_each(|field| self.tolerate(field));
        }
        let body = body.as_widget();
        let mut own = body.fields().to_vec();
        if let Some(first) = own.first_mut().filter(|first| first.is_bare()) {
            first.name = body.head().and_then(|head| self.components.primary(head)).unwrap_or_default();
        }
        Ok(body.with_fields(overridden(&own, extra)))
    }

    /// The value of each parameter, and the fields that are no parameter.
    fn bind(&self, component: &Component, call: &Term) -> Checked<(Vec<Field>, Vec<Field>)> {
        if call.fields().len() > MAX_ARGUMENTS {
            return Err(call.span.fault(format!("this has more than {MAX_ARGUMENTS} fields")));
        }
        self.report.spend(64 * call.fields().len(), call.span)?;
        let names = self.components.name_fields(call);
        let mut arguments = component.params.to_vec();
        let mut extra = Vec::new();
        for (index, (field, name)) in call.fields().iter().zip(&names).enumerate() {
            let Some(argument) = arguments.iter_mut().find(|param| param.name == *name) else {
                extra.push(Field { name: name.clone(), ..field.clone() });
                continue;
            };
            if names[..index].contains(name) {
                self.report.error_since_version_2(self.version, field.span.fault(format!("`{name}` is given twice")));
            } else if index > 0 && field.is_bare() {
                let fault = field.span.fault("this needs the name of its field, as in `name: value`");
                self.report.error_since_version_2(self.version, fault.help(format!("it is taken as `{name}`")));
            }
            argument.term = field.term.clone();
        }
        let Some(missing) = arguments.iter().find(|argument| argument.term.head() == Some("Required")) else {
            return Ok((arguments, extra));
        };
        Err(match extra.iter().find(|field| !field.is_bare() && is_misspelling(&field.name, &missing.name)) {
            Some(field) => field.span.unknown("parameter", &field.name, [&*missing.name]),
            None => call.span.fault(format!("`{}` needs the parameter `{}`", call.head().unwrap_or(""), missing.name)),
        })
    }

    /// Version 1 dropped the fields that were passed to a bare text, so an error in one must not stop the document.
    fn tolerate(&self, field: &Field) {
        self.report.tolerate(field.span, field.extent);
        field.term.walk(&mut |term| {
            term.spans().for_each(|span| self.report.tolerate(span, field.extent));
            true
        });
    }
}

fn overridden(own: &[Field], extra: Vec<Field>) -> Vec<Field> {
    let is_kept = |field: &&Field| field.is_bare() || extra.iter().all(|added| added.name != field.name);
    let kept: Vec<Field> = own.iter().filter(is_kept).cloned().collect();
    [kept, extra].concat()
}
