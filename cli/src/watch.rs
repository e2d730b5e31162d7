//! Notices when a document, a file that it includes or one of its pictures is saved.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use dwin_ui::Document;
use dwin_ui::document::Diagnostics;
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher as _};

/// A save may be several writes, so a change counts once the files have been still for this long.
const SETTLE: Duration = Duration::from_millis(25);

#[derive(Default)]
struct Shared {
    files: BTreeSet<PathBuf>,
    includes_folders: bool,
    changed: Option<Instant>,
}

pub struct Watcher {
    inner: RecommendedWatcher,
    shared: Arc<Mutex<Shared>>,
}

impl Watcher {
    pub fn new(files: &[PathBuf]) -> Result<Self> {
        let shared = Arc::new(Mutex::new(Shared::default()));
        let seen = shared.clone();
        let handler = move |event: notify::Result<notify::Event>| {
            let mut seen = seen.lock().unwrap_or_else(PoisonError::into_inner);
            if event.is_ok_and(|event| {
                !matches!(event.kind, EventKind::Access(_))
                    && event.paths.iter().any(|path| seen.includes_folders || seen.files.contains(path))
            }) {
                seen.changed = Some(Instant::now());
            }
        };
        let mut watcher = Self { inner: notify::recommended_watcher(handler).context("cannot watch files")?, shared };
        watcher.follow(files)?;
        Ok(watcher)
    }

    /// Watches these files too. It is their folders that are watched, as many editors save by renaming.
    fn follow(&mut self, files: &[PathBuf]) -> Result<()> {
        for file in files.iter().flat_map(|file| [file.clone()].into_iter().chain(file.canonicalize())) {
            let folder = file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
            let folder = folder.canonicalize().with_context(|| format!("cannot watch {}", file.display()))?;
            let is_new = self
                .shared
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .files
                .insert(folder.join(file.file_name().unwrap_or_default()));
            if is_new {
                self.inner
                    .watch(&folder, RecursiveMode::NonRecursive)
                    .with_context(|| format!("cannot watch {}", folder.display()))?;
            }
        }
        Ok(())
    }

    /// Watches what a document was made from or, if it failed to load, all that may mend it.
    pub fn follow_outcome(&mut self, outcome: Result<Document>) -> Result<Document> {
        // It may be waiting for a file that is not there yet, so then any file beside them counts too.
        self.shared.lock().unwrap_or_else(PoisonError::into_inner).includes_folders = outcome.is_err();
        match &outcome {
            Ok(document) => self.follow(document.files())?,
            Err(error) => {
                for file in error.downcast_ref().map_or(&[][..], Diagnostics::files) {
                    // Its folder may not be there either.
                    _ = self.follow(std::slice::from_ref(file));
                }
            }
        }
        outcome
    }

    pub fn ignore_neighbours(&self) {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner).includes_folders = false;
    }

    /// Says so once for each save.
    pub fn has_changed(&self) -> bool {
        self.shared
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .changed
            .take_if(|when| when.elapsed() >= SETTLE)
            .is_some()
    }
}
