use crate::{Capability, Family, Rotation};

/// The guides warn that a T5UIC1's backlight may flicker below this level.
pub const STEADY_BACKLIGHT: u8 = 0x20;

/// A set of commands, by opcode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Opcodes([u8; 16]);

impl Opcodes {
    /// The empty set.
    pub const NONE: Self = Self([0; 16]);

    /// This set and `opcodes`. No command lies above 0x7F, so those are ignored.
    pub const fn with(self, opcodes: &[u8]) -> Self {
        self.mark(opcodes, true)
    }

    /// This set less `opcodes`.
    pub const fn without(self, opcodes: &[u8]) -> Self {
        self.mark(opcodes, false)
    }

    /// Whether `opcode` is in the set.
    pub const fn contains(&self, opcode: u8) -> bool {
        opcode < 0x80 && self.0[opcode as usize / 8] >> (opcode % 8) & 1 != 0
    }

    const fn mark(mut self, mut opcodes: &[u8], present: bool) -> Self {
        while let [opcode, rest @ ..] = opcodes {
            if *opcode < 0x80 && self.contains(*opcode) != present {
                self.0[*opcode as usize / 8] ^= 1 << (*opcode % 8);
            }
            opcodes = rest;
        }
        self
    }
}

/// What one kind of panel can do and where it departs from the guide.
///
/// To describe another panel, start from the nearest constant and change its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Model {
    /// The command set that it speaks.
    pub family: Family,
    /// What it can do, which [`Model::can`] reads. On a T5UIC1 these are the commands that work.
    pub commands: Opcodes,
    /// Commands that freeze it.
    pub hangs_on: Opcodes,
    /// One bit for each font that works.
    pub fonts: u16,
    /// Whether it can be set to expect a CRC.
    pub crc: bool,
    /// The only rotation that it has, if neither a command nor a setting turns it.
    pub fixed_rotation: Option<Rotation>,
    /// Whether it is known to show nothing until 0x3D.
    pub needs_update: bool,
    /// Whether a rectangle that passes the edge is pulled back onto the screen.
    pub clamps_corners: bool,
    /// Whether 0x03 draws a diagonal as a line, not as an L.
    pub diagonal_lines: bool,
    /// The largest side of a 0x02 point that is known to come out solid.
    pub solid_points: u8,
    /// Whether 0x27 reads its opaque bit the other way round.
    pub copy_opacity_inverted: bool,
    /// Whether 0x27 copies one row more than it is told.
    pub copy_extra_row: bool,
    /// Whether 0x09 to the left or up leaves out the far edge.
    pub move_skips_far_edge: bool,
    /// Whether 0x09 moves an area to the left and the right, as well as up and down.
    pub sideways_moves: bool,
    /// Whether it is sent only the forms of command that shipped firmware sends. See [`Model::careful`].
    pub is_careful: bool,
    /// The dimmest and brightest useful level of 0x30, besides 0 for off.
    pub backlight: (u8, u8),
    /// Whether its guide warns of flicker below [`STEADY_BACKLIGHT`].
    pub may_flicker: bool,
    /// Whether 0x31 is always answered, by three bytes with no head or tail.
    pub bare_write_replies: bool,
    /// Whether 0x38 changes the baud rate of the host's own line.
    pub aux_baud_moves_host: bool,
    /// The largest JPEG that it draws from SRAM, in bytes.
    pub max_jpeg: u16,
    /// The most pixels each way of such a JPEG.
    pub max_jpeg_side: u16,
    /// Whether it takes DWIN's picture and icon files.
    pub dwin_assets: bool,
    /// How many bytes it takes in one burst, and the milliseconds of quiet that it then needs.
    pub burst: Option<(u16, u16)>,
}

impl Model {
    /// The same panel, kept to the forms of command that shipped firmware sends. The picture is the same, and takes
    /// more bytes.
    ///
    /// A T5UIC1 or a clone gets no points (0x02), no backlight level that may flicker, and animations only with their
    /// restart bit set. No panel gets a move sideways by more than a pixel, or one by more than half its area.
    #[must_use]
    pub const fn careful(mut self) -> Self {
        self.is_careful = true;
        if self.family.traits().has_large_points { self.without(Capability::Points) } else { self }
    }

    /// The panel's own level for a brightness from 0 (off) to 255.
    pub fn backlight_level(&self, brightness: u8) -> u8 {
        let Some(steps) = brightness.checked_sub(1) else { return 0 };
        let (dimmest, brightest) = self.backlight;
        let level = dimmest + (u32::from(steps) * u32::from(brightest.saturating_sub(dimmest)) / 254) as u8;
        if self.avoids_flicker() { level.max(STEADY_BACKLIGHT) } else { level }
    }

    /// Whether it is kept from the backlight levels below [`STEADY_BACKLIGHT`].
    pub const fn avoids_flicker(&self) -> bool {
        self.is_careful && self.may_flicker
    }

    /// Whether a move is known to work. `extent` is the length of its area in the direction of the move.
    pub const fn can_move(&self, is_sideways: bool, distance: u16, extent: u16) -> bool {
        let is_shipped_form = distance <= extent / 2 && (!is_sideways || distance == 1);
        (self.sideways_moves || !is_sideways) && (is_shipped_form || !self.is_careful)
    }

    /// Whether the command with this opcode works.
    pub const fn has(&self, opcode: u8) -> bool {
        self.commands.contains(opcode)
    }

    /// Whether text in `font` appears.
    pub const fn has_font(&self, font: u8) -> bool {
        font < 16 && self.fonts >> font & 1 != 0
    }
}
