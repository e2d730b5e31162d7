//! Taps and drags.

use dwin_ui_scene::{Rect, Shift};

use crate::parts::{Action, Control, PRESSED, Scope, Track};
use crate::register::Register;
use crate::{Events, State};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Finger {
    Up,
    /// It is down, and will do nothing more.
    Spent,
    /// It is on the focused control, where it landed at this row of pixels.
    Pressing(i16),
    /// It is dragging rows, which have followed it up to this row of pixels.
    Scrolling(i16),
}

fn coordinate(at: u16) -> i16 {
    at.try_into().unwrap_or(i16::MAX)
}

fn is_inside(area: Rect, x: i16, y: i16) -> bool {
    (area.left..area.right).contains(&x) && (area.top..area.bottom).contains(&y)
}

impl<'a> State<'a> {
    fn finger(&self) -> Finger {
        let y = self.register(Register::FingerY) as i16;
        match self.register(Register::Finger) {
            0 => Finger::Up,
            1 => Finger::Spent,
            2 => Finger::Pressing(y),
            _ => Finger::Scrolling(y),
        }
    }

    pub(super) fn set_finger(&mut self, finger: Finger) {
        let (kind, y) = match finger {
            Finger::Up => (0, 0),
            Finger::Spent => (1, 0),
            Finger::Pressing(y) => (2, y),
            Finger::Scrolling(y) => (3, y),
        };
        self.set_register(Register::Finger, kind);
        self.set_register(Register::FingerY, y.into());
        self.put(PRESSED, matches!(finger, Finger::Pressing(_)).into());
    }

    /// A finger that is down must not press what has come under it.
    pub(crate) fn spend_finger(&mut self) {
        if self.finger() != Finger::Up {
            self.set_finger(Finger::Spent);
        }
    }

    pub(super) fn tap(&mut self, x: u16, y: u16, events: &mut Events) {
        self.spend_finger();
        let (x, y) = (coordinate(x), coordinate(y));
        if let Some((control, area)) = self.focus_at(x, y, events)
            && self.land_on(control, y - area.top)
        {
            self.activate(control, area, x, events);
        }
    }

    pub(super) fn hold(&mut self, x: u16, y: u16, events: &mut Events) {
        let (x, y) = (coordinate(x), coordinate(y));
        let finger = self.finger();
        let held = match finger {
            Finger::Up => self.focus_at(x, y, events),
            Finger::Spent => None,
            Finger::Pressing(_) | Finger::Scrolling(_) => self.held(),
        };
        let Some((control, area)) = held else { return self.set_finger(Finger::Spent) };
        let next = match (finger, &*control.actions) {
            (Finger::Up | Finger::Pressing(_), [Action::Slide(value, track), ..]) => {
                self.slide(*value, track, area, x, events);
                Finger::Pressing(y)
            }
            (Finger::Pressing(start) | Finger::Scrolling(start), _) => {
                let resting = if is_inside(area, x, y) { finger } else { Finger::Spent };
                self.drag(control, finger, start - y, y, events).unwrap_or(resting)
            }
            _ => {
                let can_press = self.land_on(control, y - area.top);
                if can_press { Finger::Pressing(y) } else { Finger::Scrolling(y) }
            }
        };
        self.set_finger(next);
    }

    /// A finger that lifts works the control that it pressed, and no other.
    pub(super) fn lift(&mut self, x: u16, y: u16, events: &mut Events) {
        let finger = self.finger();
        self.set_finger(Finger::Up);
        match (finger, self.held()) {
            // This was a tap that was too quick to see.
            (Finger::Up, _) => self.tap(x, y, events),
            (Finger::Pressing(_), Some((control, area))) => {
                let (x, y) = (coordinate(x), coordinate(y));
                if is_inside(area, x, y) || matches!(*control.actions, [Action::Slide(..), ..]) {
                    self.activate(control, area, x, events);
                }
            }
            _ => {}
        }
    }

    /// Tells a control that a finger has landed so far below its top. Returns whether a press may follow.
    fn land_on(&mut self, control: &Control, down: i16) -> bool {
        match &*control.actions {
            [Action::Use(value, handler), ..] => handler.tap(*value, self, down),
            _ => true,
        }
    }

    /// Presses a control. During an edit its left and right thirds step the draft, and its middle confirms.
    fn activate(&mut self, control: &Control, area: Rect, x: i16, events: &mut Events) {
        let third = 3 * (i32::from(x) - i32::from(area.left)) / i32::from(area.width()) - 1;
        match *control.actions {
            [Action::Slide(value, ref track), ..] => self.slide(value, track, area, x, events),
            _ if self.is_on_pad() => {}
            _ if self.is_editing() && third != 0 => {
                self.turn_control(third, events);
                return;
            }
            [Action::Edit(value), .., Action::Pad(text, ref pad)] if !self.is_editing() => {
                return pad.open(text, value, self);
            }
            _ => {}
        }
        self.press(events);
    }

    /// Gives the focus to the control at a place. That cancels any other's edit, unless the number pad is open.
    fn focus_at(&mut self, x: i16, y: i16, events: &mut Events) -> Option<(&'a Control, Rect)> {
        let scope = self.scope()?;
        let hit = scope.controls.iter().enumerate().rev().find_map(|(index, control)| {
            self.place(scope, control).filter(|&area| is_inside(area, x, y)).map(|area| (index as i32, control, area))
        });
        if !scope.is_pad && hit.is_none_or(|(index, ..)| index != self.word(scope.focus)) {
            self.cancel_edit(events);
        }
        let (index, control, area) = hit?;
        self.put(scope.focus, index);
        self.note_target();
        // Cancelling a live edit can disable what was touched, or open a dialog over it.
        self.focused().filter(|&focused| core::ptr::eq(focused, control)).map(|_| (control, area))
    }

    fn held(&self) -> Option<(&'a Control, Rect)> {
        let control = self.focused()?;
        Some((control, self.place(self.scope()?, control)?))
    }

    /// Where a control is now, unless it is hidden or scrolled away.
    pub(super) fn place(&self, scope: &Scope, control: &Control) -> Option<Rect> {
        let values = self.values();
        let mut shift = Shift::NONE;
        if let Some((scroller, row)) = control.row() {
            shift.y = scope.scrollers.get(usize::from(scroller))?.offset(&values, row)?;
        }
        values.holds(&control.enabled).then_some(control.area.shifted(shift))
    }

    fn slide(&mut self, value: u16, track: &Track, area: Rect, x: i16, events: &mut Events) {
        if !self.is_editing() {
            self.begin_edit(value);
        }
        let low = self.values().eval(&track.ends.0);
        let high = self.values().eval(&track.ends.1);
        if low == crate::parts::MISSING || high <= low {
            return;
        }
        let left = area.left + track.margins.0;
        let right = (area.right - track.margins.1).max(left + 1);
        let along = (x.clamp(left, right - 1) - left) as u32;
        let width = (right - left) as u32;
        let range = self.range(value);
        let steps = high.abs_diff(low) / range.step.unsigned_abs().max(1);
        // The first and last pixels are the ends, however many steps there are.
        let reached = match along {
            _ if along + 1 == width => steps,
            0 => 0,
            _ => crate::widget::scale(2 * along + 1, 2 * width, steps.saturating_add(1)).min(steps),
        };
        self.set_draft(value, range.clamp(i64::from(low) + i64::from(reached) * i64::from(range.step)), events);
    }

    /// Scrolls the menu or list that a control is in, if it is in one, and returns what the finger is doing now. It
    /// has gone `travel` pixels up, to `y`.
    fn drag(&mut self, control: &Control, finger: Finger, travel: i16, y: i16, events: &mut Events) -> Option<Finger> {
        let scope = self.scope()?;
        let pitch = match (control.row(), &*control.actions) {
            (Some((scroller, _)), _) => scope.scrollers.get(usize::from(scroller))?.pitch,
            (_, [Action::Use(_, handler), ..]) => handler.pitch()?,
            _ => return None,
        };
        // A row goes by at two thirds of its height, so a finger that rests between two does not shake them.
        let pitch = i32::from(pitch.max(1));
        let travel = i32::from(travel);
        let rows = (travel + travel.signum() * (pitch / 3)) / pitch;
        if rows == 0 {
            return Some(finger);
        }
        self.cancel_edit(events);
        match (control.row(), &*control.actions) {
            (Some((scroller, _)), _) => self.scroll_menu(scope, scroller, rows),
            (_, [Action::Use(value, handler), ..]) => handler.scroll(*value, self, rows),
            _ => {}
        }
        self.note_target();
        Some(Finger::Scrolling((i32::from(y) + travel - rows * pitch).clamp(0, i16::MAX.into()) as i16))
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
