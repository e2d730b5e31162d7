//! What each family's blocking calls have in common.

use core::fmt;

use dwin_ui_protocol::Error;
use embedded_io::{Error as _, ErrorKind, Read, Write};

const ATTEMPTS: usize = 3;
/// How many bytes of other traffic may come before a reply, so that a babbling line cannot hold a call for ever.
pub(crate) const PATIENCE: usize = 4096;

/// Why a call to a [`Device`](crate::Device) failed.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DeviceError<E> {
    /// The port failed.
    Io(E),
    /// The panel did not answer.
    Silent,
    /// The panel lacks the command with this opcode.
    Unsupported(u8),
    /// The request cannot be put in a frame.
    Request(Error),
}

impl<E: fmt::Display> fmt::Display for DeviceError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::Silent => f.write_str("the panel did not answer"),
            Self::Unsupported(opcode) => write!(f, "this panel lacks command 0x{opcode:02X}"),
            Self::Request(error) => error.fmt(f),
        }
    }
}

impl<E: core::error::Error> core::error::Error for DeviceError<E> {}

impl<E: embedded_io::Error> embedded_io::Error for DeviceError<E> {
    fn kind(&self) -> ErrorKind {
        match self {
            Self::Io(error) => error.kind(),
            Self::Silent => ErrorKind::TimedOut,
            Self::Unsupported(_) => ErrorKind::Unsupported,
            Self::Request(_) => ErrorKind::InvalidInput,
        }
    }
}

/// Gives `$take` each reply that `$parser` finds on `$port`, until it returns true. That is false if the panel falls
/// silent first.
macro_rules! listen {
    ($port:expr, $parser:expr, $take:expr) => {{
        let mut take = $take;
        let mut byte = [0];
        let mut found = false;
        'line: for _ in 0..$crate::device::PATIENCE {
            let count = $crate::device::read_byte(&mut $port, &mut byte)?;
            let mut input = &byte[..count];
            loop {
                while let Some(reply) = $parser.next(&mut input) {
                    found = take(reply);
                    if found {
                        break 'line;
                    }
                }
                if count > 0 {
                    break;
                } else if !$parser.give_up() {
                    break 'line;
                }
            }
        }
        Ok(found)
    }};
}

pub(crate) use listen;

pub(crate) type Outcome<T, P> = Result<T, DeviceError<<P as embedded_io::ErrorType>::Error>>;

pub(crate) fn read_byte<P: Read>(port: &mut P, byte: &mut [u8; 1]) -> Outcome<usize, P> {
    match port.read(byte) {
        Err(error) if error.kind() == ErrorKind::TimedOut => Ok(0),
        other => other.map(|count| count.min(1)).map_err(DeviceError::Io),
    }
}

pub(crate) fn put<P: Write>(port: &mut P, frame: Result<&[u8], Error>) -> Outcome<(), P> {
    port.write_all(frame.map_err(DeviceError::Request)?).and_then(|()| port.flush()).map_err(DeviceError::Io)
}

/// Repeats `attempt` until it is answered.
pub(crate) fn insist<E>(mut attempt: impl FnMut() -> Result<bool, DeviceError<E>>) -> Result<(), DeviceError<E>> {
    for _ in 0..ATTEMPTS {
        if attempt()? {
            return Ok(());
        }
    }
    Err(DeviceError::Silent)
}

pub(crate) fn check_range<E>(address: u16, length: usize, end: usize) -> Result<(), DeviceError<E>> {
    let fits = length.saturating_add(address.into()) <= end;
    if fits { Ok(()) } else { Err(DeviceError::Request(Error::OutOfRange("address"))) }
}
