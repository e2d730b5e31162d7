//! Compiles a RON document into a [`Design`](dwin_ui_widgets::Design), the files that its panel needs, and Rust.
//!
//! ```
//! use dwin_ui_document::Loader;
//!
//! let document = Loader::new().parse("hello.ron", r#"Ui(version: 2, pages: {"home": Label("Hello")})"#)?;
//! assert_eq!(document.design().size, (272, 480));
//! # Ok::<(), dwin_ui_document::Diagnostics>(())
//! ```

// What the passes hand to each other.
mod artwork;
mod diagnostic;
mod element;
mod encoding;
mod expr;
mod fields;
mod font;
pub mod limits;
mod looks;
mod panel;
mod report;
mod schema;
mod sources;
mod stamps;
mod state;
mod term;
mod typesetter;

// The passes. `loader` runs them in the order syntax, include, expand, model, resolve, layout, lower and pack.
mod expand;
mod include;
mod layout;
mod lower;
pub mod model;
mod pack;
mod resolve;
mod syntax;
mod widgets;

// What is built on them.
pub mod blueprint;
mod document;
mod generate;
mod loader;
mod upgrade;

pub use artwork::TextRoom;
pub use diagnostic::{Diagnostic, Diagnostics, Severity, suggestion};
pub use document::{Document, WidgetBox};
pub use encoding::{decode_text, read_text};
pub use font::{is_drawable, normalize};
pub use generate::module_name;
pub use loader::Loader;
pub use panel::Panel;
pub use upgrade::Upgrade;
