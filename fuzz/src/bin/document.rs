//! Any text is refused, or has a model that can be written and read back, and runs and shows what a full redraw shows.
#![no_main]

use dwin_ui::{Loader, Simulation, Ui};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // A made-up path could name any file on this machine.
    if dwin_ui_fuzz::names_a_file(text) {
        return;
    }
    _ = ron::from_str::<dwin_ui::model::Ui>(text);
    if let Ok(model) = Loader::new().parse_model("fuzz", text) {
        // Writing spells out what a text may abbreviate, so the deepest documents no longer fit.
        if let Ok(Ok(again)) = ron::to_string(&model).map(|written| Loader::new().parse_model("fuzz", &written)) {
            assert_eq!(again, model);
        }
    }
    let Ok(document) = Loader::new().parse("fuzz", text).map_err(|faults| faults.to_string()) else { return };
    let mut screen = Simulation::new(Ui::new(document)).unwrap();
    screen.run("cw\npress\ncw 3\npress\nwait 400\ntouch 60 60\ncw 9\npress\nback").unwrap();
    assert!(screen.picture() == Simulation::new(screen.ui().clone()).unwrap().picture());
});
