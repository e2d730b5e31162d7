use std::io::Write;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;

use crate::options::PanelChoice;

#[derive(Args)]
pub struct Check {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    panel: PanelChoice,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
}

impl Check {
    pub fn execute(self) -> Result<()> {
        let mut failed = 0;
        for file in &self.files {
            match self.panel.load(file).map(|document| document.warnings().len()) {
                Ok(0) => writeln!(std::io::stdout(), "{}: ok", file.display())?,
                Ok(warnings) => {
                    writeln!(
                        std::io::stdout(),
                        "{}: {warnings} warning{}",
                        file.display(),
                        if warnings == 1 { "" } else { "s" }
                    )?;
                    failed += usize::from(self.strict);
                }
                Err(error) => {
                    crate::tell(format_args!("{error:#}\n"));
                    failed += 1;
                }
            }
        }
        ensure!(failed == 0, "{failed} of {} documents failed the check", self.files.len());
        Ok(())
    }
}
