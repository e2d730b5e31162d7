//! A knob on the pins of a Linux board.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::SyncSender;

use anyhow::Result;
use clap::Args;

use crate::run::Message;

#[derive(Args)]
pub struct KnobPins {
    /// The GPIO lines of a knob, each pulled up and switched to ground
    #[arg(long, value_name = "A,B,BUTTON", value_parser = parse_lines)]
    knob: Option<[u32; 3]>,
    /// The chip that has those lines
    #[arg(long, value_name = "DEV", default_value = "/dev/gpiochip0")]
    gpio_chip: PathBuf,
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
    pub fn listen(&self, sender: SyncSender<Message>) -> Result<Arc<AtomicBool>> {
        let acceleration = Arc::new(AtomicBool::new(false));
        self.knob.into_iter().try_for_each(|lines| self.spawn(lines, sender.clone(), acceleration.clone()))?;
        Ok(acceleration)
    }

    #[cfg(not(target_os = "linux"))]
    fn spawn(&self, _: [u32; 3], _: SyncSender<Message>, _: Arc<AtomicBool>) -> Result<()> {
        anyhow::bail!("a knob on GPIO needs Linux")
    }

    #[cfg(target_os = "linux")]
    fn spawn(&self, lines: [u32; 3], sender: SyncSender<Message>, acceleration: Arc<AtomicBool>) -> Result<()> {
        use std::time::{Duration, Instant};

        use anyhow::Context;
        use gpiocdev::line::{Bias, EdgeDetection, EdgeKind, Value};

        let mut builder = gpiocdev::Request::builder();
        builder.on_chip(&self.gpio_chip).with_consumer("dwin-ui").with_lines(&lines).as_input().with_bias(Bias::PullUp);
        let request = builder.with_edge_detection(EdgeDetection::BothEdges).request();
        let request = request.with_context(|| format!("cannot use lines {lines:?} of {}", self.gpio_chip.display()))?;
        let mut levels = lines.map(|line| request.value(line).is_ok_and(|value| value == Value::Active));
        let mut knob = dwin_ui::knob::Knob::new();
        knob.pulses_per_detent = self.knob_pulses.parse()?;
        let mut follow = move || -> Result<()> {
            let born = Instant::now();
            loop {
                knob.accelerate(acceleration.load(std::sync::atomic::Ordering::Relaxed));
                if let Some(input) = knob.sample(born.elapsed().as_millis() as u32, levels[0], levels[1], !levels[2]) {
                    sender.send(Message::Knob(input)).ok().context("the server has ended")?;
                }
                // Edges are taken one by one from the kernel's queue, so a fast turn loses none.
                if request.wait_edge_event(Duration::from_millis(20))? {
                    let edge = request.read_edge_event()?;
                    lines
                        .iter()
                        .zip(&mut levels)
                        .filter(|&(&line, _)| line == edge.offset)
                        .for_each(|(_, level)| *level = edge.kind == EdgeKind::Rising);
                }
            }
        };
        std::thread::spawn(move || {
            follow().inspect_err(|error| crate::tell(format_args!("warning: the knob has stopped: {error:#}")))
        });
        Ok(())
    }
}
