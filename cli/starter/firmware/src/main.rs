//! The main loop. `cargo run` runs it on this computer, and `cargo qemu` on a Cortex-M3. Both write `uart.bin`.
#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg_attr(target_os = "none", path = "chip.rs")]
#[cfg_attr(not(target_os = "none"), path = "computer.rs")]
mod board;

/// Real firmware never ends.
const LIFETIME_MS: u32 = 3500;

#[cfg_attr(target_os = "none", cortex_m_rt::entry)]
fn main() -> ! {
    let mut board = board::Board::start();
    let mut timer = app::Timer::new(board.now());
    let mut buffer = [0; 64];
    while board.now() < LIFETIME_MS {
        board.send(timer.poll(board.now(), &mut buffer));
        board.rest();
    }
    board.exit()
}
