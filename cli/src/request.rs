//! The lines that `run` takes: script steps, or the same as JSON.

use std::io::{self, BufRead, Read};

use anyhow::{Result, anyhow, bail};
use dwin_ui::script::{Step, read_json};

pub const MAX_LINE: usize = 1 << 20;

pub enum Request {
    Step(Step),
    /// Asks for a value.
    Get(String),
    /// Asks where a list's cursor is.
    Cursor(String),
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
    let error = match Step::parse(line) {
        Ok(step) => return Ok(step.map(Request::Step)),
        Err(error) => error,
    };
    if let ["cursor", name] = line.split_whitespace().collect::<Vec<_>>()[..] {
        return Ok(Some(Request::Cursor(name.into())));
    }
    if !line.starts_with('{') {
        bail!("column {}: {error}", line[..error.range.start].chars().count() + 1);
    }
    let json = read_json(line)
        .ok()
        .filter(|json| json.as_object().is_some_and(|object| object.len() == 1))
        .unwrap_or_default();
    match (json["get"].as_str(), json["cursor"].as_str()) {
        (Some(name), _) => Ok(Some(Request::Get(name.into()))),
        (_, Some(name)) => Ok(Some(Request::Cursor(name.into()))),
        _ if json.get("get").is_some() => bail!("`get` takes a name"),
        _ => Err(error.into()),
    }
}
