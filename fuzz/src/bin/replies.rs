//! The reply parser finds a handshake after any garbage, in chunks of any size.
#![no_main]

use dwin_ui::protocol::t5uic1::{Reply, ReplyParser};
use dwin_ui::protocol::{Checksum, Frame};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&setting, garbage)) = data.split_first() else { return };
    let checksum = [Checksum::None, Checksum::Crc, Checksum::CrcHighFirst][usize::from(setting % 3)];
    let mut parser = ReplyParser::new(checksum);
    for mut chunk in garbage.chunks(1 + usize::from(setting / 3)) {
        while parser.next(&mut chunk).is_some() {}
    }
    while parser.give_up() {
        while parser.next(&mut &[][..]).is_some() {}
    }
    assert_eq!(parser.next(&mut Reply::Handshake.encode(checksum, &mut Frame::new()).unwrap()), Some(Reply::Handshake));
});
