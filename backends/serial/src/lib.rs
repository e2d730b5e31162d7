//! Turns what must be drawn into the cheapest frames that are certain to draw it.
//!
//! A [`Transmitter`] does so for the change between two scenes, and the targets in [`draw`] for pixels. Nothing
//! here reads a clock: callers pass time in and take bytes out.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "k600")]
mod busy;
mod device;
mod dialect;
pub mod draw;
mod heal;
mod link;
mod pace;
mod paint;
mod plan;
mod profile;
#[cfg(feature = "dgus2")]
pub mod retained;
mod transmit;
mod wire;

#[cfg(feature = "k600")]
pub use busy::BusyLine;
#[cfg(feature = "dgus2")]
pub use device::dgus::DgusDevice;
#[cfg(feature = "k600")]
pub use device::k600::K600Device;
#[cfg(feature = "t5l-ta")]
pub use device::ta::TaDevice;
pub use device::{Device, DeviceError};
pub use link::{Link, LinkEvent};
pub use pace::Paced;
pub use profile::Profile;
pub use transmit::{Cost, Job, Transmitter};
