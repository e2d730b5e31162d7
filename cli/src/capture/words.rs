//! Splits one line of a log into numbers, quoted bytes, brackets and other text.

use std::ops::Range;

/// Keys of `key=number` whose number counts bytes and is not one.
const COUNT_KEYS: [&str; 8] = ["len", "length", "size", "count", "n", "from", "to", "bytes"];

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// Digits with no mark of their base.
    Bare(String),
    /// Bytes whose spelling leaves no doubt, such as `0x1F`, `1Fh` or `'A'`.
    Marked(Vec<u8>),
    /// A string with escapes, as source code and Python's `repr` write bytes.
    Literal(Vec<u8>),
    Bracket,
    Text,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub kind: Kind,
    /// The bytes of the line.
    pub range: Range<usize>,
}

impl Word {
    pub fn is_number(&self) -> bool {
        matches!(self.kind, Kind::Bare(_) | Kind::Marked(_))
    }
}

pub fn hex_bytes(digits: &str) -> Option<Vec<u8>> {
    let nibbles: Vec<u8> = digits.chars().map(|digit| Some(digit.to_digit(16)? as u8)).collect::<Option<_>>()?;
    match nibbles[..] {
        [only] => Some(vec![only]),
        _ if nibbles.is_empty() || nibbles.len() % 2 == 1 => None,
        _ => Some(nibbles.chunks(2).map(|pair| pair[0] << 4 | pair[1]).collect()),
    }
}

/// `in_comment` says whether a `/* */` comment is open, before the line and after it.
pub fn split(line: &str, in_comment: &mut bool) -> Vec<Word> {
    let mut words = Vec::new();
    let mut at = 0;
    while let Some(first) = line[at..].chars().next() {
        let rest = &line[at..];
        let length = if *in_comment || rest.starts_with("/*") {
            let end = rest.find("*/");
            *in_comment = end.is_none();
            end.map_or(rest.len(), |end| end + 2)
        } else if rest.starts_with("//") || is_hash_comment(rest, &words) {
            break;
        } else if let Some((kind, length)) = quoted(rest) {
            words.push(Word { kind, range: at..at + length });
            length
        } else if "{}[]()\"'|".contains(first) {
            words.push(Word { kind: Kind::Bracket, range: at..at + 1 });
            1
        } else if is_separator(first) {
            first.len_utf8()
        } else {
            let length =
                rest.find(|next: char| is_separator(next) || "{}[]()\"'|".contains(next)).unwrap_or(rest.len());
            let comment =
                ["//", "/*", "#"].iter().filter_map(|mark| rest[..length].find(mark)).filter(|&at| at > 0).min();
            let length = comment.unwrap_or(length);
            classify(&rest[..length], at, &mut words);
            length
        };
        at += length;
    }
    words
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || ",;".contains(character)
}

/// `#12` in front of the bytes numbers a frame, and is no comment.
fn is_hash_comment(rest: &str, before: &[Word]) -> bool {
    let is_index = rest.get(1..).is_some_and(|after| after.starts_with(|next: char| next.is_ascii_digit()));
    rest.starts_with('#') && (!is_index || before.iter().any(Word::is_number))
}

fn classify(text: &str, start: usize, words: &mut Vec<Word>) {
    let mut push = |kind, range: Range<usize>| words.push(Word { kind, range: start + range.start..start + range.end });
    if text == "-" || text == ":" {
        return;
    }
    if let Some(kind) = number(text) {
        return push(kind, 0..text.len());
    }
    // A label may run into the first byte, as in `TX:AA`.
    let label = text.rfind([':', '>', '<', '=']).map(|mark| text.split_at(mark + 1)).filter(|(label, _)| {
        let is_count = COUNT_KEYS.iter().any(|key| key.eq_ignore_ascii_case(label.trim_end_matches(['=', ':'])));
        !is_count && !label.trim_end_matches(':').ends_with(|last: char| last.is_ascii_digit())
    });
    match label.and_then(|(label, rest)| Some((label.len(), number(rest)?))) {
        Some((length, kind)) => {
            push(Kind::Text, 0..length);
            push(kind, length..text.len());
        }
        None => push(Kind::Text, 0..text.len()),
    }
}

fn number(text: &str) -> Option<Kind> {
    let is_hex = |digits: &str| !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    if is_hex(text) {
        return Some(Kind::Bare(text.into()));
    }
    if text.starts_with("\\x") {
        return unescape(text).map(Kind::Marked);
    }
    let parts: Vec<&str> = text.split([':', '-']).collect();
    if parts.len() > 1 {
        let is_time = parts.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b':');
        let byte = |part: &&str| match number(part)? {
            Kind::Bare(digits) if digits.len() <= 2 => hex_bytes(&digits),
            Kind::Marked(bytes) => Some(bytes),
            _ => None,
        };
        let bytes: Vec<Vec<u8>> = parts.iter().map(byte).collect::<Option<_>>().filter(|_| !is_time)?;
        return Some(Kind::Marked(bytes.concat()));
    }
    let lower = text.to_ascii_lowercase();
    let digits = match lower.strip_prefix("0x").or(lower.strip_prefix('$')) {
        Some(digits) => digits.trim_end_matches("u8").trim_end_matches(['u', '_']),
        None => lower.strip_suffix('h').filter(|digits| digits.len() == 2)?,
    };
    hex_bytes(digits).map(Kind::Marked)
}

/// A character or a string of bytes at the start of `rest`, and its length. Other quoted text may hold numbers, so its
/// quotes are taken as brackets.
fn quoted(rest: &str) -> Option<(Kind, usize)> {
    let prefix = usize::from(rest.starts_with("b'") || rest.starts_with("b\""));
    let quote = rest[prefix..].chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
    let inside = &rest[prefix + 1..];
    let mut characters = inside.char_indices();
    let end = loop {
        match characters.next()? {
            (at, character) if character == quote => break at,
            (_, '\\') => _ = characters.next(),
            _ => {}
        }
    };
    let content = &inside[..end];
    let length = prefix + end + 2;
    let has_byte_escape = content.as_bytes().windows(2).any(|pair| matches!(pair, [b'\\', b'x' | b'0'..=b'7']));
    let bytes = unescape(content)?;
    if prefix == 0 && quote == '\'' && bytes.len() == 1 {
        return Some((Kind::Marked(bytes), length));
    }
    // Python prints a short read such as `b'3<'` with no escape at all.
    let is_hex_dump = content.len() > 8 && content.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b' ');
    (has_byte_escape || (prefix == 1 && !is_hex_dump)).then_some((Kind::Literal(bytes), length))
}

fn unescape(text: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut rest = text.as_bytes();
    while let Some(&first) = rest.split_off_first() {
        bytes.push(match (first, rest.first()) {
            (b'\\', Some(b'x')) => {
                rest = &rest[1..];
                take_digits(&mut rest, 16, 2)?
            }
            (b'\\', Some(b'0'..=b'7')) => take_digits(&mut rest, 8, 3)?,
            (b'\\', _) => {
                let escape = *rest.split_off_first()?;
                b"abtnvfr".iter().zip(7..).find(|&(&letter, _)| letter == escape).map_or(escape, |(_, code)| code)
            }
            _ => first,
        });
    }
    Some(bytes)
}

fn take_digits(rest: &mut &[u8], radix: u32, most: usize) -> Option<u8> {
    let count = rest.iter().take(most).take_while(|&&digit| char::from(digit).is_digit(radix)).count();
    u8::from_str_radix(str::from_utf8(rest.split_off(..count)?).ok()?, radix).ok()
}
