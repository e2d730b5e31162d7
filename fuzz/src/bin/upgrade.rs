//! Any bytes are refused, or become strict RON that needs no second upgrade.
#![no_main]

use dwin_ui::Loader;
use dwin_ui::document::{Upgrade, decode_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A made-up path could name any file on this machine.
    if decode_text(bytes).is_ok_and(|text| dwin_ui_fuzz::names_a_file(&text)) {
        return;
    }
    if let Ok(Upgrade::Rewritten(new)) = Loader::new().upgrade("fuzz", bytes).map_err(|errors| errors.to_string()) {
        assert_eq!(Loader::new().upgrade("fuzz", &new).unwrap(), Upgrade::Current);
        Loader::new().parse("fuzz", &decode_text(&new).unwrap()).unwrap();
    }
});
