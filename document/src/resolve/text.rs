//! Makes phrases into elements: single lines and paragraphs.

use std::sync::Arc;

use dwin_ui_assets::lettering;
use dwin_ui_layout::{Align, Flow};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{
    Expr, Ink, Label, Overflow, Paragraph, Part, Purpose, Ref, ShapedText, StaticGroup, Timer, Usually, Values, Widget,
    bit, count_lines,
};

use super::notation::Shown;
use super::smooth::{self, Setter};
use super::sprites::SpriteMaker;
use super::template::{self, Phrase};
use super::{Context, Env, Place, fonts};
use crate::element::{Content, Element, Leaf, PaintContext};
use crate::expr::{equal, outcomes};
use crate::font::{HostFont, is_wide, needs_setting, warn_of_lacks, warn_of_unshaped_script};
use crate::report::Span;
use crate::state::Declared;
pub use crate::typesetter::Excess;
use crate::typesetter::{HostTypesetter, TextBox};

/// The most lines of a paragraph, and the most cells that a line asks for.
const MOST: i32 = 4096;

/// Whether a phrase is set a line at a time, and not one cell a character.
fn is_set(phrase: &Phrase, env: &Env) -> bool {
    let lacks_chinese = || outcomes(&env.size).into_iter().any(|size| !env.family.has_chinese(size as u8));
    let is_drawn = |character: char| needs_setting(character) || is_wide(character) && lacks_chinese();
    fonts::is_smooth(env.largest_size()) || phrase.literals().any(|text| text.chars().any(is_drawn))
}

/// Text that is set is made once for each font that it can have.
fn in_each_font(
    cx: &mut Context<'_>,
    span: Span,
    phrases: Vec<Phrase>,
    env: &Env,
    make: impl Fn(&mut Context<'_>, Vec<Phrase>, &Env) -> Element,
) -> Element {
    if matches!(env.size, Expr::Const(_)) || !phrases.iter().any(|phrase| is_set(phrase, env)) {
        return make(cx, phrases, env);
    }
    let version = |code: i32| {
        let element = make(cx, phrases.clone(), &Env { size: Expr::Const(code), ..env.clone() });
        element.when(equal(env.size.clone(), Expr::Const(code)))
    };
    Element::new(span, Flow::Stack, outcomes(&env.size).into_iter().map(version).collect())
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
    in_each_font(cx, span, phrases, env, |cx, phrases, env| line_in_one_font(cx, span, phrases, env, align, excess))
}

fn line_in_one_font(
    cx: &mut Context<'_>,
    span: Span,
    phrases: Vec<Phrase>,
    env: &Env,
    align: Align,
    excess: Excess,
) -> Element {
    let is_elastic = phrases.iter().any(|phrase| phrase.is_open) || matches!(excess, Excess::Wrap | Excess::Marquee(_));
    let (set, in_cells): (Vec<Phrase>, Vec<Phrase>) = phrases.into_iter().partition(|phrase| is_set(phrase, env));
    let size = env.largest_size();
    let pen =
        Pen { size: env.size.clone(), largest: size, color: env.color.clone(), align: env.mirrored(align), excess };
    for phrase in &in_cells {
        phrase.literals().for_each(|text| warn_of_unshaped_script(text, phrase.span, cx.report));
        note_glyphs(cx, phrase, &env.size);
    }
    let setter = (!set.is_empty()).then(|| setter(cx, span, &set, env, pen.clone()));
    let widths = in_cells.iter().map(|phrase| phrase.likes.min(MOST as usize) as i32 * size);
    let set_widths = setter.iter().flat_map(|setter| set.iter().map(|phrase| smooth::width(&setter.font, phrase)));
    let content = [widths.chain(set_widths).max().unwrap_or(0), fonts::line_height(cx, &env.size)];
    let element = Element::leaf(span, content, move |cx, area| {
        let mut leaves: Vec<Leaf> = in_cells.into_iter().map(|phrase| pen.write(cx, phrase, area)).collect();
        leaves.extend(set.into_iter().filter_map(|phrase| setter.as_ref()?.write(cx, phrase, area)));
        leaves
    });
    if is_elastic { element.wide() } else { element }
}

/// What sets these phrases. It warns of what their font cannot show.
fn setter(cx: &mut Context<'_>, span: Span, phrases: &[Phrase], env: &Env, pen: Pen) -> Setter {
    let font = fonts::by_code(cx, env.largest_size());
    let size = if font.name.is_some() { fonts::stand_in(cx, &font) } else { env.size.clone() };
    for phrase in phrases {
        for text in phrase.literals() {
            // Shaping takes far longer than reading.
            cx.report.check(cx.report.spend(64 * text.len(), span));
            match &font.name {
                Some(name) => warn_of_lacks(text, name, &*font.lines, phrase.span, cx.report),
                None => warn_of_unshaped_script(text, phrase.span, cx.report),
            }
        }
        if phrase.is_open
            || matches!(pen.excess, Excess::Marquee(_))
            || pen.excess == Excess::Wrap && !phrase.is_fixed()
        {
            note_glyphs(cx, phrase, &size);
        }
    }
    Setter { sprites: SpriteMaker::new(cx, font.name.clone(), span, env), font, stand_in: Pen { size, ..pen } }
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

/// A number that follows the state.
pub fn number(cx: &mut Context<'_>, span: Span, number: &Shown, env: &Env, align: Align) -> Element {
    let phrases = template::in_each_language(cx, span, env, |writer| {
        writer.number(number);
        Ok(())
    });
    line(cx, span, phrases.unwrap_or_default(), env, align, Excess::Clip)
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
    in_each_font(cx, span, phrases, env, |cx, phrases, env| {
        let size = env.largest_size();
        let font = fonts::by_code(cx, size).lines;
        let start = if phrases.iter().all(Phrase::is_fixed) { Default::default() } else { cx.state.copy_of_start() };
        cx.report.check(cx.report.spend(start.len(), span));
        let mut element = line_in_one_font(cx, span, phrases.clone(), env, align, Excess::Wrap);
        let env = env.clone();
        element.height_for = Some(Box::new(move |width| {
            let needed = |phrase: &Phrase| {
                let first = if is_set(phrase, &env) {
                    lettering::wrapped(&*font, &smooth::text_in(phrase, &start), width, MOST as usize).0.len()
                } else {
                    count_lines(&phrase.parts, &Values::new(&start), &HostFont, (width / size).max(1) as usize)
                };
                // The application's text may be longer than the first one.
                (first as i32).max(if phrase.is_open { 3 } else { 1 })
            };
            i32::from(font.height()) * lines.or(phrases.iter().map(needed).max()).unwrap_or(1).min(MOST)
        }));
        element
    })
}

/// Notes the glyphs that firmware needs for a phrase in cells of this width.
fn note_glyphs(cx: &mut Context<'_>, phrase: &Phrase, size: &Expr) {
    let sizes: Vec<u8> = outcomes(size).into_iter().map(|size| size as u8).collect();
    for text in phrase.literals() {
        cx.usage.literals.extend(text.chars().flat_map(|character| sizes.iter().map(move |&size| (character, size))));
    }
    cx.usage.open_sizes.extend(sizes.iter().filter(|_| phrase.is_open));
    cx.usage.missing_sizes.extend(sizes.iter().filter(|&&size| !cx.panel.profile.has_font(size)));
}

/// How the phrases of one text are written in cells.
#[derive(Clone)]
pub struct Pen {
    /// The width of a character, and the most that it can be.
    size: Expr,
    largest: i32,
    pub color: Expr,
    pub align: Align,
    pub excess: Excess,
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
        let marquee = (phrase.is_open || phrase.likes > columns).then(|| self.start_marquee(cx, &phrase)).flatten();
        let reads = phrase.reads() | self.size.reads() | self.color.reads() | marquee.map_or(0, bit);
        let label = self.label(&phrase, marquee);
        if !phrase.is_open {
            return Leaf::shared(area, reads, label).when(phrase.when);
        }
        // The application may give text that only a host can show.
        let room = TextBox {
            width: area.width().into(),
            height: area.height().into(),
            align: self.align,
            excess: self.excess,
        };
        let text = ShapedText {
            parts: phrase.parts.into(),
            font: self.size.clone(),
            color: self.color.clone(),
            marquee: marquee.map_or(Expr::Const(0), Expr::Slot),
            usually: Usually::InCells,
            firmware: label,
            typesetter: Arc::new(HostTypesetter::in_cells(cx.panel.profile.model.family, room)),
        };
        Leaf::new(area, reads, text).when(phrase.when)
    }

    /// Returns the slot that counts its steps, if the text is a marquee.
    pub fn start_marquee(&self, cx: &mut PaintContext<'_>, phrase: &Phrase) -> Option<u16> {
        let Excess::Marquee(speed) = self.excess else { return None };
        let slot = cx.state.allocate(4, phrase.span);
        let period = (1000 / speed) as u32;
        cx.state.timers.push(Timer {
            slot,
            period,
            values: phrase.texts.clone().into(),
            purpose: Purpose::Marquee(cx.page),
        });
        Some(slot)
    }

    pub fn label(&self, phrase: &Phrase, marquee: Option<u16>) -> Ref<dyn Widget> {
        let overflow = match self.excess {
            Excess::Clip => Overflow::Clip,
            Excess::Tail => Overflow::Tail,
            _ => marquee.map_or(Overflow::Ellipsis, Overflow::Marquee),
        };
        let Self { size, color, align, .. } = self.clone();
        let label = Label { parts: phrase.parts.clone().into(), size, color, align, overflow };
        if self.excess == Excess::Wrap { Ref::Shared(Arc::new(Paragraph(label))) } else { Ref::Shared(Arc::new(label)) }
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
