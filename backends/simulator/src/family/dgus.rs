//! A DGUS II panel's variables, and the commands and touches that change them.

mod paint;

use dwin_ui_protocol::dgus::{self, Command, Reply, system};
use dwin_ui_protocol::{Error, Finger};

use super::Kernel;
use crate::describe::plainly;
use crate::{Quirk, Simulator};

pub(super) const KERNEL: Kernel = Kernel {
    execute: |panel, frame| panel.take_dgus(frame.bytes),
    describe: |frame, checksum| Command::decode(frame, checksum).map(describe),
    opcode_at: 3,
    split: Some(|panel, byte| panel.ram.dgus.push(byte)),
    start: Simulator::start_dgus,
    touch: Simulator::touch_dgus,
};

fn describe(command: Command<'_>) -> String {
    match command {
        Command::Write { address: system::SET_PAGE, data: &[0x5A, 1, high, low] } => {
            format!("page {}", u16::from_be_bytes([high, low]))
        }
        Command::Write { address: system::BACKLIGHT, data: &[level, ..] } => format!("backlight {level}"),
        Command::Write { address, data } => format!("write {} words at {address:#06x}", data.len().div_ceil(2)),
        Command::Read { address, words } => format!("read {words} words at {address:#06x}"),
        other => plainly(other),
    }
}

const WORDS: usize = 0x1_0000;
/// A record's descriptor has this address if it has none.
const NO_POINTER: u16 = 0xFFFF;

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    variables: Vec<u16>,
    /// Which of them the picture was painted from.
    watched: Vec<bool>,
    registers: Vec<u8>,
    /// An unfinished frame.
    pub incoming: Vec<u8>,
}

impl Memory {
    /// Takes one byte. Returns the frame that it completes, or that bytes were dropped.
    pub fn push(&mut self, byte: u8) -> Option<Result<Vec<u8>, Error>> {
        self.incoming.push(byte);
        if !dgus::HEAD.starts_with(&self.incoming[..self.incoming.len().min(2)]) {
            self.incoming = if byte == dgus::HEAD[0] { vec![byte] } else { Vec::new() };
            return Some(Err(Error::NotAFrame));
        }
        (dgus::frame_length(&self.incoming) == Some(self.incoming.len()))
            .then(|| Ok(std::mem::take(&mut self.incoming)))
    }

    /// Returns whether the picture may have changed.
    fn put(&mut self, address: u16, words: impl IntoIterator<Item = u16>) -> bool {
        let places = self.variables.iter_mut().zip(&self.watched).skip(address.into());
        let mut is_seen = false;
        for ((place, &is_watched), word) in places.zip(words) {
            is_seen |= is_watched && *place != word;
            *place = word;
        }
        is_seen
    }

    /// Copies the descriptor of each control that has a pointer to its variables.
    fn load_descriptors<'a>(&mut self, records: impl Iterator<Item = &'a [u8; 32]>) {
        for record in records {
            let words: Vec<u16> = words_of(record).collect();
            if words[1] != NO_POINTER {
                self.put(words[1], words[3..].iter().copied().take(words[2].into()));
            }
        }
    }

    fn words<const N: usize>(&self, address: u16) -> [u16; N] {
        std::array::from_fn(|index| self.variables[(usize::from(address) + index) % WORDS])
    }
}

fn words_of(bytes: &[u8]) -> impl Iterator<Item = u16> {
    bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes)
}

impl Simulator {
    /// Sets the variables up from its files, as at power-on.
    pub(crate) fn start_dgus(&mut self) {
        let mut memory = Memory {
            variables: vec![0; WORDS],
            watched: vec![false; WORDS],
            registers: vec![0; 9 * 256],
            incoming: Vec::new(),
        };
        memory.put(system::USER, words_of(&self.store.variables).skip(system::USER.into()));
        memory.load_descriptors(self.store.pages.pages.iter().flatten());
        memory.put(system::VERSION, [0x4721]);
        memory.put(system::SIZE, <[u16; 2]>::from(self.hardware.glass));
        memory.put(system::BRIGHTNESS, [0x5A64]);
        self.ram.dgus = memory;
        self.backlight = 100;
        self.repaint();
    }

    /// Variables of a DGUS panel, as many of `count` as there are.
    pub fn variables(&self, address: u16, count: usize) -> &[u16] {
        let rest = self.ram.dgus.variables.get(address.into()..).unwrap_or_default();
        &rest[..count.min(rest.len())]
    }

    fn take_dgus(&mut self, frame: &[u8]) -> Result<(), Error> {
        let register = |page: u8, address: u8| usize::from(page) * 256 + usize::from(address);
        match Command::decode(frame, self.hardware.checksum)? {
            Command::Write { address, data } => {
                self.acknowledge(Reply::Written);
                let [last] = self.ram.dgus.words(address.wrapping_add((data.len() / 2) as u16));
                let odd = data.as_chunks::<2>().1.iter().map(|&byte| u16::from_be_bytes([byte, last as u8]));
                self.write(address, words_of(data).chain(odd).collect());
            }
            Command::Read { address, words } => self.report(address, words),
            Command::WriteRegisters { page, address, data } => {
                self.ram
                    .dgus
                    .registers
                    .iter_mut()
                    .skip(register(page, address))
                    .zip(data)
                    .for_each(|(place, &byte)| *place = byte);
                self.acknowledge(Reply::RegistersWritten);
            }
            Command::ReadRegisters { page, address, length } => {
                let data: Vec<u8> = self
                    .ram
                    .dgus
                    .registers
                    .iter()
                    .copied()
                    .cycle()
                    .skip(register(page, address))
                    .take(length.into())
                    .collect();
                self.answer(|checksum, frame| {
                    Reply::Registers { page, address, length, data: &data }.encode(checksum, frame)
                });
            }
            _ => {}
        }
        Ok(())
    }

    fn acknowledge(&mut self, reply: Reply<'_>) {
        if self.hardware.acknowledges {
            self.answer(|checksum, frame| reply.encode(checksum, frame));
        }
    }

    fn report(&mut self, address: u16, count: u8) {
        let words: Vec<[u8; 2]> = self.variables(address, count.into()).iter().map(|word| word.to_be_bytes()).collect();
        self.answer(|checksum, frame| Reply::Variables { address, count, words: &words }.encode(checksum, frame));
    }

    fn write(&mut self, address: u16, words: Vec<u16>) {
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_be_bytes()).collect();
        if let Some(address) = dgus::dangerous_write(address, &bytes) {
            self.doubt(Error::Dangerous(address).to_string());
        }
        let reaches = |variable: u16| (0..words.len()).contains(&usize::from(variable).wrapping_sub(address.into()));
        // The kernel keeps its own page, whatever is written over the variable that tells it.
        let page = self.ram.dgus.words::<1>(system::PAGE);
        let mut is_seen = self.ram.dgus.put(address, words.iter().copied());
        self.ram.dgus.put(system::PAGE, page);
        if reaches(system::RESET + 1) && self.ram.dgus.words(system::RESET) == [0x55AA, 0x5AA5] {
            return self.start_dgus();
        }
        if reaches(system::BACKLIGHT) {
            self.backlight = self.ram.dgus.words::<1>(system::BACKLIGHT)[0].to_be_bytes()[0].min(100);
            self.ram.dgus.put(system::BRIGHTNESS, [u16::from_be_bytes([0x5A, self.backlight])]);
        }
        if let [0x5A01, next] = self.ram.dgus.words(system::SET_PAGE) {
            self.ram.dgus.put(system::SET_PAGE, [1]);
            is_seen |= self.ram.dgus.put(system::PAGE, [next]);
            if self.has_quirk(Quirk::ReloadsDescriptors) {
                self.ram.dgus.load_descriptors(self.store.pages.pages.get(usize::from(next)).into_iter().flatten());
            }
        }
        if let [0x5AA5, date, day_and_hour, rest] = self.ram.dgus.words(system::SET_CLOCK) {
            self.ram.dgus.put(system::SET_CLOCK, [0]);
            self.ram.dgus.put(system::CLOCK, [date, day_and_hour & 0xFF00, day_and_hour << 8 | rest >> 8, rest << 8]);
        }
        if is_seen {
            self.repaint();
        }
    }

    /// A lift in a zone of the touch file turns its page, and sets and reports its key.
    pub(crate) fn touch_dgus(&mut self, finger: Finger) {
        let [state] = self.ram.dgus.words(system::TOUCH);
        let [page] = self.ram.dgus.words(system::PAGE);
        let (Finger::Down(at) | Finger::Up(at)) = finger;
        let state = match finger {
            Finger::Up(_) => 0x5A02,
            Finger::Down(_) if matches!(state, 0x5A01 | 0x5A03) => 0x5A03,
            Finger::Down(_) => 0x5A01,
        };
        self.ram.dgus.put(system::TOUCH, [state, at.x, at.y]);
        let is_hit = |zone: &&Vec<u16>| {
            zone[0] & 0x0FFF == page && (zone[1]..=zone[3]).contains(&at.x) && (zone[2]..=zone[4]).contains(&at.y)
        };
        let Some(zone) = self.store.touch.zones.iter().find(is_hit).filter(|_| state == 0x5A02).cloned() else {
            return;
        };
        if let [code @ (0xFD05 | 0xFE05), first, second, key, ..] = zone[7..] {
            let address = first << 8 | second >> 8;
            self.write(address, vec![key]);
            if code == 0xFE05 {
                self.report(address, 1);
            }
        }
        if zone[5] < 0xFF00 {
            self.write(system::SET_PAGE, vec![0x5A01, zone[5]]);
        }
    }
}
