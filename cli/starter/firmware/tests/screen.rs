//! Paints the application's own bytes. After a change that you meant, `DWIN_UI_ACCEPT=1 cargo test` stores the picture.

use dwin_ui::simulator::assert_picture;
use dwin_ui::{Error, Input, Loader, Simulation};

#[test]
fn the_knob_raises_the_goal() -> Result<(), Error> {
    let mut panel = Simulation::panel_for(&Loader::new().load("screen.ron")?, &Default::default());
    let mut timer = app::Timer::new(0);
    for input in [Input::Press, Input::Turn(2), Input::Press] {
        timer.input(0, input);
    }
    for now in 0..1500 {
        panel.feed(timer.poll(now, &mut [0; 64]));
    }
    assert_picture(&panel.picture(), "tests/screen.png");
    Ok(())
}
