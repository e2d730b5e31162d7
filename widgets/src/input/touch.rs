//! Taps and drags. While a finger is down, [`PRESSED`] holds what it is doing and the row that it started from.

use dwin_ui_scene::{Rect, Shift};

use crate::parts::{Action, Control, DRAFT, EDITING, PRESSED, Scope};
use crate::{Events, State};

/// The finger will do nothing more. Below this it is scrolling, and above 0 it presses the focused control.
pub(super) const SPENT: i32 = -1;

fn coordinate(at: u16) -> i16 {
    at.try_into().unwrap_or(i16::MAX)
}

impl<'a> State<'a> {
    /// A tap presses the control under it. During an edit the control's left and right thirds step the draft, its
    /// middle confirms, and a tap elsewhere cancels.
    pub(super) fn tap(&mut self, x: u16, y: u16, events: &mut Events) {
        let (x, y) = (coordinate(x), coordinate(y));
        let Some((control, area)) = self.focus_at(x, y) else { return };
        let third = 3 * i32::from(x - area.left) / i32::from(area.width()) - 1;
        match *control.actions {
            [Action::Slide(value), ..] => self.slide(value, area, x),
            _ if self.is_on_pad() => {}
            _ if self.word(EDITING) != 0 && third != 0 => {
                self.turn_control(third);
                return;
            }
            [Action::Edit(value), .., Action::Pad(pad)] if self.word(EDITING) == 0 => return self.open_pad(pad, value),
            [Action::Use(value, ref handler), ..] if !handler.tap(value, self, y - area.top) => return,
            _ => {}
        }
        self.press(events);
    }

    pub(super) fn hold(&mut self, x: u16, y: u16) {
        let x = coordinate(x);
        let y = coordinate(y);
        let finger = self.word(PRESSED);
        let held = if finger == 0 { self.focus_at(x, y) } else { self.held().filter(|_| finger != SPENT) };
        let mut next = held.map_or(SPENT, |_| i32::from(y) + 1);
        if let Some((control, area)) = held {
            match *control.actions {
                [Action::Slide(value), ..] => self.slide(value, area, x),
                [Action::Use(value, ref handler), ..] if finger == 0 => _ = handler.tap(value, self, y - area.top),
                _ if finger == 0 => {}
                _ => {
                    let resting = if area.overlaps(&Rect::new(x, y, 1, 1)) { finger } else { SPENT };
                    next = self.drag(control, finger, y).unwrap_or(resting);
                }
            }
        }
        self.put(PRESSED, next);
    }

    /// A lift with no hold before it is a tap that was too quick to see.
    pub(super) fn lift(&mut self, x: u16, y: u16, events: &mut Events) {
        let finger = self.word(PRESSED);
        self.put(PRESSED, 0);
        match self.held().filter(|_| finger > 0) {
            Some((control, area)) if let [Action::Slide(value), ..] = *control.actions => {
                self.slide(value, area, coordinate(x));
                self.press(events);
            }
            Some((_, area)) if area.overlaps(&Rect::new(coordinate(x), coordinate(y), 1, 1)) => self.tap(x, y, events),
            _ if finger == 0 => self.tap(x, y, events),
            _ => {}
        }
    }

    /// Gives the focus to the control at a place. That ends any other's edit, unless the number pad is open.
    fn focus_at(&mut self, x: i16, y: i16) -> Option<(&'a Control, Rect)> {
        let scope = self.scope()?;
        let is_on_pad = self.is_on_pad();
        let hit = scope.controls.iter().enumerate().rev().find_map(|(index, control)| {
            let area = self.place(scope, control).filter(|area| area.overlaps(&Rect::new(x, y, 1, 1)))?;
            Some((index, control, area))
        });
        if hit.is_none_or(|(index, ..)| self.put(scope.focus, index as i32)) && !is_on_pad {
            self.put(EDITING, 0);
        }
        hit.map(|(_, control, area)| (control, area))
    }

    fn held(&self) -> Option<(&'a Control, Rect)> {
        let control = self.focused()?;
        Some((control, self.place(self.scope()?, control)?))
    }

    /// Where a control is now, unless it is hidden or scrolled away.
    fn place(&self, scope: &Scope, control: &Control) -> Option<Rect> {
        let values = self.values();
        let mut shift = Shift::NONE;
        if let Some((scroller, row)) = control.row() {
            shift.y = scope.scrollers.get(usize::from(scroller))?.offset(&values, row)?;
        }
        values.holds(&control.enabled).then_some(control.area.shifted(shift))
    }

    fn slide(&mut self, value: u16, area: Rect, x: i16) {
        let along = (x.min(area.right - 1) - area.left).max(0) as u32;
        let width = area.width().max(1) as u32;
        let (min, max, step) = self.value(value).map_or((0, 0, 1), |value| value.kind.range());
        let steps = max.abs_diff(min) / step.unsigned_abs().max(1);
        // The first and last pixels are the ends, however many steps there are.
        let reached = crate::widget::scale(2 * along + 1, 2 * width, steps.saturating_add(1)).min(steps);
        let reached = if along + 1 == width { steps } else { reached * u32::from(along > 0) };
        self.begin_edit(value);
        self.put(DRAFT, min.wrapping_add((reached as i32).wrapping_mul(step)));
    }

    /// Scrolls the menu or list that a control is in, if it is in one, and returns what the finger is doing now.
    fn drag(&mut self, control: &Control, finger: i32, y: i16) -> Option<i32> {
        let scope = self.scope()?;
        let start = if finger > 0 { finger - 1 } else { SPENT - 1 - finger };
        let pitch = match (control.row(), &*control.actions) {
            (Some((scroller, _)), _) => scope.scrollers.get(usize::from(scroller))?.pitch,
            (_, [Action::Use(_, handler), ..]) => handler.pitch()?,
            _ => return None,
        };
        // A row goes by at two thirds of its height, so a finger that rests between two does not shake them.
        let pitch = i32::from(pitch.max(1));
        let travel = start - i32::from(y);
        let rows = (travel + travel.signum() * (pitch / 3)) / pitch;
        match (control.row(), &*control.actions) {
            _ if rows == 0 => return Some(finger),
            (Some((scroller, _)), _) => self.scroll_menu(scope, scroller, rows),
            (_, [Action::Use(value, handler), ..]) => handler.scroll(*value, self, rows),
            _ => {}
        }
        self.put(EDITING, 0);
        Some(SPENT - 1 - (start - rows * pitch).max(0))
    }

    /// The focus is always in view, so it moves to the nearest control that will be.
    fn scroll_menu(&mut self, scope: &Scope, index: u16, rows: i32) {
        let Some(scroller) = scope.scrollers.get(usize::from(index)) else { return };
        let values = self.values();
        let room = i32::from(scroller.capacity);
        let focus = self.word(scope.focus);
        let first = (values.word(scroller.slot) + rows).min(scroller.position(&values, scroller.count) - room).max(0);
        let in_view = (0..).zip(&*scope.controls).filter(|(_, control)| {
            let row = control.row().filter(|&(owner, _)| owner == index && values.holds(&control.enabled));
            row.is_some_and(|(_, row)| (first..first + room).contains(&scroller.position(&values, row)))
        });
        if let Some((nearest, _)) = in_view.min_by_key(|&(place, _)| i32::abs_diff(place, focus)) {
            self.put(scope.focus, nearest);
        }
        self.put(scroller.slot, first);
    }
}
