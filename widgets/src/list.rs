//! Lists. The state holds only the rows that are in view, and asks the application for each as it comes.

mod browse;
mod row;
mod shape;

pub use browse::Browse;
pub use row::{Column, Row, RowColor, RowIcon, RowPaint, StartRow};
pub use shape::ListShape;

use crate::parts::{Value, ValueKind};
use crate::{Design, State, Stored, ValueError, ValueId};

/// How far a cursor looks each way for the row that it follows.
const MAX_SEARCH: i32 = 10_000;

/// Passes the row with an index to the function beside it.
type Source<'a> = &'a mut dyn FnMut(u32, &mut dyn FnMut(Row<'_>));

/// A list value and its place.
#[derive(Clone, Copy)]
pub(crate) struct List {
    pub index: u16,
    pub slot: u16,
    pub shape: ListShape,
}

impl Design {
    pub(crate) fn list(&self, index: u16) -> Result<List, ValueError> {
        match *self.values.get(usize::from(index)).ok_or(ValueError::Unknown)? {
            Value { slot, kind: ValueKind::List(shape), .. } => Ok(List { index, slot, shape }),
            _ => Err(ValueError::WrongType),
        }
    }

    /// Whether a list lacks rows that are in view, or has been set and not filled since.
    pub fn awaits_rows(&self, bytes: &[u8], id: ValueId) -> bool {
        let values = crate::parts::Values::new(bytes);
        let Ok(List { slot, shape, .. }) = self.list(id.0) else { return false };
        let first = values.word(slot + ListShape::FIRST);
        let mut in_view = first..values.word(slot).min(first.saturating_add(shape.rows.into()));
        values.word(slot + ListShape::FORMER_NAME) != 0 || in_view.any(|row| shape.hashes(&values, slot, row).is_none())
    }

    /// The row that a list's cursor is on in the state `bytes`, unless the list is empty.
    pub fn cursor(&self, bytes: &[u8], id: ValueId) -> Option<u32> {
        let values = crate::parts::Values::new(bytes);
        let slot = self.list(id.0).ok()?.slot;
        (values.word(slot) > 0).then(|| values.word(slot + ListShape::SELECTED) as u32)
    }
}

impl State<'_> {
    pub(crate) fn set_row_count(&mut self, id: ValueId, count: u32) -> Result<Stored, ValueError> {
        let list @ List { slot, .. } = self.design.list(id.0)?;
        let count = i32::try_from(count).map_err(|_| ValueError::OutOfRange)?;
        if !self.awaits_rows(list) {
            let former = self.selected_hashes(list);
            self.put(slot + ListShape::FORMER_NAME, former.name);
            self.put(slot + ListShape::FORMER_ROW, former.whole);
        }
        self.forget_rows(list, count);
        self.select(list, self.selected(list));
        self.restart_timers(id.0, false);
        self.note_change();
        Ok(Stored::Whole)
    }

    pub(crate) fn forget_rows(&mut self, List { slot, shape, .. }: List, count: i32) {
        self.put(slot, count);
        self.put(slot + ListShape::IS_SET, 1);
        for row in 0..shape.rows {
            self.put(shape.place(slot, row.into()), 0);
        }
    }

    /// Supplies the rows of a list that are in view and not yet known. `row` is given each one's index, and passes
    /// its text, with tabs between columns, to the function beside it.
    pub fn fill_rows(&mut self, id: ValueId, mut row: impl FnMut(u32, &mut dyn FnMut(&str))) {
        self.fill_styled_rows(id, |index, put| row(index, &mut |text| put(Row::new(text))));
    }

    /// The same for rows with an icon or a colour, or that are disabled.
    pub fn fill_styled_rows(&mut self, id: ValueId, mut row: impl FnMut(u32, &mut dyn FnMut(Row<'_>))) {
        let Ok(list) = self.design.list(id.0) else { return };
        let former = row::Hashes {
            name: self.word(list.slot + ListShape::FORMER_NAME),
            whole: self.word(list.slot + ListShape::FORMER_ROW),
        };
        if list.shape.follows && former.whole != 0 {
            self.follow(list, former, &mut row);
        }
        self.fill_view(list, &mut row);
        if self.awaits_rows(list) && self.selected_hashes(list).name != former.name {
            self.note_other_row(list);
        }
        self.put(list.slot + ListShape::FORMER_NAME, 0);
        self.put(list.slot + ListShape::FORMER_ROW, 0);
    }

    /// Moves a list's cursor, and scrolls that row into view.
    pub fn set_cursor(&mut self, id: ValueId, row: u32) -> Result<(), ValueError> {
        let list = self.design.list(id.0)?;
        let row = i32::try_from(row).ok().filter(|&row| row < self.word(list.slot)).ok_or(ValueError::OutOfRange)?;
        // The application's word wins over following.
        self.put(list.slot + ListShape::FORMER_ROW, 0);
        if row != self.selected(list) && !self.awaits_rows(list) {
            self.note_other_row(list);
        }
        self.select(list, row);
        Ok(())
    }

    pub(crate) fn selected(&self, list: List) -> i32 {
        self.word(list.slot + ListShape::SELECTED)
    }

    /// Selects a row and scrolls it into view.
    pub(crate) fn select(&mut self, list @ List { slot, shape, .. }: List, row: i32) {
        let count = self.word(slot);
        let room = i32::from(shape.rows);
        let row = row.min(count - 1).max(0);
        if self.put(slot + ListShape::SELECTED, row) {
            self.restart_marquees(Some(list.index));
        }
        let first = self.word(slot + ListShape::FIRST).min(row).max(row - room + 1).min(count - room).max(0);
        self.put(slot + ListShape::FIRST, first);
        let design = self.design;
        let start = design.start_rows.iter().find(|(its, _)| *its == slot);
        if let Some((_, rows)) = start.filter(|_| self.word(slot + ListShape::IS_SET) == 0) {
            self.fill_view(list, &mut |index, put| rows.get(index as usize).into_iter().for_each(|row| put(row.row())));
        }
    }

    /// Whether its rows were replaced, and the new ones have not come yet.
    pub(crate) fn awaits_rows(&self, list: List) -> bool {
        self.word(list.slot + ListShape::FORMER_NAME) != 0
    }

    fn selected_hashes(&self, list: List) -> row::Hashes {
        list.shape.hashes(&self.values(), list.slot, self.selected(list)).unwrap_or(row::Hashes::NO_ROW)
    }

    fn note_other_row(&mut self, list: List) {
        self.restart_marquees(Some(list.index));
        if self.focused().and_then(|control| control.edited_value()) == Some(list.index) {
            self.protect_from_change();
        }
    }

    /// Selects the nearest row with the same text, or else the nearest with the same first column.
    fn follow(&mut self, list: List, former: row::Hashes, source: Source<'_>) {
        let count = self.word(list.slot);
        let start = self.selected(list);
        let around =
            (0..count.min(MAX_SEARCH)).flat_map(|distance| [start.saturating_add(distance), start - distance - 1]);
        let mut best = None;
        for index in around.filter(|index| (0..count).contains(index)) {
            let mut hashes = row::Hashes::NO_ROW;
            source(index as u32, &mut |row| hashes = row.hashes());
            if hashes.whole == former.whole {
                best = Some(index);
                break;
            }
            best = best.or((hashes.name == former.name).then_some(index));
        }
        self.select(list, best.unwrap_or(start));
    }

    fn fill_view(&mut self, List { slot, shape, .. }: List, source: Source<'_>) {
        let first = self.word(slot + ListShape::FIRST);
        for index in first..self.word(slot).min(first.saturating_add(shape.rows.into())) {
            if self.word(shape.place(slot, index)) != index + 1 {
                shape.store(self.bytes, slot, index, Row::new(""));
                source(index as u32, &mut |row| shape.store(self.bytes, slot, index, row));
            }
        }
    }
}
