use crate::parts::{PAGE, Values};
use crate::register::HISTORY;
use crate::{Design, PageId, State};

impl Design {
    /// The pages that going back retraces, oldest first. They follow the view's bytes, after their count.
    pub(crate) fn history<'a>(&self, bytes: &'a [u8]) -> impl Iterator<Item = PageId> + use<'a> {
        let values = Values::new(bytes);
        let base = self.view_len() as u16;
        (0..values.word(base) as u16)
            .map(move |index| PageId(values.word(base + 2 + 2 * index).wrapping_shr(16) as u16))
    }
}

impl State<'_> {
    /// Shows a page with its focus at the start. If the user came by way of it, this goes back to it instead.
    pub fn show(&mut self, page: PageId) {
        self.open(page);
        self.note_change();
    }

    pub(crate) fn open(&mut self, page: PageId) {
        if let Some(navigation) = &self.design.navigation {
            navigation.open(self, page);
        }
    }

    pub(super) fn go_to(&mut self, page: PageId) {
        let base = self.design.view_len();
        let current = self.design.current_page(self.bytes);
        let Some(target) = self.design.pages.get(usize::from(page.0)).filter(|_| page != current) else { return };
        let left = self.design.shown_page(&self.values()).map_or(&[][..], |page| &page.scopes);
        for (layer, scope) in left.iter().enumerate() {
            self.interrupt_edit(layer, scope);
            if self.suspended_edit(scope) != 0 {
                self.put(scope.suspended, 0);
            }
        }
        let mut depth = self.word(base as u16) as usize;
        if let Some(known) = self.design.history(self.bytes).position(|known| known == page) {
            depth = known;
        } else {
            if let Some(history) = self.bytes.get_mut(base + 4..).and_then(<[u8]>::first_chunk_mut::<{ 2 * HISTORY }>) {
                if depth >= HISTORY {
                    depth = HISTORY - 1;
                    // `copy_within` would bring `memmove` into firmware.
                    (2..history.len()).for_each(|index| history.swap(index - 2, index));
                }
                [history[2 * depth], history[2 * depth + 1]] = current.0.to_le_bytes();
            }
            depth += 1;
            for scope in &*target.scopes {
                self.put(scope.focus, self.first_focus(scope));
                scope.scrollers.iter().for_each(|scroller| _ = self.put(scroller.slot, 0));
            }
        }
        self.put(base as u16, depth as i32);
        self.put(PAGE, page.0.into());
        self.spend_finger();
        self.restart_marquees(None);
    }

    pub(super) fn go_back(&mut self) {
        if let Some(previous) = self.design.history(self.bytes).last() {
            self.open(previous);
        }
    }
}
