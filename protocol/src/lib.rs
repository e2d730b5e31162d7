//! The wire protocol of DWIN serial screens: framing, typed commands and replies, and processing times.
//!
//! Nothing here allocates, does I/O or reads a clock.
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

mod error;
mod frame;
mod geometry;
mod reader;
pub mod t5uic1;

pub use error::Error;
pub use frame::{Checksum, Frame, HEAD, MAX_DATA, MAX_FRAME, Splitter, TAIL, safe_prefix};
pub use geometry::{Area, Point, Points, Rotation};
