//! Each reply parser finds a reply after any garbage, in chunks of any size, and no frame makes a decoder panic.
#![no_main]

use dwin_ui::protocol::{Checksum, Frame, Point, classic, dgus, ender3v3se, k600, t5uic1, ta};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&setting, garbage)) = data.split_first() else { return };
    macro_rules! recovers {
        ($family:ident, $checksums:expr, $reply:expr) => {
            let checksum = $checksums[usize::from(setting) % $checksums.len()];
            let mut parser = $family::ReplyParser::new(checksum);
            for mut chunk in garbage.chunks(1 + usize::from(setting / 6)) {
                while parser.next(&mut chunk).is_some() {}
            }
            while parser.give_up() {
                while parser.next(&mut &[][..]).is_some() {}
            }
            assert_eq!(parser.next(&mut $reply.encode(checksum, &mut Frame::new()).unwrap()), Some($reply));
            _ = $family::Command::decode(garbage, checksum)
                .map(|command| command.encode(checksum, &mut Frame::new()).is_ok());
        };
    }
    let touch = classic::Reply::Touched { at: Point::new(1, 2) };
    recovers!(t5uic1, [Checksum::None, Checksum::Crc, Checksum::CrcHighFirst], t5uic1::Reply::Handshake);
    recovers!(ta, [Checksum::None, Checksum::CrcWithHead], ta::Reply::Classic(touch));
    recovers!(k600, [Checksum::None, Checksum::Sum], k600::Reply::MemoryWritten);
    recovers!(ender3v3se, [Checksum::None], touch);
    recovers!(dgus, [Checksum::None, Checksum::Crc], dgus::Reply::Written);
});
