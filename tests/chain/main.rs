//! Tests of the whole chain, from a document or a drawing to the simulator's pixels.

mod aim;
mod bad_input;
#[path = "../../examples/support/bad_line.rs"]
mod bad_line;
#[path = "../../examples/support/comparison.rs"]
#[allow(dead_code, reason = "times are for the benchmark")]
mod comparison;
mod costs;
mod devices;
mod drawing;
mod drivers;
mod ender;
mod families;
mod faults;
mod fonts;
mod format;
mod generated;
mod healing;
mod include;
mod incremental;
mod interaction;
mod knob;
mod lists;
mod manual;
mod panels;
mod pictures;
mod presses;
mod random;
mod readings;
mod reference;
#[path = "../../examples/support/scenes.rs"]
mod scenes;
mod scripts;
mod shaping;
mod support;
mod touch;
mod widgets;
