use std::fmt;

use dwin_ui_document::{Diagnostic, Diagnostics};
use dwin_ui_simulator::Fault;
use dwin_ui_widgets::ValueError;

use super::script::Expectation;

/// Why a call failed. What it was given is left as it was.
///
/// ```
/// use dwin_ui::{Error, Ui};
///
/// let mut ui = Ui::parse(r#"Ui(version: 2, values: {"fan": Number(max: 100)}, pages: {"home": "{fan}"})"#)?;
/// assert!(matches!(ui.set("fan", 101), Err(Error::Refused(_))));
/// assert!(matches!(ui.set("fun", 1), Err(Error::Unknown(_))));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[non_exhaustive]
pub enum Error {
    /// A document or a script has faults.
    Source(Diagnostics),
    /// The document has no value, page or option of that name.
    Unknown(String),
    /// A value cannot hold what it was given, or a DGUS panel's lists cannot hold a page.
    Refused(String),
    /// A picture or a DWIN_SET cannot be read or written.
    Asset(dwin_ui_assets::Error),
    /// The simulator was sent a frame whose effect on a panel is not known.
    Frame(Fault),
    /// A port cannot be used, or the panel does not answer.
    Link(String),
    /// A write failed.
    Io(std::io::Error),
    /// The value of this name is not a list, or has no such row.
    #[allow(missing_docs)]
    List { name: String, cause: ValueError },
    /// No control of this name is enabled and on the page that is shown.
    NoControl(String),
    /// An `expect` step does not hold. `found` says what was there instead.
    #[allow(missing_docs)]
    Unmet { expectation: Expectation, found: String },
    /// A snapshot is missing or differs. The message names the pictures that were written beside it.
    Snapshot(String),
}

impl Error {
    pub(super) fn unknown<'a>(what: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Self {
        let help = dwin_ui_document::suggestion(name, known).map_or(String::new(), |help| format!("; {help}"));
        Self::Unknown(format!(
            "there is no {what} `{}`{help}",
            name.chars().take(80).collect::<String>().escape_debug()
        ))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Source(faults) => faults.fmt(f),
            Self::Unknown(message) | Self::Refused(message) | Self::Link(message) | Self::Snapshot(message) => {
                f.write_str(message)
            }
            Self::List { name, cause: ValueError::WrongType } => write!(f, "`{name}` is not a list"),
            Self::List { name, .. } => write!(f, "the list `{name}` has no such row"),
            Self::NoControl(name) => write!(f, "no control `{name}` is enabled and on the page that is shown"),
            Self::Unmet { expectation, found } => write!(f, "expected {expectation}, but {found}"),
            Self::Asset(error) => error.fmt(f),
            Self::Frame(fault) => fault.fmt(f),
            Self::Io(error) => error.fmt(f),
        }
    }
}

/// The same as `Display`, as `unwrap` and a `main` that returns it print this.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// `Display` already gives the message of what a variant wraps, so the chain goes on from there.
impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Io(error) => error.source(),
            Self::Asset(error) => error.source(),
            Self::List { cause, .. } => Some(cause),
            _ => None,
        }
    }
}

impl From<Diagnostics> for Error {
    fn from(faults: Diagnostics) -> Self {
        Self::Source(faults)
    }
}

impl From<Diagnostic> for Error {
    fn from(fault: Diagnostic) -> Self {
        Self::Source(fault.into())
    }
}

impl From<dwin_ui_assets::Error> for Error {
    fn from(error: dwin_ui_assets::Error) -> Self {
        Self::Asset(error)
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}
