//! Tells the families of panels apart, and asks each about itself.

use std::io::{ErrorKind, Read, Write};

use anyhow::Result;
use dwin_ui::protocol::dgus::{self, system};
use dwin_ui::protocol::t5uic1::{Command, Memory, Reply};
use dwin_ui::protocol::{Checksum, Family, Frame, Model, Rotation, TAIL, classic, k600};
use dwin_ui::retained::{SIGNATURE, SIGNATURE_ADDRESS};
use dwin_ui::{Device, DeviceError, DgusDevice, Port, Profile};

/// The first is also how TA and K600 are greeted when they have no check.
pub const GREETINGS: [(Profile, Checksum); 7] = [
    (Profile::T5UIC1_V2_3, Checksum::None),
    (Profile::T5UIC1_V2_3, Checksum::Crc),
    (Profile::T5UIC1_V2_3, Checksum::CrcHighFirst),
    (Profile::T5L_TA, Checksum::CrcWithHead),
    (Profile::K600, Checksum::Sum),
    (Profile::DGUS2, Checksum::None),
    (Profile::DGUS2, Checksum::Crc),
];
/// More than any answer to a greeting, so that a babbling line cannot hold the search up.
const MAX_ANSWER: u64 = 512;

/// All that comes back until the line is quiet.
fn exchange(port: &mut Port, request: &[u8]) -> Result<Vec<u8>> {
    port.write_all(request)?;
    port.flush()?;
    let mut answer = Vec::new();
    match port.take(MAX_ANSWER).read_to_end(&mut answer) {
        Err(error) if error.kind() != ErrorKind::TimedOut => Err(error.into()),
        _ => Ok(answer),
    }
}

fn greeting_in(mut answer: &[u8], checksum: Checksum) -> Option<Vec<u8>> {
    let mut parser = classic::ReplyParser::new(checksum);
    loop {
        while let Some(reply) = parser.next(&mut answer) {
            if let classic::Reply::Handshake { text } = reply {
                return Some(text.into());
            }
        }
        if !parser.give_up() {
            return None;
        }
    }
}

/// Greets the panel and waits for its answer, which comes once it has done all that was sent before.
pub fn await_handshake(port: &mut Port, checksum: Checksum) -> Result<bool> {
    port.write_all(classic::Command::Handshake.encode(checksum, &mut Frame::new())?)?;
    let mut answer = Vec::new();
    while answer.len() < MAX_ANSWER as usize {
        let mut bytes = [0; 64];
        match port.read(&mut bytes) {
            Ok(count @ 1..) => answer.extend(&bytes[..count]),
            Err(error) if error.kind() != ErrorKind::TimedOut => return Err(error.into()),
            _ => break,
        }
        if greeting_in(&answer, checksum).is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A model of the family that answers, if one does, and what it says.
pub fn greet(port: &mut Port, &Profile { model, checksum, .. }: &Profile) -> Result<Option<(Model, Vec<u8>)>> {
    let mut frame = Frame::new();
    if model.family == Family::Dgus2 {
        let request = dgus::Command::Read { address: system::VERSION, words: 1 }.encode(checksum, &mut frame)?;
        let answer = exchange(port, request)?;
        let is_there = dgus::ReplyParser::new(checksum).next(&mut &answer[..]).is_some();
        return Ok(is_there.then_some((model, answer)));
    }
    // The tail ends whatever the panel made of the last attempt.
    let answer = exchange(port, &[&TAIL[..], classic::Command::Handshake.encode(checksum, &mut frame)?].concat())?;
    // Only TA and K600 say more than "OK".
    Ok(greeting_in(&answer, checksum).and_then(|text| match (model.family, text == b"OK") {
        (Family::T5uic1, false) if checksum == Checksum::None => Some((Model::TA, text)),
        (family, is_bare) => (is_bare == (family == Family::T5uic1)).then_some((model, text)),
    }))
}

fn classic(port: &mut Port, line: &Profile, greeting: &[u8]) -> Result<Finding> {
    let answer = exchange(port, k600::Command::LongHandshake.encode(line.checksum, &mut Frame::new())?)?;
    let says_more = greeting_in(&answer, line.checksum).is_some_and(|text| text.len() > greeting.len());
    let is_version = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_.'".contains(byte);
    let version: String = greeting.iter().take_while(is_version).take(9).map(|&byte| char::from(byte)).collect();
    Ok(if says_more || line.model.family == Family::K600 {
        Finding::of("k600", format!("it greets with {version}, and has the long handshake or the checksum of a K600"))
    } else {
        Finding::of(
            "t5l-ta",
            format!("it greets with {version} and has no long handshake, so it is a TA kernel or an M600"),
        )
    })
}

fn dgus(device: &mut DgusDevice<Port>) -> Result<Finding> {
    let [drawing, programs] = device.version()?;
    let (width, height) = device.size()?;
    let [_, options] = device.words(system::OPTIONS)?;
    let size = if options % 2 == 1 { (height, width) } else { (width, height) };
    let can_draw = device.words(SIGNATURE_ADDRESS)? == SIGNATURE;
    let pages = if can_draw {
        "it holds dwin-ui's pages"
    } else {
        "it holds other pages than dwin-ui's. Use `dwin-ui variables` with those, or install what `pack --panel dgus2` writes"
    };
    let evidence = format!("it runs DGUS II, versions {drawing:02X} and {programs:02X}, and {pages}");
    let size = Some(size).filter(|_| [width, height].iter().all(|side| dwin_ui::Loader::SIDES.contains(side)));
    Ok(Finding { model: "dgus2", evidence, size, can_draw })
}

/// The likeliest model, and why.
pub struct Finding {
    pub model: &'static str,
    pub evidence: String,
    pub size: Option<(u16, u16)>,
    pub can_draw: bool,
}

impl Finding {
    fn of(model: &'static str, evidence: impl Into<String>) -> Self {
        Self { model, evidence: evidence.into(), size: None, can_draw: true }
    }
}

/// Takes the port, so that it is closed by the time that the test card opens it again.
pub fn examine(mut port: Port, line: Profile, greeting: &[u8], chosen: Option<&str>) -> Result<Finding> {
    match line.model.family {
        Family::Dgus2 => dgus(&mut DgusDevice::new(port, line.checksum != Checksum::None)),
        Family::T5uic1 if chosen == Some("ender3v3se") => {
            Ok(Finding::of("ender3v3se", "it answers as an Ender 3 V3 SE does, which is also how a T5UIC1 does"))
        }
        Family::T5uic1 => {
            identify(&mut Device::new(port, line), line.checksum).map(|(name, why)| Finding::of(name, why))
        }
        _ => classic(&mut port, &line, greeting),
    }
}

fn answers(
    device: &mut Device<Port>,
    command: &Command<'_>,
    wanted: impl FnMut(&Reply<'_>) -> bool,
) -> Result<bool, DeviceError<std::io::Error>> {
    device.send(command)?;
    device.expect(wanted)
}

/// The likeliest model, and why. The probes touch SRAM alone.
fn identify(device: &mut Device<Port>, checksum: Checksum) -> Result<(&'static str, &'static str)> {
    let memory = Memory::Sram;
    let address = 0;
    if answers(device, &Command::Write { memory, address, data: b"?" }, |reply| matches!(reply, Reply::BareWritten(_)))?
    {
        return Ok(("dacai", "it is a DACAI, as it confirms a write to SRAM"));
    }
    let reads_back = answers(device, &Command::Read { memory, address, length: 1 }, |reply| {
        matches!(reply, Reply::Data { data: b"?", .. })
    })?;
    let turns = answers(device, &Command::Rotate { rotation: Rotation::Deg90 }, |reply| *reply == Reply::Rotated)?;
    Ok(match (reads_back, turns) {
        _ if checksum != Checksum::None => ("t5uic1-v2.3", "it is a DWIN with the v2.3 kernel, as only that has a CRC"),
        (true, true) => (
            "t5uic1",
            "it behaves as a DWIN T5UIC1: it reads SRAM back and confirms a rotation. No known probe rules out a TJC or a SYNWIT",
        ),
        (true, false) => (
            "t5uic1-v1.2",
            "it reads SRAM back but does not confirm a rotation, so it may be an old DWIN kernel, a TJC or a SYNWIT",
        ),
        (false, _) => (
            "tjc",
            "it does not read SRAM back, so it may be a TJC, a SYNWIT or an old DWIN kernel; `tjc` asks the least of it. For an Ender 3 V3 SE, add `--panel ender3v3se`",
        ),
    })
}
