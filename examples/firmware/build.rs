//! Compiles the screen, and the script that stands in for a user and a printer.

use std::env;
use std::error::Error;
use std::path::Path;

use dwin_ui::script::{Script, Step};
use dwin_ui::{Decimal, Input, Ui, Value};

const SCREEN: &str = "../../screens/ender3v2.ron";

fn main() -> Result<(), Box<dyn Error>> {
    dwin_ui::build(SCREEN);

    let script = env::var("SCRIPT").unwrap_or_else(|_| "scripts/edit.script".into());
    println!("cargo::rerun-if-env-changed=SCRIPT\ncargo::rerun-if-changed={script}");
    // Rust's own linker can merge functions that are the same. GNU's, which Debian's compiler uses, cannot.
    if env::var("TARGET")?.starts_with("thumb") && !env::var("CARGO_ENCODED_RUSTFLAGS")?.contains("linker=") {
        println!("cargo::rustc-link-arg=--icf=all");
    }
    let mut ui = Ui::load(SCREEN)?;
    let mut cues = Vec::new();
    Script::load(script)?.each(|step, _| {
        // A step that the host refuses fails the build.
        ui.apply(step)?;
        match step {
            Step::Input(Input::LongPress) => cues.push("Cue::Back".into()),
            Step::Input(Input::Touch(..)) => return Err(std::io::Error::other("this board has no touch screen").into()),
            Step::Input(input) => cues.push(format!("Cue::{input:?}")),
            Step::Page(name) => cues.push(format!("Cue::Page(pages::{})", name.to_uppercase())),
            Step::Wait(milliseconds) => cues.push(format!("Cue::Wait({milliseconds})")),
            Step::Set(values) => {
                cues.extend(values.iter().map(|(name, value)| assignment(name, value)));
                cues.push("Cue::Update".into());
            }
            _ => {}
        }
        Ok(())
    })?;
    let runs: Vec<String> = cues.chunk_by(String::eq).map(|run| format!("({}, {})", run[0], run.len())).collect();
    Ok(std::fs::write(Path::new(&env::var("OUT_DIR")?).join("cues.rs"), format!("&[{}]", runs.join(",\n")))?)
}

fn assignment(name: &str, value: &Value) -> String {
    let handle = format!("values::{}", name.to_uppercase());
    match value {
        Value::Text(text) => format!("Cue::Text({handle}, &{text:?})"),
        &Value::Number(number) => {
            let Decimal { units, decimals } =
                (0..=4).rev().find_map(|decimals| Decimal::from_f64(number, decimals)).unwrap_or(0.into());
            format!("Cue::Number({handle}, &Decimal::new({units}, {decimals}))")
        }
        _ => "compile_error!(\"this screen has only numbers and texts\")".into(),
    }
}
