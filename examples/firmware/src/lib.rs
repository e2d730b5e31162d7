//! What the programs share.
#![no_std]

mod memory;
pub mod script;

#[cortex_m_rt::exception]
fn SysTick() {
    board::count_millisecond();
}

dwin_ui::include_ui!(pub ender3v2);
