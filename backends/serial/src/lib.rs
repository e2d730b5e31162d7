//! Turns what must be drawn into the cheapest frames that are certain to draw it.
//!
//! A [`Transmitter`] does so for the change between two scenes, and the targets in [`draw`] for pixels. Nothing
//! here reads a clock: callers pass time in and take bytes out.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod device;
pub mod draw;
mod family;
mod fingers;
mod heal;
mod link;
mod pace;
mod paint;
mod plan;
mod profile;
mod transmit;
mod wire;

pub use device::DeviceError;
pub use family::exports::{self as families, *};
pub use link::{Link, LinkEvent};
pub use pace::Paced;
#[doc(hidden)]
pub use plan::cheapest_sweep;
pub use profile::Profile;
pub use transmit::{Cost, Job, Transmitter};
