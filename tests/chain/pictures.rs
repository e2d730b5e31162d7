//! Images that the application supplies.

use dwin_ui::assets::{Picture, SourceImage, rgb888};
use dwin_ui::{Loader, Simulation, Ui};

use crate::support::{document, play, screen};

/// JPEG is not exact.
#[track_caller]
fn assert_near(screen: &Simulation, (x, y): (u16, u16), wanted: u16) {
    let shown = screen.picture().get(x, y).unwrap();
    assert!(
        rgb888(shown).iter().zip(rgb888(wanted)).all(|(&one, other)| one.abs_diff(other) <= 24),
        "{shown:04X} at {x}, {y}"
    );
}

#[test]
fn an_image_covers_fits_or_is_stretched() {
    let flag = SourceImage::from(&Picture::from_fn((90, 30), |x, _| [0xF800, 0x07E0, 0x001F][usize::from(x / 30)]));
    for (fit, corner, left) in [("Cover", 0x07E0, 0x07E0), ("Contain", 0xFFFF, 0xF800), ("Stretch", 0xF800, 0xF800)] {
        let mut screen = document(&format!(
            r#"pages: {{"p": Absolute([Picture("t", size: 96, fit: {fit})], background: "white")}}"#
        ));
        screen.ui_mut().set_picture("t", &flag).unwrap();
        screen.update().unwrap();
        assert_near(&screen, (8, 8), corner);
        assert_near(&screen, (8, 48), left);
        assert_eq!(screen.ui_mut().take_warnings().len(), usize::from(fit == "Cover"));
    }
}

#[test]
fn the_page_shows_through_transparency_whatever_it_changes_to() {
    let case = screen("../tests/cases/thumbnail-alpha-crop");
    let mut light = Simulation::load(format!("{case}/ui.ron")).unwrap();
    for step in [&*format!("picture t {case}/thumb.png"), "set theme=dark"] {
        play(&mut light, step);
        assert_near(&light, (2, 2), light.picture().get(200, 300).unwrap());
    }
    let dusk = screen("gallery/dusk.png");
    let mut sky = document(&format!(
        r#"pictures: {{"sky": File({dusk:?})}}, pages: {{"p": "", "q": Absolute([Picture("t", size: 64, at: (99, 200), fit: Contain)], picture: "sky")}}"#
    ));
    play(&mut sky, &format!("picture t {case}/thumb.png; page q"));
    assert_near(&sky, (100, 201), sky.picture().get(97, 201).unwrap());
}

#[test]
fn bytes_of_qoi_and_gif_files_are_images_too() {
    let qoi = b"qoif\0\0\0\x01\0\0\0\x01\x03\0\xFE\xFF\0\0\0\0\0\0\0\0\0\x01";
    let mut screen = document(r#"pages: {"p": Absolute([Picture("t", size: 16)])}"#);
    screen.ui_mut().set_picture_bytes("t", qoi).unwrap();
    screen.update().unwrap();
    assert_near(&screen, (8, 8), 0xF800);
    screen.run("picture t data:image/gif;base64,R0lGODlhAQABAIAAAP///wAAACwAAAAAAQABAAACAkQBADs=").unwrap();
    assert_near(&screen, (8, 8), 0xFFFF);
    assert!(screen.ui_mut().set_picture_bytes("t", &qoi[..16]).unwrap_err().to_string().contains("QOI"));
}

#[test]
fn a_tjc_gets_no_jpeg_over_180_pixels_each_way() {
    for (widget, jpeg) in [("Picture", Some((180, 180))), ("Canvas", None)] {
        let source = format!(r#"Ui(pages: {{"p": Absolute([{widget}("t", size: (240, 200))])}})"#);
        let mut ui = Ui::new(Loader::new().model("tjc").unwrap().parse("test", &source).unwrap());
        assert_eq!(ui.document().warnings().len(), usize::from(jpeg.is_some()));
        ui.set_picture("t", &SourceImage::new((240, 200), 0xF800)).unwrap();
        let mut file = Vec::new();
        let note = |frame: &[u8]| {
            file.extend_from_slice(if frame[1] == 0x31 { &frame[5..frame.len() - 4] } else { &[] });
            Ok::<(), ()>(())
        };
        ui.update_with(note).unwrap();
        assert_eq!(SourceImage::decode(&file).ok().map(|image| image.size()), jpeg);
    }
}
