/// The brightness, and dimming after idle time. Times are in milliseconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Backlight {
    pub awake: u8,
    pub dimmed: u8,
    /// How long it waits for input before it dims, or 0 for ever.
    pub patience: u32,
    pub idle: u32,
}

impl Backlight {
    pub const FULL: Self = Self { awake: u8::MAX, dimmed: 0, patience: 0, idle: 0 };

    fn is_dimmed(&self) -> bool {
        self.patience > 0 && self.idle >= self.patience
    }

    pub fn is_dimmed_to_black(&self) -> bool {
        self.is_dimmed() && self.dimmed == 0
    }

    pub fn level(&self) -> u8 {
        if self.is_dimmed() { self.dimmed.min(self.awake) } else { self.awake }
    }

    pub fn pass(&mut self, milliseconds: u32) {
        self.idle = self.idle.saturating_add(milliseconds);
    }

    pub fn next_change(&self) -> Option<u32> {
        self.patience.checked_sub(self.idle).filter(|&left| left > 0)
    }
}
