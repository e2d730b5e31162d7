//! Text that is set a line at a time: in a smooth font, or in cells that cannot show it one character each.

use std::collections::BTreeSet;
use std::sync::Arc;

use dwin_ui_assets::lettering::{self, Direction};
use dwin_ui_layout::Align;
use dwin_ui_scene::{Rect, Shift};
use dwin_ui_widgets::parts::{
    Expr, FIGURE_SPACE, Part, Piece, Ref, ShapedText, SmoothLabel, Sprite, Usually, Values, Widget,
};

use super::fonts::{DIGITS, DigitBox, Font};
use super::sprites::SpriteMaker;
use super::template::Phrase;
use super::text::Pen;
use crate::element::{Leaf, PaintContext};
use crate::typesetter::{Excess, HostTypesetter, TextBox, visible};

/// The text of a phrase in a state.
pub fn text_in(phrase: &Phrase, state: &[u8]) -> String {
    let values = Values::new(state);
    let text = |part: &Part| String::from_utf8_lossy(part.text(&values, &mut [0; _])).into_owned();
    phrase.parts.iter().map(text).collect()
}

/// The signs that a number has whatever it is, such as its point.
fn signs(number: &Part) -> Vec<char> {
    let mut field = [0; _];
    let start = match number {
        Part::Digits(_, format) => format.write(1, &mut field),
        Part::Formatted(_, notation) => notation.write(1, &mut field),
        _ => return Vec::new(),
    };
    field[start..].iter().map(|&byte| char::from(byte)).filter(|sign| ".,:+".contains(*sign)).collect()
}

/// The pixels that a phrase would like.
pub fn width(declared: &Font, phrase: &Phrase) -> i32 {
    let font = &*declared.lines;
    if phrase.is_fixed() {
        return visible(&text_in(phrase, &[]), true).lines().map(|line| font.width(line)).max().unwrap_or(0);
    }
    let digit = declared.digit_box().width;
    let part_width = |token: &Token| match &token.part {
        Part::Literal(text) => i32::from(font.draw(text, token.direction).size().0),
        Part::Pick(_, options) => options.iter().map(|option| font.width(&visible(option, false))).max().unwrap_or(0),
        other => {
            let correction: i32 = signs(other).iter().map(|sign| font.width(&sign.to_string()) - digit).sum();
            token.cells as i32 * digit + correction
        }
    };
    tokens(phrase).iter().map(part_width).sum()
}

/// A part of a phrase, or as much of a literal as runs one way.
struct Token {
    part: Part,
    direction: Direction,
    /// The cells that a number or a text value would like.
    cells: usize,
}

/// A phrase from left to right. Each value stands where a text of its kind would.
fn tokens(phrase: &Phrase) -> Vec<Token> {
    let mut line = String::new();
    let mut ranges = Vec::new();
    for part in &phrase.parts {
        let start = line.len();
        line += &match part {
            Part::Literal(text) => visible(text, false),
            Part::Pick(_, options) if options.iter().any(|text| Direction::of(text) == Direction::RightToLeft) => {
                "א".into()
            }
            _ if part.is_number() => "0".into(),
            _ => "a".into(),
        };
        ranges.push(start..line.len());
    }
    let mut tokens = Vec::new();
    for run in lettering::visual_order(&line, Direction::of(&line)) {
        let first = tokens.len();
        for ((part, range), &cells) in phrase.parts.iter().zip(&ranges).zip(&phrase.cells) {
            let shared = range.start.max(run.range.start)..range.end.min(run.range.end);
            if !shared.is_empty() {
                let part = if let Part::Literal(_) = part { Part::Literal(line[shared].into()) } else { part.clone() };
                tokens.push(Token { part, direction: run.direction, cells });
            }
        }
        if run.direction == Direction::RightToLeft {
            tokens[first..].reverse();
        }
    }
    tokens
}

/// How the phrases of one text are set.
pub struct Setter {
    pub font: Font,
    pub sprites: SpriteMaker,
    /// Writes what firmware has no sprites for, in the panel's font. It also holds the colour and the alignment.
    pub stand_in: Pen,
}

impl Setter {
    pub fn write(&self, cx: &mut PaintContext<'_>, phrase: Phrase, area: Rect) -> Option<Leaf> {
        let font = &*self.font.lines;
        let Pen { align, excess, .. } = self.stand_in;
        if i32::from(font.height()) > area.height().into() {
            let message =
                format!("this text is {} pixels high but has {}, so it is left out", font.height(), area.height());
            cx.report.warn(phrase.span.fault(message));
            return None;
        }
        let room = TextBox { width: area.width().into(), height: area.height().into(), align, excess };
        let scrolls =
            matches!(excess, Excess::Marquee(_)) && (phrase.is_open || width(&self.font, &phrase) > room.width);
        let marquee = scrolls.then(|| self.stand_in.start_marquee(cx, &phrase)).flatten();
        let plain = self.stand_in.label(&phrase, marquee);
        let label = match phrase.is_fixed() {
            true if !scrolls => Some(self.fixed(cx, &phrase, room)),
            false if phrase.is_open || !scrolls => self.with_values(cx, &phrase, room, &plain),
            _ => None,
        };
        let marquee = marquee.map_or(Expr::Const(0), Expr::Slot);
        let text = ShapedText {
            font: Expr::Const(0),
            color: self.stand_in.color.clone(),
            firmware: label.clone().map_or(plain, |label| Ref::Shared(Arc::new(label))),
            usually: label.map_or(Usually::Shaped, Usually::InSprites),
            typesetter: Arc::new(HostTypesetter::new(self.font.lines.clone(), room)),
            parts: phrase.parts.clone().into(),
            marquee: marquee.clone(),
        };
        let reads = phrase.reads() | self.sprites.reads() | marquee.reads();
        let leaf = Leaf { is_picture: self.sprites.copies_from_atlas(cx.panel), ..Leaf::new(area, reads, text) };
        Some(leaf.when(phrase.when))
    }

    /// Fixed text is one sprite, with tiles for each line.
    fn fixed(&self, cx: &mut PaintContext<'_>, phrase: &Phrase, room: TextBox) -> SmoothLabel {
        let (lines, is_whole) = room.set(&*self.font.lines, &text_in(phrase, &[]), 0);
        if !is_whole && room.excess != Excess::Tail {
            self.warn_of_room(cx, phrase, room);
        }
        let mut tiles = Vec::new();
        for line in lines {
            tiles.extend(self.sprites.tiles(cx, &line.mask, Shift { x: line.area.left, y: line.area.top }, &line.text));
        }
        let sprite = Sprite { advance: room.width as i16, tiles: tiles.into() };
        self.sprites.label(vec![Piece::Word(sprite)], room.height, Align::Start)
    }

    fn warn_of_room(&self, cx: &PaintContext<'_>, phrase: &Phrase, room: TextBox) {
        let language = phrase.language.as_ref().map_or(String::new(), |language| format!(" in `{language}`"));
        let message = match room.excess {
            Excess::Wrap => format!("this text needs more lines{language} than it has room for"),
            _ => {
                format!("this text needs {} pixels{language} but has {}", width(&self.font, phrase), room.width)
            }
        };
        cx.report.warn(phrase.span.fault(message));
    }

    /// Gives nothing if a text value has no stored characters to be spelt with.
    fn with_values(
        &self,
        cx: &mut PaintContext<'_>,
        phrase: &Phrase,
        room: TextBox,
        plain: &Ref<dyn Widget>,
    ) -> Option<SmoothLabel> {
        let font = &*self.font.lines;
        let wraps = room.excess == Excess::Wrap;
        let takes_lines =
            wraps && (width(&self.font, phrase) > room.width || phrase.literals().any(|text| text.contains('\n')));
        if takes_lines || phrase.is_open && self.font.characters.is_empty() {
            return None;
        }
        let mut pieces = Vec::new();
        let mut characters = BTreeSet::new();
        for Token { part, direction, .. } in tokens(phrase) {
            pieces.push(match part {
                Part::Literal(text) => Piece::Word(self.word(cx, &text, direction, room)),
                Part::Pick(index, options) => {
                    let words = options.iter().map(|text| self.word(cx, text, Direction::of(text), room));
                    Piece::OneOf(index, words.collect::<Vec<_>>().into())
                }
                _ if part.is_number() => {
                    characters.extend(DIGITS.chars().chain(['-', '#', FIGURE_SPACE]).chain(signs(&part)));
                    Piece::Spelt(part)
                }
                _ => {
                    // One glyph a character would be wrong for the others.
                    let is_simple = |&character: &char| {
                        !Direction::is_reversed(character) && lettering::needs_shaping(character).is_none()
                    };
                    characters.extend(self.font.characters.chars().filter(is_simple).chain([' ']));
                    Piece::Spelt(part)
                }
            });
        }
        let glyphs: Vec<_> = characters.into_iter().map(|character| (character, self.glyph(cx, character))).collect();
        // Wrapped text starts at the top of its box.
        let height = if wraps { room.height } else { font.height().into() };
        let fallback = (phrase.is_open || wraps).then(|| plain.clone());
        let label = SmoothLabel { glyphs: glyphs.into(), fallback, ..self.sprites.label(pieces, height, room.align) };
        if !phrase.is_open && label.shows_numbers(&Values::new(&cx.state.start), room.width as i16) == Some(false) {
            self.warn_of_room(cx, phrase, room);
        }
        Some(label)
    }

    fn word(&self, cx: &mut PaintContext<'_>, text: &str, direction: Direction, room: TextBox) -> Sprite {
        let font = &*self.font.lines;
        let text = lettering::shortened(font, &visible(text, false), room.width);
        let mask = font.draw(&text, direction);
        Sprite { advance: mask.size().0 as i16, tiles: self.sprites.tiles(cx, &mask, Shift::NONE, &text).into() }
    }

    /// Digits all have one box, so that a new one hides the old.
    fn glyph(&self, cx: &mut PaintContext<'_>, character: char) -> Sprite {
        let font = &*self.font.lines;
        let text = character.to_string();
        let mask = font.draw(&text, Direction::LeftToRight);
        if !character.is_ascii_digit() && !matches!(character, '-' | FIGURE_SPACE) {
            return Sprite {
                advance: mask.size().0 as i16,
                tiles: self.sprites.tiles(cx, &mask, Shift::NONE, &text).into(),
            };
        }
        let DigitBox { width, rows } = self.font.digit_box();
        let left = (i32::from(mask.size().0) - width) / 2;
        let centred = mask.part([left, 0, left + width, font.height().into()]);
        let tiles = match rows {
            Some((top, bottom)) if character.is_ascii_digit() => {
                self.sprites.tiles_of(cx, &centred, [0, top, width, bottom], Shift::NONE, &text)
            }
            _ if character == FIGURE_SPACE => Vec::new(),
            _ => self.sprites.tiles(cx, &centred, Shift::NONE, &text),
        };
        Sprite { advance: width as i16, tiles: tiles.into() }
    }
}
