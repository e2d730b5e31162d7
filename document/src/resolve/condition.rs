//! Conditions such as `"temperature > 25 && !eco"`.

use dwin_ui_widgets::parts::{Expr, MISSING, ValueKind};

use super::formula::{self, Parsed};
use super::{Context, Env, Place};
use crate::expr::{ALWAYS, NEVER, and, between, choose, equal, not};
use crate::limits::{CASES, FORMULA_BRACKETS};
use crate::model::Condition;
use crate::report::{Checked, Span};
use crate::state::Declared;

const OPERATORS: [&str; 7] = ["==", "!=", "<=", ">=", "<", ">", "="];

pub fn optional(cx: &Context<'_>, condition: Option<&Condition>, at: Place<'_>, env: &Env) -> Option<Expr> {
    match condition? {
        &Condition::Fixed(holds) => Some(Expr::Const(holds.into())),
        Condition::Expression(text) => cx.report.check(parse(cx, text, at.span, env)),
    }
}

pub fn parse(cx: &Context<'_>, text: &str, span: Span, env: &Env) -> Checked<Expr> {
    if text.matches("&&").count() + text.matches("||").count() >= CASES {
        return Err(span.fault(format!("a condition may have {CASES} terms at most")));
    }
    alternatives(cx, text, span, env, 0)
}

fn alternatives(cx: &Context<'_>, text: &str, span: Span, env: &Env, depth: usize) -> Checked<Expr> {
    split(text, "||").into_iter().try_fold(NEVER, |any, terms| {
        let each = |all, text: &str| Ok(and(all, term(cx, text.trim(), span, env, depth)?));
        Ok(choose(any, ALWAYS, split(terms, "&&").into_iter().try_fold(ALWAYS, each)?))
    })
}

/// Splits outside brackets. A lone bracket can only be part of a name, so then there are none.
fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    if !is_balanced(text) {
        return text.split(separator).collect();
    }
    let mut parts = Vec::new();
    let mut start = 0;
    for (at, _) in text.match_indices(separator) {
        if is_balanced(&text[start..at]) {
            parts.push(&text[start..at]);
            start = at + separator.len();
        }
    }
    parts.push(&text[start..]);
    parts
}

fn is_balanced(text: &str) -> bool {
    let step = |open: usize, byte: u8| match byte {
        b'(' => Some(open + 1),
        b')' => open.checked_sub(1),
        _ => Some(open),
    };
    text.bytes().try_fold(0, step) == Some(0)
}

fn bracketed(text: &str) -> Option<&str> {
    text.trim().strip_prefix('(')?.strip_suffix(')').filter(|inner| is_balanced(inner))
}

/// Names may hold signs and brackets, so a term is first read as one that has no arithmetic.
fn term(cx: &Context<'_>, text: &str, span: Span, env: &Env, depth: usize) -> Checked<Expr> {
    let plain_error = match plain_term(cx, text, span, env) {
        Ok(test) => return Ok(test),
        Err(error) => error,
    };
    if depth >= FORMULA_BRACKETS {
        return Err(span.fault(format!("the brackets of a condition may nest {FORMULA_BRACKETS} deep at most")));
    }
    if let Some(inner) = bracketed(text) {
        return alternatives(cx, inner, span, env, depth + 1);
    }
    if let Some(negated) = text.strip_prefix('!').filter(|rest| rest.contains('(')) {
        return term(cx, negated.trim(), span, env, depth + 1).map(not);
    }
    if let Some(inner) = text.strip_prefix("missing").and_then(bracketed) {
        let parsed = formula::parse(cx, inner, span, env)?;
        let decimals = parsed.decimals;
        return Ok(equal(parsed.rounded(decimals), Expr::Const(MISSING)));
    }
    arithmetic_term(cx, text, span, env).map_err(|error| formula::likelier(text, plain_error, error))
}

fn arithmetic_term(cx: &Context<'_>, text: &str, span: Span, env: &Env) -> Checked<Expr> {
    let split = OPERATORS.into_iter().find_map(|operator| Some((operator, text.split_once(operator)?)));
    let (operator, (left, right)) = split.unwrap_or(("!=", (text, "0")));
    let side = |text| formula::parse(cx, text, span, env);
    let order = Parsed::compared_with(side(left)?, side(right)?);
    let holds = |low, high| between(order.clone(), Expr::Const(low), Expr::Const(high));
    Ok(match operator {
        "==" | "=" => holds(0, 0),
        "!=" => choose(holds(1, 1), ALWAYS, holds(-1, -1)),
        "<=" => holds(-1, 0),
        ">=" => holds(0, 1),
        "<" => holds(-1, -1),
        _ => holds(1, 1),
    })
}

/// Nothing holds of a reading that is missing.
fn unless_missing(value: &Declared, env: &Env, test: Expr) -> Expr {
    if value.is_reading { choose(equal(env.read(value), Expr::Const(MISSING)), NEVER, test) } else { test }
}

fn plain_term(cx: &Context<'_>, text: &str, span: Span, env: &Env) -> Checked<Expr> {
    let split = OPERATORS.into_iter().find_map(|operator| Some((operator, text.split_once(operator)?)));
    match (split.filter(|_| !cx.state.has(text)), text.strip_prefix('!')) {
        (Some((operator, (left, right))), _) => comparison(cx, left.trim(), operator, right.trim(), span, env),
        (None, Some(name)) => word(cx, name.trim(), span, env).map(not),
        (None, None) => word(cx, text, span, env),
    }
}

/// A value of the document wins over a built-in word.
fn word(cx: &Context<'_>, name: &str, span: Span, env: &Env) -> Checked<Expr> {
    match name {
        _ if cx.state.has(name) => {
            cx.state.named(name, span).map(|value| unless_missing(&value, env, env.read(&value)))
        }
        "touch" => Ok(Expr::Const(cx.panel.profile.touch.into())),
        "landscape" => Ok(Expr::Const((cx.panel.size.0 > cx.panel.size.1).into())),
        "focused" | "editing" | "pressed" if env.focus.is_none() => {
            Err(span.fault(format!("`{name}` only has a meaning inside something that can be pressed")))
        }
        "focused" => {
            env.feedback.shows_focus.set(true);
            Ok(env.is_focused())
        }
        "pressed" => {
            env.feedback.shows_press.set(true);
            Ok(cx.pressed(env))
        }
        "editing" => Ok(env.editing.clone()),
        _ => cx.state.named(name, span).map(|value| env.read(&value)),
    }
}

fn comparison(cx: &Context<'_>, left: &str, operator: &str, right: &str, span: Span, env: &Env) -> Checked<Expr> {
    let sides = [("screen.width", cx.panel.size.0), ("screen.height", cx.panel.size.1)];
    if let Some((name, side)) = sides.into_iter().find(|(name, _)| *name == left && !cx.state.has(name)) {
        let pixels = right.parse().map_err(|_| span.fault(format!("`{name}` is compared with a whole number")))?;
        return Ok(compare(Expr::Const(side.into()), operator, Expr::Const(pixels), Expr::Const(pixels)));
    }
    let value = cx.state.named(left, span)?;
    let (floor, ceiling) = bounds(cx, (left, &value), right, span, env)?;
    Ok(unless_missing(&value, env, compare(env.read(&value), operator, floor, ceiling)))
}

/// The right side in the units of the value, rounded down and up. A number between two steps is never equal to it.
fn bounds(
    cx: &Context<'_>,
    (left, value): (&str, &Declared),
    right: &str,
    span: Span,
    env: &Env,
) -> Checked<(Expr, Expr)> {
    let mismatch = || span.fault(format!("`{left}` cannot be compared with `{right}`"));
    let exact = match value.kind {
        ValueKind::Options(ref options) => {
            let option = right.trim_matches(['\'', '"']);
            let index = options.iter().position(|known| **known == *option);
            let unknown = || span.unknown("option", option, options.iter().map(|known| &**known));
            Expr::Const(index.ok_or_else(unknown)? as i32)
        }
        ValueKind::Flag => Expr::Const(right.parse::<bool>().map_err(|_| mismatch())?.into()),
        ValueKind::Number { decimals, .. } => {
            if let Some(number) = right.parse::<f64>().ok().filter(|number| number.is_finite()) {
                let units = number * 10f64.powi(decimals.into());
                return Ok((Expr::Const((units + 1e-6).floor() as i32), Expr::Const((units - 1e-6).ceil() as i32)));
            }
            let other = cx.state.named(right, span)?;
            // Any other pair of numbers is compared as a formula.
            if other.is_reading
                || !matches!(other.kind, ValueKind::Number { decimals: theirs, .. } if theirs == decimals)
            {
                return Err(mismatch());
            }
            env.read(&other)
        }
        _ => return Err(mismatch()),
    };
    Ok((exact.clone(), exact))
}

fn compare(value: Expr, operator: &str, floor: Expr, ceiling: Expr) -> Expr {
    match operator {
        "==" | "=" => between(value, ceiling, floor),
        "!=" => not(between(value, ceiling, floor)),
        "<=" => between(value, Expr::Const(i32::MIN), floor),
        ">" => not(between(value, Expr::Const(i32::MIN), floor)),
        ">=" => between(value, ceiling, Expr::Const(i32::MAX)),
        _ => not(between(value, ceiling, Expr::Const(i32::MAX))),
    }
}
