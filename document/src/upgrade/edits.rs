//! Edits are made against a text whose lines end in LF, and applied to the text as its file has it.

use std::ops::Range;

use crate::report::Span;
use crate::syntax;
use crate::term::Term;

pub struct Edits<'a> {
    text: &'a str,
    list: Vec<(Range<usize>, String)>,
}

impl<'a> Edits<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, list: Vec::new() }
    }

    pub fn insert(&mut self, at: usize, text: &str) {
        self.list.push((at..at, text.into()));
    }

    pub fn replace(&mut self, span: Span, text: &str) {
        self.list.push((span.start..span.end, text.into()));
    }

    /// Gives a call a field. A new one comes first, and on a line of its own if the next does.
    pub fn set_field(&mut self, call: &Term, name: &str, value: &str) {
        if let Some(field) = call.fields().iter().find(|field| *field.name == *name) {
            return self.replace(field.extent, &format!("{name}: {value}"));
        }
        let inside = syntax::inside_bracket(self.text, call);
        if !self.text[..inside].ends_with('(') {
            return self.insert(call.span.end, &format!("({name}: {value})"));
        }
        let Some(first) = call.fields().first() else { return self.insert(inside, &format!("{name}: {value}")) };
        match self.text[inside..first.extent.start].rsplit_once('\n') {
            Some((_, indent)) => {
                let indent = &indent[..indent.len() - indent.trim_start_matches([' ', '\t']).len()];
                self.insert(inside, &format!("\n{indent}{name}: {value},"));
            }
            None => self.insert(inside, &format!("{name}: {value}, ")),
        }
    }

    /// Turns a field and its comma into a comment, so that nothing that was written is lost.
    pub fn comment_out(&mut self, field: Span) {
        let end = syntax::after_comma(self.text, field.end);
        let inner = self.text[field.start..end].replace("/*", "/ *").replace("*/", "* /");
        self.list.push((field.start..end, format!("/* {inner} */")));
    }

    pub fn apply(mut self, original: &str) -> String {
        let line_end = original.find(['\r', '\n']).map_or("\n", |at| line_end_at(&original[at..]));
        self.list.sort_by_key(|(range, _)| (range.start, range.end));
        let mut rest = original.trim_start_matches('\u{FEFF}');
        let mut result = original[..original.len() - rest.len()].to_owned();
        let mut done = 0;
        for (range, text) in self.list {
            // What lies inside a comment that was just made needs no edit.
            if range.start < done {
                continue;
            }
            result += take(&mut rest, range.start - done);
            take(&mut rest, range.len());
            result += &text.replace('\n', line_end);
            done = range.end;
        }
        result + rest
    }
}

fn line_end_at(text: &str) -> &str {
    &text[..if text.starts_with("\r\n") { 2 } else { 1 }]
}

/// Splits off the start of `text` that is so many bytes long once each CR LF is one.
fn take<'a>(text: &mut &'a str, length: usize) -> &'a str {
    let bytes = text.as_bytes();
    let end = (0..length).fold(0, |at, _| at + if bytes[at..].starts_with(b"\r\n") { 2 } else { 1 });
    let (taken, rest) = text.split_at(end);
    *text = rest;
    taken
}
