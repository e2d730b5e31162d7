//! `pack`, `unpack` and the pictures of a document.

use dwin_ui::assets::{DwinSet, Picture};

use crate::support::Desk;

#[test]
fn a_packed_set_replays_as_render_drew_it_and_packing_is_reproducible() {
    let desk = Desk::new();
    desk.ok("render gallery.ron --script gallery.script --trace a.trace --out rendered");
    let map = desk.ok("pack gallery.ron --out card");
    desk.ok("pack gallery.ron --out again");
    desk.ok("replay a.trace --assets card/DWIN_SET --out replayed");
    desk.ok("replay a.trace --out bare");
    assert_eq!(
        [desk.differing("rendered", "replayed"), desk.differing("card/DWIN_SET", "again/DWIN_SET")].concat(),
        [""; 0]
    );
    assert!(desk.differing("rendered", "bare").contains(&"dusk.png".into()));
    assert_eq!((map.lines().count(), desk.path("card/DWIN_SET/T5UIC1.CFG").exists()), (17, false));
}

#[test]
fn packed_pictures_follow_the_safe_rules() {
    let desk = Desk::new();
    desk.ok("pack gallery.ron --out card --settings");
    assert_eq!(desk.read("card/DWIN_SET/T5UIC1.CFG")[..10], *b"T5C1\x81\x00\x00\x00\x00\x44");
    let jpeg = desk.read("card/DWIN_SET/1.jpg");
    // A baseline frame of 480 by 272, with the first component sampled 2 by 2.
    let header = b"\xFF\xC0\x00\x11\x08\x01\x10\x01\xE0\x03";
    let start = jpeg.windows(header.len()).position(|window| window == header).unwrap();
    assert!(
        jpeg.len() < 32 * 1024
            && jpeg[start + 11] == 0x22
            && !jpeg[..start].windows(2).any(|pair| matches!(pair, [0xFF, 0xE1..=0xEF | 0xFE]))
    );
}

fn noise(desk: &Desk, name: &str, size: (u16, u16), seed: u64) {
    let mut dice = fastrand::Rng::with_seed(seed);
    desk.write(name, Picture::from_fn(size, |_, _| dice.u16(..)).to_png().unwrap());
}

#[test]
fn no_icon_lies_across_slots_kept_slots_stay_and_excess_is_refused() {
    let desk = Desk::new();
    (0..8).for_each(|index| noise(&desk, &format!("{index}.png"), (100, 100), index));
    let icons: String = (0..8).map(|index| format!("Icon(File(\"{index}.png\")),")).collect();
    let document = |kept: Vec<u8>| {
        desk.write("a.ron", format!("Ui(panel: (keep_slots: {kept:?}), pages: {{\"p\": Grid([{icons}])}})"))
    };
    document(vec![0, 1, 9]);
    desk.ok("pack a.ron --out card");
    let library = DwinSet::load(desk.path("card")).unwrap().files.remove(0);
    assert!(library.slots().len() > 1 && library.slots().all(|slot| ![0, 1, 9].contains(&slot)));
    for entry in library.bytes.chunks(16).take(8) {
        let (start, length) = (
            u32::from_be_bytes(entry[4..8].try_into().unwrap()),
            u32::from_be_bytes([0, entry[8], entry[9], entry[10]]),
        );
        assert_eq!(start >> 15, (start + length) >> 15);
    }
    document((0..15).collect());
    desk.fails("pack a.ron --out card", "bytes over the 32768 that are free from slot 15; `7.png`");
    assert_eq!(DwinSet::load(desk.path("card")).unwrap().files, [library]);
}

#[test]
fn alpha_is_blended_onto_the_real_background() {
    let desk = Desk::new();
    desk.write("My Icons/Sun.PNG", desk.read("gallery/sun.png"));
    desk.write("a.ron", r#"Ui(values: {"hot": Flag(false)}, pages: {"p": Absolute(background: "navy", when: {"hot": (background: "maroon")}, children: Icon(File("my icons\\sun.png")))})"#);
    for script in ["", "set hot=true"] {
        let picture = desk.rendered("a.ron", script);
        let [corner, outside] = [(0, 0), (99, 99)].map(|(x, y)| dwin_ui::assets::rgb888(picture.get(x, y).unwrap()));
        assert!(
            corner.iter().zip(outside).all(|(corner, outside)| corner.abs_diff(outside) <= 16),
            "{corner:?} {outside:?}"
        );
    }
}

#[test]
fn unpack_gives_pictures_and_a_snippet_that_works_and_refuses_a_cut_file() {
    let desk = Desk::new();
    desk.ok("pack gallery.ron --out card");
    desk.ok("unpack card --out found");
    assert_eq!(desk.picture("found/picture-1.png").size(), (272, 480));
    desk.write(
        "a.ron",
        format!("Ui({} pages: {{\"p\": Absolute([Icon(\"icon-2-0\")])}})", desk.text("found/snippet.ron")),
    );
    desk.ok("render a.ron --assets card --png a.png");
    let (screen, icon) = (desk.picture("a.png"), desk.picture("found/library-2/0.png"));
    assert!(Picture::from_fn(icon.size(), |x, y| screen.get(x, y).unwrap()) == icon);
    desk.write("card/DWIN_SET/2.ICO", &desk.read("card/DWIN_SET/2.ICO")[..5000]);
    desk.fails("unpack card --out nothing", "2.ICO");
    assert!(!desk.path("nothing").exists());
}
