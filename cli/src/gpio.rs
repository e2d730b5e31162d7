//! The flags for a knob on the pins of a Linux board.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::SyncSender;

use anyhow::Result;
use clap::Args;
use dwin_ui::knob::{GpioKnob, Knob};

use crate::link::Message;

#[derive(Args)]
pub struct KnobPins {
    /// The GPIO lines of a knob, each pulled up and switched to ground
    #[arg(long, value_name = "A,B,BUTTON", value_parser = parse_lines)]
    knob: Option<[u32; 3]>,
    /// The chip that has those lines, by its path or its label; by default a Raspberry Pi's header, or /dev/gpiochip0
    #[arg(long, value_name = "DEV-OR-LABEL")]
    gpio_chip: Option<String>,
    /// Swap clockwise and anticlockwise, as the Voxelab Aquila's knob needs
    #[arg(long)]
    knob_reverse: bool,
    /// The knob's changes of level for each detent
    #[arg(long, value_name = "N", default_value = "4", value_parser = ["1", "2", "4"])]
    knob_pulses: String,
}

fn parse_lines(text: &str) -> Result<[u32; 3], String> {
    let lines: Option<Vec<u32>> = text.split(',').map(|line| line.trim().parse().ok()).collect();
    let lines = lines
        .and_then(|lines| <[u32; 3]>::try_from(lines).ok())
        .filter(|[a, b, button]| a != b && a != button && b != button);
    lines.ok_or_else(|| "give three different line numbers, such as 19,26,13".into())
}

impl KnobPins {
    /// Sends what the knob does, if there is one. The flag that it returns turns acceleration on.
    pub fn listen<M: From<Message> + Send + 'static>(&self, sender: SyncSender<M>) -> Result<Arc<AtomicBool>> {
        let acceleration = Arc::new(AtomicBool::new(false));
        if let Some(lines) = self.knob {
            let mut decoder = Knob::new();
            decoder.pulses_per_detent = self.knob_pulses.parse()?;
            decoder.reversed = self.knob_reverse;
            let knob = GpioKnob::open(self.gpio_chip.as_deref(), lines, decoder)?;
            let acceleration = acceleration.clone();
            std::thread::spawn(move || follow(knob, &sender, &acceleration));
        }
        Ok(acceleration)
    }
}

fn follow<M: From<Message>>(mut knob: GpioKnob, sender: &SyncSender<M>, acceleration: &AtomicBool) {
    loop {
        match knob.wait(acceleration.load(Ordering::Relaxed)) {
            Ok(Some(input)) if sender.send(Message::Knob(input).into()).is_err() => return,
            Ok(_) => {}
            Err(error) => return crate::warn(format_args!("the knob has stopped: {error}")),
        }
    }
}
