//! No bytes make the simulator panic, or describe a frame wrongly enough to.
#![no_main]

use dwin_ui::Profile;
use dwin_ui::protocol::{Checksum, Rotation};
use dwin_ui::simulator::{Hardware, Simulator, describe};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&model, bytes)) = data.split_first() else { return };
    let mut panel = Simulator::new(Hardware::new(
        Profile::ALL[usize::from(model) % Profile::ALL.len()].1.model,
        (64, 96),
        Rotation::Deg90,
    ));
    panel.feed_with(bytes, |frame| drop(describe(frame.bytes, Checksum::None)));
    panel.advance(1000);
    assert_eq!(panel.picture().size(), (64, 96));
});
