//! Tests of the whole chain, from a document or a drawing to the simulator's pixels.

mod bad_input;
#[path = "../../examples/support/comparison.rs"]
#[allow(dead_code, reason = "times are for the benchmark")]
mod comparison;
mod costs;
mod drawing;
mod drivers;
mod ender;
mod faults;
mod healing;
mod incremental;
mod interaction;
mod knob;
mod manual;
mod panels;
mod random;
#[path = "../../examples/support/scenes.rs"]
mod scenes;
mod support;
