//! The runtime of a user interface: an unchanging [`Design`], its small [`State`], and the widgets that paint them.
//!
//! Widgets remember nothing. They paint a state as a [`View`], and the scene diff compares two views.
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_use]
pub mod source;

/// Firmware writes no source.
#[cfg(not(feature = "alloc"))]
macro_rules! to_source {
    ($($shape:tt)*) => {};
}

mod decimal;
#[allow(missing_docs)]
mod design;
#[allow(missing_docs)]
mod expr;
mod handle;
mod input;
#[allow(missing_docs)]
mod node;
#[allow(missing_docs)]
mod reference;
mod state;
#[allow(missing_docs)]
mod text;
#[allow(missing_docs)]
mod timer;
#[allow(missing_docs)]
mod value;
mod view;
#[allow(missing_docs)]
mod widget;

pub use decimal::Decimal;
pub use design::Design;
pub use dwin_ui_scene::{BmpError, BmpImage};
pub use handle::{ActionId, Assignable, Choice, Handle, PageId, ValueId, kind};
pub use input::{Event, Events, Input};
pub use state::{Data, State, Stored, ValueError};
pub use view::{Change, View};
pub use widget::custom::{Brush, CustomWidget};

/// What a design is made of. It is for the document compiler and the code that it generates, and may change in any
/// release.
#[doc(hidden)]
pub mod parts {
    pub use dwin_ui_layout::Align::{self, *};
    pub use dwin_ui_scene::{Cell, Rect, Shift, Stamp};

    pub use crate::design::{Action, Action::*, Control, Design, Page, Scope, Scroller};
    pub use crate::expr::{DRAFT, EDITING, Expr, Expr::*, HEADER, Operation, Operation::*, PAGE, PRESSED, Values, bit};
    pub use crate::input::handler::{Browse, InputHandler, Typing};
    pub use crate::input::pad::{Key, Key::*, PAD_FRESH, PAD_REFUSED, PAD_TEXT};
    pub use crate::node::{Node, Widget};
    pub use crate::reference::Ref::{self, *};

    pub use crate::text::{Column, Excerpt, Font, Glyph, GlyphTable, NumberFormat, Part, Part::*, font_size};
    pub use crate::timer::Timer;
    pub use crate::value::{ListShape, Value, ValueKind, ValueKind::*};
    pub use crate::widget::{
        bar::Bar,
        canvas::Canvas,
        chart::{Chart, Trace},
        custom::Custom,
        gauge::{Gauge, Segment},
        group::Group,
        icon::{Animation, Bmp, Cutout},
        label::{Label, Overflow, Overflow::*},
        paragraph::{Paragraph, count_lines},
        qr::{MAX_QR_BYTES, Qr},
        rows::{Repeat, Rows},
        shape::{Fill, Outline, Stamps},
        static_group::{Ink, StaticGroup, StaticItem},
    };
}
