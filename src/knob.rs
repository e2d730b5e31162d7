//! Turns the levels of a rotary encoder and its button into [`Input`].
//!
//! ```
//! use dwin_ui::Input;
//! use dwin_ui::knob::Knob;
//!
//! let mut knob = Knob::new();
//! let levels = [(true, true), (true, false), (false, false), (false, true), (true, true)];
//! let inputs: Vec<Input> = (0..).zip(levels).filter_map(|(now, (a, b))| knob.sample(now, a, b, false)).collect();
//! assert_eq!(inputs, [Input::Turn(1)]);
//! ```

#[cfg(feature = "gpio")]
mod gpio;

use embedded_hal::digital::InputPin;

use crate::Input;
#[cfg(feature = "gpio")]
pub use gpio::GpioKnob;

/// Detents closer together than this, in milliseconds, are a spin.
const SPIN: u32 = 40;
/// Each so many detents of a spin add one to the step.
const DETENTS_PER_GEAR: u8 = 3;

/// Decodes a knob. Sample it on every edge, or about once a millisecond.
///
/// The [module](self) has an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Knob {
    /// The changes of level from one detent to the next: 4, 2 or 1.
    pub pulses_per_detent: u8,
    /// Swaps clockwise and anticlockwise. Unswapped, `b` changes first when it turns clockwise, as on an Ender's
    /// cable. The Voxelab Aquila's knob needs this set.
    pub reversed: bool,
    /// The milliseconds for which the button must be steady.
    pub debounce: u32,
    /// The milliseconds after which a press is a long one.
    pub long_press: u32,
    /// The most steps that one detent of a spin can count for, while [`Self::accelerate`] is on.
    pub top_gear: u8,
    accelerates: bool,
    /// Where it is in the cycle of four, and where it was at its first sample.
    phase: Option<(u8, u8)>,
    pulses: i8,
    spin: (u8, i8),
    last_detent: u32,
    /// The button's level and since when, and its level once that was steady.
    contact: (bool, u32),
    is_down: bool,
    is_reported: bool,
}

impl Default for Knob {
    fn default() -> Self {
        Self::new()
    }
}

impl Knob {
    /// Set for the knob of an Ender 3 V2.
    pub const fn new() -> Self {
        Self {
            pulses_per_detent: 4,
            reversed: false,
            debounce: 20,
            long_press: 600,
            top_gear: 5,
            accelerates: false,
            phase: None,
            pulses: 0,
            spin: (0, 0),
            last_detent: 0,
            contact: (false, 0),
            is_down: false,
            is_reported: false,
        }
    }

    /// Turns acceleration on or off. Pass it `is_editing_number()`, so that menus never skip.
    pub fn accelerate(&mut self, on: bool) {
        self.accelerates = on;
    }

    /// Takes the levels at `now` milliseconds. The clock may wrap.
    pub fn sample(&mut self, now: u32, a: bool, b: bool, pressed: bool) -> Option<Input> {
        if pressed != self.contact.0 {
            self.contact = (pressed, now);
        }
        self.turn(now, u8::from(a != b) + 2 * u8::from(!a)).or_else(|| self.button(now))
    }

    /// Reads the levels from pins. The button's pin is low while it is pressed.
    pub fn read<E>(
        &mut self,
        now: u32,
        a: &mut impl InputPin<Error = E>,
        b: &mut impl InputPin<Error = E>,
        button: &mut impl InputPin<Error = E>,
    ) -> Result<Option<Input>, E> {
        Ok(self.sample(now, a.is_high()?, b.is_high()?, button.is_low()?))
    }

    fn turn(&mut self, now: u32, phase: u8) -> Option<Input> {
        let (last, rest) = self.phase.unwrap_or((phase, phase));
        self.phase = Some((phase, rest));
        // A contact that bounces goes there and back, and cancels out. A missed sample goes on as it was going.
        self.pulses += match phase.wrapping_sub(last) % 4 {
            1 => 1,
            3 => -1,
            2 => 2 * self.pulses.signum(),
            _ => return None,
        };
        let per_detent = if matches!(self.pulses_per_detent, 1 | 2) { self.pulses_per_detent } else { 4 };
        // Counting starts afresh at each detent, so a lost pulse does not put later ones out of step.
        if phase.wrapping_sub(rest) % per_detent != 0 && self.pulses.unsigned_abs() < 8 {
            return None;
        }
        let pulses = core::mem::take(&mut self.pulses);
        if 2 * pulses.unsigned_abs() < per_detent {
            return None;
        }
        let direction = if self.reversed { -pulses.signum() } else { pulses.signum() };
        let spins = self.accelerates && direction == self.spin.1 && now.wrapping_sub(self.last_detent) < SPIN;
        self.spin = (if spins { self.spin.0.saturating_add(1) } else { 0 }, direction);
        self.last_detent = now;
        let gear = (1 + self.spin.0 / DETENTS_PER_GEAR).min(self.top_gear.max(1));
        Some(Input::Turn(i32::from(direction) * i32::from(gear)))
    }

    fn button(&mut self, now: u32) -> Option<Input> {
        let level = self.contact.0;
        let steady = now.wrapping_sub(self.contact.1);
        if steady < self.debounce {
            return None;
        }
        let was_down = core::mem::replace(&mut self.is_down, level);
        match (was_down, level) {
            (true, false) => (!core::mem::take(&mut self.is_reported)).then_some(Input::Press),
            (_, true) if steady >= self.long_press => {
                (!core::mem::replace(&mut self.is_reported, true)).then_some(Input::LongPress)
            }
            _ => None,
        }
    }
}
