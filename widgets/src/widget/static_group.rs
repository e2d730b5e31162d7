use dwin_ui_scene::{Cell, Color, Query, Rect, Shape, Shift};

use crate::node::{Changes, Painter};
use crate::parts::{Node, Ref, Values, Widget};

/// Fills, borders, icons and words that never change, though they may come and go with the number in `slot`.
/// Most of a screen is such, and here each takes 12 bytes of flash.
#[derive(Debug)]
pub struct StaticGroup {
    pub slot: u16,
    pub items: Ref<[StaticItem]>,
    /// The printable ASCII of all its words.
    pub text: Ref<str>,
}

/// What an item paints.
#[derive(Clone, Copy, Debug)]
pub enum Ink {
    Fill(Color),
    Outline(Color),
    Icon {
        library: u8,
        id: u8,
        keyed: bool,
    },
    /// As many characters as fill its area, from this place in the static group's text.
    Text(Color, u16),
}

/// From the lowest bit: top 12, bottom 12, depth 8; left 12, right 12, test 8; colour or icon 16, kind 2, extra 14.
#[derive(Debug)]
pub struct StaticItem(pub u32, pub u32, pub u32);

impl StaticItem {
    /// `area` lies on the screen. It shows always for a `test` of 0, while the static group's number is n for n + 1, and
    /// while it is not for -(n + 1).
    pub fn new(area: Rect, depth: u8, test: i8, ink: Ink) -> Self {
        let pack = |from: i16, to: i16, last: u8| from as u32 | (to as u32) << 12 | u32::from(last) << 24;
        let (main, kind, extra) = match ink {
            Ink::Fill(color) => (color, 0, 0),
            Ink::Outline(color) => (color, 1, 0),
            Ink::Icon { library, id, keyed } => (u16::from_le_bytes([library, id]), 2, keyed.into()),
            Ink::Text(color, start) => (color, 3, start),
        };
        Self(
            pack(area.top, area.bottom, depth),
            pack(area.left, area.right, test as u8),
            u32::from(main) | kind << 16 | u32::from(extra) << 18,
        )
    }

    fn edges(word: u32) -> (i16, i16) {
        ((word & 0xFFF) as i16, (word >> 12 & 0xFFF) as i16)
    }

    /// Its area and depth, in a static group at this depth that has dropped so far.
    fn place(&self, depth: u16, drop: i16) -> Query {
        let (top, bottom) = Self::edges(self.0);
        let (left, right) = Self::edges(self.1);
        let depth = depth + (self.0 >> 24) as u16;
        Query { area: Rect { left, top: top + drop, right, bottom: bottom + drop }, from: depth, to: depth }
    }

    fn shows(&self, slot: u16, values: &Values<'_>) -> bool {
        let test = self.1 as i32 >> 24;
        test == 0 || (values.word(slot) == test.abs() - 1) == (test > 0)
    }
}

impl StaticGroup {
    /// The characters of one item.
    pub const MAX_WORD: usize = 20;

    // Measured: without this the firmware takes more instructions.
    #[inline(never)]
    fn paint_item(&self, item: &StaticItem, depth: u16, painter: &mut Painter<'_>) {
        let Query { area, from: depth, .. } = item.place(depth, painter.drop);
        let color = item.2 as u16;
        let extra = item.2 >> 18;
        let shape = match item.2 >> 16 & 3 {
            _ if !item.shows(self.slot, &painter.values) => return,
            0 => Shape::Fill(color),
            1 => Shape::Outline(color),
            2 => Shape::Icon { library: color as u8, id: (color >> 8) as u8, keyed: extra != 0 },
            _ if painter.covers_only => return,
            _ => {
                return paint_word(
                    self.text.as_bytes().get(extra as usize..).unwrap_or_default(),
                    &area,
                    depth,
                    color,
                    painter,
                );
            }
        };
        painter.item(area, depth, shape);
    }
}

fn paint_word(text: &[u8], area: &Rect, depth: u16, color: Color, painter: &mut Painter<'_>) {
    let mut cells = [Cell(0); StaticGroup::MAX_WORD];
    let size = (area.height() as usize / 2).max(1);
    let word = cells.get_mut(..area.width() as usize / size).unwrap_or_default();
    word.iter_mut().zip(text).for_each(|(cell, &byte)| *cell = Cell(byte.into()));
    painter.item(*area, depth, Shape::Text { cells: word, size: size as u8, color });
}

impl Widget for StaticGroup {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let depth = node.depth;
        for item in &*self.items {
            if painter.reaches(|| StaticItem::edges(item.0), || StaticItem::edges(item.1)) {
                self.paint_item(item, depth, painter);
            }
        }
    }

    fn changes(&self, node: &Node, changes: &mut Changes<'_>) {
        for item in &*self.items {
            if item.shows(self.slot, &changes.before) != item.shows(self.slot, &changes.after) {
                (changes.report)(&item.place(node.depth, changes.shift.y), Shift::NONE, (node, changes.shift.y));
            }
        }
    }
}

to_source!(StaticGroup { slot, items, text });
to_source!(StaticItem(down, across, ink));
