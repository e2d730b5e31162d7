//! A menu of three rows in the panel's font.
#![no_std]
#![no_main]

use core::hint::black_box;

use board::Board;

dwin_ui::include_ui!(menu);

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut board = Board::start();
    let mut screen = menu::new();
    let Ok(_) = screen.update(&mut board);
    for input in plain::inputs() {
        black_box(screen.input(input));
        let Ok(_) = screen.update(&mut board);
    }
    _ = screen.set(menu::values::SPEED, 250);
    let Ok(_) = screen.update(&mut board);
    board.exit()
}
