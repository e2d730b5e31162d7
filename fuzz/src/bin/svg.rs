//! No SVG file makes its reader panic or hang.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    _ = dwin_ui::assets::SourceImage::decode(
        &[b"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"24\" height=\"24\" ", data].concat(),
    );
});
