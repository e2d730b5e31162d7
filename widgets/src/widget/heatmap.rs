//! A grid of numbers as coloured cells. The numbers are a text, with a line for each row.

use dwin_ui_scene::{Cell, Color, Rect, Shape};

use crate::Decimal;
use crate::node::Painter;
use crate::parts::{Computation, Expr, MISSING, Node, NumberFormat, Ref, Values, Widget};

/// Any more rows or columns are left out.
pub const MAX_GRID_SIDE: usize = 32;
/// How many colours a scale has. With few, a number that changes a little keeps its cell's.
const SHADES: i16 = 17;

/// The numbers in a text value.
#[derive(Clone, Copy, Debug)]
pub struct NumberGrid {
    pub slot: u16,
    pub decimals: u8,
}

impl NumberGrid {
    /// A word that is no number is [`MISSING`].
    fn rows<'a>(
        self,
        values: &Values<'a>,
    ) -> impl Iterator<Item = impl Iterator<Item = i32> + Clone + use<'a>> + use<'a> {
        let numbers = move |line: &'a [u8]| {
            let words = line.split(|byte| b" \t\r,".contains(byte)).filter(|word| !word.is_empty());
            words.take(MAX_GRID_SIDE).map(move |word| parse(word, self.decimals).unwrap_or(MISSING))
        };
        let rows = values.text(self.slot).split(|&byte| matches!(byte, b'\n' | b';')).map(numbers);
        rows.filter(|row| row.clone().next().is_some()).take(MAX_GRID_SIDE)
    }
}

fn parse(word: &[u8], decimals: u8) -> Option<i32> {
    let digits = word.strip_prefix(b"-").or(word.strip_prefix(b"+")).unwrap_or(word);
    let point = digits.iter().position(|&byte| byte == b'.').unwrap_or(digits.len());
    let (whole, rest) = digits.split_at_checked(point)?;
    let fraction = rest.get(1..).unwrap_or_default();
    if whole.len() + fraction.len() == 0 || !whole.iter().chain(fraction).all(u8::is_ascii_digit) {
        return None;
    }
    // One more decimal decides the rounding.
    let kept = fraction.get(..usize::from(decimals) + 1).unwrap_or(fraction);
    let mut digits = whole.iter().chain(kept).map(|digit| i32::from(digit - b'0'));
    let units = digits.try_fold(0_i32, |units, digit| units.checked_mul(10)?.checked_add(digit))?;
    Decimal::new(if word.starts_with(b"-") { -units } else { units }, kept.len() as u8).rescale(decimals)
}

/// The least or the greatest number of a grid.
#[derive(Debug)]
pub struct GridEnd {
    pub grid: NumberGrid,
    pub is_top: bool,
}

impl Computation for GridEnd {
    fn eval(&self, values: &Values<'_>) -> i32 {
        let numbers = self.grid.rows(values).flatten().filter(|&number| number != MISSING);
        if self.is_top { numbers.max() } else { numbers.min() }.unwrap_or(MISSING)
    }

    #[cfg(feature = "alloc")]
    fn reads(&self) -> u32 {
        crate::parts::bit(self.grid.slot)
    }
}

/// Colours from low to high, at even distances. As a widget it is a bar of all its shades.
#[derive(Clone, Debug)]
pub struct ColorScale(pub Ref<[Expr]>);

impl ColorScale {
    fn shade(&self, values: &Values<'_>, shade: i16) -> Color {
        let place = i32::from(shade) * (self.0.len() as i32 - 1);
        let whole = i32::from(SHADES - 1);
        let stop = |index: i32| self.0.get(index as usize).map_or(0, |color| values.eval(color));
        let (low, high) = (stop(place / whole), stop(place / whole + 1));
        let past = place % whole;
        let mix = |mask: i32| (((low & mask) * (whole - past) + (high & mask) * past) / whole) & mask;
        (mix(0xF800) | mix(0x07E0) | mix(0x001F)) as Color
    }
}

/// The edges of one of `count` equal parts of a length.
fn part(start: i16, length: i16, index: usize, count: usize) -> (i16, i16) {
    let edge = |index: usize| start + super::scale(index as u32, count as u32, length as u32) as i16;
    (edge(index), edge(index + 1))
}

impl Widget for ColorScale {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        for shade in 0..SHADES {
            let (left, right) = part(area.left, area.width(), shade as usize, SHADES as usize);
            let color = self.shade(&painter.values, shade);
            painter.item(Rect { left, right, ..area }, node.depth, Shape::Fill(color));
        }
    }
}

#[derive(Debug)]
pub struct Heatmap {
    pub grid: NumberGrid,
    pub range: (Expr, Expr),
    pub scale: ColorScale,
    /// The widths of the panel's fonts, from large to small. Its numbers are in the first in which they all fit.
    pub sizes: Ref<[u8]>,
    pub has_comma: Expr,
}

impl Heatmap {
    fn write<'a>(&self, number: i32, field: &'a mut [u8; NumberFormat::MAX_WIDTH]) -> &'a [u8] {
        let decimals = self.grid.decimals;
        let start = NumberFormat { decimals, shown: decimals, ..NumberFormat::default() }.write(number, field);
        field.get(start..).unwrap_or_default()
    }

    fn paint_number(&self, number: i32, size: u8, cell: Rect, depth: u16, behind: Color, painter: &mut Painter<'_>) {
        let mut field = [0; NumberFormat::MAX_WIDTH];
        let text = self.write(number, &mut field);
        let point = if painter.values.holds(&self.has_comma) { b',' } else { b'.' };
        let mut cells = [Cell(0); NumberFormat::MAX_WIDTH];
        for (cell, &byte) in cells.iter_mut().zip(text) {
            *cell = Cell(if byte == b'.' { point } else { byte }.into());
        }
        let width = text.len() as i16 * i16::from(size);
        let height = 2 * i16::from(size);
        let area =
            Rect::new(cell.left + (cell.width() - width) / 2, cell.top + (cell.height() - height) / 2, width, height);
        let brightness = 2 * (behind >> 11) + 2 * (behind >> 5 & 63) + (behind & 31) / 2;
        let color = if brightness > 100 { 0x0000 } else { 0xFFFF };
        painter.item(area, depth, Shape::Text { cells: &cells[..text.len()], size, color });
    }
}

impl Widget for Heatmap {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let values = painter.values;
        let rows = self.grid.rows(&values).count();
        let columns = self.grid.rows(&values).map(Iterator::count).max().unwrap_or(0);
        let range = (values.eval(&self.range.0), values.eval(&self.range.1));
        let numbers = self.grid.rows(&values).flatten().filter(|&number| number != MISSING);
        let longest = numbers.map(|number| self.write(number, &mut [0; _]).len()).max().unwrap_or(0);
        let fits = |&size: &u8| {
            let size = usize::from(size);
            (longest * size + 2) * columns <= area.width() as usize && (2 * size + 2) * rows <= area.height() as usize
        };
        let size = self.sizes.iter().copied().find(fits);
        for (row, numbers) in self.grid.rows(&values).enumerate() {
            let (top, bottom) = part(area.top, area.height() + 1, row, rows);
            for (column, number) in numbers.enumerate().filter(|&(_, number)| number != MISSING) {
                let (left, right) = part(area.left, area.width() + 1, column, columns);
                let cell = Rect { left, top, right: right - 1, bottom: bottom - 1 };
                if !cell.overlaps(&painter.query.area) {
                    continue;
                }
                let shade =
                    if range.0 < range.1 { super::along(number, range, SHADES).min(SHADES - 1) } else { SHADES / 2 };
                let color = self.scale.shade(&values, shade);
                painter.item(cell, node.depth, Shape::Fill(color));
                if let Some(size) = size {
                    self.paint_number(number, size, cell, node.depth + 1, color, painter);
                }
            }
        }
    }
}

to_source!(NumberGrid { slot, decimals });
to_source!(GridEnd { grid, is_top });
to_source!(ColorScale(stops));
to_source!(Heatmap { grid, range, scale, sizes, has_comma });

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn words_are_read_as_rounded_numbers_or_not_at_all() {
        let words = ["0.125", "-0.124999", "+3", ".5", "7.", "nan", "-", "1.2.3", "99999999999"];
        let expected = [Some(13), Some(-12), Some(300), Some(50), Some(700), None, None, None, None];
        assert_eq!(words.map(|word| parse(word.as_bytes(), 2)), expected);
    }
}
