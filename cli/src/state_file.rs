//! Keeps the values that have `persist: true` in a file.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::Result;
use dwin_ui::Ui;
use dwin_ui::assets::{inputs, read_file_to_replace};

use crate::options::save;

/// Far more than all values together can take.
const MAX_BYTES: usize = 1 << 20;
/// A change is saved at once, but no sooner than this after the last, to spare a memory card.
const PAUSE: Duration = Duration::from_millis(500);

pub struct StateFile {
    path: PathBuf,
    saved: Vec<u8>,
    not_before: Instant,
    is_failing: bool,
}

impl StateFile {
    /// Restores what the file holds, if it is there. Returns a warning too if something was lost.
    pub fn open(path: &Path, ui: &mut Ui) -> Result<(Self, Option<String>)> {
        inputs::ensure_writable(path)?;
        let content = if path.exists() { read_file_to_replace(path, MAX_BYTES)? } else { Vec::new() };
        let restored = ui.restore(&content);
        let name = path.display();
        let warning = if restored.damaged_bytes > 0 {
            // It may be a file of another kind that was named by mistake.
            let copy = path.with_added_extension("damaged");
            save(&copy, &content)?;
            Some(format!(
                "{name} is damaged, so {} values start from their defaults; {} is a copy",
                restored.defaults,
                copy.display()
            ))
        } else if restored.values + restored.defaults == 0 {
            Some(format!("no value has `persist: true`, so nothing is saved in {name}"))
        } else {
            let defaults = format!(
                "{} values are not in {name} or no longer fit, so they start from their defaults",
                restored.defaults
            );
            (restored.defaults > 0 && !content.is_empty()).then_some(defaults)
        };
        let saved = if warning.is_some() { content } else { ui.save() };
        Ok((Self { path: path.into(), saved, not_before: Instant::now(), is_failing: false }, warning))
    }

    /// Saves what has changed, unless it has only just saved. Of a run of failures it returns the first.
    pub fn keep_up(&mut self, ui: &Ui) -> Result<()> {
        if Instant::now() < self.not_before {
            return Ok(());
        }
        let outcome = self.save(ui);
        let was_failing = std::mem::replace(&mut self.is_failing, outcome.is_err());
        if was_failing { Ok(()) } else { outcome }
    }

    pub fn save(&mut self, ui: &Ui) -> Result<()> {
        let bytes = ui.save();
        if bytes != self.saved && !bytes.is_empty() {
            self.not_before = Instant::now() + PAUSE;
            save(&self.path, &bytes)?;
            self.saved = bytes;
        }
        Ok(())
    }
}
