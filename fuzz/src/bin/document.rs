//! Any text is refused, or runs and shows what a full redraw shows.
#![no_main]

use dwin_ui::{Loader, Simulation, Ui};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A made-up path could name any file on this machine.
    if text.contains("File") || text.contains("Frames") || text.contains("boot") {
        return;
    }
    let Ok(document) = Loader::new().parse("fuzz", text).map_err(|faults| faults.to_string()) else { return };
    let mut screen = Simulation::new(Ui::new(document)).unwrap();
    screen.run("cw\npress\ncw 3\npress\nwait 400\ntouch 60 60\ncw 9\npress\nback").unwrap();
    assert!(screen.picture() == Simulation::new(screen.ui().clone()).unwrap().picture());
});
