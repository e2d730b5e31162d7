//! The Klipper screen on the simulator, against a mock of Moonraker and with a virtual clock.

mod bench;
mod connection;
mod files;
mod mock;
mod pages;
mod printing;
mod safety;
