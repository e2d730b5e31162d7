//! Which control takes the input, and keeping that one in view.

use dwin_ui_scene::{Rect, Shift};

use crate::parts::{Action, Control, ListShape, PAGE, Scope};
use crate::{ControlId, Events, State};

impl<'a> State<'a> {
    pub(super) fn scope(&self) -> Option<&'a Scope> {
        let values = self.values();
        self.design.shown_page(&values)?.scopes.iter().rfind(|scope| values.holds(&scope.active))
    }

    /// The index of the highest scope that is open, the number pad aside.
    pub(super) fn top_layer(&self) -> usize {
        let values = self.values();
        let scopes = self.design.shown_page(&values).map_or(&[][..], |page| &page.scopes);
        scopes.iter().rposition(|scope| !scope.is_pad && values.holds(&scope.active)).unwrap_or(0)
    }

    pub(crate) fn focused(&self) -> Option<&'a Control> {
        self.focused_in(self.scope()?)
    }

    /// The area of the control with the focus, or for a list that of its cursor's row.
    pub fn focus_area(&self) -> Option<Rect> {
        let control = self.focused()?;
        let area = self.place(self.scope()?, control)?;
        let [Action::Use(value, handler), ..] = &*control.actions else { return Some(area) };
        let (Ok(list), Some(pitch)) = (self.design.list(*value), handler.pitch()) else { return Some(area) };
        let line = self.selected(list) - self.word(list.slot + ListShape::FIRST);
        let first_row = Rect { bottom: area.top + pitch, ..area };
        Some(first_row.shifted(Shift { x: 0, y: (line as i16).saturating_mul(pitch) }).intersection(&area))
    }

    /// Gives the focus to the first of some controls that is enabled and on the page that is shown. Returns whether
    /// there is one.
    pub fn focus(&mut self, controls: &[ControlId]) -> bool {
        let Some(page) = self.design.shown_page(&self.values()) else { return false };
        let usable = |id: &ControlId| {
            let scope = page.scopes.get(usize::from(id.layer)).filter(|_| i32::from(id.page) == self.word(PAGE))?;
            self.values().holds(&scope.controls.get(usize::from(id.index))?.enabled).then_some((*id, scope))
        };
        let Some((id, scope)) = controls.iter().find_map(usable) else { return false };
        if self.word(scope.focus) != i32::from(id.index) {
            self.interrupt_edit(id.layer.into(), scope);
            self.put(scope.focus, id.index.into());
            self.note_change();
        }
        true
    }

    pub(super) fn focused_in<'s>(&self, scope: &'s Scope) -> Option<&'s Control> {
        scope.controls.get(self.word(scope.focus) as usize).filter(|control| self.values().holds(&control.enabled))
    }

    /// Moves over the enabled controls, and stops at the ends.
    pub(super) fn move_focus(&mut self, mut detents: i32, events: &mut Events) {
        let Some(scope) = self.scope() else { return };
        while detents != 0 {
            detents = self.turn_control(detents, events);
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

    /// Restores the rules after the application's changes: the focus is on an enabled control and in view, only that
    /// control can be editing, and no press goes where the user did not aim it.
    pub fn settle(&mut self) {
        if self.refocus() {
            self.protect_from_change();
        }
    }

    /// Returns whether a press would now go to another control.
    pub(crate) fn refocus(&mut self) -> bool {
        let Some(page) = self.design.shown_page(&self.values()) else { return false };
        self.review_edits(page);
        for scope in &*page.scopes {
            // A dialog starts afresh each time that it opens.
            let wanted =
                if self.values().holds(&scope.active) { self.word(scope.focus) } else { self.first_focus(scope) };
            let wanted = wanted.min(scope.controls.len() as i32 - 1).max(0);
            let wanted = self.in_shown_direction(scope, wanted);
            let enabled = self.next_enabled(scope, wanted - 1, 1).or_else(|| self.next_enabled(scope, wanted, -1));
            let focus = enabled.unwrap_or(wanted);
            self.put(scope.focus, focus);
            self.scroll_to(scope, focus as usize);
        }
        self.keep_draft_in_range();
        self.note_target()
    }

    /// A control's mirror image takes its place when the language turns the page round.
    fn in_shown_direction(&self, scope: &Scope, index: i32) -> i32 {
        let count = i32::from(scope.mirrored_from);
        let twin = if index < count { index + count } else { index - count };
        let is_shown = scope.controls.get(twin as usize).is_some_and(|twin| self.values().holds(&twin.enabled));
        if is_shown { twin } else { index }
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
