//! Lists and tables, whose rows the application supplies.

use std::sync::Arc;

use dwin_ui_layout::{self as layout, Align, Axis, Flow};
use dwin_ui_widgets::parts::{self, Action, Browse, Expr, ListShape, Part, Ref, ValueKind};

use super::menu::{ROW_INDENT, cursor};
use crate::element::{Body, Element, Leaf};
use crate::expr::{ALWAYS, and, equal};
use crate::model::{self, Axes, Common, Length, TextOr, record, written_out};
use crate::report::Span;
use crate::resolve::template::{self, Phrase};
use crate::resolve::text::{self, Excess};
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Env, Place, Spec, alignment, control, length};
use crate::state::Declared;

const MAX_COLUMNS: usize = 16;

record! {
    /// The rows of a list value. A press gives the event `selected`.
    pub struct List(value) {
        /// The name of the list.
        value: String = required,
        /// From 1 to 16 columns, each a title or `(title: …, width: …, align: …)`. The default is one with no title.
        columns: Option<Vec<TextOr<TableColumn>>>,
        /// The height of a row. The default is 12 pixels more than its text.
        row_height: Option<i32> [1..=4096],
    }
    + common: Common
}

record! {
    /// A column of a table.
    pub struct TableColumn(title) {
        /// The text above it.
        title: Option<String>,
        /// Pixels, `Fill` or `Fill(share)`. The default is `Fill`.
        width: Option<Length>,
        /// `Left`, `Center` or `Right`.
        align: Option<Axes<model::Align>>,
    }
}

written_out!(TableColumn: TableColumn);

/// A column with its names looked up.
struct Column {
    title: Option<Vec<Phrase>>,
    width: layout::Length,
    align: Align,
}

impl Column {
    const PLAIN: Self = Self { title: None, width: layout::Length::Fill(1), align: Align::Start };

    fn resolve(cx: &Context<'_>, column: &TextOr<TableColumn>, at: Place<'_>, env: &Env) -> Self {
        match column {
            TextOr::Text(title) => Self { title: template::phrases(cx, title, at, env), ..Self::PLAIN },
            TextOr::Full(column) => Self {
                title: column.title.as_ref().and_then(|title| template::phrases(cx, title, at.field("title"), env)),
                width: column.width.filter(|&width| width != Length::Fit).map_or(Self::PLAIN.width, length),
                align: column.align.and_then(|align| alignment(align)[0]).unwrap_or(Align::Start),
            },
        }
    }

    fn cell(&self, cx: &mut Context<'_>, span: Span, phrases: Vec<Phrase>, env: &Env) -> Element {
        text::line(cx, span, phrases, env, self.align, Excess::Ellipsis).with_length(Axis::Horizontal, self.width)
    }
}

impl List {
    fn resolve_columns(&self, cx: &Context<'_>, spec: &Spec<'_>) -> Vec<Column> {
        let Some(columns) = &self.columns else { return vec![Column::PLAIN] };
        if !(1..=MAX_COLUMNS).contains(&columns.len()) {
            cx.report.error(spec.at("columns").span.fault(format!("a table has 1 to {MAX_COLUMNS} columns")));
            return vec![Column::PLAIN];
        }
        spec.at("columns").items(columns).map(|(column, at)| Column::resolve(cx, column, at, &spec.env)).collect()
    }
}

impl Arrange for List {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let span = spec.span;
        let pitch = self.row_height.unwrap_or(2 * spec.env.largest_size() + 12);
        let columns = self.resolve_columns(cx, spec);
        let value = cx.value(&self.value, spec.at("value"), Wanted::LIST)?;
        let Declared { index, slot, kind: ValueKind::List(shape) } = value else { return None };
        if spec.env.row.is_some() {
            cx.report.error(span.fault("a list cannot be inside a menu"));
            return None;
        }
        let mut env = spec.env.clone();
        let control =
            control::add(cx, vec![Action::Use(index, Ref::Shared(Arc::new(Browse(pitch as i16))))], ALWAYS, &mut env);
        let mut parts = heading(cx, span, &columns, &env);
        let cells = (0..).zip(&columns).map(|(number, column)| {
            let part = Part::Listed(slot, Ref::Shared(Arc::new(parts::Column(shape, number))));
            column.cell(cx, span, vec![Phrase::open(span, part)], &env)
        });
        let mut row = row(span, cells.collect());
        let is_selected = and(env.is_focused(), equal(Expr::Row, Expr::Slot(slot + ListShape::SELECTED)));
        let is_pressed = and(cx.pressed(&env), is_selected.clone());
        let tint = cx.role("pressed");
        row.under.push(Box::new(move |_, area| {
            vec![Leaf::fill(area, &tint).when(is_pressed), cursor(area, &env.accent, is_selected)]
        }));
        let body = Body::Repeat { slot, rows: shape.rows, pitch };
        parts.push(Element { body, control: Some(control), ..Element::new(span, Flow::Stack, vec![row]) });
        Some(Element::new(span, Flow::Column, parts).with_gap(3).wide())
    }
}

fn row(span: Span, cells: Vec<Element>) -> Element {
    let mut row = Element::new(span, Flow::Row, cells).with_gap(8);
    row.container.padding[0] = (ROW_INDENT, 8);
    row
}

/// The titles and the line under them, if any column has a title.
fn heading(cx: &mut Context<'_>, span: Span, columns: &[Column], env: &Env) -> Vec<Element> {
    if columns.iter().all(|column| column.title.is_none()) {
        return Vec::new();
    }
    let env = Env { color: cx.role("muted"), ..env.clone() };
    let titles = columns.iter().map(|column| column.cell(cx, span, column.title.clone().unwrap_or_default(), &env));
    vec![row(span, titles.collect()), Element::fill(span, [1; 2], cx.role("line"))]
}
