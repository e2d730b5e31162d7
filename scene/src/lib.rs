//! What is on a screen, and which parts of it differ between two moments.
//!
//! A [`Scene`] is never stored: it produces its [`Item`]s when it is asked for an area. So the [`diff`] needs no
//! framebuffer and no heap, and its cost follows the size of the change rather than of the screen.
#![no_std]

mod bmp;
mod diff;
mod item;
mod moved;
mod rect;
mod region;
mod scene;
mod text;

pub use bmp::{BmpError, BmpImage};
pub use diff::{Difference, diff, diff_item};
pub use item::{Color, DrawFn, Item, Shape, Stamp};
pub use moved::{Move, Moved};
pub use rect::{Pieces, Rect};
pub use region::{Dirty, DirtyKind, Region};
pub use scene::{ChangedPart, Query, Scene, Shift, Transition};
pub use text::{Cell, Glyphs, MAX_RUN};
