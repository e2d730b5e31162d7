//! How a list lies in the state.

use super::row::{Hashes, Row};
use crate::parts::Values;
use crate::state::shorten;

/// A list keeps its length and five more words, and then a ring of the rows that are shown. Each of those is its
/// index plus one, or 0 if the application has yet to supply it, two hashes, its look and its text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ListShape {
    pub rows: u16,
    /// The most bytes of one column, and of all columns and their tabs.
    pub capacity: u16,
    pub row_bytes: u16,
    /// The columns that any widget shows. Later ones are not kept.
    pub columns: u8,
    /// Whether the cursor stays on its row when the rows are replaced.
    pub follows: bool,
}

impl ListShape {
    /// The first row that is shown, and the row of the cursor.
    pub const FIRST: u16 = 4;
    pub const SELECTED: u16 = 8;
    /// Is 0 until the application sets the list. Until then its rows are those that the design starts it with.
    pub(crate) const IS_SET: u16 = 12;
    /// The hashes of the cursor's row before the rows were replaced. They are 0 once the new ones have come.
    pub(super) const FORMER_NAME: u16 = 16;
    pub(super) const FORMER_ROW: u16 = 20;
    const RING: u16 = 24;
    /// The words of a row before its text, the text's length among them.
    const ROW_WORDS: usize = 5;

    const fn stride(self) -> usize {
        4 * Self::ROW_WORDS + (self.row_bytes as usize).next_multiple_of(4)
    }

    pub(crate) const fn size(self) -> usize {
        Self::RING as usize + self.rows as usize * self.stride()
    }

    /// Where the list at `slot` keeps `row`.
    pub(super) fn place(self, slot: u16, row: i32) -> u16 {
        slot + Self::RING + (row as u32 % u32::from(self.rows.max(1))) as u16 * self.stride() as u16
    }

    fn known_place(self, values: &Values<'_>, slot: u16, row: i32) -> Option<u16> {
        Some(self.place(slot, row)).filter(|&place| values.word(place) == row.wrapping_add(1))
    }

    pub(super) fn hashes(self, values: &Values<'_>, slot: u16, row: i32) -> Option<Hashes> {
        self.known_place(values, slot, row)
            .map(|place| Hashes { name: values.word(place + 4), whole: values.word(place + 8) })
    }

    pub(super) fn look(self, values: &Values<'_>, slot: u16, row: i32) -> i32 {
        self.known_place(values, slot, row).map_or(0, |place| values.word(place + 12))
    }

    pub(super) fn text<'a>(self, values: &Values<'a>, slot: u16, row: i32) -> &'a [u8] {
        self.known_place(values, slot, row).map_or(&[], |place| values.text(place + 16))
    }

    fn split(self, text: &str) -> impl Iterator<Item = &[u8]> + Clone {
        text.as_bytes().split(|&byte| byte == b'\t').take(self.columns.into())
    }

    /// The bytes that each column of this row may keep. Where a row cannot hold them all, the longest give way.
    fn column_bytes(self, text: &str) -> u16 {
        let needs = |limit: u16| self.split(text).map(|column| column.len().min(limit.into()) + 1).sum::<usize>() - 1;
        (0..=self.capacity).rfind(|&limit| needs(limit) <= self.row_bytes.into()).unwrap_or(0)
    }

    /// Whether a row would lose some of its text.
    pub fn cuts(self, text: &str) -> bool {
        let limit = usize::from(self.column_bytes(text));
        self.split(text).any(|column| column.len() > limit)
    }

    /// Writes a row into the state `bytes`.
    pub fn store(self, bytes: &mut [u8], slot: u16, index: i32, row: Row<'_>) {
        let place = bytes.get_mut(self.place(slot, index).into()..).and_then(|rest| rest.get_mut(..self.stride()));
        let Some((words, text)) = place.and_then(|place| place.split_at_mut_checked(4 * Self::ROW_WORDS)) else {
            return;
        };
        let limit = self.column_bytes(row.text);
        text.fill(b'\t');
        let mut start = 0;
        for column in self.split(row.text) {
            let kept = shorten(column, limit);
            if let Some(cell) = text.get_mut(start..start + kept.len()) {
                cell.copy_from_slice(kept);
                hide_cut_number(cell, &column[kept.len()..]);
            }
            start += kept.len() + 1;
        }
        let hashes = row.hashes();
        let header = [index + 1, hashes.name, hashes.whole, row.look(), (start - 1).min(text.len()) as i32];
        words.copy_from_slice(header.map(i32::to_le_bytes).as_flattened());
    }
}

pub(super) fn is_part_of_number(byte: &u8) -> bool {
    matches!(byte, b'0'..=b'9' | b'.' | b',' | b':')
}

/// The start of a number would read as another number.
fn hide_cut_number(kept: &mut [u8], lost: &[u8]) {
    if lost.iter().take_while(|byte| is_part_of_number(byte)).any(u8::is_ascii_digit) {
        let length = kept.iter().rev().take_while(|byte| is_part_of_number(byte)).count();
        let start = kept.len() - length;
        kept[start..].fill(b'#');
    }
}

to_source!(ListShape { rows, capacity, row_bytes, columns, follows });
