//! Text and symbols that were drawn when the document was compiled, so that firmware needs no font.

use dwin_ui_layout::Align;
use dwin_ui_scene::{Color, Rect, Shape, Shift, Stamp};

use crate::node::Painter;
use crate::parts::{Expr, Node, NumberFormat, Part, Ref, Values, Widget};
use crate::text::{decode, is_invisible};

/// Stands for the spaces that pad a number, which are as wide as a digit.
pub const FIGURE_SPACE: char = '\u{2007}';

/// One line of sprites, centred from top to bottom.
#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct SmoothLabel {
    /// From left to right.
    pub pieces: Ref<[Piece]>,
    /// What its numbers and text values are spelt with.
    pub glyphs: Ref<[(char, Sprite)]>,
    pub color: Expr,
    pub behind: Expr,
    /// The pairs of those two for which sprites are stored on the panel.
    pub looks: Ref<[(i32, i32)]>,
    pub height: i16,
    pub align: Align,
    /// Paints a text value that does not fit, or has a character with no glyph.
    pub fallback: Option<Ref<dyn Widget>>,
}

#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(Debug))]
pub enum Piece {
    Word(Sprite),
    OneOf(Expr, Ref<[Sprite]>),
    Spelt(Part),
}

/// A word or a glyph, in each look that it can have.
#[derive(Clone, Debug)]
pub struct Sprite {
    pub advance: i16,
    pub tiles: Ref<[Tile]>,
}

#[derive(Clone, Debug)]
pub struct Tile {
    /// The index of its look, or none if it serves each look that has no tile of its own.
    pub look: Option<u8>,
    pub area: Rect,
    pub pixels: TilePixels,
}

#[derive(Clone, Debug)]
pub enum TilePixels {
    InLibrary { library: u8, id: u8 },
    InAtlas { picture: u8, from: (i16, i16) },
    Drawn(Ref<[Stamp]>),
}

/// What a line does with its numbers.
#[derive(Clone, Copy, PartialEq)]
enum Numbers {
    Shown,
    /// Part of a number would read as another number.
    Hashed,
}

impl SmoothLabel {
    /// Calls `found` with each sprite. It gives nothing if a character has none.
    fn sprites(&self, values: &Values<'_>, numbers: Numbers, found: &mut dyn FnMut(&Sprite)) -> Option<()> {
        for piece in self.pieces.iter() {
            match piece {
                Piece::Word(word) => found(word),
                Piece::OneOf(index, words) => words.get(values.eval(index) as usize).into_iter().for_each(&mut *found),
                Piece::Spelt(part) => self.spell(part, values, numbers, found)?,
            }
        }
        Some(())
    }

    fn spell(&self, part: &Part, values: &Values<'_>, numbers: Numbers, found: &mut dyn FnMut(&Sprite)) -> Option<()> {
        let mut field = [0; NumberFormat::MAX_WIDTH];
        let is_number = part.is_number();
        let mut text = if is_number && numbers == Numbers::Hashed { b"#" } else { part.text(values, &mut field) };
        while let Some(&lead) = text.split_off_first() {
            let character = match decode(lead, &mut text) {
                // Padding would push a centred number off its centre.
                ' ' if is_number && self.align == Align::Center => continue,
                ' ' if is_number => FIGURE_SPACE,
                character if is_invisible(character) => continue,
                character => character,
            };
            found(&self.glyphs.iter().find(|(known, _)| *known == character)?.1);
        }
        Some(())
    }

    fn width(&self, values: &Values<'_>, numbers: Numbers) -> Option<i32> {
        let mut width = 0;
        self.sprites(values, numbers, &mut |sprite| width += i32::from(sprite.advance))?;
        Some(width)
    }

    /// How its sprites fit `room`, unless they cannot show it.
    fn fit(&self, values: &Values<'_>, room: i16) -> Option<(Numbers, i32)> {
        match self.width(values, Numbers::Shown)? {
            width if width <= room.into() => Some((Numbers::Shown, width)),
            _ if self.fallback.is_some() => None,
            _ => Some((Numbers::Hashed, self.width(values, Numbers::Hashed)?)),
        }
    }

    /// Whether its sprites show it, and whether they show all its numbers.
    #[cfg(feature = "alloc")]
    pub fn shows_numbers(&self, values: &Values<'_>, room: i16) -> Option<bool> {
        self.fit(values, room).map(|(numbers, _)| numbers == Numbers::Shown)
    }
}

impl Widget for SmoothLabel {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let values = painter.values;
        let Some(color) = values.color(&self.color) else { return };
        let Some((numbers, width)) = self.fit(&values, area.width()) else {
            return self.fallback.iter().for_each(|fallback| fallback.paint(node, painter));
        };
        let colors = (color.into(), values.eval(&self.behind));
        let look = self.looks.iter().position(|&look| look == colors).map(|index| index as u8);
        let mut x = i32::from(area.left) + self.align.offset((i32::from(area.width()) - width).max(0));
        let y = area.top + (area.height() - self.height) / 2;
        self.sprites(&values, numbers, &mut |sprite| {
            if x + i32::from(sprite.advance) <= area.right.into() {
                sprite.paint(Shift { x: x as i16, y }, look, color, node.depth, painter);
            }
            x += i32::from(sprite.advance);
        });
    }
}

impl Sprite {
    fn paint(&self, corner: Shift, look: Option<u8>, color: Color, depth: u16, painter: &mut Painter<'_>) {
        let look = look.filter(|_| self.tiles.iter().any(|tile| tile.look == look));
        for tile in self.tiles.iter().filter(|tile| tile.look == look) {
            let area = tile.area.shifted(corner);
            let shape = match tile.pixels {
                TilePixels::InLibrary { library, id } => Shape::Icon { library, id, keyed: false },
                TilePixels::InAtlas { picture, from: (x, y) } => {
                    let offset = Shift { x: x - area.left, y: y - area.top };
                    Shape::Copy { picture, offset, keyed: false, backdrop: false }
                }
                TilePixels::Drawn(ref stamps) => Shape::Stamps { stamps, color },
            };
            painter.item(area, depth, shape);
        }
    }
}

to_source!(SmoothLabel { pieces, glyphs, color, behind, looks, height, align, fallback });
to_source!(
    enum Piece {
        Word(word),
        OneOf(index, words),
        Spelt(part),
    }
);
to_source!(Sprite { advance, tiles });
to_source!(Tile { look, area, pixels });
to_source!(enum TilePixels { InLibrary { library, id }, InAtlas { picture, from }, Drawn(stamps) });
