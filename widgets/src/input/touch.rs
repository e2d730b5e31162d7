use dwin_ui_scene::{Rect, Shift};

use crate::parts::{Action, Control, DRAFT, EDITING, Scope};
use crate::{Events, State};

impl State<'_> {
    /// A tap presses the control under it. During an edit the control's left and right thirds step the draft, its
    /// middle confirms, and a tap elsewhere cancels.
    pub(super) fn tap(&mut self, x: u16, y: u16, events: &mut Events) {
        let (Some(scope), Ok(x), Ok(y)) = (self.scope(), i16::try_from(x), i16::try_from(y)) else { return };
        let hit = scope.controls.iter().enumerate().rev().find_map(|(index, control)| {
            self.place(scope, control)
                .filter(|area| area.overlaps(&Rect::new(x, y, 1, 1)))
                .map(|area| (index, control, area))
        });
        if hit.is_none_or(|(index, ..)| self.put(scope.focus, index as i32)) {
            self.put(EDITING, 0);
        }
        let Some((_, control, area)) = hit else { return };
        let (along, width) = (u32::from((x - area.left) as u16), u32::from(area.width() as u16));
        match control.actions.first() {
            Some(&Action::Slide(value)) => {
                let (min, max, step) = self.value(value).map_or((0, 0, 1), |value| value.kind.range());
                let steps = max.abs_diff(min) / step.unsigned_abs().max(1);
                let reached = crate::widget::scale(2 * along + 1, 2 * width, steps.saturating_add(1)).min(steps);
                self.begin_edit(value);
                self.put(DRAFT, min.wrapping_add((reached as i32).wrapping_mul(step)));
            }
            _ if self.word(EDITING) != 0 && 3 * along / width != 1 => {
                self.turn_control((3 * along / width) as i32 - 1);
                return;
            }
            Some(Action::Use(value, gadget)) if !gadget.tap(*value, self, y - area.top) => return,
            _ => {}
        }
        self.press(events);
    }

    /// Where a control is now, unless it is hidden or scrolled away.
    fn place(&self, scope: &Scope, control: &Control) -> Option<Rect> {
        let values = self.values();
        let mut shift = Shift::NONE;
        if let Some((scroller, row)) = control.row {
            shift.y = scope.scrollers.get(usize::from(scroller))?.offset(&values, row)?;
        }
        values.holds(&control.enabled).then_some(control.area.shifted(shift))
    }
}
