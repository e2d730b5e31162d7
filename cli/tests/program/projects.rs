//! Crates of users' own, built with cargo.

use std::process::Command;

use crate::support::{Desk, ROOT};

/// Returns whether it succeeded, and all that it printed.
fn cargo(desk: &Desk, verb: &str) -> (bool, String) {
    std::fs::copy(format!("{ROOT}/Cargo.lock"), desk.path("app/Cargo.lock")).unwrap();
    let mut command = Command::new(env!("CARGO"));
    let output = command
        .arg(verb)
        .current_dir(desk.path("app"))
        .env("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/projects"))
        .output()
        .unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[track_caller]
fn expect(desk: &Desk, verb: &str, succeeds: bool, words: &str) {
    let (outcome, printed) = cargo(desk, verb);
    assert!(outcome == succeeds && printed.contains(words), "{printed}");
}

fn write_manifest(desk: &Desk, name: &str, features: &[&str]) {
    let package = format!("[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]");
    let runtime = format!("dwin-ui = {{ path = {ROOT:?}, default-features = false, features = {features:?} }}");
    let builder = format!("dwin-ui = {{ path = {ROOT:?} }}");
    desk.write("app/Cargo.toml", format!("{package}\n[dependencies]\n{runtime}\n[build-dependencies]\n{builder}"));
}

/// What `render` sends, in spaced hex.
fn host_bytes(desk: &Desk, document: &str, script: &str) -> String {
    desk.write("a.script", script);
    desk.ok(&format!("render {document} --script a.script --trace a.trace"));
    desk.text("a.trace").lines().filter(|line| !line.starts_with(['>', '<', '#'])).collect::<Vec<_>>().join(" ")
}

#[test]
fn new_leaves_a_folder_in_use_alone() {
    Desk::new().fails("new gallery", "not an empty folder");
}

#[test]
fn each_kind_of_starter_can_hold_its_own_copy_of_the_library() {
    let desk = Desk::new();
    for (kind, pointer, copy) in [
        ("rust", "Cargo.toml", "vendor/dwin-ui/src/runtime.rs"),
        ("firmware", "Cargo.toml", "vendor/dwin-ui/widgets/Cargo.toml"),
        ("python", "requirements.txt", "vendor/dwin-ui/bindings/python/pyproject.toml"),
        ("c", "ui/Cargo.toml", "ui/vendor/dwin-ui/Cargo.toml"),
    ] {
        desk.ok(&format!("new {kind} --kind {kind} --vendor"));
        assert!(desk.text(&format!("{kind}/{pointer}")).contains("vendor/dwin-ui"));
        assert!(desk.path(&format!("{kind}/{copy}")).is_file());
    }
}

#[test]
fn an_export_replaces_only_an_earlier_export() {
    let desk = Desk::new();
    desk.ok("export-c thermostat.ron --out ui");
    desk.ok("export-c ender3v2.ron --out ui");
    assert!(desk.text("ui/dwin_ui.h").contains("DWIN_UI_VALUE_HOTEND "));
    desk.write("mine/CMakeLists.txt", "mine");
    desk.fails("export-c thermostat.ron --out mine", "CMakeLists.txt is not from an export");
    assert_eq!(desk.names("mine"), ["CMakeLists.txt"]);
}

#[test]
fn an_export_refuses_what_c_cannot_have() {
    let desk = Desk::new();
    desk.fails("export-c thermostat.ron --panel dgus2 --out ui", "needs a heap");
    desk.write("a.ron", r#"Ui(values: {"a": Choice(["b c"]), "a b": Choice(["c"])}, pages: {"home": ""})"#);
    desk.fails("export-c a.ron --out ui", "are both `DWIN_UI_OPTION_A_B_C` in C");
    assert!(!desk.path("ui").exists());
}

#[test]
fn check_says_what_a_document_takes_in_firmware() {
    let desk = Desk::new();
    let generated = dwin_ui::Loader::new().load(desk.path("thermostat.ron")).unwrap().to_rust().unwrap();
    let printed = desk.ok("check --firmware thermostat.ron");
    let number_after = |words| printed.split_once(words).unwrap().1.split(' ').next().unwrap().parse::<u32>().unwrap();
    assert!(generated.contains(&format!("[u8; {}]", number_after("RAM for its state: "))));
    assert!((5000..20_000).contains(&number_after("about ")));
}

#[test]
#[ignore = "builds a crate, which takes minutes"]
fn an_export_builds_for_each_family() {
    let desk = Desk::new();
    for model in ["tjc", "ender3v3se", "t5l-ta", "k600"] {
        desk.ok(&format!("export-c thermostat.ron --panel {model} --out app"));
        expect(&desk, "check", true, "Finished");
    }
}

#[test]
#[ignore = "builds a crate, which takes minutes"]
fn the_starter_project_passes_and_a_changed_picture_fails_with_a_difference() {
    let desk = Desk::new();
    desk.ok("new app");
    expect(&desk, "test", true, "1 passed");
    expect(&desk, "run", true, "screen.png");
    desk.write("app/screen.ron", desk.text("app/screen.ron").replace("Timer", "Clock"));
    expect(&desk, "test", false, "screen.diff.png");
    assert!(desk.picture("app/tests/screen.actual.png") != desk.picture("app/tests/screen.png"));
}

const AWKWARD: &str = r##"Ui(
    values: {"type": Flag(false), "z-offset": Number(0.0), "größe": Choice(["self", "2nd", "%", "\"; }"]), "note": Text("*/ \\ \" \u{202E}")},
    pages: {"fn": Column([Label("{{ \"# }} {note} {größe} {z-offset}", emit: "do it!"), Custom("dot", values: ["type"])]), "温度": ""},
)"##;

const BUILD: &str = r#"fn main() {
    dwin_ui::build("../gallery.ron");
    dwin_ui::build_with(&dwin_ui::Loader::new().widget_path("dot", "crate::Dot"), "my-screen.ron");
}"#;

const PROGRAM: &str = r#"#![deny(warnings)]
dwin_ui::include_ui!(gallery);
dwin_ui::include_ui!(my_screen);
use dwin_ui::{Input, runtime::Event};
use my_screen::{actions, pages, values};

struct Dot;

impl dwin_ui::CustomWidget for Dot {
    fn paint(&self, brush: &mut dwin_ui::Brush<'_, '_>) {
        brush.fill(0, 0, 4, 4, 0xF800);
    }
}

fn main() {
    let mut screen = my_screen::new();
    screen.set(values::TYPE, true).unwrap();
    screen.set(values::Z_OFFSET, -0.5).unwrap();
    screen.set(values::GRÖSSE, values::Größe::_2nd).unwrap();
    assert_eq!(screen.input(Input::Press).next(), Some(Event::Action(actions::DO_IT)));
    assert_eq!((screen.page(), screen.text(values::NOTE)), (pages::FN, "*/ \\ \" \u{202E}"));

    let mut screen = gallery::new();
    let mut show = |page| {
        screen.show(page);
        screen.update_with(|frame| Ok::<_, ()>(print!("{}", frame.iter().map(|byte| format!("{byte:02X} ")).collect::<String>()))).unwrap();
    };
    use gallery::pages::*;
    [INDEX, TEXT, CONTROLS, DATA, DUSK, OVERLAYS].into_iter().for_each(&mut show);
}"#;

#[test]
#[ignore = "builds a crate, which takes minutes"]
fn generated_code_sends_what_the_host_sends_and_mistakes_do_not_compile() {
    let desk = Desk::new();
    write_manifest(&desk, "generated", &[]);
    [("build.rs", BUILD), ("src/main.rs", PROGRAM), ("my-screen.ron", AWKWARD)]
        .into_iter()
        .for_each(|(name, text)| desk.write(&format!("app/{name}"), text));
    let script = "page text\npage controls\npage data\npage dusk\npage overlays";
    expect(&desk, "run", true, &host_bytes(&desk, "gallery.ron", script));

    for (right, wrong, words) in [
        ("values::TYPE, true", "values::TYPE, 1", "cannot be set to"),
        ("values::TYPE", "values::TIPE", "cannot find value `TIPE`"),
    ] {
        desk.write("app/src/main.rs", PROGRAM.replace(right, wrong));
        expect(&desk, "build", false, words);
    }
    desk.write("app/src/main.rs", PROGRAM);
    for (right, wrong, words) in
        [("Label(", "Lable(", "my-screen.ron:3:27"), ("\"温度\"", "\"FN\"", "are both `FN` in Rust")]
    {
        desk.write("app/my-screen.ron", AWKWARD.replace(right, wrong));
        expect(&desk, "build", false, words);
    }
    desk.write("app/my-screen.ron", AWKWARD);
    expect(&desk, "build", true, "Finished");
    desk.write("gallery/sun.png", "not a picture");
    expect(&desk, "build", false, "sun.png");
}

const TOUCHED: &str = r#"dwin_ui::include_ui!(thermostat);
use dwin_ui::Input::{Back, Hold, Lift, Touch};

fn main() {
    let mut screen = thermostat::new();
    for input in [Back, Hold(470, 215), Lift(470, 215), Touch(356, 260), Touch(490, 400)] {
        screen.input(input);
        screen.update_with(|frame| Ok::<_, ()>(frame.iter().for_each(|byte| print!("{byte:02X} ")))).unwrap();
    }
}"#;

#[test]
#[ignore = "builds a crate, which takes minutes"]
fn generated_code_for_each_family_needs_only_its_feature() {
    let desk = Desk::new();
    let script = "hold 470 215\nlift 470 215\ntouch 356 260\ntouch 490 400";
    desk.write("app/src/main.rs", TOUCHED);
    for model in ["ender3v3se", "t5l-ta", "k600", "dgus2"] {
        let loader = format!("dwin_ui::Loader::new().model({model:?}).unwrap()");
        desk.write("app/build.rs", format!("fn main() {{ dwin_ui::build_with(&{loader}, \"../thermostat.ron\"); }}"));
        write_manifest(&desk, "family", &[model]);
        expect(&desk, "run", true, &host_bytes(&desk, &format!("thermostat.ron --panel {model}"), script));
    }
}

#[test]
#[ignore = "builds a crate, which takes minutes"]
fn the_firmware_of_the_manual_builds_with_no_std() {
    let desk = Desk::new();
    let page = std::fs::read_to_string(format!("{ROOT}/docs/firmware.md")).unwrap();
    let blocks = |language: &str| -> Vec<&str> {
        page.split(&format!("```{language}\n")).skip(1).map(|rest| rest.split_once("```").unwrap().0).collect()
    };
    let dependencies = blocks("toml")[0].replace("\"../dwin-ui\"", &format!("{ROOT:?}"));
    let (task, rust): (Vec<&str>, Vec<&str>) = blocks("rust").into_iter().partition(|block| block.contains("embassy"));
    let example = std::fs::read_to_string(format!("{ROOT}/examples/embassy/src/display.rs")).unwrap();
    assert!(task.len() == 1 && example.ends_with(task[0]), "the task is not that of examples/embassy");
    desk.write(
        "app/Cargo.toml",
        format!("[package]\nname = \"manual\"\nedition = \"2024\"\n[workspace]\n{dependencies}"),
    );
    desk.write("app/screens/thermostat.ron", desk.text("thermostat.ron"));
    desk.write("app/build.rs", rust[0]);
    desk.write("app/src/lib.rs", format!("#![no_std]\n#![deny(warnings)]\n{}", rust[1..].concat()));
    expect(&desk, "build", true, "Finished");
}
