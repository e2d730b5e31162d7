//! The list of panel families. Each describes itself in its own module.

use core::ops::RangeInclusive;

use crate::{Checksum, Rotation};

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

/// What all panels of a family have in common.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Traits {
    /// The bytes that every frame starts with.
    pub head: &'static [u8],
    /// The length of the frame that some bytes start with, once they tell it.
    pub frame_length: fn(&[u8]) -> Option<usize>,
    /// The checksum that a panel's settings can turn on.
    pub checksum: Checksum,
    /// A second form of it, where sources do not settle which one panels use.
    pub other_checksum: Option<Checksum>,
    /// The size, as it is mounted, that a screen is taken to have when nothing says otherwise.
    pub usual_size: (u16, u16),
    /// How a screen of that size is turned.
    pub usual_rotation: Rotation,
    /// Whether the host turns the screen. Otherwise the panel's own settings do, pictures and all.
    pub turns_by_command: bool,
    /// Whether its panels can report touches.
    pub has_touch: bool,
    /// The widths of cell for which a panel comes with Chinese glyphs.
    pub chinese_sizes: &'static [u8],
    /// Whether points have a size. Without that, a glyph that the host draws takes hundreds of bytes.
    pub has_large_points: bool,
    /// Whether a panel keeps a display list and no pixels.
    pub is_retained: bool,
    /// Whether some panels show nothing until they are told to.
    pub is_buffered: bool,
    /// How many frames a panel queues before it drops one, if that is known.
    pub queue: Option<u8>,
    /// The bytes at each address of its RAM.
    pub ram_word: u8,
    /// The slots in which an icon library can lie.
    pub libraries: RangeInclusive<u8>,
    /// How pictures lie in its flash.
    pub files: FileFormat,
}

/// How pictures lie in a panel's flash.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileFormat {
    /// No source describes it.
    Unknown,
    /// Sixteen slots of JPEG pictures and ICO libraries.
    Slots,
    /// A T5L's ICL libraries.
    Libraries {
        /// The slots from which the kernel takes its backgrounds.
        backgrounds: RangeInclusive<u8>,
        /// The width of cell and the slots of each Chinese font that a panel is sold with.
        fonts: &'static [(u8, RangeInclusive<u8>)],
    },
}

impl Family {
    /// What its panels have in common.
    pub const fn traits(self) -> &'static Traits {
        match self {
            Self::T5uic1 => &crate::t5uic1::TRAITS,
            #[cfg(feature = "t5l-ta")]
            Self::Ta => &crate::ta::TRAITS,
            #[cfg(feature = "k600")]
            Self::K600 => &crate::k600::TRAITS,
            #[cfg(feature = "ender3v3se")]
            Self::Ender3V3Se => &crate::ender3v3se::TRAITS,
            #[cfg(feature = "dgus2")]
            Self::Dgus2 => &crate::dgus::TRAITS,
        }
    }

    /// The checksum that a panel's settings can turn on.
    pub const fn checksum(self) -> Checksum {
        self.traits().checksum
    }

    /// Cuts bytes that start with a frame into frames. What is left over comes last.
    pub fn frames(self, mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
        core::iter::from_fn(move || {
            let length = (self.traits().frame_length)(bytes).unwrap_or(usize::MAX);
            bytes.split_off(..length.min(bytes.len())).filter(|frame| !frame.is_empty())
        })
    }

    /// The size, as it is mounted, that a screen is taken to have when nothing says otherwise.
    pub const fn usual_size(self) -> (u16, u16) {
        self.traits().usual_size
    }

    /// Whether its panels can report touches.
    pub const fn has_touch(self) -> bool {
        self.traits().has_touch
    }

    /// Whether a panel comes with Chinese glyphs for cells that are `size` wide.
    pub const fn has_chinese(self, size: u8) -> bool {
        let mut sizes = self.traits().chinese_sizes;
        while let [first, rest @ ..] = sizes {
            if *first == size {
                return true;
            }
            sizes = rest;
        }
        false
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
