use dwin_ui_layout::Align;
use dwin_ui_scene::{Cell, Color, MAX_RUN, Rect, Shape, Shift};

use crate::node::{Changes, Painter};
use crate::parts::{Expr, Node, Part, Ref, Widget};
use crate::text::{Breaks, spell};

pub(crate) const ELLIPSIS: usize = 3;
/// The blank cells between the end of a marquee's text and its start.
const MARQUEE_GAP: usize = 4;
/// The period of text that does not go round.
const NEVER: usize = usize::MAX / 2;

/// One line of text, centred from top to bottom.
#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Label {
    pub parts: Ref<[Part]>,
    /// The width of a character.
    pub size: Expr,
    pub color: Expr,
    pub align: Align,
    pub overflow: Overflow,
}

/// What happens to text that is too long.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Overflow {
    Clip,
    Ellipsis,
    /// Shows the end.
    Tail,
    /// Scrolls by the count in this slot.
    Marquee(u16),
}

impl Label {
    /// The character width and colour, unless the text is invisible or too high for `area`.
    pub(crate) fn look(&self, area: Rect, painter: &Painter<'_>) -> Option<(i16, Color)> {
        let size = (painter.values.eval(&self.size) as i16).max(1);
        painter.values.color(&self.color).filter(|_| 2 * size <= area.height()).map(|color| (size, color))
    }
}

impl Label {
    /// Takes only the stack that a label of `CELLS` needs.
    fn paint_within<const CELLS: usize>(&self, node: &Node, painter: &mut Painter<'_>) {
        self.paint_line(node, painter, &mut [Cell(0); CELLS]);
    }

    fn paint_line(&self, node: &Node, painter: &mut Painter<'_>, cells: &mut [Cell]) {
        let area = painter.area(node);
        let depth = node.depth;
        let Some((size, color)) = self.look(area, painter) else { return };
        let columns = (area.width() / size) as usize;
        let mut window = Window { start: 0, period: NEVER, kept: columns, offset: 0 };
        let total = self.copy(&window, painter, cells);
        let mut left = area.left;
        if total <= columns {
            left += self.align.offset((area.width() - total as i16 * size).into()) as i16;
        } else {
            match self.overflow {
                Overflow::Ellipsis if columns > ELLIPSIS => window.kept -= ELLIPSIS,
                Overflow::Clip | Overflow::Ellipsis => {}
                Overflow::Tail => window.start = total - columns,
                Overflow::Marquee(slot) => {
                    window.period = total + MARQUEE_GAP;
                    window.start = painter.values.word(slot) as u32 as usize % window.period;
                }
            }
        }
        let shown = total.min(columns);
        let top = area.top + (area.height() - 2 * size) / 2;
        while window.offset < shown {
            if total > columns || window.offset > 0 {
                // What the text leaves unwritten is a marquee's gap, or else the ellipsis.
                cells.fill(if window.period == NEVER { Cell(b'.'.into()) } else { Cell::SPACE });
                self.copy(&window, painter, cells);
            }
            let mut length = (shown - window.offset).min(MAX_RUN);
            length -=
                usize::from(window.offset + length < shown && cells.last().is_some_and(|cell| cell.is_first_half()));
            let corner = (left + window.offset as i16 * size, top);
            paint_run(cells.get_mut(..length).unwrap_or_default(), corner, depth, (size, color), painter);
            window.offset += length;
        }
    }
}

impl Widget for Label {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let least_size = if let Expr::Const(size) = self.size { size.max(1) as u32 } else { 1 };
        let paint = match node.area.width() as u32 / least_size {
            _ if painter.covers_only => return,
            ..=8 => Self::paint_within::<8>,
            9..=32 => Self::paint_within::<32>,
            _ => Self::paint_within::<MAX_RUN>,
        };
        paint(self, node, painter);
    }

    fn changes(&self, node: &Node, changes: &mut Changes<'_>) {
        let mut shift = Shift::NONE;
        if let Overflow::Marquee(slot) = self.overflow {
            shift.x = changes.travel(slot, changes.after.eval(&self.size) as i16);
        }
        let same = |part: &Part| match part {
            Part::Literal(_) => true,
            Part::Digits(value, _) | Part::Formatted(value, _) | Part::Pick(value, _) => !changes.differs(value),
            Part::Content(slot) => changes.before.text(*slot).iter().eq(changes.after.text(*slot)),
            Part::Listed(..) => false,
        };
        let still = !matches!(self.overflow, Overflow::Marquee(slot) if changes.differs(&Expr::Slot(slot)));
        if !still || changes.differs(&self.size) || changes.differs(&self.color) || !self.parts.iter().all(same) {
            changes.report_whole(node, shift);
        }
    }
}

/// The cells of a text that are shown: `kept` of them from `start`, going round after `period`.
struct Window {
    start: usize,
    period: usize,
    kept: usize,
    /// How many of those have been painted.
    offset: usize,
}

impl Label {
    /// Fills `cells` with the next part of the window, and returns the length of the whole text.
    fn copy(&self, window: &Window, painter: &Painter<'_>, cells: &mut [Cell]) -> usize {
        spell(&self.parts, &painter.values, painter.view.glyphs(), Breaks::Ignored, &mut |cell, index, number| {
            let Window { start, period, kept, offset } = *window;
            let column = if index >= start { index - start } else { index + period - start };
            if let Some(place) = cells.get_mut(column.wrapping_sub(offset)).filter(|_| column < kept) {
                // Part of a number would read as another number. A marquee shows the rest in a moment.
                let cut = period == NEVER && (number.start < start || number.end > start + kept);
                *place = if cut { Cell(b'#'.into()) } else { cell };
            }
        })
    }
}

/// Paints cells from a corner, without their outer spaces or any half of a character.
pub(crate) fn paint_run(
    cells: &mut [Cell],
    corner: (i16, i16),
    depth: u16,
    look: (i16, Color),
    painter: &mut Painter<'_>,
) {
    let (size, color) = look;
    let mut ink = 0..0;
    let mut after_first_half = false;
    for index in 0..cells.len() {
        let cell = cells[index];
        let whole = if cell.is_first_half() {
            cells.get(index + 1) == Some(&cell.second_half())
        } else {
            after_first_half || !cell.is_second_half()
        };
        after_first_half = cell.is_first_half();
        if !whole {
            cells[index] = Cell::SPACE;
        }
        if cells[index] != Cell::SPACE {
            ink = if ink.is_empty() { index } else { ink.start }..index + 1;
        }
    }
    let area = Rect::new(corner.0 + ink.start as i16 * size, corner.1, ink.len() as i16 * size, 2 * size);
    painter.item(area, depth, Shape::Text { cells: cells.get(ink).unwrap_or_default(), size: size as u8, color });
}

to_source!(Label { parts, size, color, align, overflow });
to_source!(
    enum Overflow {
        Clip,
        Ellipsis,
        Tail,
        Marquee(slot),
    }
);
