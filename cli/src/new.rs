//! Writes a starter project.

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};
use dwin_ui::document::module_name;
use dwin_ui::script::Script;
use dwin_ui::{Simulation, Ui};

use crate::library::{Library, LibraryChoice, lock_file};
use crate::options::save_all;
use crate::project::{Project, template};
use crate::{Invocation, export_c};

const SCREEN: &str = include_str!("../starter/screen.ron");
const SCRIPT: &str = include_str!("../starter/screen.script");
/// Cargo refuses these as the name of a program.
const RESERVED: [&str; 11] =
    ["alloc", "build", "core", "deps", "dwin_ui", "examples", "incremental", "proc_macro", "screen", "std", "test"];

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// A Rust program for a computer
    Rust,
    /// A Python program
    Python,
    /// Rust firmware with no heap
    Firmware,
    /// C firmware, built with CMake
    C,
}

#[derive(Args)]
pub struct New {
    /// A folder that is empty, or not there yet
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[arg(long, value_enum, default_value = "rust")]
    kind: Kind,
    #[command(flatten)]
    library: LibraryChoice,
}

impl New {
    pub fn execute(self, invocation: &Invocation) -> Result<()> {
        let is_free = !self.folder.exists() || self.folder.read_dir().is_ok_and(|mut entries| entries.next().is_none());
        ensure!(is_free, "{} is there already, and is not an empty folder", self.folder.display());
        let library = self.library.find()?;
        let mut project = Project::default();
        project.add("screen.ron", SCREEN);
        let commands = match self.kind {
            Kind::Rust => add_rust(&mut project, &self.package_name()?, &library)?,
            Kind::Firmware => add_firmware(&mut project, &self.package_name()?, &library)?,
            Kind::Python if invocation.has_python_module && !self.library.is_made() => add_python(&mut project, None)?,
            Kind::Python => add_python(&mut project, Some(&library))?,
            Kind::C => add_c(&mut project, &library)?,
        };
        let commands = format!("dwin-ui preview screen.ron    # edit it live\n{commands}");
        project.add("README.md", format!("# A screen for a DWIN panel\n\n```sh\n{commands}\n```\n"));
        save_all(&project.placed_in(&self.folder))?;
        Ok(writeln!(std::io::stdout(), "cd {}\n{commands}", self.folder.display())?)
    }

    fn package_name(&self) -> Result<String> {
        let stem = module_name(&std::path::absolute(&self.folder)?.file_name().unwrap_or_default().to_string_lossy());
        let is_usable = stem.is_ascii() && stem.starts_with(char::is_lowercase) && !RESERVED.contains(&&*stem);
        Ok(if is_usable { stem.replace('_', "-") } else { "my-screen".into() })
    }
}

/// What the starters' tests expect to see.
fn add_snapshot(project: &mut Project) -> Result<()> {
    let mut screen = Simulation::new(Ui::parse(SCREEN)?)?;
    Script::parse("screen.script", SCRIPT)?.each(|step, _| screen.step(step).map(drop))?;
    project.add("tests/screen.png", screen.picture().to_png()?);
    Ok(())
}

fn package(name: &str) -> String {
    format!("[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n")
}

// Each of these returns the commands to go on with.

fn add_rust(project: &mut Project, name: &str, library: &Library) -> Result<&'static str> {
    let dependencies = format!("[dependencies]\ndwin-ui = {{ {} }}\n", library.source());
    project.add("Cargo.toml", [&package(name), &dependencies, library.workspace()].join("\n"));
    project.add(".gitignore", "/target\n*.actual.png\n*.diff.png\n");
    project.add("tests/screen.script", SCRIPT);
    project.add_all(template!("starter/rust": "src/main.rs", "tests/screen.rs"));
    project.add_all(library.rust_files());
    project.add_all(lock_file());
    add_snapshot(project)?;
    Ok("cargo test\ncargo run                     # or: cargo run -- /dev/ttyUSB0")
}

fn add_firmware(project: &mut Project, name: &str, library: &Library) -> Result<&'static str> {
    let tables = include_str!("../starter/firmware/manifest.toml").replace("version = \"0\"", &library.source());
    project.add("Cargo.toml", [&package(name), &tables, library.workspace()].join("\n"));
    project.add(".cargo/config.toml", include_str!("../starter/firmware/cargo-config.toml"));
    project.add(".gitignore", "/target\n/uart.bin\n*.actual.png\n*.diff.png\n");
    project.add_all(template!("starter/firmware":
        "build.rs", "memory.x", "src/chip.rs", "src/computer.rs", "src/lib.rs", "src/main.rs", "tests/screen.rs"));
    project.add_all(library.rust_files());
    project.add_all(lock_file());
    add_snapshot(project)?;
    Ok("cargo test\n\
        cargo run                     # on this computer\n\
        cargo qemu                    # on a Cortex-M3, with QEMU and `rustup target add thumbv7m-none-eabi`\n\
        dwin-ui replay uart.bin --png screen.png")
}

/// With no library, the module is installed already.
fn add_python(project: &mut Project, library: Option<&Library>) -> Result<&'static str> {
    let module = library.map_or("# Install dwin_ui from its wheel.".into(), |library| library.python_requirement());
    project.add("requirements.txt", format!("{module}\npytest\n"));
    project.add(".gitignore", "__pycache__/\n.venv/\ntarget/\n*.actual.png\n*.diff.png\n");
    project.add_all(template!("starter/python": "main.py", "pytest.ini", "test_screen.py"));
    project.add_all(library.into_iter().flat_map(Library::all_files));
    add_snapshot(project)?;
    Ok("pip install -r requirements.txt\npytest\npython main.py                # or: python main.py /dev/ttyUSB0")
}

fn add_c(project: &mut Project, library: &Library) -> Result<&'static str> {
    project.add(".gitignore", "/build\n/uart.bin\n");
    project.add_all(template!("starter/c": "CMakeLists.txt", "main.c", "test_timer.c", "timer.c", "timer.h"));
    project.add_all(export_c::project(Ui::parse(SCREEN)?.document(), library)?.placed_in("ui"));
    Ok(
        "cmake -B build && cmake --build build\nctest --test-dir build\nbuild/timer\ndwin-ui replay uart.bin --png screen.png",
    )
}
