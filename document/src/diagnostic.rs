use std::cell::RefCell;
use std::fmt::{self, Display};
use std::rc::Rc;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan,
    SpanContents,
};

use crate::limits::DIAGNOSTICS;
use crate::syntax::Span;

/// How much of a long line is shown on each side of a fault.
const CONTEXT: usize = 100;

/// How bad a fault is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The file cannot be used.
    Error,
    /// It can, but will not look as meant.
    Warning,
}

/// One fault in a file. It prints with its source line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub struct Diagnostic {
    pub severity: Severity,
    pub file: String,
    /// The line and column, from 1, unless it is about the whole file.
    pub place: Option<(usize, usize)>,
    pub message: String,
    pub help: Option<String>,
    excerpt: String,
    marked: (usize, usize),
}

impl Diagnostic {
    /// An error about a file as a whole.
    pub fn whole_file(file: impl Display, message: impl Display) -> Self {
        let (file, message) = (file.to_string(), message.to_string());
        Self {
            severity: Severity::Error,
            file,
            place: None,
            message,
            help: None,
            excerpt: String::new(),
            marked: (0, 0),
        }
    }

    /// An error about the bytes `range` of `source`.
    pub fn at(file: impl Display, source: &str, range: std::ops::Range<usize>, message: impl Display) -> Self {
        let start = source.floor_char_boundary(range.start);
        let (before, after) = source.split_at(start);
        let (left, right) = (before.rsplit('\n').next().unwrap_or(""), after.split('\n').next().unwrap_or(""));
        let place = Some((before.bytes().filter(|&byte| byte == b'\n').count() + 1, left.chars().count() + 1));
        let (left, right) = (
            &left[left.ceil_char_boundary(left.len().saturating_sub(CONTEXT))..],
            &right[..right.floor_char_boundary(CONTEXT)],
        );
        // Control characters must not reach a terminal. Each is swapped for as many blanks as it has bytes.
        let blank = |each: char| if each.is_control() { " ".repeat(each.len_utf8()) } else { each.into() };
        let excerpt = left.chars().chain(right.chars()).chain([' ']).map(blank).collect();
        let marked = (left.len(), right.floor_char_boundary(range.end.saturating_sub(start)));
        Self { place, excerpt, marked, ..Self::whole_file(file, message) }
    }
}

/// Lets miette draw one line of the source under its true number.
struct Drawn<'a>(&'a Diagnostic);

impl SourceCode for Drawn<'_> {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (Diagnostic { file, excerpt, .. }, (line, column)) = (self.0, self.0.place.unwrap_or((1, 1)));
        Ok(Box::new(MietteSpanContents::new_named(
            file.clone(),
            excerpt.as_bytes(),
            (0, excerpt.len()).into(),
            line - 1,
            column - 1,
            1,
        )))
    }
}

impl miette::Diagnostic for Drawn<'_> {
    fn severity(&self) -> Option<miette::Severity> {
        Some(if self.0.severity == Severity::Error { miette::Severity::Error } else { miette::Severity::Warning })
    }

    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        self.0.help.as_ref().map(|help| Box::new(printable(help)) as _)
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.0.place.map(|_| Box::new(std::iter::once(LabeledSpan::underline(self.0.marked))) as _)
    }
}

impl Display for Drawn<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.0.message))
    }
}

impl fmt::Debug for Drawn<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Drawn<'_> {}

fn printable(text: &str) -> String {
    text.chars()
        .map(|each| if each.is_control() { each.escape_default().collect() } else { String::from(each) })
        .collect()
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut theme, mut text) = (GraphicalTheme::unicode_nocolor(), String::new());
        (theme.characters.error, theme.characters.warning) = ("error:".into(), "warning:".into());
        GraphicalReportHandler::new_themed(theme).with_wrap_lines(false).render_report(&mut text, &Drawn(self))?;
        text.trim_matches('\n').lines().try_for_each(|line| {
            writeln!(
                f,
                "{}",
                line.strip_prefix("  ").filter(|rest| rest.starts_with(['e', 'w'])).unwrap_or(line).trim_end()
            )
        })
    }
}

/// The faults of a file, in the order of their places.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Diagnostics(Vec<Diagnostic>);

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(all: I) -> Self {
        Self(all.into_iter().collect())
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(only: Diagnostic) -> Self {
        Self(vec![only])
    }
}

impl Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let each: Vec<String> = self.iter().map(Diagnostic::to_string).collect();
        f.write_str(each.join("\n").trim_end())
    }
}

/// The same as `Display`, so that `?` in `main` and `unwrap` in a test show the source lines.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Diagnostics {}

/// Help for a name that is not among `known`: the nearest, or else the first few.
pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let plain = |text: &str| text.chars().take(40).collect::<String>().to_lowercase();
    let (name, mut known) =
        (plain(name), known.into_iter().filter(|known| !known.is_empty()).take(1000).collect::<Vec<_>>());
    known.sort_unstable();
    known.dedup();
    let nearest = known.iter().map(|each| (strsim::damerau_levenshtein(&name, &plain(each)), each)).min()?;
    if nearest.0 <= name.chars().count().div_ceil(3) {
        return Some(format!("did you mean `{}`?", nearest.1));
    }
    let listed: Vec<String> = known.iter().take(40).map(|each| format!("`{each}`")).collect();
    Some(format!("expected one of {}{}", listed.join(", "), if known.len() > listed.len() { ", …" } else { "" }))
}

/// A fault before it is tied to a file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fault {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

pub(crate) type Checked<T> = Result<T, Fault>;

impl Span {
    pub fn fault(self, message: impl Display) -> Fault {
        Fault { span: self, message: message.to_string(), help: None }
    }

    pub fn unknown<'a>(self, what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Fault {
        Fault { help: suggestion(name, known), ..self.fault(format!("there is no {what} `{name}`")) }
    }
}

impl Fault {
    pub fn help(self, help: impl Display) -> Self {
        Self { help: Some(help.to_string()), ..self }
    }
}

/// Collects the faults of one document. Clones share them.
#[derive(Clone, Default)]
pub(crate) struct Report(Rc<RefCell<[Vec<Fault>; 2]>>, Rc<std::cell::Cell<bool>>);

impl Report {
    /// A style or a component is read once for each use, and its faults are listed once.
    fn add(&self, severity: Severity, fault: Fault) {
        let list = &mut self.0.borrow_mut()[severity as usize];
        if !self.1.get()
            && list.len() < DIAGNOSTICS
            && !list.iter().any(|known| (known.span, &known.message) == (fault.span, &fault.message))
        {
            list.push(fault);
        }
    }

    /// Takes no more faults: after a limit is passed, they would only be its echoes.
    pub fn close(&self) {
        self.1.set(true);
    }

    pub fn error(&self, fault: Fault) {
        self.add(Severity::Error, fault);
    }

    pub fn warn(&self, fault: Fault) {
        self.add(Severity::Warning, fault);
    }

    pub fn check<T>(&self, result: Checked<T>) -> Option<T> {
        result.map_err(|fault| self.error(fault)).ok()
    }

    pub fn errors(&self) -> usize {
        self.0.borrow()[Severity::Error as usize].len()
    }

    pub fn is_full(&self) -> bool {
        self.errors() >= DIAGNOSTICS
    }

    pub fn finish(&self, file: &str, source: &str) -> Diagnostics {
        let [errors, warnings] = self.0.take();
        let cut = (errors.len() >= DIAGNOSTICS)
            .then(|| Diagnostic::whole_file(file, format!("{file}: stopped after {DIAGNOSTICS} errors")));
        let mut all: Vec<_> = errors.into_iter().map(|fault| (Severity::Error, fault)).collect();
        all.extend(warnings.into_iter().map(|fault| (Severity::Warning, fault)));
        all.sort_by_key(|(_, fault)| fault.span.start);
        let place = |(severity, Fault { span, message, help })| Diagnostic {
            severity,
            help,
            ..Diagnostic::at(file, source, span.start..span.end, message)
        };
        all.into_iter().map(place).chain(cut).collect()
    }
}
