//! Puts a component's arguments in place of its `$parameters`.

use crate::limits::TEXT_BYTES;
use crate::report::{Checked, Report};
use crate::syntax::too_long;
use crate::term::{Field, Kind, Term};

/// Roughly the memory of one term.
const TERM_BYTES: usize = 32;

pub fn substitute(term: &Term, arguments: &[Field], report: &Report) -> Checked<Term> {
    report.spend(TERM_BYTES, term.span)?;
    let inner = |term: &Term| substitute(term, arguments, report);
    let pairs = |pairs: &[(Term, Term)]| {
        pairs.iter().map(|(key, value)| Ok((inner(key)?, inner(value)?))).collect::<Checked<_>>()
    };
    let kind = match &term.kind {
        Kind::Text(text) if text.contains('$') => return interpolate(text, term, arguments, report),
        Kind::Call(name, fields) => {
            let each = |field: &Field| Ok(Field { term: inner(&field.term)?, ..field.clone() });
            Kind::Call(name.clone(), fields.iter().map(each).collect::<Checked<_>>()?)
        }
        Kind::List(items) => {
            let mut all = Vec::new();
            for item in &**items {
                // A list that is passed into a list is spliced in.
                match inner(item)? {
                    Term { kind: Kind::List(passed), .. } if matches!(item.kind, Kind::Text(_)) => {
                        report.spend(TERM_BYTES * passed.len(), term.span)?;
                        all.extend_from_slice(&passed);
                    }
                    other => all.push(other),
                }
            }
            Kind::List(all.into())
        }
        Kind::Map(entries) => Kind::Map(pairs(entries)?),
        Kind::Object(entries) => Kind::Object(pairs(entries)?),
        Kind::Text(_) | Kind::Number(..) => term.kind.clone(),
    };
    Ok(Term { span: term.span, kind })
}

/// `"$name"` alone stands for any argument. Inside longer text it stands for a text or a number.
fn interpolate(text: &str, term: &Term, arguments: &[Field], report: &Report) -> Checked<Term> {
    let find = |name: &str| arguments.iter().find(|argument| *argument.name == *name).map(|argument| &argument.term);
    if let Some(whole) = text.strip_prefix('$').and_then(find) {
        // It is shared here, but each use becomes a copy in the model.
        whole.walk(&mut |inner| report.spend(weight(inner), term.span).is_ok());
        return Ok(whole.clone());
    }
    let mut pieces = text.split('$');
    let mut result = pieces.next().unwrap_or("").to_owned();
    for piece in pieces {
        let end = piece.find(|each: char| !each.is_alphanumeric() && each != '_').unwrap_or(piece.len());
        let (name, rest) = piece.split_at(end);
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
    report.spend(result.len(), term.span)?;
    Ok(Term { span: term.span, kind: Kind::Text(result.into()) })
}

fn weight(term: &Term) -> usize {
    if let Kind::Text(text) = &term.kind { 1 + text.len() } else { TERM_BYTES / 4 }
}
