//! A script in flash, which stands in for a user and a printer.

use dwin_ui::runtime::{Handle, PageId, kind};
use dwin_ui::{Decimal, Input};

#[allow(unused_imports, reason = "not every script needs both")]
use crate::ender3v2::{Screen, pages, values};

pub enum Cue {
    Turn(i32),
    Press,
    Back,
    Page(PageId),
    Wait(u32),
    Number(Handle<kind::Number>, &'static Decimal),
    Text(Handle<kind::Text>, &'static &'static str),
    /// Ends a group of values that are set together.
    Update,
}

pub static CUES: &[Cue] = include!(concat!(env!("OUT_DIR"), "/cues.rs"));

impl Cue {
    /// Acts on it, except that time is left to the caller. Returns whether an update should follow.
    pub fn apply(&self, screen: &mut Screen) -> bool {
        // The build has checked that each value fits.
        match *self {
            Self::Turn(detents) => _ = screen.input(Input::Turn(detents)),
            Self::Press | Self::Back => _ = screen.input(if matches!(self, Self::Press) { Input::Press } else { Input::Back }),
            Self::Page(page) => screen.show(page),
            Self::Number(handle, number) => _ = screen.set(handle, *number),
            Self::Text(handle, text) => _ = screen.set(handle, *text),
            Self::Wait(_) | Self::Update => {}
        }
        !matches!(self, Self::Number(..) | Self::Text(..))
    }
}
