//! The system variables, which lie below 0x1000.

use super::Command;
use crate::{Checksum, Error, Finger, Frame, Point, Time};

/// Two words that restart the panel.
pub const RESET: u16 = 0x0004;
/// The versions of the kernel's two halves, a byte each.
pub const VERSION: u16 = 0x000F;
/// Four words: the year, month, day, weekday, hour, minute and second, a byte each.
pub const CLOCK: u16 = 0x0010;
/// The page that is shown.
pub const PAGE: u16 = 0x0014;
/// Three words, for a [`TouchReader`].
pub const TOUCH: u16 = 0x0016;
/// Its low byte is the brightness now.
pub const BRIGHTNESS: u16 = 0x0031;
/// Eight analogue inputs.
pub const ANALOG: u16 = 0x0032;
/// The width and the height of the glass.
pub const SIZE: u16 = 0x007A;
/// Two words, whose last byte holds the options of [`Setting::Options`].
pub const OPTIONS: u16 = 0x0080;
/// Two words: see [`Setting::Backlight`].
pub const BACKLIGHT: u16 = 0x0082;
/// Two words: see [`Setting::Page`].
pub const SET_PAGE: u16 = 0x0084;
/// One word for each of the two outputs: see [`Setting::PwmDuty`].
pub const PWM_DUTY: u16 = 0x0092;
/// Four words: see [`Setting::Clock`].
pub const SET_CLOCK: u16 = 0x009C;
/// The first variable that a project may use.
pub const USER: u16 = 0x1000;

/// A write to the system variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Setting {
    /// Restarts the panel.
    Reset,
    /// Shows a page.
    Page(u16),
    /// The brightness, up to 100.
    Backlight(u8),
    /// The same, and that after `wait` times 10 ms with no touch, if the options turn standby on.
    Standby { awake: u8, dimmed: u8, wait: u16 },
    /// Bit 4 reports touched variables, bit 3 sounds a touch, bit 2 is standby, and bits 1 and 0 are the rotation.
    Options(u8),
    /// Sets the clock, on a panel that has one.
    Clock(Time),
    /// Sounds the buzzer for so many times 8 ms.
    Beep(u8),
    /// Plays a segment of the sound file, at `volume` 64ths.
    Play { segment: u8, volume: u8 },
    /// Runs PWM output 0 or 1 at 825.7536 MHz / (`divisor` × `steps`).
    Pwm { channel: u8, divisor: u8, steps: u16 },
    /// Keeps PWM output 0 or 1 high for so many of the `steps` of each period.
    PwmDuty { channel: u8, high: u16 },
    /// Acts as if the screen were tapped.
    Tap(Point),
    /// Marks the touch report as seen.
    ClearTouch,
}

impl Setting {
    /// Writes its command into `frame` and returns the bytes.
    ///
    /// # Errors
    /// A field is out of range.
    pub fn encode<'f>(&self, checksum: Checksum, frame: &'f mut Frame) -> Result<&'f [u8], Error> {
        let percent = |level: u8| if level <= 100 { Ok(level) } else { Err(Error::OutOfRange("brightness")) };
        let pair = |[a, b]: [u8; 2], word: u16| [a, b, (word >> 8) as u8, word as u8];
        let mut long = [0x5A, 0xA5, 0, 4, 0, 0, 0, 0];
        let (address, data): (u16, &[u8]) = match *self {
            Self::Reset => (RESET, &[0x55, 0xAA, 0x5A, 0xA5]),
            Self::Page(id) => (SET_PAGE, &pair([0x5A, 1], id)),
            Self::Backlight(level) => (BACKLIGHT, &[percent(level)?; 2]),
            Self::Standby { awake, dimmed, wait } => (BACKLIGHT, &pair([percent(awake)?, percent(dimmed)?], wait)),
            Self::Options(options) => (OPTIONS, &[0x5A, 0, 0, options & 0x1F]),
            Self::Clock(time) => {
                long[2..].copy_from_slice(&time.to_numbers()?);
                (SET_CLOCK, &long)
            }
            Self::Beep(time) => (0x00A0, &[0, time]),
            Self::Play { segment, volume } => (0x00A0, &[segment, 1, volume, 0]),
            Self::Pwm { channel: 2.., .. } | Self::PwmDuty { channel: 2.., .. } => {
                return Err(Error::OutOfRange("channel"));
            }
            Self::PwmDuty { channel, high } => (PWM_DUTY + u16::from(channel), &high.to_be_bytes()),
            Self::Pwm { channel, divisor, steps } => (0x0086 + 2 * u16::from(channel), &pair([0x5A, divisor], steps)),
            Self::Tap(at) => {
                long[4..].copy_from_slice(&at.to_bytes());
                (0x00D4, &long)
            }
            Self::ClearTouch => (TOUCH, &[0, 0]),
        };
        Command::Write { address, data }.encode(checksum, frame)
    }
}

/// Turns polls of [`TOUCH`] into reports. The panel holds one state and no queue, so a quick tap is only a lift.
#[derive(Clone, Copy, Debug, Default)]
pub struct TouchReader {
    last: Option<Finger>,
    /// Whether the panel may still hold a lift from before the program started.
    may_be_stale: bool,
}

impl TouchReader {
    /// One that has seen no finger, on a panel whose report is known to be clear.
    pub const IDLE: Self = Self { last: None, may_be_stale: false };
    /// One for a panel that has just been found. A panel keeps its last touch, so a lift counts only once the report
    /// has been seen clear or a finger has been seen down.
    pub const STARTING: Self = Self { last: None, may_be_stale: true };

    /// What is new in the words that a poll gave.
    pub fn read(&mut self, words: &[[u8; 2]]) -> Option<Finger> {
        let point = |x, y| Point::new(u16::from_be_bytes(x), u16::from_be_bytes(y));
        let now = match *words {
            [[0x5A, 1 | 3], x, y, ..] => Some(Finger::Down(point(x, y))),
            [[0x5A, 2], x, y, ..] => Some(Finger::Up(point(x, y))),
            _ => None,
        };
        let before = self.last;
        self.last = now;
        self.may_be_stale &= matches!(now, Some(Finger::Up(_)));
        match (before, now) {
            (Some(Finger::Down(at)), None) => Some(Finger::Up(at)),
            _ if self.may_be_stale || before == now => None,
            _ => now,
        }
    }

    /// Whether to send [`Setting::ClearTouch`]. While a finger is down, that could wipe out its lift.
    pub fn must_clear(&self) -> bool {
        matches!(self.last, Some(Finger::Up(_)))
    }
}
