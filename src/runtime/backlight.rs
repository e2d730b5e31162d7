/// The brightness, and dimming after idle time. Times are in milliseconds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Backlight {
    /// The last level above 0 that was set, and whether 0 was set after it.
    awake: u8,
    is_off: bool,
    pub dimmed: u8,
    /// How long it waits for input before it dims, or 0 for ever.
    pub patience: u32,
    pub idle: u32,
}

impl Backlight {
    pub const FULL: Self = Self { awake: u8::MAX, is_off: false, dimmed: 0, patience: 0, idle: 0 };

    fn is_dimmed(&self) -> bool {
        self.patience > 0 && self.idle >= self.patience
    }

    pub fn set(&mut self, level: u8) {
        self.is_off = level == 0;
        if level > 0 {
            self.awake = level;
        }
    }

    pub fn wake(&mut self) {
        self.is_off = false;
        self.idle = 0;
    }

    pub fn level(&self) -> u8 {
        match (self.is_off, self.is_dimmed()) {
            (true, _) => 0,
            (false, true) => self.dimmed.min(self.awake),
            (false, false) => self.awake,
        }
    }

    pub fn pass(&mut self, milliseconds: u32) {
        self.idle = self.idle.saturating_add(milliseconds);
    }

    pub fn next_change(&self) -> Option<u32> {
        self.patience.checked_sub(self.idle).filter(|&left| left > 0)
    }
}
