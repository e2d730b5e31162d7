use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result};
use clap::Args;
use dwin_ui::protocol::t5uic1::{Command, Memory, Reply};
use dwin_ui::protocol::{Checksum, Rotation, TAIL};
use dwin_ui::{Connection, Device, DeviceError, Loader, Port, Profile, Ui};

use crate::options::PanelChoice;

const BAUD_RATES: [u32; 9] = [115_200, 921_600, 460_800, 256_000, 230_400, 57_600, 38_400, 19_200, 9_600];
const CHECKSUMS: [Checksum; 3] = [Checksum::None, Checksum::Crc, Checksum::CrcHighFirst];
const REPLY_TIME: Duration = Duration::from_millis(120);
const TEST_PICTURE: &str = include_str!("doctor/picture.ron");

const LEGEND: &str = "\
A test picture is on the panel. If
  the screen stays dark               check the 5 V supply; the backlight was set to full
  TOP is not at the top               set `rotation` in the document's `panel`
  a side of the frame is missing,
    or there is a margin outside it   set `size`
  line 1 is blank                     use the model `tjc`, which lacks font 0
  line 2 has gaps or overlaps         the panel's font is damaged; install the stock 0T5UIC1.HZK
  line 3 lacks the dots of its \u{e4}      use the model `tjc`, or add 0x02 to `lacks`
  the squares of line 4 are hollow    use the model `dacai`
  line 5 shows no icon                library 9 is not the stock one; use your own icons and `pack`
  a colour is not what it says,
    or there are stray marks          the line is noisy; shorten it or lower `baud`";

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
        let (mut device, line) = self.find(path)?;
        writeln!(
            out,
            "a panel answers at {} baud, {}",
            line.baud,
            if line.checksum == Checksum::None { "with no CRC" } else { "and wants a CRC" }
        )?;
        let (guess, evidence) = identify(&mut device, line.checksum)?;
        drop(device);
        let name = self.panel.panel.as_deref().unwrap_or(guess);
        writeln!(out, "{evidence}")?;
        let crc = match line.checksum {
            Checksum::None => "",
            Checksum::Crc => ", crc: true",
            _ => ", crc: HighFirst",
        };
        writeln!(out, "start from\n    panel: (model: \"{name}\", baud: {}{crc})", line.baud)?;

        let mut profile = Profile::named(name).unwrap_or(line);
        (profile.baud, profile.checksum) = (line.baud, line.checksum);
        let loader = self
            .panel
            .size
            .into_iter()
            .fold(Loader::new().profile(name, profile), |loader, (width, height)| loader.size(width, height));
        let mut ui = Ui::new(loader.parse("the test picture", TEST_PICTURE)?);
        Connection::open(path, &mut ui)?.finish(&mut ui)?;
        Ok(writeln!(out, "\n{LEGEND}")?)
    }

    /// Greets the panel at each speed and with each checksum.
    fn find(&self, path: &Path) -> Result<(Device<Port>, Profile)> {
        let rates: Vec<u32> = self.panel.baud.into_iter().chain(BAUD_RATES).collect();
        for (index, &baud) in rates.iter().enumerate() {
            for checksum in CHECKSUMS {
                let mut port = match Port::open(path, baud) {
                    Ok(port) => port,
                    Err(error) if index == 0 => return Err(error.into()),
                    // Not every adapter has every speed.
                    Err(_) => break,
                };
                let mut profile = Profile::T5UIC1_V2_3;
                (profile.baud, profile.checksum) = (baud, checksum);
                port.set_timeout(REPLY_TIME)?;
                // This ends whatever the panel made of the last attempt.
                port.write_all(&TAIL)?;
                let mut device = Device::new(port, profile);
                for _ in 0..if index == 0 { 3 } else { 1 } {
                    if answers(&mut device, &Command::Handshake, |reply| *reply == Reply::Handshake)? {
                        return Ok((device, profile));
                    }
                }
            }
        }
        anyhow::bail!(
            "nothing answers on {} at any speed from 9600 to 921600 baud; swap TX and RX, check the 5 V supply and the common \
             ground, and turn off any login console on the port. DGUS and TA panels speak other protocols, and stay silent too",
            path.display()
        )
    }
}

fn answers(
    device: &mut Device<Port>,
    command: &Command<'_>,
    wanted: impl FnMut(&Reply<'_>) -> bool,
) -> Result<bool, DeviceError<std::io::Error>> {
    device.send(command)?;
    device.expect(wanted)
}

/// The likeliest model, and why. The probes touch SRAM alone.
fn identify(device: &mut Device<Port>, checksum: Checksum) -> Result<(&'static str, &'static str)> {
    let (memory, address) = (Memory::Sram, 0);
    if answers(device, &Command::Write { memory, address, data: b"?" }, |reply| matches!(reply, Reply::BareWritten(_)))?
    {
        return Ok(("dacai", "it is a DACAI, as it confirms a write to SRAM"));
    }
    let reads_back = answers(device, &Command::Read { memory, address, length: 1 }, |reply| {
        matches!(reply, Reply::Data { data: b"?", .. })
    })?;
    let turns = answers(device, &Command::Rotate { rotation: Rotation::Deg90 }, |reply| *reply == Reply::Rotated)?;
    Ok(match (reads_back, turns) {
        _ if checksum != Checksum::None => ("t5uic1-v2.3", "it is a DWIN with the v2.3 kernel, as only that has a CRC"),
        (true, true) => (
            "t5uic1",
            "it behaves as a DWIN T5UIC1: it reads SRAM back and confirms a rotation. No known probe rules out a TJC or a SYNWIT",
        ),
        (true, false) => (
            "t5uic1-v1.2",
            "it reads SRAM back but does not confirm a rotation, so it may be an old DWIN kernel, a TJC or a SYNWIT",
        ),
        (false, _) => (
            "tjc",
            "it does not read SRAM back, so it may be a TJC, a SYNWIT or an old DWIN kernel; `tjc` asks the least of it",
        ),
    })
}
