//! No font file makes the reader, the shaper or the rasteriser panic, and no text does.
#![no_main]

use dwin_ui::assets::lettering::{self, CellFont, Direction, Face, LineFont, SmoothFont};

fn set(font: &dyn LineFont, text: &str) {
    font.draw(&lettering::shortened(font, text, 200), Direction::of(text));
    lettering::wrapped(font, text, 90, 4);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(face) = Face::parse(data.into()) {
        set(&SmoothFont::new(vec![face], 24, false), "AVfi 0 é مرحبا हिन्दी \u{E001}");
    }
    if let Some(text) = str::from_utf8(data).ok().filter(|text| text.len() <= 256) {
        set(&SmoothFont::new(Vec::new(), 12, false), text);
        set(&CellFont(8), text);
    }
});
