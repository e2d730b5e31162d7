//! Scripts: one step a line, with `#` comments.
//!
//! ```
//! use dwin_ui::Input;
//! use dwin_ui::script::Step;
//!
//! assert_eq!(Step::parse("ccw 3  # back up"), Ok(Some(Step::Input(Input::Turn(-3)))));
//! ```

use std::fmt;
use std::ops::Range;
use std::path::Path;

use dwin_ui_document::{Diagnostic, Diagnostics, limits, read_text, suggestion};

use super::{Error, Value};
use crate::Input;

/// The longest `wait`, which is a day.
pub const MAX_WAIT: u32 = 86_400_000;
const MAX_DETENTS: u32 = 1_000_000;
const VERBS: [&str; 15] = [
    "cw",
    "ccw",
    "press",
    "long-press",
    "back",
    "touch",
    "hold",
    "lift",
    "set",
    "page",
    "wait",
    "snapshot",
    "mark",
    "backlight",
    "picture",
];

/// One line of a script.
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
    /// Fills the canvas of this name from this picture file.
    Picture(String, String),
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

struct Cursor<'a> {
    line: &'a str,
    /// The last token.
    token: Range<usize>,
}

impl Cursor<'_> {
    fn fault(&self, message: impl fmt::Display) -> StepError {
        StepError { range: self.token.clone(), message: message.to_string() }
    }

    /// What is left of the line after blanks, unless that is a comment.
    fn rest(&self) -> &str {
        Some(self.line[self.token.end..].trim_start()).filter(|rest| !rest.starts_with('#')).unwrap_or("")
    }

    fn advance(&mut self, length: usize) -> &str {
        let start = self.line.len() - self.line[self.token.end..].trim_start().len();
        self.token = start..start + length;
        &self.line[self.token.clone()]
    }

    fn bare(&mut self, wanted: &str, ends: impl Fn(char) -> bool) -> Result<&str, StepError> {
        match self
            .rest()
            .find(|character: char| character.is_whitespace() || ends(character))
            .unwrap_or(self.rest().len())
        {
            0 => Err(self.fault(format!("expected {wanted} after this"))),
            length => Ok(self.advance(length)),
        }
    }

    fn json(&mut self) -> Result<Value, StepError> {
        let mut stream = serde_json::Deserializer::from_str(self.rest()).into_iter::<serde_json::Value>();
        let value = stream.next().and_then(Result::ok).as_ref().and_then(Value::from_json);
        self.advance(if value.is_some() { stream.byte_offset() } else { self.rest().len() });
        value.ok_or_else(|| self.fault("expected text in double quotes with JSON escapes, or a list of such texts"))
    }

    fn name(&mut self, wanted: &str, ends: impl Fn(char) -> bool) -> Result<String, StepError> {
        if !self.rest().starts_with('"') {
            return self.bare(wanted, ends).map(String::from);
        }
        if let Value::Text(name) = self.json()? { Ok(name) } else { Err(self.fault(format!("expected {wanted}"))) }
    }

    /// The rest of the line as one name, in quotes or not.
    fn phrase(&mut self, wanted: &str) -> Result<String, StepError> {
        let rest = self.rest();
        if rest.is_empty() || rest.starts_with('"') {
            return self.name(wanted, |_| false);
        }
        let comment = rest.match_indices('#').map(|(at, _)| at).find(|&at| rest[..at].ends_with(char::is_whitespace));
        Ok(self.advance(rest[..comment.unwrap_or(rest.len())].trim_end().len()).into())
    }

    fn whole(&mut self, most: u32) -> Result<u32, StepError> {
        let number = self.bare("a number", |_| false)?.parse().ok().filter(|&number| number <= most);
        number.ok_or_else(|| self.fault(format!("expected a whole number from 0 to {most}")))
    }

    fn at(&mut self, input: fn(u16, u16) -> Input) -> Result<Step, StepError> {
        Ok(Step::Input(input(self.whole(u16::MAX.into())? as u16, self.whole(u16::MAX.into())? as u16)))
    }

    fn assignment(&mut self) -> Result<(String, Value), StepError> {
        let name = self.name("NAME=VALUE", |character| character == '=')?;
        if !self.rest().starts_with('=') {
            return Err(self.fault("expected `=` and a value after this name"));
        }
        self.advance(1);
        if self.rest().starts_with(['"', '[']) {
            return Ok((name, self.json()?));
        }
        let word = self.bare("a value", |_| false)?;
        let flag = ["false", "true"]
            .iter()
            .position(|flag| flag.eq_ignore_ascii_case(word))
            .map(|index| Value::Flag(index == 1));
        let number = word.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Number);
        Ok((name, flag.or(number).unwrap_or_else(|| word.into())))
    }

    fn step(&mut self) -> Result<Step, StepError> {
        let verb = self.bare("a step", |character| character == '#')?.to_ascii_lowercase();
        Ok(match &*verb {
            "cw" | "ccw" => {
                let detents = if self.rest().is_empty() { 1 } else { self.whole(MAX_DETENTS)? as i32 };
                Step::Input(Input::Turn(if verb == "cw" { detents } else { -detents }))
            }
            "press" => Step::Input(Input::Press),
            "long-press" => Step::Input(Input::LongPress),
            "back" => Step::Input(Input::Back),
            "touch" => self.at(Input::Touch)?,
            "hold" => self.at(Input::Hold)?,
            "lift" => self.at(Input::Lift)?,
            "set" => {
                let mut values = vec![self.assignment()?];
                while !self.rest().is_empty() {
                    values.push(self.assignment()?);
                }
                Step::Set(values)
            }
            "page" => Step::Page(self.phrase("the name of a page")?),
            "wait" => Step::Wait(self.whole(MAX_WAIT)?),
            "mark" => Step::Mark(self.phrase("the name of a section")?),
            "backlight" => Step::Backlight(self.whole(u8::MAX.into())? as u8),
            "picture" => Step::Picture(self.name("the name of a canvas", |_| false)?, self.phrase("a picture file")?),
            "snapshot" => {
                let file = self.phrase("a file name")?;
                let stays_inside =
                    file.split(['/', '\\']).all(|part| !matches!(part, "" | "..") && !part.contains([':', '\0']));
                if !stays_inside || !file.to_ascii_lowercase().ends_with(".png") {
                    return Err(self
                        .fault("a snapshot's name must end in `.png`, and lead to a place inside the output folder"));
                }
                Step::Snapshot(file)
            }
            _ => {
                let help = suggestion(&verb, VERBS).map_or(String::new(), |help| format!("; {help}"));
                return Err(self.fault(format!("this is not a step{help}")));
            }
        })
    }
}

impl Step {
    /// Reads one line. A blank line or a comment gives nothing.
    pub fn parse(line: &str) -> Result<Option<Self>, StepError> {
        let mut cursor = Cursor { line, token: 0..0 };
        if cursor.rest().is_empty() {
            return Ok(None);
        }
        let step = cursor.step()?;
        match cursor.advance(cursor.rest().trim_end().len()) {
            "" => Ok(Some(step)),
            _ => Err(cursor.fault("the step ends before this")),
        }
    }
}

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
        }
    }
}

/// A whole script that has been read.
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
            if let Step::Picture(_, file) = step {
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
}

impl crate::Ui {
    /// Takes a step that sets something or gives input. Time, snapshots and marks are left to the caller.
    pub fn apply(&mut self, step: &Step) -> Result<Vec<crate::Event>, Error> {
        match step {
            Step::Input(input) => return Ok(self.input(*input)),
            Step::Set(values) => self.set_all(values)?,
            Step::Page(name) => self.show(name)?,
            Step::Backlight(level) => self.set_backlight(*level),
            Step::Picture(name, file) => {
                self.set_picture(name, &dwin_ui_assets::SourceImage::load(Path::new(file))?)?
            }
            Step::Wait(_) | Step::Snapshot(_) | Step::Mark(_) => {}
        }
        Ok(Vec::new())
    }
}
