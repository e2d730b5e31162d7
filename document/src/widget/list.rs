//! Lists and tables, whose rows the application supplies.

use dwin_ui_layout::{Align, Axis, Flow, Length};
use dwin_ui_widgets::parts::{Action, Browse, Expr, ListShape, Part, Ref, ValueKind};

use super::label::Excess;
use super::menu::{ROW_INDENT, cursor};
use super::{Recipe, Spec, read_length};
use crate::compiler::Compiler;
use crate::condition::{NEVER, and, equal};
use crate::diagnostic::Checked;
use crate::element::{Body, Element, Leaf};
use crate::fields::Fields;
use crate::style::{Env, read_align};
use crate::syntax::{Kind, Term};
use crate::template::Phrase;
use crate::values::Declared;

pub(super) const RECIPES: &[Recipe] = &[Recipe::new("List", "value", list), Recipe::new("Table", "value", list)];

const MAX_COLUMNS: usize = 16;

struct Column {
    title: Option<Vec<Phrase>>,
    width: Length,
    align: Align,
}

impl Column {
    const PLAIN: Self = Self { title: None, width: Length::Fill(1), align: Align::Start };

    /// Reads `"Title"` or `("Title", width: …, align: …)`.
    fn read(compiler: &mut Compiler<'_>, term: &Term, env: &Env) -> Checked<Self> {
        if matches!(term.kind, Kind::Text(_)) {
            return Ok(Self { title: Some(compiler.template(term, env)?), ..Self::PLAIN });
        }
        let mut fields = Fields::new(term, "title", &compiler.report)?;
        let title = fields.get("title", |term| compiler.template(term, env));
        let width = fields.get("width", read_length).filter(|&width| width != Length::Fit).unwrap_or(Length::Fill(1));
        let align = fields.get("align", read_align).and_then(|align| align[0]).unwrap_or(Align::Start);
        fields.finish();
        Ok(Self { title, width, align })
    }
}

fn list(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let Spec { fields, env, span, .. } = spec;
    let pitch = fields.get("row_height", |term| term.whole(1..=4096)).unwrap_or(2 * env.largest_size() + 12);
    let columns = fields.get("columns", |term| match term.list(|column| Column::read(compiler, column, env))? {
        columns if (1..=MAX_COLUMNS).contains(&columns.len()) => Ok(columns),
        _ => Err(term.span.fault(format!("a table has 1 to {MAX_COLUMNS} columns"))),
    });
    let value =
        fields.need("value", |term| compiler.values.of_kind(term, "a list", |kind| matches!(kind, ValueKind::List(_))));
    let Some(Declared { index, slot, kind: ValueKind::List(shape) }) = value else { return None };
    if env.row.is_some() {
        compiler.report.error(span.fault("a list cannot be inside a menu"));
        return None;
    }
    let mut env = env.clone();
    let control = compiler.add_control(
        vec![Action::Use(index, Ref::Shared(std::sync::Arc::new(Browse(pitch as i16))))],
        crate::condition::ALWAYS,
        &mut env,
    );
    let heading = Env { color: compiler.role("muted"), ..env.clone() };
    let (mut cells, mut titles) = (Vec::new(), Vec::new());
    let columns = columns.unwrap_or(vec![Column::PLAIN]);
    let has_titles = columns.iter().any(|column| column.title.is_some());
    for (number, Column { title, width, align }) in (0..).zip(columns) {
        let mut phrase = Phrase::new(*span);
        phrase.push(
            Part::Listed(slot, Ref::Shared(std::sync::Arc::new(dwin_ui_widgets::parts::Column(shape, number)))),
            0,
            8,
        );
        cells.push(
            compiler.text(*span, vec![phrase], &env, align, Excess::Ellipsis).with_length(Axis::Horizontal, width),
        );
        titles.push(
            compiler
                .text(*span, title.unwrap_or_default(), &heading, align, Excess::Ellipsis)
                .with_length(Axis::Horizontal, width),
        );
    }
    let [mut row, titles] = [cells, titles].map(|cells| {
        let mut row = Element::new(*span, Flow::Row, cells).with_gap(8);
        row.container.padding[0] = (ROW_INDENT, 8);
        row
    });
    let selected = and(env.focus.clone().unwrap_or(NEVER), equal(Expr::Row, Expr::Slot(slot + ListShape::SELECTED)));
    let (pressed, tint) = (and(compiler.pressed(&env), selected.clone()), compiler.role("pressed"));
    row.under.push(Box::new(move |_, area| {
        vec![Leaf::fill(area, &tint).when(pressed), cursor(area, &env.accent, selected)]
    }));
    let rows = Element {
        body: Body::Repeat { slot, rows: shape.rows, pitch },
        control: Some(control),
        ..Element::new(*span, Flow::Stack, vec![row])
    };
    let head = has_titles.then(|| [titles, Element::fill(*span, [1; 2], compiler.role("line"))]);
    Some(Element::new(*span, Flow::Column, head.into_iter().flatten().chain([rows]).collect()).with_gap(3).wide())
}
