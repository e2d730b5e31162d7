//! A knob on the pins of a Linux board.

#[cfg(target_os = "linux")]
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::mpsc::SyncSender;

use anyhow::Result;
use clap::Args;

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

/// Picks from the paths and labels of this computer's chips. Their numbers differ between boards and kernels.
#[cfg(target_os = "linux")]
fn choose_chip(wanted: Option<&str>, chips: &[(PathBuf, String)]) -> PathBuf {
    /// The chips behind the header of a Raspberry Pi 5, a 4, and the older ones.
    const HEADERS: [&str; 3] = ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"];
    let labelled = |label: &str| chips.iter().find(|(_, known)| known == label).map(|(path, _)| path.clone());
    match wanted {
        Some(wanted) => labelled(wanted).unwrap_or_else(|| wanted.into()),
        None => HEADERS.into_iter().find_map(labelled).unwrap_or_else(|| "/dev/gpiochip0".into()),
    }
}

#[cfg(target_os = "linux")]
fn labelled_chips() -> Vec<(PathBuf, String)> {
    let label = |path: &PathBuf| Some(gpiocdev::Chip::from_path(path).ok()?.info().ok()?.label);
    let paths = gpiocdev::chip::chips().unwrap_or_default();
    paths.into_iter().filter_map(|path| label(&path).map(|label| (path, label))).collect()
}

impl KnobPins {
    /// Sends what the knob does, if there is one. The flag that it returns turns acceleration on.
    pub fn listen<M: From<Message> + Send + 'static>(&self, sender: SyncSender<M>) -> Result<Arc<AtomicBool>> {
        let acceleration = Arc::new(AtomicBool::new(false));
        self.knob.into_iter().try_for_each(|lines| self.spawn(lines, sender.clone(), acceleration.clone()))?;
        Ok(acceleration)
    }

    #[cfg(not(target_os = "linux"))]
    fn spawn<M: From<Message>>(&self, _: [u32; 3], _: SyncSender<M>, _: Arc<AtomicBool>) -> Result<()> {
        anyhow::bail!("a knob on GPIO needs Linux")
    }

    #[cfg(target_os = "linux")]
    fn spawn<M: From<Message> + Send + 'static>(
        &self,
        lines: [u32; 3],
        sender: SyncSender<M>,
        acceleration: Arc<AtomicBool>,
    ) -> Result<()> {
        use std::time::{Duration, Instant};

        use anyhow::Context;
        use gpiocdev::line::{Bias, EdgeDetection, EdgeKind, Value};

        let chip = choose_chip(self.gpio_chip.as_deref(), &labelled_chips());
        let mut builder = gpiocdev::Request::builder();
        builder.on_chip(&chip).with_consumer("dwin-ui").with_lines(&lines).as_input().with_bias(Bias::PullUp);
        let request = builder.with_edge_detection(EdgeDetection::BothEdges).request();
        let request = request.with_context(|| format!("cannot use lines {lines:?} of {}", chip.display()))?;
        let mut levels = lines.map(|line| request.value(line).is_ok_and(|value| value == Value::Active));
        let mut knob = dwin_ui::knob::Knob::new();
        knob.pulses_per_detent = self.knob_pulses.parse()?;
        knob.reversed = self.knob_reverse;
        let mut follow = move || -> Result<()> {
            let born = Instant::now();
            let mut last_edge = born;
            loop {
                knob.accelerate(acceleration.load(std::sync::atomic::Ordering::Relaxed));
                if let Some(input) = knob.sample(born.elapsed().as_millis() as u32, levels[0], levels[1], !levels[2]) {
                    sender.send(Message::Knob(input).into()).ok().context("the server has ended")?;
                }
                // Edges are taken one by one from the kernel's queue, so a fast turn loses none.
                // Only a button that is held, or has just moved, needs time to pass.
                let is_still = levels[2] && last_edge.elapsed() > Duration::from_millis(100);
                if request.wait_edge_event(Duration::from_millis(if is_still { 1000 } else { 20 }))? {
                    last_edge = Instant::now();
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

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn the_header_is_found_by_its_label_whatever_its_number() {
        let chips = [("/dev/gpiochip0", "gpio-brcmstb@107d508500"), ("/dev/gpiochip4", "pinctrl-rp1")];
        let chips = chips.map(|(path, label)| (PathBuf::from(path), label.to_owned()));
        for (wanted, known, path) in [
            (None, &chips[..], "/dev/gpiochip4"),
            (None, &chips[..1], "/dev/gpiochip0"),
            (Some("pinctrl-rp1"), &chips[..], "/dev/gpiochip4"),
            (Some("/dev/gpiochip2"), &chips[..], "/dev/gpiochip2"),
        ] {
            assert_eq!(choose_chip(wanted, known), PathBuf::from(path));
        }
    }
}
