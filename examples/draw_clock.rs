//! A clock that redraws everything each second. The buffered target sends only what moved.

#[path = "support/output.rs"]
mod output;
#[path = "support/scenes.rs"]
mod scenes;

use dwin_ui::draw::{Buffered, Screen};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut output = output::Output::from_arguments()?;
    let mut target = Buffered::new(Screen::ENDER_3_V2);
    let start = 10 * 3600 + 8 * 60 + 37;
    for seconds in start..start + 60 {
        scenes::clock(&mut target, seconds)?;
        target.flush(&mut output)?;
        output.pause(1000);
    }
    output.finish("clock.png")
}
