//! Errors and warnings, as a user sees them.

use std::fmt::{self, Display};
use std::path::PathBuf;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan,
    SpanContents,
};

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
        let file = file.to_string();
        let message = message.to_string();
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
        let Diagnostic { file, excerpt, .. } = self.0;
        let (line, column) = self.0.place.unwrap_or((1, 1));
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
        let mut theme = GraphicalTheme::unicode_nocolor();
        let mut text = String::new();
        theme.characters.error = "error:".into();
        theme.characters.warning = "warning:".into();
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

/// The errors and warnings of a file, in the order of their places.
///
/// ```
/// let errors = dwin_ui_document::Loader::new().parse("typo.ron", r#"Ui(pages: {"home": Lable("Hi")})"#).unwrap_err();
/// assert_eq!(errors[0].place, Some((1, 20)));
/// assert_eq!(errors[0].help.as_deref(), Some("did you mean `Label`?"));
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Diagnostics {
    list: Vec<Diagnostic>,
    pub(crate) files: Vec<PathBuf>,
}

impl Diagnostics {
    /// The files that were read or looked for. A change to any of them may mend the document.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }
}

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.list
    }
}

impl FromIterator<Diagnostic> for Diagnostics {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(all: I) -> Self {
        Self { list: all.into_iter().collect(), files: Vec::new() }
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(only: Diagnostic) -> Self {
        Self::from_iter([only])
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
    let name = plain(name);
    let mut known = known.into_iter().filter(|known| !known.is_empty()).take(4000).collect::<Vec<_>>();
    known.sort_unstable();
    known.dedup();
    let nearest = known.iter().map(|each| (strsim::damerau_levenshtein(&name, &plain(each)), each)).min()?;
    if nearest.0 <= name.chars().count().div_ceil(3) {
        return Some(format!("did you mean `{}`?", nearest.1));
    }
    let listed: Vec<String> = known.iter().take(40).map(|each| format!("`{each}`")).collect();
    Some(format!("expected one of {}{}", listed.join(", "), if known.len() > listed.len() { ", …" } else { "" }))
}
