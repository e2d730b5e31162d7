use dwin_ui_scene::{Cell, MAX_RUN, Rect, Shape, Shift};

use super::label::paint_run;
use crate::Decimal;
use crate::node::Painter;
use crate::parts::{Expr, MISSING, Node, Ref, Widget, font_size, is_invisible};

/// A widget of your own. It paints from its values alone, and the diff works out what to send.
///
/// ```
/// use dwin_ui_widgets::{Brush, CustomWidget};
///
/// struct Battery;
///
/// impl CustomWidget for Battery {
///     fn paint(&self, brush: &mut Brush<'_, '_>) {
///         let ((width, height), color) = (brush.size(), brush.color());
///         let charge = brush.value(0).units.clamp(0, 100) * (width - 4) / 100;
///         brush.outline(0, 0, width, height, color);
///         brush.fill(2, 2, charge, height - 4, color);
///     }
/// }
/// ```
///
/// ```
/// use dwin_ui_widgets::{Brush, CustomWidget};
///
/// struct Lamp;
///
/// impl CustomWidget for Lamp {
///     fn paint(&self, brush: &mut Brush<'_, '_>) {
///         let (width, height) = brush.size();
///         let color = brush.color();
///         brush.outline(0, 0, width, height, color);
///         if brush.reading(0).is_some() {
///             brush.fill(2, 2, width - 4, height - 4, color);
///         }
///     }
/// }
/// ```
pub trait CustomWidget: Send + Sync {
    /// Paints it. It is called many times for one update, and must paint the same for the same values. Strokes
    /// beyond the document's `strokes`, 64 by default, are left out.
    fn paint(&self, brush: &mut Brush<'_, '_>);

    /// The expression that makes it in generated code.
    #[doc(hidden)]
    fn source(&self) -> &str {
        ""
    }
}

impl core::fmt::Debug for dyn CustomWidget {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str(self.source())
    }
}

#[derive(Debug)]
pub struct Custom {
    pub widget: Ref<dyn CustomWidget>,
    pub strokes: u16,
    pub color: Expr,
    /// Each value and its decimals.
    pub values: Ref<[(Expr, u8)]>,
}

impl Widget for Custom {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let depth = node.depth;
        self.widget.paint(&mut Brush { custom: self, area, depths: depth..depth + self.strokes, painter });
    }
}

/// What a [`CustomWidget`] paints with. Positions count from its corner, colours are RGB565, later strokes lie on
/// top, and nothing leaves its box.
///
/// [`CustomWidget`] has an example.
pub struct Brush<'a, 'b> {
    custom: &'a Custom,
    area: Rect,
    depths: core::ops::Range<u16>,
    painter: &'a mut Painter<'b>,
}

impl Brush<'_, '_> {
    /// The width and height of the box.
    pub fn size(&self) -> (i32, i32) {
        (self.area.width().into(), self.area.height().into())
    }

    /// One of the values that the document gave it, or zero. A flag is 0 or 1, and a choice is its index.
    pub fn value(&self, index: usize) -> Decimal {
        self.reading(index).unwrap_or(0.into())
    }

    /// The same, or nothing for a reading that is missing.
    pub fn reading(&self, index: usize) -> Option<Decimal> {
        let (value, decimals) = self.custom.values.get(index)?;
        Some(Decimal::new(self.painter.values.eval(value), *decimals)).filter(|number| number.units != MISSING)
    }

    /// The colour of its style.
    pub fn color(&self) -> u16 {
        self.painter.values.color(&self.custom.color).unwrap_or(0)
    }

    /// A solid rectangle.
    pub fn fill(&mut self, x: i32, y: i32, width: i32, height: i32, color: u16) {
        self.stroke(self.place(x, y, width, height), Shape::Fill(color));
    }

    /// A border one pixel wide, pulled into the box if it is larger.
    pub fn outline(&mut self, x: i32, y: i32, width: i32, height: i32, color: u16) {
        self.stroke(self.place(x, y, width, height), Shape::Outline(color));
    }

    /// As many of the first 64 cells of `text` as fit, in font 0 to 9.
    pub fn text(&mut self, x: i32, y: i32, font: u8, color: u16, text: &str) {
        let size = i16::from(font_size(font));
        let area = self.place(x, y, i32::MAX / 2, 2 * i32::from(size));
        let Some(depth) = self.depths.next().filter(|_| x >= 0 && area.height() == 2 * size) else { return };
        let glyphs = self.painter.view.glyphs();
        let spelt = text.chars().filter(|&character| !is_invisible(character)).flat_map(|character| {
            let cell = if matches!(character, ' '..='~') { Cell(character as u16) } else { glyphs.cell(character) };
            [Some(cell), cell.is_first_half().then(|| cell.second_half())].into_iter().flatten()
        });
        let mut cells = [Cell::SPACE; MAX_RUN];
        let fitting = &mut cells[..((area.width() / size) as usize).min(MAX_RUN)];
        fitting.iter_mut().zip(spelt).for_each(|(place, cell)| *place = cell);
        paint_run(fitting, (area.left, area.top), depth, (size, color), self.painter);
    }

    fn place(&self, x: i32, y: i32, width: i32, height: i32) -> Rect {
        let (across, down) = self.size();
        let (left, top) = (x.clamp(0, across) as i16, y.clamp(0, down) as i16);
        let right = x.saturating_add(width.max(0)).clamp(0, across) as i16;
        let bottom = y.saturating_add(height.max(0)).clamp(0, down) as i16;
        Rect { left, top, right, bottom }.shifted(Shift { x: self.area.left, y: self.area.top })
    }

    fn stroke(&mut self, area: Rect, shape: Shape<'_>) {
        if let Some(depth) = self.depths.next() {
            self.painter.item(area, depth, shape);
        }
    }
}

to_source!(Custom { widget, strokes, color, values });
