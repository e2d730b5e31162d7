//! Polls the thermostat from `settings` to `home`. `run` counts the instructions between the calls to `marker`.
#![no_std]
#![no_main]

use core::hint::black_box;

use board::{Board, marker};

dwin_ui::include_ui!(thermostat);

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut board = Board::start();
    let mut screen = thermostat::new();
    let Ok(_) = screen.update(&mut board);
    screen.show(thermostat::pages::SETTINGS);
    let Ok(_) = screen.update(&mut board);
    screen.show(thermostat::pages::HOME);
    let mut buffer = [0; 64];
    let mut now = 0;
    while screen.is_busy() {
        marker();
        let count = black_box(screen.poll(now, &mut buffer));
        marker();
        buffer.iter().take(count).for_each(|&byte| board.send(byte));
        // The time that the line needs for a full buffer.
        now += 6;
    }
    board.exit()
}
