//! The document format as Rust types.
//!
//! A program can build a [`Ui`], or read one from any serde format, and give it to
//! [`Loader::compile`](crate::Loader::compile). Each field has the name and the meaning that it has in a document, and
//! a method of that name sets it. A field that a widget does not have fails to compile.
//!
//! ```
//! use dwin_ui_document::Loader;
//! use dwin_ui_document::model::widget::{Column, Label, Number};
//! use dwin_ui_document::model::{Ui, prelude::*, value};
//!
//! let ui = Ui::new().value("speed", value::Number::new(100).min(10).max(400)).page(
//!     "home",
//!     Column::new(widgets![Label::new("Speed").style("title"), Number::new("speed").unit("%").editable(true)]).gap(8),
//! );
//! let document = Loader::new().compile(&ui)?;
//! assert!(document.design().value("speed").is_some());
//!
//! // What `ron` writes is a document.
//! let text = ron::to_string(&ui)?;
//! assert_eq!(Loader::new().parse_model("speed.ron", &text)?, ui);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! ```compile_fail,E0599
//! use dwin_ui_document::model::{prelude::*, widget::Label};
//!
//! Label::new("Speed").gap(8);
//! ```
//!
//! Components and `include` belong to a document's text, and [`Loader::load_model`](crate::Loader::load_model) expands
//! them. In Rust, a function does a component's job.

mod collections;
mod common;
pub(crate) mod data;
pub(crate) mod format;
pub mod icon;
mod macros;
mod scalars;
mod ui;
pub mod value;

pub use collections::{Axes, Many, Map, TextOr};
pub(crate) use collections::{one_or_many, written_out};
pub use common::{Align, Appearance, Common, Control, Layout, Length, Padding, Style};
pub use format::Accepts;
pub use icon::Icon;
pub(crate) use macros::{keywords, record, serde_by_format, variants};
pub use scalars::{Condition, Limit, NameOrNumber, Scalar};
pub use ui::{Checksum, Defaults, Font, Panel, Picture, Ui};
pub use value::Value;

pub use crate::schema::{FieldInfo, RecordInfo};
pub use crate::widgets::{Widget, types as widget};

/// The methods that set the fields which all widgets have, and `widgets!`.
pub mod prelude {
    pub use super::common::{WithAppearance, WithControl, WithLayout, WithStyle};
    pub use super::value::WithEditing;
    pub use super::widget::WithDigits;
    pub use crate::widget_list as widgets;
}

/// A list of widgets of different kinds.
#[macro_export]
macro_rules! widget_list {
    ($($widget:expr),* $(,)?) => { ::std::vec![$($crate::model::Widget::from($widget)),*] };
}
