//! The wire protocol of DWIN serial screens: framing, typed commands and replies, and processing times.
//!
//! Each [`Family`] has a module. Nothing here allocates, does I/O or reads a clock.
//!
//! ```
//! use dwin_ui_protocol::{Checksum, Frame, t5uic1::Command};
//!
//! let mut frame = Frame::new();
//! let bytes = Command::Clear { color: 0x001F }.encode(Checksum::None, &mut frame)?;
//! assert_eq!(bytes, [0xAA, 0x01, 0x00, 0x1F, 0xCC, 0x33, 0xC3, 0x3C]);
//! # Ok::<(), dwin_ui_protocol::Error>(())
//! ```
#![no_std]

mod capability;
#[cfg(feature = "classic")]
pub mod classic;
#[cfg(feature = "dgus2")]
pub mod dgus;
#[cfg(feature = "ender3v3se")]
pub mod ender3v3se;
mod error;
mod family;
mod frame;
mod geometry;
pub mod jpeg;
#[cfg(feature = "k600")]
pub mod k600;
mod model;
mod reader;
#[cfg(any(feature = "classic", feature = "dgus2"))]
mod scanner;
pub mod t5uic1;
#[cfg(feature = "t5l-ta")]
pub mod ta;
#[cfg(any(feature = "classic", feature = "dgus2"))]
mod table;
mod time;

pub use capability::Capability;
pub use error::Error;
pub use family::{Family, FileFormat, Finger, Traits};
pub use frame::{Checksum, Frame, HEAD, MAX_DATA, MAX_FRAME, Splitter, TAIL, safe_prefix};
pub use geometry::{Area, Areas, Point, Points, Rotation};
pub use model::{Model, Opcodes, STEADY_BACKLIGHT};
pub use time::Time;
