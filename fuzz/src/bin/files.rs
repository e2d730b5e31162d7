//! No file makes a reader of pictures, libraries, pages, fonts or settings panic.
#![no_main]

use dwin_ui::assets::{AssetFile, FileKind, PanelFont, Settings, SourceImage, Typeface, t5l};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    _ = AssetFile { name: "9.ICO".into(), kind: FileKind::Icons, slot: 9, bytes: data.into() }.icons();
    _ = (t5l::TouchFile::parse(data), t5l::Settings::parse(data).map(|settings| settings.to_bytes()));
    // Random bytes would never pass a library's CRC, or be as long as a page file's directory.
    let crc = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS).checksum(data);
    _ = t5l::read_icl(&[b"DGUS_3", &crc.to_le_bytes()[..], data].concat());
    _ = t5l::write_icl(&[(0, data.into())].into(), false).map(|library| t5l::read_icl(&library));
    let pages = [b"\x14DGUS_2\x10", data, &[0; 0x4000][data.len().min(0x3FF8) + 8..], data, &[0xFF; 32]].concat();
    _ = t5l::PageFile::parse(&pages).map(|pages| pages.to_bytes());
    _ = SourceImage::decode(data).map(|image| image.covering((20, 20)).to_picture());
    _ = Settings::parse(data).map(|settings| settings.to_bytes());
    _ = PanelFont::parse(data.into()).map(|font| (font.ascii(126, 32), font.chinese(0xF7FE)));
    _ = Typeface::parse(data.into()).map(|typeface| typeface.glyph('A', 8));
});
