//! Reads the structure of RON, keeping the place of every term.
//!
//! The `ron` crate reads the literals. It cannot do the rest: it stops at the first fault, and keeps no places.

use std::rc::Rc;

use crate::diagnostic::{Checked, Fault};
use crate::limits::{BRACKETS, TEXT_BYTES};

/// Bytes of the source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Term {
    pub span: Span,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Text(Rc<str>),
    /// A number, and how many decimals it was written with.
    Number(f64, u8),
    /// `Name`, `Name(…)` or `(…)`. A field written by position has an empty name.
    Call(Rc<str>, Rc<[Field]>),
    List(Rc<[Term]>),
    Map(Rc<[(Term, Term)]>),
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub name: Rc<str>,
    pub span: Span,
    pub term: Term,
}

pub(crate) fn parse(source: &str) -> Checked<Term> {
    let mut parser = Parser { source, at: 0 };
    parser.skip()?;
    while parser.rest().starts_with("#!") {
        parser.at += parser.rest().find(']').ok_or_else(|| parser.here().fault("this attribute never ends"))? + 1;
        parser.skip()?;
    }
    let term = parser.term(0)?;
    parser.skip()?;
    if parser.rest().is_empty() { Ok(term) } else { Err(parser.unexpected("the end of the file")) }
}

struct Parser<'a> {
    source: &'a str,
    at: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn here(&self) -> Span {
        Span { start: self.at, end: self.at + self.rest().chars().next().map_or(0, char::len_utf8) }
    }

    fn since(&self, start: usize) -> Span {
        Span { start, end: self.at }
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let Some(found) = self.rest().chars().next() else {
            let end = self.source.trim_end().len();
            return Span { start: end, end }.fault(format!("expected {wanted}, but the file ends"));
        };
        let fault = self.here().fault(format!(
            "expected {wanted}, found `{}`",
            found.escape_debug().collect::<String>().replace("\\\"", "\"")
        ));
        match found {
            '“' | '”' | '„' | '‘' | '’' | '\'' => {
                fault.help("text goes in straight double quotes: \"like this\"")
            }
            '#' => fault.help("a colour goes in quotes, as in \"#ff8800\"; a comment starts with //"),
            '=' => fault.help("a field is written `name: value`"),
            _ => fault,
        }
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|each| !wanted(each)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn eat(&mut self, wanted: &str) -> bool {
        let found = self.rest().starts_with(wanted);
        self.at += if found { wanted.len() } else { 0 };
        found
    }

    /// Passes over blanks and comments.
    fn skip(&mut self) -> Checked<()> {
        loop {
            self.take_while(|each| each.is_whitespace() || each == '\u{FEFF}');
            let start = self.here();
            if self.eat("//") {
                self.take_while(|each| each != '\n');
            } else if self.eat("/*") {
                let mut open = 1;
                while open > 0 {
                    self.take_while(|each| each != '*' && each != '/');
                    match () {
                        () if self.eat("*/") => open -= 1,
                        () if self.eat("/*") => open += 1,
                        () if self.rest().is_empty() => return Err(start.fault("this comment never ends")),
                        () => self.at += 1,
                    }
                }
            } else {
                return Ok(());
            }
        }
    }

    fn term(&mut self, depth: usize) -> Checked<Term> {
        self.skip()?;
        let start = self.at;
        if depth > BRACKETS {
            return Err(self.here().fault(format!("brackets nest more than {BRACKETS} deep")));
        }
        let kind = match self.rest().as_bytes() {
            [b'"', ..] | [b'r', b'"' | b'#', ..] => Kind::Text(self.text()?),
            [b'0'..=b'9' | b'-' | b'+' | b'.', ..] => self.number()?,
            [b'[', ..] => Kind::List(self.sequence("]", |parser| parser.term(depth + 1))?),
            [b'{', ..] => Kind::Map(self.sequence("}", |parser| parser.entry(depth + 1))?),
            [b'(' | b'_' | b'a'..=b'z' | b'A'..=b'Z', ..] => return self.call(depth),
            _ => return Err(self.unexpected("a value")),
        };
        Ok(Term { span: self.since(start), kind })
    }

    fn name(&mut self) -> &'a str {
        self.take_while(|each| each.is_alphanumeric() || each == '_')
    }

    fn call(&mut self, depth: usize) -> Checked<Term> {
        let start = self.at;
        let name = self.name();
        let mut span = self.since(start);
        self.skip()?;
        let fields = if self.rest().starts_with('(') {
            self.sequence(")", |parser| parser.field(depth + 1))?
        } else {
            [].into()
        };
        if name.is_empty() {
            span = self.since(start);
        }
        Ok(match &*fields {
            [only] if name == "Some" => only.term.clone(),
            _ => Term { span, kind: Kind::Call(name.into(), fields) },
        })
    }

    fn field(&mut self, depth: usize) -> Checked<Field> {
        let start = self.at;
        let (name, span) = (self.name(), self.since(start));
        self.skip()?;
        if !name.is_empty() && self.eat(":") {
            return Ok(Field { name: name.into(), span, term: self.term(depth)? });
        }
        self.at = start;
        self.term(depth).map(|term| Field { name: "".into(), span: term.span, term })
    }

    fn entry(&mut self, depth: usize) -> Checked<(Term, Term)> {
        let key = self.term(depth)?;
        self.skip()?;
        if self.eat(":") { Ok((key, self.term(depth)?)) } else { Err(self.unexpected("`:`")) }
    }

    fn sequence<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Rc<[T]>> {
        let (open, mut items, mut separated) = (self.here(), Vec::new(), true);
        self.at += 1;
        loop {
            self.skip()?;
            if self.eat(close) {
                return Ok(items.into());
            } else if self.rest().is_empty() {
                return Err(open.fault(format!("this bracket is never closed with `{close}`")));
            } else if !separated {
                return Err(self.unexpected(&format!("`,` or `{close}`")));
            }
            items.push(item(self)?);
            self.skip()?;
            separated = self.eat(",");
        }
    }

    fn text(&mut self) -> Checked<Rc<str>> {
        let (open, raw) = (self.here(), self.eat("r"));
        let close = format!("\"{}", self.take_while(|each| each == '#'));
        self.eat("\"");
        while !self.eat(&close) {
            if !raw {
                self.eat("\\");
            }
            self.at +=
                self.rest().chars().next().ok_or_else(|| open.fault("this text has no closing quote"))?.len_utf8();
        }
        let span = self.since(open.start);
        let literal = &self.source[span.start..span.end];
        if literal.len() > 4 * TEXT_BYTES {
            return Err(too_long(span));
        }
        let text: String = ron::from_str(literal).map_err(|error| {
            span.fault(format!("this text has a bad escape: {}", error.code))
                .help("write a backslash as \\\\, or use a raw string: r\"icons\\a.png\"")
        })?;
        if text.len() > TEXT_BYTES { Err(too_long(span)) } else { Ok(text.into()) }
    }

    fn number(&mut self) -> Checked<Kind> {
        let start = self.at;
        let literal = self.take_while(|each| each.is_ascii_alphanumeric() || matches!(each, '.' | '_' | '-' | '+'));
        let whole = ron::from_str::<i64>(literal).ok().map(|whole| whole as f64);
        let number = whole.or_else(|| ron::from_str::<f64>(literal).ok()).filter(|number| number.is_finite());
        let number = number.ok_or_else(|| self.since(start).fault("this is not a finite number"))?;
        let plain = if whole.is_none() && literal.contains(['e', 'E']) { &number.to_string() } else { literal };
        let decimals =
            plain.split_once('.').map_or(0, |(_, fraction)| fraction.bytes().filter(u8::is_ascii_digit).count());
        Ok(Kind::Number(number, decimals.min(99) as u8))
    }
}

pub(crate) fn too_long(span: Span) -> Fault {
    span.fault(format!("this text is over the limit of {TEXT_BYTES} bytes"))
}
