use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use dwin_ui::Loader;
use dwin_ui::assets::read_file_to_replace;
use dwin_ui::document::{self, limits};

use crate::options::save;

#[derive(Args)]
pub struct Upgrade {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing, and fail if a file is not version 2
    #[arg(long)]
    check: bool,
}

impl Upgrade {
    pub fn execute(self) -> Result<()> {
        let mut left = 0;
        for file in &self.files {
            let state = match self.upgrade(file) {
                Ok(false) => "already version 2",
                Ok(true) if self.check => {
                    left += 1;
                    "needs an upgrade"
                }
                Ok(true) => "upgraded to version 2",
                Err(error) => {
                    crate::tell(format_args!("{}\n", crate::describe(&error)));
                    left += 1;
                    continue;
                }
            };
            writeln!(std::io::stdout(), "{}: {state}", file.display())?;
        }
        ensure!(left == 0, "{left} of {} documents are not version 2", self.files.len());
        Ok(())
    }

    /// Returns whether the file was of an older version.
    fn upgrade(&self, file: &Path) -> Result<bool> {
        let content = read_file_to_replace(file, limits::FILE_BYTES)?;
        let document::Upgrade::Rewritten(bytes) = Loader::new().upgrade(file, &content)? else { return Ok(false) };
        if !self.check {
            save(file, &bytes)?;
        }
        Ok(true)
    }
}
