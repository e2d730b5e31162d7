use crate::parts::{Computation, MISSING, PAGE, Ref, Values};
use crate::{Design, State};

/// Counts periods in `slot`, from when one of `values` was set.
#[derive(Clone, Debug)]
pub struct Timer {
    pub slot: u16,
    /// In milliseconds.
    pub period: u32,
    pub values: Ref<[u16]>,
    pub purpose: Purpose,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    /// It counts for ever while this page is shown, and restarts with it.
    Marquee(u16),
    /// It counts to one, and restarts even if its value is set to the same again.
    Toast,
    /// The same, and then the reading in this slot goes missing.
    Stale(u16),
}

/// Where a timer's count stands in a cycle of `count` steps.
#[derive(Debug)]
pub struct Phase {
    pub slot: u16,
    pub count: i32,
}

impl Computation for Phase {
    fn eval(&self, values: &Values<'_>) -> i32 {
        values.word(self.slot).checked_rem_euclid(self.count).unwrap_or(0)
    }

    #[cfg(feature = "alloc")]
    fn reads(&self) -> u32 {
        crate::parts::bit(self.slot)
    }
}

impl State<'_> {
    /// Lets time pass. Returns whether that changed the view.
    pub fn advance(&mut self, milliseconds: u32) -> bool {
        self.count_guard_down(milliseconds);
        let mut has_ticked = false;
        for (timer, phase) in self.design.timers_and_phases() {
            if !self.is_running(timer) {
                continue;
            }
            let elapsed = (self.word(phase) as u32).saturating_add(milliseconds);
            let periods = elapsed / timer.period.max(1);
            self.put(phase, (elapsed % timer.period.max(1)) as i32);
            if periods > 0 {
                self.tick(timer, periods);
                has_ticked = true;
            }
        }
        has_ticked
    }

    fn tick(&mut self, timer: &Timer, periods: u32) {
        let count = if timer.is_marquee() { self.word(timer.slot).wrapping_add(periods as i32) } else { 1 };
        self.put(timer.slot, count);
        if let Purpose::Stale(reading) = timer.purpose {
            self.put(reading, MISSING);
            self.settle();
        }
    }

    /// The milliseconds until time next changes anything.
    pub fn next_tick(&self) -> Option<u32> {
        let running = self.design.timers_and_phases().filter(|(timer, _)| self.is_running(timer));
        running.map(|(timer, phase)| timer.period.saturating_sub(self.word(phase) as u32).max(1)).min()
    }

    /// Restarts the timers of a value that was set.
    pub(crate) fn restart_timers(&mut self, value: u16, has_changed: bool) {
        self.restart(&|timer| timer.values.contains(&value) && (has_changed || !timer.is_marquee()));
    }

    /// Restarts the marquees that show a value, or else all.
    pub(crate) fn restart_marquees(&mut self, value: Option<u16>) {
        self.restart(&|timer| timer.is_marquee() && value.is_none_or(|value| timer.values.contains(&value)));
    }

    fn restart(&mut self, is_concerned: &dyn Fn(&Timer) -> bool) {
        for (timer, phase) in self.design.timers_and_phases().filter(|(timer, _)| is_concerned(timer)) {
            self.put(timer.slot, 0);
            self.put(phase, 0);
        }
    }

    fn is_running(&self, timer: &Timer) -> bool {
        match timer.purpose {
            Purpose::Marquee(page) => self.word(PAGE) == i32::from(page),
            Purpose::Toast | Purpose::Stale(_) => self.word(timer.slot) == 0,
        }
    }
}

impl Timer {
    fn is_marquee(&self) -> bool {
        matches!(self.purpose, Purpose::Marquee(_))
    }
}

impl Design {
    /// Each timer, and the slot of the time since it last counted.
    pub(crate) fn timers_and_phases(&self) -> impl Iterator<Item = (&Timer, u16)> {
        let first = self.first_timer_slot();
        self.timers.iter().enumerate().map(move |(index, timer)| (timer, (first + 4 * index) as u16))
    }
}

to_source!(Phase { slot, count });
to_source!(Timer { slot, period, values, purpose });
to_source!(
    enum Purpose {
        Marquee(page),
        Toast,
        Stale(reading),
    }
);
