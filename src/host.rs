//! All that needs an operating system.

mod canvas;
mod codegen;
mod connection;
mod error;
mod port;
pub mod script;
mod simulation;
mod ui;
mod value;

pub use canvas::Canvas;
pub use codegen::{build, build_with};
pub use connection::Connection;
pub use dwin_ui_assets as assets;
pub use dwin_ui_document as document;
pub use dwin_ui_document::{Document, Loader, blueprint};
pub use dwin_ui_simulator as simulator;
pub use error::Error;
pub use port::Port;
pub use simulation::Simulation;
pub use ui::Ui;
pub use value::{Event, Value};
