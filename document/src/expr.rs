//! Builds the runtime's expressions, and folds what is known when the document is compiled.

use std::sync::Arc;

use dwin_ui_widgets::parts::{Expr, Operation, Ref};

/// Paints nothing.
pub const NO_COLOR: Expr = Expr::Const(-1);
/// Stands for the page's picture, where a colour says what lies behind a widget.
pub const PICTURE: i32 = -2;
pub const ALWAYS: Expr = Expr::Const(1);
pub const NEVER: Expr = Expr::Const(0);

pub fn choose(test: Expr, then: Expr, mut otherwise: Expr) -> Expr {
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

pub fn between(of: Expr, low: Expr, high: Expr) -> Expr {
    match (&of, &low, &high) {
        (Expr::Const(of), Expr::Const(low), Expr::Const(high)) => Expr::Const((low..=high).contains(&of).into()),
        (&Expr::Slot(slot), &Expr::Const(low), &Expr::Const(high)) if low == high => Expr::Is(slot, low),
        _ => Expr::Apply(Ref::Shared(Arc::new(Operation::Between(of, low, high)))),
    }
}

pub fn equal(one: Expr, other: Expr) -> Expr {
    between(one, other.clone(), other)
}

pub fn not(test: Expr) -> Expr {
    choose(test, NEVER, ALWAYS)
}

pub fn and(one: Expr, other: Expr) -> Expr {
    if other == ALWAYS { one } else { choose(one, other, NEVER) }
}

/// The numbers that a colour or a font size can be.
pub fn outcomes(expr: &Expr) -> Vec<i32> {
    let mut found = Vec::new();
    let mut open = vec![expr];
    let mut seen = std::collections::HashSet::new();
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

pub fn at_least(of: Expr, least: i32) -> Expr {
    between(of, Expr::Const(least), Expr::Const(i32::MAX))
}

/// `color`, or `behind` where it would paint nothing.
pub fn over(color: &Expr, behind: Expr) -> Expr {
    match outcomes(color)[..] {
        [lowest, ..] if lowest >= 0 => color.clone(),
        _ => choose(at_least(color.clone(), 0), color.clone(), behind),
    }
}
