//! Text with values in it, such as `"{speed:3}%"`, in each of the document's languages.

use std::collections::HashMap;
use std::rc::Rc;

use dwin_ui_scene::Glyphs;
use dwin_ui_widgets::parts::{Expr, NumberFormat, Part, Ref, ValueKind};

use crate::compiler::Compiler;
use crate::condition::ALWAYS;
use crate::diagnostic::Checked;
use crate::fields::Fields;
use crate::font::{HostFont, is_drawable, normalize};
use crate::limits::CASES;
use crate::style::Env;
use crate::syntax::{Field, Span, Term};
use crate::values::Declared;

/// The whole digits that a number with no range is given room for.
const USUAL_DIGITS: usize = 5;

pub(crate) struct Language {
    name: Rc<str>,
    selected: Expr,
    strings: HashMap<Rc<str>, Term>,
}

/// A text in one language, or in all.
#[derive(Clone)]
pub(crate) struct Phrase {
    pub when: Expr,
    pub language: Option<Rc<str>>,
    /// Where the wording stands.
    pub span: Span,
    pub parts: Vec<Part>,
    /// The cells that it is known to need, and those that it would like.
    pub needs: usize,
    pub likes: usize,
    /// The text values in it, whose length only the application knows.
    pub texts: Vec<u16>,
    pub is_open: bool,
}

pub(crate) fn cells(text: &str) -> usize {
    text.chars()
        .map(
            |character| {
                if character.is_ascii() { 1 } else { 1 + usize::from(HostFont.cell(character).is_first_half()) }
            },
        )
        .sum()
}

impl Phrase {
    pub fn new(span: Span) -> Self {
        Self {
            when: ALWAYS,
            language: None,
            span,
            parts: Vec::new(),
            needs: 0,
            likes: 0,
            texts: Vec::new(),
            is_open: false,
        }
    }

    pub fn push(&mut self, part: Part, needs: usize, likes: usize) {
        self.is_open |= matches!(part, Part::Content(_) | Part::Listed(..));
        self.parts.push(part);
        (self.needs, self.likes) = (self.needs + needs, self.likes + likes);
    }

    pub fn literal(mut self, text: &str) -> Self {
        let text = normalize(text);
        if !text.is_empty() {
            self.push(Part::Literal((*text).into()), cells(&text), cells(&text));
        }
        self
    }

    pub fn pick(&mut self, index: Expr, options: &[String]) {
        let widest = options.iter().map(|option| cells(&normalize(option))).max().unwrap_or(0);
        self.push(
            Part::Pick(index, options.iter().map(|option| Ref::from(&*normalize(option))).collect::<Vec<_>>().into()),
            widest,
            widest,
        );
    }

    pub fn number(&mut self, value: &Declared, env: &Env, format: NumberFormat) {
        let needed = format_width(value, NumberFormat { width: 0, ..format });
        let (needs, likes) = match (usize::from(format.width), needed) {
            (0, Some(needed)) => (needed, needed),
            (0, None) => (1, usual_width(format)),
            (width, _) => (width, width),
        };
        self.push(Part::Digits(value.read(env), format), needs, likes);
    }
}

/// The cells that every number in a value's range fits in, if it has a range.
pub(crate) fn format_width(value: &Declared, format: NumberFormat) -> Option<usize> {
    let ValueKind::Number { min, max, .. } = value.kind else { return None };
    let width = |number: i32| NumberFormat::MAX_WIDTH - format.write(number, &mut [0; NumberFormat::MAX_WIDTH]);
    (min > i32::MIN && max < i32::MAX).then(|| width(min).max(width(max)))
}

pub(crate) fn usual_width(format: NumberFormat) -> usize {
    if format.clock { 5 } else { USUAL_DIGITS + fraction_width(format) }
}

/// The cells from the point on.
pub(crate) fn fraction_width(format: NumberFormat) -> usize {
    if format.clock { 3 } else { usize::from(format.shown) + usize::from(format.shown > 0) }
}

impl Compiler<'_> {
    pub fn declare_languages(&mut self, fields: &mut Fields) {
        let mut tables = fields.map("languages");
        if let Some(extra) = tables.get(CASES) {
            self.report.error(extra.span.fault(format!("there are more than {CASES} languages")));
            tables.truncate(CASES);
        }
        if tables.is_empty() {
            return;
        }
        let names: Vec<Rc<str>> = tables.iter().map(|table| table.name.clone()).collect();
        let selected = self.declare_setting("language", &names, 0, fields);
        let entries: Vec<Vec<Field>> = tables
            .iter()
            .map(|table| self.report.check(table.term.entries(&self.report)).unwrap_or_default())
            .collect();
        let keys: std::collections::BTreeSet<&Rc<str>> = entries.iter().flatten().map(|entry| &entry.name).collect();
        for ((index, table), entries) in (0..).zip(&tables).zip(&entries) {
            let strings: HashMap<_, _> = entries.iter().map(|entry| (entry.name.clone(), entry.term.clone())).collect();
            for key in keys.iter().filter(|key| !strings.contains_key(**key)).take(crate::limits::DIAGNOSTICS) {
                self.report.error(table.span.fault(format!("the language `{}` lacks the string `{key}`", table.name)));
            }
            self.languages.push(Language { name: table.name.clone(), selected: selected(index), strings });
        }
    }

    /// Notes characters that text values may hold, so that firmware carries their glyphs.
    pub fn declare_characters(&mut self, text: &str, span: Span) {
        self.warn_of_marks(text, span);
        self.usage.declared.extend(normalize(text).chars());
    }

    pub fn warn_of_marks(&self, text: &str, span: Span) {
        if let Some(character) = normalize(text).chars().find(|&character| !is_drawable(character)) {
            self.report.warn(span.fault(format!(
                "no font has {character:?} (U+{:04X}), so it shows as an empty box",
                u32::from(character)
            )));
        }
    }

    pub fn template(&mut self, term: &Term, env: &Env) -> Checked<Vec<Phrase>> {
        let text = term.text()?;
        self.in_each_language(term.span, |compiler, phrase, language| {
            compiler.expand(&text, term.span, env, language, true, phrase)
        })
    }

    /// Builds a phrase for each language, or just one if they all come out the same.
    pub fn in_each_language(
        &mut self,
        span: Span,
        mut build: impl FnMut(&mut Self, &mut Phrase, usize) -> Checked<()>,
    ) -> Checked<Vec<Phrase>> {
        let mut phrases = Vec::new();
        for index in 0..self.languages.len().max(1) {
            let mut phrase = Phrase::new(span);
            build(self, &mut phrase, index)?;
            self.spend(phrase.needs + 64 * phrase.parts.len(), span)?;
            phrases.push(phrase);
        }
        if phrases.iter().all(|phrase| phrase.parts == phrases[0].parts) {
            phrases.truncate(1);
        } else {
            for (phrase, language) in phrases.iter_mut().zip(&self.languages) {
                (phrase.when, phrase.language) = (language.selected.clone(), Some(language.name.clone()));
            }
        }
        Ok(phrases)
    }

    /// The string of this key in a language, or else the key itself.
    pub fn translate(&self, key: &str, language: usize) -> String {
        let string = self.languages.get(language).and_then(|language| language.strings.get(key));
        string.and_then(|term| term.text().ok()).as_deref().unwrap_or(key).into()
    }

    fn expand(
        &mut self,
        text: &str,
        span: Span,
        env: &Env,
        language: usize,
        outermost: bool,
        phrase: &mut Phrase,
    ) -> Checked<()> {
        let (mut rest, mut literal) = (text, String::new());
        while let Some(brace) = rest.find(['{', '}']) {
            literal += &rest[..brace];
            rest = &rest[brace..];
            if rest.starts_with("{{") || rest.starts_with("}}") {
                literal += &rest[..1];
                rest = &rest[2..];
                continue;
            }
            let inner = rest.strip_prefix('{').and_then(|inner| inner.split_once('}'));
            let (inner, after) = inner.ok_or_else(|| {
                span.fault("a brace in this text has no partner").help("write {{ or }} for a brace itself")
            })?;
            *phrase = std::mem::replace(phrase, Phrase::new(span)).literal(&std::mem::take(&mut literal));
            self.spend(inner.len(), span)?;
            match inner.strip_prefix('@') {
                Some(_) if !outermost => return Err(span.fault("a language's string cannot hold another")),
                Some(key) => {
                    let found = self
                        .languages
                        .iter()
                        .cycle()
                        .skip(language)
                        .take(self.languages.len())
                        .find_map(|each| each.strings.get(key));
                    let known = || self.languages.iter().flat_map(|each| each.strings.keys()).map(|key| &**key);
                    let term = found.ok_or_else(|| span.unknown("string", key, known()))?.clone();
                    phrase.span = term.span;
                    self.spend(term.text()?.len(), span)?;
                    self.expand(&term.text()?, term.span, env, language, false, phrase)?;
                }
                None => {
                    let (name, format) =
                        inner.split_once(':').filter(|_| !self.values.has(inner)).unwrap_or((inner, ""));
                    let value = self.values.named(name.trim(), span)?;
                    self.show_value(&value, format, env, language, phrase)
                        .map_err(|message| span.fault(format!("in `{{{inner}}}`: {message}")))?;
                }
            }
            rest = after;
        }
        *phrase = std::mem::replace(phrase, Phrase::new(span)).literal(&(literal + rest));
        Ok(())
    }

    pub fn show_value(
        &self,
        value: &Declared,
        format: &str,
        env: &Env,
        language: usize,
        phrase: &mut Phrase,
    ) -> Result<(), String> {
        let names: Vec<&str> = match &value.kind {
            &ValueKind::Number { decimals, .. } => {
                let format = parse_format(format, decimals).ok_or(
                    "a number's format is like `5`, `05`, `+6.1` or `hh:mm`, with no more decimals than the value",
                )?;
                phrase.number(value, env, format);
                return Ok(());
            }
            &ValueKind::Text(capacity) if format.is_empty() => {
                phrase.push(Part::Content(value.slot), 0, capacity.min(64).into());
                phrase.texts.push(value.index);
                return Ok(());
            }
            ValueKind::Flag => vec!["Off", "On"],
            ValueKind::Options(options) => options.iter().map(|option| &**option).collect(),
            _ => return Err("this value cannot be shown like that".into()),
        };
        let labels: Vec<&str> = if format.is_empty() { names.clone() } else { format.split('|').collect() };
        if labels.len() != names.len() {
            return Err(format!("give a word for each of {}, with `|` between them", names.join(", ")));
        }
        phrase.pick(value.read(env), &labels.iter().map(|label| self.translate(label, language)).collect::<Vec<_>>());
        Ok(())
    }
}

fn parse_format(text: &str, decimals: u8) -> Option<NumberFormat> {
    let mut format = NumberFormat { decimals, shown: decimals, ..NumberFormat::default() };
    if text.eq_ignore_ascii_case("hh:mm") {
        return Some(NumberFormat { clock: true, shown: 0, ..format });
    }
    let (width, shown) = text.trim_start_matches('+').split_once('.').unwrap_or((text.trim_start_matches('+'), ""));
    (format.plus, format.zeros) = (text.starts_with('+'), width.starts_with('0'));
    format.width =
        if width.is_empty() { 0 } else { width.parse().ok().filter(|&width| width < NumberFormat::MAX_WIDTH as u8)? };
    format.shown = if shown.is_empty() { decimals } else { shown.parse().ok().filter(|&shown| shown <= decimals)? };
    Some(format)
}
