//! The guides' example frames in both directions, and the parsers on hostile bytes.

use dwin_ui_protocol::t5uic1::{Blend, Command, Direction, Memory, Padding, RectMode, Reply, ReplyParser, Timing};
use dwin_ui_protocol::{Area, Checksum, Error, Frame, Point, Points, Rotation, Splitter, TAIL, safe_prefix};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn framed(hex: &str) -> Vec<u8> {
    format!("AA {hex} CC 33 C3 3C").split_whitespace().map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
}

fn encode(command: Command) -> Result<Vec<u8>, Error> {
    command.encode(Checksum::None, &mut Frame::new()).map(<[u8]>::to_vec)
}

fn text(color: u16, background: u16, text: &[u8]) -> Command<'_> {
    Command::Text { at: Point::new(32, 128), font: 1, color, background, opaque: true, proportional: false, text }
}

fn replies(parser: &mut ReplyParser, mut chunk: &[u8]) -> Vec<String> {
    std::iter::from_fn(|| parser.next(&mut chunk).map(|reply| format!("{reply:?}"))).collect()
}

const SQUARE: Area = Area::new(64, 64, 256, 256);

#[test]
#[rustfmt::skip]
fn every_example_command_in_the_guides_is_byte_exact() {
    let at = Point::new;
    let dots = [at(8, 8).to_bytes(), at(256, 256).to_bytes()];
    let ends = [at(64, 64).to_bytes(), at(256, 256).to_bytes()];
    let keyed = Blend::default();
    let examples = [
        ("00", Command::Handshake),
        ("01 00 1F", Command::Clear { color: 0x001F }),
        ("02 F8 00 04 04 00 08 00 08 01 00 01 00", Command::Points { color: 0xF800, width: 4, height: 4, points: Points(&dots) }),
        ("03 FF FF 00 40 00 40 01 00 01 00", Command::Line { color: 0xFFFF, points: Points(&ends) }),
        ("05 02 07 E0 00 40 00 40 01 00 01 00", Command::Rect { mode: RectMode::Xor, color: 0x07E0, area: SQUARE }),
        ("08 00 04 00 04 00 08 00 00 FF FF 7C C6 C6 C6 7C C6 C6 C6 C6 7C",
            Command::Bitmap { at: at(4, 4), width: 8, one: 0, zero: 0xFFFF, bits: b"\x7C\xC6\xC6\xC6\x7C\xC6\xC6\xC6\xC6\x7C" }),
        ("09 00 00 08 FF FF 00 40 00 40 01 00 01 00",
            Command::Move { direction: Direction::Left, distance: 8, wrap: true, color: 0xFFFF, area: SQUARE }),
        ("11 41 FF FF 00 00 00 20 00 80 44 57 49 4E 20 B5 CF CE C4", text(0xFFFF, 0, b"DWIN \xB5\xCF\xCE\xC4")),
        ("14 85 FF FF 00 00 0A 02 00 00 00 00 49 96 02 D2", Command::Number {
            at: at(0, 0), font: 5, color: 0xFFFF, background: 0, opaque: true, signed: false, padding: Padding::None,
            digits: 10, decimals: 2, value: &1_234_567_890u32.to_be_bytes(),
        }),
        ("21 00 08 00 08 04 68 74 74 70 3A 2F 2F 77 77 77 2E 64 77 69 6E 2E 63 6F 6D 2E 63 6E",
            Command::Qr { at: at(8, 8), scale: 4, data: b"http://www.dwin.com.cn" }),
        ("22 00 00", Command::ShowPicture { id: 0 }),
        ("23 00 10 00 10 08 00 01 02 03", Command::Icons { at: at(16, 16), blend: keyed, library: 8, ids: &[0, 1, 2, 3] }),
        ("24 00 10 00 10 00 00 00", Command::SramPicture { at: at(16, 16), blend: keyed, address: 0 }),
        ("25 01 01", Command::CachePicture { id: 1 }),
        ("26 00 40 00 40 01 00 01 00 00 20 00 20", Command::Copy { from: SQUARE, to: at(32, 32) }),
        ("27 01 00 40 00 40 01 00 01 00 00 40 00 40", Command::BlendCopy { blend: keyed, cache: 1, from: SQUARE, to: at(64, 64) }),
        ("28 00 10 00 10 80 09 00 09 0A",
            Command::Animate { at: at(16, 16), group: 0, running: true, restart: false, library: 9, first: 0, last: 9, interval: 10 }),
        ("29 00 05", Command::RunAnimations { groups: 0b101 }),
        ("2A 00 08 00 08 09 07 08 07 05 03 09 09 08 03 02 04", Command::Barcode { at: at(8, 8), digits: [9, 7, 8, 7, 5, 3, 9, 9, 8, 3, 2, 4] }),
        ("30 80", Command::Backlight { level: 0x80 }),
        ("31 5A 00 00 31 32 33 34", Command::Write { memory: Memory::Sram, address: 0, data: b"1234" }),
        ("32 5A 00 00 04", Command::Read { memory: Memory::Sram, address: 0, length: 4 }),
        ("33 5A A5 00", Command::StorePicture { slot: 0 }),
        ("34 5A A5 02", Command::Rotate { rotation: Rotation::Deg180 }),
        ("38 03 30", Command::AuxBaud { divisor: 0x330 }),
        ("39 31 32 33 34 35 36 37 38 39", Command::AuxSend { data: b"123456789" }),
        ("3D", Command::Update),
    ];
    for (hex, command) in examples {
        assert_eq!(encode(command), Ok(framed(hex)));
        assert_eq!(Command::decode(&framed(hex), Checksum::None), Ok(command));
    }
}

#[test]
fn every_reply_in_the_guides_is_byte_exact() {
    let examples = [
        ("00 4F 4B", Reply::Handshake),
        ("31 A5 4F 4B", Reply::FlashWritten),
        ("32 5A 00 00 04 31 32 33 34", Reply::Data { memory: Memory::Sram, address: 0, data: b"1234" }),
        ("33 4F 4B", Reply::PictureStored),
        ("34 4F 4B", Reply::Rotated),
        ("3A 01 55", Reply::AuxReceived(&[0x55])),
        ("FF 01", Reply::CrcFailed),
    ];
    for (hex, reply) in examples {
        assert_eq!(reply.encode(Checksum::None, &mut Frame::new()).unwrap(), framed(hex));
        assert_eq!(ReplyParser::new(Checksum::None).next(&mut &framed(hex)[..]), Some(reply));
    }
    let others = [framed("34 A5 4F 4B"), b"\x5AOK".to_vec()].concat();
    assert_eq!(replies(&mut ReplyParser::new(Checksum::None), &others), ["Rotated", "BareWritten(Sram)"]);
}

#[test]
fn data_that_is_read_back_may_hold_the_tail() {
    let reply = Reply::Data { memory: Memory::Sram, address: 0, data: &TAIL };
    let bytes = reply.encode(Checksum::None, &mut Frame::new()).unwrap().to_vec();
    assert_eq!(ReplyParser::new(Checksum::None).next(&mut &bytes[..]), Some(reply));
}

#[test]
fn unsafe_frames_are_refused() {
    assert_eq!(encode(text(0xCC33, 0xC33C, b"x")), Err(Error::TailInData));
    assert_eq!(encode(text(0, 0, &[b'x'; 239])).unwrap().len(), 254);
    assert_eq!(encode(text(0, 0, &[b'x'; 240])), Err(Error::TooLong));
    assert_eq!(encode(Command::ShowPicture { id: 16 }), Err(Error::OutOfRange("picture slot")));
    assert_eq!(safe_prefix(b"ab\xCC\x33\xC3\x3Cc", 99), 4);
}

#[test]
fn the_crc_covers_opcode_and_data() {
    // The CRC-16/MODBUS of "123456789" is 0x4B37; 0x31 is '1'.
    let frame = framed("31 32 33 34 35 36 37 38 39 37 4B");
    assert_eq!(Checksum::Crc.open(&frame), Ok((0x31, &b"23456789"[..])));
    assert_eq!(Checksum::CrcHighFirst.open(&frame), Err(Error::Checksum));
}

#[test]
fn processing_times_follow_the_guide() {
    let micros = |command, pixels| Timing::GUIDE.micros(&command, pixels);
    assert_eq!(micros(Command::Clear { color: 0 }, 0), 1_500);
    assert_eq!(micros(text(0, 0, b"\xB5\xCF"), 0), 76);
    assert_eq!(micros(Command::Rect { mode: RectMode::Fill, color: 0, area: Area::new(0, 0, 99, 99) }, 0), 1_400);
    assert_eq!(
        micros(Command::Icons { at: Point::new(0, 0), blend: Blend::OPAQUE, library: 0, ids: &[0] }, 28 * 45),
        3_200
    );
    let mut slow = Timing::GUIDE;
    slow.percent = 160;
    assert_eq!(slow.micros(&Command::ShowPicture { id: 0 }, 0), 400_000);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, cases: 2000, ..Default::default() })]

    #[test]
    fn a_reply_is_found_after_any_garbage_in_any_chunks(
        garbage in prop::collection::vec(prop::sample::select(vec![0xAA, 0x32, 0x3A, 0x5A, 0x00, 0xCC, 0xF0, 0x4F]), 0..400),
        chunk in 1usize..40,
    ) {
        let mut parser = ReplyParser::new(Checksum::None);
        let stream = [garbage, framed("00 4F 4B"), framed("34 4F 4B")].concat();
        let mut found: Vec<_> = stream.chunks(chunk).flat_map(|chunk| replies(&mut parser, chunk)).collect();
        while parser.give_up() {
            found.extend(replies(&mut parser, &[]));
        }
        // Garbage that ends like the start of a data reply can borrow the first reply's tail.
        prop_assert!(found.last().is_some_and(|last| last == "Rotated" || last.starts_with("Aux") || last.starts_with("Data")));
    }

    #[test]
    fn whatever_decodes_encodes_to_the_same_command(opcode in 0u8..0x40, data in prop::collection::vec(0u8..4, 0..18)) {
        let mut splitter = Splitter::default();
        for byte in [&[0xAA, opcode], &data[..], &TAIL].concat() {
            if let Some(Ok(frame)) = splitter.push(byte) && let Ok(command) = Command::decode(frame, Checksum::None) {
                let again = command.encode(Checksum::Crc, &mut Frame::new()).unwrap().to_vec();
                prop_assert_eq!(Command::decode(&again, Checksum::Crc), Ok(command));
            }
        }
    }
}
