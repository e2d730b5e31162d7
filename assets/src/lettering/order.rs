//! The order in which the parts of a line are shown.

use std::ops::Range;

use unicode_bidi::{BidiClass, Level, ParagraphBidiInfo, bidi_class};
use unicode_script::{Script, UnicodeScript};

/// The way that text runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Direction {
    LeftToRight,
    RightToLeft,
}

impl Direction {
    /// That of a paragraph, which its first letter decides.
    pub fn of(text: &str) -> Self {
        match unicode_bidi::get_base_direction_full(text) {
            unicode_bidi::Direction::Rtl => Self::RightToLeft,
            _ => Self::LeftToRight,
        }
    }

    /// Whether a character is a letter of a script that runs from right to left.
    pub fn is_reversed(character: char) -> bool {
        matches!(bidi_class(character), BidiClass::R | BidiClass::AL)
    }
}

/// Bytes of a line that all run one way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Run {
    pub range: Range<usize>,
    pub direction: Direction,
}

/// The runs of a line, from left to right.
pub fn visual_order(line: &str, paragraph: Direction) -> Vec<Run> {
    if line.is_empty() {
        return Vec::new();
    }
    let level = if paragraph == Direction::RightToLeft { Level::rtl() } else { Level::ltr() };
    let (levels, ranges) = ParagraphBidiInfo::new(line, Some(level)).visual_runs(0..line.len());
    let run = |range: Range<usize>| {
        let direction = if levels[range.start].is_rtl() { Direction::RightToLeft } else { Direction::LeftToRight };
        Run { range, direction }
    };
    ranges.into_iter().map(run).collect()
}

/// The name of a character's script, if its letters join or move, so that fixed cells cannot show it properly.
pub fn needs_shaping(character: char) -> Option<&'static str> {
    use Script::*;
    const SHAPED: [Script; 20] = [
        Arabic, Syriac, Nko, Mongolian, Devanagari, Bengali, Gurmukhi, Gujarati, Oriya, Tamil, Telugu, Kannada,
        Malayalam, Sinhala, Thai, Lao, Tibetan, Myanmar, Khmer, Thaana,
    ];
    let script = character.script();
    SHAPED.contains(&script).then(|| script.full_name())
}
