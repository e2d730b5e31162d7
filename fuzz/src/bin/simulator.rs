//! No bytes make the simulator panic, or describe a frame wrongly enough to.
#![no_main]

use dwin_ui::Profile;
use dwin_ui::assets::{AssetFile, DwinSet, FileKind, t5l::PageFile};
use dwin_ui::protocol::Rotation;
use dwin_ui::simulator::{Hardware, Simulator};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&model, bytes)) = data.split_first() else { return };
    let mut panel = Simulator::new(Hardware::new(
        Profile::ALL[usize::from(model) % Profile::ALL.len()].1.model,
        (64, 96),
        Rotation::Deg90,
    ));
    // On DGUS the first bytes are also the controls of the first page.
    let record = |record: &[u8; 32]| std::array::from_fn(|index| if index == 0 { 0x5A } else { record[index] });
    let pages = PageFile { pages: vec![bytes.as_chunks().0.iter().take(3).map(record).collect()] };
    let mut set = DwinSet::default();
    let hardware = *panel.hardware();
    set.files.push(AssetFile {
        name: "14.bin".into(),
        kind: FileKind::Pages,
        slot: 14,
        bytes: pages.to_bytes().unwrap(),
    });
    panel.install(&set);
    panel.feed_with(bytes, |frame| drop(hardware.describe(frame.bytes)));
    panel.advance(1000);
    assert_eq!(panel.picture().size(), (64, 96));
});
