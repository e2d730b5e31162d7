//! Sets whole lines of text: in outline fonts, and in the fixed cells where one cell a character will not do.

mod cells;
mod face;
mod lines;
mod order;
mod smooth;
mod symbol;

pub use cells::{CellFont, bitmap_glyph, has_bitmap_glyph};
pub use face::{Face, MAX_FONT_BYTES};
pub use lines::{clipped, scrolled, shortened, tail, wrapped};
pub use order::{Direction, Run, needs_shaping, visual_order};
pub use smooth::SmoothFont;
pub use symbol::{SYMBOL_FONT, symbol, symbol_names};

use crate::Mask;

/// No line is drawn wider than this.
const MAX_WIDTH: i32 = 4096;

/// Measures and draws one line at a time, in the order of Unicode's bidirectional algorithm.
///
/// ```
/// use dwin_ui_assets::lettering::{Direction, LineFont, SmoothFont};
///
/// let font = SmoothFont::new(Vec::new(), 24, false);
/// assert!(font.width("iii") < font.width("WWW"));
/// assert_eq!(font.draw("Hello", Direction::LeftToRight).size().1, font.height());
/// ```
pub trait LineFont: Send + Sync {
    /// The pixels from one line to the next.
    fn height(&self) -> u16;

    /// The pixels that a line takes across, ink that sticks out included.
    fn width(&self, text: &str) -> i32;

    /// A line of a paragraph that runs in `direction`.
    fn draw(&self, text: &str, direction: Direction) -> Mask;

    /// Whether it has a glyph for a character.
    fn has(&self, character: char) -> bool;
}
