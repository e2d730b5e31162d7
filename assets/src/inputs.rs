//! Keeps a program from overwriting or deleting a file that it has read.
//!
//! ```
//! use dwin_ui_assets::{inputs, read_file, write_atomically};
//!
//! inputs::protect();
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("sky.png");
//! write_atomically(&path, b"pixels")?;
//! read_file(&path, 100)?;
//! assert!(write_atomically(&path, b"").is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use same_file::Handle;

use crate::Error;

/// The files that were read, once they are protected.
static INPUTS: Mutex<Option<BTreeSet<PathBuf>>> = Mutex::new(None);

fn inputs() -> MutexGuard<'static, Option<BTreeSet<PathBuf>>> {
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// From now on, this crate's writers refuse any file that its readers have read, and standard input's file too.
pub fn protect() {
    inputs().get_or_insert_default();
}

/// Protects a file as if it had been read.
pub fn note(path: &Path) {
    if let Some(inputs) = inputs().as_mut() {
        inputs.insert(path.into());
    }
}

/// Fails if `path` is a protected file, by whatever name or link.
pub fn ensure_writable(path: &Path) -> Result<(), Error> {
    // Opening a pipe or a port could block, and writing to one destroys nothing.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let inputs = inputs();
    let (Some(inputs), Some(target)) = (inputs.as_ref(), open(&without_detours(path))) else { return Ok(()) };
    if inputs.iter().filter_map(|input| open(input)).chain(Handle::stdin()).any(|input| input == target) {
        return Err(Error::new("is one of the inputs, and would be written over").in_file(path));
    }
    Ok(())
}

/// `new/../a.png` leads nowhere yet, but is `a.png` once a writer has made the folder.
fn without_detours(path: &Path) -> PathBuf {
    let mut direct = PathBuf::new();
    for part in path.components() {
        if part == std::path::Component::ParentDir && direct.file_name().is_some() && !direct.exists() {
            direct.pop();
        } else {
            direct.push(part);
        }
    }
    direct
}
