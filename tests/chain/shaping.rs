//! Our text against Pillow's, which is shaped by Raqm. It needs Pillow and Debian's `fonts-noto-core`.

use std::process::Command;

use dwin_ui::assets::{Picture, SourceImage, rgb888};

use crate::support::{changed_area, document};

const FONTS: &str = "/usr/share/fonts/truetype/noto";
const SIZE: u16 = 32;
/// Pillow rounds each glyph to a whole pixel, so it draws four times as large and then shrinks.
const PILLOW: &str = "
import sys
from PIL import Image, ImageDraw, ImageFont, features
path, size, text, out, layout = sys.argv[1:]
assert features.check('raqm')
font = ImageFont.truetype(path, 4 * int(size), layout_engine=ImageFont.Layout[layout])
image = Image.new('L', (2400, 400))
ImageDraw.Draw(image).text((80, 240), text, fill=255, font=font, anchor='ls')
image.reduce(4).save(out)
";

fn ours(font: &str, text: &str) -> Picture {
    let root = format!(r##"Column(background: "#000000", color: "#ffffff", padding: 20, child: Label("{text}"))"##);
    let fonts = format!(r#"{{"f": (size: {SIZE}, files: ["{FONTS}/{font}"])}}"#);
    document(&format!(r#"version: 2, panel: (size: (600, 120)), fonts: {fonts}, font: "f", pages: {{"home": {root}}}"#))
        .picture()
}

fn pillow(font: &str, text: &str, layout: &str) -> Picture {
    let file = tempfile::Builder::new().suffix(".png").tempfile().unwrap();
    let python = std::env::var("PYTHON").unwrap_or("python3".into());
    let mut command = Command::new(python);
    command.args(["-c", PILLOW, &format!("{FONTS}/{font}"), &SIZE.to_string(), text]).arg(file.path()).arg(layout);
    assert!(command.status().unwrap().success());
    SourceImage::load(file.path()).unwrap().to_picture()
}

/// The share of the ink of either picture that has none of the other's within a pixel, with their corners aligned.
fn disagreement(one: &Picture, other: &Picture) -> f64 {
    let inked = |picture: &Picture, least: u8| {
        Picture::from_fn(picture.size(), |x, y| u16::from(rgb888(picture.get(x, y).unwrap())[1] >= least))
    };
    let points = |picture: &Picture, least: u8| -> std::collections::HashSet<(i32, i32)> {
        let (left, top, ..) = changed_area(&inked(picture, 128), &Picture::new(picture.size(), 0)).unwrap();
        let ink = inked(picture, least);
        let all = (0..picture.size().0).flat_map(|x| (0..picture.size().1).map(move |y| (x, y)));
        all.filter(|&(x, y)| ink.get(x, y) == Some(1))
            .map(|(x, y)| (i32::from(x) - i32::from(left), i32::from(y) - i32::from(top)))
            .collect()
    };
    let strays = |one: &Picture, other: &Picture| {
        let (own, near) = (points(one, 160), points(other, 64));
        let is_matched =
            |&&(x, y): &&(i32, i32)| (-1..=1).any(|dx| (-1..=1).any(|dy| near.contains(&(x + dx, y + dy))));
        1.0 - own.iter().filter(is_matched).count() as f64 / own.len() as f64
    };
    strays(one, other).max(strays(other, one))
}

#[test]
#[ignore = "needs Pillow and the Noto fonts"]
fn each_script_agrees_with_an_independent_shaper() {
    for (font, text) in [
        ("NotoSans-Regular.ttf", "AVATAR Wave To office"),
        ("NotoSansHebrew-Regular.ttf", "שָׁלוֹם עולם"),
        ("NotoSansArabic-Regular.ttf", "السَّلام عليكم ١٢٣ لا"),
        ("NotoSansThai-Regular.ttf", "ผู้ใหญ่ น้ำที่ป่าญี่ปุ่น"),
        ("NotoSansDevanagari-Regular.ttf", "हिन्दी क्षत्रिय कर्म"),
    ] {
        let ours = ours(font, text);
        let shaped = disagreement(&ours, &pillow(font, text, "RAQM"));
        let unshaped = disagreement(&ours, &pillow(font, text, "BASIC"));
        println!("{font}: {:.2}% of the ink differs, and {:.2}% from unshaped text", 100.0 * shaped, 100.0 * unshaped);
        assert!(shaped < 0.002 && unshaped > 0.01, "{font}");
    }
}
