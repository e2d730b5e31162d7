//! All that needs an operating system.

#[cfg(feature = "tokio")]
mod async_connection;
mod canvas;
mod codegen;
mod connection;
mod error;
mod port;
pub mod script;
mod simulation;
mod testing;
mod ui;
mod value;

#[cfg(feature = "tokio")]
pub use async_connection::{AsyncConnection, ConnectionError, ConnectionEvent, UiHandle};
pub use canvas::Canvas;
pub use codegen::{build, build_as, build_with};
pub use connection::Connection;
pub use dwin_ui_assets as assets;
pub use dwin_ui_document as document;
pub use dwin_ui_document::{Document, Loader, blueprint, model};
pub use dwin_ui_simulator as simulator;
pub use error::Error;
pub use port::Port;
pub use simulation::Simulation;
pub use testing::TestReport;
pub use ui::Ui;
pub use value::{Event, ListRow, Value};
