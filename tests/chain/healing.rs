//! The link and healing, on a line that does harm.

use dwin_ui::{Input, LinkEvent, Profile, Simulation, Ui};
use fastrand::Rng;

use crate::bad_line::BadLine;
use crate::support::{screen, screen_on, seeds};

const PAGES: [&str; 5] = ["home", "prepare", "control", "temperature", "printing"];

fn ender(model: &str) -> Ui {
    screen_on("ender3v2.ron", model)
}

/// Two seconds of use with damaged bytes, lost frames and resets. Returns the milliseconds until the picture is right,
/// if that is within `patience`.
fn recovery(ui: &Ui, healing: u8, seed: u64, patience: u32) -> Option<u32> {
    let mut line = BadLine::new(ui.clone(), healing, seed);
    let mut dice = Rng::with_seed(seed);
    line.ui.set("file", "benchy.gcode").unwrap();
    line.run(300 + dice.u32(..5000));
    line.set_harm([0.002, 0.01, 0.05][dice.usize(..3)]);
    for _ in 0..10 {
        match dice.u8(..40) {
            0 => line.panel.reset(),
            1..=9 => line.ui.show(PAGES[dice.usize(..5)]).unwrap(),
            10..=22 => _ = line.ui.input(Input::Turn(dice.i32(-3..=3))),
            _ => line.ui.set(["hotend", "bed", "x", "progress"][dice.usize(..4)], dice.u8(..100)).unwrap(),
        }
        line.is_plugged = dice.u8(..8) > 0;
        line.run(200);
    }
    line.set_harm(0.0);
    line.is_plugged = true;
    let wanted = line.wanted();
    (1..=patience / 250).find(|_| (line.run(250), line.is_right(&wanted)).1).map(|count| 250 * count)
}

#[test]
fn a_thousand_damaged_runs_all_heal_within_ten_seconds_and_mostly_do_not_without_healing() {
    let ui = ender("t5uic1");
    let times: Vec<Result<u32, u64>> = seeds(1000).map(|seed| recovery(&ui, 5, seed, 10_000).ok_or(seed)).collect();
    println!("the slowest took {:?} ms", times.iter().flatten().max());
    assert_eq!(times.iter().filter_map(|time| time.err()).collect::<Vec<_>>(), [0; 0]);
    let unhealed = (0..100).filter(|&seed| recovery(&ui, 0, seed, 10_000).is_none()).count();
    println!("without healing {unhealed} of 100 stayed wrong");
    assert!(unhealed > 50);
}

#[test]
fn every_model_heals() {
    for (model, _) in Profile::ALL {
        let ui = ender(model);
        assert_eq!((0..15).find(|&seed| recovery(&ui, 5, seed, 10_000).is_none()), None, "{model}");
    }
}

#[test]
fn healing_keeps_to_its_share_and_never_shows_a_wrong_pixel() {
    for (name, page) in PAGES.map(|page| ("ender3v2.ron", page)).into_iter().chain([
        ("thermostat.ron", "home"),
        ("gallery.ron", "dusk"),
        ("showcase.ron", "home"),
        ("showcase.ron", "settings"),
    ]) {
        let mut line = BadLine::new(Ui::load(screen(name)).unwrap(), 5, 0);
        line.ui.show(page).unwrap();
        line.run(2000);
        let wanted = line.wanted();
        let before = line.sent;
        for _ in 0..1000 {
            line.run(20);
            assert!(line.is_right(&wanted), "{page} at {} ms", line.now);
        }
        // The last tile is paid for after the 20 seconds. One with a solid gauge in it is large.
        let last_tile = if name == "showcase.ron" { 2560 } else { 256 };
        assert!(
            (3000..=20 * 11_520 / 20 + last_tile).contains(&(line.sent - before)),
            "{page}: {}",
            line.sent - before
        );
    }
}

#[test]
fn healing_holds_an_update_up_by_one_frame_at_most() {
    for start in (1000..3000).step_by(37) {
        let mut ui = ender("t5uic1");
        ui.set_healing(5);
        (0..start).for_each(|now| _ = ui.poll(now, &mut [0; 12]));
        ui.set("hotend", 25).unwrap();
        let mut sent = Vec::new();
        for now in start..start + 40 {
            let mut buffer = [0; 12];
            let count = ui.poll(now, &mut buffer);
            sent.extend(&buffer[..count]);
        }
        let mut panel = Simulation::panel_for(ui.document(), &Default::default());
        let mut frames = Vec::new();
        panel.feed_with(&sent, |frame| frames.push(frame.bytes.to_vec()));
        let place = frames.iter().position(|frame| frame[1] == 0x11 && frame.ends_with(b"5\xCC\x33\xC3\x3C"));
        assert!(place.is_some_and(|place| place <= 1), "at {start} ms the update is frame {place:?}");
    }
}

#[test]
fn a_late_an_unplugged_and_a_reset_panel_are_noticed_and_painted_without_healing() {
    let mut line = BadLine::new(ender("t5uic1"), 0, 0);
    for (is_plugged, resets) in [(false, false), (true, false), (false, true), (true, false), (true, true)] {
        line.is_plugged = is_plugged;
        if resets {
            line.panel.reset();
        }
        line.run(5000);
        assert_eq!(line.is_right(&line.wanted()), is_plugged);
    }
    assert_eq!(line.events, [LinkEvent::Up, LinkEvent::Down, LinkEvent::Up, LinkEvent::Reset]);
}

#[test]
fn the_rotation_is_repeated_once_a_minute_where_the_link_sees_resets() {
    let mut line = BadLine::new(ender("t5uic1"), 5, 0);
    let counts = [59_000, 5_000, 50_000].map(|time| (line.run(time), line.opcodes[0x34]).1);
    assert_eq!(counts, [1, 2, 2]);
    line.panel.reset();
    line.run(5000);
    assert!(line.opcodes[0x34] == 3 && line.is_right(&line.wanted()));

    let mut clone = BadLine::new(ender("tjc"), 5, 0);
    clone.run(20_000);
    assert!(clone.opcodes[0x34] >= 8);
}

/// The seconds until a panel that was sent `damage` is right again, while a value changes five times a second.
fn seconds_to_heal(mut line: BadLine, damage: &[u8]) -> Option<u32> {
    line.run(3000);
    line.panel.feed(damage);
    let mut run_for_a_second = || {
        for value in [1, 2, 3, 4, 5] {
            line.ui.set("n", value).unwrap();
            line.run(200);
        }
        line.is_right(&line.wanted())
    };
    let first_wrong = (1..20).find(|_| !run_for_a_second()).expect("the damage shows");
    (first_wrong + 1..120).find(|_| run_for_a_second())
}

#[test]
fn a_backdrop_that_is_held_apart_heals_within_a_minute() {
    let root = r#"Column(picture: 1, children: [Number("n"), Icon(Atlas(picture: 2, at: (0, 0), size: (9, 9)))])"#;
    let line = BadLine::new(crate::support::page(r#""n": Number(0)"#, root).ui().clone(), 5, 0);
    let seconds = seconds_to_heal(line, b"\xAA\x22\x00\x05\xCC\x33\xC3\x3C");
    assert!(seconds.is_some_and(|seconds| seconds <= 60), "{seconds:?}");
}

#[test]
fn a_jpeg_in_sram_heals_while_values_change() {
    let root = r#"Column([Number("n"), Picture(value: "photo", size: (120, 120))])"#;
    let mut ui = crate::support::page(r#""n": Number(0)"#, root).ui().clone();
    ui.set_picture("photo", &dwin_ui::assets::SourceImage::load(screen("gallery/dusk.png").as_ref()).unwrap()).unwrap();
    ui.invalidate();
    let seconds = seconds_to_heal(BadLine::new(ui, 5, 0), b"\xAA\x31\x5A\x00\x20\x70\x70\x70\x70\xCC\x33\xC3\x3C");
    assert!(seconds.is_some_and(|seconds| seconds <= 20), "{seconds:?}");
}
