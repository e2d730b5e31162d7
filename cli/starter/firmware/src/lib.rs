//! The application. It knows no chip, so it is tested on a computer.
#![no_std]

use dwin_ui::Input;
use dwin_ui::runtime::Event;

dwin_ui::include_ui!(pub screen);

/// Counts the seconds since it was last started.
pub struct Timer {
    screen: screen::Screen,
    started: u32,
}

impl Timer {
    /// `now` is a clock in milliseconds, here and below.
    pub fn new(now: u32) -> Self {
        let mut screen = screen::new();
        screen.set_healing(5);
        Self { screen, started: now }
    }

    /// Takes what the knob did, as `dwin_ui::knob::Knob` decodes it from the pins.
    pub fn input(&mut self, now: u32, input: Input) {
        if self.screen.input(input).any(|event| event == Event::Action(screen::actions::RESTART)) {
            self.started = now;
        }
    }

    /// Gives the bytes that are due for the panel. It never waits.
    pub fn poll<'a>(&mut self, now: u32, buffer: &'a mut [u8]) -> &'a [u8] {
        let seconds = now.wrapping_sub(self.started) / 1000;
        // A number with no range takes any count.
        _ = self.screen.set(screen::values::SECONDS, seconds as i32);
        let count = self.screen.poll(now, buffer);
        &buffer[..count]
    }
}
