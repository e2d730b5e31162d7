//! Any text is refused or read, and a step that was read prints as itself.
#![no_main]

use dwin_ui::script::{Script, Step};

libfuzzer_sys::fuzz_target!(|text: &str| {
    _ = Script::parse("fuzz", text).map_err(|error| error.to_string());
    for step in text.lines().filter_map(|line| Step::parse(line).ok()?) {
        assert_eq!(Step::parse(&step.to_string()), Ok(Some(step)));
    }
});
