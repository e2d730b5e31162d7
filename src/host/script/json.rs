//! Steps as JSON, as other programs write it.

use std::borrow::Cow;

use serde_json::Value as Json;

use super::Step;
use crate::Value;

/// Reads JSON as real programs write it. `NaN` and `Infinity` are taken as `null`, and half of a surrogate pair as
/// U+FFFD.
pub fn read_json(text: &str) -> serde_json::Result<Json> {
    serde_json::from_str(text).or_else(|_| serde_json::from_str(&without_non_numbers(&without_lone_surrogates(text))))
}

/// The text keeps its length.
pub(super) fn without_lone_surrogates(text: &str) -> Cow<'_, str> {
    let unit = |at: usize| u16::from_str_radix(text.get(at..at + 6)?.strip_prefix("\\u")?, 16).ok();
    let mut mended = Cow::from(text);
    let mut at = 0;
    while let Some(distance) = text.as_bytes().get(at..).and_then(|rest| rest.iter().position(|&byte| byte == b'\\')) {
        at += distance;
        at += match (unit(at), unit(at + 6)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 12,
            (Some(0xD800..0xE000), _) => {
                mended.to_mut().replace_range(at..at + 6, "\\uFFFD");
                6
            }
            _ => 2,
        };
    }
    mended
}

fn without_non_numbers(text: &str) -> String {
    let mut mended = String::new();
    let mut rest = text;
    while !rest.is_empty() {
        let (outside, string) = rest.split_at(rest.find('"').unwrap_or(rest.len()));
        mended += &["-Infinity", "Infinity", "-NaN", "NaN"]
            .iter()
            .fold(outside.to_owned(), |text, word| text.replace(word, "null"));
        let (string, after) = string.split_at(string_length(string));
        mended += string;
        rest = after;
    }
    mended
}

/// The length of the string that `text` starts with, its quotes included.
fn string_length(text: &str) -> usize {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => return at + 1,
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    text.len()
}

pub(super) fn step(line: &str) -> Result<Step, String> {
    let json = read_json(line).map_err(|error| format!("the line is not valid JSON: {error}"))?;
    let only = json.as_object().filter(|object| object.len() == 1).and_then(|object| object.iter().next());
    let (verb, argument) = only.ok_or("a JSON line has one key, such as {\"set\": {\"speed\": 100}}")?;
    if verb.is_empty() || !verb.chars().all(|character| character.is_ascii_alphabetic() || character == '-') {
        return Err(format!("{verb:?} is not a step"));
    }
    let arguments: Vec<String> = match (&**verb, argument) {
        ("set", Json::Object(values)) => return values.iter().map(assignment).collect::<Result<_, _>>().map(Step::Set),
        ("set", _) => return Err("`set` takes an object of values".into()),
        ("expect", Json::String(words)) => vec![words.clone()],
        (_, Json::Null | Json::Bool(true)) => Vec::new(),
        (_, Json::Array(all)) => all.iter().map(Json::to_string).collect(),
        (_, Json::Object(pairs)) => {
            pairs.iter().map(|(name, value)| format!("{} {value}", Json::from(&**name))).collect()
        }
        (_, one) => vec![one.to_string()],
    };
    let step =
        Step::parse(&format!("{verb} {}", arguments.join(" "))).map_err(|error| format!("in `{verb}`: {error}"))?;
    step.ok_or_else(|| format!("{verb:?} is not a step"))
}

fn assignment((name, json): (&String, &Json)) -> Result<(String, Value), String> {
    let value = Value::from_json(json)
        .ok_or_else(|| format!("`{name}` must be a number, `null`, a flag, a text or a list of rows"))?;
    Ok((name.clone(), value))
}
