//! The embedded-menu crate, unchanged, through ten inputs.

#[path = "support/output.rs"]
mod output;
#[path = "support/scenes.rs"]
mod scenes;

use dwin_ui::draw::{Buffered, Screen};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut output = output::Output::from_arguments()?;
    let mut target = Buffered::new(Screen::ENDER_3_V2);
    for inputs in 0..=10 {
        scenes::menu(&mut target, inputs)?;
        target.flush(&mut output)?;
        output.pause(500);
    }
    output.finish("menu.png")
}
