//! The first pass: text becomes a tree of terms, each with its place.
//!
//! The `ron` crate reads the literals. It cannot do the rest: it stops at the first error, keeps no places, and refuses
//! version 1.

use std::rc::Rc;

use crate::limits::{BRACKETS, TEXT_BYTES};
use crate::report::{Checked, Fault, Report, Span};
use crate::term::{Field, Kind, Term};

/// The newest version of the format.
pub const VERSION: i32 = 2;
const UPGRADE: &str = "version 2 is strict RON; `dwin-ui upgrade` rewrites a version 1 document";

/// One file.
pub struct Parsed {
    pub root: Term,
    /// Blanks that RON does not know, such as a no-break space.
    pub odd_blanks: Vec<Span>,
}

pub fn parse(source: &str, file: usize) -> Checked<Parsed> {
    let mut parser = Parser { source, file, at: 0, odd_blanks: Vec::new() };
    parser.skip()?;
    while parser.rest().starts_with("#!") {
        parser.at += parser.rest().find(']').ok_or_else(|| parser.here().fault("this attribute never ends"))? + 1;
        parser.skip()?;
    }
    let root = parser.term(0)?;
    parser.skip()?;
    if !parser.rest().is_empty() {
        return Err(parser.unexpected("the end of the file"));
    }
    Ok(Parsed { root, odd_blanks: parser.odd_blanks })
}

/// The version of the format that a document is written in.
pub fn version(root: &Term) -> Checked<i32> {
    if !matches!(root.head(), Some("Ui" | "")) {
        return Err(root.expected("a document, which is `Ui(…)`"));
    }
    let Some(term) = root.field("version") else { return Ok(1) };
    match term.whole(1..=i32::MAX)? {
        version @ ..=VERSION => Ok(version),
        version => {
            let message = format!("this document is version {version}, and this dwin-ui reads up to {VERSION}");
            Err(term.span.fault(message).help("update dwin-ui"))
        }
    }
}

/// Reports what version 1 allows and RON does not.
pub fn check_strict(parsed: &Parsed, report: &Report) {
    for blank in &parsed.odd_blanks {
        report.error(blank.fault("RON takes only a plain space here").help(UPGRADE));
    }
    parsed.root.walk(&mut |term| {
        if !term.fields().iter().all(Field::is_bare) {
            for field in term.fields().iter().filter(|field| field.is_bare()) {
                report.error(field.span.fault("this needs the name of its field, as in `name: value`").help(UPGRADE));
            }
        }
        true
    });
}

/// The offset just inside the opening bracket of a call.
pub fn inside_bracket(source: &str, call: &Term) -> usize {
    let mut parser = Parser { source, file: call.span.file, at: call.span.start, odd_blanks: Vec::new() };
    parser.name();
    // The same text has been read before.
    _ = parser.skip();
    parser.eat("(");
    parser.at
}

/// The offset after the comma that follows `at`, or else `at`.
pub fn after_comma(source: &str, at: usize) -> usize {
    let mut parser = Parser { source, file: 0, at, odd_blanks: Vec::new() };
    if parser.skip().is_ok() && parser.eat(",") { parser.at } else { at }
}

struct Parser<'a> {
    source: &'a str,
    file: usize,
    at: usize,
    odd_blanks: Vec<Span>,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn here(&self) -> Span {
        Span { file: self.file, start: self.at, end: self.at + self.rest().chars().next().map_or(0, char::len_utf8) }
    }

    fn since(&self, start: usize) -> Span {
        Span { file: self.file, start, end: self.at }
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        let Some(found) = self.rest().chars().next() else {
            let end = self.source.trim_end().len();
            return Span { file: self.file, start: end, end }.fault(format!("expected {wanted}, but the file ends"));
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
            self.take_while(|each| each.is_ascii_whitespace());
            let start = self.here();
            if self.rest().starts_with(|each: char| each.is_whitespace() || each == '\u{FEFF}') {
                self.odd_blanks.push(start);
                self.at = start.end;
            } else if self.eat("//") {
                self.take_while(|each| each != '\n');
            } else if self.eat("/*") {
                self.block_comment(start)?;
            } else {
                return Ok(());
            }
        }
    }

    fn block_comment(&mut self, start: Span) -> Checked<()> {
        let mut depth = 1;
        while depth > 0 {
            self.take_while(|each| each != '*' && each != '/');
            if self.eat("*/") {
                depth -= 1;
            } else if self.eat("/*") {
                depth += 1;
            } else if self.rest().is_empty() {
                return Err(start.fault("this comment never ends"));
            } else {
                self.at += 1;
            }
        }
        Ok(())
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
            self.at = span.end;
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
        let name = self.name();
        let span = self.since(start);
        self.skip()?;
        if !name.is_empty() && self.eat(":") {
            let term = self.term(depth)?;
            return Ok(Field { name: name.into(), span, extent: self.since(start), term });
        }
        self.at = start;
        let term = self.term(depth)?;
        Ok(Field { extent: self.since(start), ..Field::new("", term) })
    }

    fn entry(&mut self, depth: usize) -> Checked<(Term, Term)> {
        let key = self.term(depth)?;
        self.skip()?;
        if self.eat(":") { Ok((key, self.term(depth)?)) } else { Err(self.unexpected("`:`")) }
    }

    fn sequence<T>(&mut self, close: &str, mut item: impl FnMut(&mut Self) -> Checked<T>) -> Checked<Rc<[T]>> {
        let open = self.here();
        let mut items = Vec::new();
        let mut separated = true;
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
        let open = self.here();
        let raw = self.eat("r");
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

pub fn too_long(span: Span) -> Fault {
    span.fault(format!("this text is over the limit of {TEXT_BYTES} bytes"))
}
