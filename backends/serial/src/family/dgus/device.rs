use alloc::collections::VecDeque;
use alloc::vec::Vec;

use dwin_ui_protocol::dgus::system::{self, Setting, TouchReader};
use dwin_ui_protocol::dgus::{Command, MAX_READ, MAX_WRITE, Reply, ReplyParser, dangerous_write};
use dwin_ui_protocol::{Checksum, Error, Finger, Frame, Time};
use embedded_io::{Read, Write};

use crate::device::{DeviceError, Outcome, check_range, insist, listen, put};

/// Reports are dropped past this many that nobody has taken.
const MAX_REPORTS: usize = 1024;

/// Blocking calls to a DGUS II panel with any project on it: plain variables, system variables and touches. Its port
/// must time out as a [`Device`](crate::Device)'s does.
///
/// ```
/// use dwin_ui_serial::{DeviceError, DgusDevice};
/// use embedded_io::{Read, Write};
///
/// fn count_presses<P: Read + Write>(panel: &mut DgusDevice<P>) -> Result<(), DeviceError<P::Error>> {
///     if let Some((0x2000, _key)) = panel.report()? {
///         let [count] = panel.words(0x3000)?;
///         panel.write(0x3000, &[count + 1])?;
///     }
///     Ok(())
/// }
/// ```
#[derive(Debug)]
pub struct DgusDevice<P> {
    port: P,
    checksum: Checksum,
    parser: ReplyParser,
    /// Whether the panel acknowledges writes, once one has shown it.
    acknowledges: Option<bool>,
    reports: VecDeque<(u16, Vec<u16>)>,
    touch: TouchReader,
}

impl<P: Read + Write> DgusDevice<P> {
    /// Talks over `port`, with the CRC if the panel is set to expect it.
    pub fn new(port: P, crc: bool) -> Self {
        let checksum = if crc { Checksum::Crc } else { Checksum::None };
        let parser = ReplyParser::new(checksum);
        Self { port, checksum, parser, acknowledges: None, reports: VecDeque::new(), touch: TouchReader::STARTING }
    }

    /// The port inside.
    pub fn port(&mut self) -> &mut P {
        &mut self.port
    }

    /// Whether the panel acknowledges writes. It is not known before the first.
    pub fn acknowledges(&self) -> Option<bool> {
        self.acknowledges
    }

    /// Reads replies until `wanted` takes one. Variables that it does not take are reports.
    fn expect(&mut self, mut wanted: impl FnMut(&Reply<'_>) -> bool) -> Outcome<bool, P> {
        listen!(self.port, self.parser, |reply: Reply<'_>| {
            let is_wanted = wanted(&reply);
            match reply {
                Reply::Written => self.acknowledges = Some(true),
                Reply::Variables { address, words, .. } if !is_wanted && self.reports.len() < MAX_REPORTS => {
                    self.reports.push_back((address, words.iter().copied().map(u16::from_be_bytes).collect()));
                }
                _ => {}
            }
            is_wanted
        })
    }

    /// Sends a write, and waits until the panel has taken it.
    fn commit(&mut self, frame: Result<&[u8], Error>) -> Outcome<(), P> {
        if self.acknowledges == Some(true) {
            return insist(|| put(&mut self.port, frame).and_then(|()| self.expect(|reply| *reply == Reply::Written)));
        }
        // Any acknowledgement comes before the answer to a read.
        put(&mut self.port, frame)?;
        self.version()?;
        self.acknowledges.get_or_insert(false);
        Ok(())
    }

    /// Writes any number of variables. Nothing is written if one of them would rewrite the panel's code or flash.
    pub fn write(&mut self, address: u16, words: &[u16]) -> Outcome<(), P> {
        check_range(address, words.len(), 0x1_0000)?;
        let data: Vec<u8> = words.iter().flat_map(|word| word.to_be_bytes()).collect();
        if let Some(variable) = dangerous_write(address, &data) {
            return Err(DeviceError::Request(Error::Dangerous(variable)));
        }
        for (data, address) in data.chunks(2 * MAX_WRITE).zip((address..=u16::MAX).step_by(MAX_WRITE)) {
            self.commit(Command::Write { address, data }.encode(self.checksum, &mut Frame::new()))?;
        }
        Ok(())
    }

    /// Writes the bytes of a text, and the mark that ends it.
    pub fn write_text(&mut self, address: u16, text: &[u8]) -> Outcome<(), P> {
        let words = text.chunks(2).map(|pair| u16::from_be_bytes([pair[0], pair.get(1).copied().unwrap_or(0xFF)]));
        self.write(address, &words.chain([0xFFFF]).collect::<Vec<_>>())
    }

    /// Fills `buffer` with variables.
    pub fn read(&mut self, address: u16, buffer: &mut [u16]) -> Outcome<(), P> {
        check_range(address, buffer.len(), 0x1_0000)?;
        for (piece, address) in buffer.chunks_mut(MAX_READ.into()).zip((address..=u16::MAX).step_by(MAX_READ.into())) {
            let request = Command::Read { address, words: piece.len() as u8 };
            insist(|| {
                put(&mut self.port, request.encode(self.checksum, &mut Frame::new()))?;
                self.expect(|reply| match *reply {
                    Reply::Variables { address: at, words, .. } if (at, words.len()) == (address, piece.len()) => {
                        piece.iter_mut().zip(words).for_each(|(place, &word)| *place = u16::from_be_bytes(word));
                        true
                    }
                    _ => false,
                })
            })?;
        }
        Ok(())
    }

    /// The same into a new array.
    pub fn words<const N: usize>(&mut self, address: u16) -> Outcome<[u16; N], P> {
        let mut words = [0; N];
        self.read(address, &mut words).map(|()| words)
    }

    /// The oldest address and value that a touch control of the panel's project sent, waiting once if there is none.
    pub fn report(&mut self) -> Outcome<Option<(u16, Vec<u16>)>, P> {
        let mut fresh = None;
        if self.reports.is_empty() {
            self.expect(|reply| {
                let Reply::Variables { address, words, .. } = *reply else { return false };
                fresh.replace((address, words.iter().copied().map(u16::from_be_bytes).collect())).is_none()
            })?;
        }
        Ok(fresh.or_else(|| self.reports.pop_front()))
    }

    /// Polls the touch screen, whatever the project. Call it every 30 ms or so. A touch that ended before the first
    /// call, or before a reset, is cleared and not reported.
    pub fn finger(&mut self) -> Outcome<Option<Finger>, P> {
        let words: [u16; 3] = self.words(system::TOUCH)?;
        let finger = self.touch.read(&words.map(u16::to_be_bytes));
        if self.touch.must_clear() {
            self.set(Setting::ClearTouch)?;
        }
        Ok(finger)
    }

    /// Changes the page, the brightness, the clock or another of the system's settings.
    pub fn set(&mut self, setting: Setting) -> Outcome<(), P> {
        let mut frame = Frame::new();
        let frame = setting.encode(self.checksum, &mut frame);
        if setting != Setting::Reset {
            return self.commit(frame);
        }
        self.touch = TouchReader::STARTING;
        // A panel that restarts may not answer.
        put(&mut self.port, frame)
    }

    /// The versions of the two halves of the kernel, which draw and which run programs.
    pub fn version(&mut self) -> Outcome<[u8; 2], P> {
        self.words(system::VERSION).map(|[version]| version.to_be_bytes())
    }

    /// The page that is shown.
    pub fn page(&mut self) -> Outcome<u16, P> {
        self.words(system::PAGE).map(|[page]| page)
    }

    /// The width and height of the glass.
    pub fn size(&mut self) -> Outcome<(u16, u16), P> {
        self.words(system::SIZE).map(<(u16, u16)>::from)
    }

    /// The brightness, up to 100.
    pub fn brightness(&mut self) -> Outcome<u8, P> {
        self.words(system::BRIGHTNESS).map(|[level]| level as u8)
    }

    /// The eight analogue inputs.
    pub fn analog(&mut self) -> Outcome<[u16; 8], P> {
        self.words(system::ANALOG)
    }

    /// Reads the clock.
    pub fn time(&mut self) -> Outcome<Time, P> {
        let [[year, month], [day, _], [hour, minute], [second, _]] = self.words(system::CLOCK)?.map(u16::to_be_bytes);
        Ok(Time::from_numbers([year, month, day, hour, minute, second]))
    }
}
