//! No file makes a reader of pictures, icon libraries, fonts or settings panic.
#![no_main]

use dwin_ui::assets::{AssetFile, FileKind, PanelFont, Settings, SourceImage, Typeface};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    _ = AssetFile { name: "9.ICO".into(), kind: FileKind::Icons, slot: 9, bytes: data.into() }.icons();
    _ = SourceImage::decode(data).map(|image| image.covering((20, 20)).to_picture());
    _ = Settings::parse(data).map(|settings| settings.to_bytes());
    _ = PanelFont::parse(data.into()).map(|font| (font.ascii(126, 32), font.chinese(0xF7FE)));
    _ = Typeface::parse(data.into()).map(|typeface| typeface.glyph('A', 8));
});
