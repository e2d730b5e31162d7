//! Widgets that lie over the page, wherever in it they are written.

use dwin_ui_layout::{Align, Axis, Flow, Length};
use dwin_ui_widgets::parts::{Action, Expr, Timer};

use super::label::Excess;
use super::{Recipe, Spec};
use crate::compiler::Compiler;
use crate::condition::{NEVER, and};
use crate::element::Element;
use crate::style::Env;
use crate::syntax::{Kind, Term};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe { look: |compiler, spec| look(compiler, spec, 14), ..Recipe::new("Dialog", "value", dialog) },
    Recipe { look: |compiler, spec| look(compiler, spec, 10), ..Recipe::new("Toast", "text", toast) },
];

const TOAST_MILLISECONDS: i32 = 2000;

impl Recipe {
    pub(super) fn is_overlay(&self) -> bool {
        RECIPES.iter().any(|overlay| overlay.name == self.name)
    }
}

fn look(compiler: &mut Compiler<'_>, spec: &mut Spec, padding: i32) {
    let style = &mut spec.style;
    (style.background, style.border, style.color) =
        (compiler.role("surface"), compiler.role("muted"), compiler.role("text"));
    (style.padding, style.size) = ([(padding, padding); 2], Expr::Const(8));
}

fn width(compiler: &Compiler<'_>) -> Length {
    Length::Fixed((i32::from(compiler.panel.size.0) * 7 / 8).min(400))
}

fn dialog(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let Spec { fields, env, span, .. } = spec;
    let flag = fields.need("value", |term| compiler.flag_value(term));
    let (open, index) = flag.map_or((NEVER, 0), |flag| (Expr::Slot(flag.slot), flag.index));
    let shown = and(env.shown.clone(), open.clone());
    let scope = compiler.open_scope(shown.clone(), Action::Set(index, 0), *span);
    let env = Env {
        scope,
        shown,
        dialog: Some(index),
        row: None,
        focus: None,
        edits: None,
        editing: NEVER,
        axis: Axis::Vertical,
        ..env.clone()
    };
    let mut parts = Vec::new();
    if let Some(title) = fields.get("title", |term| compiler.template(term, &env)) {
        let size = Expr::Const(if compiler.panel.profile.has_font(10) { 10 } else { 12 });
        parts.push(compiler.text(*span, title, &Env { size, ..env.clone() }, Align::Start, Excess::Ellipsis));
    }
    if let Some(text) = fields.get("text", |term| compiler.template(term, &env)) {
        parts.push(compiler.paragraph(*span, text, &env, Align::Start, None));
    }
    // A dialog that is written inside this one lies over it.
    let below = compiler.overlays.len();
    parts.extend(compiler.children(fields.term("children"), &env));
    let buttons: Vec<Element> =
        compiler.children(fields.term("buttons"), &env).into_iter().map(Element::wide).collect();
    parts.extend((!buttons.is_empty()).then(|| Element::new(*span, Flow::Row, buttons).with_gap(8)));
    if compiler.overlays.len() > below {
        compiler
            .report
            .error(span.fault("a dialog cannot hold another dialog or a toast").help("write that one after it"));
    }
    let column = Element::new(*span, Flow::Column, parts).with_gap(12).with_length(Axis::Horizontal, width(compiler));
    Some(column.placed(Align::Center, Align::Center).when(open))
}

fn toast(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let Spec { fields, env, span, .. } = spec;
    let period = fields.get("duration", |term| term.whole(1..=3_600_000)).unwrap_or(TOAST_MILLISECONDS) as u32;
    let index = |term: &Term| Ok(compiler.values.named(&term.text()?, term.span)?.index);
    let triggers = fields
        .get("on", |term| if matches!(term.kind, Kind::List(_)) { term.list(index) } else { Ok(vec![index(term)?]) });
    let phrases = fields.need("text", |term| compiler.template(term, env))?;
    let slot = compiler.allocate(4, *span);
    compiler.values.put(slot, 1);
    let mut shown = Expr::Is(slot, 0);
    let values = triggers.unwrap_or_else(|| phrases[0].texts.clone());
    match (&values[..], &phrases[0].texts[..]) {
        ([], _) => compiler
            .report
            .error(span.fault("this toast would never show").help("put a text value in it, or name a value with `on`")),
        // Setting its one text to nothing takes it away.
        ([trigger], [text]) if trigger == text => {
            shown = and(shown, Expr::Slot(compiler.values.list[usize::from(*text)].slot))
        }
        _ => {}
    }
    compiler.timers.push(Timer { slot, period, values: values.into(), page: None });
    let text = compiler.text(*span, phrases, env, Align::Center, Excess::Ellipsis);
    Some(text.with_length(Axis::Horizontal, width(compiler)).placed(Align::Center, Align::End).when(shown))
}
