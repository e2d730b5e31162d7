//! Text that a host can shape while it runs. Generated firmware gets a simpler widget in its place.

use alloc::string::String;
use alloc::sync::Arc;
use core::fmt::Debug;

use dwin_ui_scene::{Rect, Shape, Shift, Stamp};

use crate::node::{Changes, Painter};
use crate::parts::{Expr, Node, NumberFormat, Part, Ref, SmoothLabel, Values, Widget};
use crate::source::{Budget, Source, ToSource};

/// A line that has been set, placed from the corner of its widget.
#[derive(Debug)]
pub struct SetLine {
    pub area: Rect,
    pub text: String,
    pub stamps: Ref<[Stamp]>,
}

/// Sets one widget's text in its font and its room.
pub trait Typesetter: Debug + Send + Sync {
    /// Whether one cell a character cannot show a text.
    fn is_needed(&self, text: &str, font: i32) -> bool;

    /// `font` is the value of the widget's, and `steps` is the count of its marquee.
    fn set(&self, text: &str, font: i32, steps: usize) -> Arc<[SetLine]>;
}

/// What shows a text without the typesetter, where it can.
#[derive(Debug)]
pub enum Usually {
    /// The firmware's widget, which is in fixed cells.
    InCells,
    InSprites(SmoothLabel),
    Shaped,
}

#[derive(Debug)]
pub struct ShapedText {
    /// In the order in which they are read.
    pub parts: Ref<[Part]>,
    pub font: Expr,
    pub color: Expr,
    pub marquee: Expr,
    pub usually: Usually,
    pub firmware: Ref<dyn Widget>,
    pub typesetter: Arc<dyn Typesetter>,
}

impl ShapedText {
    fn text(&self, values: &Values<'_>, shows_numbers: bool) -> String {
        let mut text = String::new();
        for part in self.parts.iter() {
            let mut field = [0; NumberFormat::MAX_WIDTH];
            let bytes = if part.is_number() && !shows_numbers { b"#" } else { part.text(values, &mut field) };
            text += &String::from_utf8_lossy(bytes);
        }
        text
    }

    /// It allocates nothing for ASCII, which most text is.
    fn fits_cells(&self, values: &Values<'_>) -> bool {
        self.parts.iter().filter(|part| !part.is_number()).all(|part| {
            let mut field = [0; NumberFormat::MAX_WIDTH];
            let bytes = part.text(values, &mut field);
            bytes.is_ascii()
                || !str::from_utf8(bytes).is_ok_and(|text| self.typesetter.is_needed(text, values.eval(&self.font)))
        })
    }

    fn paint_shaped(&self, node: &Node, painter: &mut Painter<'_>) {
        let values = painter.values;
        let area = painter.area(node);
        let Some(color) = values.color(&self.color).filter(|_| !painter.covers_only) else { return };
        let steps = values.eval(&self.marquee) as u32 as usize;
        for line in self.typesetter.set(&self.text(&values, true), values.eval(&self.font), steps).iter() {
            let area = line.area.shifted(Shift { x: area.left, y: area.top });
            match &mut painter.captions {
                Some(caption) => caption(area, node.depth, &line.text),
                None => painter.item(area, node.depth, Shape::Stamps { stamps: &line.stamps, color }),
            }
        }
    }
}

impl Widget for ShapedText {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let values = painter.values;
        let area = painter.area(node);
        let label = match &self.usually {
            Usually::InCells if self.fits_cells(&values) => return self.firmware.paint(node, painter),
            Usually::InSprites(label) => label,
            _ => return self.paint_shaped(node, painter),
        };
        let is_fixed = self.parts.iter().all(|part| matches!(part, Part::Literal(_)));
        match (label.shows_numbers(&values, area.width()), &mut painter.captions) {
            (Some(_), None) => label.paint(node, painter),
            (Some(shows_numbers), Some(caption)) if !is_fixed && values.color(&self.color).is_some() => {
                caption(area, node.depth, &self.text(&values, shows_numbers));
            }
            // The typesetter knows where fixed text was wrapped or shortened.
            _ => self.paint_shaped(node, painter),
        }
    }

    fn changes(&self, node: &Node, changes: &mut Changes<'_>) {
        match self.usually {
            Usually::InCells => self.firmware.changes(node, changes),
            _ => changes.report_whole(node, Shift::NONE),
        }
    }
}

impl ToSource for ShapedText {
    fn to_source(&self, budget: &mut Budget) -> Source {
        (*self.firmware).to_source(budget)
    }
}
