//! Text with values in it, such as `"{speed:3}%"`, in each of the document's languages.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use dwin_ui_scene::Glyphs;
use dwin_ui_widgets::parts::{Expr, Part, Ref, ValueKind, is_invisible};

use super::formula;
use super::notation::{self, Shown};
use super::values::Setting;
use super::{Context, Env, Place};
use crate::expr::{ALWAYS, NEVER, choose};
use crate::font::{HostFont, normalize};
use crate::limits::{CASES, DECIMALS, DIAGNOSTICS};
use crate::model::Ui;
use crate::report::{Checked, Report, Span};
use crate::state::{Declared, StateLayout};

pub struct Language<'a> {
    name: Rc<str>,
    selected: Expr,
    has_comma: bool,
    is_right_to_left: bool,
    strings: BTreeMap<&'a str, (&'a String, Place<'a>)>,
}

/// A text in one language, or in all.
#[derive(Clone)]
pub struct Phrase {
    pub when: Expr,
    pub language: Option<Rc<str>>,
    /// Where the wording stands.
    pub span: Span,
    pub parts: Vec<Part>,
    /// The cells that each part would like.
    pub cells: Vec<usize>,
    /// The cells that it is known to need, and those that it would like.
    pub needs: usize,
    pub likes: usize,
    /// The text values in it, whose length only the application knows.
    pub texts: Vec<u16>,
    pub is_open: bool,
}

pub fn cells(text: &str) -> usize {
    let width = |character: char| {
        if character.is_ascii() { 1 } else { 1 + usize::from(HostFont.cell(character).is_first_half()) }
    };
    text.chars().filter(|&character| character == '\n' || !is_invisible(character)).map(width).sum()
}

impl Phrase {
    pub fn new(span: Span) -> Self {
        Self {
            when: ALWAYS,
            language: None,
            span,
            parts: Vec::new(),
            cells: Vec::new(),
            needs: 0,
            likes: 0,
            texts: Vec::new(),
            is_open: false,
        }
    }

    pub fn push(&mut self, part: Part, needs: usize, likes: usize) {
        self.is_open |= matches!(part, Part::Content(_) | Part::Listed(..));
        self.parts.push(part);
        self.cells.push(likes);
        self.needs += needs;
        self.likes += likes;
    }

    pub fn is_fixed(&self) -> bool {
        self.parts.iter().all(|part| matches!(part, Part::Literal(_)))
    }

    /// All the wording that the document gives it.
    pub fn literals(&self) -> impl Iterator<Item = &Ref<str>> {
        self.parts.iter().flat_map(|part| match part {
            Part::Literal(text) => std::slice::from_ref(text),
            Part::Pick(_, options) => &options[..],
            _ => &[],
        })
    }

    pub fn reads(&self) -> u32 {
        self.parts.iter().fold(0, |reads, part| reads | part.reads())
    }

    /// Text that only the application knows.
    pub fn open(span: Span, part: Part) -> Self {
        let mut phrase = Self::new(span);
        phrase.push(part, 0, 8);
        phrase
    }

    pub fn literal(&mut self, text: &str) {
        let text = normalize(text);
        if !text.is_empty() {
            self.push(Part::Literal((*text).into()), cells(&text), cells(&text));
        }
    }

    pub fn pick(&mut self, index: Expr, options: &[String]) {
        let widest = options.iter().map(|option| cells(&normalize(option))).max().unwrap_or(0);
        self.push(
            Part::Pick(index, options.iter().map(|option| Ref::from(&*normalize(option))).collect::<Vec<_>>().into()),
            widest,
            widest,
        );
    }
}

/// Whether the language of the moment writes a decimal comma.
pub fn has_comma(cx: &Context<'_>) -> Expr {
    let with_comma = cx.names.languages.iter().filter(|language| language.has_comma);
    with_comma.fold(NEVER, |others, language| choose(language.selected.clone(), ALWAYS, others))
}

/// Whether the language of the moment runs from right to left.
pub fn is_right_to_left(cx: &Context<'_>) -> Expr {
    let languages = &cx.names.languages;
    if !languages.is_empty() && languages.iter().all(|language| language.is_right_to_left) {
        return ALWAYS;
    }
    let reversed = languages.iter().filter(|language| language.is_right_to_left);
    reversed.fold(NEVER, |others, language| choose(language.selected.clone(), ALWAYS, others))
}

pub fn declare_languages<'a>(ui: &'a Ui, at: Place<'a>, state: &mut StateLayout, report: &Report) -> Vec<Language<'a>> {
    let mut tables: Vec<_> = at.field("languages").entries(&ui.languages).collect();
    if let Some(extra) = tables.get(CASES) {
        report.error(extra.span.fault(format!("there are more than {CASES} languages")));
        tables.truncate(CASES);
    }
    let names: Vec<&str> = tables.iter().map(|table| table.name).collect();
    let listed =
        at.field("decimal_comma").items(&ui.decimal_comma).chain(at.field("right_to_left").items(&ui.right_to_left));
    for (name, at) in listed.filter(|(name, _)| !names.contains(&name.as_str())) {
        report.error(at.span.unknown("language", name, names.iter().copied()));
    }
    let Some(start) = ui.language.as_deref().or(names.first().copied()) else { return Vec::new() };
    let setting = Setting::declare("language", &names, start, at, state, report);
    let keys: BTreeSet<&str> = tables.iter().flat_map(|table| &table.value.0).map(|(key, _)| key.as_str()).collect();
    let mut languages = Vec::new();
    for (index, table) in (0..).zip(&tables) {
        let strings = table.at.index(table.value);
        for key in keys.iter().filter(|key| !strings.contains_key(**key)).take(DIAGNOSTICS) {
            report.error(table.span.fault(format!("the language `{}` lacks the string `{key}`", table.name)));
        }
        let has_comma = ui.decimal_comma.iter().any(|name| name == table.name);
        let is_right_to_left = ui.right_to_left.iter().any(|name| name == table.name);
        let selected = setting.is(index);
        languages.push(Language { name: table.name.into(), selected, has_comma, is_right_to_left, strings });
    }
    languages
}

/// The phrases of a text with values in it. An error in it is reported.
pub fn phrases(cx: &Context<'_>, text: &str, at: Place<'_>, env: &Env) -> Option<Vec<Phrase>> {
    in_each_language(cx, at.span, env, |writer| writer.template(text, at.span, true))
}

/// Builds a phrase for each language, or just one if they all come out the same.
pub fn in_each_language(
    cx: &Context<'_>,
    span: Span,
    env: &Env,
    write: impl Fn(&mut PhraseWriter<'_>) -> Checked<()>,
) -> Option<Vec<Phrase>> {
    let mut phrases = Vec::new();
    // A mirrored page is a page of its own, which only its own languages show.
    let runs_this_way =
        |&index: &usize| cx.names.languages.get(index).is_none_or(|own| own.is_right_to_left == env.is_mirrored);
    let languages: Vec<usize> = (0..cx.names.languages.len().max(1)).filter(runs_this_way).collect();
    for &language in &languages {
        let mut writer = PhraseWriter { cx, env, language, phrase: Phrase::new(span) };
        cx.report.check(write(&mut writer))?;
        cx.report.spend(writer.phrase.needs + 64 * writer.phrase.parts.len(), span).ok()?;
        phrases.push(writer.phrase);
    }
    if phrases.iter().all(|phrase| phrase.parts == phrases[0].parts) {
        phrases.truncate(1);
        return Some(phrases);
    }
    for (phrase, language) in phrases.iter_mut().zip(languages.iter().map(|&index| &cx.names.languages[index])) {
        phrase.when = language.selected.clone();
        phrase.language = Some(language.name.clone());
    }
    Some(phrases)
}

/// Writes a phrase in one language.
pub struct PhraseWriter<'a> {
    cx: &'a Context<'a>,
    env: &'a Env,
    language: usize,
    pub phrase: Phrase,
}

impl PhraseWriter<'_> {
    /// The string of this key, or else the key itself.
    pub fn translate(&self, key: &str) -> String {
        let string = self.cx.names.languages.get(self.language).and_then(|language| language.strings.get(key));
        string.map_or(key, |(text, _)| text).into()
    }

    pub fn has_comma(&self) -> bool {
        self.cx.names.languages.get(self.language).is_some_and(|language| language.has_comma)
    }

    pub fn number(&mut self, number: &Shown) {
        let (needs, likes) = number.cells();
        let has_comma = self.has_comma();
        // Padding lies at the left, which is wrong in the middle and in a mirrored row.
        let part = if self.env.is_centred || self.env.is_mirrored {
            number.unpadded().part(has_comma)
        } else {
            number.part(has_comma)
        };
        self.phrase.push(part, needs, likes);
    }

    fn template(&mut self, text: &str, span: Span, is_outermost: bool) -> Checked<()> {
        let mut rest = text;
        let mut literal = String::new();
        while let Some(brace) = rest.find(['{', '}']) {
            literal += &rest[..brace];
            rest = &rest[brace..];
            if rest.starts_with("{{") || rest.starts_with("}}") {
                literal += &rest[..1];
                rest = &rest[2..];
                continue;
            }
            let unmatched =
                || span.fault("a brace in this text has no partner").help("write {{ or }} for a brace itself");
            let (inner, after) =
                rest.strip_prefix('{').and_then(|inner| inner.split_once('}')).ok_or_else(unmatched)?;
            self.phrase.literal(&literal);
            literal.clear();
            self.cx.report.spend(inner.len(), span)?;
            match inner.strip_prefix('@') {
                Some(_) if !is_outermost => return Err(span.fault("a language's string cannot hold another")),
                Some(key) => self.string(key, span)?,
                None => self.placeholder(inner, span)?,
            }
            rest = after;
        }
        self.phrase.literal(&(literal + rest));
        Ok(())
    }

    /// A language that lacks the string has been reported, so another stands in for it.
    fn string(&mut self, key: &str, span: Span) -> Checked<()> {
        let languages = &self.cx.names.languages;
        let found =
            languages.iter().cycle().skip(self.language).take(languages.len()).find_map(|each| each.strings.get(key));
        let known = languages.iter().flat_map(|each| each.strings.keys().copied());
        let &(text, at) = found.ok_or_else(|| span.unknown("string", key, known))?;
        self.phrase.span = at.span;
        self.cx.report.spend(text.len(), span)?;
        self.template(text, at.span, false)
    }

    fn placeholder(&mut self, inner: &str, span: Span) -> Checked<()> {
        let (name, format) = inner.split_once(':').filter(|_| !self.cx.state.has(inner)).unwrap_or((inner, ""));
        let in_braces = |message: String| span.fault(format!("in `{{{inner}}}`: {message}"));
        let unknown = match self.cx.state.named(name.trim(), span) {
            Ok(value) => return self.value(&value, format).map_err(in_braces),
            // A number alone is more likely a habit from another language's templates.
            Err(unknown) if name.trim().parse::<f64>().is_ok() => return Err(unknown),
            Err(unknown) => unknown,
        };
        let parsed =
            formula::parse(self.cx, name, span, self.env).map_err(|error| formula::likelier(name, unknown, error))?;
        let format = notation::parse_format(format, parsed.decimals, DECIMALS as u8).map_err(in_braces)?;
        self.number(&Shown::formula(parsed, format));
        Ok(())
    }

    pub fn value(&mut self, value: &Declared, format: &str) -> Result<(), String> {
        let names: Vec<&str> = match &value.kind {
            &ValueKind::Number { decimals, .. } => {
                self.number(&Shown::value(value, self.env, notation::parse_format(format, decimals, decimals)?));
                return Ok(());
            }
            &ValueKind::Text(capacity) if format.is_empty() => {
                self.phrase.push(Part::Content(value.slot), 0, capacity.min(64).into());
                self.phrase.texts.push(value.index);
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
        let words: Vec<String> = labels.iter().map(|label| self.translate(label)).collect();
        self.phrase.pick(self.env.read(value), &words);
        Ok(())
    }
}
