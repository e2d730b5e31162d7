//! A screen built in Rust, with a canvas that embedded-graphics paints.

use dwin_ui::model::prelude::*;
use dwin_ui::model::widget::{Canvas, Column, Label, Progress};
use dwin_ui::model::{self, Align, value};
use dwin_ui::{Loader, Simulation, Ui};
use embedded_graphics::pixelcolor::Rgb565;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{PrimitiveStyle, Sector};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let page = Column::new(widgets![
        Label::new("Backup").style("title"),
        Label::new("{done}% copied"),
        Progress::new("done"),
        Canvas::new("pie").size(160).place(Align::Center),
    ]);
    let model = model::Ui::new()
        .colors([("background", "black")])
        .value("done", value::Number::new(0).min(0).max(100))
        .page("home", page.padding(16).gap(16));
    let mut screen = Simulation::new(Ui::new(Loader::new().compile(&model)?))?;

    for done in [10, 40, 70] {
        let slice = Sector::new(Point::zero(), 160, (-90.0).deg(), (3.6 * done as f32).deg());
        slice.into_styled(PrimitiveStyle::with_fill(Rgb565::new(9, 44, 31))).draw(screen.ui_mut().canvas("pie")?)?;
        println!("{done}% cost {} bytes", screen.set("done", done)?.bytes);
    }
    Ok(screen.picture().save_png("rust_ui.png")?)
}
