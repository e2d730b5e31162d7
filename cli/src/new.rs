use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;
use dwin_ui::document::module_name;
use dwin_ui::script::Script;
use dwin_ui::{Simulation, Ui};

use crate::options::save;

const SCREEN: &str = include_str!("../starter/screen.ron");
const PROGRAM: &str = include_str!("../starter/main.rs");
const TEST: &str = include_str!("../starter/screen_test.rs");
const SCRIPT: &str = include_str!("../starter/screen.script");
/// Cargo refuses these as the name of a program.
const RESERVED: [&str; 11] =
    ["alloc", "build", "core", "deps", "dwin_ui", "examples", "incremental", "proc_macro", "screen", "std", "test"];

#[derive(Args)]
pub struct New {
    /// A folder that is empty, or not there yet
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The dwin-ui checkout that the project depends on; by default the one that this program was built from
    #[arg(long, value_name = "DIR")]
    library: Option<PathBuf>,
}

impl New {
    pub fn execute(self) -> Result<()> {
        let is_free = !self.folder.exists() || self.folder.read_dir().is_ok_and(|mut entries| entries.next().is_none());
        ensure!(is_free, "{} is there already, and is not an empty folder", self.folder.display());
        let stem = module_name(&std::path::absolute(&self.folder)?.file_name().unwrap_or_default().to_string_lossy());
        let is_usable = stem.is_ascii() && stem.starts_with(char::is_lowercase) && !RESERVED.contains(&&*stem);
        let name = if is_usable { stem.replace('_', "-") } else { "my-screen".into() };
        let manifest = format!(
            "[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n[dependencies]\ndwin-ui = {}\n\n[workspace]\n",
            self.dependency()?
        );

        let mut screen = Simulation::new(Ui::parse(SCREEN)?)?;
        Script::parse("screen.script", SCRIPT)?.each(|step, _| screen.step(step).map(drop))?;
        let picture = screen.picture().to_png()?;
        let texts = [
            ("Cargo.toml", &*manifest),
            (".gitignore", "/target\n*.actual.png\n*.diff.png\n"),
            ("screen.ron", SCREEN),
            ("src/main.rs", PROGRAM),
            ("tests/screen.rs", TEST),
            ("tests/screen.script", SCRIPT),
        ];
        texts
            .map(|(name, text)| (name, text.as_bytes()))
            .into_iter()
            .chain([("tests/screen.png", &*picture)])
            .try_for_each(|(name, bytes)| save(&self.folder.join(name), bytes))?;
        let next = "dwin-ui preview screen.ron    # edit it live\ncargo test\ncargo run                     # or: cargo run -- /dev/ttyUSB0";
        Ok(writeln!(std::io::stdout(), "cd {}\n{next}", self.folder.display())?)
    }

    fn dependency(&self) -> Result<String> {
        let is_checkout = |folder: &Path| folder.join("src/runtime.rs").is_file();
        let own = Path::new(env!("CARGO_MANIFEST_DIR")).parent().filter(|folder| is_checkout(folder));
        let Some(folder) = self.library.as_deref().or(own) else {
            return Ok(format!("\"{}\"", env!("CARGO_PKG_VERSION")));
        };
        ensure!(is_checkout(folder), "{} is not a checkout of dwin-ui", folder.display());
        let path =
            folder.canonicalize()?.into_os_string().into_string().ok().context("the checkout's path is not UTF-8")?;
        // TOML's strings have JSON's escapes.
        Ok(format!("{{ path = {} }}", serde_json::Value::from(path)))
    }
}
