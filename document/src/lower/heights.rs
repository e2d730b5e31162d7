use std::ops::Range;

use dwin_ui_scene::Rect;

/// The first free depth at each pixel. Widgets that do not overlap get the same depth, which lets the diff see that
/// a row has moved, or that two pages share a part.
pub struct Heights {
    rows: Vec<Vec<Run>>,
}

/// It lasts until the next run of its row starts.
#[derive(Clone, Copy)]
struct Run {
    start: i16,
    free: u16,
}

impl Heights {
    pub fn new(screen: Rect) -> Self {
        Self { rows: vec![vec![Run { start: 0, free: 0 }]; screen.height() as usize] }
    }

    pub fn highest(&self, area: Rect) -> u16 {
        let runs =
            self.rows[rows_of(area)].iter().flat_map(|row| &row[run_at(row, area.left)..=run_at(row, area.right - 1)]);
        runs.map(|run| run.free).max().unwrap_or(0)
    }

    pub fn set(&mut self, area: Rect, free: u16) {
        for row in &mut self.rows[rows_of(area)] {
            let first = row.partition_point(|run| run.start < area.left);
            let last = run_at(row, area.right);
            let after = Run { start: area.right, free: row[last].free };
            row.splice(first..last + 1, [Run { start: area.left, free }, after]);
        }
    }
}

fn rows_of(area: Rect) -> Range<usize> {
    if area.is_empty() { 0..0 } else { area.top as usize..area.bottom as usize }
}

fn run_at(row: &[Run], x: i16) -> usize {
    row.partition_point(|run| run.start <= x) - 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_area_has_the_highest_of_what_it_overlaps() {
        let mut heights = Heights::new(Rect::new(0, 0, 20, 4));
        heights.set(Rect::new(0, 0, 10, 2), 1);
        heights.set(Rect::new(4, 1, 2, 2), 3);
        heights.set(Rect::new(6, 1, 14, 1), 2);
        let along = |y| [0, 3, 4, 5, 6, 10, 19].map(|x| heights.highest(Rect::new(x, y, 1, 1)));
        assert_eq!([0, 1, 2].map(along), [[1, 1, 1, 1, 1, 0, 0], [1, 1, 3, 3, 2, 2, 2], [0, 0, 3, 3, 0, 0, 0]]);
        assert_eq!([Rect::new(0, 0, 20, 4), Rect::new(6, 0, 14, 4)].map(|area| heights.highest(area)), [3, 2]);
    }
}
