//! Finds the bytes in one line of a log, among its timestamps, marks, offsets and text.

use std::ops::Range;

use super::words::{Kind, Word, hex_bytes};

const SENT_MARKS: [&str; 12] = ["tx", "txd", "send", "sent", "sending", "write", "wrote", "out", ">", ">>", ">>>", "→"];
const RECEIVED_MARKS: [&str; 14] =
    ["rx", "rxd", "recv", "receive", "received", "read", "reply", "response", "<", "<<", "<<<", "<-", "<--", "←"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Sent,
    Received,
}

/// How the line that began a frame was written. A line that goes on with the frame must be written alike.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Style {
    /// The words in front of the bytes, but for those with digits.
    label: String,
    /// How many numbers come first that are not bytes, such as an offset or a time.
    leading_numbers: usize,
    is_decimal: bool,
    /// Whether it is source code, in which a number with no 0x is decimal.
    is_source: bool,
}

/// Why a line could be read in more than one way.
pub struct Ambiguity {
    pub range: Range<usize>,
    pub message: &'static str,
}

/// A byte, and where its word starts in the line.
pub type Found = (u8, usize);

pub struct Line<'a> {
    pub text: &'a str,
    pub words: Vec<Word>,
}

impl Line<'_> {
    fn text_of(&self, word: &Word) -> &str {
        &self.text[word.range.clone()]
    }

    /// The last mark of a direction among the first `count` words.
    pub fn direction(&self, count: usize) -> Option<Direction> {
        let texts = self.words[..count].iter().filter(|word| word.kind == Kind::Text);
        let parts = texts.flat_map(|word| self.text_of(word).split([':', '_', '.', '=']));
        let mut directions = parts.filter_map(|part| {
            let arrow = part.trim_start_matches(char::is_alphanumeric);
            let name = &part[..part.len() - arrow.len()];
            let is_among = |marks: &[&str], text: &str| marks.iter().any(|mark| mark.eq_ignore_ascii_case(text));
            [name, arrow].into_iter().find_map(|text| match () {
                () if is_among(&RECEIVED_MARKS, text) => Some((Direction::Received, text == name)),
                () if is_among(&SENT_MARKS, text) => Some((Direction::Sent, text == name)),
                () => None,
            })
        });
        // A word such as `RX` says more than an arrow beside it.
        let first = directions.next()?;
        Some(directions.fold(first, |best, next| if next.1 >= best.1 { next } else { best }).0)
    }

    /// Takes off the column in which a hex dump shows its bytes as text.
    pub fn drop_text_column(text: &str) -> &str {
        let gaps = text.match_indices("  ").map(|(at, _)| at).filter(|&at| !text[..at].ends_with(' '));
        gaps.take(40).find(|&at| is_text_column(&text[..at], &text[at..])).map_or(text, |at| &text[..at])
    }

    /// The stretches of numbers, as indices of words.
    fn runs(&self) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for index in (0..self.words.len()).filter(|&index| self.words[index].is_number()) {
            match runs.last_mut() {
                Some(run) if run.end == index => run.end += 1,
                _ => runs.push(index..index + 1),
            }
        }
        runs
    }

    fn label(&self, count: usize) -> String {
        let texts = self.words[..count].iter().filter(|word| word.kind == Kind::Text).map(|word| self.text_of(word));
        texts.filter(|text| !text.contains(|character: char| character.is_ascii_digit())).collect()
    }

    /// The bytes of its string literals, and the index of the first.
    pub fn literals(&self) -> Option<(usize, Vec<Found>)> {
        let first = self.words.iter().position(|word| matches!(word.kind, Kind::Literal(_)))?;
        let bytes = self.words[first..].iter().flat_map(|word| match &word.kind {
            Kind::Literal(bytes) => bytes.iter().map(|&byte| (byte, word.range.start)).collect(),
            _ => Vec::new(),
        });
        Some((first, bytes.collect()))
    }

    /// The runs that hold the start of a frame, or else one that is all the line holds. Each comes with its style.
    pub fn starting_runs(&self, head: &[u8]) -> Vec<(Range<usize>, Style)> {
        let style = |run: &Range<usize>, leading_numbers, is_decimal| Style {
            label: self.label(run.start),
            leading_numbers,
            is_decimal,
            is_source: self.text.contains(',')
                && self.words[run.clone()].iter().any(|word| matches!(word.kind, Kind::Marked(_))),
        };
        let mut found = Vec::new();
        for run in self.runs() {
            let words = &self.words[run.clone()];
            let starts_at =
                |index: usize| [false, true].into_iter().find(|&decimal| spells(&words[index..], head, decimal));
            if let Some((first, is_decimal)) = (0..words.len()).find_map(|index| Some((index, starts_at(index)?))) {
                // What is as wide as the bytes is a stray byte. Anything else in front of them is an offset or a time.
                let is_stray = |word: &Word| !is_decimal && word.range.len() == words[first].range.len();
                let leading = words[..first].iter().rposition(|word| !is_stray(word)).map_or(0, |last| last + 1);
                found.push((run.start + leading..run.end, style(&run, leading, is_decimal)));
            } else if let Some(leading) = self.offset_of_plain(&run) {
                found.push((run.start + leading..run.end, style(&run, leading, false)));
            }
        }
        found
    }

    /// If the run is a line of a hex dump or of bare hex, how many of its words are an offset.
    fn offset_of_plain(&self, run: &Range<usize>) -> Option<usize> {
        let words = &self.words[run.clone()];
        let is_offset = |word: &Word| matches!(word.range.len(), 6..=10) && self.text_of(word).starts_with('0');
        let leading = usize::from(is_offset(&words[0]));
        let is_even =
            words[leading..].iter().all(|word| word.range.len() % 2 == 0 || matches!(word.kind, Kind::Marked(_)));
        (is_even && run.end == self.words.len() && self.label(run.start).is_empty()).then_some(leading)
    }

    /// The run that goes on with a frame which began in `style`, if the line has numbers.
    pub fn continuing_run(&self, style: &Style) -> Result<Option<Range<usize>>, Ambiguity> {
        let is_bracketed = |run: &Range<usize>| {
            let is_bracket = |index: usize| self.words.get(index).is_some_and(|word| word.kind == Kind::Bracket);
            is_bracket(run.start.wrapping_sub(1)) && (is_bracket(run.end) || run.end < self.words.len())
        };
        let mut runs = self.runs();
        // A lone number in brackets beside other numbers is a time or a count.
        if runs.iter().any(|run| run.len() > 1 || !is_bracketed(run)) {
            runs.retain(|run| run.len() > 1 || !is_bracketed(run));
        }
        let ambiguous = |run: &Range<usize>, message| Ambiguity { range: self.words[run.start].range.clone(), message };
        match &runs[..] {
            [] => Ok(None),
            [run] if self.label(run.start) == style.label => {
                Ok(Some((run.start + style.leading_numbers).min(run.end)..run.end))
            }
            [run] if self.label(run.start).is_empty() => Ok(Some(run.clone())),
            [run] => {
                Err(ambiguous(run, "this may be part of the frame that began above, or a message between its lines"))
            }
            [_, second, ..] => {
                Err(ambiguous(second, "the frame that began above may go on here, or earlier in this line"))
            }
        }
    }

    pub fn bytes(&self, run: Range<usize>, style: &Style) -> Result<Vec<Found>, Ambiguity> {
        let words = &self.words[run];
        let mut found = Vec::new();
        for word in words {
            let (bytes, message) = match &word.kind {
                Kind::Bare(digits) if style.is_decimal || style.is_source => {
                    (decimal(digits), "the bytes around this are decimal or have 0x, so this is not known to be one")
                }
                Kind::Bare(digits) => {
                    (hex_bytes(digits), "these digits do not pair up into bytes; put spaces between the bytes")
                }
                Kind::Marked(bytes) => (Some(bytes.clone()), ""),
                _ => continue,
            };
            let bytes = bytes.ok_or(Ambiguity { range: word.range.clone(), message })?;
            found.extend(bytes.into_iter().map(|byte| (byte, word.range.start)));
        }
        Ok(found)
    }

    /// The text that follows a run at once, which in the middle of a frame may be a damaged byte.
    pub fn text_after(&self, run: &Range<usize>) -> Option<Range<usize>> {
        self.words.get(run.end).filter(|word| word.kind == Kind::Text).map(|word| word.range.clone())
    }
}

fn decimal(digits: &str) -> Option<Vec<u8>> {
    digits.parse().ok().filter(|_| digits.len() == 1 || !digits.starts_with('0')).map(|byte| vec![byte])
}

/// Whether `words` start with the bytes `head`.
fn spells(words: &[Word], head: &[u8], is_decimal: bool) -> bool {
    let bytes = words.iter().take(head.len()).flat_map(|word| match &word.kind {
        Kind::Bare(digits) if is_decimal => decimal(digits).unwrap_or_default(),
        Kind::Bare(digits) => hex_bytes(&digits[..digits.len().min(4) & !1]).unwrap_or_default(),
        Kind::Marked(bytes) => bytes.clone(),
        _ => Vec::new(),
    });
    let bytes: Vec<u8> = bytes.collect();
    // A line may end in the middle of the head, but one decimal number alone is more likely a reading.
    (bytes.starts_with(head) || (!bytes.is_empty() && head.starts_with(&bytes))) && (!is_decimal || words.len() > 1)
}

/// Whether `column` shows as text the bytes that `hex` ends with.
fn is_text_column(hex: &str, column: &str) -> bool {
    let column = column.trim();
    let framed =
        [('|', '|'), ('>', '<')].iter().find_map(|&(open, close)| column.strip_prefix(open)?.strip_suffix(close));
    let bytes: Vec<u8> = hex
        .split([' ', '-'])
        .rev()
        .filter(|word| !word.is_empty())
        .map_while(hex_bytes)
        .flat_map(|bytes| bytes.into_iter().rev())
        .take(64)
        .collect();
    let shown: Vec<char> = framed.unwrap_or(column).chars().rev().filter(|&character| character != ' ').collect();
    let bytes: Vec<u8> = bytes.into_iter().filter(|&byte| byte != b' ').collect();
    let shows = |(&character, &byte): (&char, &u8)| {
        if byte.is_ascii_graphic() { character == char::from(byte) } else { character == '.' || !character.is_ascii() }
    };
    !shown.is_empty() && shown.len() <= bytes.len() && shown.iter().zip(&bytes).all(shows)
}
