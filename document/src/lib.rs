//! Compiles a RON document into a [`Design`](dwin_ui_widgets::Design), the files that its panel needs, and Rust.
//!
//! ```
//! use dwin_ui_document::Loader;
//!
//! let document = Loader::new().parse("hello.ron", r#"Ui(pages: {"home": Label("Hello")})"#)?;
//! assert_eq!(document.design().size, (272, 480));
//! # Ok::<(), dwin_ui_document::Diagnostics>(())
//! ```

mod artwork;
pub mod blueprint;
mod color;
mod compiler;
mod component;
mod condition;
mod diagnostic;
mod document;
mod element;
mod encoding;
mod fields;
mod font;
mod generate;
pub mod limits;
mod lower;
mod panel;
mod stamps;
mod style;
mod syntax;
mod template;
mod tree;
mod values;
mod widget;

pub use diagnostic::{Diagnostic, Diagnostics, Severity, suggestion};
pub use document::{Document, Loader, WidgetBox};
pub use encoding::{decode_text, read_text};
pub use font::{is_drawable, normalize};
pub use generate::module_name;
pub use panel::Panel;
