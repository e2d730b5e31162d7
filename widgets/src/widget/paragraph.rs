use dwin_ui_scene::{Cell, Glyphs, MAX_RUN};

use super::label::{ELLIPSIS, paint_run};
use crate::node::Painter;
use crate::parts::{Label, Node, Part, Values, Widget};
use crate::text::{BREAK, Breaks, spell};

/// Text that wraps between words, from the top of its box. If it runs out of lines, the last ends in an ellipsis.
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Paragraph(pub Label);

impl Widget for Paragraph {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        let label = &self.0;
        let values = painter.values;
        let glyphs = painter.view.glyphs();
        let Some((size, color)) = label.look(area, painter) else { return };
        let columns = ((area.width() / size) as usize).min(MAX_RUN);
        let room = (area.height() / size / 2) as usize;
        let cut = count_lines(&label.parts, &values, glyphs, columns) > room;
        let mut row = 0;
        wrap(&label.parts, &values, glyphs, columns, &mut |line| {
            if row < room {
                let mut cells = [Cell(b'.'.into()); MAX_RUN];
                let mut length = line.len();
                let dots = if cut && row + 1 == room && columns > ELLIPSIS { ELLIPSIS } else { 0 };
                if length + dots > columns {
                    // Dropping whole words cannot turn a number into another.
                    let fitting = &line[..=columns - dots];
                    let in_word =
                        |cell: &Cell| matches!(cell.0 as u8, b'0'..=b'9' | b'.' | b',' | b':') && cell.0 < 0x80;
                    length = fitting.iter().rposition(|cell| !in_word(cell)).unwrap_or(0);
                }
                cells[..length].copy_from_slice(&line[..length]);
                let spare = area.width() - (length + dots) as i16 * size;
                let corner = (area.left + label.align.offset(spare.into()) as i16, area.top + row as i16 * 2 * size);
                paint_run(&mut cells[..length + dots], corner, depth, (size, color), painter);
            }
            row += 1;
        });
    }
}

/// How many lines the text takes.
pub fn count_lines(parts: &[Part], values: &Values<'_>, glyphs: &dyn Glyphs, columns: usize) -> usize {
    let mut lines = 0;
    wrap(parts, values, glyphs, columns.min(MAX_RUN), &mut |_| lines += 1);
    lines
}

fn wrap(parts: &[Part], values: &Values<'_>, glyphs: &dyn Glyphs, columns: usize, line: &mut dyn FnMut(&[Cell])) {
    if columns == 0 {
        return;
    }
    let mut cells = [Cell::SPACE; MAX_RUN];
    let mut length = 0;
    let mut last_break = 0;
    let mut finish =
        |cells: &[Cell]| line(&cells[..cells.iter().rposition(|&cell| cell != Cell::SPACE).map_or(0, |at| at + 1)]);
    spell(parts, values, glyphs, Breaks::Kept, &mut |cell, index, number| {
        let needs = if cell.is_first_half() { 2 } else { 1 };
        let starts_unit = cell.is_first_half() || cell == Cell::SPACE || cell == BREAK;
        if starts_unit || cells[..length].last().is_some_and(|last| *last == Cell::SPACE || last.is_second_half()) {
            last_break = length;
        }
        // A number is never split over two lines.
        let overlong_number = number.start == index && length - last_break + number.len() > columns;
        if cell == BREAK || length + needs > columns || (overlong_number && length > 0) {
            let end = if last_break > 0 && !overlong_number { last_break } else { length };
            finish(&cells[..end]);
            cells.copy_within(end..length, 0);
            length -= end;
            last_break = 0;
            if cell == BREAK || cell == Cell::SPACE {
                return;
            }
        }
        cells[length.min(columns - 1)] = if number.len() > columns { Cell(b'#'.into()) } else { cell };
        length = (length + 1).min(columns);
    });
    if length > 0 {
        finish(&cells[..length]);
    }
}

to_source!(Paragraph(label));
