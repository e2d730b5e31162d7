//! Plays a script through the blocking driver, on a virtual clock. It sends what `dwin-ui render` sends.
#![no_std]
#![no_main]

use board::Board;
use firmware::ender3v2;
use firmware::script::{Cue, cues};

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut board = Board::start();
    let mut screen = ender3v2::new();
    let Ok(_) = screen.update(&mut board);
    for cue in cues() {
        let mut left = if let Cue::Wait(milliseconds) = *cue { milliseconds } else { 0 };
        while cue.apply(&mut screen) {
            let passed = screen.next_change().map_or(left, |due| due.min(left));
            screen.advance(passed);
            let Ok(_) = screen.update(&mut board);
            left -= passed;
            if left == 0 {
                break;
            }
        }
    }
    board.exit()
}
