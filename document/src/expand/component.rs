//! Parts with parameters, which a document defines once and uses like widgets.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::fields::Fields;
use crate::limits::NESTING;
use crate::report::{Checked, Report};
use crate::schema::{self, Kinds};
use crate::term::{Field, Kind, Term};

const MAX_PARAMETERS: usize = 32;
/// Version 1 had none of these, so a document's own component may have one's name, and then wins.
const NEWER_WIDGETS: [&str; 3] = ["Heatmap", "Keyboard", "Spinner"];

pub struct Component {
    /// Each parameter and its default, which is `Required` if it has none.
    pub params: Rc<[Field]>,
    pub body: Term,
}

/// All that can stand where a widget belongs.
pub struct Components {
    pub built_in: Kinds,
    pub own: BTreeMap<Rc<str>, Component>,
}

impl Components {
    pub fn read(root: &Term, built_in: Kinds, report: &Report) -> Self {
        let entries = root.field("components").and_then(|map| report.check(map.entries(report)));
        let mut own = BTreeMap::new();
        for Field { name, span, term, .. } in entries.unwrap_or_default() {
            if schema::find(built_in, &name).is_some() && !NEWER_WIDGETS.contains(&&*name) {
                report.error(span.fault(format!("`{name}` is a built-in widget; give the component another name")));
                continue;
            }
            let is_word = name.chars().all(|each| each.is_alphanumeric() || each == '_');
            if !is_word || !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
                let message = "a component is used like a widget, so its name must be one word, such as `StatusBar`";
                report.error(span.fault(message));
            }
            own.extend(report.check(Component::read(&term.as_call(), report)).map(|component| (name, component)));
        }
        Self { built_in, own }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.built_in.iter().map(|(name, _)| *name).chain(self.own.keys().map(|name| &**name))
    }

    /// The field that a bare first one stands for, in the widget or component `head`.
    pub fn primary(&self, head: &str) -> Option<Rc<str>> {
        let mut head = Rc::from(head);
        for _ in 0..NESTING {
            let Some(component) = self.own.get(&head) else {
                return schema::find(self.built_in, &head)?.primary.map(Rc::from);
            };
            if let Some(first) = component.params.first() {
                return Some(first.name.clone());
            }
            head = component.body.as_widget().head()?.into();
        }
        None
    }

    /// The name of each of a call's fields. It stays empty for a bare one that stands for nothing.
    pub fn name_fields(&self, call: &Term) -> Vec<Rc<str>> {
        let head = call.head().unwrap_or("");
        let params = self.own.get(head).map_or(&[][..], |component| &component.params);
        let mut names: Vec<Rc<str>> = Vec::new();
        for (index, field) in call.fields().iter().enumerate() {
            let is_free =
                |name: &&Rc<str>| !call.fields().iter().any(|field| field.name == **name) && !names.contains(name);
            let name = match params.get(index) {
                _ if !field.is_bare() => Some(field.name.clone()),
                _ if index == 0 => self.primary(head),
                // Version 1 goes by position, unless that would displace an earlier argument.
                Some(param) if names.contains(&param.name) => {
                    params.iter().map(|param| &param.name).find(is_free).cloned()
                }
                param => param.map(|param| param.name.clone()),
            };
            names.push(name.unwrap_or_default());
        }
        names
    }
}

impl Component {
    fn read(term: &Term, report: &Report) -> Checked<Self> {
        if term.head() != Some("Component") {
            return Ok(Self { params: [].into(), body: term.clone() });
        }
        let mut fields = Fields::new(term, Some("body"), report)?;
        let params = fields.take("params", false).and_then(|params| report.check(read_params(&params.as_call())));
        let body = fields.take("body", true).unwrap_or(Term::call(term.span, "None", Vec::new()));
        fields.finish();
        Ok(Self { params: params.unwrap_or_default(), body })
    }
}

fn read_params(term: &Term) -> Checked<Rc<[Field]>> {
    match &term.kind {
        Kind::Call(head, params)
            if head.is_empty() && params.len() <= MAX_PARAMETERS && !params.iter().any(Field::is_bare) =>
        {
            Ok(params.clone())
        }
        _ => Err(term.expected(&format!("up to {MAX_PARAMETERS} parameters, as in `(label: Required, size: 20)`"))),
    }
}
