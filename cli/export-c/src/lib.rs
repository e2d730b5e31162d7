//! The C interface of one screen, which `dwin_ui.h` describes. `dwin-ui export-c` writes this crate.
//!
//! Each function is `#[unsafe(no_mangle)]`, which is sound because nothing else in a program starts with `dwin_ui_`.
#![no_std]
#![warn(clippy::undocumented_unsafe_blocks)]

mod events;
mod input;
mod instance;
mod line;
mod lists;
mod pointers;
#[allow(dead_code, non_camel_case_types, non_upper_case_globals, clippy::all)]
#[rustfmt::skip]
mod screen;
mod status;
mod values;

/// No input leads here. Firmware has nowhere to report it, so it is left to the watchdog.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
