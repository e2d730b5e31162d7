//! Controls for flags, choices and text.

use dwin_ui_assets::Bitmap;
use dwin_ui_layout::{Align, Flow};
use dwin_ui_scene::{Rect, Stamp};
use dwin_ui_widgets::parts::{Action, Bar, DRAFT, Expr, Part, Ref, Typing, ValueKind};

use super::decoration::{decorate, edges, stamped};
use super::label::Excess;
use super::meter::bar_leaf;
use super::{Recipe, Spec};
use crate::compiler::Compiler;
use crate::condition::{ALWAYS, NEVER, choose, not};
use crate::element::{Element, Leaf};
use crate::fields::Fields;
use crate::font::normalize;
use crate::stamps::stamps;
use crate::style::{Env, Style};
use crate::syntax::{Span, Term};
use crate::template::Phrase;
use crate::values::Declared;

pub(super) const RECIPES: &[Recipe] = &[
    Recipe {
        act: toggle_actions,
        look: |_, spec| spec.style.padding = [(4, 4); 2],
        ..Recipe::new("Switch", "value", switch)
    },
    Recipe {
        act: toggle_actions,
        look: |_, spec| spec.style.padding = [(4, 4); 2],
        ..Recipe::new("Checkbox", "value", checkbox)
    },
    Recipe::new("Radio", "value", radio),
    Recipe::new("Tabs", "value", tabs),
    Recipe { act: typing_actions, look: entry_look, ..Recipe::new("TextEntry", "value", text_entry) },
];

const MARK_SIDE: i32 = 18;
const WHEEL: &str = "abcdefghijklmnopqrstuvwxyz ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.-_@/:!?#";

fn toggle_actions(compiler: &mut Compiler<'_>, fields: &mut Fields, _: &Env) -> Option<Vec<Action>> {
    Some(
        fields
            .need("value", |term| compiler.flag_value(term))
            .map(|value| Action::Toggle(value.index))
            .into_iter()
            .collect(),
    )
}

impl Compiler<'_> {
    pub(super) fn switch(&self, span: Span, flag: &Declared, env: &Env) -> Element {
        let (value, done, track, grip) = (flag.read(env), env.accent.clone(), self.role("line"), env.color.clone());
        Element::rigid(span, [34, 16], [None; 2], move |_, area| {
            bar_leaf(area, Bar { value, range: (0, 1), done, track, grip, handle: (16, 0) })
        })
    }

    /// A control for each option of a choice. `dress` is given its label and whether it is the one that is chosen.
    fn options(
        &mut self,
        spec: &mut Spec,
        padding: (i32, i32),
        align: Align,
        dress: impl Fn(Element, Expr, &Env) -> Element,
    ) -> Option<Vec<Element>> {
        let value = spec.fields.need("value", |term| self.choice_value(term))?;
        let ValueKind::Options(options) = &value.kind else { return None };
        let mut elements = Vec::new();
        for (index, option) in (0..).zip(&**options) {
            self.count_widget(spec.span);
            let mut env = spec.env.clone();
            let control = self.add_control(vec![Action::Set(value.index, index)], ALWAYS, &mut env);
            let translated = |compiler: &mut Self, phrase: &mut Phrase, language| {
                *phrase = phrase.clone().literal(&compiler.translate(option, language));
                Ok(())
            };
            let phrases = self.in_each_language(spec.span, translated).ok()?;
            let label = self.text(spec.span, phrases, &env, align, Excess::Ellipsis);
            let mut element = Element { control: Some(control), ..dress(label, Expr::Is(value.slot, index), &env) };
            let border = choose(env.focus.clone().unwrap_or(NEVER), env.accent.clone(), Expr::Const(-1));
            let background = choose(self.pressed(&env), self.role("pressed"), Expr::Const(-1));
            decorate(
                &mut element,
                &Style { border, background, ..Style::inherited(&env) }.padded(padding.0, padding.1),
                &env,
            );
            elements.push(element);
        }
        Some(elements)
    }
}

fn switch(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let label = compiler.optional_label(spec, "label").map(Element::wide);
    let switch = compiler.switch(spec.span, &spec.fields.get("value", |term| compiler.flag_value(term))?, &spec.env);
    Some(Element::new(spec.span, Flow::Row, label.into_iter().chain([switch]).collect()).with_gap(8))
}

/// Stamps of one size share a frame.
fn squares(side: u8, corners: &[(u16, u16)]) -> Vec<Stamp> {
    corners.iter().map(|&(x, y)| Stamp { x, y, width: side, height: side }).collect()
}

fn inset(area: Rect, by: i16) -> Rect {
    Rect::new(area.left + by, area.top + by, area.width() - 2 * by, area.height() - 2 * by)
}

fn checkbox(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let label = compiler.optional_label(spec, "label");
    let checked = spec.fields.get("value", |term| compiler.flag_value(term))?.read(&spec.env);
    let (frame, accent) = (compiler.role("muted"), spec.env.accent.clone());
    let mark = Element::rigid(spec.span, [MARK_SIDE; 2], [None; 2], move |_, area| {
        let tick = stamped(inset(area, 3), &accent, squares(3, &[(0, 5), (2, 7), (3, 8), (5, 6), (7, 4), (9, 2)]))
            .when(checked);
        edges(area, 1, &frame).into_iter().chain([tick]).collect()
    });
    Some(Element::new(spec.span, Flow::Row, [mark].into_iter().chain(label).collect()).with_gap(8))
}

fn radio(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let (span, frame) = (spec.span, compiler.role("muted"));
    let doubled = |at: u16| (2 * i32::from(at) + 1 - MARK_SIDE).pow(2);
    let ring = stamps(&Bitmap::from_fn((MARK_SIDE as u16, MARK_SIDE as u16), |x, y| {
        ((MARK_SIDE - 3).pow(2)..MARK_SIDE.pow(2)).contains(&(doubled(x) + doubled(y)))
    }));
    let options = compiler.options(spec, (4, 4), Align::Start, |label, chosen, env| {
        let (frame, ring, accent) = (frame.clone(), ring.clone(), env.accent.clone());
        let dot = squares(6, &[(1, 0), (0, 1), (2, 1), (1, 2)]);
        let mark = Element::rigid(span, [MARK_SIDE; 2], [None; 2], move |_, area| {
            vec![stamped(area, &frame, ring), stamped(inset(area, 5), &accent, dot).when(chosen)]
        });
        Element::new(span, Flow::Row, vec![mark, label]).with_gap(8)
    });
    let flow = if spec.fields.flag("across") { Flow::Row } else { Flow::Column };
    Some(Element::new(span, flow, options?).with_gap(2))
}

fn tabs(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let options = compiler.options(spec, (2, 8), Align::Center, |label, chosen, env| {
        let (mut tab, accent) = (label.wide(), env.accent.clone());
        tab.under.push(Box::new(move |_, area| {
            vec![Leaf::fill(Rect { top: area.bottom - 4, ..inset(area, 1) }, &accent).when(chosen)]
        }));
        tab
    })?;
    Some(Element::new(spec.span, Flow::Row, options))
}

fn text_value(compiler: &Compiler<'_>, term: &Term) -> crate::diagnostic::Checked<Declared> {
    compiler.values.of_kind(term, "a text", |kind| matches!(kind, ValueKind::Text(_)))
}

fn read_wheel(fields: &mut Fields) -> String {
    let wheel = fields.get("characters", |term| {
        Some(term.text()?).filter(|text| !text.is_empty()).ok_or_else(|| term.expected("some characters"))
    });
    normalize(wheel.as_deref().unwrap_or(WHEEL)).into()
}

fn typing_actions(compiler: &mut Compiler<'_>, fields: &mut Fields, _: &Env) -> Option<Vec<Action>> {
    let wheel = read_wheel(fields);
    compiler.declare_characters(&wheel, fields.span);
    let value = fields.need("value", |term| text_value(compiler, term))?;
    let buffer = compiler.declare("", value.kind.clone(), fields.span).index;
    Some(vec![Action::Use(
        value.index,
        Ref::Shared(std::sync::Arc::new(Typing { buffer, wheel: wheel.chars().collect::<Vec<_>>().into() })),
    )])
}

fn entry_look(compiler: &mut Compiler<'_>, spec: &mut Spec) {
    (spec.style.padding, spec.style.border) = ([(6, 6), (4, 4)], compiler.role("line"));
}

fn text_entry(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let Spec { span, env, fields, .. } = spec;
    // Its actions have just declared the buffer.
    let (value, buffer) =
        (fields.get("value", |term| text_value(compiler, term))?.index, compiler.values.list.len() as u16 - 1);
    let wheel = read_wheel(fields);
    let [stored, typed] = [(value, Excess::Ellipsis), (buffer, Excess::Tail)].map(|(index, excess)| {
        let mut phrase = Phrase::new(*span);
        phrase.push(Part::Content(compiler.values.list[usize::from(index)].slot), 0, 8);
        compiler.text(*span, vec![phrase], env, Align::Start, excess)
    });
    let keys = ["OK".to_owned(), "Del".to_owned()]
        .into_iter()
        .chain(wheel.chars().map(|key| if key == ' ' { "Spc".into() } else { key.into() }));
    let mut phrase = Phrase::new(*span);
    phrase.pick(Expr::Slot(DRAFT), &keys.collect::<Vec<_>>());
    let style = Style { background: env.accent.clone(), color: compiler.role("on_accent"), ..Style::inherited(env) }
        .padded(3, 2);
    let mut key = compiler.text(*span, vec![phrase], &style.inside(env), Align::Center, Excess::Clip);
    decorate(&mut key, &style, env);
    let typing = Element::new(*span, Flow::Row, vec![typed, key]).with_gap(4).when(env.editing.clone());
    Some(Element::new(*span, Flow::Stack, vec![stored.when(not(env.editing.clone())), typing]))
}
