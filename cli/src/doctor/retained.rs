//! Draws the test card on a DGUS panel, through the pages that `pack` installs.

use std::fmt::Write;
use std::path::Path;

use anyhow::Result;
use dwin_ui::assets::rgb888;
use dwin_ui::protocol::Area;
use dwin_ui::{Connection, Loader, Ui};

use super::card::{Card, HALF, INK, PAPER, area_in};
use super::checks::Check;

fn fill(area: Area, color: u16, visible: &str) -> String {
    let [red, green, blue] = rgb888(color);
    let at = (area.start.x, area.start.y);
    let size = (area.end.x - area.start.x + 1, area.end.y - area.start.y + 1);
    format!("Box(at: {at:?}, size: {size:?}, background: \"#{red:02x}{green:02x}{blue:02x}\", visible: {visible}),\n")
}

pub fn draw(port: &Path, loader: &Loader, card: &Card) -> Result<()> {
    let mut widgets: String = card.plain_parts().into_iter().map(|part| fill(part.area, part.color, "true")).collect();
    for tile in &card.tiles {
        let area = |corner, size| area_in(tile.sample, corner, size);
        let (x, y) = (tile.sample.x, tile.sample.y);
        widgets += &fill(area((0, 0), HALF), PAPER, "true");
        match tile.check {
            Check::PaintingOrder => {
                // The text must stick out from under each fill, or it would not be sent at all.
                writeln!(widgets, "Label(text: \"MMMMMM\", color: \"red\", at: ({x}, {})),", y + 8)?;
                widgets += &fill(area((0, 8), (24, 16)), INK, "true");
                widgets += &fill(area((24, 8), (24, 16)), INK, "true");
            }
            Check::OldShapes => widgets += &fill(area((8, 8), (32, 16)), INK, "\"first\""),
            Check::InclusiveCorners => {
                (0..5).for_each(|index| widgets += &fill(area((4 + 8 * index, 12), (8, 8)), INK, "true"))
            }
            _ => writeln!(widgets, "Label(text: \"H\", font: 5, color: \"white\", at: ({}, {y})),", x + 16)?,
        }
    }
    let source = format!(
        "Ui(version: 2, colors: {{\"background\": \"black\"}}, values: {{\"first\": Flag(true)}}, pages: {{\"card\": Absolute([{widgets}])}})"
    );
    let mut ui = Ui::new(loader.parse("the test card", &source)?);
    let mut panel = Connection::open(port, &mut ui)?;
    panel.finish(&mut ui)?;
    ui.set("first", false)?;
    Ok(panel.finish(&mut ui)?)
}
