//! Reads the screen's text back from what is drawn.

use dwin_ui_assets::gb2312_character;
use dwin_ui_scene::{Cell, Pieces, Query, Rect, Scene, Shape};

use super::Ui;

/// Characters that are drawn in one line.
struct Run {
    area: Rect,
    depth: u16,
    text: String,
}

impl Ui {
    /// The lines of text that are drawn inside `within`, in reading order. What is hidden, covered or cut off is not
    /// among them.
    pub(crate) fn texts_in(&mut self, within: Rect) -> Vec<String> {
        let view = self.runtime.view();
        let mut runs: Vec<Run> = Vec::new();
        view.visit(&Query::all(within), &mut |item| {
            let Shape::Text { cells, size, .. } = item.shape else { return };
            for (index, character) in
                cells.iter().enumerate().filter_map(|(index, &cell)| Some((index, character(cell)?)))
            {
                let columns = if cells[index].is_first_half() { 2 } else { 1 };
                let area = Rect::new(
                    item.area.left + index as i16 * i16::from(size),
                    item.area.top,
                    columns * i16::from(size),
                    item.area.height(),
                );
                if area.overlaps(&within) && !is_covered(&view, item.depth, area) {
                    add(&mut runs, area, item.depth, character);
                }
            }
        });
        view.captions(within, &mut |area, depth, text| {
            if area.overlaps(&within) && !is_covered(&view, depth, area) {
                runs.push(Run { area, depth, text: text.into() });
            }
        });
        // The middle of a line decides, so that a small unit stays after its large number.
        runs.sort_by_key(|run| (run.area.top + run.area.bottom, run.area.left));
        runs.iter().map(|run| run.text.trim().to_owned()).filter(|text| !text.is_empty()).collect()
    }
}

fn add(runs: &mut Vec<Run>, area: Rect, depth: u16, character: char) {
    let goes_on = |run: &&mut Run| {
        run.depth == depth && (run.area.right, run.area.top, run.area.bottom) == (area.left, area.top, area.bottom)
    };
    match runs.last_mut().filter(goes_on) {
        Some(run) => {
            run.area.right = area.right;
            run.text.push(character);
        }
        None => runs.push(Run { area, depth, text: character.into() }),
    }
}

fn character(cell: Cell) -> Option<char> {
    match cell {
        Cell::MARK => Some(char::REPLACEMENT_CHARACTER),
        _ if cell.is_first_half() => gb2312_character(cell.0),
        _ if cell.is_second_half() => None,
        _ => char::from_u32(cell.0.into()),
    }
}

/// A character, or a line that is not in cells, counts as covered once half of it is.
fn is_covered(scene: &dyn Scene, depth: u16, cell: Rect) -> bool {
    let mut left = Pieces::new(cell);
    scene.visit(&Query::above(cell, depth), &mut |item| {
        if item.is_opaque() {
            left.cut(&item.area);
        }
    });
    2 * left.as_slice().iter().map(|piece| piece.pixels()).sum::<u32>() <= cell.pixels()
}
