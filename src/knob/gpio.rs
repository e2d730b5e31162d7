//! A knob on the pins of a Linux board.

#[cfg(target_os = "linux")]
mod linux;

use std::time::{Duration, Instant};

use super::Knob;
use crate::{Error, Input};
#[cfg(target_os = "linux")]
use linux::Pins;

/// Only a button that is held, or has just moved, needs time to pass.
const SETTLED_AFTER: Duration = Duration::from_millis(100);
const SHORT_WAIT: Duration = Duration::from_millis(20);
const LONG_WAIT: Duration = Duration::from_secs(1);

/// A knob on three GPIO lines, each pulled up and switched to ground. It opens only on Linux.
///
/// ```no_run
/// use dwin_ui::knob::{GpioKnob, Knob};
///
/// let mut knob = GpioKnob::open(None, [19, 26, 13], Knob::new())?;
/// if let Some(input) = knob.wait(false)? {
///     println!("{input:?}");
/// }
/// # Ok::<(), dwin_ui::Error>(())
/// ```
pub struct GpioKnob {
    pins: Pins,
    knob: Knob,
    born: Instant,
    last_edge: Instant,
}

impl GpioKnob {
    /// `lines` are those of A, B and the button. `chip` is a path or a label; by default it is the one behind a
    /// Raspberry Pi's header, or else `/dev/gpiochip0`.
    pub fn open(chip: Option<&str>, lines: [u32; 3], mut knob: Knob) -> Result<Self, Error> {
        let pins = Pins::open(chip, lines)?;
        let [a, b, is_released] = pins.levels;
        knob.sample(0, a, b, !is_released);
        let born = Instant::now();
        Ok(Self { pins, knob, born, last_edge: born })
    }

    /// Waits for one edge, and for no more than a second. The kernel queues edges, so a fast turn loses none.
    pub fn wait(&mut self, accelerate: bool) -> Result<Option<Input>, Error> {
        let is_still = self.pins.levels[2] && self.last_edge.elapsed() > SETTLED_AFTER;
        if self.pins.follow_edge(if is_still { LONG_WAIT } else { SHORT_WAIT })? {
            self.last_edge = Instant::now();
        }
        let [a, b, is_released] = self.pins.levels;
        self.knob.accelerate(accelerate);
        Ok(self.knob.sample(self.born.elapsed().as_millis() as u32, a, b, !is_released))
    }
}

#[cfg(not(target_os = "linux"))]
struct Pins {
    levels: [bool; 3],
    never: std::convert::Infallible,
}

#[cfg(not(target_os = "linux"))]
impl Pins {
    fn open(_: Option<&str>, _: [u32; 3]) -> Result<Self, Error> {
        Err(Error::Link("a knob on GPIO needs Linux".into()))
    }

    fn follow_edge(&mut self, _: Duration) -> Result<bool, Error> {
        match self.never {}
    }
}
