//! The lines that `run` takes: script steps, or the same as JSON.

use std::io::{self, BufRead, Read};

use anyhow::{Context, Result, anyhow, bail, ensure};
use dwin_ui::Value;
use dwin_ui::script::Step;
use serde_json::Value as Json;

pub const MAX_LINE: usize = 1 << 20;

pub enum Request {
    Step(Step),
    /// Asks for a value.
    Get(String),
}

/// The next line, or nothing at the end. A line past the limit is skipped without being kept.
pub fn next_line(input: &mut impl BufRead) -> io::Result<Option<Result<String>>> {
    let mut line = Vec::new();
    if input.take(MAX_LINE as u64 + 1).read_until(b'\n', &mut line)? == 0 {
        return Ok(None);
    }
    if line.len() > MAX_LINE && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
        return Ok(Some(Err(anyhow!("the line is longer than {MAX_LINE} bytes"))));
    }
    Ok(Some(String::from_utf8(line).map_err(|_| anyhow!("the line is not UTF-8"))))
}

pub fn parse(line: &str) -> Result<Option<Request>> {
    let line = line.trim_start_matches('\u{FEFF}').trim();
    if let Some(name) = line.strip_prefix("get ") {
        return Ok(Some(Request::Get(name.trim().into())));
    }
    if !line.starts_with('{') {
        let step = Step::parse(line)
            .map_err(|error| anyhow!("column {}: {error}", line[..error.range.start].chars().count() + 1))?;
        return Ok(step.map(Request::Step));
    }
    let object: serde_json::Map<String, Json> = serde_json::from_str(line).context("the line is not valid JSON")?;
    let (verb, argument) = object
        .iter()
        .next()
        .filter(|_| object.len() == 1)
        .context("a JSON line has one key, such as {\"set\": {\"speed\": 100}}")?;
    Ok(Some(match (&**verb, argument) {
        ("get", Json::String(name)) => Request::Get(name.clone()),
        ("set", Json::Object(values)) => {
            let read = |(name, json): (&String, &Json)| {
                Ok((
                    name.clone(),
                    Value::from_json(json)
                        .with_context(|| format!("`{name}` must be a number, a flag, a text or a list of texts"))?,
                ))
            };
            Request::Step(Step::Set(values.iter().map(read).collect::<Result<_>>()?))
        }
        ("set" | "get", _) => bail!("`set` takes an object of values, and `get` a name"),
        _ => {
            ensure!(
                verb.chars().all(|character| character.is_ascii_alphabetic() || character == '-'),
                "{verb:?} is not a step"
            );
            let arguments = match argument {
                Json::Null | Json::Bool(true) => Vec::new(),
                Json::Array(all) => all.iter().map(Json::to_string).collect(),
                one => vec![one.to_string()],
            };
            Request::Step(
                Step::parse(&format!("{verb} {}", arguments.join(" ")))
                    .with_context(|| format!("in `{verb}`"))?
                    .context("the key is empty")?,
            )
        }
    }))
}
