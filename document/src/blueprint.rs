//! Builds a screen in Rust from names that are checked when it is built. [`model`](crate::model) checks them when
//! your program is compiled, so prefer that.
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

use crate::model::data::Data;
use crate::{Diagnostics, Document, Loader};

/// What a field holds: a number, a flag, a text, a pair, a list, a map or a [`Node`].
#[derive(Clone, Debug)]
pub struct Literal(Data);

macro_rules! literals {
    ($($($kind:ty),* => $make:expr;)*) => {$($(
        impl From<$kind> for Literal {
            fn from(value: $kind) -> Self {
                Self($make(value))
            }
        }
    )*)*};
}

literals! {
    bool => Data::Flag;
    i32, u32, u16, u8 => |number| Data::Whole(i64::from(number));
    usize => |number| Data::Whole(i64::try_from(number).unwrap_or(i64::MAX));
    f64 => Data::Float;
    &str, &String => |text| Data::Text(String::from(text));
    String => Data::Text;
}

impl Literal {
    /// A list.
    pub fn list(items: impl IntoIterator<Item: Into<Self>>) -> Self {
        Self(Data::List(items.into_iter().map(|item| item.into().0).collect()))
    }

    /// A map from names.
    pub fn map<'a, T: Into<Self>>(entries: impl IntoIterator<Item = (&'a str, T)>) -> Self {
        Self(Data::Map(entries.into_iter().map(|(name, item)| (name.into(), item.into().0)).collect()))
    }
}

impl<A: Into<Self>, B: Into<Self>> From<(A, B)> for Literal {
    fn from((one, other): (A, B)) -> Self {
        Self(Data::Tuple(vec![one.into().0, other.into().0]))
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
        Self(Data::Variant(node.kind, node.fields.into_iter().map(|(name, field)| (name, field.0)).collect()))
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
    /// In the order of the calls.
    parts: Vec<(&'static str, Part)>,
}

#[derive(Clone, Debug)]
enum Part {
    Whole(Data),
    Entry(String, Data),
}

impl Blueprint {
    /// For the display of a stock Ender 3 V2, unless `panel` is set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets a field of the document, such as `panel` or `theme`. A map keeps the entries that are added to it.
    pub fn with(mut self, field: &'static str, value: impl Into<Literal>) -> Self {
        self.parts.retain(|(name, part)| *name != field || matches!(part, Part::Entry(..)));
        self.parts.push((field, Part::Whole(value.into().0)));
        self
    }

    /// Adds to one of the document's maps, such as `styles` or `icons`.
    pub fn add(mut self, section: &'static str, name: &str, entry: impl Into<Literal>) -> Self {
        self.parts.push((section, Part::Entry(name.into(), entry.into().0)));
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
        Loader::new().compile_data("blueprint", &self.data(), "".as_ref())
    }

    fn data(&self) -> Data {
        let mut fields: Vec<(&'static str, Data)> = Vec::new();
        for (name, part) in self.parts.iter().cloned() {
            let data = match part {
                Part::Whole(data) => data,
                Part::Entry(key, value) => Data::Map(vec![(key, value)]),
            };
            match (fields.iter_mut().find(|(known, _)| *known == name), data) {
                (Some((_, Data::Map(entries))), Data::Map(more)) => entries.extend(more),
                // What cannot be joined is given twice, which is an error.
                (_, data) => fields.push((name, data)),
            }
        }
        fields.sort_by_key(|(name, _)| *name);
        Data::Variant("Ui", fields)
    }
}

impl Display for Blueprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.data().fmt(f)
    }
}
