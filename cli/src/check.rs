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
    /// Print the RAM and the flash that each takes in firmware
    #[arg(long)]
    firmware: bool,
}

fn print_footprint(document: &dwin_ui::Document) -> Result<()> {
    // It fails as a build would.
    document.to_rust()?;
    let design = document.design();
    let mut out = std::io::stdout();
    writeln!(
        out,
        "  RAM for its state: {} bytes ({} for the state, and {} for each of two views)",
        dwin_ui::runtime::memory_len(design),
        design.state_len(),
        design.view_len()
    )?;
    Ok(writeln!(out, "  flash for its design: about {} bytes", document.design_bytes())?)
}

impl Check {
    pub fn execute(self) -> Result<()> {
        let mut failed = 0;
        for file in &self.files {
            let loaded = self.panel.load(file);
            match loaded.as_ref().map(|document| document.warnings().len()) {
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
            loaded.iter().filter(|_| self.firmware).try_for_each(print_footprint)?;
        }
        ensure!(failed == 0, "{failed} of {} documents failed the check", self.files.len());
        Ok(())
    }
}
