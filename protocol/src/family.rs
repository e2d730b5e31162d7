use crate::{Checksum, TAIL};

/// A command set. Each but the first is behind the cargo feature of its model's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// The T5UIC1 and its clones.
    T5uic1,
    /// A T5L with the TA kernel.
    #[cfg(feature = "t5l-ta")]
    Ta,
    /// The UART LCM kernels, from M100 to K600+.
    #[cfg(feature = "k600")]
    K600,
    /// The display of the Ender 3 V3 SE.
    #[cfg(feature = "ender3v3se")]
    Ender3V3Se,
    /// A T5L with the DGUS II kernel.
    #[cfg(feature = "dgus2")]
    Dgus2,
}

impl Family {
    /// The check that a panel's settings can turn on.
    pub const fn checksum(self) -> Checksum {
        match self {
            #[cfg(feature = "t5l-ta")]
            Self::Ta => Checksum::CrcWithHead,
            #[cfg(feature = "k600")]
            Self::K600 => Checksum::Sum,
            _ => Checksum::Crc,
        }
    }

    /// Cuts bytes that start with a frame into frames. What is left over comes last.
    pub fn frames(self, mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        core::iter::from_fn(move || {
            let length = match self {
                #[cfg(feature = "dgus2")]
                Self::Dgus2 => crate::dgus::frame_length(bytes),
                _ => bytes.windows(TAIL.len()).position(|window| window == TAIL).map(|at| at + TAIL.len()),
            };
            bytes.split_off(..length.unwrap_or(usize::MAX).min(bytes.len())).filter(|frame| !frame.is_empty())
        })
    }

    /// The size, as it is mounted, that a screen is taken to have when nothing says otherwise.
    pub const fn usual_size(self) -> (u16, u16) {
        match self {
            Self::T5uic1 => (272, 480),
            #[cfg(feature = "ender3v3se")]
            Self::Ender3V3Se => (240, 320),
            #[cfg(any(feature = "t5l-ta", feature = "k600", feature = "dgus2"))]
            _ => (800, 480),
        }
    }

    /// Whether its panels can report touches.
    pub const fn has_touch(self) -> bool {
        match self {
            #[cfg(feature = "ender3v3se")]
            Self::Ender3V3Se => false,
            _ => !matches!(self, Self::T5uic1),
        }
    }

    /// Whether a panel comes with Chinese glyphs for cells that are `size` wide.
    pub const fn has_chinese(self, size: u8) -> bool {
        match self {
            #[cfg(feature = "ender3v3se")]
            Self::Ender3V3Se => false,
            #[cfg(feature = "dgus2")]
            Self::Dgus2 => false,
            _ => matches!(self, Self::T5uic1) || matches!(size, 6 | 8 | 12 | 16),
        }
    }
}

/// What a touch panel reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finger {
    /// A finger has come down here, or is here still.
    Down(crate::Point),
    /// It left the glass here.
    Up(crate::Point),
}
