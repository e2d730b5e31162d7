//! The T5UIC1 kernel, versions 1.2 to 2.3, and its clones. Colours are RGB565.

mod command;
mod decode;
mod encode;
mod models;
mod reply;
mod timing;

pub use command::{Blend, Command, Direction, Memory, Padding, RectMode, font_cell};
pub(crate) use models::TRAITS;
pub use reply::{Reply, ReplyParser};
pub use timing::Timing;
