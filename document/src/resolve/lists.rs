//! The shapes of list values, and the rows that they start with.

use std::collections::HashMap;
use std::rc::Rc;

use dwin_ui_widgets::parts::{ListShape, RowColor, StartRow, ValueKind};

use super::{Context, Place, named_color};
use crate::font::normalize;
use crate::model::{TextOr, Ui, Value, value};
use crate::state::{Declared, ListContent};

pub const MAX_COLUMNS: usize = 16;
const MAX_ICONS: usize = 32;
/// What all tables together may take for giving each column its own capacity. After that, columns share one.
const COLUMN_BYTES: usize = 6000;

/// Gives each list room for as many columns as any widget shows of it.
pub struct Shapes {
    columns: HashMap<Rc<str>, usize>,
    spare: usize,
}

impl Shapes {
    pub fn new(document: Place<'_>) -> Self {
        let mut columns = HashMap::new();
        document.field("pages").walk(&mut |term| {
            let name = term.field("value").or(term.fields().first().map(|first| &first.term));
            let shown = term.field("columns").and_then(|list| list.items().ok());
            if let Some((name, shown)) = name.and_then(|name| name.text().ok()).zip(shown) {
                let most = columns.entry(name).or_insert(1);
                *most = shown.len().clamp(*most, MAX_COLUMNS);
            }
            true
        });
        Self { columns, spare: COLUMN_BYTES }
    }

    pub fn shape(&mut self, name: &str, list: &value::List) -> ListShape {
        let rows = list.rows.unwrap_or(5) as usize;
        let capacity = list.capacity.unwrap_or(64) as usize;
        let columns = self.columns.get(name).copied().unwrap_or(1);
        let extra = ((columns - 1) * (capacity + 1)).min(self.spare / rows);
        self.spare -= extra * rows;
        let row_bytes = (capacity + extra) as u16;
        ListShape {
            rows: rows as u16,
            capacity: capacity as u16,
            row_bytes,
            columns: columns as u8,
            follows: list.follow,
        }
    }
}

/// It runs once the colours and the icons are declared.
pub fn fill(cx: &mut Context<'_>, ui: &Ui, at: Place<'_>) {
    for entry in at.field("values").entries(&ui.values) {
        let Value::List(list) = entry.value else { continue };
        let Ok(Declared { index, slot, kind: ValueKind::List(shape), .. }) = cx.state.named(entry.name, entry.span)
        else {
            continue;
        };
        check_icons(cx, &list.icons, entry.at.field("icons"));
        let rows = entry.at.field("start").items(&list.start);
        let start: Vec<StartRow> = rows.map(|(row, at)| start_row(cx, row, list, shape, at)).collect();
        cx.state.put(slot, start.len() as i32);
        for (place, row) in (0..shape.rows.into()).zip(&start).filter(|_| !cx.report.is_stopped()) {
            shape.store(&mut cx.state.start, slot, place, row.row());
        }
        let texts = start.iter().map(|row| row.text.to_string()).collect();
        cx.state.lists.insert(index, ListContent { start, texts, icons: list.icons.clone() });
    }
}

fn check_icons(cx: &Context<'_>, icons: &[String], at: Place<'_>) {
    if icons.len() > MAX_ICONS {
        cx.report.give_up(at.span.fault(format!("a list may have {MAX_ICONS} icons at most")));
    }
    for (name, at) in at.items(icons).filter(|(name, _)| !cx.names.icons.contains_key(name.as_str())) {
        cx.report.give_up(at.span.unknown("icon", name, cx.names.icons.keys().copied()));
    }
}

fn start_row(
    cx: &mut Context<'_>,
    row: &TextOr<value::Row>,
    list: &value::List,
    shape: ListShape,
    at: Place<'_>,
) -> StartRow {
    let row = match row {
        TextOr::Text(text) => value::Row::new(text),
        TextOr::Full(row) => (**row).clone(),
    };
    let text = normalize(&row.text);
    cx.usage.declare(&text, at.span, cx.report);
    if shape.cuts(&text) {
        cx.report.warn(at.span.fault("this row is longer than its list's `capacity`, so its end is cut off"));
    }
    let icon = row.icon.as_ref().and_then(|name| {
        let place = list.icons.iter().position(|known| known == name);
        let unknown = || at.field("icon").span.fault(format!("`{name}` is not among the `icons` of this list"));
        cx.report.check(place.ok_or_else(unknown))
    });
    let color =
        row.color.as_ref().map(|name| named_color(&cx.names.palette.0, name, &cx.state.start, at.field("color").span));
    let color = color.and_then(|color| cx.report.check(color)).unwrap_or(RowColor::Text);
    StartRow {
        text: (*text).into(),
        icon: icon.map(|place| place as u8),
        color,
        is_enabled: row.enabled != Some(false),
    }
}
