//! Setting and reading values, lists and saved settings.

use core::ops::Deref;

use dwin_ui_serial::draw::Canvases;
use dwin_ui_widgets::Decimal;

use super::{
    Assignable, BufferTooSmall, Choice, Data, Design, Handle, Restored, Row, Runtime, Stored, ValueError, ValueId, kind,
};

impl<D: Deref<Target = Design>, M: AsRef<[u8]> + AsMut<[u8]>, C: Canvases> Runtime<D, M, C> {
    /// Sets a value, or adds a sample to a series. A value that is refused changes nothing.
    pub fn set<K>(&mut self, handle: Handle<K>, value: impl Assignable<K>) -> Result<Stored, ValueError> {
        value.assign(&mut self.state(), handle.id())
    }

    /// The same for a value whose kind is known only at run time.
    pub fn set_data(&mut self, id: ValueId, data: Data<'_>) -> Result<Stored, ValueError> {
        self.state().set(id, data)
    }

    /// What a value holds. An empty series and a canvas hold nothing.
    pub fn data(&self, id: ValueId) -> Option<Data<'_>> {
        self.design.get(self.state_bytes(), id)
    }

    /// A number, or the newest sample of a series.
    pub fn number(&self, handle: Handle<kind::Number>) -> Decimal {
        if let Some(Data::Number(number)) = self.data(handle.id()) { number } else { 0.into() }
    }

    /// A reading, unless it is missing.
    pub fn reading(&self, handle: Handle<kind::Reading>) -> Option<Decimal> {
        if let Some(Data::Number(number)) = self.data(handle.id()) { Some(number) } else { None }
    }

    /// A flag.
    pub fn flag(&self, handle: Handle<kind::Flag>) -> bool {
        matches!(self.data(handle.id()), Some(Data::Flag(true)))
    }

    /// A text.
    pub fn text(&self, handle: Handle<kind::Text>) -> &str {
        if let Some(Data::Text(text)) = self.data(handle.id()) { text } else { "" }
    }

    /// The option of a choice, unless the handle is another design's.
    pub fn choice<K: Choice>(&self, handle: Handle<K>) -> Option<K> {
        let Some(Data::Choice(index)) = self.data(handle.id()) else { return None };
        K::ALL.get(usize::from(index)).copied()
    }

    /// Says how many rows a list has, and forgets those that were supplied.
    pub fn set_row_count(&mut self, handle: Handle<kind::List>, count: u32) -> Result<Stored, ValueError> {
        // Through `set_data`, C firmware that has no list would link 2 KB for lists.
        self.state().set(handle.id(), Data::Rows(count))
    }

    /// Supplies the rows that have come into view. Call it before each update. `row` is given an index, and passes
    /// that row's text, with tabs between columns, to the function beside it.
    pub fn fill_rows(&mut self, handle: Handle<kind::List>, row: impl FnMut(u32, &mut dyn FnMut(&str))) {
        self.state().fill_rows(handle.id(), row);
    }

    /// The same for rows with an icon or a colour, or that are disabled.
    pub fn fill_styled_rows(&mut self, handle: Handle<kind::List>, row: impl FnMut(u32, &mut dyn FnMut(Row<'_>))) {
        self.state().fill_styled_rows(handle.id(), row);
    }

    /// The row that a list's cursor is on, unless the list is empty.
    pub fn cursor(&self, handle: Handle<kind::List>) -> Option<u32> {
        self.design.cursor(self.state_bytes(), handle.id())
    }

    /// Moves a list's cursor, and scrolls that row into view.
    pub fn set_cursor(&mut self, handle: Handle<kind::List>, row: u32) -> Result<(), ValueError> {
        self.state().set_cursor(handle.id(), row)
    }

    /// Writes the values that have `persist: true` into `buffer`, each with a checksum, and returns how many bytes
    /// that took. Generated code has a length that is enough as `SAVED_LEN`.
    pub fn save(&self, buffer: &mut [u8]) -> Result<usize, BufferTooSmall> {
        self.design.save(self.state_bytes(), buffer)
    }

    /// Restores each of those values that `saved` holds whole and that still fits. Any bytes are safe to give it.
    pub fn restore(&mut self, saved: &[u8]) -> Restored {
        self.state().restore(saved)
    }
}
