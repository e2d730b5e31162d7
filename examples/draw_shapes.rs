//! Shapes and text through the streaming target, which needs no heap, and then a line in the panel's own font.

#[path = "support/output.rs"]
mod output;
#[path = "support/scenes.rs"]
mod scenes;

use dwin_ui::draw::{Native, Screen, Streaming};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut target = Streaming::new(output::Output::from_arguments()?, Screen::ENDER_3_V2);
    scenes::shapes(&mut target)?;
    target.command(Native::Text {
        at: Point::new(60, 462),
        font: 1,
        color: Rgb565::WHITE,
        background: None,
        text: "and the panel's font",
    })?;
    target.flush()?;
    target.into_writer().finish("shapes.png")
}
