//! A Klipper screen for DWIN serial panels. Its pages are RON, and it talks to the printer through Moonraker.
//!
//! [`App`] does no I/O of its own. It is given what a [`Client`] hears and what the user does, and it sets the values of
//! a [`Ui`](dwin_ui::Ui). `dwin-ui klipper` joins it to a serial port, a knob and the preview.

mod app;
mod console;
mod files;
mod gcode;
mod moonraker;
mod outputs;
mod presets;
mod printer;
mod prompt;
pub mod screens;

pub use app::App;
pub use moonraker::{Address, ApiKey, Client, Notice, Request};
