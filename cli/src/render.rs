use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use dwin_ui::document::Diagnostics;
use dwin_ui::script::{Script, Step};
use dwin_ui::{Cost, Profile, Simulation, Ui};

use crate::animation::Animation;
use crate::options::{PanelChoice, Stock, save_all};
use crate::trace;

#[derive(Args)]
pub struct Render {
    file: PathBuf,
    /// Steps to take, one a line
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// Save the last picture
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// Save the run as an animation
    #[arg(long, value_name = "FILE")]
    gif: Option<PathBuf>,
    /// Save every step and the frames that it caused
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// The folder for the script's snapshots
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    stock: Stock,
    #[command(flatten)]
    panel: PanelChoice,
    /// Clear and repaint everything at each update
    #[arg(long)]
    full_redraw: bool,
}

/// What the steps after a mark sent, and what full redraws would have.
struct Section {
    name: String,
    sent: Cost,
    redrawn: Cost,
}

impl Render {
    pub fn execute(self) -> Result<()> {
        let stock = self.stock.load()?;
        let ui = Ui::new(self.panel.holding(&stock).load(&self.file)?);
        let script = self.script.as_ref().map(Script::load).transpose()?.unwrap_or_default();

        let profile = *ui.profile();
        let mut text = trace::header(ui.document().panel());
        let [mut shown, mut yardstick] = [ui.clone(), ui].map(|ui| Simulation::unpainted(ui, &stock));
        shown.set_full_redraw(self.full_redraw);
        yardstick.set_full_redraw(true);
        let is_traced = self.trace.is_some();
        let record =
            |text: &mut String, frame: &[u8]| *text += &if is_traced { trace::hex_line(frame) } else { String::new() };
        let mut sections = vec![Section {
            name: "start".into(),
            sent: shown.update_with(&mut |frame| record(&mut text, frame))?,
            redrawn: yardstick.update()?,
        }];
        let mut animation = self.gif.as_ref().map(|_| Animation::new(shown.picture()));
        let mut snapshots = Vec::new();

        let mut last_step = sections[0].sent;
        let mut has_failed = false;

        let failures = script.each_to_the_end(|step, line| {
            // After a step that could not be taken, later ones would only echo it.
            if has_failed {
                return Ok(());
            }
            text += &format!("> {line}\n");
            match step {
                Step::Expect(expectation) => return shown.check(expectation, last_step),
                Step::Mark(name) => {
                    sections.push(Section { name: name.clone(), sent: Cost::default(), redrawn: Cost::default() })
                }
                Step::Snapshot(file) => snapshots
                    .push((file.replace('\\', "/"), self.out.as_ref().map(|_| shown.picture().to_png()).transpose()?)),
                _ => {}
            }
            has_failed = true;
            let mut sent = Cost::default();
            let pieces = animation.as_ref().map_or_else(|| vec![(step.clone(), 0)], |animation| animation.pieces(step));
            for (piece, milliseconds) in pieces {
                sent += shown.step_with(&piece, &mut |frame| record(&mut text, frame))?;
                animation.iter_mut().for_each(|animation| animation.add(shown.picture(), milliseconds));
            }
            let last = sections.len() - 1;
            sections[last].sent += sent;
            sections[last].redrawn += yardstick.step(step)?;
            has_failed = false;
            if !matches!(step, Step::Mark(_) | Step::Snapshot(_)) {
                last_step = sent;
            }
            shown.ui_mut().take_warnings().iter().for_each(crate::warn);
            Ok(())
        });
        let failures = Diagnostics::from_iter(failures);
        if has_failed {
            return Err(failures.into());
        }

        if self.out.is_none() && !snapshots.is_empty() {
            crate::tell("note: the script's snapshots are saved only with --out DIR");
        }
        let mut files: Vec<(PathBuf, Vec<u8>)> = Vec::new();
        if let Some(folder) = &self.out {
            files.extend(snapshots.into_iter().map(|(file, png)| (folder.join(file), png.unwrap_or_default())));
        }
        if let Some(path) = self.png {
            files.push((path, shown.picture().to_png()?));
        }
        if let Some((path, animation)) = self.gif.zip(animation) {
            files.push((path, animation.encode()?));
        }
        files.extend(self.trace.map(|path| (path, text.into_bytes())));
        save_all(&files)?;
        print_costs(sections, &profile)?;
        if failures.is_empty() { Ok(()) } else { Err(failures.into()) }
    }
}

fn print_costs(mut sections: Vec<Section>, profile: &Profile) -> Result<()> {
    let mut total = Section { name: "total".into(), sent: Cost::default(), redrawn: Cost::default() };
    for section in &sections {
        total.sent += section.sent;
        total.redrawn += section.redrawn;
    }
    sections.push(total);
    let width = sections.iter().map(|section| section.name.chars().count()).max().unwrap_or(0).clamp(7, 40);
    let seconds = |cost: Cost| f64::from(cost.bytes) * 10.0 / f64::from(profile.baud);
    let mut out = std::io::stdout().lock();
    writeln!(
        out,
        "{:width$}  {:>8}  {:>9}  {:>10}    with full redraws, at {} baud",
        "section", "frames", "bytes", "line time", profile.baud
    )?;
    for Section { name, sent, redrawn } in sections {
        let name = name.replace(char::is_control, " ");
        writeln!(
            out,
            "{name:width$}  {:>8}  {:>9}  {:>8.3} s    {:>9} bytes  {:>8.3} s",
            sent.frames,
            sent.bytes,
            seconds(sent),
            redrawn.bytes,
            seconds(redrawn)
        )?;
    }
    Ok(())
}
