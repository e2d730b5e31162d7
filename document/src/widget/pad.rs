//! The number pad that a tap on a field opens, on panels with a touch screen.

use std::sync::Arc;

use dwin_ui_layout::{Align, Axis, Flow, Length};
use dwin_ui_widgets::parts::{
    Action, DRAFT, EDITING, Expr, Key, PAD_FRESH, PAD_REFUSED, PAD_TEXT, Part, Ref, ValueKind,
};

use super::decoration::decorate;
use super::label::Excess;
use crate::compiler::Compiler;
use crate::condition::{ALWAYS, NEVER, between, choose};
use crate::element::Element;
use crate::style::{Env, Style};
use crate::syntax::Span;
use crate::template::Phrase;

const KEYS: [&[&str]; 4] =
    [&["7", "8", "9", "Del"], &["4", "5", "6", "+/-"], &["1", "2", "3", "Esc"], &["0", ".", "OK"]];
const LARGEST: (i32, i32) = (360, 400);
const GAP: i32 = 4;

impl Compiler<'_> {
    /// Gives the page's number fields a pad, if it has any. A time of day is stepped instead.
    pub fn number_pad(&mut self, span: Span, outside: &Env) -> Option<Element> {
        let is_typed = |actions: &[Action]| {
            matches!(*actions, [Action::Edit(value), ..] if !self.clocks.contains(&value)
                && matches!(self.values.list[usize::from(value)].kind, ValueKind::Number { .. }))
        };
        let fields: Vec<(usize, usize)> = (0..self.scopes.len())
            .flat_map(|scope| (0..self.scopes[scope].controls.len()).map(move |index| (scope, index)))
            .filter(|&(scope, index)| is_typed(&self.scopes[scope].controls[index].actions))
            .collect();
        let (width, height) = (i32::from(self.panel.size.0) - 16, i32::from(self.panel.size.1) - 16);
        if fields.is_empty() || !self.panel.profile.touch || width < 144 || height < 184 {
            return None;
        }
        let pad =
            self.pad.unwrap_or_else(|| [(); 2].map(|()| self.declare("", ValueKind::Text(PAD_TEXT), span).index)[0]);
        self.pad = Some(pad);
        for (scope, index) in fields {
            let actions = &mut self.scopes[scope].controls[index].actions;
            *actions = [&actions[..], &[Action::Pad(pad)]].concat().into();
        }

        let [typed, range] = [pad, pad + 1].map(|index| self.values.list[usize::from(index)].slot);
        let open = Expr::Is(EDITING, typed.into());
        let scope = self.open_scope(open.clone(), Action::Back, span);
        let style = Style { background: self.role("surface"), border: self.role("muted"), ..Style::inherited(outside) };
        let size = if width >= 240 && height >= 300 && self.panel.profile.has_font(12) { 12 } else { 8 };
        let env = Env { scope, shown: open.clone(), size: Expr::Const(size), ..style.inside(outside) };
        let flagged = |flag: i32| between(Expr::Slot(DRAFT), Expr::Const(flag), Expr::Const(i32::MAX));
        let typed_color = choose(flagged(PAD_FRESH), env.accent.clone(), env.color.clone());
        let range_color = choose(flagged(PAD_REFUSED), self.role("danger"), self.role("muted"));
        let mut parts = Vec::new();
        for (slot, size, color) in [(range, 8, range_color), (typed, if size == 12 { 16 } else { 8 }, typed_color)] {
            let mut phrase = Phrase::new(span);
            phrase.push(Part::Content(slot), 0, 8);
            let env = Env { size: Expr::Const(size), color, ..env.clone() };
            parts.push(self.text(span, vec![phrase], &env, Align::End, Excess::Tail));
        }
        let (width, height) = (width.min(LARGEST.0), height.min(LARGEST.1));
        for names in KEYS {
            let keys = names.iter().map(|name| self.key(name, pad, (width - 16 - 3 * GAP) / 4, span, &env)).collect();
            let mut row =
                Element::new(span, Flow::Row, keys).with_gap(GAP).with_length(Axis::Vertical, Length::Fill(1));
            row.container.align[1] = Align::Stretch;
            parts.push(row);
        }
        let mut column = Element::new(span, Flow::Column, parts).with_gap(GAP);
        decorate(&mut column, &style.padded(8, 8), outside);
        let column = column
            .with_length(Axis::Horizontal, Length::Fixed(width))
            .with_length(Axis::Vertical, Length::Fixed(height));
        Some(column.placed(Align::Center, Align::Center).when(open))
    }

    fn key(&mut self, name: &str, pad: u16, width: i32, span: Span, outside: &Env) -> Element {
        let key = match name {
            "Del" => Key::Delete,
            "+/-" => Key::Sign,
            "Esc" => Key::Cancel,
            "OK" => Key::Enter,
            _ => Key::Character(name.as_bytes()[0]),
        };
        let (is_main, mut env) = (matches!(key, Key::Enter), outside.clone());
        let control = self.add_control(vec![Action::Use(pad, Ref::Shared(Arc::new(key)))], ALWAYS, &mut env);
        let (background, color) =
            if is_main { (env.accent.clone(), self.role("on_accent")) } else { (self.role("line"), env.color.clone()) };
        let border = choose(env.focus.clone().unwrap_or(NEVER), self.role("muted"), Expr::Const(-1));
        let mut style = Style { background, color, border, ..Style::inherited(&env) };
        self.invert_while_pressed(&mut style, &env);
        let mut element = self.plain_text(span, name, &style.inside(&env), Align::Center);
        element.control = Some(control);
        decorate(&mut element, &style, &env);
        element.with_length(Axis::Horizontal, Length::Fixed(if is_main { 2 * width + GAP } else { width }))
    }
}
