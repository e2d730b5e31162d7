//! Parts with parameters, which a document defines once and uses like widgets.

use std::rc::Rc;

use crate::compiler::Compiler;
use crate::diagnostic::Checked;
use crate::fields::Fields;
use crate::limits::TEXT_BYTES;
use crate::syntax::{Field, Kind, Term, too_long};

pub(crate) struct Component {
    /// Each parameter and its default, which is `Required` if it has none.
    params: Rc<[Field]>,
    body: Term,
}

impl Compiler<'_> {
    pub fn declare_components(&mut self, entries: Vec<Field>) {
        for Field { name, span, term } in entries {
            if crate::widget::names().any(|known| known == &*name) {
                self.report
                    .error(span.fault(format!("`{name}` is a built-in widget; give the component another name")));
                continue;
            }
            if !name.starts_with(|first: char| first.is_ascii_alphabetic())
                || !name.chars().all(|each| each.is_alphanumeric() || each == '_')
            {
                self.report.error(
                    span.fault("a component is used like a widget, so its name must be one word, such as `StatusBar`"),
                );
            }
            let mut component = Component { params: [].into(), body: term.clone() };
            if term.head() == Some("Component") {
                let Some(mut fields) = self.report.check(Fields::new(&term, "body", &self.report)) else { continue };
                let named = |term: &Term| match &term.kind {
                    Kind::Call(head, params)
                        if head.is_empty()
                            && params.len() <= 32
                            && params.iter().all(|param| !param.name.is_empty()) =>
                    {
                        Ok(params.clone())
                    }
                    _ => Err(term.expected("up to 32 parameters, as in `(label: Required, size: 20)`")),
                };
                component.params = fields.get("params", named).unwrap_or(component.params);
                let Some(body) = fields.need("body", |term| Ok(term.clone())) else { continue };
                component.body = body;
                fields.finish();
            }
            self.components.insert(name, Rc::new(component));
        }
    }

    /// The body with the arguments of `call` in place of its parameters. Fields that are no parameter go to the
    /// body's outermost widget.
    pub fn expand_component(&mut self, component: &Component, call: &Term) -> Checked<Term> {
        let Kind::Call(name, given) = &call.kind else { return Err(call.expected("a widget")) };
        let (mut arguments, mut extra) = (component.params.to_vec(), Vec::new());
        for (index, field) in given.iter().enumerate() {
            self.spend(64, call.span)?;
            let by_position = field.name.is_empty().then_some(index).filter(|&index| index < arguments.len());
            match by_position.or_else(|| arguments.iter().position(|param| param.name == field.name)) {
                Some(param) => arguments[param].term = field.term.clone(),
                None => extra.push(field.clone()),
            }
        }
        if let Some(missing) = arguments.iter().find(|argument| argument.term.head() == Some("Required")) {
            let misspelt = extra
                .iter()
                .find(|field| field.name.len() < 40 && strsim::damerau_levenshtein(&field.name, &missing.name) <= 2);
            let absent = call.span.fault(format!("`{name}` needs the parameter `{}`", missing.name));
            return Err(misspelt.map_or(absent, |field| field.span.unknown("parameter", &field.name, [&*missing.name])));
        }
        let mut body = self.substitute(&component.body, &arguments)?;
        if let Kind::Call(_, fields) = &mut body.kind {
            let kept = fields
                .iter()
                .filter(|field| field.name.is_empty() || extra.iter().all(|added| added.name != field.name));
            *fields = kept.chain(&extra).cloned().collect();
        }
        Ok(body)
    }

    fn substitute(&mut self, term: &Term, arguments: &[Field]) -> Checked<Term> {
        self.spend(32, term.span)?;
        let kind = match &term.kind {
            Kind::Text(text) if text.contains('$') => return self.interpolate(text, term, arguments),
            Kind::Call(name, fields) => {
                let each =
                    |field: &Field| Ok(Field { term: self.substitute(&field.term, arguments)?, ..field.clone() });
                Kind::Call(name.clone(), fields.iter().map(each).collect::<Checked<_>>()?)
            }
            Kind::List(items) => {
                let mut all = Vec::new();
                for item in &**items {
                    // A list that is passed into a list is spliced in.
                    match self.substitute(item, arguments)? {
                        Term { kind: Kind::List(inner), .. } if matches!(item.kind, Kind::Text(_)) => {
                            self.spend(32 * inner.len(), term.span)?;
                            all.extend_from_slice(&inner);
                        }
                        other => all.push(other),
                    }
                }
                Kind::List(all.into())
            }
            Kind::Map(entries) => {
                let each = |(key, value): &(Term, Term)| {
                    Ok((self.substitute(key, arguments)?, self.substitute(value, arguments)?))
                };
                Kind::Map(entries.iter().map(each).collect::<Checked<_>>()?)
            }
            other => other.clone(),
        };
        Ok(Term { span: term.span, kind })
    }

    /// `"$name"` alone stands for any argument. Inside longer text it stands for a text or a number.
    fn interpolate(&mut self, text: &str, term: &Term, arguments: &[Field]) -> Checked<Term> {
        let find =
            |name: &str| arguments.iter().find(|argument| *argument.name == *name).map(|argument| &argument.term);
        if let Some(whole) = text.strip_prefix('$').and_then(find) {
            return Ok(whole.clone());
        }
        let mut pieces = text.split('$');
        let mut result = pieces.next().unwrap_or("").to_owned();
        for piece in pieces {
            let (name, rest) =
                piece.split_at(piece.find(|each: char| !each.is_alphanumeric() && each != '_').unwrap_or(piece.len()));
            match find(name).map(|argument| (argument, &argument.kind)) {
                Some((_, Kind::Text(text))) => result += text,
                Some((_, Kind::Number(number, decimals))) => result += &format!("{number:.*}", usize::from(*decimals)),
                Some((argument, _)) => return Err(argument.expected("a text or a number, as it goes into a text")),
                None => result += &format!("${name}"),
            }
            result += rest;
            if result.len() > TEXT_BYTES {
                return Err(too_long(term.span));
            }
        }
        self.spend(result.len(), term.span)?;
        Ok(Term { span: term.span, kind: Kind::Text(result.into()) })
    }
}
