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

/// Each cue, and how many times in a row it comes.
static RUNS: &[(Cue, u32)] = include!(concat!(env!("OUT_DIR"), "/cues.rs"));

pub fn cues() -> impl Iterator<Item = &'static Cue> {
    let mut run = 0;
    let mut done = 0;
    core::iter::from_fn(move || {
        let (cue, times) = RUNS.get(run)?;
        (run, done) = if done + 1 == *times { (run + 1, 0) } else { (run, done + 1) };
        Some(cue)
    })
}

impl Cue {
    /// Acts on it, except that time is left to the caller. Returns whether an update should follow.
    pub fn apply(&self, screen: &mut Screen) -> bool {
        // The build has checked that each value fits.
        match *self {
            Self::Turn(_) | Self::Press | Self::Back => {
                let button = if matches!(self, Self::Press) { Input::Press } else { Input::Back };
                screen.input(if let Self::Turn(detents) = *self { Input::Turn(detents) } else { button });
            }
            Self::Page(page) => screen.show(page),
            Self::Number(handle, number) => _ = screen.set(handle, *number),
            Self::Text(handle, text) => _ = screen.set(handle, *text),
            Self::Wait(_) | Self::Update => {}
        }
        !matches!(self, Self::Number(..) | Self::Text(..))
    }
}
