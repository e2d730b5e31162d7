use core::fmt;

/// Why a frame cannot be written or read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The data is longer than [`MAX_DATA`](crate::MAX_DATA). Split it.
    TooLong,
    /// The data holds the frame's tail, which would end the frame early. Split it or change it.
    TailInData,
    /// The named field is outside the range that the guide gives.
    OutOfRange(&'static str),
    /// The bytes do not start with the head and end with the tail.
    NotAFrame,
    /// The checksum does not match.
    Checksum,
    /// No guide lists this command.
    UnknownCommand(u8),
    /// The frame has too few or too many bytes for its command.
    WrongLength,
    /// A write to this DGUS variable would replace the panel's code or change its flash.
    Dangerous(u16),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => write!(f, "the frame has more than {} bytes of data", crate::MAX_DATA),
            Self::TailInData => f.write_str("the frame's data holds the tail CC 33 C3 3C"),
            Self::OutOfRange(field) => write!(f, "the {field} is out of range"),
            Self::NotAFrame => f.write_str("the bytes do not start and end as a frame does"),
            Self::Dangerous(address) => {
                write!(f, "variable 0x{address:04X} rewrites the panel's flash, so it is not written")
            }
            Self::Checksum => f.write_str("the checksum does not match"),
            Self::UnknownCommand(opcode) => write!(f, "0x{opcode:02X} is not a command"),
            Self::WrongLength => f.write_str("the frame has the wrong length for its command"),
        }
    }
}

impl core::error::Error for Error {}
