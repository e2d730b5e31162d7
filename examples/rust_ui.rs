//! A screen built in Rust, with a canvas that embedded-graphics paints.

use dwin_ui::blueprint::{Blueprint, Node, column, label, progress, value};
use dwin_ui::{Simulation, Ui};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{PrimitiveStyle, Sector};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let pie = Node::new("Canvas").with("value", "pie").size((160, 160)).place("Center");
    let page =
        column([label("Backup").style("title"), label("{done}% copied"), progress("done"), pie]).padding(16).gap(16);
    let blueprint = Blueprint::new().with("colors", dwin_ui::blueprint::Literal::map([("background", "black")]));
    let mut screen = Simulation::new(Ui::new(
        blueprint.value("done", value::number(0).min(0).max(100)).page("home", page).build()?,
    ))?;

    for done in [10, 40, 70] {
        let slice = Sector::new(Point::zero(), 160, (-90.0).deg(), (3.6 * done as f32).deg());
        slice.into_styled(PrimitiveStyle::with_fill(Rgb565::new(9, 44, 31))).draw(screen.ui_mut().canvas("pie")?)?;
        println!("{done}% cost {} bytes", screen.set("done", done)?.bytes);
    }
    Ok(screen.picture().save_png("rust_ui.png")?)
}
