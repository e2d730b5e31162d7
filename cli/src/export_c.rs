//! Writes a document as a library for C and C++.

mod names;

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use dwin_ui::Document;
use dwin_ui::protocol::Family;

use crate::library::{Library, LibraryChoice};
use crate::options::{PanelChoice, save_all};
use crate::project::{Project, template};

const HEADER: &str = include_str!("../export-c/dwin_ui.h");
const PLACE_OF_NAMES: &str = "/* The document's own names. */\n";
/// The first line of the manifest, by which an earlier export is known.
const SIGNATURE: &str = "# `dwin-ui export-c` writes this folder.\n";
const GLUE: [(&str, &str); 11] = template!("export-c":
    "CMakeLists.txt", "README.md", "src/lib.rs", "src/events.rs", "src/input.rs", "src/instance.rs", "src/line.rs",
    "src/lists.rs", "src/pointers.rs", "src/status.rs", "src/values.rs");

#[derive(Args)]
pub struct ExportC {
    file: PathBuf,
    /// The folder to write: a new one, or that of an earlier export
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    panel: PanelChoice,
    #[command(flatten)]
    library: LibraryChoice,
}

impl ExportC {
    pub fn execute(self) -> Result<()> {
        let document = self.panel.load(&self.file)?;
        let project = project(&document, &self.library.find()?).with_context(|| self.file.display().to_string())?;
        let files = project.placed_in(&self.out);
        if let Some((path, _)) = files.iter().find(|(path, _)| path.exists()) {
            ensure!(is_an_export(&self.out), "{} is not from an export, so nothing was written", path.display());
        }
        save_all(&files)?;
        if !document.assets().files.is_empty() {
            crate::tell("the document has files for the panel; install them with `dwin-ui pack` or `dwin-ui upload`");
        }
        Ok(writeln!(std::io::stdout(), "{} says how to build and link it", self.out.join("README.md").display())?)
    }
}

fn is_an_export(folder: &Path) -> bool {
    let manifest = std::fs::read_to_string(folder.join("Cargo.toml"));
    manifest.is_ok_and(|text| text.starts_with(SIGNATURE.trim_end()))
}

pub fn project(document: &Document, library: &Library) -> Result<Project> {
    let names = names::of(document)?;
    let mut project = Project::default();
    project.add("Cargo.toml", manifest(document.panel().profile.model.family, library)?);
    project.add(".gitignore", "/target\n");
    project.add("dwin_ui.h", HEADER.replace("\r\n", "\n").replace(PLACE_OF_NAMES, &names.c));
    project.add("src/screen.rs", document.to_rust()? + &names.rust);
    project.add_all(GLUE);
    project.add_all(library.rust_files());
    Ok(project)
}

fn manifest(family: Family, library: &Library) -> Result<String> {
    ensure!(!family.traits().is_retained, "a DGUS II panel needs a heap, so it cannot be driven from C; use Rust");
    // Each family's feature has the name of its first model.
    let first = dwin_ui::Profile::ALL.iter().find(|(_, profile)| profile.model.family == family);
    let feature = first.filter(|_| family != Family::T5uic1).map_or(String::new(), |(name, _)| format!("{name:?}"));
    Ok(format!(
        r#"{SIGNATURE}[package]
name = "dwin-ui-screen"
edition = "2024"

[lib]
crate-type = ["staticlib"]
test = false

[dependencies]
dwin-ui = {{ {}, default-features = false, features = [{feature}] }}

[profile.dev]
lto = true
panic = "abort"

[profile.release]
codegen-units = 1
lto = true
opt-level = "z"
panic = "abort"

{}"#,
        library.source(),
        library.workspace()
    ))
}
