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
    let jpeg = desk.read("card/DWIN_SET/3.jpg");
    // A baseline frame of 480 by 272, with the first component sampled 2 by 2.
    let header = b"\xFF\xC0\x00\x11\x08\x01\x10\x01\xE0\x03";
    let start = jpeg.windows(header.len()).position(|window| window == header).unwrap();
    assert!(
        jpeg.len() < 32 * 1024
            && [jpeg[start + 10], jpeg[start + 13], jpeg[start + 16]] == [1, 2, 3]
            && !jpeg[start..].windows(2).any(|pair| pair == [0xFF, 0xDB])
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
        let start = u32::from_be_bytes(entry[4..8].try_into().unwrap());
        let length = u32::from_be_bytes([0, entry[8], entry[9], entry[10]]);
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
fn unpack_gives_pictures_and_a_snippet_that_works_and_warns_of_a_cut_file() {
    let desk = Desk::new();
    desk.ok("pack gallery.ron --out card");
    desk.ok("unpack card --out found");
    assert_eq!(desk.picture("found/picture-3.png").size(), (272, 480));
    desk.write(
        "a.ron",
        format!("Ui({} pages: {{\"p\": Absolute([Icon(\"icon-4-0\")])}})", desk.text("found/snippet.ron")),
    );
    desk.ok("render a.ron --assets card --png a.png");
    let screen = desk.picture("a.png");
    let icon = desk.picture("found/library-4/0.png");
    assert!(Picture::from_fn(icon.size(), |x, y| screen.get(x, y).unwrap()) == icon);
    desk.write("card/DWIN_SET/4.ICO", &desk.read("card/DWIN_SET/4.ICO")[..5000]);
    let outcome = desk.run("unpack card --out rest");
    assert!(outcome.code == Some(0) && outcome.err.contains("4.ICO: icon"), "{}", outcome.err);
    assert!(desk.path("rest/picture-3.png").exists());
}

#[test]
fn version_2_keeps_to_the_empty_slots_and_version_1_is_warned() {
    let desk = Desk::new();
    desk.write("p.png", Picture::new((272, 480), 0x1234).to_png().unwrap());
    let write = |head: &str, count: u8| {
        let pictures: String = (0..count).map(|index| format!("\"p{index}\": File(\"p.png\"),")).collect();
        desk.write("a.ron", format!("Ui({head} pictures: {{{pictures}}}, pages: {{\"p\": \"\"}})"));
    };
    write("version: 2,", 6);
    desk.ok("check --strict a.ron");
    desk.ok("pack a.ron --out six");
    assert_eq!(desk.names("six/DWIN_SET"), ["3.jpg", "4.jpg", "5.jpg", "6.jpg", "7.jpg", "8.jpg"]);
    write("version: 2,", 7);
    desk.fails("pack a.ron --out seven", "`keep_slots`");
    write("version: 2, panel: (keep_slots: [9, 10, 11, 12, 13, 14, 15]),", 7);
    desk.ok("check --strict a.ron");
    write("", 1);
    assert!(desk.run("pack a.ron --out old").err.contains("overwrite the English menu text (slot 1)"));
    assert_eq!(desk.names("old/DWIN_SET"), ["1.jpg"]);
}

#[test]
fn a_t5l_s_background_slot_is_checked_explained_and_taken_from_its_set() {
    let desk = Desk::new();
    let notes = desk.run("pack oven.ron --out card").err;
    assert!(notes.contains("8 MB") && notes.contains("must name slot 32"), "{notes}");
    desk.write("own/T5LCFG.CFG", b"T5LC1\x38\x00\x00\x17\x28\x00\x1C\x64");
    assert!(!desk.run("pack oven.ron --out small --assets own").err.contains("note:"));
    assert!(desk.names("small/DWIN_SET").contains(&"23_backgrounds.icl".into()));
    for head in ["", "version: 2,"] {
        desk.write("a.ron", format!(r#"Ui({head} panel: (model: "t5l-ta", background_slot: 49), pages: {{"p": ""}})"#));
        desk.fails("pack a.ron --out ta --settings", "slots 16 to 48");
    }
}

#[test]
fn settings_refuse_a_baud_rate_that_the_panel_misses() {
    Desk::new().fails("pack thermostat.ron --out card --settings --baud 921600", "115200, 230400");
}
