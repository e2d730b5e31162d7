//! Menus that scroll, and their ready-made entries.

use dwin_ui_assets::Bitmap;
use dwin_ui_layout::{Align, Axis, Flow, Length};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Action, Expr, Scroller, ValueKind};

use super::control::{going_back, is_editable};
use super::decoration::{decorate, stamped};
use super::label::light_up;
use super::{Recipe, Spec};
use crate::compiler::Compiler;
use crate::condition::NEVER;
use crate::element::{Body, Element, Leaf};
use crate::fields::Fields;
use crate::stamps::stamps;
use crate::style::{Env, Style};
use crate::syntax::Kind;

const fn entry(
    name: &'static str,
    act: fn(&mut Compiler<'_>, &mut Fields, &Env) -> Option<Vec<Action>>,
    build: fn(&mut Compiler<'_>, &mut Spec) -> Option<Element>,
) -> Recipe {
    Recipe { name, primary: "label", act, look: |_, spec| spec.style.padding = [(ROW_INDENT, 12), (8, 8)], build }
}

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("Menu", "items", menu),
    entry(
        "Open",
        |compiler, fields, _| Some(fields.need("page", |term| compiler.open_action(term)).into_iter().collect()),
        open,
    ),
    entry("Action", |_, _, _| Some(Vec::new()), |compiler, spec| row(compiler, spec, None, None)),
    entry("Back", |_, _, env| Some(vec![going_back(env)]), back),
    entry(
        "Toggle",
        |compiler, fields, _| {
            Some(
                fields
                    .need("value", |term| compiler.flag_value(term))
                    .map(|value| Action::Toggle(value.index))
                    .into_iter()
                    .collect(),
            )
        },
        toggle,
    ),
    entry(
        "Choice",
        |compiler, fields, _| {
            Some(
                fields
                    .need("value", |term| compiler.choice_value(term))
                    .map(|value| Action::Edit(value.index))
                    .into_iter()
                    .collect(),
            )
        },
        edit,
    ),
    entry("Edit", edit_actions, edit),
];

pub(super) const ROW_INDENT: i32 = 14;
const CURSOR_WIDTH: i16 = 4;

fn menu(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let pitch = spec.fields.get("row_height", |term| term.whole(1..=4096)).unwrap_or(0);
    let items = spec
        .fields
        .need("items", |term| if matches!(term.kind, Kind::List(_)) { term.items() } else { Ok(vec![term.clone()]) })?;
    if spec.env.row.is_some() {
        compiler.report.error(
            spec.span.fault("a menu cannot be inside another").help("put it on a page of its own, and `Open` that"),
        );
        return None;
    }
    let (scope, slot) = (spec.env.scope, compiler.allocate(4, spec.span));
    let scroller = compiler.scopes[scope].scrollers.len();
    compiler.scopes[scope].scrollers.push(Scroller {
        slot,
        capacity: 0,
        pitch: 1,
        count: 0,
        present: Vec::new().into(),
    });
    let mut rows = Vec::new();
    for item in &items {
        let env = Env { row: Some((scroller as u16, rows.len() as u16)), axis: Axis::Vertical, ..spec.env.clone() };
        rows.extend(compiler.widget(item, &env));
    }
    let menu = Element { body: Body::Rows { scope, scroller, pitch }, ..Element::new(spec.span, Flow::Stack, rows) };
    Some(menu.wide().with_length(Axis::Vertical, Length::Fill(1)))
}

/// The bar that marks the row with the focus.
pub(super) fn cursor(row: Rect, color: &Expr, when: Expr) -> Leaf {
    let margin = row.height() / 8;
    Leaf::fill(
        Rect { right: row.left + CURSOR_WIDTH, top: row.top + margin, bottom: row.bottom - margin, ..row },
        color,
    )
    .when(when)
}

fn row(compiler: &mut Compiler<'_>, spec: &mut Spec, lead: Option<Element>, trail: Option<Element>) -> Option<Element> {
    let lead = compiler.optional_icon(spec).or(lead);
    let label = compiler
        .optional_label(spec, "label")
        .unwrap_or_else(|| compiler.plain_text(spec.span, "", &spec.env, Align::Start));
    let mut row =
        Element::new(spec.span, Flow::Row, lead.into_iter().chain([label.wide()]).chain(trail).collect()).with_gap(8);
    if !std::mem::replace(&mut compiler.focus_is_shown, true) {
        let (accent, focus) = (spec.env.accent.clone(), spec.env.focus.clone().unwrap_or(NEVER));
        row.under.push(Box::new(move |_, area| vec![cursor(area, &accent, focus)]));
    }
    Some(row)
}

fn chevron(compiler: &Compiler<'_>, spec: &Spec, points_left: bool) -> Element {
    let ink = |x: u16, y: u16| {
        let tip = (y / 2).min(4 - y / 2);
        x / 2 == if points_left { 2 - tip } else { tip }
    };
    let (shape, color) = (stamps(&Bitmap::from_fn((6, 10), ink)), compiler.role("muted"));
    Element::rigid(spec.span, [6, 10], [None; 2], move |_, area| vec![stamped(area, &color, shape)])
}

fn open(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let chevron = chevron(compiler, spec, false);
    row(compiler, spec, None, Some(chevron))
}

fn back(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let chevron = chevron(compiler, spec, true);
    let mut row = row(compiler, spec, Some(chevron), None)?;
    if spec.fields.term("label").is_none() {
        *row.children.last_mut()? = compiler.plain_text(spec.span, "Back", &spec.env, Align::Start).wide();
    }
    Some(row)
}

fn toggle(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let switch = spec
        .fields
        .get("value", |term| compiler.flag_value(term))
        .map(|value| compiler.switch(spec.span, &value, &spec.env));
    row(compiler, spec, None, switch)
}

fn edit_actions(compiler: &mut Compiler<'_>, fields: &mut Fields, _: &Env) -> Option<Vec<Action>> {
    let value = fields.need("value", |term| compiler.values.of_kind(term, "a number, a flag or a choice", is_editable));
    Some(value.map(|value| Action::Edit(value.index)).into_iter().collect())
}

fn edit(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let value = spec.fields.term("value").and_then(|term| compiler.values.of_kind(&term, "", is_editable).ok());
    let mut style = Style { color: spec.env.accent.clone(), ..Style::inherited(&spec.env) }.padded(4, 2);
    light_up(compiler, &mut style, &spec.env);
    let env = style.inside(&spec.env);
    let mut field = match &value {
        Some(value) if !matches!(value.kind, ValueKind::Number { .. }) => {
            compiler.value_text(spec.span, value, &env, Align::End)
        }
        _ => compiler.number_text(&mut spec.fields, value.as_ref(), &env, Align::End),
    };
    field.iter_mut().for_each(|field| decorate(field, &style, &spec.env));
    row(compiler, spec, None, field)
}
