use std::sync::Arc;

use dwin_ui_layout::{Align, Axis, Flow, Length};
use dwin_ui_widgets::parts::{Action, Expr, InputHandler, LayerKey, Part, Ref, SHIFTED, TextKey};

use crate::element::Element;
use crate::expr::{ALWAYS, NEVER, NO_COLOR, choose};
use crate::font::normalize;
use crate::model::{Common, record};
use crate::report::Span;
use crate::resolve::decoration::decorate;
use crate::resolve::style::Look;
use crate::resolve::template::Phrase;
use crate::resolve::text::{self, Excess};
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Env, Place, Spec, control};

const LETTERS: [&str; 3] = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];
/// The third layer, in the order of the keys.
const SIGNS: &str = "1234567890-_/:;()&@.,?!'\"#+*=%$<>[]{}\\|~^`";
const SIGNS_LAYER: i32 = 2;
const MAX_ROWS: usize = 4;
const MAX_KEYS: usize = 14;
const GAP: i32 = 3;

record! {
    /// Keys that type into a text, under a line that shows it. Its control fields, such as `emit`, are those of `OK`.
    pub struct Keyboard(value) {
        /// The name of the text.
        value: String = required,
        /// Up to four rows of up to 14 letters. The default is QWERTY. Capitals, digits and signs share their keys.
        rows: Option<Vec<String>>,
    }
    + common: Common
}

impl Keyboard {
    fn letters(&self, cx: &Context<'_>, at: Place<'_>) -> Option<Vec<Vec<char>>> {
        let Some(rows) = &self.rows else { return Some(LETTERS.map(|row| row.chars().collect()).into()) };
        let rows: Vec<Vec<char>> = rows.iter().map(|row| normalize(row).chars().collect()).collect();
        let fits = (1..=MAX_ROWS).contains(&rows.len()) && rows.iter().all(|row| (1..=MAX_KEYS).contains(&row.len()));
        let fault = || at.span.fault(format!("a keyboard has 1 to {MAX_ROWS} rows, each of 1 to {MAX_KEYS} letters"));
        cx.report.check(fits.then_some(rows).ok_or_else(fault))
    }
}

impl Arrange for Keyboard {
    fn actions(&self, _: &mut Context<'_>, _: Place<'_>, _: &Env) -> Option<Vec<Action>> {
        Some(Vec::new())
    }

    fn shows_press(&self) -> bool {
        true
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let span = spec.span;
        let value = cx.value(&self.value, spec.at("value"), Wanted::TEXT)?;
        let letters = self.letters(cx, spec.at("rows"))?;
        let enter = spec.controls.pop()?;
        let enabled = cx.page.scopes[enter.scope].controls[enter.index].enabled.clone();
        let keys = Keys { span, env: spec.env.clone(), enabled, value: value.index, layer: cx.state.allocate(4, span) };
        let enter = keys.cap(cx, &["OK".into()], (enter.scope, enter.index), &spec.env, ALWAYS);
        let mut rows = vec![line(span, vec![keys.field(cx, value.slot), share(enter, 1)])];
        let mut signs = SIGNS.chars();
        for row in letters {
            let key = |letter: char| {
                let capital = letter.to_uppercase().next().unwrap_or(letter);
                share(keys.character(cx, [letter, capital, signs.next().unwrap_or(letter)]), 1)
            };
            rows.push(line(span, row.into_iter().map(key).collect()));
        }
        rows.push(line(span, keys.last_row(cx)));
        let mut keyboard =
            Element::new(span, Flow::Column, rows).with_gap(GAP).wide().with_length(Axis::Vertical, Length::Fit);
        // Its letters say which way it runs, whatever the language.
        keyboard.is_mirrored = spec.env.is_mirrored;
        Some(keyboard)
    }
}

fn share(key: Element, share: u16) -> Element {
    key.with_length(Axis::Horizontal, Length::Fill(share))
}

fn line(span: Span, keys: Vec<Element>) -> Element {
    let mut row = Element::new(span, Flow::Row, keys).with_gap(GAP).with_length(Axis::Vertical, Length::Fill(1));
    row.container.align[1] = Align::Stretch;
    row
}

/// What the keys of one keyboard share.
struct Keys {
    span: Span,
    env: Env,
    enabled: Expr,
    value: u16,
    /// The slot of the layer that they show.
    layer: u16,
}

impl Keys {
    fn field(&self, cx: &mut Context<'_>, slot: u16) -> Element {
        let look = Look { border: cx.role("line"), ..Look::inherited(&self.env) }.padded(6, 4);
        let phrase = Phrase::open(self.span, Part::Content(slot));
        let mut field = text::line(cx, self.span, vec![phrase], &self.env, Align::Start, Excess::Tail);
        decorate(&mut field, &look, &self.env);
        share(field, 4)
    }

    fn character(&self, cx: &mut Context<'_>, characters: [char; 3]) -> Element {
        cx.usage.declare(&String::from_iter(characters), self.span, cx.report);
        let key = TextKey { layer: self.layer, characters: characters.to_vec().into() };
        self.key(cx, &characters.map(String::from), key, NEVER)
    }

    fn last_row(&self, cx: &mut Context<'_>) -> Vec<Element> {
        let mut layer_key = |name: &str, layer: i32| {
            self.key(cx, &[name.into()], LayerKey { slot: self.layer, layer }, Expr::Is(self.layer, layer))
        };
        let shift = layer_key("Aa", SHIFTED);
        let signs = layer_key("123", SIGNS_LAYER);
        let space = self.character(cx, [' '; 3]);
        let delete = self.key(cx, &["Del".into()], TextKey { layer: self.layer, characters: Vec::new().into() }, NEVER);
        vec![share(shift, 1), share(signs, 1), share(space, 2), share(delete, 1)]
    }

    fn key(&self, cx: &mut Context<'_>, names: &[String], key: impl InputHandler + 'static, is_lit: Expr) -> Element {
        cx.count_widget(self.span);
        let mut env = self.env.clone();
        let action = Action::Use(self.value, Ref::Shared(Arc::new(key)));
        let control = control::add(cx, vec![action], self.enabled.clone(), &mut env);
        self.cap(cx, names, control, &env, is_lit)
    }

    /// What a key looks like. It has one name, or one for each layer.
    fn cap(&self, cx: &mut Context<'_>, names: &[String], control: (usize, usize), env: &Env, is_lit: Expr) -> Element {
        let border = choose(env.is_focused(), cx.role("text"), NO_COLOR);
        let mut look = Look { background: cx.role("line"), border, ..Look::inherited(env) }.padded(0, 12);
        look.highlight(is_lit, env.accent.clone(), cx.role("on_accent"));
        look.invert_while_pressed(cx, env);
        let mut phrase = Phrase::new(self.span);
        match names {
            [name] => phrase.literal(name),
            _ => phrase.pick(Expr::Slot(self.layer), names),
        }
        let mut cap = text::line(cx, self.span, vec![phrase], &look.inside(env), Align::Center, Excess::Clip);
        cap.control = Some(control);
        decorate(&mut cap, &look, env);
        cap
    }
}
