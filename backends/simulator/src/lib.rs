//! A panel in memory. It sees only bytes, so its picture proves everything that made them.
//!
//! It is stricter than hardware: a frame whose effect no guide or field note settles is recorded as a [`Fault`].
//! It then paints its best guess, so that other people's traffic can still be looked at.
//!
//! ```
//! use dwin_ui_simulator::{Hardware, Simulator};
//!
//! let mut panel = Simulator::new(Hardware::default());
//! panel.feed(&[0xAA, 0x01, 0xF8, 0x00, 0xCC, 0x33, 0xC3, 0x3C, 0xAA, 0x3D, 0xCC, 0x33, 0xC3, 0x3C]);
//! assert_eq!(panel.picture().get(10, 10), Some(0xF800));
//! assert!(panel.take_faults().is_empty());
//! ```

mod codes;
mod describe;
mod execute;
mod family;
mod framebuffer;
mod io;
mod noise;
mod panel;
mod pictures;
mod quirk;
mod snapshot;
mod store;
mod text;

pub use dwin_ui_assets::Picture;
pub use noise::Noise;
pub use panel::{Executed, Fault, Hardware, Simulator};
pub use quirk::Quirk;
pub use snapshot::{ACCEPT_VARIABLE, assert_picture, compare_picture};
