//! Scripts: one step a line, with `#` comments.
//!
//! ```
//! use dwin_ui::Input;
//! use dwin_ui::script::Step;
//!
//! assert_eq!(Step::parse("ccw 3  # back up"), Ok(Some(Step::Input(Input::Turn(-3)))));
//! ```

mod expectation;
mod json;
mod parse;

use std::fmt;
use std::ops::Range;
use std::path::Path;

use base64::Engine;
use dwin_ui_assets::SourceImage;
use dwin_ui_document::{Diagnostic, Diagnostics, limits, read_text};
pub use expectation::{EventPattern, Expectation};
pub use json::read_json;

use super::{Error, Value};
use crate::Input;

/// What a `picture` step's file starts with if it is the picture itself.
const DATA_URL: &str = "data:";
/// The failures of one script that are listed.
const MAX_FAILURES: usize = 1000;
/// The longest `wait`, which is a day.
pub const MAX_WAIT: u32 = 86_400_000;

/// One line of a script.
///
/// ```
/// use dwin_ui::script::Step;
///
/// assert_eq!(Step::parse("cursor files 3")?, Some(Step::Cursor("files".into(), 3)));
/// assert!(Step::parse("cursor").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Step {
    /// `cw`, `ccw`, `press`, `long-press`, `back`, `touch`, `hold` or `lift`.
    Input(Input),
    /// Sets values, as one update.
    Set(Vec<(String, Value)>),
    /// Shows a page.
    Page(String),
    /// Lets so many milliseconds pass.
    Wait(u32),
    /// Saves the picture under this file name.
    Snapshot(String),
    /// Starts a named section for byte counts.
    Mark(String),
    /// Sets the brightness.
    Backlight(u8),
    /// Fills the canvas of this name from this picture file, or from a `data:` URL in Base64.
    Picture(String, String),
    /// Moves the cursor of the list of this name to a row.
    Cursor(String, u32),
    /// Gives the focus to the control of this name.
    Focus(String),
    /// Checks something, in a simulation.
    Expect(Expectation),
}

/// What is wrong with a line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StepError {
    /// The bytes of the line that are at fault.
    pub range: Range<usize>,
    /// The cause.
    pub message: String,
}

impl fmt::Display for StepError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for StepError {}

/// A name, in quotes only if it needs them.
fn spelt(name: &str) -> String {
    let is_plain =
        !name.is_empty() && name.chars().all(|character| character.is_alphanumeric() || "_-./".contains(character));
    if is_plain { name.into() } else { Value::from(name).to_string() }
}

/// As a line that reads back the same.
impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(Input::Turn(detents)) => {
                f.write_str(if *detents < 0 { "ccw" } else { "cw" })?;
                if detents.unsigned_abs() == 1 { Ok(()) } else { write!(f, " {}", detents.unsigned_abs()) }
            }
            Self::Input(Input::Touch(x, y)) => write!(f, "touch {x} {y}"),
            Self::Input(Input::Hold(x, y)) => write!(f, "hold {x} {y}"),
            Self::Input(Input::Lift(x, y)) => write!(f, "lift {x} {y}"),
            Self::Input(Input::Press) => f.write_str("press"),
            Self::Input(Input::LongPress) => f.write_str("long-press"),
            Self::Input(_) => f.write_str("back"),
            Self::Set(values) => {
                f.write_str("set")?;
                values.iter().try_for_each(|(name, value)| write!(f, " {}={value}", spelt(name)))
            }
            Self::Page(name) => write!(f, "page {}", spelt(name)),
            Self::Wait(milliseconds) => write!(f, "wait {milliseconds}"),
            Self::Snapshot(file) => write!(f, "snapshot {}", spelt(file)),
            Self::Mark(name) => write!(f, "mark {}", spelt(name)),
            Self::Backlight(level) => write!(f, "backlight {level}"),
            Self::Picture(name, file) => write!(f, "picture {} {}", spelt(name), spelt(file)),
            Self::Cursor(name, row) => write!(f, "cursor {} {row}", spelt(name)),
            Self::Focus(name) => write!(f, "focus {}", spelt(name)),
            Self::Expect(expectation) => write!(f, "expect {expectation}"),
        }
    }
}

/// A whole script that has been read.
///
/// ```
/// use dwin_ui::script::Script;
///
/// let errors = Script::parse("menu.script", "cw 2\npres").unwrap_err();
/// assert!(errors.to_string().contains("did you mean `press`?"));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Script {
    name: String,
    source: String,
    steps: Vec<(Range<usize>, Step)>,
}

impl Script {
    /// Reads a file, and reports every line that is not a step. Pictures that it names are found from its folder.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let source = read_text(path).map_err(|error| Diagnostic::whole_file(path.display(), error))?;
        let mut script = Self::parse(&path.display().to_string(), &source)?;
        for (_, step) in &mut script.steps {
            if let Step::Picture(_, file) = step
                && !file.starts_with(DATA_URL)
            {
                *file = path.with_file_name(file.replace('\\', "/")).to_string_lossy().into();
            }
        }
        Ok(script)
    }

    /// The same from text, which messages call `name`.
    pub fn parse(name: &str, source: &str) -> Result<Self, Error> {
        let source = source.trim_start_matches('\u{FEFF}');
        let mut steps = Vec::new();
        let mut faults = Vec::new();
        let mut start = 0;
        for line in source.split_inclusive('\n') {
            match Step::parse(line.trim_end()) {
                Ok(step) => {
                    steps.extend(step.map(|step| {
                        (start + line.len() - line.trim_start().len()..start + line.trim_end().len(), step)
                    }))
                }
                Err(_) if faults.len() == limits::DIAGNOSTICS => break,
                Err(StepError { range, message }) => {
                    faults.push(Diagnostic::at(name, source, start + range.start..start + range.end, message))
                }
            }
            start += line.len();
        }
        if faults.is_empty() {
            Ok(Self { name: name.into(), source: source.into(), steps })
        } else {
            Err(Diagnostics::from_iter(faults).into())
        }
    }

    /// Gives `act` each step and its line as written. An error comes back with the place of its step.
    pub fn each(&self, mut act: impl FnMut(&Step, &str) -> Result<(), Error>) -> Result<(), Error> {
        self.steps.iter().try_for_each(|(range, step)| {
            act(step, &self.source[range.clone()])
                .map_err(|error| Diagnostic::at(&self.name, &self.source, range.clone(), error).into())
        })
    }

    /// The same, but it goes on after an error, and returns the first 1,000.
    pub fn each_to_the_end(&self, mut act: impl FnMut(&Step, &str) -> Result<(), Error>) -> Vec<Diagnostic> {
        let failures = self.steps.iter().filter_map(|(range, step)| {
            let error = act(step, &self.source[range.clone()]).err()?;
            Some(Diagnostic::at(&self.name, &self.source, range.clone(), error))
        });
        failures.take(MAX_FAILURES).collect()
    }

    /// Its steps.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().map(|(_, step)| step)
    }

    /// What messages call it.
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl crate::Ui {
    /// Takes a step that sets something or gives input. Time, snapshots, marks and expectations are left to the caller.
    pub fn apply(&mut self, step: &Step) -> Result<Vec<crate::Event>, Error> {
        match step {
            Step::Input(input) => return Ok(self.input(*input)),
            Step::Set(values) => self.set_all(values)?,
            Step::Page(name) => self.show(name)?,
            Step::Backlight(level) => self.set_backlight(*level),
            Step::Picture(name, file) => self.set_picture(name, &read_picture(file)?)?,
            Step::Cursor(name, row) => self.set_cursor(name, *row)?,
            Step::Focus(name) => self.focus(name)?,
            Step::Wait(_) | Step::Snapshot(_) | Step::Mark(_) | Step::Expect(_) => {}
        }
        Ok(self.take_events())
    }
}

fn read_picture(file: &str) -> Result<SourceImage, Error> {
    let Some((_, encoded)) = file.strip_prefix(DATA_URL).and_then(|url| url.split_once("base64,")) else {
        return Ok(SourceImage::load(Path::new(file))?);
    };
    // Slicers break a thumbnail into lines, and some leave its padding out.
    let encoded: Vec<u8> = encoded.bytes().filter(|byte| !byte.is_ascii_whitespace() && *byte != b'=').collect();
    let bytes = base64::engine::general_purpose::STANDARD_NO_PAD.decode(encoded);
    let bytes = bytes.map_err(|error| Error::Refused(format!("the picture is not Base64: {error}")))?;
    Ok(SourceImage::decode(&bytes).map_err(|error| error.in_file(Path::new("the picture")))?)
}
