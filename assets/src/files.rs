use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::{Error, inputs};

/// Reads a whole file, unless it holds more than `limit` bytes.
pub fn read_file(path: &Path, limit: usize) -> Result<Vec<u8>, Error> {
    inputs::note(path);
    read_file_to_replace(path, limit)
}

/// The same for a file that the program means to write again, so that it is not [protected](inputs).
pub fn read_file_to_replace(path: &Path, limit: usize) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes));
    match read {
        Err(error) => Err(Error::new(format!("cannot be read: {error}")).in_file(path)),
        Ok(length) if length > limit => {
            Err(Error::new(format!("is over the limit of {} KiB", limit / 1024)).in_file(path))
        }
        Ok(_) => Ok(bytes),
    }
}

/// Writes a file whole or not at all, and makes its folder if need be.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    inputs::ensure_writable(path)?;
    let write = || -> io::Result<()> {
        let existing = fs::metadata(path).ok();
        // Renaming over a device or a pipe would replace it.
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return fs::write(path, bytes);
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let create = |path: &Path| File::create_new(path);
        let mut draft = tempfile::Builder::new().prefix(".dwin-ui").make_in(folder, create)?;
        draft.write_all(bytes)?;
        // Otherwise a power cut soon after the rename can leave an empty file.
        draft.as_file().sync_data()?;
        if let Some(existing) = existing {
            draft.as_file().set_permissions(existing.permissions())?;
        }
        draft.persist(&target).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| Error::new(format!("cannot be written: {error}")).in_file(path))
}
