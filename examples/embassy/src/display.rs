//! The task that owns the screen.

use dwin_ui::runtime::Event;
use embassy_sync::blocking_mutex::raw::CriticalSectionRawMutex;
use embassy_sync::channel::Channel;
use embassy_time::{Duration, Instant, with_timeout};

use crate::thermostat;

pub enum Message {
    Knob(dwin_ui::Input),
    Temperature(dwin_ui::Decimal),
}

pub static MESSAGES: Channel<CriticalSectionRawMutex, Message, 8> = Channel::new();

pub async fn run(mut uart: impl embedded_io_async::Write, handle: fn(Event)) {
    let mut screen = thermostat::new();
    let mut buffer = [0; 64];
    screen.set_healing(5);
    loop {
        let count = screen.poll(Instant::now().as_millis() as u32, &mut buffer);
        if uart.write_all(&buffer[..count]).await.is_err() {
            screen.recover();
        }
        let idle = Duration::from_millis(screen.idle_for().unwrap_or(1000).into());
        match with_timeout(idle, MESSAGES.receive()).await {
            Ok(Message::Knob(input)) => screen.input(input).for_each(handle),
            Ok(Message::Temperature(reading)) => _ = screen.set(thermostat::values::TEMPERATURE, reading),
            Err(_timeout) => {}
        }
    }
}
