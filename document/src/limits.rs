//! What a document may not exceed. Past any of these it is refused at once.

/// The bytes of a script, or of a document and the files that it includes.
pub const FILE_BYTES: usize = 8 << 20;
/// The files that a document includes, directly or not.
pub const INCLUDES: usize = 64;
/// How deep brackets may nest.
pub const BRACKETS: usize = 128;
/// How deep widgets may nest, each use of a component counting as one more.
pub const NESTING: usize = 48;
/// The widgets of all pages, after components are expanded.
pub const WIDGETS: usize = 10_000;
/// The pages.
pub const PAGES: usize = 500;
/// The bytes that all values take together.
pub const STATE_BYTES: usize = 64_000;
/// The bytes of one string.
pub const TEXT_BYTES: usize = 4096;
/// The bytes of a BMP file that is built into a design.
pub const BMP_BYTES: usize = 1 << 20;
/// The font files of a document.
pub const FONT_FILES: usize = 16;
/// The decimals of a number.
pub const DECIMALS: i32 = 6;
/// The width or height of the screen.
pub const SCREEN_SIDE: i32 = 2048;
/// How deep the brackets of a condition or a formula may nest.
pub const FORMULA_BRACKETS: usize = 16;
/// The terms of one condition or formula, the cases of one `when`, and the languages and the themes.
pub const CASES: usize = 32;
/// The faults that are listed.
pub const DIAGNOSTICS: usize = 100;
/// Roughly the bytes that components, styles and languages may expand to.
pub const EXPANSION: usize = 32 << 20;
