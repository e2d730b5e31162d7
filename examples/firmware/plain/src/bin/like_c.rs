//! Does what `examples/c/main.c` does, to show how much flash the C interface adds.
#![no_std]
#![no_main]

use board::{Board, halt};
use dwin_ui::runtime::{Event, Stored, ValueError};
use dwin_ui::{Decimal, Input};
use thermostat::{Screen, pages, values};

dwin_ui::include_ui!(thermostat);

/// It cannot be a touch, so nothing is linked for those.
enum Movement {
    Turn(i32),
    Press,
    Back,
}

struct Program {
    board: Board,
    screen: Screen,
    now: u32,
    has_changed_target: bool,
}

impl Program {
    fn draw(&mut self) {
        while self.screen.is_busy() {
            let mut buffer = [0; 64];
            let count = self.screen.poll(self.now, &mut buffer);
            buffer.iter().take(count).for_each(|&byte| self.board.send(byte));
            self.now += 1;
        }
    }

    fn draw_or_halt(&mut self, outcome: Result<Stored, ValueError>) {
        if outcome.is_err() {
            halt(Err(()));
        }
        self.draw();
    }

    fn knob(&mut self, movement: Movement) {
        let input = match movement {
            Movement::Turn(detents) => Input::Turn(detents),
            Movement::Press => Input::Press,
            Movement::Back => Input::Back,
        };
        self.has_changed_target |= self.screen.input(input).any(|event| event == Event::Changed(values::TARGET.id()));
        self.draw();
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut program = Program { board: Board::start(), screen: thermostat::new(), now: 0, has_changed_target: false };
    program.draw();
    let outcome = program.screen.set(values::TEMPERATURE, Decimal::new(205, 1));
    program.draw_or_halt(outcome);
    let outcome = program.screen.set(values::MODE, values::Mode::Cool);
    program.draw_or_halt(outcome);
    program.knob(Movement::Press);
    program.knob(Movement::Turn(3));
    program.knob(Movement::Press);
    program.screen.show(pages::SETTINGS);
    program.draw();
    program.knob(Movement::Turn(1));
    program.knob(Movement::Back);
    while program.screen.take_event().is_some() {}
    halt(if program.has_changed_target { Ok(()) } else { Err(()) })
}
