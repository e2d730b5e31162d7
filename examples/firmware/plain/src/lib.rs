//! What the two menus share.
#![no_std]

use dwin_ui::Input;

/// Stands in for a knob: each is so many detents, or with 0 a press.
const KNOB: [i32; 7] = [0, 5, 0, 1, 0, 1, 0];

pub fn inputs() -> impl Iterator<Item = Input> {
    core::hint::black_box(&KNOB).iter().map(|&detents| if detents == 0 { Input::Press } else { Input::Turn(detents) })
}
