//! Makes one change of each kind between calls to `marker`. `run` counts the instructions from one call to the next.
#![no_std]
#![no_main]

use core::convert::Infallible;
use core::hint::black_box;

use board::{Board, marker};
use dwin_ui::Input;
use firmware::ender3v2::{self, Screen, pages, values};

fn update(screen: &mut Screen) {
    let Ok(_) = screen.update_with(|frame| {
        black_box(frame);
        Ok::<(), Infallible>(())
    });
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut screen = ender3v2::new();
    screen.show(pages::CONTROL);
    update(&mut screen);
    marker();
    _ = screen.set(values::HOTEND, 25);
    update(&mut screen);
    marker();
    screen.input(Input::Turn(1));
    update(&mut screen);
    marker();
    screen.input(Input::Press);
    update(&mut screen);
    marker();
    Board::start().exit()
}
