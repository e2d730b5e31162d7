//! Files as people bring them, from `tests/cases`.

use dwin_ui::assets::{PanelFont, Picture, SourceImage, rgb888};

use crate::support::Desk;

fn case(name: &str) -> Desk {
    let desk = Desk::new();
    desk.bring(&format!("tests/cases/{name}"), "");
    desk
}

#[test]
fn a_boot_picture_that_is_already_turned_is_kept() {
    let desk = case("boot-already-turned");
    desk.ok("check --strict ui.ron");
    desk.ok("pack ui.ron --out card");
    let [given, packed] = ["0.jpg", "card/DWIN_SET/0.jpg"].map(|name| desk.picture(name));
    let distance = |(one, other): (&u16, &u16)| u32::from(rgb888(*one)[1].abs_diff(rgb888(*other)[1]));
    let total: u32 = given.pixels().iter().zip(packed.pixels()).map(distance).sum();
    assert!(packed.size() == (480, 272) && total < 2 * 480 * 272, "{total}");
}

#[test]
fn a_heavy_crop_of_any_picture_is_warned_of() {
    let desk = Desk::new();
    desk.write("wide.png", Picture::new((400, 100), 0xF800).to_png().unwrap());
    desk.write("a.script", "picture photo wide.png");
    for fields in [
        r#"boot: "wide.png", pages: {"p": Picture("photo")}"#,
        r#"pictures: {"a": File("wide.png")}, pages: {"p": Picture("photo")}"#,
        r#"pages: {"p": Row([Icon(File(path: "wide.png", size: (20, 20))), Picture("photo")])}"#,
    ] {
        desk.write("a.ron", format!("Ui(version: 2, {fields})"));
        let messages = desk.run("render a.ron --script a.script").err;
        assert_eq!(messages.matches("is 400×100, so scaling it to cover").count(), 2, "{messages}");
    }
}

#[test]
fn one_progressive_picture_costs_only_itself() {
    let desk = case("set-one-progressive");
    for line in ["unpack DWIN_SET --out found", "render ui.ron --assets DWIN_SET"] {
        let outcome = desk.run(line);
        assert!(outcome.code == Some(0) && outcome.err.contains("3_bg.jpg: is not a baseline"), "{}", outcome.err);
    }
    assert_eq!(desk.names("found"), ["picture-0.png", "snippet.ron"]);
}

#[test]
fn a_library_past_the_last_slot_unpacks_whole_with_a_warning() {
    let desk = Desk::new();
    let icon = ((8, 8), SourceImage::new((8, 8), 0xF800).to_jpeg(90).unwrap());
    desk.write("set/15.ICO", dwin_ui::assets::write_library(&vec![icon; 60]));
    let outcome = desk.run("unpack set --out found");
    assert!(outcome.err.contains("past slot 15") && desk.names("found/library-15").len() == 60, "{}", outcome.err);
}

#[test]
fn a_first_generation_dgus_project_is_named() {
    let desk = case("set-dgus1");
    desk.fails("unpack DWIN_SET --out found", "first-generation DGUS project");
    desk.fails("unpack . --out found", "first-generation DGUS project");
}

#[test]
fn our_libraries_never_overwrite_what_the_document_draws_from() {
    let desk = case("t5l-slot-clash");
    desk.fails("pack stored-library.ron --out card", "29_icons.icl would overwrite the stored library 29");
    desk.fails("pack chinese-fonts.ron --out card", "23_backgrounds.icl would overwrite the 16×16 Chinese font");
    desk.fails("pack chinese-fonts.ron --out card", "26_icons.icl would overwrite the 24×24 Chinese font");
    assert!(!desk.path("card").exists());
}

#[test]
fn a_picture_that_is_cut_short_is_refused() {
    case("jpeg-cut-short").fails("check ui.ron", "half.jpg: is not a whole JPEG file");
}

#[test]
fn pasted_logs_paint_a_blue_screen() {
    let desk = case("pasted-logs");
    for log in ["timestamp.log", "arduino.log", "array.log"] {
        let outcome = desk.run(&format!("replay {log} --png a.png"));
        assert!(outcome.code == Some(0) && !outcome.err.contains("warning"), "{log}: {}", outcome.err);
        assert!(desk.picture("a.png").pixels().iter().all(|&pixel| pixel == 0x001F), "{log}");
    }
}

#[test]
fn a_font_keeps_its_minus_in_every_size_and_gets_a_specimen() {
    let desk = case("font-loses-minus");
    desk.write("base.hzk", vec![0; 0x20000]);
    let messages = desk.run("font own.bdf --base base.hzk --out set/0T5UIC1.HZK").err;
    let font = PanelFont::parse(desk.read("set/0T5UIC1.HZK")).unwrap();
    assert_eq!(PanelFont::SIZES.map(|size| font.ascii(b'-', size).unwrap().is_blank()), [false; 10]);
    assert!(!messages.contains("`-` is blank") && desk.picture("set/specimen.png").pixels().contains(&0xFFFF));

    let glyph = |code, row| format!("ENCODING {code}\nBBX 2 1 0 0\nBITMAP\n{row}\n");
    desk.write(
        "odd.bdf",
        ["STARTFONT\nFONTBOUNDINGBOX 2 1 0 0\n".into(), glyph(33, "00"), glyph(34, "80"), glyph(35, "80")].concat(),
    );
    let messages = desk.run("font odd.bdf --base set/0T5UIC1.HZK --out odd/0T5UIC1.HZK").err;
    assert!(
        messages.contains("`!` is blank in font 0, 1") && messages.contains("`#` looks the same as `\"`"),
        "{messages}"
    );
}
