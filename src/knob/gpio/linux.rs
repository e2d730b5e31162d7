//! Three lines of a GPIO character device.

use std::path::PathBuf;
use std::time::Duration;

use gpiocdev::line::{Bias, EdgeDetection, EdgeKind, Value};

use crate::Error;

/// The chips behind the header of a Raspberry Pi 5, a 4, and the older ones.
const HEADERS: [&str; 3] = ["pinctrl-rp1", "pinctrl-bcm2711", "pinctrl-bcm2835"];

pub struct Pins {
    request: gpiocdev::Request,
    lines: [u32; 3],
    pub levels: [bool; 3],
}

/// Picks from the paths and labels of this computer's chips. Their numbers differ between boards and kernels.
fn choose_chip(wanted: Option<&str>, chips: &[(PathBuf, String)]) -> PathBuf {
    let labelled = |label: &str| chips.iter().find(|(_, known)| known == label).map(|(path, _)| path.clone());
    match wanted {
        Some(wanted) => labelled(wanted).unwrap_or_else(|| wanted.into()),
        None => HEADERS.into_iter().find_map(labelled).unwrap_or_else(|| "/dev/gpiochip0".into()),
    }
}

fn labelled_chips() -> Vec<(PathBuf, String)> {
    let label = |path: &PathBuf| Some(gpiocdev::Chip::from_path(path).ok()?.info().ok()?.label);
    let paths = gpiocdev::chip::chips().unwrap_or_default();
    paths.into_iter().filter_map(|path| label(&path).map(|label| (path, label))).collect()
}

impl Pins {
    pub fn open(chip: Option<&str>, lines: [u32; 3]) -> Result<Self, Error> {
        let chip = choose_chip(chip, &labelled_chips());
        let mut builder = gpiocdev::Request::builder();
        builder.on_chip(&chip).with_consumer("dwin-ui").with_lines(&lines).as_input().with_bias(Bias::PullUp);
        let request = builder.with_edge_detection(EdgeDetection::BothEdges).request();
        let request = request
            .map_err(|error| Error::Link(format!("cannot use lines {lines:?} of {}: {error}", chip.display())))?;
        let levels = lines.map(|line| request.value(line).is_ok_and(|value| value == Value::Active));
        Ok(Self { request, lines, levels })
    }

    /// Returns whether there was one within `timeout`.
    pub fn follow_edge(&mut self, timeout: Duration) -> Result<bool, Error> {
        let failed = |error: gpiocdev::Error| Error::Link(error.to_string());
        if !self.request.wait_edge_event(timeout).map_err(failed)? {
            return Ok(false);
        }
        let edge = self.request.read_edge_event().map_err(failed)?;
        if let Some(index) = self.lines.iter().position(|&line| line == edge.offset) {
            self.levels[index] = edge.kind == EdgeKind::Rising;
        }
        Ok(true)
    }
}

#[cfg(test)]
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
