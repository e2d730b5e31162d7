//! Conditions such as `"temperature > 25 && !eco"`, and the expressions that they become.

use std::sync::Arc;

use dwin_ui_widgets::parts::{Expr, Operation, Ref, ValueKind};

use crate::compiler::Compiler;
use crate::diagnostic::Checked;
use crate::limits::CASES;
use crate::style::Env;
use crate::syntax::{Span, Term};

pub(crate) const ALWAYS: Expr = Expr::Const(1);
pub(crate) const NEVER: Expr = Expr::Const(0);

pub(crate) fn choose(test: Expr, then: Expr, mut otherwise: Expr) -> Expr {
    if let Expr::Apply(inner) = otherwise.clone()
        && let Operation::If(same, _, rest) = &*inner
        && *same == test
    {
        otherwise = rest.clone();
    }
    match (&test, &then, &otherwise) {
        (Expr::Const(0), ..) => otherwise,
        (Expr::Const(_), ..) => then,
        (_, Expr::Const(one), Expr::Const(other)) if one == other => then,
        _ => Expr::Apply(Ref::Shared(Arc::new(Operation::If(test, then, otherwise)))),
    }
}

pub(crate) fn between(of: Expr, low: Expr, high: Expr) -> Expr {
    match (&of, &low, &high) {
        (Expr::Const(of), Expr::Const(low), Expr::Const(high)) => Expr::Const((low..=high).contains(&of).into()),
        (&Expr::Slot(slot), &Expr::Const(low), &Expr::Const(high)) if low == high => Expr::Is(slot, low),
        _ => Expr::Apply(Ref::Shared(Arc::new(Operation::Between(of, low, high)))),
    }
}

pub(crate) fn equal(one: Expr, other: Expr) -> Expr {
    between(one, other.clone(), other)
}

pub(crate) fn not(test: Expr) -> Expr {
    choose(test, NEVER, ALWAYS)
}

pub(crate) fn and(one: Expr, other: Expr) -> Expr {
    if other == ALWAYS { one } else { choose(one, other, NEVER) }
}

/// The numbers that a colour or a font size can be.
pub(crate) fn outcomes(expr: &Expr) -> Vec<i32> {
    let (mut found, mut open, mut seen) = (Vec::new(), vec![expr], std::collections::HashSet::new());
    while let Some(expr) = open.pop() {
        match expr {
            Expr::Const(number) => found.push(*number),
            Expr::Apply(operation) if seen.insert(std::ptr::from_ref::<Operation>(operation)) => {
                if let Operation::If(_, then, otherwise) = &**operation {
                    open.extend([then, otherwise]);
                }
            }
            _ => {}
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

impl Compiler<'_> {
    pub fn condition(&mut self, term: &Term, env: &Env) -> Checked<Expr> {
        if let Ok(fixed) = term.flag() {
            return Ok(Expr::Const(fixed.into()));
        }
        let text = term.text().map_err(|_| term.expected("a condition such as \"eco\" or \"speed > 100\""))?;
        self.parse_condition(&text, term.span, env)
    }

    pub fn parse_condition(&mut self, text: &str, span: Span, env: &Env) -> Checked<Expr> {
        if text.matches("&&").count() + text.matches("||").count() >= CASES {
            return Err(span.fault(format!("a condition may have {CASES} terms at most")));
        }
        text.split("||").try_fold(NEVER, |any, terms| {
            let all = terms
                .split("&&")
                .try_fold(ALWAYS, |all, term| self.comparison(term.trim(), span, env).map(|term| and(all, term)))?;
            Ok(choose(any, ALWAYS, all))
        })
    }

    fn comparison(&mut self, text: &str, span: Span, env: &Env) -> Checked<Expr> {
        let operator = ["==", "!=", "<=", ">=", "<", ">", "="]
            .into_iter()
            .find_map(|operator| Some((operator, text.split_once(operator)?)));
        let Some((operator, (left, right))) = operator.filter(|_| !self.values.has(text)) else {
            let name = text.strip_prefix('!').map_or(text, str::trim);
            let test = match name {
                "touch" if !self.values.has(name) => Expr::Const(self.panel.profile.touch.into()),
                "landscape" if !self.values.has(name) => Expr::Const((self.panel.size.0 > self.panel.size.1).into()),
                "focused" | "editing" | "pressed" if !self.values.has(name) => {
                    let focus = env.focus.clone().ok_or_else(|| {
                        span.fault(format!("`{name}` only has a meaning inside something that can be pressed"))
                    })?;
                    self.focus_is_shown |= name == "focused";
                    self.press_is_shown |= name == "pressed";
                    match name {
                        "focused" => focus,
                        "pressed" => self.pressed(env),
                        _ => env.editing.clone(),
                    }
                }
                _ => self.values.named(name, span)?.read(env),
            };
            return Ok(if name == text { test } else { not(test) });
        };
        let sides = [("screen.width", self.panel.size.0), ("screen.height", self.panel.size.1)];
        if let Some((name, side)) = sides.into_iter().find(|(name, _)| *name == left.trim() && !self.values.has(name)) {
            let pixels =
                right.trim().parse().map_err(|_| span.fault(format!("`{name}` is compared with a whole number")))?;
            return Ok(compare(Expr::Const(side.into()), operator, Expr::Const(pixels), Expr::Const(pixels)));
        }
        let (value, right) = (self.values.named(left.trim(), span)?, right.trim());
        let mismatch = || span.fault(format!("`{}` cannot be compared with `{right}`", left.trim()));
        // A number between two steps of the value is never equal to it.
        let (floor, ceiling) = match &value.kind {
            ValueKind::Options(options) => {
                let option = right.trim_matches(['\'', '"']);
                let index = options.iter().position(|known| **known == *option);
                let index = Expr::Const(
                    index.ok_or_else(|| span.unknown("option", option, options.iter().map(|known| &**known)))? as i32,
                );
                (index.clone(), index)
            }
            ValueKind::Flag => right
                .parse::<bool>()
                .map(|on| (Expr::Const(on.into()), Expr::Const(on.into())))
                .map_err(|_| mismatch())?,
            &ValueKind::Number { decimals, .. } => {
                match right.parse::<f64>().ok().filter(|number| number.is_finite()) {
                    Some(number) => {
                        let units = number * 10f64.powi(decimals.into());
                        (Expr::Const((units + 1e-6).floor() as i32), Expr::Const((units - 1e-6).ceil() as i32))
                    }
                    None => {
                        let other = self.values.named(right, span)?;
                        if !matches!(other.kind, ValueKind::Number { decimals: theirs, .. } if theirs == decimals) {
                            return Err(mismatch()
                                .help("two values can be compared if they are numbers with the same decimals"));
                        }
                        (other.read(env), other.read(env))
                    }
                }
            }
            _ => return Err(mismatch()),
        };
        Ok(compare(value.read(env), operator, floor, ceiling))
    }
}

fn compare(value: Expr, operator: &str, floor: Expr, ceiling: Expr) -> Expr {
    let (least, most) = (Expr::Const(i32::MIN), Expr::Const(i32::MAX));
    match operator {
        "==" | "=" => between(value, ceiling, floor),
        "!=" => not(between(value, ceiling, floor)),
        "<=" => between(value, least, floor),
        ">" => not(between(value, least, floor)),
        ">=" => between(value, ceiling, most),
        _ => not(between(value, ceiling, most)),
    }
}

/// `color`, or black where it would paint nothing.
pub(crate) fn opaque(color: &Expr) -> Expr {
    match outcomes(color)[..] {
        [lowest, ..] if lowest >= 0 => color.clone(),
        _ => choose(between(color.clone(), Expr::Const(0), Expr::Const(i32::MAX)), color.clone(), Expr::Const(0)),
    }
}
