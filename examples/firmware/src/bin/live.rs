//! A main loop that never waits: the knob, the link, healing and the polled driver.
#![no_std]
#![no_main]

use board::Board;
use dwin_ui::Link;
use dwin_ui::knob::Knob;
use firmware::ender3v2::{self, PROFILE};
use firmware::script;

const CUE_EVERY_MS: u32 = 40;
/// Long enough to see a reset noticed and the whole screen healed.
const LIFETIME_MS: u32 = 14_000;

#[cortex_m_rt::entry]
fn main() -> ! {
    let board = Board::start();
    board.start_clock();
    let mut screen = ender3v2::new();
    let mut link = Link::new(&PROFILE);
    let mut knob = Knob::new();
    let mut cues = script::cues();
    let mut next_cue = 0;
    screen.set_healing(5);
    loop {
        let now = board::now();
        let (a, b, pressed) = board.knob();
        knob.accelerate(screen.is_editing_number());
        if let Some(input) = knob.sample(now, a, b, pressed) {
            screen.input(input);
        }
        if link.is_up() && now >= next_cue {
            cues.next().map(|cue| cue.apply(&mut screen));
            next_cue = now + CUE_EVERY_MS;
        }
        while let Some(byte) = board.receive() {
            screen.receive(&mut link, &[byte], |_| {});
        }
        let mut byte = [0];
        while board.can_send() && screen.poll_linked(&mut link, now, &mut byte) > 0 {
            board.send(byte[0]);
        }
        if now >= LIFETIME_MS {
            board.exit();
        }
        cortex_m::asm::wfi();
    }
}
