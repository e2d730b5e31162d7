//! Text and numbers.

use dwin_ui_layout::Align;
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{
    Action, Expr, Ink, Label, NumberFormat, Overflow, Paragraph, Part, Sheet, Timer, ValueKind, Values, bit,
    count_lines,
};

use super::{Recipe, Spec};
use crate::compiler::Compiler;
use crate::condition::{choose, outcomes};
use crate::element::{Content, Element, Leaf};
use crate::fields::Fields;
use crate::font::{HostFont, is_wide};
use crate::style::Env;
use crate::syntax::{Span, Term};
use crate::template::{Phrase, format_width, fraction_width, usual_width};
use crate::values::Declared;

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("Label", "text", label),
    Recipe { act: number_actions, look: number_look, ..Recipe::new("Number", "value", number) },
];

/// Characters a second.
const MARQUEE_SPEED: i32 = 5;

/// What becomes of text that is wider than its box.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Excess {
    Clip,
    Ellipsis,
    Tail,
    Marquee(i32),
    Wrap,
}

impl Compiler<'_> {
    /// A line of text with a phrase for each language.
    pub(super) fn text(
        &mut self,
        span: Span,
        phrases: Vec<Phrase>,
        env: &Env,
        align: Align,
        excess: Excess,
    ) -> Element {
        phrases.iter().for_each(|phrase| self.note_glyphs(phrase, env));
        let (size, env) = (env.largest_size(), env.clone());
        let cells = phrases.iter().map(|phrase| phrase.likes).max().unwrap_or(0).min(4096) as i32;
        let is_elastic =
            phrases.iter().any(|phrase| phrase.is_open) || matches!(excess, Excess::Wrap | Excess::Marquee(_));
        let paint = move |compiler: &mut Compiler<'_>, area| {
            phrases.into_iter().map(|phrase| compiler.place_phrase(phrase, area, &env, align, excess)).collect()
        };
        let element = Element::leaf(span, [cells * size, 2 * size], paint);
        if is_elastic { element.wide() } else { element }
    }

    pub(super) fn plain_text(&mut self, span: Span, text: &str, env: &Env, align: Align) -> Element {
        self.text(span, vec![Phrase::new(span).literal(text)], env, align, Excess::Ellipsis)
    }

    pub(super) fn optional_label(&mut self, spec: &mut Spec, field: &'static str) -> Option<Element> {
        let phrases = spec.fields.get(field, |term| self.template(term, &spec.env))?;
        Some(self.text(spec.span, phrases, &spec.env, Align::Start, Excess::Ellipsis))
    }

    /// A value as it shows with no format.
    pub(super) fn value_text(&mut self, span: Span, value: &Declared, env: &Env, align: Align) -> Option<Element> {
        let phrases = self.in_each_language(span, |compiler, phrase, language| {
            compiler.show_value(value, "", env, language, phrase).map_err(|message| span.fault(message))
        });
        let phrases = self.report.check(phrases)?;
        Some(self.text(span, phrases, env, align, Excess::Ellipsis))
    }

    pub(super) fn paragraph(
        &mut self,
        span: Span,
        phrases: Vec<Phrase>,
        env: &Env,
        align: Align,
        lines: Option<i32>,
    ) -> Element {
        let (size, measured) = (env.largest_size(), phrases.clone());
        let start = if phrases.iter().all(|phrase| phrase.parts.iter().all(|part| matches!(part, Part::Literal(_)))) {
            Vec::new()
        } else {
            self.values.start.clone()
        };
        let spent = self.spend(start.len(), span);
        self.report.check(spent);
        let mut element = self.text(span, phrases, env, align, Excess::Wrap);
        element.height_for = Some(Box::new(move |width| {
            // The application's text may be longer than the first one.
            let needed = |phrase: &Phrase| {
                (count_lines(&phrase.parts, &Values::new(&start), &HostFont, (width / size).max(1) as usize) as i32)
                    .max(if phrase.is_open { 3 } else { 1 })
            };
            2 * size * lines.or(measured.iter().map(needed).max()).unwrap_or(1).min(4096)
        }));
        element
    }

    fn note_glyphs(&mut self, phrase: &Phrase, env: &Env) {
        let texts = phrase.parts.iter().flat_map(|part| match part {
            Part::Literal(text) => std::slice::from_ref(text),
            Part::Pick(_, options) => &options[..],
            _ => &[],
        });
        let sizes: Vec<u8> = outcomes(&env.size).into_iter().map(|size| size as u8).collect();
        for text in texts {
            self.warn_of_marks(&text.replace('\n', ""), phrase.span);
            let lacks = |&&size: &&u8| !self.panel.profile.model.family.has_chinese(size) && text.chars().any(is_wide);
            if let Some(size) = sizes.iter().find(lacks) {
                let message =
                    format!("`{}` has no Chinese glyphs {} high, so they show as `??`", self.panel.name, 2 * size);
                self.report.warn(phrase.span.fault(message));
            }
            self.usage
                .literals
                .extend(text.chars().flat_map(|character| sizes.iter().map(move |&size| (character, size))));
        }
        self.usage.open_sizes.extend(sizes.iter().filter(|_| phrase.is_open));
        self.usage.missing_sizes.extend(sizes.iter().filter(|&&size| !self.panel.profile.has_font(size)));
    }

    fn place_phrase(&mut self, phrase: Phrase, area: Rect, env: &Env, align: Align, excess: Excess) -> Leaf {
        let size = env.largest_size();
        let (columns, rows) =
            ((i32::from(area.width()) / size) as usize, (i32::from(area.height()) / (2 * size)) as usize);
        let language = phrase.language.as_ref().map_or(String::new(), |language| format!(" in `{language}`"));
        let lines = if excess == Excess::Wrap {
            count_lines(&phrase.parts, &Values::new(&self.values.start), &HostFont, columns.max(1))
        } else {
            1
        };
        if rows == 0 {
            self.report.warn(phrase.span.fault(format!(
                "this text is {} pixels high but has {}, so it is left out",
                2 * size,
                area.height()
            )));
        } else if lines > rows {
            self.report
                .warn(phrase.span.fault(format!("this text needs {lines} lines{language} but has room for {rows}")));
        } else if phrase.needs > columns && matches!(excess, Excess::Clip | Excess::Ellipsis) {
            self.report.warn(
                phrase
                    .span
                    .fault(format!("this text needs {} characters{language} but has room for {columns}", phrase.needs)),
            );
        }
        if let Some(caption) = caption(&phrase, area, env, align).filter(|_| excess != Excess::Wrap) {
            return caption.when(phrase.when);
        }
        let mut reads =
            phrase.parts.iter().fold(env.size.reads() | env.color.reads(), |reads, part| reads | part.reads());
        let overflow = match excess {
            Excess::Clip => Overflow::Clip,
            Excess::Tail => Overflow::Tail,
            Excess::Marquee(speed) if phrase.is_open || phrase.likes > columns => {
                let slot = self.allocate(4, phrase.span);
                self.timers.push(Timer {
                    slot,
                    period: (1000 / speed) as u32,
                    values: phrase.texts.into(),
                    page: Some(self.page),
                });
                reads |= bit(slot);
                Overflow::Marquee(slot)
            }
            _ => Overflow::Ellipsis,
        };
        let label =
            Label { parts: phrase.parts.into(), size: env.size.clone(), color: env.color.clone(), align, overflow };
        if excess == Excess::Wrap { Leaf::new(area, reads, Paragraph(label)) } else { Leaf::new(area, reads, label) }
            .when(phrase.when)
    }

    /// A number in a field of fixed width, so that its digits never shift, and then its unit.
    pub(super) fn number_text(
        &mut self,
        fields: &mut Fields,
        value: Option<&Declared>,
        env: &Env,
        align: Align,
    ) -> Option<Element> {
        let decimals =
            if let Some(&ValueKind::Number { decimals, .. }) = value.map(|value| &value.kind) { decimals } else { 6 };
        let (zeros, plus, clock) = (fields.flag("zeros"), fields.flag("sign"), fields.flag("clock"));
        let shown =
            fields.get("decimals", |term| term.whole(0..=decimals.into())).map_or(decimals, |shown| shown as u8);
        let format = NumberFormat { width: 0, decimals, shown: if clock { 0 } else { shown }, zeros, plus, clock };
        let (digits, unit) = (fields.get("digits", |term| term.whole(1..=11)), fields.get("unit", Term::text));
        let (value, span) = (value?, fields.span);
        self.clocks.extend(clock.then_some(value.index));
        let needed = format_width(value, format);
        let width = digits
            .map(|digits| digits as usize + fraction_width(format))
            .or(needed)
            .unwrap_or(usual_width(format))
            .min(NumberFormat::MAX_WIDTH - 1);
        if let Some(needed) = needed.filter(|&needed| needed > width) {
            self.report.warn(
                span.fault(format!("this value can need {needed} characters but has {width}, and then shows as `#`")),
            );
        }
        let mut phrase = Phrase::new(span);
        phrase.number(value, env, NumberFormat { width: width as u8, ..format });
        Some(self.text(span, vec![phrase.literal(unit.as_deref().unwrap_or(""))], env, align, Excess::Clip))
    }
}

/// The smaller form of a label, if its text and look are fixed and it fits.
fn caption(phrase: &Phrase, area: Rect, env: &Env, align: Align) -> Option<Leaf> {
    let ([Part::Literal(text)], &Expr::Const(size), &Expr::Const(color)) = (&phrase.parts[..], &env.size, &env.color)
    else {
        return None;
    };
    let is_plain =
        text.len() <= Sheet::MAX_WORD && text.trim() == &**text && text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
    let (width, height) = (text.len().min(Sheet::MAX_WORD) as i16 * size as i16, 2 * size as i16);
    let spare = is_plain
        .then(|| (area.width() - width, area.height() - height))
        .filter(|&(across, down)| across >= 0 && down >= 0)?;
    let ink = Rect::new(area.left + align.offset(spare.0.into()) as i16, area.top + spare.1 / 2, width, height);
    let word = Ink::Text(color.try_into().ok()?, 0);
    Some(Leaf { content: Content::Fixed(word, text.to_string()), ..Leaf::fixed(ink, word) })
}

fn label(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let Spec { fields, env, span, style } = spec;
    let speed = fields.get("speed", |term| term.whole(1..=50)).unwrap_or(MARQUEE_SPEED);
    let words = [
        ("Ellipsis", Excess::Ellipsis),
        ("Clip", Excess::Clip),
        ("Tail", Excess::Tail),
        ("Marquee", Excess::Marquee(speed)),
        ("Wrap", Excess::Wrap),
    ];
    let (overflow, lines) =
        (fields.get("overflow", |term| term.keyword(&words)), fields.get("lines", |term| term.whole(1..=128)));
    let wraps = fields.flag("wrap") || lines.is_some() || overflow == Some(Excess::Wrap);
    let (phrases, align) =
        (fields.need("text", |term| compiler.template(term, env))?, style.align[0].unwrap_or(Align::Start));
    let has_break = phrases
        .iter()
        .flat_map(|phrase| &phrase.parts)
        .any(|part| matches!(part, Part::Literal(text) if text.contains('\n')));
    Some(if wraps || has_break {
        compiler.paragraph(*span, phrases, env, align, lines)
    } else {
        compiler.text(*span, phrases, env, align, overflow.unwrap_or(Excess::Ellipsis))
    })
}

fn number_actions(compiler: &mut Compiler<'_>, fields: &mut Fields, _: &Env) -> Option<Vec<Action>> {
    let value = fields.flag("editable").then(|| fields.get("value", |term| compiler.number_value(term)))?;
    Some(value.map(|value| Action::Edit(value.index)).into_iter().collect())
}

/// A number lights up while the control that it is in edits it.
fn number_look(compiler: &mut Compiler<'_>, spec: &mut Spec) {
    let value = spec.fields.term("value").and_then(|term| compiler.number_value(&term).ok());
    if value.is_some_and(|value| spec.env.edits == Some(value.index)) {
        light_up(compiler, &mut spec.style, &spec.env);
    }
    if spec.fields.flag("editable") {
        spec.style.padding = [(4, 4), (2, 2)];
    }
}

pub(super) fn light_up(compiler: &Compiler<'_>, style: &mut crate::style::Style, env: &Env) {
    style.background = choose(env.editing.clone(), env.accent.clone(), style.background.clone());
    style.color = choose(env.editing.clone(), compiler.role("on_accent"), style.color.clone());
}

fn number(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let value = spec.fields.need("value", |term| compiler.number_value(term));
    compiler.number_text(&mut spec.fields, value.as_ref(), &spec.env, spec.style.align[0].unwrap_or(Align::Start))
}
