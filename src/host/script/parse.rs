//! Reads one line of a script.

use std::fmt;
use std::ops::Range;

use dwin_ui_document::suggestion;

use super::expectation::{COMPARISONS, EVENT_KINDS};
use super::{EventPattern, Expectation, MAX_WAIT, Step, StepError, json};
use crate::{Input, Value};

const MAX_DETENTS: u32 = 1_000_000;
const VERBS: [&str; 18] = [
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
    "cursor",
    "focus",
    "expect",
];
const EXPECTATIONS: [&str; 6] = ["text", "focus", "event", "value", "bytes", "no"];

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
        let read = |text: &str| {
            let mut stream = serde_json::Deserializer::from_str(text).into_iter::<serde_json::Value>();
            Some((Value::from_json(&stream.next()?.ok()?)?, stream.byte_offset()))
        };
        let found = read(self.rest()).or_else(|| read(&json::without_lone_surrogates(self.rest())));
        self.advance(found.as_ref().map_or(self.rest().len(), |(_, length)| *length));
        let refusal = || self.fault("expected text in double quotes with JSON escapes, or a list of rows");
        found.map(|(value, _)| value).ok_or_else(refusal)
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
        Ok((name, self.value()?))
    }

    fn assignments(&mut self) -> Result<Vec<(String, Value)>, StepError> {
        let mut values = vec![self.assignment()?];
        while !self.rest().is_empty() {
            values.push(self.assignment()?);
        }
        Ok(values)
    }

    /// `null` stays a word here, as it is a text to any value but a reading or a series.
    fn value(&mut self) -> Result<Value, StepError> {
        if self.rest().starts_with(['"', '[']) {
            return self.json();
        }
        let word = self.bare("a value", |_| false)?;
        let flag = ["false", "true"]
            .iter()
            .position(|flag| flag.eq_ignore_ascii_case(word))
            .map(|index| Value::Flag(index == 1));
        let number = word.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Number);
        Ok(flag.or(number).unwrap_or_else(|| word.into()))
    }

    /// One of some words, in any letter case.
    fn keyword(&mut self, known: &[&'static str]) -> Result<&'static str, StepError> {
        let listed = known.iter().map(|word| format!("`{word}`")).collect::<Vec<_>>().join(" or ");
        let word = self.bare(&listed, |character| "<=>\"".contains(character))?;
        let found = known.iter().find(|known| known.eq_ignore_ascii_case(word)).copied();
        found.ok_or_else(|| self.fault(format!("expected {listed}")))
    }

    /// Empty text would be found on any screen.
    fn wanted_text(&mut self) -> Result<String, StepError> {
        let text = self.phrase("a text")?;
        if text.trim().is_empty() { Err(self.fault("this text is empty, so it would check nothing")) } else { Ok(text) }
    }

    fn expectation(&mut self) -> Result<Expectation, StepError> {
        Ok(match self.keyword(&EXPECTATIONS)? {
            "text" => Expectation::Text(self.wanted_text()?),
            "focus" => Expectation::Focus(self.wanted_text()?),
            "event" => Expectation::Event(self.event()?),
            "value" => Expectation::Values(self.assignments()?),
            "bytes" => {
                let comparison = COMPARISONS.into_iter().find(|(sign, _)| self.rest().starts_with(sign));
                let (sign, orders) =
                    comparison.ok_or_else(|| self.fault("expected `<=`, `<`, `==`, `>=` or `>` after this"))?;
                self.advance(sign.len());
                Expectation::Bytes(orders, self.whole(u32::MAX)?)
            }
            _ => match self.keyword(&["text", "event"])? {
                "text" => Expectation::NoText(self.wanted_text()?),
                _ => Expectation::NoEvent,
            },
        })
    }

    fn event(&mut self) -> Result<EventPattern, StepError> {
        let kind = self.keyword(&EVENT_KINDS)?;
        let name = match kind {
            _ if kind == "wake" || self.rest().is_empty() => return Ok(EventPattern { kind, name: None, value: None }),
            "changed" | "selected" => self.name("a name", |character| character == '=')?,
            _ => self.phrase("a name")?,
        };
        if self.rest().starts_with('=') {
            self.advance(1);
        }
        let value = if self.rest().is_empty() { None } else { Some(self.value()?) };
        Ok(EventPattern { kind, name: Some(name), value })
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
            "set" => Step::Set(self.assignments()?),
            "cursor" => Step::Cursor(self.name("the name of a list", |_| false)?, self.whole(i32::MAX as u32)?),
            "focus" => Step::Focus(self.phrase("the name of a control")?),
            "expect" => Step::Expect(self.expectation()?),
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
    /// Reads one line, in words or as a JSON object. A blank line or a comment gives nothing.
    pub fn parse(line: &str) -> Result<Option<Self>, StepError> {
        let mut cursor = Cursor { line, token: 0..0 };
        if cursor.rest().is_empty() {
            return Ok(None);
        }
        if cursor.rest().starts_with('{') {
            return json::step(cursor.advance(cursor.rest().len())).map(Some).map_err(|message| cursor.fault(message));
        }
        let step = cursor.step()?;
        match cursor.advance(cursor.rest().trim_end().len()) {
            "" => Ok(Some(step)),
            _ => Err(cursor.fault("the step ends before this")),
        }
    }
}
