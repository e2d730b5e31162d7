//! Lists and tables, whose rows the application supplies.

use std::sync::Arc;

use dwin_ui_layout::{self as layout, Align, Axis, Flow};
use dwin_ui_widgets::parts::{
    self, Action, Browse, Expr, ListShape, Part, Ref, RowColor, RowIcon, RowPaint, ScrollBar, ValueKind, bit,
};

use super::label::Overflow;
use super::menu::{ROW_INDENT, cursor};
use crate::element::{Body, Element, Leaf};
use crate::expr::{and, equal, not};
use crate::model::{self, Axes, Common, Length, TextOr, record, written_out};
use crate::report::Span;
use crate::resolve::lists::MAX_COLUMNS;
use crate::resolve::template::{self, Phrase};
use crate::resolve::text::{self, Excess};
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Env, Place, Spec, alignment, icon, length};
use crate::state::Declared;

const SCROLL_BAR_WIDTH: i32 = 4;

record! {
    /// The rows of a list value. A press gives the event `selected`.
    pub struct List(value) {
        /// The name of the list.
        value: String = required,
        /// From 1 to 16 columns, each a title or `(title: …, width: …, align: …)`. The default is one with no title.
        columns: Option<Vec<TextOr<TableColumn>>>,
        /// The height of a row. The default is 12 pixels more than its text.
        row_height: Option<i32> [1..=4096],
        /// The text that shows while it has no rows.
        empty: Option<String>,
        /// Whether a bar at its right shows which part is in view.
        scroll_bar: bool,
        /// `Ellipsis`, `Clip` or `Tail` for text that is too long, or `Marquee` to scroll that of the focused row.
        overflow: Option<Overflow>,
        /// The characters that a marquee moves in a second. The default is 5.
        speed: Option<i32> [1..=50],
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

/// The list value that a widget shows.
#[derive(Clone, Copy)]
struct Source {
    index: u16,
    slot: u16,
    shape: ListShape,
}

impl Arrange for List {
    fn actions(&self, cx: &mut Context<'_>, at: Place<'_>, _: &Env) -> Option<Vec<Action>> {
        // Its pitch is filled in once its font is known.
        Some(vec![browse(cx.value(&self.value, at.field("value"), Wanted::LIST)?.index, 1)])
    }

    fn shows_press(&self) -> bool {
        true
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let span = spec.span;
        let pitch = self.row_height.unwrap_or(crate::resolve::fonts::line_height(cx, &spec.env.size) + 12);
        let columns = self.resolve_columns(cx, spec);
        let value = cx.value(&self.value, spec.at("value"), Wanted::LIST)?;
        let Declared { index, slot, kind: ValueKind::List(shape), .. } = value else { return None };
        let source = Source { index, slot, shape };
        if spec.env.row.is_some() {
            cx.report.error(span.fault("a list cannot be inside a menu"));
            return None;
        }
        if self.overflow == Some(Overflow::Wrap) {
            cx.report.error(spec.at("overflow").span.fault("the rows of a list cannot wrap"));
        }
        let control = spec.controls.pop()?;
        let actions = &mut cx.page.scopes[control.scope].controls[control.index].actions;
        *actions = [&[browse(index, pitch)], &actions[1..]].concat().into();

        let icons = icons(cx, source, spec);
        let indent = icons.as_ref().map_or(0, |(width, _)| width + 8);
        let mut parts = heading(cx, span, &columns, &spec.env);
        if let Some(titles) = parts.first_mut() {
            titles.container.padding[0].0 += indent;
            titles.container.padding[0].1 += if self.scroll_bar { SCROLL_BAR_WIDTH } else { 0 };
        }
        let row = self.row(cx, source, icons.map(|(_, icons)| icons), &columns, spec);
        let body = Body::Repeat { slot, rows: shape.rows, pitch };
        let rows = Element {
            body,
            control: Some((control.scope, control.index)),
            ..Element::new(span, Flow::Stack, vec![row])
        };
        parts.push(self.surround(cx, rows, source, pitch, spec));
        Some(Element::new(span, Flow::Column, parts).with_gap(3).wide())
    }
}

fn browse(list: u16, pitch: i32) -> Action {
    Action::Use(list, Ref::Shared(Arc::new(Browse(pitch as i16))))
}

impl List {
    /// The one row that is painted for each.
    fn row(
        &self,
        cx: &mut Context<'_>,
        source: Source,
        icons: Option<Element>,
        columns: &[Column],
        spec: &Spec<'_>,
    ) -> Element {
        let env = Env { color: row_color(cx, source, &spec.env), ..spec.env.clone() };
        let is_selected = and(env.is_focused(), equal(Expr::Row, Expr::Slot(source.slot + ListShape::SELECTED)));
        let cells = (0..).zip(columns).map(|(number, column)| {
            let part = Part::Listed(source.slot, Ref::Shared(Arc::new(parts::Column(source.shape, number))));
            let phrase = Phrase { texts: vec![source.index], ..Phrase::open(spec.span, part) };
            self.cell(cx, phrase, column.align, &is_selected, &env).with_length(Axis::Horizontal, column.width)
        });
        let mut row = line(spec.span, icons.into_iter().chain(cells).collect());
        let is_pressed = and(cx.pressed(&env), is_selected.clone());
        let tint = cx.role("pressed");
        row.under.push(Box::new(move |_, area| {
            vec![Leaf::fill(area, &tint).when(is_pressed), cursor(area, &env, is_selected)]
        }));
        row
    }

    fn cell(&self, cx: &mut Context<'_>, phrase: Phrase, align: Align, is_selected: &Expr, env: &Env) -> Element {
        let span = phrase.span;
        let excess = self.overflow.unwrap_or_default().excess(self.speed);
        let cell = text::line(cx, span, vec![phrase.clone()], env, align, excess);
        if self.overflow != Some(Overflow::Marquee) {
            return cell;
        }
        let still = text::line(cx, span, vec![phrase], env, align, Excess::Ellipsis);
        Element::new(span, Flow::Stack, vec![still.when(not(is_selected.clone())), cell.when(is_selected.clone())])
    }

    /// Adds the text for an empty list, and the scroll bar.
    fn surround(
        &self,
        cx: &mut Context<'_>,
        mut rows: Element,
        source: Source,
        pitch: i32,
        spec: &Spec<'_>,
    ) -> Element {
        let Source { slot, shape, .. } = source;
        let muted = Env { color: cx.role("muted"), ..spec.env.clone() };
        if let Some(phrases) =
            self.empty.as_ref().and_then(|text| template::phrases(cx, text, spec.at("empty"), &muted))
        {
            let notice = text::line(cx, spec.span, phrases, &muted, Align::Center, Excess::Ellipsis);
            let notice =
                notice.with_length(Axis::Vertical, layout::Length::Fixed(pitch)).placed(Align::Stretch, Align::Start);
            rows = Element::new(spec.span, Flow::Stack, vec![rows, notice.when(Expr::Is(slot, 0))]);
        }
        if !self.scroll_bar {
            return rows;
        }
        let bar = ScrollBar { slot, rows: shape.rows, track: cx.role("line"), thumb: muted.color };
        let reads = bit(slot) | bar.track.reads() | bar.thumb.reads();
        let bar = Element::leaf(spec.span, [SCROLL_BAR_WIDTH, pitch * i32::from(shape.rows)], move |_, area| {
            vec![Leaf::new(area, reads, bar)]
        });
        Element::new(spec.span, Flow::Row, vec![rows.wide(), bar])
    }
}

fn row_color(cx: &Context<'_>, Source { slot, shape, .. }: Source, env: &Env) -> Expr {
    let role = |index: usize| index.checked_sub(1).map_or(env.color.clone(), |role| cx.role(RowColor::ROLES[role].0));
    Expr::computed(RowPaint { slot, shape, palette: std::array::from_fn(role) })
}

/// The width of the list's icons, and all of them in one place, of which each row shows its own.
fn icons(cx: &mut Context<'_>, source: Source, spec: &Spec<'_>) -> Option<(i32, Element)> {
    let names = cx.state.lists.get(&source.index)?.icons.clone();
    let shown = Expr::computed(RowIcon { slot: source.slot, shape: source.shape });
    // Like those of a menu's rows, they move.
    let env = Env { row: Some(parts::Control::NO_MENU), color: row_color(cx, source, &spec.env), ..spec.env.clone() };
    let each = (0..).zip(names).filter_map(|(place, name)| {
        let icon = icon::element(cx, &TextOr::Text(name), Place::none(spec.span), &env, [Some(Align::Center); 2])?;
        Some(icon.when(equal(shown.clone(), Expr::Const(place))))
    });
    let all: Vec<Element> = each.collect();
    let width = all.iter().map(|icon| icon.content[0]).max()?;
    Some((width, Element::new(spec.span, Flow::Stack, all)))
}

fn line(span: Span, cells: Vec<Element>) -> Element {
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
    let titles = columns.iter().map(|column| {
        let title =
            text::line(cx, span, column.title.clone().unwrap_or_default(), &env, column.align, Excess::Ellipsis);
        title.with_length(Axis::Horizontal, column.width)
    });
    vec![line(span, titles.collect()), Element::fill(span, [1; 2], cx.role("line"))]
}
