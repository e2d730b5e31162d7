//! Runs `screen.script`. After a change that you meant, `DWIN_UI_ACCEPT=1 cargo test` stores the new picture.

use dwin_ui::{Error, Simulation};

#[test]
fn the_knob_raises_the_goal() -> Result<(), Error> {
    Simulation::load("screen.ron")?.test("tests/screen.script")
}
