//! The polled driver and healing, on a line that only sends.
#![no_std]
#![no_main]

use board::Board;
use firmware::{ender3v2, script};

const CUE_EVERY_MS: u32 = 40;
/// Long enough for the whole screen to heal after a reset.
const LIFETIME_MS: u32 = 16_000;

#[cortex_m_rt::entry]
fn main() -> ! {
    let board = Board::start();
    board.start_clock();
    let mut screen = ender3v2::new();
    let mut cues = script::cues();
    let mut next_cue = 0;
    screen.set_healing(5);
    loop {
        let now = board::now();
        if now >= next_cue {
            cues.next().map(|cue| cue.apply(&mut screen));
            next_cue = now + CUE_EVERY_MS;
        }
        let mut byte = [0];
        while board.can_send() && screen.poll(now, &mut byte) > 0 {
            board.send(byte[0]);
        }
        if now >= LIFETIME_MS {
            board.exit();
        }
        cortex_m::asm::wfi();
    }
}
