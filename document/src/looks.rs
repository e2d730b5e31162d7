//! Finds the colours and backgrounds that a text can have together. Each pair costs room on the panel.

use std::collections::BTreeSet;

use dwin_ui_widgets::parts::{Expr, Operation};

/// Past so many cases, the text is drawn and not stored.
const MAX_CASES: usize = 512;

/// Conditions that are taken to hold or not.
type Assumptions<'a> = Vec<(&'a Expr, bool)>;

/// Why an expression has no value yet.
enum Open<'a> {
    /// It depends on this condition.
    Condition(&'a Expr),
    /// It can be any number.
    Anything,
}

/// Every pair of values that two colours can have at once, unless one can be anything.
pub fn pairs(color: &Expr, behind: &Expr) -> Option<Vec<(i32, i32)>> {
    let mut found = BTreeSet::new();
    let mut open: Vec<Assumptions<'_>> = vec![Vec::new()];
    for _ in 0..MAX_CASES {
        let Some(assumed) = open.pop() else { return Some(found.into_iter().collect()) };
        match value(color, &assumed).and_then(|color| Ok((color, value(behind, &assumed)?))) {
            Ok(pair) => _ = found.insert(pair),
            Err(Open::Condition(test)) => {
                open.extend([false, true].map(|holds| [&assumed[..], &[(test, holds)]].concat()));
            }
            Err(Open::Anything) => return None,
        }
    }
    None
}

fn value<'a>(expr: &'a Expr, assumed: &Assumptions<'a>) -> Result<i32, Open<'a>> {
    match expr {
        Expr::Const(number) => Ok(*number),
        Expr::Apply(operation) => match &**operation {
            Operation::If(test, then, otherwise) => {
                value(if holds(test, assumed)? { then } else { otherwise }, assumed)
            }
            _ => Err(Open::Anything),
        },
        _ => Err(Open::Anything),
    }
}

fn holds<'a>(test: &'a Expr, assumed: &Assumptions<'a>) -> Result<bool, Open<'a>> {
    let excludes = |other: &Expr| matches!((test, other), (Expr::Is(one, _), Expr::Is(other, _)) if one == other);
    if let Some(&(_, holds)) = assumed.iter().find(|(known, _)| *known == test) {
        return Ok(holds);
    }
    if assumed.iter().any(|&(known, holds)| holds && excludes(known)) {
        return Ok(false);
    }
    let operation = match test {
        Expr::Const(number) => return Ok(*number != 0),
        Expr::Apply(operation) => &**operation,
        _ => return Err(Open::Condition(test)),
    };
    match operation {
        Operation::If(first, then, otherwise) => holds(if holds(first, assumed)? { then } else { otherwise }, assumed),
        Operation::Between(of, Expr::Const(low), Expr::Const(high)) => match value(of, assumed) {
            Ok(number) => Ok((*low..=*high).contains(&number)),
            Err(Open::Anything) => Err(Open::Condition(test)),
            Err(condition) => Err(condition),
        },
        _ => Err(Open::Condition(test)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::{NO_COLOR, choose, over};

    #[test]
    fn colours_that_change_together_make_no_mixed_pairs() {
        let when = |test: Expr, then: i32, otherwise: Expr| choose(test, Expr::Const(then), otherwise);
        let color = when(Expr::Is(4, 1), 10, Expr::Const(11));
        let behind = over(&when(Expr::Is(4, 1), 20, NO_COLOR), when(Expr::Is(4, 2), 21, Expr::Const(22)));
        assert_eq!(pairs(&color, &behind), Some(vec![(10, 20), (11, 21), (11, 22)]));
        assert_eq!(pairs(&Expr::Slot(8), &behind), None);
    }
}
