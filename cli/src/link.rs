//! What `run` and `klipper` share: the flags for the panel's link and light, and the lines and the knob that drive them.

use std::io;
use std::sync::mpsc::SyncSender;

use anyhow::Result;
use clap::Args;
use dwin_ui::{Input, Ui};

use crate::gpio::KnobPins;
use crate::request;

/// Lines that may wait to be read. Beyond that the writer waits, so memory stays flat.
pub const QUEUE: usize = 64;

#[derive(Args)]
pub struct LinkFlags {
    /// The share of the line that repairing the picture may use; 0 is off
    #[arg(long, value_name = "PERCENT", default_value_t = 5, value_parser = clap::value_parser!(u8).range(0..=100))]
    heal: u8,
    /// The brightness, from 0 to 255 [default: 255]
    #[arg(long, value_name = "LEVEL")]
    backlight: Option<u8>,
    /// Dim after so long with no input
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..=86_400))]
    dim_after: Option<u32>,
    /// The brightness when dimmed
    #[arg(long, value_name = "LEVEL", default_value_t = 32)]
    pub dim_to: u8,
    #[command(flatten)]
    pub knob: KnobPins,
}

impl LinkFlags {
    /// What is not given stays as it is.
    pub fn apply(&self, ui: &mut Ui) {
        ui.set_healing(self.heal);
        self.backlight.into_iter().for_each(|level| ui.set_backlight(level));
        self.dim_after.into_iter().for_each(|seconds| ui.dim_after(seconds * 1000, self.dim_to));
    }
}

/// What the other threads send.
pub enum Message {
    Line(u64, Result<String>),
    Knob(Input),
    End,
}

pub fn read_input<M: From<Message>>(sender: &SyncSender<M>) {
    let mut input = io::stdin().lock();
    for number in 1.. {
        let Ok(Some(line)) = request::next_line(&mut input) else { break };
        if sender.send(Message::Line(number, line).into()).is_err() {
            return;
        }
    }
    _ = sender.send(Message::End.into());
}
