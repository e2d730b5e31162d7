//! Makes phrases into elements: single lines and paragraphs.

use dwin_ui_layout::Align;
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{
    Expr, Ink, Label, Overflow, Paragraph, Part, Purpose, StaticGroup, Timer, Values, bit, count_lines,
};

use super::template::{self, Phrase};
use super::{Context, Env, Place};
use crate::element::{Content, Element, Leaf, PaintContext};
use crate::expr::outcomes;
use crate::font::{HostFont, is_wide, warn_of_missing_glyphs};
use crate::report::Span;
use crate::state::Declared;

/// What becomes of text that is wider than its box.
#[derive(Clone, Copy, PartialEq)]
pub enum Excess {
    Clip,
    Ellipsis,
    Tail,
    /// It scrolls by so many characters a second.
    Marquee(i32),
    Wrap,
}

/// A line of text with a phrase for each language.
pub fn line(
    cx: &mut Context<'_>,
    span: Span,
    phrases: Vec<Phrase>,
    env: &Env,
    align: Align,
    excess: Excess,
) -> Element {
    phrases.iter().for_each(|phrase| note_glyphs(cx, phrase, env));
    let size = env.largest_size();
    let cells = phrases.iter().map(|phrase| phrase.likes).max().unwrap_or(0).min(4096) as i32;
    let is_elastic = phrases.iter().any(|phrase| phrase.is_open) || matches!(excess, Excess::Wrap | Excess::Marquee(_));
    let pen = Pen { size: env.size.clone(), largest: size, color: env.color.clone(), align, excess };
    let element = Element::leaf(span, [cells * size, 2 * size], move |cx, area| {
        phrases.into_iter().map(|phrase| pen.write(cx, phrase, area)).collect()
    });
    if is_elastic { element.wide() } else { element }
}

/// Text that is taken as it is.
pub fn plain(cx: &mut Context<'_>, span: Span, text: &str, env: &Env, align: Align) -> Element {
    let mut phrase = Phrase::new(span);
    phrase.literal(text);
    line(cx, span, vec![phrase], env, align, Excess::Ellipsis)
}

/// A number that never changes, with the decimal point of each language.
pub fn fixed_number(cx: &mut Context<'_>, span: Span, text: &str, env: &Env, align: Align) -> Element {
    let phrases = template::in_each_language(cx, span, env, |writer| {
        writer.phrase.literal(&text.replace('.', if writer.has_comma() { "," } else { "." }));
        Ok(())
    });
    line(cx, span, phrases.unwrap_or_default(), env, align, Excess::Ellipsis)
}

/// The field `label` of the widget at `at`, if it has one.
pub fn label(cx: &mut Context<'_>, text: Option<&String>, at: Place<'_>, env: &Env) -> Option<Element> {
    let phrases = template::phrases(cx, text?, at.field("label"), env)?;
    Some(line(cx, at.span, phrases, env, Align::Start, Excess::Ellipsis))
}

/// A value as it shows with no format.
pub fn value(cx: &mut Context<'_>, span: Span, value: &Declared, env: &Env, align: Align) -> Option<Element> {
    let phrases = template::in_each_language(cx, span, env, |writer| {
        writer.value(value, "").map_err(|message| span.fault(message))
    })?;
    Some(line(cx, span, phrases, env, align, Excess::Ellipsis))
}

/// Notes that a number is shown as a time, so that it gets no number pad.
pub fn note_clock(cx: &mut Context<'_>, value: &Declared) {
    cx.notes.clocks.insert(value.index);
}

pub fn paragraph(
    cx: &mut Context<'_>,
    span: Span,
    phrases: Vec<Phrase>,
    env: &Env,
    align: Align,
    lines: Option<i32>,
) -> Element {
    let size = env.largest_size();
    let is_fixed = phrases.iter().flat_map(|phrase| &phrase.parts).all(|part| matches!(part, Part::Literal(_)));
    let start = if is_fixed { Vec::new() } else { cx.state.start.clone() };
    cx.report.check(cx.report.spend(start.len(), span));
    let mut element = line(cx, span, phrases.clone(), env, align, Excess::Wrap);
    element.height_for = Some(Box::new(move |width| {
        let needed = |phrase: &Phrase| {
            let first = count_lines(&phrase.parts, &Values::new(&start), &HostFont, (width / size).max(1) as usize);
            // The application's text may be longer than the first one.
            (first as i32).max(if phrase.is_open { 3 } else { 1 })
        };
        2 * size * lines.or(phrases.iter().map(needed).max()).unwrap_or(1).min(4096)
    }));
    element
}

fn note_glyphs(cx: &mut Context<'_>, phrase: &Phrase, env: &Env) {
    let texts = phrase.parts.iter().flat_map(|part| match part {
        Part::Literal(text) => std::slice::from_ref(text),
        Part::Pick(_, options) => &options[..],
        _ => &[],
    });
    let sizes: Vec<u8> = outcomes(&env.size).into_iter().map(|size| size as u8).collect();
    for text in texts {
        warn_of_missing_glyphs(text, phrase.span, cx.report);
        let lacks = |&&size: &&u8| !cx.panel.profile.model.family.has_chinese(size) && text.chars().any(is_wide);
        if let Some(size) = sizes.iter().find(lacks) {
            let message = format!("`{}` has no Chinese glyphs {} high, so they show as `??`", cx.panel.name, 2 * size);
            cx.report.warn(phrase.span.fault(message));
        }
        cx.usage.literals.extend(text.chars().flat_map(|character| sizes.iter().map(move |&size| (character, size))));
    }
    cx.usage.open_sizes.extend(sizes.iter().filter(|_| phrase.is_open));
    cx.usage.missing_sizes.extend(sizes.iter().filter(|&&size| !cx.panel.profile.has_font(size)));
}

/// How the phrases of one text are written.
struct Pen {
    /// The width of a character, and the most that it can be.
    size: Expr,
    largest: i32,
    color: Expr,
    align: Align,
    excess: Excess,
}

impl Pen {
    fn write(&self, cx: &mut PaintContext<'_>, phrase: Phrase, area: Rect) -> Leaf {
        let columns = (i32::from(area.width()) / self.largest) as usize;
        if let Some(message) = self.lack_of_room(cx, &phrase, area, columns) {
            cx.report.warn(phrase.span.fault(message));
        }
        if let Some(word) = self.static_word(&phrase, area) {
            return word.when(phrase.when);
        }
        let mut reads =
            phrase.parts.iter().fold(self.size.reads() | self.color.reads(), |reads, part| reads | part.reads());
        let overflow = match self.excess {
            Excess::Clip => Overflow::Clip,
            Excess::Tail => Overflow::Tail,
            Excess::Marquee(speed) if phrase.is_open || phrase.likes > columns => {
                let slot = cx.state.allocate(4, phrase.span);
                let period = (1000 / speed) as u32;
                cx.state.timers.push(Timer {
                    slot,
                    period,
                    values: phrase.texts.into(),
                    purpose: Purpose::Marquee(cx.page),
                });
                reads |= bit(slot);
                Overflow::Marquee(slot)
            }
            _ => Overflow::Ellipsis,
        };
        let Self { size, color, align, .. } = self;
        let label =
            Label { parts: phrase.parts.into(), size: size.clone(), color: color.clone(), align: *align, overflow };
        let leaf = match self.excess {
            Excess::Wrap => Leaf::new(area, reads, Paragraph(label)),
            _ => Leaf::new(area, reads, label),
        };
        leaf.when(phrase.when)
    }

    fn lack_of_room(&self, cx: &PaintContext<'_>, phrase: &Phrase, area: Rect, columns: usize) -> Option<String> {
        let rows = (i32::from(area.height()) / (2 * self.largest)) as usize;
        let language = phrase.language.as_ref().map_or(String::new(), |language| format!(" in `{language}`"));
        match self.excess {
            _ if rows == 0 => Some(format!(
                "this text is {} pixels high but has {}, so it is left out",
                2 * self.largest,
                area.height()
            )),
            Excess::Wrap => {
                let lines = count_lines(&phrase.parts, &Values::new(&cx.state.start), &HostFont, columns.max(1));
                (lines > rows).then(|| format!("this text needs {lines} lines{language} but has room for {rows}"))
            }
            Excess::Clip | Excess::Ellipsis if phrase.needs > columns => {
                Some(format!("this text needs {} characters{language} but has room for {columns}", phrase.needs))
            }
            _ => None,
        }
    }

    /// Short ASCII that never changes takes less flash as part of a static group.
    fn static_word(&self, phrase: &Phrase, area: Rect) -> Option<Leaf> {
        let ([Part::Literal(text)], &Expr::Const(size), &Expr::Const(color)) =
            (&phrase.parts[..], &self.size, &self.color)
        else {
            return None;
        };
        let is_plain = text.trim() == &**text && text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        if !is_plain || text.len() > StaticGroup::MAX_WORD || self.excess == Excess::Wrap {
            return None;
        }
        let width = text.len() as i16 * size as i16;
        let height = 2 * size as i16;
        if width > area.width() || height > area.height() {
            return None;
        }
        let left = area.left + self.align.offset((area.width() - width).into()) as i16;
        let word = Ink::Text(color.try_into().ok()?, 0);
        let leaf = Leaf::fixed(Rect::new(left, area.top + (area.height() - height) / 2, width, height), word);
        Some(Leaf { content: Content::Fixed(word, text.to_string()), ..leaf })
    }
}
