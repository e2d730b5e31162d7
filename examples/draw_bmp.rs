//! A BMP file through tinybmp.

#[path = "support/output.rs"]
mod output;

use dwin_ui::draw::{Buffered, Screen};
use embedded_graphics::image::Image;
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;
use tinybmp::Bmp;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut output = output::Output::from_arguments()?;
    let mut target = Buffered::new(Screen::ENDER_3_V2);
    let bmp = Bmp::<Rgb565>::from_slice(include_bytes!("support/nozzle.bmp")).map_err(|error| format!("{error:?}"))?;
    target.clear(Rgb565::new(2, 5, 3))?;
    Image::with_center(&bmp, target.bounding_box().center()).draw(&mut target)?;
    target.flush(&mut output)?;
    output.finish("bmp.png")
}
