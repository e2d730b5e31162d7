//! What the programs share.
#![no_std]

mod memory;
pub mod script;

dwin_ui::include_ui!(pub ender3v2);
