//! What a build script calls.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use dwin_ui_document::{Loader, module_name};

use super::Error;

/// The document behind each module that this build script has written.
static MODULES: Mutex<BTreeMap<String, PathBuf>> = Mutex::new(BTreeMap::new());

/// Compiles a document for [`include_ui!`](crate::include_ui), into a module named after its file. Call it from
/// `build.rs`.
///
/// An error ends the build with its message. The build runs again when the document or a file that it names changes.
///
/// ```no_run
/// dwin_ui::build("screens/thermostat.ron");
/// ```
pub fn build(document: impl AsRef<Path>) {
    build_with(&Loader::new(), document);
}

/// The same with a loader of your own, for another panel or for custom widgets.
pub fn build_with(loader: &Loader, document: impl AsRef<Path>) {
    let path = document.as_ref();
    build_as(loader, path, &path.file_stem().unwrap_or_default().to_string_lossy());
}

/// The same into a module that you name, for two files with one stem or one file for two panels.
pub fn build_as(loader: &Loader, document: impl AsRef<Path>, module: &str) {
    if let Err(error) = generate(loader, document.as_ref(), &module_name(module)) {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

fn claim(module: &str, path: &Path) -> Result<(), Error> {
    let mut modules = MODULES.lock().unwrap_or_else(PoisonError::into_inner);
    let first = modules.entry(module.into()).or_insert(path.into());
    if first.canonicalize().ok() == path.canonicalize().ok() {
        return Ok(());
    }
    Err(Error::Refused(format!(
        "error: {} and {} would both be the module `{module}`; rename one, or name its module with `dwin_ui::build_as`",
        first.display(),
        path.display()
    )))
}

fn generate(loader: &Loader, path: &Path, module: &str) -> Result<(), Error> {
    let folder = std::env::var_os("OUT_DIR")
        .map(PathBuf::from)
        .ok_or_else(|| std::io::Error::other("`dwin_ui::build` must be called from a build script"))?;
    let document = loader.load(path)?;
    claim(module, path)?;
    // A line break in a path would start another instruction.
    document
        .files()
        .iter()
        .for_each(|file| println!("cargo::rerun-if-changed={}", file.display().to_string().replace('\n', " ")));
    for warning in document.warnings().iter() {
        warning.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
    }

    Ok(dwin_ui_assets::write_atomically(&folder.join(format!("{module}.rs")), document.to_rust()?.as_bytes())?)
}
