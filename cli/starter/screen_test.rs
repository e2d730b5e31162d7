//! After a change that you meant, `DWIN_UI_ACCEPT=1 cargo test` stores the new picture.

use dwin_ui::{Error, Simulation};

#[test]
fn the_knob_raises_the_goal() -> Result<(), Error> {
    let mut screen = Simulation::load("screen.ron")?;
    assert_eq!(screen.set("seconds", 1)?.bytes, 22);
    screen.run("press\ncw 2\npress")?;
    assert_eq!(screen.ui().get("goal")?, 80.into());
    screen.assert_picture("tests/screen.png");
    Ok(())
}
