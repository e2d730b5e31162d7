//! Places boxes in rows, columns, grids and stacks.
//!
//! Each axis is solved alone, widths first, so that the height of wrapped text can follow its width.
//!
//! ```
//! use dwin_ui_layout::{Axis, Child, Container, Flow, Length, Span};
//!
//! let row = Container { gap: 4, ..Container::new(Flow::Row) };
//! let children = [Child::new(Length::Fit, 20), Child::new(Length::Fill(1), 0)];
//! let mut spans = [Span::default(); 2];
//! row.place(Axis::Horizontal, Span { start: 0, length: 100 }, &children, &mut spans);
//! assert_eq!(spans[1], Span { start: 24, length: 76 });
//! ```
#![no_std]

mod container;
mod measure;

pub use container::{Container, Flow};
pub use measure::{Align, Axis, Child, Length, Span};
