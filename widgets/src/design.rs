use dwin_ui_scene::Rect;

use crate::parts::{
    Expr, Font, InputHandler, Layering, Navigation, Node, Pad, PageSweeps, Ref, StartRow, Timer, Value, ValueKind,
    ValueRule, Values,
};
use crate::{ActionId, PageId, ValueId};

/// Everything about a user interface that never changes. A host loads it; firmware keeps it in flash.
#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Design {
    /// The width and height of the screen, as it is mounted.
    pub size: (u16, u16),
    /// How the screen is turned, in degrees.
    pub rotation: u16,
    #[doc(hidden)]
    pub pages: Ref<[Page]>,
    /// In order of slot.
    #[doc(hidden)]
    pub values: Ref<[Value]>,
    /// Firmware knows things by their handles, and has none of these names.
    #[doc(hidden)]
    pub value_names: Ref<[Ref<str>]>,
    #[doc(hidden)]
    pub page_names: Ref<[Ref<str>]>,
    #[doc(hidden)]
    pub actions: Ref<[Ref<str>]>,
    #[doc(hidden)]
    pub timers: Ref<[Timer]>,
    /// The first state.
    #[doc(hidden)]
    pub start: Ref<[u8]>,
    /// The slot of each list that starts with rows, and those rows.
    #[doc(hidden)]
    pub start_rows: Ref<[(u16, Ref<[StartRow]>)]>,
    /// The index of each value that has a rule, and that rule.
    #[doc(hidden)]
    pub rules: Ref<[(u16, Ref<dyn ValueRule>)]>,
    /// The index of each value that is kept over a restart, and the key of its name.
    #[doc(hidden)]
    pub persistent: Ref<[(u16, u32)]>,
    /// The milliseconds for which presses are ignored after the application changes what they would do.
    #[doc(hidden)]
    pub guard: u16,
    #[doc(hidden)]
    pub font: Ref<dyn Font>,
    #[doc(hidden)]
    pub sweeps: Option<Ref<dyn PageSweeps>>,
    #[doc(hidden)]
    pub navigation: Option<Ref<dyn Navigation>>,
    #[doc(hidden)]
    pub layering: Option<Ref<dyn Layering>>,
}

impl Design {
    /// The whole screen.
    pub fn screen(&self) -> Rect {
        Rect::new(0, 0, self.size.0 as i16, self.size.1 as i16)
    }

    /// How many bytes decide the picture.
    pub fn view_len(&self) -> usize {
        self.start.len()
    }

    /// How many bytes a [`State`](crate::State) needs: those of the view, and those that input and timers keep.
    pub fn state_len(&self) -> usize {
        self.first_timer_slot() + 4 * self.timers.len()
    }

    /// The value with this name.
    pub fn value(&self, name: &str) -> Option<ValueId> {
        self.value_names().find(|(_, known)| *known == name).map(|(id, _)| id)
    }

    /// The page with this name.
    pub fn page(&self, name: &str) -> Option<PageId> {
        self.page_names().find(|(_, known)| *known == name).map(|(id, _)| id)
    }

    /// Every value and its name.
    pub fn value_names(&self) -> impl Iterator<Item = (ValueId, &str)> {
        (0..).map(ValueId).zip(self.value_names.iter().map(|name| &**name)).filter(|(_, name)| !name.is_empty())
    }

    /// Every page and its name.
    pub fn page_names(&self) -> impl Iterator<Item = (PageId, &str)> {
        (0..).map(PageId).zip(self.page_names.iter().map(|name| &**name))
    }

    /// The name of a value. An id from another design may have an empty one.
    pub fn value_name(&self, id: ValueId) -> &str {
        self.value_names.get(usize::from(id.0)).map_or("", |name| name)
    }

    /// The name of a page.
    pub fn page_name(&self, id: PageId) -> &str {
        self.page_names.get(usize::from(id.0)).map_or("", |name| name)
    }

    /// The name of an action.
    pub fn action_name(&self, id: ActionId) -> &str {
        self.actions.get(usize::from(id.0)).map_or("", |name| name)
    }

    #[doc(hidden)]
    pub fn kind(&self, id: ValueId) -> Option<&ValueKind> {
        self.values.get(usize::from(id.0)).map(|value| &value.kind)
    }

    /// Whether a value is a `Reading`, which can be missing.
    pub fn is_reading(&self, id: ValueId) -> bool {
        self.rule(id.0).is_some_and(|rule| rule.is_reading())
    }

    pub(crate) fn rule(&self, value: u16) -> Option<&dyn ValueRule> {
        self.rules.iter().find(|(its, _)| *its == value).map(|(_, rule)| &**rule)
    }

    pub(crate) fn shown_page(&self, values: &Values<'_>) -> Option<&Page> {
        self.pages.get(values.word(crate::parts::PAGE) as usize)
    }
}

#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Page {
    pub root: Node,
    /// The page's own controls, then those of each dialog. The last that is active takes the input.
    pub scopes: Ref<[Scope]>,
    /// The stored picture behind it, if that is kept apart from the atlas.
    pub backdrop: Option<u8>,
}

/// Controls that share one focus.
#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Scope {
    pub active: Expr,
    /// The slot of the focused control's index.
    pub focus: u16,
    /// The slot that keeps its edit while a dialog lies over it, or 0 if none can.
    pub suspended: u16,
    /// Whether it is the number pad, which is part of another scope's edit.
    pub is_pad: bool,
    /// Where the same controls start again for languages that run the other way, or 0.
    pub mirrored_from: u16,
    pub controls: Ref<[Control]>,
    pub scrollers: Ref<[Scroller]>,
    /// What going back does here.
    pub back: Ref<[Action]>,
}

#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(Debug))]
pub struct Control {
    pub enabled: Expr,
    /// For a control in a menu, where it is while its row is the first.
    pub area: Rect,
    /// Its scroller and row, or [`Self::NO_MENU`]. An `Option` would take four bytes more.
    pub menu: (u16, u16),
    pub actions: Ref<[Action]>,
}

impl Control {
    pub const NO_MENU: (u16, u16) = (u16::MAX, 0);

    pub(crate) fn row(&self) -> Option<(u16, u16)> {
        Some(self.menu).filter(|&(scroller, _)| scroller != Self::NO_MENU.0)
    }
}

/// Rows of one height, of which only some have room.
#[derive(Clone, Debug)]
pub struct Scroller {
    /// Holds how many rows have scrolled off the top.
    pub slot: u16,
    pub capacity: u16,
    pub pitch: i16,
    pub count: u16,
    /// Whether each row is there at all. Empty if they always are.
    pub present: Ref<[Expr]>,
}

impl Scroller {
    pub(crate) fn has(&self, values: &Values<'_>, row: usize) -> bool {
        self.present.get(row).is_none_or(|present| values.holds(present))
    }

    /// How far below the first place `row` is, unless it has scrolled away.
    pub fn offset(&self, values: &Values<'_>, row: u16) -> Option<i16> {
        let line = u16::try_from(self.position(values, row) - values.word(self.slot)).ok()?;
        (line < self.capacity).then(|| line as i16 * self.pitch)
    }

    /// How many of the rows before `row` are there.
    pub(crate) fn position(&self, values: &Values<'_>, row: u16) -> i32 {
        (0..row.into()).filter(|&row| self.has(values, row)).count() as i32
    }
}

/// What pressing a control does. Values, pages and actions go by index.
#[derive(Clone)]
#[cfg_attr(feature = "alloc", derive(Debug))]
pub enum Action {
    Open(u16),
    Back,
    Emit(u16),
    Toggle(u16),
    Set(u16, i32),
    Edit(u16),
    /// An edit that a finger can also drag.
    Slide(u16, Ref<Track>),
    /// Comes last, and names the hidden text of the number pad that a tap opens for the edit.
    Pad(u16, Ref<dyn Pad>),
    /// Hands a value to a control with ways of its own.
    Use(u16, Ref<dyn InputHandler>),
}

/// What a slider shows.
#[derive(Debug)]
pub struct Track {
    /// The numbers at its left and its right end.
    pub ends: (Expr, Expr),
    /// The pixels from those ends to the edges of its control.
    pub margins: (i16, i16),
}

impl Control {
    pub fn edited_value(&self) -> Option<u16> {
        self.actions.first()?.edited_value()
    }
}

impl Action {
    /// The value that it edits, if it is one of those that come first.
    pub fn edited_value(&self) -> Option<u16> {
        match *self {
            Self::Edit(value) | Self::Slide(value, _) | Self::Use(value, _) => Some(value),
            _ => None,
        }
    }
}

to_source!(Design {
    size,
    rotation,
    pages,
    values,
    value_names,
    page_names,
    actions,
    timers,
    start,
    start_rows,
    rules,
    persistent,
    guard,
    sweeps,
    navigation,
    layering,
    font
});
to_source!(Page { root, scopes, backdrop });
to_source!(Track { ends, margins });
to_source!(Scope { active, focus, suspended, is_pad, mirrored_from, controls, scrollers, back });
to_source!(Control { enabled, area, menu, actions });
to_source!(Scroller { slot, capacity, pitch, count, present });
to_source!(
    enum Action {
        Open(page),
        Back,
        Emit(action),
        Toggle(value),
        Set(value, number),
        Edit(value),
        Slide(value, track),
        Pad(text, pad),
        Use(value, handler),
    }
);
