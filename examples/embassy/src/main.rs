//! One task owns the screen, and the others send it messages.
#![no_std]
#![no_main]

mod chip;
mod display;

use board::Board;
use dwin_ui::{Decimal, Input};
use embassy_executor::Spawner;
use embassy_time::Timer;

use display::{MESSAGES, Message};

dwin_ui::include_ui!(thermostat);

#[embassy_executor::task]
async fn screen(uart: chip::Uart) {
    display::run(uart, |_event| {}).await;
}

/// Stands in for a sensor.
#[embassy_executor::task]
async fn sensor() {
    for tenths in [205, 210, 215] {
        Timer::after_millis(100).await;
        MESSAGES.send(Message::Temperature(Decimal::new(tenths, 1))).await;
    }
}

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    Board::start().start_clock();
    spawner.spawn(screen(chip::Uart(Board::start())).expect("it is spawned once"));
    spawner.spawn(sensor().expect("it is spawned once"));
    // Stands in for a user.
    for input in [Input::Turn(2), Input::Press, Input::Turn(1)] {
        Timer::after_millis(400).await;
        MESSAGES.send(Message::Knob(input)).await;
    }
    Timer::after_secs(1).await;
    Board::start().exit();
}
