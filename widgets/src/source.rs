//! Writes a design as the Rust that makes it in flash. It is for the code generator, and may change in any release.
#![allow(missing_docs)]

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use dwin_ui_layout::Align;
use dwin_ui_scene::{Cell, Rect, Stamp};

use crate::parts::Ref;

const LINE_WIDTH: usize = 120;
const INDENT: usize = 4;

/// A constant expression, with the names of `dwin_ui::parts` in scope.
#[derive(PartialEq)]
pub enum Source {
    Atom(String),
    /// Items with commas between them, in brackets.
    Group {
        open: String,
        items: Vec<Source>,
        close: String,
    },
}

/// The expressions that may still be written. Parts that a design shares are written out each time, so a small design
/// can have a huge source.
pub struct Budget(pub usize);

pub trait ToSource {
    fn to_source(&self, budget: &mut Budget) -> Source;
}

impl Source {
    /// `items` have names if they are the fields of a struct.
    pub fn group(open: &str, items: &[(&str, &dyn ToSource)], close: &str, budget: &mut Budget) -> Self {
        let mut sources = Vec::new();
        for (name, item) in items {
            let Some(left) = budget.0.checked_sub(1) else { break };
            budget.0 = left;
            let source = item.to_source(budget);
            sources.push(if name.is_empty() { source } else { source.wrapped(&format!("{name}: "), "") });
        }
        Self::Group { open: open.into(), items: sources, close: close.into() }
    }

    fn wrapped(self, before: &str, after: &str) -> Self {
        match self {
            Self::Atom(text) => Self::Atom(format!("{before}{text}{after}")),
            Self::Group { open, items, close } => {
                Self::Group { open: format!("{before}{open}"), items, close: close + after }
            }
        }
    }

    /// The room that is left after it on one line, if it fits.
    fn fit(&self, room: usize) -> Option<usize> {
        match self {
            Self::Atom(text) => room.checked_sub(text.len()),
            Self::Group { open, items, close } => items
                .iter()
                .try_fold(room.checked_sub(open.len() + close.len())?, |room, item| item.fit(room.checked_sub(2)?)),
        }
    }

    /// Writes it on one line if it fits, and otherwise an item a line. Numbers fill their lines.
    pub fn write(&self, indent: usize, out: &mut String) {
        let (open, items, close) = match self {
            Self::Atom(text) => return out.push_str(text),
            Self::Group { open, items, close } => (open, items, close),
        };
        if self.fit(LINE_WIDTH.saturating_sub(indent).max(LINE_WIDTH / 2)).is_some() {
            out.push_str(open);
            for (index, item) in items.iter().enumerate() {
                out.push_str(if index > 0 { ", " } else { "" });
                item.write(indent, out);
            }
            return out.push_str(close);
        }
        out.push_str(open.trim_end());
        let is_dense = items.iter().all(|item| matches!(item, Self::Atom(text) if text.len() <= 4));
        for line in items.chunks(if is_dense { 16 } else { 1 }) {
            new_line(indent + INDENT, out);
            for (index, item) in line.iter().enumerate() {
                out.push_str(if index > 0 { " " } else { "" });
                item.write(indent + INDENT, out);
                out.push(',');
            }
        }
        new_line(indent, out);
        out.push_str(close.trim_start());
    }
}

fn new_line(indent: usize, out: &mut String) {
    out.push('\n');
    out.extend(core::iter::repeat_n(' ', indent));
}

/// Implements [`ToSource`] from a type's shape. A field or a variant that is left out fails to compile.
macro_rules! to_source {
    (enum $name:ident { $($variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?),* $(,)? }) => {
        impl $crate::source::ToSource for $name {
            #[allow(unused_variables, reason = "an enum of bare variants needs no budget")]
            fn to_source(&self, budget: &mut $crate::source::Budget) -> $crate::source::Source {
                match self {
                    $(Self::$variant $(($($item),*))? $({ $($field),* })? => {
                        to_source!(@ concat!(stringify!($name), "::", stringify!($variant)), budget; $(($($item),*))? $({ $($field),* })?)
                    })*
                }
            }
        }
    };
    ($name:ident $shape:tt) => {
        impl $crate::source::ToSource for $name {
            fn to_source(&self, budget: &mut $crate::source::Budget) -> $crate::source::Source {
                let Self $shape = self;
                to_source!(@ stringify!($name), budget; $shape)
            }
        }
    };
    (@ $path:expr, $budget:ident;) => { $crate::source::Source::Atom($path.into()) };
    (@ $path:expr, $budget:ident; ($($item:ident),*)) => {
        $crate::source::Source::group(concat!($path, "("), &[$(("", $item)),*], ")", $budget)
    };
    (@ $path:expr, $budget:ident; { $($field:ident),* $(,)? }) => {
        $crate::source::Source::group(concat!($path, " { "), &[$((stringify!($field), $field)),*], " }", $budget)
    };
}

impl ToSource for Align {
    fn to_source(&self, _: &mut Budget) -> Source {
        let name = match self {
            Self::Center => "Center",
            Self::End => "End",
            Self::Stretch => "Stretch",
            _ => "Start",
        };
        Source::Atom(format!("Align::{name}"))
    }
}
to_source!(Rect { left, top, right, bottom });
to_source!(Stamp { x, y, width, height });
to_source!(Cell(code));

macro_rules! literals {
    ($($type:ty),*) => {$(
        impl ToSource for $type {
            fn to_source(&self, _: &mut Budget) -> Source {
                Source::Atom(self.to_string())
            }
        }
    )*};
}
literals!(bool, u8, u16, u32, i16, i32);

impl ToSource for char {
    fn to_source(&self, _: &mut Budget) -> Source {
        Source::Atom(format!("'{}'", escaped(*self)))
    }
}

impl ToSource for Ref<str> {
    fn to_source(&self, budget: &mut Budget) -> Source {
        budget.0 = budget.0.saturating_sub(self.len() / 32);
        Source::Atom(format!("Static(\"{}\")", self.chars().map(escaped).collect::<String>()))
    }
}

/// Letters of any alphabet stay readable. All that could end a literal or turn the text round is escaped.
fn escaped(character: char) -> String {
    if character.is_alphanumeric() { character.into() } else { character.escape_default().collect() }
}

impl<T: ToSource + ?Sized> ToSource for Ref<T> {
    fn to_source(&self, budget: &mut Budget) -> Source {
        (**self).to_source(budget).wrapped("Static(&", ")")
    }
}

impl<T: ToSource> ToSource for [T] {
    fn to_source(&self, budget: &mut Budget) -> Source {
        let items: Vec<(&str, &dyn ToSource)> = self.iter().map(|item| ("", item as _)).collect();
        Source::group("[", &items, "]", budget)
    }
}

impl<T: ToSource> ToSource for Option<T> {
    fn to_source(&self, budget: &mut Budget) -> Source {
        self.as_ref().map_or(Source::Atom("None".into()), |value| value.to_source(budget).wrapped("Some(", ")"))
    }
}

impl<A: ToSource, B: ToSource> ToSource for (A, B) {
    fn to_source(&self, budget: &mut Budget) -> Source {
        Source::Group {
            open: "(".into(),
            items: vec![self.0.to_source(budget), self.1.to_source(budget)],
            close: ")".into(),
        }
    }
}

impl<T: ToSource, const N: usize> ToSource for [T; N] {
    fn to_source(&self, budget: &mut Budget) -> Source {
        self[..].to_source(budget)
    }
}

impl ToSource for dyn crate::CustomWidget {
    fn to_source(&self, _: &mut Budget) -> Source {
        Source::Atom(self.source().into())
    }
}
