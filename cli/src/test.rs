//! Runs scripts as tests.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use clap::builder::PossibleValuesParser;
use dwin_ui::assets::{DwinSet, inputs};
use dwin_ui::script::{Script, Step};
use dwin_ui::{Document, Profile, Simulation, Ui};

use crate::options::{PanelChoice, Stock, parse_size};

#[derive(Args)]
pub struct Test {
    file: PathBuf,
    /// The scripts to run, each from the start
    #[arg(long, value_name = "SCRIPT", required = true, num_args = 1..)]
    script: Vec<PathBuf>,
    /// The folder of the stored pictures, in place of each script's own
    #[arg(long, value_name = "DIR")]
    snapshots: Option<PathBuf>,
    /// Store the snapshots instead of comparing them
    #[arg(long)]
    accept: bool,
    /// Test on this model, with its pictures in a folder of its name; it may be repeated
    #[arg(long, value_name = "MODEL", ignore_case = true, value_parser = PossibleValuesParser::new(Profile::ALL.iter().map(|(name, _)| name)))]
    panel: Vec<String>,
    /// The screen's size as it is mounted, in place of the document's or the model's usual one
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<(u16, u16)>,
    /// Send only the forms of command that shipped firmware sends
    #[arg(long)]
    careful: bool,
    #[command(flatten)]
    stock: Stock,
}

#[derive(Default)]
struct Tally {
    runs: usize,
    failed_runs: usize,
    /// The folders of snapshots.
    folders: BTreeSet<PathBuf>,
}

impl Test {
    pub fn execute(self) -> Result<()> {
        let stock = self.stock.load()?;
        let models: BTreeSet<Option<String>> =
            self.panel.iter().map(|model| Some(model.to_ascii_lowercase())).collect();
        let mut tally = Tally::default();
        let mut scripts = Vec::new();
        for path in &self.script {
            match Script::load(path) {
                Ok(script) => scripts.push((path, script)),
                Err(error) => tally.add(&path.display().to_string(), Err(error.into()))?,
            }
        }
        // No snapshot may replace a picture that a later step reads.
        for step in scripts.iter().flat_map(|(_, script)| script.steps()) {
            if let Step::Picture(_, file) = step {
                inputs::note(file.as_ref());
            }
        }
        for model in if models.is_empty() { BTreeSet::from([None]) } else { models } {
            let choice = PanelChoice {
                panel: model.clone(),
                baud: None,
                size: self.size,
                careful: self.careful,
                background_slot: None,
            };
            let document = choice.holding(&stock).load(&self.file)?;
            for (path, script) in &scripts {
                let folder = self.snapshots.as_deref().or(path.parent()).unwrap_or(Path::new(""));
                let outcome =
                    self.run(&document, &stock, script, &folder.join(model.as_deref().unwrap_or("")), &mut tally);
                tally.add(
                    &model.as_ref().map_or(script.name().into(), |model| format!("{} on {model}", script.name())),
                    outcome,
                )?;
            }
        }
        for picture in tally.unused() {
            crate::warn(format_args!("no script uses {}", picture.display()));
        }
        ensure!(tally.failed_runs == 0, "{} of {} tests failed", tally.failed_runs, tally.runs);
        Ok(())
    }

    /// Returns how many checks passed, if all did.
    fn run(
        &self,
        document: &Document,
        stock: &DwinSet,
        script: &Script,
        folder: &Path,
        tally: &mut Tally,
    ) -> Result<usize> {
        let mut simulation = Simulation::unpainted(Ui::new(document.clone()), stock);
        simulation.update()?;
        let report = simulation.test_with(script, folder, self.accept);
        simulation.ui_mut().take_warnings().iter().for_each(crate::warn);
        tally.folders.insert(folder.into());
        for picture in report.snapshots {
            tally.folders.extend(picture.parent().map(Path::to_owned));
            // Another script must agree with it, and not store its own picture over it.
            inputs::note(&picture);
        }
        if report.failures.is_empty() { Ok(report.checks) } else { Err(report.failures.into()) }
    }
}

impl Tally {
    fn add(&mut self, name: &str, outcome: Result<usize>) -> Result<()> {
        self.runs += 1;
        let mut out = std::io::stdout();
        match outcome {
            Ok(1) => writeln!(out, "{name}: ok, 1 check")?,
            Ok(checks) => writeln!(out, "{name}: ok, {checks} checks")?,
            Err(error) => {
                self.failed_runs += 1;
                crate::tell(format_args!("{}\n", crate::describe(&error)));
                writeln!(out, "{name}: FAILED")?;
            }
        }
        Ok(())
    }

    /// The pictures beside the snapshots that are neither one of them, nor an input, nor left by a failure.
    fn unused(&self) -> BTreeSet<PathBuf> {
        let entries = self.folders.iter().flat_map(|folder| Some(folder).zip(folder.join(".").read_dir().ok()));
        let paths = entries.flat_map(|(folder, entries)| entries.flatten().map(|entry| folder.join(entry.file_name())));
        let is_unused = |path: &PathBuf| {
            let name = path.to_string_lossy().to_lowercase();
            let is_stored = name.ends_with(".png") && !name.ends_with(".actual.png") && !name.ends_with(".diff.png");
            is_stored && inputs::ensure_writable(path).is_ok()
        };
        paths.filter(is_unused).collect()
    }
}
