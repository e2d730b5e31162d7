//! Against the stock Ender files and other firmware's traces, which are not ours to ship.

use dwin_ui::assets::t5l::{PageFile, TouchFile};
use dwin_ui::assets::{Picture, rgb888};

use crate::support::Desk;

fn desk() -> Desk {
    let desk = Desk::new();
    desk.bring("../shared/vendor/ender3v2", "stock");
    desk.bring("../shared/ender3v2", "");
    desk
}

/// The pixels that differ by more than JPEG decoders do, outside some rows.
fn unlike(one: &Picture, other: &Picture, excused: &[std::ops::Range<usize>]) -> usize {
    let pairs = one
        .pixels()
        .iter()
        .zip(other.pixels())
        .enumerate()
        .filter(|(index, _)| !excused.iter().any(|rows| rows.contains(&(index / 272))));
    pairs
        .filter(|(_, (one, other))| {
            rgb888(**one).iter().zip(rgb888(**other)).any(|(one, other)| one.abs_diff(other) > 40)
        })
        .count()
}

#[test]
#[ignore = "needs ../shared"]
fn replaying_jyersui_and_rendering_our_screen_both_give_its_pictures() {
    let desk = desk();
    for name in ["menu", "edit", "printing", "marquee", "tour"] {
        desk.ok(&format!("replay traces/{name}.jyersui.trace --assets stock --out theirs"));
        desk.ok(&format!("render ender3v2.ron --script scripts/{name}.script --assets stock --out ours"));
        desk.ok(&format!(
            "render ender3v2.ron --script scripts/{name}.script --assets stock --out redrawn --full-redraw"
        ));
    }
    assert_eq!(desk.differing("ours", "redrawn"), [""; 0]);
    for name in [
        "home",
        "prepare",
        "prepare-scrolled",
        "control",
        "control-scrolled",
        "temperature",
        "editing",
        "printing",
        "marquee",
    ] {
        let [wanted, theirs, ours] =
            ["pictures", "theirs", "ours"].map(|folder| desk.picture(&format!("{folder}/{name}.png")));
        // The pictures of the printing page are of other prints than the traces', so their readings differ.
        let is_print = matches!(name, "printing" | "marquee");
        assert_eq!(unlike(&wanted, &theirs, if is_print { &[60..245, 380..480] } else { &[] }), 0, "{name}, replayed");
        // Our bar is a plain fill, our marquee has its own phase, and the time in theirs lags the script's.
        assert_eq!(unlike(&theirs, &ours, if is_print { &[60..114, 187..203] } else { &[] }), 0, "{name}, rendered");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_stock_set_unpacks_to_92_icons() {
    let desk = desk();
    desk.ok("unpack stock --out found");
    assert_eq!(desk.path("found/library-9").read_dir().unwrap().count(), 92);
}

#[test]
#[ignore = "needs ../shared"]
fn a_new_font_keeps_the_qr_tables_and_the_chinese_glyphs() {
    let desk = desk();
    let base = dwin_ui::assets::DwinSet::load(desk.path("stock")).unwrap().font.unwrap();
    desk.write("base.hzk", base.bytes());
    desk.write("block.bdf", "STARTFONT 2.1\nFONTBOUNDINGBOX 2 4 0 0\nCHARS 1\nSTARTCHAR A\nENCODING 65\nBBX 2 4 0 0\nBITMAP\nC0\nC0\nC0\nC0\nENDCHAR\nENDFONT\n");
    desk.ok("font block.bdf --base base.hzk --out set/0T5UIC1.HZK");
    assert!(desk.read("set/0T5UIC1.HZK")[0x1E900..] == base.bytes()[0x1E900..]);
    desk.write("a.ron", r#"Ui(pages: {"p": Absolute([Label("A", color: "white")])})"#);
    desk.ok("render a.ron --assets set --png a.png");
    assert_eq!(desk.picture("a.png").pixels().iter().filter(|&&pixel| pixel == 0xFFFF).count(), 8 * 16);
}

#[test]
#[ignore = "needs ../shared"]
fn real_dgus_sets_unpack_and_their_page_and_touch_files_rebuild_byte_for_byte() {
    for (set, library, images) in [("dgus-cr6", "library-45", 24), ("dgus-small", "library-24", 10)] {
        let desk = Desk::new();
        desk.bring(&format!("../shared/vendor/{set}"), "set");
        desk.ok("unpack set --out found");
        assert_eq!(desk.path("found").join(library).read_dir().unwrap().count(), images);
        let [pages, touch] = ["set/14ShowFile.bin", "set/13TouchFile.bin"].map(|name| desk.read(name));
        let page_file = PageFile::parse(&pages).unwrap();
        let touch_file = TouchFile::parse(&touch).unwrap();
        assert!(page_file.to_bytes().unwrap() == pages && touch_file.to_bytes() == touch, "{set}");
        assert_eq!(desk.text("found/controls.tsv").lines().count(), 1 + page_file.pages.iter().flatten().count());
    }
}
