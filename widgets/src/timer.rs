use crate::State;
use crate::design::HISTORY;
use crate::parts::{PAGE, Ref};

/// Counts periods in `slot`, from when one of `values` was set.
#[derive(Clone, Debug)]
pub struct Timer {
    pub slot: u16,
    /// In milliseconds.
    pub period: u32,
    pub values: Ref<[u16]>,
    /// A marquee's timer counts for ever while this page is shown, and restarts with it. A toast's has no page: it
    /// counts to one, and restarts even if its value is set to the same again.
    pub page: Option<u16>,
}

impl State<'_> {
    /// Lets time pass. Returns whether that changed the view.
    pub fn advance(&mut self, milliseconds: u32) -> bool {
        let mut ticked = false;
        for (timer, phase) in self.design.running_timers() {
            if runs(timer, self) {
                let elapsed = (self.word(phase) as u32).saturating_add(milliseconds);
                let period = timer.period.max(1);
                let ticks = self.word(timer.slot).wrapping_add((elapsed / period) as i32);
                ticked |= self.put(timer.slot, if timer.page.is_some() { ticks } else { (ticks != 0).into() });
                self.put(phase, (elapsed % period) as i32);
            }
        }
        ticked
    }

    /// The milliseconds until time next changes anything.
    pub fn next_tick(&self) -> Option<u32> {
        let running = self.design.running_timers().filter(|(timer, _)| runs(timer, self));
        running.map(|(timer, phase)| timer.period.saturating_sub(self.word(phase) as u32).max(1)).min()
    }

    /// Restarts the timers of a value that was set, or those of the page.
    pub(crate) fn restart_timers(&mut self, value: Option<u16>, changed: bool) {
        for (timer, phase) in self.design.running_timers() {
            let concerned = value.map_or(timer.page.is_some(), |value| timer.values.contains(&value));
            if concerned && (changed || timer.page.is_none()) {
                self.put(timer.slot, 0);
                self.put(phase, 0);
            }
        }
    }
}

fn runs(timer: &Timer, state: &State<'_>) -> bool {
    timer.page.map_or(state.word(timer.slot) == 0, |page| state.word(PAGE) == i32::from(page))
}

impl crate::Design {
    /// Each timer, and the slot of the time since it last counted.
    fn running_timers(&self) -> impl Iterator<Item = (&Timer, u16)> {
        let first = self.view_len() + 4 + 2 * HISTORY;
        self.timers.iter().enumerate().map(move |(index, timer)| (timer, (first + 4 * index) as u16))
    }
}

to_source!(Timer { slot, period, values, page });
