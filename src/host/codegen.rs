//! What a build script calls.

use std::path::{Path, PathBuf};

use dwin_ui_document::{Loader, module_name};

use super::Error;

/// Compiles a document for [`include_ui!`](crate::include_ui). Call it from `build.rs`.
///
/// A fault ends the build with its diagnostic. The build runs again when the document or one of its pictures changes.
pub fn build(document: impl AsRef<Path>) {
    build_with(&Loader::new(), document);
}

/// The same with a loader of your own, for another panel or for custom widgets.
pub fn build_with(loader: &Loader, document: impl AsRef<Path>) {
    if let Err(error) = generate(loader, document.as_ref()) {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

fn generate(loader: &Loader, path: &Path) -> Result<(), Error> {
    let folder = std::env::var_os("OUT_DIR")
        .map(PathBuf::from)
        .ok_or_else(|| std::io::Error::other("`dwin_ui::build` must be called from a build script"))?;
    let document = loader.load(path)?;
    // A line break in a path would start another instruction.
    document
        .files()
        .iter()
        .for_each(|file| println!("cargo::rerun-if-changed={}", file.display().to_string().replace('\n', " ")));
    for warning in document.warnings().iter() {
        warning.to_string().lines().for_each(|line| println!("cargo::warning={line}"));
    }
    let module = module_name(&path.file_stem().unwrap_or_default().to_string_lossy());
    Ok(dwin_ui_assets::write_atomically(&folder.join(format!("{module}.rs")), document.to_rust()?.as_bytes())?)
}
