//! The DWIN kernels and the clones that speak this command set.

use crate::family::{FileFormat, Traits};
use crate::frame::tailed_frame_length;
use crate::{Checksum, Family, HEAD, Model, Opcodes, Rotation};

pub(crate) const TRAITS: Traits = Traits {
    head: &[HEAD],
    frame_length: tailed_frame_length,
    checksum: Checksum::Crc,
    other_checksum: Some(Checksum::CrcHighFirst),
    usual_size: (272, 480),
    usual_rotation: Rotation::Deg90,
    turns_by_command: true,
    has_touch: false,
    chinese_sizes: &[6, 8, 10, 12, 14, 16, 20, 24, 28, 32],
    has_large_points: true,
    is_retained: false,
    is_buffered: true,
    queue: None,
    ram_word: 1,
    libraries: 0..=15,
    files: FileFormat::Slots,
};

impl Model {
    /// Kernel 1.2: no icons, data memory or rotation command.
    pub const V1_2: Self = Self {
        family: Family::T5uic1,
        commands: Opcodes::NONE
            .with(&[0x00, 0x01, 0x02, 0x03, 0x05, 0x09, 0x11, 0x14, 0x21, 0x22, 0x25, 0x26, 0x30, 0x38, 0x39, 0x3D]),
        hangs_on: Opcodes::NONE,
        fonts: 0x3FF,
        crc: false,
        fixed_rotation: None,
        needs_update: false,
        clamps_corners: true,
        diagonal_lines: true,
        solid_points: 15,
        copy_opacity_inverted: false,
        copy_extra_row: false,
        move_skips_far_edge: false,
        sideways_moves: true,
        is_careful: false,
        backlight: (1, 255),
        may_flicker: true,
        bare_write_replies: false,
        aux_baud_moves_host: false,
        max_jpeg: 0x7FFF,
        max_jpeg_side: u16::MAX,
        dwin_assets: true,
        burst: None,
    };

    /// Kernel 2.0, as on a stock Ender 3 V2.
    pub const V2_0: Self = Self {
        commands: Self::V1_2.commands.with(&[0x23, 0x24, 0x27, 0x28, 0x29, 0x31, 0x32, 0x33, 0x34]),
        ..Self::V1_2
    };

    /// Kernel 2.3. Its guide adds 0x08 and 0x2A, but both drew nothing on a real panel, so they are left out.
    pub const V2_3: Self = Self { crc: true, ..Self::V2_0 };

    /// The DACAI clone.
    pub const DACAI: Self = Self {
        commands: Self::V2_0.commands.without(&[0x24, 0x34, 0x38, 0x39]).with(&[0x20, 0x70]),
        fixed_rotation: Some(Rotation::Deg90),
        needs_update: true,
        clamps_corners: false,
        diagonal_lines: false,
        solid_points: 1,
        copy_opacity_inverted: true,
        copy_extra_row: true,
        move_skips_far_edge: true,
        backlight: (1, 63),
        bare_write_replies: true,
        aux_baud_moves_host: true,
        dwin_assets: false,
        ..Self::V2_0
    };

    /// The TJC clone. Reports say that long bursts freeze it but not how long, so the limit is a cautious guess.
    pub const TJC: Self = Self {
        commands: Self::V2_0.commands.without(&[0x02]),
        fonts: 0b11_1110,
        backlight: (6, 40),
        max_jpeg: 20_000,
        max_jpeg_side: 180,
        dwin_assets: false,
        burst: Some((1024, 100)),
        ..Self::V2_0
    };

    /// The SYNWIT or VIEWE clone.
    pub const SYNWIT: Self = Self {
        commands: Self::V2_0.commands.without(&[0x21, 0x24]),
        hangs_on: Opcodes::NONE.with(&[0x21, 0x24]),
        dwin_assets: false,
        ..Self::V2_0
    };
}
