//! Where a project that this program writes finds the dwin-ui library.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::Args;

/// The checkout that this program was built from, by path. It is empty if the program came from a registry.
const SOURCES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));
const VENDOR: &str = "vendor/dwin-ui";
/// What a Rust project has no use for.
const PROGRAM_FOLDERS: [&str; 3] = ["apps", "bindings", "cli"];

#[derive(Args)]
pub struct LibraryChoice {
    /// The dwin-ui checkout that the project depends on; by default the one that this program was built from
    #[arg(long, value_name = "DIR")]
    library: Option<PathBuf>,
    /// Copy the library's source into the project, as is done anyway where there is no checkout
    #[arg(long, conflicts_with = "library")]
    vendor: bool,
}

pub enum Library {
    Checkout(String),
    /// A copy in the project itself.
    Vendored,
    Registry,
}

fn is_checkout(folder: &Path) -> bool {
    folder.join("src/runtime.rs").is_file()
}

/// The versions of other crates that the library is tested with. Cargo drops those that a project does not use.
pub fn lock_file() -> Option<(&'static str, &'static [u8])> {
    SOURCES.iter().copied().find(|&(path, _)| path == "Cargo.lock")
}

impl LibraryChoice {
    pub fn is_made(&self) -> bool {
        self.library.is_some() || self.vendor
    }

    pub fn find(&self) -> Result<Library> {
        // Cargo marks the clones in its cache, and deletes them when it likes.
        let will_last = |folder: &&Path| is_checkout(folder) && !folder.join(".cargo-ok").exists();
        let own = Path::new(env!("CARGO_MANIFEST_DIR")).parent().filter(will_last).filter(|_| !self.vendor);
        let Some(folder) = self.library.as_deref().or(own) else {
            ensure!(!self.vendor || !SOURCES.is_empty(), "this program came from a registry; use `cargo vendor`");
            return Ok(if SOURCES.is_empty() { Library::Registry } else { Library::Vendored });
        };
        ensure!(is_checkout(folder), "{} is not a checkout of dwin-ui", folder.display());
        let path = std::path::absolute(folder)?.into_os_string().into_string().ok();
        Ok(Library::Checkout(path.context("the checkout's path is not UTF-8")?))
    }
}

impl Library {
    fn path(&self) -> Option<&str> {
        match self {
            Self::Checkout(path) => Some(path),
            Self::Vendored => Some(VENDOR),
            Self::Registry => None,
        }
    }

    /// The key of a dependency in `Cargo.toml` that says where it is.
    pub fn source(&self) -> String {
        match self.path() {
            // TOML's strings have JSON's escapes.
            Some(path) => format!("path = {}", serde_json::Value::from(path)),
            None => format!("version = \"{}\"", env!("CARGO_PKG_VERSION")),
        }
    }

    /// The table that keeps a project out of any workspace around it, and the library out of the project's.
    pub fn workspace(&self) -> &'static str {
        if let Self::Vendored = self { "[workspace]\nexclude = [\"vendor\"]\n" } else { "[workspace]\n" }
    }

    /// The line of `requirements.txt` that installs the Python module.
    pub fn python_requirement(&self) -> String {
        match self {
            Self::Checkout(path) => format!("{path}/bindings/python"),
            Self::Vendored => format!("./{VENDOR}/bindings/python"),
            Self::Registry => format!("dwin-ui=={}", env!("CARGO_PKG_VERSION")),
        }
    }

    /// What a project must hold of the library, to build the Python module too.
    pub fn all_files(&self) -> impl Iterator<Item = (PathBuf, &'static [u8])> {
        let sources = if let Self::Vendored = self { SOURCES } else { &[] };
        sources.iter().map(|&(path, content)| (Path::new(VENDOR).join(path), content))
    }

    /// The same for the Rust crate alone.
    pub fn rust_files(&self) -> impl Iterator<Item = (PathBuf, &'static [u8])> {
        let is_of_program =
            |path: &Path| PROGRAM_FOLDERS.iter().any(|name| path.starts_with(Path::new(VENDOR).join(name)));
        self.all_files().filter(move |(path, _)| !is_of_program(path))
    }
}
