use crate::Stamp;

/// The most cells in one text item. A longer line is several items.
pub const MAX_RUN: usize = 64;

/// One character cell: an ASCII character, a glyph that the host draws, or half of a GB2312 character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cell(pub u16);

impl Cell {
    /// Shows nothing.
    pub const SPACE: Self = Self(0x20);
    /// Stands for a character that no font has.
    pub const MARK: Self = Self(0x80);
    /// Drawn glyphs are numbered by code point, below this.
    pub const DRAWN_END: u16 = 0x3000;
    const FIRST_WIDE: u16 = 0xA1A1;
    const SECOND_HALF: u16 = 0x7000;

    /// Whether the host draws it, as the panel has no such glyph of this width.
    pub const fn is_drawn(self) -> bool {
        self.0 >= Self::MARK.0 && self.0 < Self::DRAWN_END
    }

    /// Whether it is the left half of a wide character. Its number is then the GB2312 code.
    pub const fn is_first_half(self) -> bool {
        self.0 >= Self::FIRST_WIDE
    }

    /// Whether it is the right half of a wide character.
    pub const fn is_second_half(self) -> bool {
        self.0 >= Self::DRAWN_END && self.0 < Self::FIRST_WIDE
    }

    /// The cell that follows a first half.
    #[must_use]
    pub const fn second_half(self) -> Self {
        Self(self.0.wrapping_sub(Self::SECOND_HALF))
    }

    /// The byte that puts this cell in a text frame. A drawn glyph leaves a space.
    pub const fn byte(self) -> u8 {
        if self.is_first_half() {
            (self.0 >> 8) as u8
        } else if self.is_drawn() {
            b' '
        } else {
            self.0 as u8
        }
    }
}

/// The characters that are available beyond ASCII.
pub trait Glyphs {
    /// The cell for a character outside printable ASCII: drawn, the first half of a wide one, or [`Cell::MARK`].
    fn cell(&self, character: char) -> Cell;

    /// The ink of a glyph in a cell `size` pixels wide, in order of stamp size.
    fn stamps(&self, cell: Cell, size: u8) -> &[Stamp];
}
