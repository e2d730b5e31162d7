//! The files of a DWIN panel: pictures, icon libraries, fonts and settings, and the `DWIN_SET` folder that holds them.
//!
//! JPEG encoding is based in part on the work of the Independent JPEG Group.

mod error;
mod files;
mod fingerprint;
mod glyph;
mod huffman;
mod icons;
pub mod inputs;
pub mod lettering;
mod mask;
mod panel_font;
mod picture;
mod set;
mod settings;
mod source;
mod svg;
pub mod t5l;
mod typeface;

pub use error::Error;
pub use files::{read_file, read_file_to_replace, write_atomically};
pub use fingerprint::Fingerprint;
pub use glyph::{Bitmap, builtin_glyph, fallback_glyph, gb2312_character, gb2312_code};
pub use icons::{icon_file, write_library};
pub use mask::Mask;
pub use panel_font::PanelFont;
pub use picture::{Picture, rgb565, rgb888};
pub use set::{AssetFile, DwinSet, FileKind, IconResult, SLOT_BYTES, SLOTS};
pub use settings::Settings;
pub use source::{MAX_PIXELS, SourceImage};
pub use svg::MAX_SVG_BYTES;
pub use typeface::Typeface;
