use std::ops::Range;

use dwin_ui_scene::Rect;

/// The first free depth at each pixel. Widgets that do not overlap get the same depth, which lets the diff see that
/// a row has moved, or that two pages share a part.
pub struct Heights {
    width: usize,
    free: Vec<u16>,
}

impl Heights {
    pub fn new(screen: Rect) -> Self {
        Self { width: screen.width() as usize, free: vec![0; screen.pixels() as usize] }
    }

    fn rows(&self, area: Rect) -> impl Iterator<Item = Range<usize>> + use<> {
        let width = self.width;
        let area = if area.is_empty() { Rect::EMPTY } else { area };
        (area.top as usize..area.bottom as usize)
            .map(move |y| y * width + area.left as usize..y * width + area.right as usize)
    }

    pub fn highest(&self, area: Rect) -> u16 {
        self.rows(area).map(|row| self.free[row].iter().fold(0, |highest, &free| highest.max(free))).max().unwrap_or(0)
    }

    pub fn set(&mut self, area: Rect, free: u16) {
        self.rows(area).for_each(|row| self.free[row].fill(free));
    }
}
