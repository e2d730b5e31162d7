//! Counts seconds on the panel at the port that is given, or with none writes `screen.png`.

use std::time::Duration;

use dwin_ui::{Connection, Error, Simulation, Ui};

fn main() -> Result<(), Error> {
    let mut ui = Ui::parse(include_str!("../screen.ron"))?;
    let Some(port) = std::env::args().nth(1) else {
        println!("no port was given, so the picture goes to screen.png");
        return Ok(Simulation::new(ui)?.picture().save_png("screen.png")?);
    };
    let mut panel = Connection::open(port, &mut ui)?;
    for seconds in 0..i32::MAX {
        ui.set("seconds", seconds)?;
        panel.run_for(&mut ui, Duration::from_secs(1));
    }
    Ok(())
}
