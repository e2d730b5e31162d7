//! `check`, `render` and `replay`.

use crate::support::Desk;

#[test]
fn the_screens_have_no_fault_and_no_warning() {
    assert_eq!(Desk::new().ok("check --strict thermostat.ron ender3v2.ron gallery.ron").matches(": ok\n").count(), 3);
}

#[test]
fn bad_input_exits_1_and_bad_usage_2() {
    let desk = Desk::new();
    desk.write("bad.ron", "Ui(pages: {\"p\": Lable(\"x\")})");
    desk.write("bad.script", "cw\nset targit=3\n");
    desk.write("bad.trace", "AA 00 CC 33 C3 3C\nAA 0G\n");
    desk.fails("check bad.ron missing.ron thermostat.ron", "bad.ron:1:17");
    desk.fails("check bad.ron missing.ron thermostat.ron", "2 of 3 documents");
    desk.fails("render thermostat.ron --script bad.script --png out.png", "bad.script:2:1");
    desk.fails("render thermostat.ron --png thermostat.ron", "would be written over");
    desk.fails("replay bad.trace --png out.png", "bad.trace:2:4");
    desk.fails("run thermostat.ron --port no-such-port", "plugged in");
    assert!(!desk.path("out.png").exists());
    for line in ["render", "render thermostat.ron --panel lcd", "run thermostat.ron", "paint"] {
        assert_eq!(desk.run(line).code, Some(2), "{line}");
    }
}

#[test]
fn the_totals_are_those_of_the_trace_and_of_a_full_redraw() {
    let desk = Desk::new();
    let table = desk.ok("render thermostat.ron --script thermostat.script --trace a.trace --png a.png");
    desk.ok("render thermostat.ron --script thermostat.script --trace b.trace --png b.png --full-redraw");
    let bytes = |name| {
        desk.text(name)
            .lines()
            .filter(|line| line.starts_with("AA"))
            .map(|line| line.split(' ').count())
            .sum::<usize>()
            .to_string()
    };
    let total: Vec<&str> = table.lines().last().unwrap().split_whitespace().collect();
    assert_eq!([total[0], total[2], total[5]], ["total", &bytes("a.trace"), &bytes("b.trace")]);
    assert!(desk.text("a.trace").starts_with("> start\nAA 34") && desk.read("a.png") == desk.read("b.png"));
}

#[test]
fn replay_reads_traces_bare_hex_and_raw_bytes() {
    let desk = Desk::new();
    desk.ok("render thermostat.ron --trace a.trace --png a.png");
    let hex: Vec<String> = desk.text("a.trace").split_whitespace().skip(2).map(String::from).collect();
    desk.write("packed", hex.concat().to_lowercase());
    desk.write("array", format!("0x{}", hex.join(", 0x")));
    desk.write(
        "raw",
        [1, 2, 3].into_iter().chain(hex.iter().map(|byte| u8::from_str_radix(byte, 16).unwrap())).collect::<Vec<_>>(),
    );
    for name in ["a.trace", "packed", "array", "raw"] {
        desk.ok(&format!("replay {name} --png b.png"));
        assert!(desk.read("a.png") == desk.read("b.png"), "{name}");
    }
    assert!(desk.run("replay raw").err.contains("stray bytes"));
}

#[test]
fn replay_explains_frames_and_counts_those_that_change_nothing() {
    let desk = Desk::new();
    desk.write("a.trace", "AA 01 F8 00 CC 33 C3 3C\nAA 05 01 F8 00 00 00 00 00 09 00 00 09 CC 33 C3 3C\n");
    let outcome = desk.run("replay a.trace --explain");
    assert!(
        outcome.out.contains("fill (0,0)-(2304,9) #ff0000  (no change)") && outcome.err.contains("off the screen"),
        "{}",
        outcome.out
    );
    assert_eq!(outcome.out.lines().last().unwrap().split_whitespace().collect::<Vec<_>>(), ["total", "2", "25", "1"]);
}

#[test]
fn a_trace_of_another_panel_replays_by_itself() {
    let desk = Desk::new();
    desk.write(
        "a.ron",
        r#"Ui(panel: (model: "t5uic1-v2.3", size: (320, 240), crc: true), pages: {"p": Button("Hi")})"#,
    );
    desk.ok("render a.ron --trace a.trace --png a.png");
    desk.ok("replay a.trace --png b.png");
    assert!(desk.read("a.png") == desk.read("b.png"));
}

#[test]
fn an_animation_has_a_picture_for_each_change() {
    let desk = Desk::new();
    desk.write("a.script", "cw\nwait 500\ncw\nccw 9\nccw");
    desk.ok("render thermostat.ron --script a.script --gif a.gif");
    let decoder = gif::Decoder::new(std::io::Cursor::new(desk.read("a.gif"))).unwrap();
    assert_eq!(decoder.into_iter().map(|frame| frame.unwrap().delay).collect::<Vec<_>>(), [100, 100, 50, 100]);
}

#[test]
fn completions_name_the_commands() {
    assert!(Desk::new().ok("completions bash").contains("--full-redraw"));
}
