//! Generated firmware starts and behaves as a host does.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use dwin_ui::script::Step;
use dwin_ui::{Loader, Ui};

use crate::random::Dice;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const DOCUMENTS: u64 = 16;

const PROGRAM: &str = r#"
fn send<M: AsRef<[u8]> + AsMut<[u8]>>(screen: &mut dwin_ui::runtime::Runtime<&dwin_ui::runtime::Design, M>) {
    screen.update_with(|frame| Ok::<_, ()>(frame.iter().for_each(|byte| print!("{byte:02X}")))).unwrap();
    println!();
}
"#;

fn cargo_run(folder: &Path) -> std::process::Output {
    let mut command = Command::new(env!("CARGO"));
    command.args(["run", "--quiet"]).current_dir(folder);
    command.env("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/projects")).output().unwrap()
}

/// Projects share a target folder, so each needs a name of its own.
fn project(name: &str, build: &str, program: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies]\n\
         dwin-ui = {{ path = {ROOT:?}, default-features = false }}\n[build-dependencies]\ndwin-ui = {{ path = {ROOT:?} }}"
    );
    std::fs::create_dir(folder.path().join("src")).unwrap();
    std::fs::copy(format!("{ROOT}/Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
    for (name, text) in
        [("Cargo.toml", &*manifest), ("build.rs", &format!("fn main() {{ {build} }}")), ("src/main.rs", program)]
    {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// Takes out what only a host can do. Firmware keeps no pixels of a canvas, and shapes no text at run time, so a
/// document keeps either its smooth fonts or such texts.
fn within_firmware(source: &str, keeps_fonts: bool) -> String {
    let source = source.replace("Picture(\"canvas\", fit: Contain,", "Box(");
    if !keeps_fonts {
        return source.replace("font: \"small\"", "font: 1").replace("font: \"bold\"", "font: 3");
    }
    let rows = source.find("start: [\"a").unwrap()..source.find("\"e\"]").unwrap() + "\"e\"]".len();
    let fixed = [
        (&source[rows], ""),
        (r#"Toast("{u}""#, r#"Toast("x", on: "u""#),
        (r#"TextEntry("u", characters: "aö ""#, r#"Label("x""#),
        (r#"Keyboard("u", rows: ["aö"]"#, r#"Label("x""#),
        ("{t}", "hello"),
        ("{u}", "x"),
    ];
    fixed.iter().fold(source.clone(), |source, (open, fixed)| source.replace(open, fixed))
}

#[test]
#[ignore = "builds a crate, which takes minutes"]
fn projects_of_random_documents_send_what_the_host_sends() {
    let mut build = String::new();
    let mut program = PROGRAM.to_owned();
    let mut calls = String::new();
    let mut wanted = Vec::new();
    let mut sources = Vec::new();
    for seed in 0..DOCUMENTS {
        let mut dice = Dice(fastrand::Rng::with_seed(seed));
        let source = within_firmware(&dice.source(), seed % 2 == 1);
        let mut ui = Ui::new(Loader::new().parse("random", &source).unwrap());
        write!(build, "dwin_ui::build(\"random{seed}.ron\");").unwrap();
        writeln!(program, "dwin_ui::include_ui!(random{seed});").unwrap();
        writeln!(calls, "let mut screen = random{seed}::new();").unwrap();
        for _ in 0..40 {
            let mut sent = Vec::new();
            ui.update(&mut sent).unwrap();
            wanted.push((seed, sent.iter().map(|byte| format!("{byte:02X}")).collect::<String>()));
            calls += "send(&mut screen);\n";
            match dice.step() {
                Step::Input(input) => {
                    ui.input(input);
                    writeln!(calls, "screen.input(dwin_ui::Input::{input:?});").unwrap();
                }
                Step::Wait(milliseconds) => {
                    ui.advance(milliseconds);
                    writeln!(calls, "screen.advance({milliseconds});").unwrap();
                }
                _ => {}
            }
        }
        sources.push(source);
    }
    let folder = project("random", &build, &format!("{program}fn main() {{ {calls} }}"));
    for (seed, source) in sources.iter().enumerate() {
        std::fs::write(folder.path().join(format!("random{seed}.ron")), source).unwrap();
    }
    let output = cargo_run(folder.path());
    let printed = String::from_utf8(output.stdout).unwrap();
    assert_eq!(printed.lines().count(), wanted.len(), "{}", String::from_utf8_lossy(&output.stderr));
    for (update, (line, (seed, host))) in printed.lines().zip(&wanted).enumerate() {
        assert_eq!(line, host, "seed {seed}, update {} of\n{}", update % 40, sources[*seed as usize]);
    }
}

#[test]
#[ignore = "builds a crate, which takes minutes"]
fn projects_cannot_make_one_module_of_two_documents() {
    let [one, other] = ["screens", "tests/fixtures/v1"].map(|folder| format!("{ROOT}/{folder}/thermostat.ron"));
    let output = cargo_run(
        project("clashing", &format!("dwin_ui::build({one:?}); dwin_ui::build({other:?});"), "fn main() {}").path(),
    );
    assert!(String::from_utf8_lossy(&output.stderr).contains("would both be the module `thermostat`"));
    let build = format!("dwin_ui::build({one:?}); dwin_ui::build_as(&Default::default(), {other:?}, \"old\");");
    let program = "dwin_ui::include_ui!(thermostat); dwin_ui::include_ui!(old); fn main() {}";
    assert!(cargo_run(project("renamed", &build, program).path()).status.success());
}

#[test]
fn the_source_is_laid_out_in_short_lines() {
    let source = Loader::new().load(crate::support::screen("thermostat.ron")).unwrap().to_rust().unwrap();
    assert!(source.contains("\n        pages: Static(&[\n            Page {\n                root: Node {\n"));
    assert!(source.lines().all(|line| line.trim_start().len() <= 130));
}
