use dwin_ui_scene::{Cell, Color, Dirty, DirtyKind, Item, MAX_RUN, Query, Rect, Shape};

use super::{Overdraw, Painter};
use crate::wire::Op;

/// The bytes of a text frame besides its characters, and those of a fill.
const TEXT_FRAME: usize = 15;
const FILL_FRAME: usize = 17;

/// Cells that one opaque frame can paint, with nothing else in their area.
struct Line {
    area: Rect,
    cells: [Cell; MAX_RUN],
    color: Color,
    background: Color,
}

impl Painter<'_, '_> {
    /// Repairs `area` as opaque text if it can, together with those of the `following` areas that are cheaper to
    /// reach than to start a frame for.
    pub(super) fn respell(&mut self, &Dirty { ref area, kind, .. }: &Dirty, following: &mut &[Dirty]) -> bool {
        let mut line = Line { area: *area, cells: [Cell(0); MAX_RUN], color: 0, background: 0 };
        // Cells that changed mostly lie on the grid of the new text already.
        let is_read = kind == DirtyKind::Text && self.read_cells(area, &mut line);
        if !is_read && !self.read_line(area, &mut line) {
            return false;
        }
        // Reading the widened area again could widen it further, and fail.
        let mut readable = *area;
        while let [next, rest @ ..] = *following {
            let own = line.area;
            let size = line.area.height() / 2;
            if next.kind != DirtyKind::Text
                || (next.area.top, next.area.bottom) != (own.top, own.bottom)
                || next.area.left - own.right >= TEXT_FRAME as i16 * size
            {
                break;
            }
            let between = (own.width() / size) as usize..((next.area.left - own.left) / size).max(0) as usize;
            if !self.read_line(&own.union(&next.area), &mut line)
                || line.cells.get(between).is_some_and(|cells| cells.iter().any(|cell| cell.is_drawn()))
            {
                self.read_line(&readable, &mut line);
                break;
            }
            readable = own.union(&next.area);
            *following = rest;
        }
        let length = (line.area.width() / (line.area.height() / 2).max(1)) as usize;
        self.write(line.cells.get(..length).unwrap_or_default(), &line.area, line.color, Some(line.background));
        true
    }

    /// Widens `area` to the grid of the text in it, and reads its cells if they are all there is.
    fn read_line(&self, area: &Rect, line: &mut Line) -> bool {
        let mut grid = None;
        let mut wide = *area;
        self.scene.visit(&Query::all(*area), &mut |item| {
            if let Shape::Text { .. } = item.shape {
                grid = Some(item.area);
                wide = wide.union(&item.area_of(item.cells_in(area)));
            } else if item.is_opaque() && item.area.contains(area) {
                grid = None;
                wide = *area;
            }
        });
        let Some(row) = grid else { return false };
        let size = (row.height() / 2).max(1);
        let before = |x: i16| x - (x - row.left).rem_euclid(size);
        let snapped = Rect { left: before(wide.left), right: before(wide.right + size - 1), ..row };
        let is_this_line = (area.top, area.bottom) == (row.top, row.bottom) || row.contains(area);
        is_this_line && self.read_cells(&snapped, line)
    }

    /// Reads an area of whole cells, if it holds text of one colour on one fill and nothing else.
    fn read_cells(&self, area: &Rect, line: &mut Line) -> bool {
        let size = (area.height() / 2).max(1);
        let count = (area.width() / size) as usize;
        let mut background = None;
        let mut color = None;
        self.scene.visit(&Query::all(*area), &mut |item| match item.shape {
            Shape::Fill(fill) if item.area.contains(area) => {
                background = Some(fill);
                color = None;
                line.cells.iter_mut().take(count).for_each(|cell| *cell = Cell::SPACE);
            }
            Shape::Text { cells, color: its_color, .. } => {
                let range = item.cells_in(area);
                let part = item.area_of(range.clone());
                let offset = part.left - area.left;
                let is_on_grid = (part.top, part.bottom, offset % size) == (area.top, area.bottom, 0);
                let mut fits = is_on_grid && *color.get_or_insert(its_color) == its_color && area.contains(&part);
                for (place, &cell) in
                    line.cells.iter_mut().skip((offset / size) as usize).zip(cells.get(range).unwrap_or_default())
                {
                    fits &= core::mem::replace(place, cell) == Cell::SPACE;
                }
                background = background.filter(|_| fits);
            }
            _ => background = background.filter(|_| !item.touches(area)),
        });
        let (Some(color), Some(background)) = (color, background) else { return false };
        line.area = *area;
        line.color = color;
        line.background = background;
        count <= MAX_RUN && area.width() % size == 0
    }

    /// The colour on which an exact repair writes a text item, if it lies on just one.
    pub(super) fn exact_background(&self, item: &Item<'_>) -> Option<Color> {
        let is_text = self.overdraw == Overdraw::Avoided && matches!(item.shape, Shape::Text { .. });
        let below = Query { area: item.area, from: 0, to: item.depth.checked_sub(1).filter(|_| is_text)? };
        self.scene.uniform(&below)
    }

    pub(super) fn text_item(&mut self, item: &Item<'_>, clip: &Rect) -> Rect {
        let Shape::Text { cells, color, .. } = item.shape else { return Rect::EMPTY };
        let range = item.cells_in(clip);
        let area = item.area_of(range.clone());
        self.write(cells.get(range).unwrap_or_default(), &area, color, self.exact_background(item));
        area
    }

    /// Sends cells as text frames, leaving out stretches of blanks that a fill, or nothing, paints for less.
    fn write(&mut self, cells: &[Cell], area: &Rect, color: Color, background: Option<Color>) {
        let size = area.height() / 2;
        let native = self.wire.profile.has_font(size as u8);
        let part = |start: usize, end: usize| Rect {
            left: area.left + start as i16 * size,
            right: area.left + end as i16 * size,
            ..*area
        };
        let mut bytes = [0; MAX_RUN];
        bytes.iter_mut().zip(cells).for_each(|(byte, cell)| *byte = if native { cell.byte() } else { b' ' });
        let length = cells.len().min(MAX_RUN);
        let mut start = 0;
        let mut at = 0;
        while at <= length {
            let blanks = bytes.iter().take(length).skip(at).take_while(|&&byte| byte == b' ').count();
            let (first, last) = (at == 0, at + blanks == length);
            let price = if background.is_some() { FILL_FRAME } else { 0 } + if first || last { 0 } else { TEXT_FRAME };
            if blanks > price || at == length || blanks == length {
                if let Some(text) = bytes.get(start..at).filter(|text| !text.is_empty()) {
                    self.send(&Op::Text { area: part(start, at), color, background, text });
                }
                if let Some(background) = background {
                    self.fill(&part(at, at + blanks), background);
                }
                start = at + blanks;
            }
            at += blanks.max(1);
        }
        if !native || cells.iter().any(|cell| cell.is_drawn()) {
            self.glyphs(cells, area, color, !native);
        }
    }
}
