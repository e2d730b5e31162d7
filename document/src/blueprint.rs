//! Builds a screen in Rust. Each field has the name and the meaning that it has in a document.
//!
//! ```
//! use dwin_ui_document::blueprint::{Blueprint, column, label, number, value};
//!
//! let document = Blueprint::new()
//!     .value("speed", value::number(100).min(10).max(400))
//!     .page("home", column([label("Speed").style("title"), number("speed").unit("%").editable(true)]).gap(8))
//!     .build()?;
//! assert!(document.design().value("speed").is_some());
//! # Ok::<(), dwin_ui_document::Diagnostics>(())
//! ```

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use crate::{Diagnostics, Document, Loader};

/// What a field holds: a number, a flag, a text, a pair, a list, a map or a [`Node`].
#[derive(Clone, Debug)]
pub struct Literal(String);

macro_rules! literals {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Literal {
            fn from(value: $kind) -> Self {
                Self(format!("{value:?}"))
            }
        }
    )*};
}
literals!(bool, i32, u32, u16, u8, usize, f64, &str, String, &String);

fn joined(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<_>>().join(",\n")
}

impl Literal {
    /// A list.
    pub fn list(items: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self(format!("[{}]", joined(items.into_iter().map(|item| item.into().0))))
    }

    /// A map from names.
    pub fn map<'a, T: Into<Self>>(entries: impl IntoIterator<Item = (&'a str, T)>) -> Self {
        Self(format!("{{{}}}", joined(entries.into_iter().map(|(name, item)| format!("{name:?}: {}", item.into().0)))))
    }
}

impl<A: Into<Self>, B: Into<Self>> From<(A, B)> for Literal {
    fn from((one, other): (A, B)) -> Self {
        Self(format!("({}, {})", one.into().0, other.into().0))
    }
}

impl<T: Into<Self>, const N: usize> From<[T; N]> for Literal {
    fn from(items: [T; N]) -> Self {
        Self::list(items)
    }
}

impl<T: Into<Self>> From<Vec<T>> for Literal {
    fn from(items: Vec<T>) -> Self {
        Self::list(items)
    }
}

impl From<Node> for Literal {
    fn from(node: Node) -> Self {
        Self(format!(
            "{}({})",
            node.kind,
            joined(node.fields.into_iter().map(|(name, field)| format!("{name}: {}", field.0)))
        ))
    }
}

/// A widget, a value, a style or an icon: a kind and its fields.
#[derive(Clone, Debug)]
#[must_use]
pub struct Node {
    kind: &'static str,
    fields: BTreeMap<&'static str, Literal>,
}

macro_rules! fields {
    ($($name:ident)*) => {$(
        #[doc = concat!("Sets `", stringify!($name), "`.")]
        pub fn $name(self, value: impl Into<Literal>) -> Self {
            self.with(stringify!($name), value)
        }
    )*};
}

impl Node {
    /// Any kind, such as `"Gauge"`, or `""` for a style.
    pub fn new(kind: &'static str) -> Self {
        Self { kind, fields: BTreeMap::new() }
    }

    /// Sets any field.
    pub fn with(mut self, field: &'static str, value: impl Into<Literal>) -> Self {
        self.fields.insert(field, value.into());
        self
    }

    fields!(at size width height place visible enabled gap padding align style font color accent background border radius);
    fields!(open emit back toggle edit icon label unit digits decimals editable wrap overflow min max step capacity start);
}

macro_rules! constructors {
    ($($name:ident $kind:literal ($($field:ident),*);)*) => {$(
        #[doc = concat!("A `", $kind, "`.")]
        pub fn $name($($field: impl Into<Literal>),*) -> Node {
            Node::new($kind)$(.with(stringify!($field), $field))*
        }
    )*};
}

constructors! {
    column "Column" (children);
    row "Row" (children);
    stack "Stack" (children);
    absolute "Absolute" (children);
    grid "Grid" (columns, children);
    spacer "Spacer" ();
    separator "Separator" ();
    label "Label" (text);
    number "Number" (value);
    icon "Icon" (icon);
    progress "Progress" (value);
    slider "Slider" (value);
    switch "Switch" (value);
    gauge "Gauge" (value);
    button "Button" (label);
    menu "Menu" (items);
}

/// The entries of a [`menu`].
pub mod entry {
    use super::{Literal, Node};

    constructors! {
        open "Open" (label, page);
        action "Action" (label, emit);
        toggle "Toggle" (label, value);
        edit "Edit" (label, value);
        back "Back" (label);
    }
}

/// The kinds of value.
pub mod value {
    use super::{Literal, Node};

    constructors! {
        number "Number" (start);
        flag "Flag" (start);
        text "Text" (start);
        choice "Choice" (options);
        series "Series" (length);
        list "List" (rows);
    }
}

/// A whole document. It displays as RON.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Blueprint {
    fields: BTreeMap<&'static str, Literal>,
    sections: BTreeMap<&'static str, Vec<(String, Literal)>>,
}

impl Blueprint {
    /// For the display of a stock Ender 3 V2, unless `panel` is set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets a field of the document, such as `panel` or `theme`.
    pub fn with(mut self, field: &'static str, value: impl Into<Literal>) -> Self {
        self.fields.insert(field, value.into());
        self
    }

    /// Adds to one of the document's maps, such as `styles` or `icons`.
    pub fn add(mut self, section: &'static str, name: &str, entry: impl Into<Literal>) -> Self {
        self.sections.entry(section).or_default().push((name.into(), entry.into()));
        self
    }

    /// Declares a value.
    pub fn value(self, name: &str, value: Node) -> Self {
        self.add("values", name, value)
    }

    /// Adds a page. The first is shown first.
    pub fn page(self, name: &str, root: Node) -> Self {
        self.add("pages", name, root)
    }

    /// Checks and compiles it.
    pub fn build(&self) -> Result<Document, Diagnostics> {
        Loader::new().parse("blueprint", &self.to_string())
    }
}

impl Display for Blueprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let section =
            |entries: &[(String, Literal)]| Literal::map(entries.iter().map(|(name, entry)| (&**name, entry.clone())));
        let fields = self
            .fields
            .clone()
            .into_iter()
            .chain(self.sections.iter().map(|(&name, entries)| (name, section(entries))));
        f.write_str(&Literal::from(Node { kind: "Ui", fields: fields.collect() }).0)
    }
}
