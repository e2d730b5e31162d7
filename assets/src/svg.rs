//! Tells SVG files from other pictures. The reader is large, so it is behind the `svg` feature.

#[cfg(feature = "svg")]
mod draw;

#[cfg(feature = "svg")]
pub use draw::render;

/// The most bytes of an SVG file.
pub const MAX_SVG_BYTES: usize = 512 << 10;

pub fn is_svg(file: &[u8]) -> bool {
    file.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(file).trim_ascii_start().starts_with(b"<")
}

#[cfg(not(feature = "svg"))]
pub fn render(_: &[u8], _: Option<(u16, u16)>) -> Result<crate::SourceImage, crate::Error> {
    Err(crate::Error::new("is an SVG file; add `features = [\"svg\"]` to the dependency on dwin-ui"))
}
