//! Conditions such as `"temperature > 25 && !eco"`.

use dwin_ui_widgets::parts::{Expr, ValueKind};

use super::{Context, Env, Place};
use crate::expr::{ALWAYS, NEVER, and, between, choose, not};
use crate::limits::CASES;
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
    text.split("||").try_fold(NEVER, |any, terms| {
        let all = terms.split("&&").try_fold(ALWAYS, |all, text| Ok(and(all, term(cx, text.trim(), span, env)?)))?;
        Ok(choose(any, ALWAYS, all))
    })
}

fn term(cx: &Context<'_>, text: &str, span: Span, env: &Env) -> Checked<Expr> {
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
        _ if cx.state.has(name) => Ok(env.read(&cx.state.named(name, span)?)),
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
    Ok(compare(env.read(&value), operator, floor, ceiling))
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
            if !matches!(other.kind, ValueKind::Number { decimals: theirs, .. } if theirs == decimals) {
                return Err(mismatch().help("two values can be compared if they are numbers with the same decimals"));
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
