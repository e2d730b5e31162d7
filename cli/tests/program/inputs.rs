//! No command overwrites or deletes a file that it reads.

use crate::support::Desk;

#[track_caller]
fn assert_refused(desk: &Desk, line: &str, input: &str) {
    let before = desk.read(input);
    desk.fails(line, "is one of the inputs");
    assert!(desk.read(input) == before, "{line}");
}

#[test]
fn render_and_replay_keep_the_pictures_that_a_document_or_a_script_reads() {
    let desk = Desk::new();
    desk.write("own.png", desk.read("gallery/dusk.png"));
    desk.write("a.ron", r#"Ui(version: 2, pages: {"p": Column([Icon(File("gallery/sun.png")), Picture("photo")])})"#);
    desk.write("sun.script", "snapshot first.png\nsnapshot sun.png");
    desk.write("own.script", "picture photo own.png");
    assert_refused(&desk, "render a.ron --script sun.script --out gallery", "gallery/sun.png");
    assert!(!desk.path("gallery/first.png").exists());
    assert_refused(&desk, "render a.ron --png new/../gallery/sun.png", "gallery/sun.png");
    assert_refused(&desk, "render a.ron --script own.script --png own.png", "own.png");
    std::fs::hard_link(desk.path("own.script"), desk.path("linked")).unwrap();
    assert_refused(&desk, "render a.ron --script own.script --trace linked", "own.script");

    desk.write("again.script", "snapshot trace.png");
    desk.ok("render a.ron --script again.script --trace trace.png");
    assert_refused(&desk, "replay trace.png --out .", "trace.png");
}

#[test]
fn pack_keeps_a_source_that_lies_in_the_set_and_assets_stay() {
    let desk = Desk::new();
    desk.write("card/DWIN_SET/3_sky.jpg", dwin_ui::assets::SourceImage::new((272, 480), 31).to_jpeg(80).unwrap());
    desk.write("a.ron", r#"Ui(version: 2, pictures: {"sky": File("card/DWIN_SET/3_sky.jpg")}, pages: {"p": ""})"#);
    assert_refused(&desk, "pack a.ron --out card", "card/DWIN_SET/3_sky.jpg");
    desk.ok("pack a.ron --out other");
    desk.ok("pack a.ron --out other");
    assert_refused(&desk, "pack a.ron --assets other/DWIN_SET --out other", "other/DWIN_SET/3.jpg");
    assert_refused(&desk, "render a.ron --assets other/DWIN_SET --png other/DWIN_SET/3.jpg", "other/DWIN_SET/3.jpg");
}
