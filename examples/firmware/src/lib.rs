//! What the programs share.
#![no_std]

pub mod board;
mod memory;
pub mod script;

dwin_ui::include_ui!(pub ender3v2);
