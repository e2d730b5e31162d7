//! The program on the families beside the T5UIC1's.

use dwin_ui::assets::t5l::{PageFile, TouchFile};
use serde_json::json;

use crate::running::{Running, await_picture, link, panel};
use crate::support::Desk;

#[test]
fn a_trace_and_the_packed_files_replay_as_render_drew_them() {
    for (model, packing) in [("ender3v3se", None), ("k600", None), ("t5l-ta", Some("")), ("dgus2", Some(" --aligned"))]
    {
        let desk = Desk::new();
        let document = format!("gallery.ron --panel {model}");
        desk.ok(&format!("render {document} --script gallery.script --trace a.trace --out rendered"));
        match packing {
            Some(flag) => _ = desk.ok(&format!("pack {document} --out card{flag}")),
            None => desk.fails(&format!("pack {document} --out card"), "cannot take"),
        }
        let assets = packing.map_or("", |_| " --assets card");
        desk.ok(&format!("replay a.trace --out replayed{assets}"));
        assert_eq!(desk.differing("rendered", "replayed"), [""; 0], "{model}");
    }
}

#[test]
fn a_dgus_set_has_no_kernel_and_settings_only_when_asked() {
    let desk = Desk::new();
    desk.ok("pack gallery.ron --panel dgus2 --out card");
    let files = ["13TouchFile.bin", "14ShowFile.bin", "29_icons.icl", "32_backgrounds.icl"];
    assert_eq!(desk.names("card/DWIN_SET"), files);
    desk.ok("pack oven.ron --out set --settings");
    let settings = desk.read("set/DWIN_SET/T5LCFG.CFG");
    // Byte 6 can erase flash, and what follows the first 16 retunes the glass, the touch screen and the clock.
    assert!(settings.starts_with(b"T5LC1") && settings[6] == 0 && settings[16..].iter().all(|&byte| byte == 0));
}

#[test]
fn a_dgus_picture_comes_from_the_page_file() {
    let desk = Desk::new();
    desk.ok("render oven.ron --trace a.trace --png rendered.png");
    desk.ok("pack oven.ron --out card");
    let mut file = PageFile::parse(&desk.read("card/DWIN_SET/14ShowFile.bin")).unwrap();
    file.pages.iter_mut().for_each(|page| page.retain(|record| record[1] != 0x11));
    desk.write("card/DWIN_SET/14ShowFile.bin", file.to_bytes().unwrap());
    desk.ok("replay a.trace --assets card --png textless.png");
    assert!(desk.picture("textless.png").differences(&desk.picture("rendered.png")) > 1000);
}

#[test]
fn run_draws_on_each_family_and_reports_its_touches() {
    for (model, flags) in [("t5l-ta", ""), ("k600", ""), ("dgus2", ""), ("dgus2", " --no-ack")] {
        let desk = Desk::new();
        let document = format!("oven.ron --panel {model}");
        let mut panel = panel(&desk, &format!("--panel {model}{flags}"));
        let mut run = Running::start(&desk, &format!("run {document} --port port"));
        assert_eq!(run.hear(), link("up"));
        await_picture(&desk, &document, "");
        panel.say("touch 570 436\n");
        assert_eq!(run.hear(), json!({"event": "page", "name": "recipes"}), "{model}{flags}");
        await_picture(&desk, &document, "touch 570 436");
    }
    let desk = Desk::new();
    let _panel = panel(&desk, "--panel ender3v3se");
    desk.ok("run thermostat.ron --panel ender3v3se --port port");
    await_picture(&desk, "thermostat.ron --panel ender3v3se", "");
}

#[test]
fn the_doctor_tells_the_families_apart() {
    for model in ["t5l-ta", "k600", "dgus2"] {
        for crc in [false, true] {
            let desk = Desk::new();
            let _panel = panel(&desk, &format!("--panel {model}{}", if crc { " --crc" } else { "" }));
            let report = desk.ok("doctor --port port");
            assert!(report.contains(&format!("\"{model}\"")) && report.contains("crc: true") == crc, "{report}");
        }
    }
}

#[test]
fn the_doctor_must_be_told_of_an_ender_3_v3_se() {
    let desk = Desk::new();
    let _panel = panel(&desk, "--panel ender3v3se");
    assert!(desk.ok("doctor --port port").contains("add `--panel ender3v3se`"));
    assert!(desk.ok("doctor --port port --panel ender3v3se").contains("model: \"ender3v3se\""));
}

#[test]
fn a_vendor_s_project_gets_reads_writes_and_touch_events() {
    let desk = Desk::new();
    // A key that reports 0x0042 in variable 0x2000.
    let key = [0, 10, 10, 90, 90, 0xFF00, 0xFF00, 0xFE05, 0xFE20, 0x0000, 0x0042, 0, 0, 0, 0, 0];
    desk.write("theirs/13TouchFile.bin", TouchFile { zones: vec![key.into()] }.to_bytes());
    let mut panel = panel(&desk, "--panel dgus2 --assets theirs");
    let mut run = Running::start(&desk, "variables --port port");
    run.say("write 0x3000 7 -1\ntext 0x3002 \"ab\"\nwrite 0xAA 1\nread 0x3000 3\n");
    assert_eq!(run.hear()["line"], 3);
    assert_eq!(run.hear(), json!({"event": "value", "address": 0x3000, "words": [7, 0xFFFF, 0x6162]}));
    panel.say("touch 50 50\n");
    assert_eq!(run.hear(), json!({"event": "touched", "address": 0x2000, "words": [0x42]}));
    assert_eq!(run.end(), Some(0));
}

#[test]
fn a_trace_names_its_checksum_for_replay() {
    let desk = Desk::new();
    for (model, crc) in [("t5uic1-v2.3", "true"), ("t5uic1-v2.3", "HighFirst"), ("k600", "true"), ("dgus2", "true")] {
        desk.write("a.ron", format!(r#"Ui(panel: (model: "{model}", crc: {crc}), pages: {{"p": Button("Go")}})"#));
        desk.ok("render a.ron --trace a.trace --png rendered.png");
        desk.ok("replay a.trace --png replayed.png");
        assert!(desk.read("rendered.png") == desk.read("replayed.png"), "{model} {crc}");
    }
}
