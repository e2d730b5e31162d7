//! The rows of lists, and their cursors.

use std::sync::Arc;

use dwin_ui_document::{Document, normalize};
use dwin_ui_widgets::parts::ValueKind;

use super::Ui;
use super::store::losses;
use crate::runtime::{Data, Handle, Row, ValueError, ValueId};
use crate::{Error, Event, ListRow, Value};

/// Gives the row with an index.
#[derive(Clone)]
pub(super) struct RowSource {
    row: Arc<dyn Fn(u32) -> ListRow + Send + Sync>,
    /// Whether all its rows were checked when it was set. Otherwise each is as it comes into view.
    is_checked: bool,
}

impl Ui {
    /// Gives a list `count` rows. `row` is asked for the text of each as it comes into view.
    pub fn set_list(
        &mut self,
        name: &str,
        count: u32,
        row: impl Fn(u32) -> String + Send + Sync + 'static,
    ) -> Result<(), Error> {
        self.set_styled_list(name, count, move |index| ListRow::new(row(index)))
    }

    /// The same for rows with an icon or a colour, or that are disabled.
    pub fn set_styled_list(
        &mut self,
        name: &str,
        count: u32,
        row: impl Fn(u32) -> ListRow + Send + Sync + 'static,
    ) -> Result<(), Error> {
        let id = self.id(name)?;
        let source = RowSource { row: Arc::new(row), is_checked: false };
        self.replace_rows(id, count, source).map_err(|cause| self.refusal(id, &Value::Rows(Vec::new()), cause))
    }

    /// The row that a list's cursor is on, unless the list is empty.
    pub fn cursor(&self, name: &str) -> Result<Option<u32>, Error> {
        Ok(self.runtime.cursor(Handle::new(self.list(name)?.0.0)))
    }

    /// Moves a list's cursor, and scrolls that row into view.
    pub fn set_cursor(&mut self, name: &str, row: u32) -> Result<(), Error> {
        let (id, _) = self.list(name)?;
        self.runtime.set_cursor(Handle::new(id.0), row).map_err(|cause| Error::List { name: name.into(), cause })
    }

    /// The whole text of a row, as it was given.
    pub fn row(&self, name: &str, row: u32) -> Result<String, Error> {
        let (id, count) = self.list(name)?;
        let text = match self.lists.get(&id.0) {
            _ if row >= count => None,
            Some(source) => Some((source.row)(row).text),
            None => self
                .document
                .lists()
                .find(|(list, _)| *list == id)
                .and_then(|(_, rows)| rows.get(row as usize).cloned()),
        };
        text.ok_or_else(|| Error::List { name: name.into(), cause: ValueError::OutOfRange })
    }

    /// An event as `run` prints it. `selected` has the row's text, so ask before the list is set again.
    pub fn event_json(&self, event: &Event) -> serde_json::Value {
        let mut json = event.to_json();
        if let Event::Selected(name, row) = event {
            json["text"] = self.row(name, *row).ok().into();
        }
        json
    }

    /// A list, and how many rows it has.
    fn list(&self, name: &str) -> Result<(ValueId, u32), Error> {
        let id = self.id(name)?;
        match self.runtime.data(id) {
            Some(Data::Rows(count)) => Ok((id, count)),
            _ => Err(Error::List { name: name.into(), cause: ValueError::WrongType }),
        }
    }

    /// Refuses a row whose icon or colour is not known, and warns of the first that loses something.
    pub(super) fn store_rows(&mut self, id: ValueId, rows: Vec<ListRow>) -> Result<Result<(), ValueError>, Error> {
        if !matches!(self.runtime.data(id), Some(Data::Rows(_))) {
            return Ok(Err(ValueError::WrongType));
        }
        let mut warnings = Vec::new();
        for (index, row) in (0..).zip(&rows) {
            _ = styled(&self.document, self.runtime.state_bytes(), id, row)?;
            if warnings.is_empty() {
                warnings = row_losses(&self.document, id, index, &normalize(&row.text));
            }
        }
        warnings.into_iter().for_each(|warning| self.warn(warning));
        let count = rows.len().try_into().unwrap_or(u32::MAX);
        let row = move |index: u32| rows.get(index as usize).cloned().unwrap_or(ListRow::new(""));
        Ok(self.replace_rows(id, count, RowSource { row: Arc::new(row), is_checked: true }))
    }

    fn replace_rows(&mut self, id: ValueId, count: u32, source: RowSource) -> Result<(), ValueError> {
        self.runtime.set_data(id, Data::Rows(count))?;
        self.lists.insert(id.0, source);
        self.fill_lists();
        Ok(())
    }

    /// Supplies the rows that have come into view.
    pub(super) fn fill_lists(&mut self) {
        let mut warnings = Vec::new();
        let document = &self.document;
        for (&index, source) in &self.lists {
            let id = ValueId(index);
            // The theme decides a colour that is not one of its roles.
            let state = Some(&self.runtime).filter(|runtime| runtime.design().awaits_rows(runtime.state_bytes(), id));
            let Some(state) = state.map(|runtime| runtime.state_bytes().to_vec()) else { continue };
            self.runtime.fill_styled_rows(Handle::new(index), |index, put| {
                let row = (source.row)(index);
                let text = normalize(&row.text);
                let look = styled(document, &state, id, &row);
                if !source.is_checked && warnings.is_empty() {
                    warnings = row_losses(document, id, index, &text);
                    warnings.extend(look.as_ref().err().map(Error::to_string));
                }
                let mut look = look.unwrap_or(Row::new("").enabled(row.is_enabled));
                look.text = &text;
                put(look);
            });
        }
        warnings.into_iter().for_each(|warning| self.warn(warning));
    }
}

/// A row's look, with no text.
fn styled<'a>(document: &Document, state: &[u8], list: ValueId, row: &ListRow) -> Result<Row<'a>, Error> {
    let mut look = Row::new("").enabled(row.is_enabled);
    if let Some(name) = &row.icon {
        let icons = document.list_icons(list);
        let unknown = || Error::unknown("icon of this list", name, icons.iter().map(String::as_str));
        look = look.icon(icons.iter().position(|known| known == name).ok_or_else(unknown)? as u8);
    }
    if let Some(name) = &row.color {
        let roles = crate::runtime::RowColor::ROLES.map(|(role, _)| role);
        look = look.color(document.row_color(name, state).ok_or_else(|| Error::unknown("colour", name, roles))?);
    }
    Ok(look)
}

fn row_losses(document: &Document, list: ValueId, index: u32, text: &str) -> Vec<String> {
    let design = document.design();
    let Some(ValueKind::List(shape)) = design.kind(list) else { return Vec::new() };
    // What no column shows is not lost.
    let shown = text.match_indices('\t').nth(usize::from(shape.columns) - 1).map_or(text, |(end, _)| &text[..end]);
    losses(&format_args!("row {index} of `{}`", design.value_name(list)), shown, shape.cuts(text))
}
