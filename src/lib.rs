//! A retained-mode user interface for DWIN serial screens. Declare it in RON, set values, and only what changed is sent
//! over the serial link.
//!
//! ```
//! # #[cfg(feature = "std")] {
//! use dwin_ui::Ui;
//!
//! let source = r#"Ui(version: 2, values: {"nozzle": Number(20)}, pages: {"home": Label("Nozzle {nozzle:3}")})"#;
//! let mut ui = Ui::parse(source)?;
//! let mut line = Vec::new();
//! ui.update(&mut line)?;
//!
//! ui.set("nozzle", 21)?;
//! assert_eq!(ui.update(&mut line)?.bytes, 22);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | run a document on a host | `Ui`, and `Connection` for a serial port |
//! | test or preview it | `Simulation` |
//! | build it into firmware | `build`, [`include_ui!`] and [`runtime`] |
//! | draw with embedded-graphics | [`draw`] |
//!
//! With default features off the crate needs neither `std` nor a heap, and knows only the T5UIC1's family. The
//! features `t5l-ta`, `k600`, `ender3v3se` and `dgus2` each add another.
#![cfg_attr(not(feature = "std"), no_std)]

pub mod knob;
#[cfg(all(doctest, feature = "std"))]
mod manual;
pub mod runtime;

pub use dwin_ui_protocol as protocol;
pub use dwin_ui_serial::families::*;
pub use dwin_ui_serial::{Cost, DeviceError, Link, LinkEvent, Paced, Profile, draw};
#[doc(hidden)]
pub use dwin_ui_widgets::parts;
pub use dwin_ui_widgets::{Brush, CustomWidget, Decimal, Input};

#[cfg(feature = "std")]
mod host;
#[cfg(feature = "std")]
pub use host::*;

/// Declares the module that `dwin_ui::build` made from a document, named after its file.
///
/// It holds `new()`, the type `Screen`, and the modules `values`, `pages`, `actions`, `controls` and `icons`.
#[macro_export]
macro_rules! include_ui {
    ($visibility:vis $name:ident) => {
        #[allow(dead_code, missing_docs, non_camel_case_types, non_upper_case_globals, clippy::all)]
        $visibility mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));
        }
    };
}
