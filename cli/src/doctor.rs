mod card;
mod checks;
mod families;
mod immediate;
mod retained;
mod verdict;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;
use dwin_ui::protocol::{Checksum, Rotation};
use dwin_ui::{Loader, Port, Profile};

use crate::options::PanelChoice;
use card::Card;
use checks::Check;
use verdict::Setup;

const BAUD_RATES: [u32; 9] = [115_200, 921_600, 460_800, 256_000, 230_400, 57_600, 38_400, 19_200, 9_600];
const REPLY_TIME: Duration = Duration::from_millis(120);
const LEGEND: &str = "\
A test card is on the panel. If
  the screen stays dark                     check the supply; the backlight was set to full
  the red, green and blue are not on top    set `rotation` in `panel`, or in the panel's own settings
  the white frame is not at all four edges  pass --size, and set `size` in `panel`
  there are stray marks                     the serial link is noisy; shorten it or lower `baud`

Each tile tries one assumption on its left, beside plain fills that show the right result:";

#[derive(Args)]
pub struct Doctor {
    /// The serial port; with none, the ports are listed
    #[arg(long, value_name = "DEV")]
    port: Option<PathBuf>,
    #[command(flatten)]
    panel: PanelChoice,
}

impl Doctor {
    pub fn execute(self) -> Result<()> {
        let mut out = std::io::stdout();
        let Some(path) = &self.port else {
            let ports = Port::list().context("cannot list the serial ports")?;
            ports.iter().try_for_each(|port| writeln!(out, "{}", port.display()))?;
            crate::tell(if ports.is_empty() {
                "no serial port was found; is the adapter plugged in?"
            } else {
                "run `dwin-ui doctor --port DEV` on one of these"
            });
            return Ok(());
        };
        let (port, line, greeting) = self.find(path)?;
        let has_check = line.checksum != Checksum::None;
        writeln!(
            out,
            "a panel answers at {} baud, {}",
            line.baud,
            if has_check { "and wants a CRC or checksum" } else { "with no CRC" }
        )?;
        let chosen = self.panel.panel.as_deref().map(str::to_ascii_lowercase);
        let finding = families::examine(port, line, &greeting, chosen.as_deref())?;
        // A model of another family would be sent commands that it reads as something else.
        let family_of = |name: &str| Profile::named(name).map(|profile| profile.model.family);
        let name =
            chosen.as_deref().filter(|name| family_of(name) == family_of(finding.model)).unwrap_or(finding.model);
        let mut profile = Profile::named(name).unwrap_or(line);
        profile.baud = line.baud;
        profile.checksum = line.checksum;
        if self.panel.careful {
            profile = profile.careful();
        }
        let setup = Setup { model: name, profile, size: self.panel.size.or(finding.size) };
        writeln!(out, "{}", finding.evidence)?;
        if !finding.can_draw {
            return Ok(writeln!(out, "start from\n    {}", setup.panel_field(&Default::default()))?);
        }
        let checks = Check::all_for(&profile);
        draw_card(path, &setup, &checks)?;
        writeln!(out, "\n{LEGEND}")?;
        for check in &checks {
            writeln!(out, "  {:>2}  {}", check.number(), check.assumption())?;
        }
        let failed = verdict::ask(&checks)?;
        Ok(write!(out, "\n{}", setup.report(&finding.evidence, &checks, failed.as_ref())?)?)
    }

    /// Greets the panel at each speed, in each family's way and with each check. Returns its answer too.
    fn find(&self, path: &Path) -> Result<(Port, Profile, Vec<u8>)> {
        let rates: Vec<u32> = self.panel.baud.into_iter().chain(BAUD_RATES).collect();
        for (index, &baud) in rates.iter().enumerate() {
            let mut port = match Port::open(path, baud) {
                Ok(port) => port,
                Err(error) if index == 0 => return Err(error.into()),
                // Not every adapter has every speed.
                Err(_) => continue,
            };
            port.set_timeout(REPLY_TIME)?;
            // A panel may still be starting, so the likeliest speed gets two rounds.
            for (mut profile, checksum) in families::GREETINGS.repeat(if index == 0 { 2 } else { 1 }) {
                profile.baud = baud;
                profile.checksum = checksum;
                if let Some((model, greeting)) = families::greet(&mut port, &profile)? {
                    profile.model = model;
                    return Ok((port, profile, greeting));
                }
            }
        }
        anyhow::bail!(
            "nothing answers on {} at any speed from 9600 to 921600 baud; swap TX and RX, check the supply and the common \
             ground, and turn off any login console on the port. Some panels have RS-232 levels unless a jumper is bridged. Every known \
             CRC and checksum was tried, so a CRC mismatch is unlikely",
            path.display()
        )
    }
}

fn draw_card(path: &Path, setup: &Setup<'_>, checks: &[Check]) -> Result<()> {
    let family = setup.profile.model.family;
    let (width, height) = setup.size.unwrap_or(family.usual_size());
    let card = Card::new(checks, (width, height))?;
    if family.traits().is_retained {
        return retained::draw(path, &Loader::new().profile(setup.model, setup.profile).size(width, height), &card);
    }
    // The 480×272 glass is the only one that lies on its side.
    let rotation = if (width, height) == (272, 480) { Rotation::Deg90 } else { Rotation::Deg0 };
    immediate::draw(&mut Port::open(path, setup.profile.baud)?, setup.profile, rotation, &card)
}
