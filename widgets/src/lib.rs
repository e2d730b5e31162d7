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
#[allow(missing_docs)]
mod formula;
mod handle;
mod input;
#[allow(missing_docs)]
mod list;
#[allow(missing_docs)]
mod node;
#[allow(missing_docs)]
mod notation;
mod persist;
#[allow(missing_docs)]
mod reference;
mod register;
mod reload;
#[allow(missing_docs)]
mod rule;
mod state;
#[allow(missing_docs)]
mod sweeps;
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
pub use handle::{ActionId, Assignable, Choice, ControlId, Handle, PageId, ValueId, kind};
pub use input::{Event, Events, Input};
pub use list::{Row, RowColor};
pub use persist::{BufferTooSmall, Restored};
pub use state::{Data, State, Stored, ValueError};
pub use view::{Change, View};
pub use widget::custom::{Brush, CustomWidget};

/// What a design is made of. It is for the document compiler and the code that it generates, and may change in any
/// release.
#[doc(hidden)]
pub mod parts {
    pub use dwin_ui_layout::Align::{self, *};
    pub use dwin_ui_scene::{Cell, Rect, Shift, Stamp};

    pub use crate::design::{Action, Action::*, Control, Design, Page, Scope, Scroller, Track};
    pub use crate::expr::{
        Computation, DRAFT, EDITING, Expr, Expr::*, HEADER, MISSING, Operation, Operation::*, PAGE, PRESSED, Values,
        bit,
    };
    pub use crate::formula::{Comparison, Formula, Operator, Rounded};
    pub use crate::input::edit::SUSPENDED_EDIT_BYTES;
    pub use crate::input::handler::InputHandler;
    pub use crate::input::keyboard::{LayerKey, SHIFTED, TextKey};
    pub use crate::input::optional::{Layering, Navigation, PageHistory, SuspendedEdits};
    pub use crate::input::pad::{Key, Key::*, NumberPad, PAD_FRESH, PAD_REFUSED, PAD_TEXT, Pad};
    pub use crate::input::typing::Typing;
    pub use crate::list::{Browse, Column, ListShape, RowColor, RowIcon, RowPaint, StartRow};
    pub use crate::node::{Node, Widget};
    pub use crate::notation::{Notation, NumberFormat, RichFormat};
    pub use crate::persist::key_of;
    pub use crate::reference::Ref::{self, *};
    pub use crate::rule::{EditRule, ReadingRule, ValueRule};

    pub use crate::sweeps::{PageSweeps, SweepTable};
    pub use crate::text::{Excerpt, Font, Glyph, GlyphTable, NoGlyphs, Part, Part::*, font_size, is_invisible};
    pub use crate::timer::{Phase, Purpose, Timer};
    pub use crate::value::{Value, ValueKind, ValueKind::*};
    #[cfg(feature = "alloc")]
    pub use crate::widget::shaped::{SetLine, ShapedText, Typesetter, Usually};
    pub use crate::widget::{
        bar::Bar,
        canvas::Canvas,
        chart::{Chart, Trace},
        custom::Custom,
        gauge::{Gauge, Segment},
        group::Group,
        heatmap::{ColorScale, GridEnd, Heatmap, MAX_GRID_SIDE, NumberGrid},
        icon::{Animation, Bmp, Cutout},
        label::{Label, Overflow, Overflow::*},
        paragraph::{Paragraph, count_lines},
        plot::{Plot, RoundEnd, Samples},
        qr::{MAX_QR_BYTES, Qr},
        rows::{Repeat, Rows, ScrollBar},
        shape::{Fill, Outline, Stamps},
        smooth::{FIGURE_SPACE, Piece, SmoothLabel, Sprite, Tile, TilePixels},
        static_group::{Ink, StaticGroup, StaticItem},
    };
}
