//! Scripts as tests: what a simulation shows, and checks of it.

use std::path::{Path, PathBuf};

use dwin_ui_document::{Diagnostic, Diagnostics, normalize};
use dwin_ui_simulator::{ACCEPT_VARIABLE, compare_picture};

use super::script::{EventPattern, Expectation, Script, Step};
use super::{Error, Simulation, Value};
use crate::Cost;

/// The events that a message lists.
const MAX_LISTED: usize = 20;

/// What became of a script that was run as a test.
///
/// ```
/// use dwin_ui::{Simulation, Ui, script::Script};
///
/// let mut screen = Simulation::new(Ui::parse(r#"Ui(version: 2, pages: {"home": "Ready"})"#)?)?;
/// let script = Script::parse("busy.script", r#"expect text "Busy""#)?;
/// let report = screen.test_with(&script, "tests".as_ref(), false);
/// assert_eq!(report.checks, 1);
/// assert!(report.failures.to_string().contains("Ready"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TestReport {
    /// Each step that failed, with its line.
    pub failures: Diagnostics,
    /// How many snapshots and `expect` steps it has.
    pub checks: usize,
    /// The stored pictures that it names.
    pub snapshots: Vec<PathBuf>,
}

impl Simulation {
    /// The lines of text that the screen shows, in reading order. What is hidden, covered or cut off is not among them.
    ///
    /// ```
    /// use dwin_ui::{Simulation, Ui};
    ///
    /// let ui = Ui::parse(r#"Ui(version: 2, pages: {"home": Column(["Printer", Button("Start")])})"#)?;
    /// let mut screen = Simulation::new(ui)?;
    /// assert_eq!(screen.texts(), ["Printer", "Start"]);
    /// assert_eq!(screen.focused_text().as_deref(), Some("Start"));
    /// screen.run("expect text \"Printer\"\nexpect no event")?;
    /// # Ok::<(), dwin_ui::Error>(())
    /// ```
    pub fn texts(&mut self) -> Vec<String> {
        self.ui.texts_in(self.ui.document().design().screen())
    }

    /// The text of the control that has the focus, or of a list's selected row, if anything has the focus.
    pub fn focused_text(&mut self) -> Option<String> {
        let area = self.ui.runtime.settled_state().focus_area()?;
        Some(self.ui.texts_in(area).join(" "))
    }

    /// Runs a script file as `dwin-ui test` does, with the snapshots beside it. The error lists every failure. With
    /// `DWIN_UI_ACCEPT=1` in the environment it stores the snapshots instead of comparing them.
    pub fn test(&mut self, script: impl AsRef<Path>) -> Result<(), Error> {
        let path = script.as_ref();
        let accept = std::env::var_os(ACCEPT_VARIABLE).is_some_and(|value| value == "1");
        let report = self.test_with(&Script::load(path)?, path.parent().unwrap_or(Path::new("")), accept);
        if report.failures.is_empty() { Ok(()) } else { Err(report.failures.into()) }
    }

    /// The same with the snapshots in a folder of your choice. With `accept` it stores them.
    pub fn test_with(&mut self, script: &Script, snapshots: &Path, accept: bool) -> TestReport {
        let checks = script.steps().filter(|step| matches!(step, Step::Snapshot(_) | Step::Expect(_))).count();
        let mut report = TestReport { checks, ..TestReport::default() };
        let mut failures = script.each_to_the_end(|step, _| {
            let Step::Snapshot(file) = step else { return self.step(step).map(drop) };
            let path = snapshots.join(file.replace('\\', "/"));
            // Storing a name twice would hide that it stands for two pictures.
            let outcome = compare_picture(&self.picture(), &path, accept && !report.snapshots.contains(&path));
            report.snapshots.push(path);
            outcome
                .map_err(|message| Error::Snapshot(message.replace("\n  ", "; ").lines().next().unwrap_or("").into()))
        });
        let is_about_a_picture = |failure: &&mut Diagnostic| failure.message.contains(".actual.png");
        for failure in failures.iter_mut().filter(is_about_a_picture) {
            failure.help = Some(format!(
                "if it is right, store it with `dwin-ui test --accept`, or in Rust with {ACCEPT_VARIABLE}=1"
            ));
        }
        if report.checks == 0 {
            let message = format!("{}: checks nothing; add an `expect` or a `snapshot` step", script.name());
            failures.push(Diagnostic::whole_file(script.name(), message));
        }
        report.failures = failures.into_iter().collect();
        report
    }

    /// Checks what an `expect` step says. `last_step` is what the step before it sent.
    pub fn check(&mut self, expectation: &Expectation, last_step: Cost) -> Result<(), Error> {
        let found = match expectation {
            Expectation::Text(text) | Expectation::NoText(text) => {
                let texts = self.texts();
                let is_wanted = matches!(expectation, Expectation::Text(_));
                (shows(&texts.join(" "), text) != is_wanted).then(|| format!("the screen shows {}", Value::Rows(texts)))
            }
            Expectation::Focus(text) => match self.focused_text() {
                Some(focused) if shows(&focused, text) => None,
                Some(focused) => Some(format!("the focus is on {}", Value::Text(focused))),
                None => Some("nothing has the focus".into()),
            },
            Expectation::Event(pattern) => self.check_events(Some(pattern)),
            Expectation::NoEvent => self.check_events(None),
            Expectation::Values(values) => self.check_values(values)?,
            Expectation::Bytes(orders, count) => (!orders.contains(&last_step.bytes.cmp(count)))
                .then(|| format!("the last step sent {}", last_step.bytes)),
        };
        found.map_or(Ok(()), |found| Err(Error::Unmet { expectation: expectation.clone(), found }))
    }

    /// Returns what there was instead, unless it is as wanted.
    fn check_events(&mut self, wanted: Option<&EventPattern>) -> Option<String> {
        let events = std::mem::take(&mut self.unchecked);
        if wanted.map_or(events.is_empty(), |pattern| events.iter().any(|event| pattern.matches(event))) {
            return None;
        }
        let listed: Vec<String> =
            events.iter().take(MAX_LISTED).map(|event| EventPattern::of(event).to_string()).collect();
        Some(if listed.is_empty() {
            "there was no event".into()
        } else {
            format!("the events were: {}", listed.join(", "))
        })
    }

    fn check_values(&self, values: &[(String, Value)]) -> Result<Option<String>, Error> {
        let mut different = Vec::new();
        for (name, wanted) in values {
            let held = match wanted {
                Value::Rows(_) => {
                    Value::Rows((0..).map_while(|row| self.ui.row(name, row).ok()).take(10_000).collect())
                }
                _ => self.ui.get(name)?,
            };
            self.ui.get(name)?;
            different.extend((!held.is_written_as(wanted)).then(|| format!("`{name}` is {held}")));
        }
        Ok((!different.is_empty()).then(|| different.join(" and ")))
    }
}

/// Whether `wanted` is in `shown`. Any run of spaces matches any other, and a number does not match part of a number.
fn shows(shown: &str, wanted: &str) -> bool {
    let tidy = |text: &str| normalize(text).split_whitespace().collect::<Vec<_>>().join(" ");
    let shown = tidy(shown);
    let wanted = tidy(wanted);
    let is_digit = |character: char| character.is_ascii_digit();
    let is_whole = |start: usize| {
        let (before, rest) = shown.split_at(start);
        let Some(after) = rest.strip_prefix(&wanted) else { return false };
        let has_sign = before.strip_suffix('-').is_some_and(|before| !before.ends_with(char::is_alphanumeric));
        let goes_back = has_sign || before.strip_suffix(['.', ',', ':']).unwrap_or(before).ends_with(is_digit);
        let goes_on = after.strip_prefix(['.', ',', ':']).unwrap_or(after).starts_with(is_digit);
        !(wanted.starts_with(is_digit) && goes_back || wanted.ends_with(is_digit) && goes_on)
    };
    shown.char_indices().any(|(start, _)| is_whole(start))
}
