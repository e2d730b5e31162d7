//! Sets a widget's text in its room: once for fixed text, and on a host for each text that the application gives.

use std::collections::HashMap;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use dwin_ui_assets::Mask;
use dwin_ui_assets::lettering::{self, CellFont, Direction, LineFont};
use dwin_ui_layout::Align;
use dwin_ui_protocol::Family;
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{SetLine, Typesetter, is_invisible};

use crate::font::{is_wide, needs_setting};
use crate::stamps::stamps;

/// Enough for the rows of a list, before and after a change.
const REMEMBERED_TEXTS: usize = 256;

/// What becomes of text that is wider than its box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Excess {
    Clip,
    Ellipsis,
    Tail,
    /// It scrolls by so many characters a second.
    Marquee(i32),
    Wrap,
}

/// A line, placed from the corner of its room.
pub struct PlacedLine {
    pub area: Rect,
    pub text: String,
    pub mask: Mask,
}

/// The room of a text, and how it lies there.
#[derive(Clone, Copy, Debug)]
pub struct TextBox {
    pub width: i32,
    pub height: i32,
    pub align: Align,
    pub excess: Excess,
}

/// Joiners take no room either, but they change how letters are shaped.
pub fn visible(text: &str, keeps_breaks: bool) -> String {
    let is_kept = |&character: &char| {
        !is_invisible(character) || matches!(character, '\u{200C}' | '\u{200D}') || character == '\n' && keeps_breaks
    };
    text.chars().filter(is_kept).collect()
}

impl TextBox {
    /// Its lines after so many steps of a marquee, and whether they hold all of the text.
    pub fn set(&self, font: &dyn LineFont, text: &str, steps: usize) -> (Vec<PlacedLine>, bool) {
        let text = visible(text, self.excess == Excess::Wrap);
        let pitch = i32::from(font.height()).max(1);
        if pitch > self.height {
            return (Vec::new(), false);
        }
        let one = |line: String| {
            let is_whole = line == text;
            (vec![line], is_whole)
        };
        let (lines, is_whole) = match self.excess {
            Excess::Wrap => lettering::wrapped(font, &text, self.width, (self.height / pitch) as usize),
            Excess::Clip => one(lettering::clipped(font, &text, self.width).into()),
            Excess::Ellipsis => one(lettering::shortened(font, &text, self.width)),
            Excess::Tail => one(lettering::tail(font, &text, self.width).into()),
            Excess::Marquee(_) => one(lettering::scrolled(font, &text, self.width, steps)),
        };
        let top = if self.excess == Excess::Wrap { 0 } else { (self.height - pitch) / 2 };
        let direction = Direction::of(&text);
        let place = |(row, text): (i32, String)| {
            let mask = font.draw(&text, direction);
            let width = i32::from(mask.size().0).min(self.width);
            let left = self.align.offset(self.width - width);
            let area = Rect::new(left as i16, (top + row * pitch) as i16, width as i16, pitch as i16);
            PlacedLine { area, text, mask: mask.part([0, 0, width, pitch]) }
        };
        ((0..).zip(lines).map(place).collect(), is_whole)
    }
}

/// A text, the width of its cells, and the steps of its marquee.
type Request = (String, i32, usize);

enum Lettering {
    Font(Arc<dyn LineFont>),
    /// What a panel of this family cannot show in its own cells.
    Cells(Family),
}

/// An update paints a widget many times, so what it has set is remembered.
pub struct HostTypesetter {
    font: Lettering,
    room: TextBox,
    remembered: Mutex<HashMap<Request, Arc<[SetLine]>>>,
}

impl HostTypesetter {
    pub fn new(font: Arc<dyn LineFont>, room: TextBox) -> Self {
        Self { font: Lettering::Font(font), room, remembered: Mutex::default() }
    }

    pub fn in_cells(family: Family, room: TextBox) -> Self {
        Self { font: Lettering::Cells(family), room, remembered: Mutex::default() }
    }
}

impl fmt::Debug for HostTypesetter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.room.fmt(f)
    }
}

impl Typesetter for HostTypesetter {
    fn is_needed(&self, text: &str, font: i32) -> bool {
        let lacks_chinese = matches!(self.font, Lettering::Cells(family) if !family.has_chinese(font as u8));
        text.chars().any(|character| needs_setting(character) || lacks_chinese && is_wide(character))
    }

    fn set(&self, text: &str, font: i32, steps: usize) -> Arc<[SetLine]> {
        let mut remembered = self.remembered.lock().unwrap_or_else(PoisonError::into_inner);
        if remembered.len() >= REMEMBERED_TEXTS {
            remembered.clear();
        }
        let set = || {
            let cells = CellFont(font as u8);
            let font = if let Lettering::Font(font) = &self.font { &**font } else { &cells };
            let (lines, _) = self.room.set(font, text, steps);
            let drawn =
                |PlacedLine { area, text, mask }| SetLine { area, text, stamps: stamps(&mask.to_bitmap()).into() };
            lines.into_iter().map(drawn).collect()
        };
        remembered.entry((text.into(), font, steps)).or_insert_with(set).clone()
    }
}
