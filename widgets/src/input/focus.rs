use crate::State;
use crate::parts::{Control, EDITING, Scope};

impl<'a> State<'a> {
    pub(super) fn scope(&self) -> Option<&'a Scope> {
        let values = self.values();
        self.design.shown_page(&values)?.scopes.iter().rfind(|scope| values.holds(&scope.active))
    }

    pub(super) fn focused(&self) -> Option<&'a Control> {
        let scope = self.scope()?;
        scope.controls.get(self.word(scope.focus) as usize).filter(|control| self.values().holds(&control.enabled))
    }

    /// Moves over the enabled controls, and stops at the ends.
    pub(super) fn move_focus(&mut self, mut detents: i32) {
        let Some(scope) = self.scope() else { return };
        while detents != 0 {
            detents = self.turn_control(detents);
            let Some(next) = self.next_enabled(scope, self.word(scope.focus), detents.signum()) else { return };
            self.put(scope.focus, next);
            detents -= detents.signum();
        }
    }

    fn next_enabled(&self, scope: &Scope, mut index: i32, direction: i32) -> Option<i32> {
        if direction == 0 {
            return None;
        }
        loop {
            index = index.wrapping_add(direction);
            if self.values().holds(&scope.controls.get(index as usize)?.enabled) {
                return Some(index);
            }
        }
    }

    /// Restores the rules after any change: the focus is on an enabled control and in view, and only that control
    /// can be editing.
    pub(crate) fn settle(&mut self) {
        let Some(page) = self.design.shown_page(&self.values()) else { return };
        for (layer, scope) in page.scopes.iter().enumerate() {
            // A dialog starts afresh each time that it opens.
            let mut focus = if layer == 0 || self.values().holds(&scope.active) {
                self.word(scope.focus)
            } else {
                self.first_focus(scope)
            };
            focus = focus.min(scope.controls.len() as i32 - 1).max(0);
            focus =
                self.next_enabled(scope, focus - 1, 1).or_else(|| self.next_enabled(scope, focus, -1)).unwrap_or(focus);
            if self.put(scope.focus, focus) && self.scope().is_some_and(|active| active.focus == scope.focus) {
                self.put(EDITING, 0);
            }
            self.scroll_to(scope, focus as usize);
        }
        if self.edited().is_none() {
            self.put(EDITING, 0);
        }
    }

    pub(super) fn first_focus(&self, scope: &Scope) -> i32 {
        crate::parts::Values::new(&self.design.start).word(scope.focus)
    }

    fn scroll_to(&mut self, scope: &Scope, focus: usize) {
        let place_of = |index: usize| scope.controls.get(index).map(|control| control.menu);
        for (index, scroller) in (0..).zip(&*scope.scrollers) {
            let values = self.values();
            let room = i32::from(scroller.capacity);
            let mut first = values.word(scroller.slot);
            if let Some((_, row)) = place_of(focus).filter(|&(owner, _)| owner == index) {
                // Rows that take no focus, before the first control or after the last, must be reachable too.
                let is_end = |neighbour: usize| place_of(neighbour).is_none_or(|(owner, _)| owner != index);
                if is_end(focus.wrapping_sub(1)) {
                    first = 0;
                } else if is_end(focus + 1) {
                    first = i32::MAX;
                }
                let position = scroller.position(&values, row);
                first = first.min(position).max(position - room + 1);
            }
            self.put(scroller.slot, first.min(scroller.position(&values, scroller.count) - room).max(0));
        }
    }
}
