//! The example frames of the TA, K600 and DGUS guides in both directions, and their parsers on hostile bytes.

use dwin_ui_protocol::classic::{self, Command as Classic, PictureId};
use dwin_ui_protocol::dgus::system::Setting;
use dwin_ui_protocol::{Area, Areas, Checksum, Error, Frame, Point, Points, Time, dgus, ender3v3se, k600, ta};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn bytes(hex: &str) -> Vec<u8> {
    let digits: String = hex.split_whitespace().collect();
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

fn framed(hex: &str) -> Vec<u8> {
    bytes(&format!("AA {hex} CC33C33C"))
}

macro_rules! both_ways {
    ($kind:ty, $checksum:expr, $frame:expr, $message:expr) => {
        assert_eq!($message.encode($checksum, &mut Frame::new()), Ok(&$frame[..]), "{:?}", $message);
        assert_eq!(<$kind>::decode(&$frame, $checksum), Ok($message));
    };
}

#[test]
#[rustfmt::skip]
fn the_shared_examples_are_byte_exact_in_both_kernels() {
    let at = Point::new;
    let dots = [at(0, 0), at(3, 6), at(5, 32)].map(Point::to_bytes);
    let bends = [at(40, 50), at(120, 112), at(177, 58)].map(Point::to_bytes);
    let [frame, square] = [Area::new(1, 2, 101, 102), Area::new(64, 64, 128, 128)].map(|area| [area.to_bytes()]);
    let text = |at, library, mode, size, text| Classic::Text { at, library, mode, size, color: 0xF800, background: 0x001F, text };
    let examples = [
        ("00", Classic::Handshake),
        ("40 F800 001F", Classic::Palette { foreground: 0xF800, background: 0x001F }),
        ("41 10 10", Classic::Spacing { across: 16, down: 16 }),
        ("42 0010 0100", Classic::PickBackground { at: at(16, 256) }),
        ("43 0080 0060", Classic::PickForeground { at: at(128, 96) }),
        ("51 0000 0000 0003 0006 0005 0020", Classic::Points { points: Points(&dots) }),
        ("52", Classic::Clear),
        ("55 0080 0030 486F772061726520796F75203F", Classic::Text32 { at: at(128, 48), text: b"How are you ?" }),
        ("56 0028 0032 0078 0070 00B1 003A", Classic::Line { points: Points(&bends) }),
        ("59 0001 0002 0065 0066", Classic::Outline { areas: Areas(&frame) }),
        ("5C 0040 0040 0080 0080", Classic::Invert { areas: Areas(&square) }),
        ("5E", Classic::BacklightOff),
        ("5F", Classic::BacklightOn),
        ("5F 20", Classic::Backlight { level: 32 }),
        ("70 00", Classic::ShowPicture { id: PictureId(0) }),
        ("70 0102", Classic::ShowPicture { id: PictureId(258) }),
        ("71 08 0190 0000 031F 0190 00C8 0014", Classic::Copy { id: PictureId(8), from: Area::new(400, 0, 799, 400), to: at(200, 20) }),
        ("79 64", Classic::Beep { time: 100 }),
        ("97 0064 0064 32 00 0001 0002", Classic::Icons { at: at(100, 100), library: 50, opaque: false, ids: &[[0, 1], [0, 2]] }),
        ("98 0064 0064 1A 41 02 F800 001F 3132B1B1", text(at(100, 100), 26, 0x41, 2, b"12\xB1\xB1")),
        ("98 0064 0064 32 45 07 F800 001F 003100320077", text(at(100, 100), 50, 0x45, 7, b"\x001\x002\x00w")),
        ("98 0080 0030 23 C1 03 F800 001F 4265696A696E67204457494E20546563686E6F6C6F6779", text(at(128, 48), 0x23, 0xC1, 3, b"Beijing DWIN Technology")),
        ("C0 0000 0955 0000 0000 3031 3233", Classic::WriteBuffer { address: 0, words: &[[9, 0x55], [0; 2], [0; 2], *b"01", *b"23"] }),
    ];
    for (hex, command) in examples {
        both_ways!(ta::Command, Checksum::None, framed(hex), ta::Command::Classic(command));
        both_ways!(k600::Command, Checksum::None, framed(hex), k600::Command::Classic(command));
    }
}

#[test]
#[rustfmt::skip]
fn each_kernel_s_own_examples_are_byte_exact() {
    use k600::Command as K;
    let at = Point::new;
    for (hex, command) in [
        ("40 FF0000 0000FF", ta::Command::TruePalette { foreground: [255, 0, 0], background: [0, 0, 255] }),
        ("7D 01 0002", ta::Command::Transition { effect: 1, id: 2 }),
        ("96 0064 0064 04 687474703A2F2F7777772E6477696E2E636F6D2E636E2F", ta::Command::Qr { at: at(100, 100), scale: 4, data: b"http://www.dwin.com.cn/" }),
        ("C1 0F 55AA5AA5 20 01", ta::Command::SaveBuffer { slot: 32, quarter: 1 }),
    ] {
        both_ways!(ta::Command, Checksum::None, framed(hex), command);
    }
    for (hex, command) in [
        ("00 00", K::LongHandshake),
        ("33 55AA5A", K::StopPlaying),
        ("44 01 0080 0060 10 03", K::Cursor { shown: true, at: at(128, 96), width: 16, height: 3 }),
        ("45 00", K::NoTextBox),
        ("57 01 0060 0060 40", K::Circles { circles: &[[1, 0, 96, 0, 96, 64]] }),
        ("57 04 0060 0060 0040 0000 00B4", K::Arc { center: at(96, 96), radius: 64, from: 0, to: 180 }),
        ("60 0040 0040 0080 0080 08", K::RollLeft { moves: &[[0, 64, 0, 64, 0, 128, 0, 128, 8]] }),
        ("64 0064 0064 F800", K::Flood { at: at(100, 100), color: 0xF800 }),
        ("99 0000 0000 0000 0064 0064 0001 0000 0064 0002", K::TableIcons { icons: &[[0; 6], [0, 100, 0, 100, 0, 1], [0, 0, 0, 100, 0, 2]] }),
        ("9A FF", K::StopLoop),
        ("9B 00", K::HideClock),
        ("9B 5A", K::ReadClock),
        ("9C 01 00D0 00D0 020A 013E 00BA 00AE", K::CopyAfresh { id: PictureId(1), from: Area::new(208, 208, 522, 318), to: at(186, 174) }),
        ("C1 08 0000 01", K::BufferNumbers { address: 0, count: 1 }),
        ("C1 10 0000 02", K::BufferCommands { address: 0, count: 2 }),
        ("D0", K::Refresh),
        ("E4 55AA5AA5", K::Calibrate),
        ("E7 55AA5AA5 081128125700", K::SetClock { bcd: [0x08, 0x11, 0x28, 0x12, 0x57, 0] }),
    ] {
        both_ways!(K, Checksum::None, framed(hex), command);
    }
    for (hex, command) in [
        ("3D", ender3v3se::Command::Update),
        ("09 82 0035 0000 0000 001F 00EF 00F0", ender3v3se::Command::Move { mode: 0x82, distance: 53, color: 0, area: Area::new(0, 31, 239, 240) }),
        ("C1 12 0014 0019 00 0000", ender3v3se::Command::ShowJpeg { at: at(20, 25), mode: 0, address: 0 }),
    ] {
        both_ways!(ender3v3se::Command, Checksum::None, framed(hex), command);
    }
    both_ways!(k600::Reply, Checksum::None, framed("9B 5A 08122504095800"), k600::Reply::Clock { bcd: [8, 0x12, 0x25, 4, 9, 0x58, 0] });
    both_ways!(classic::Reply, Checksum::None, framed("00 274F4B5F56362E302768686600"), classic::Reply::Handshake { text: b"'OK_V6.0'hhf\0" });
}

#[test]
fn checksums_are_the_guides() {
    let show = |id| Classic::ShowPicture { id: PictureId(id) };
    let touch = classic::Reply::Touched { at: Point::new(200, 59) };
    both_ways!(Classic, Checksum::CrcWithHead, framed("70 00 7420"), show(0));
    both_ways!(Classic, Checksum::CrcWithHead, framed("70 01 B5E0"), show(1));
    both_ways!(classic::Reply, Checksum::CrcWithHead, framed("73 00C8 003B DDF7"), touch);
    both_ways!(Classic, Checksum::Sum, framed("70 01 0071"), show(1));
    assert_eq!(Classic::decode(&framed("70 01 0072"), Checksum::Sum), Err(Error::Checksum));
    assert_eq!(classic::Reply::decode(&framed("73 00C8 003B"), Checksum::Sum), Ok(touch));

    let read = dgus::Command::Read { address: 0x10, words: 4 };
    both_ways!(dgus::Command, Checksum::None, bytes("5AA5 04 83 0010 04"), read);
    both_ways!(dgus::Command, Checksum::Crc, bytes("5AA5 06 83 0010 04 25A3"), read);
    both_ways!(dgus::Reply, Checksum::None, bytes("5AA5 03 82 4F4B"), dgus::Reply::Written);
    both_ways!(dgus::Reply, Checksum::Crc, bytes("5AA5 05 82 4F4B A5EF"), dgus::Reply::Written);
}

#[test]
fn system_settings_go_to_their_variables() {
    let leap_day = Time { year: 2028, month: 2, day: 29, hour: 23, minute: 59, second: 1 };
    let encode = |setting: Setting| setting.encode(Checksum::None, &mut Frame::new()).map(<[u8]>::to_vec);
    for (hex, setting) in [
        ("07 82 0004 55AA5AA5", Setting::Reset),
        ("07 82 0084 5A01 0003", Setting::Page(3)),
        ("07 82 0082 6420 03E8", Setting::Standby { awake: 100, dimmed: 32, wait: 1000 }),
        ("0B 82 009C 5AA5 1C021D173B01", Setting::Clock(leap_day)),
        ("0B 82 00D4 5AA5 0004 0102 0003", Setting::Tap(Point::new(258, 3))),
        ("05 82 0016 0000", Setting::ClearTouch),
    ] {
        assert_eq!(encode(setting), Ok(bytes(&format!("5AA5 {hex}"))));
    }
    assert_eq!(encode(Setting::Clock(Time { year: 2027, ..leap_day })), Err(Error::OutOfRange("time")));
}

#[test]
fn no_write_reaches_the_code_or_the_flash_of_a_dgus_panel() {
    for (address, length) in (0..0x100).flat_map(|address| [1, 2, 3, 16, 240].map(|length| (address, length))) {
        let mut reached = (address..).take(usize::div_ceil(length, 2));
        let outcome =
            dgus::Command::Write { address, data: &vec![0x5A; length] }.encode(Checksum::None, &mut Frame::new()).err();
        assert_eq!(
            matches!(outcome, Some(Error::Dangerous(_))),
            reached.any(|word| matches!(word, 6 | 7 | 0xAA..=0xAF))
        );
    }
}

#[test]
fn a_command_never_spells_the_tail_and_memory_that_does_is_read_whole() {
    let palette = Classic::Palette { foreground: 0xCC33, background: 0xC33C };
    assert_eq!(palette.encode(Checksum::None, &mut Frame::new()), Err(Error::TailInData));
    let stream = framed("91 01DE0000 0005 CC33C33C07");
    let mut parser = k600::ReplyParser::new(Checksum::None);
    let memory = k600::Reply::Memory { address: k600::RANDOM_MEMORY, length: 5, data: b"\xCC\x33\xC3\x3C\x07" };
    assert_eq!(parser.next(&mut &stream[..]), Some(memory));
}

fn likely_bytes() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop::sample::select(&["AA", "CC33C33C", "5AA5", "83", "91", "00", "73", "04", "C2", "C1", "57"])
        .prop_map(bytes);
    prop::collection::vec(prop_oneof![piece, any::<u8>().prop_map(|byte| vec![byte])], 0..150)
        .prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(9), failure_persistence: None, cases: 2000, ..Default::default() })]

    #[test]
    fn each_parser_finds_its_way_back_after_garbage(garbage in likely_bytes(), chunk in 1..40usize) {
        macro_rules! recovers {
            ($family:ident, $good:expr) => {
                let mut parser = $family::ReplyParser::new(Checksum::None);
                garbage.chunks(chunk).for_each(|mut piece| while parser.next(&mut piece).is_some() {});
                while parser.give_up() {
                    while parser.next(&mut &[][..]).is_some() {}
                }
                let good = $good;
                prop_assert_eq!(parser.next(&mut &good[..]), Some($family::Reply::decode(&good, Checksum::None).unwrap()));
            };
        }
        recovers!(ta, framed("73 0001 0002"));
        recovers!(k600, framed("71 05"));
        recovers!(dgus, bytes("5AA5 06 83 2000 01 0007"));
    }

    #[test]
    fn what_decodes_encodes_to_the_same_command(opcode: u8, data in prop::collection::vec(0..4u8, 0..24)) {
        let frame = [&[0xAA, opcode][..], &data, &dwin_ui_protocol::TAIL].concat();
        let mut again = Frame::new();
        if let Ok(command) = k600::Command::decode(&frame, Checksum::None) {
            prop_assert_eq!(k600::Command::decode(command.encode(Checksum::Sum, &mut again).unwrap(), Checksum::Sum), Ok(command));
        }
    }
}
