//! `doctor`'s test card, on emulated panels that each break one assumption.

use std::time::Duration;

use dwin_ui::assets::Picture;
use dwin_ui::simulator::Quirk;

use crate::running::{Running, await_picture, panel};
use crate::support::{Desk, ROOT};

/// The numbers of the tiles whose halves differ, where `numbers` are those of all the tiles.
fn differing(card: &Picture, numbers: &[u8]) -> Vec<u8> {
    let (width, height) = card.size();
    let pitch = ((height - 24) / numbers.len().div_ceil(2) as u16).min(64);
    let column = (width - 8) / 2;
    let differs = |index: u16| {
        let (left, top) = (20 + index % 2 * column + (column - 114) / 2, 20 + index / 2 * pitch + (pitch - 32) / 2);
        let [sample, reference] =
            [left, left + 50].map(|left| Picture::from_fn((48, 32), |x, y| card.get(left + x, top + y).unwrap()));
        assert!(reference.pixels().iter().any(|&pixel| pixel != 0), "tile {index} is not drawn");
        sample != reference
    };
    (0..).zip(numbers).filter(|&(index, _)| differs(index)).map(|(_, &number)| number).collect()
}

/// Runs the doctor, answers with the tiles that differ, and returns those and the rest of what it prints.
fn examine(desk: &Desk, model: &str) -> (Vec<u8>, String) {
    let mut doctor = Running::start(desk, &format!("doctor --port port --panel {model}"));
    doctor.1.by_ref().map(Result::unwrap).find(|line| line.starts_with("Each tile")).unwrap();
    let count = match model {
        "t5uic1" => 11,
        "dacai" => 9,
        "tjc" | "ender3v3se" => 6,
        "t5l-ta" => 5,
        _ => 4,
    };
    let listed: Vec<String> = doctor.1.by_ref().take(count).map(Result::unwrap).collect();
    let (manual, numbers): (_, Vec<u8>) = (
        std::fs::read_to_string(format!("{ROOT}/docs/panels.md")).unwrap(),
        listed.iter().map(|line| line[..4].trim().parse().unwrap()).collect(),
    );
    for (number, line) in numbers.iter().zip(&listed) {
        assert!(manual.contains(&format!("| {number} | {} |", &line[6..])), "docs/panels.md lacks {line}");
    }
    // The emulator saves its picture every 50 ms.
    let mut card = desk.picture("panel.png");
    for _ in 0..20 {
        std::thread::sleep(Duration::from_millis(400));
        if std::mem::replace(&mut card, desk.picture("panel.png")) == card {
            break;
        }
    }
    let failed = differing(&card, &numbers);
    doctor.say(format!("99\n{}\n", failed.iter().map(|number| format!("{number}, ")).collect::<String>()));
    (failed, doctor.1.by_ref().map(|line| line.unwrap() + "\n").collect())
}

#[test]
fn on_a_sound_panel_no_tile_differs() {
    for model in ["t5uic1", "dacai", "tjc", "ender3v3se", "t5l-ta", "k600", "dgus2"] {
        let desk = Desk::new();
        let _panel = panel(&desk, &format!("--panel {model}"));
        let (failed, report) = examine(&desk, model);
        assert!(failed.is_empty() && !report.contains("DIFFERS") && report.contains(" same "), "{model}: {failed:?}");
    }
}

const CASES: [(&str, &str, &[u8], &str); 19] = [
    ("t5uic1", "hollow-points", &[1], "lacks: [Points]"),
    ("t5uic1", "unturned-points", &[1], "lacks: [Points]"),
    ("t5uic1", "one-point", &[2], "lacks: [Points]"),
    ("t5uic1", "short-lines", &[3], "lacks: [Lines]"),
    ("t5uic1", "move-trail", &[4, 5], "lacks: [MoveArea]"),
    ("t5uic1", "short-moves", &[5], "careful: true"),
    ("t5uic1", "no-small-font", &[6], "fonts: [1, 2, 3, 4, 5, 6, 7, 8, 9]"),
    ("t5uic1", "narrow-text", &[7, 8], "fonts: []"),
    ("t5uic1", "unpadded-numbers", &[8], "lacks: [Numbers]"),
    ("t5uic1", "no-jpeg", &[9], "lacks: [WriteRam]"),
    ("t5uic1", "rotation-clears", &[10], "--heal 0"),
    ("t5uic1", "drops-bursts", &[11], "lower baud rate"),
    ("ender3v3se", "narrow-text", &[7], "fonts: []"),
    ("t5l-ta", "transparent-text", &[6, 7], "fonts: []"),
    ("k600", "one-point", &[2], "lacks: [Points]"),
    ("dgus2", "text-on-top", &[12], "fonts: []"),
    ("dgus2", "keeps-shapes", &[13], "send the report"),
    ("dgus2", "exclusive-corners", &[12, 14, 15], "send the report"),
    ("dgus2", "reloads-descriptors", &[15], "fonts: []"),
];

/// Uses points, lines, moves, both small fonts and a long number.
const DOCUMENT: &str = r#"values: {"n": Number(1), "s": Series(length: 9)}, pages: {"p": Column([
    Label(text: "Größe", font: 0), Number(value: "n", digits: 9), Separator(), Chart(series: ["s"], height: 60),
])}"#;
const SCRIPT: &str = "set n=7654321 s=20\nwait 50\nset s=70\nwait 50\nset s=40\n";

#[test]
fn each_broken_assumption_shows_in_its_tile_and_the_printed_panel_mends_it() {
    assert!(Quirk::ALL.iter().all(|(name, _)| CASES.iter().any(|case| case.1 == *name)));
    let check = |&(model, quirk, tiles, remedy): &(&str, &str, &[u8], &str)| {
        let desk = Desk::new();
        let _panel = panel(&desk, &format!("--panel {model} --quirk {quirk}"));
        let (failed, report) = examine(&desk, model);
        assert_eq!(failed, tiles, "{model} {quirk}");
        assert!(report.contains(remedy) && report.matches("DIFFERS").count() == tiles.len(), "{report}");
        if remedy.contains(": ") {
            let field = report.lines().find(|line| line.contains("panel: (")).unwrap();
            desk.write("a.ron", format!("Ui(version: 2, {field}, {DOCUMENT})"));
            let mut run = Running::start(&desk, "run a.ron --port port --heal 0");
            run.say(SCRIPT);
            await_picture(&desk, "a.ron", SCRIPT);
        }
    };
    // Most of the time is spent waiting for the panel.
    std::thread::scope(|scope| CASES.chunks(7).for_each(|cases| _ = scope.spawn(|| cases.iter().for_each(check))));
}
