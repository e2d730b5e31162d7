//! A test of a screen's picture and cost. `cargo test --example snapshot_test` runs it.

use dwin_ui::{Error, Simulation};

fn raise_the_target() -> Result<(), Error> {
    let mut screen = Simulation::load("screens/thermostat.ron")?;
    assert_eq!(screen.set("temperature", 20.5)?.bytes, 22);
    screen.run("press\ncw 3\npress")?;
    assert_eq!(screen.ui().get("target")?, 22.5.into());
    screen.assert_picture("docs/pictures/thermostat.png");
    Ok(())
}

#[test]
fn the_knob_raises_the_target() -> Result<(), Error> {
    raise_the_target()
}

fn main() -> Result<(), Error> {
    raise_the_target().map(|()| println!("the picture and the cost are as expected"))
}
