//! The number pad that a tap on a field opens, on panels with a touch screen.

use std::sync::Arc;

use dwin_ui_layout::{Align, Axis, Flow, Length};
use dwin_ui_widgets::parts::{
    Action, DRAFT, EDITING, Expr, Key, NumberPad, PAD_FRESH, PAD_REFUSED, PAD_TEXT, Pad, Part, Ref, ValueKind,
};

use super::decoration::decorate;
use super::style::Look;
use super::template::{self, Phrase};
use super::text::{self, Excess};
use super::{Context, Env, control};
use crate::element::Element;
use crate::expr::{ALWAYS, NO_COLOR, at_least, choose};
use crate::report::Span;

const KEYS: [&[&str]; 4] =
    [&["7", "8", "9", "Del"], &["4", "5", "6", "+/-"], &["1", "2", "3", "Esc"], &["0", ".", "OK"]];
const LARGEST: (i32, i32) = (360, 400);
const GAP: i32 = 4;

/// Gives the page's number fields a pad, if it has any.
pub fn number_pad(cx: &mut Context<'_>, span: Span, outside: &Env) -> Option<Element> {
    let width = i32::from(cx.panel.size.0) - 16;
    let height = i32::from(cx.panel.size.1) - 16;
    if !cx.panel.profile.touch || width < 144 || height < 184 {
        return None;
    }
    let pad = attach(cx, span)?;
    let is_open = Expr::Is(EDITING, cx.state.value(pad).slot.into());
    let scope = cx.open_scope(is_open.clone(), Action::Back, span);
    cx.page.scopes[scope].is_pad = true;
    let look = Look { background: cx.role("surface"), border: cx.role("muted"), ..Look::inherited(outside) };
    let is_large = width >= 240 && height >= 300 && cx.panel.profile.has_font(12);
    let size = Expr::Const(if is_large { 12 } else { 8 });
    let env = Env { scope, shown: is_open.clone(), size, ..look.inside(outside) };
    let range_color = choose(at_least(Expr::Slot(DRAFT), PAD_REFUSED), cx.role("danger"), cx.role("muted"));
    let typed_color = choose(at_least(Expr::Slot(DRAFT), PAD_FRESH), env.accent.clone(), env.color.clone());
    let mut parts = Vec::new();
    for (value, size, color) in [(pad + 1, 8, range_color), (pad, if is_large { 16 } else { 8 }, typed_color)] {
        let phrase = Phrase::open(span, Part::Content(cx.state.value(value).slot));
        let env = Env { size: Expr::Const(size), color, ..env.clone() };
        parts.push(text::line(cx, span, vec![phrase], &env, Align::End, Excess::Tail));
    }
    let width = width.min(LARGEST.0);
    for names in KEYS {
        let keys = names.iter().map(|name| key(cx, name, pad, (width - 16 - 3 * GAP) / 4, span, &env)).collect();
        let mut row = Element::new(span, Flow::Row, keys).with_gap(GAP).with_length(Axis::Vertical, Length::Fill(1));
        row.container.align[1] = Align::Stretch;
        parts.push(row);
    }
    let mut column = Element::new(span, Flow::Column, parts).with_gap(GAP);
    decorate(&mut column, &look.padded(8, 8), outside);
    let column = column
        .with_length(Axis::Horizontal, Length::Fixed(width))
        .with_length(Axis::Vertical, Length::Fixed(height.min(LARGEST.1)));
    Some(column.placed(Align::Center, Align::Center).when(is_open))
}

/// Makes each number field of the page open the pad. A time of day is stepped instead. Returns the pad's hidden text.
fn attach(cx: &mut Context<'_>, span: Span) -> Option<u16> {
    let opener: Ref<dyn Pad> = Ref::Shared(Arc::new(NumberPad { has_comma: template::has_comma(cx) }));
    let mut used = None;
    for control in cx.page.scopes.iter_mut().flat_map(|scope| &mut scope.controls) {
        let [Action::Edit(value), ..] = *control.actions else { continue };
        if cx.notes.clocks.contains(&value) || !matches!(cx.state.value(value).kind, ValueKind::Number { .. }) {
            continue;
        }
        let pad = *cx.notes.pad.get_or_insert_with(|| {
            let typed = cx.state.declare("", ValueKind::Text(PAD_TEXT), span);
            // The text of the range follows it.
            cx.state.declare("", ValueKind::Text(PAD_TEXT), span);
            typed.index
        });
        control.actions = [&control.actions[..], &[Action::Pad(pad, opener.clone())]].concat().into();
        used = Some(pad);
    }
    used
}

fn key(cx: &mut Context<'_>, name: &str, pad: u16, width: i32, span: Span, outside: &Env) -> Element {
    let key = match name {
        "Del" => Key::Delete,
        "+/-" => Key::Sign,
        "Esc" => Key::Cancel,
        "OK" => Key::Enter,
        "." => Key::Point(template::has_comma(cx)),
        _ => Key::Digit(name.as_bytes()[0]),
    };
    let is_main = matches!(key, Key::Enter);
    let mut env = outside.clone();
    let control = control::add(cx, vec![Action::Use(pad, Ref::Shared(Arc::new(key)))], ALWAYS, &mut env);
    let border = choose(env.is_focused(), cx.role("muted"), NO_COLOR);
    let mut look = Look { background: cx.role("line"), border, ..Look::inherited(&env) };
    if is_main {
        look.highlight(ALWAYS, env.accent.clone(), cx.role("on_accent"));
    }
    look.invert_while_pressed(cx, &env);
    let mut element = text::fixed_number(cx, span, name, &look.inside(&env), Align::Center);
    element.control = Some(control);
    decorate(&mut element, &look, &env);
    element.with_length(Axis::Horizontal, Length::Fixed(if is_main { 2 * width + GAP } else { width }))
}
