//! Arithmetic such as `done * 100 / total`, in conditions, texts and limits.

use std::sync::Arc;

use dwin_ui_widgets::Decimal;
use dwin_ui_widgets::parts::{Comparison, Computation, Expr, Formula, Operator, Ref, Rounded, ValueKind, Values};

use super::{Context, Env};
use crate::limits::{CASES, DECIMALS, FORMULA_BRACKETS};
use crate::report::{Checked, Fault, Span};
use crate::state::Declared;

/// A name with signs or spaces in it is looked for up to this length.
const LONGEST_NAME: usize = 80;

/// A formula, and the most decimals that any of its operands has.
#[derive(Clone)]
pub struct Parsed {
    pub formula: Formula,
    pub decimals: u8,
}

impl Parsed {
    pub fn operand(units: Expr, decimals: u8) -> Self {
        Self { formula: Formula::Operand(units, decimals), decimals }
    }

    pub fn value(value: &Declared, env: &Env) -> Self {
        Self::operand(env.read(value), value.decimals())
    }

    pub fn apply(self, operator: Operator, other: Self) -> Self {
        let formula = Formula::Binary(operator, Ref::Shared(Arc::new((self.formula, other.formula))));
        Self { formula, decimals: self.decimals.max(other.decimals) }
    }

    /// Its result in units of the last of so many decimals.
    pub fn rounded(self, decimals: u8) -> Expr {
        match self.formula {
            Formula::Operand(units, own) if own == decimals => units,
            formula => folded(Rounded(formula, decimals)),
        }
    }

    /// -1, 0 or 1 as it is less than, equal to or more than `other`.
    pub fn compared_with(self, other: Self) -> Expr {
        folded(Comparison(self.formula, other.formula))
    }
}

/// What reads no value is worked out now.
fn folded(computation: impl Computation + 'static) -> Expr {
    if computation.reads() == 0 {
        Expr::Const(computation.eval(&Values::new(&[])))
    } else {
        Expr::computed(computation)
    }
}

pub fn parse(cx: &Context<'_>, text: &str, span: Span, env: &Env) -> Checked<Parsed> {
    let mut parser = Parser { cx, env, span, rest: text.trim(), operands: 0 };
    let parsed = parser.sum(0)?;
    if parser.rest.is_empty() { Ok(parsed) } else { Err(parser.unexpected("`+`, `-`, `*` or `/`")) }
}

/// Of the errors from reading a text as a name and as a formula, the one that fits what was meant.
pub fn likelier(text: &str, as_name: Fault, as_formula: Fault) -> Fault {
    let is_near_a_name = as_name.help.as_ref().is_some_and(|help| help.starts_with("did you")) && !text.contains(' ');
    if text.contains(['+', '-', '*', '/', '(', ')']) && !is_near_a_name { as_formula } else { as_name }
}

struct Parser<'a> {
    cx: &'a Context<'a>,
    env: &'a Env,
    span: Span,
    rest: &'a str,
    operands: usize,
}

impl<'a> Parser<'a> {
    fn unexpected(&self, wanted: &str) -> Fault {
        match self.rest.chars().take(20).collect::<String>() {
            found if found.is_empty() => self.span.fault(format!("expected {wanted} at the end of this formula")),
            found => self.span.fault(format!("expected {wanted} in this formula, found `{found}`")),
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn eat(&mut self, sign: char) -> bool {
        let is_next = self.rest.starts_with(sign);
        if is_next {
            self.take(1);
        }
        is_next
    }

    fn operator(&mut self, among: [(char, Operator); 2]) -> Option<Operator> {
        let (_, operator) = among.into_iter().find(|(sign, _)| self.rest.starts_with(*sign))?;
        self.take(1);
        Some(operator)
    }

    fn sum(&mut self, depth: usize) -> Checked<Parsed> {
        let mut sum = self.product(depth)?;
        while let Some(operator) = self.operator([('+', Operator::Add), ('-', Operator::Subtract)]) {
            sum = sum.apply(operator, self.product(depth)?);
        }
        Ok(sum)
    }

    fn product(&mut self, depth: usize) -> Checked<Parsed> {
        let mut product = self.factor(depth)?;
        while let Some(operator) = self.operator([('*', Operator::Multiply), ('/', Operator::Divide)]) {
            product = product.apply(operator, self.factor(depth)?);
        }
        Ok(product)
    }

    fn factor(&mut self, depth: usize) -> Checked<Parsed> {
        if depth > FORMULA_BRACKETS {
            return Err(self.span.fault(format!("the brackets of a formula may nest {FORMULA_BRACKETS} deep at most")));
        }
        if self.declared_name().is_some() || !self.rest.starts_with(['-', '(']) {
            return self.operand();
        }
        if self.eat('-') {
            return Ok(Parsed::operand(Expr::Const(0), 0).apply(Operator::Subtract, self.factor(depth + 1)?));
        }
        self.eat('(');
        let inner = self.sum(depth + 1)?;
        if self.eat(')') { Ok(inner) } else { Err(self.unexpected("`)`")) }
    }

    /// The length of the longest name of a value that comes next. A name such as `z-offset` is not a difference.
    fn declared_name(&self) -> Option<usize> {
        let breaks = self.rest.char_indices().filter(|&(_, character)| !is_in_word(character)).map(|(at, _)| at);
        let ends = breaks.chain([self.rest.len()]).take_while(|&end| end <= LONGEST_NAME);
        ends.filter(|&end| self.cx.state.has(&self.rest[..end])).last()
    }

    fn operand(&mut self) -> Checked<Parsed> {
        self.operands += 1;
        if self.operands > CASES {
            return Err(self.span.fault(format!("a formula may have {CASES} terms at most")));
        }
        let word = self.rest.find(|character| !is_in_word(character)).unwrap_or(self.rest.len());
        let name = match self.declared_name().unwrap_or(word) {
            0 => return Err(self.unexpected("a number or the name of a value")),
            length => self.take(length),
        };
        let (width, height) = self.cx.panel.size;
        match name {
            _ if self.cx.state.has(name) => self.value(name),
            "screen.width" => Ok(Parsed::operand(Expr::Const(width.into()), 0)),
            "screen.height" => Ok(Parsed::operand(Expr::Const(height.into()), 0)),
            _ if name.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') => self.literal(name),
            _ => self.value(name),
        }
    }

    fn value(&self, name: &str) -> Checked<Parsed> {
        let value = self.cx.state.named(name, self.span)?;
        match value.kind {
            ValueKind::Number { .. } | ValueKind::Flag => Ok(Parsed::value(&value, self.env)),
            _ => Err(self.span.fault(format!("`{name}` is not a number, so a formula cannot use it"))),
        }
    }

    fn literal(&self, digits: &str) -> Checked<Parsed> {
        let decimals = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let number = digits.parse().ok().filter(|_| decimals <= DECIMALS as usize);
        let number = number.and_then(|number| Decimal::from_f64(number, decimals as u8));
        let refusal =
            || self.span.fault(format!("`{digits}` is not a number of up to nine digits and {DECIMALS} decimals"));
        number.map(|number| Parsed::operand(Expr::Const(number.units), number.decimals)).ok_or_else(refusal)
    }
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '.')
}
