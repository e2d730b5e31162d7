//! How best to go from one page to another, which is worked out before firmware runs.

use dwin_ui_scene::Rect;

use crate::parts::Ref;
use crate::reference::Printable;

pub trait PageSweeps: Printable + Send + Sync {
    /// The area to repaint from the bottom, unless the pages are so alike that repairing each difference may be cheaper.
    fn between(&self, from: usize, to: usize) -> Option<Rect>;
}

#[derive(Debug)]
pub struct SweepTable {
    pub pages: u16,
    /// For each page and each that it leads to, an index into `areas`, or else one past their end.
    pub choices: Ref<[u16]>,
    pub areas: Ref<[Rect]>,
}

impl PageSweeps for SweepTable {
    fn between(&self, from: usize, to: usize) -> Option<Rect> {
        let choice = self.choices.get(from * usize::from(self.pages) + to)?;
        self.areas.get(usize::from(*choice)).copied()
    }
}

to_source!(SweepTable { pages, choices, areas });
