use std::collections::BTreeMap;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use dwin_ui::assets::Picture;
use dwin_ui::script::Step;
use dwin_ui::simulator::Simulator;

use crate::capture::{Content, Entry};
use crate::options::{PanelChoice, Stock, save};

/// Kinds of doubtful frame that are listed.
const MAX_WARNINGS: usize = 20;
/// Some panels show nothing until this command.
const UPDATE: u8 = 0x3D;

#[derive(Args)]
pub struct Replay {
    trace: PathBuf,
    /// Save the last picture
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// The folder for the trace's snapshots
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    stock: Stock,
    #[command(flatten)]
    panel: PanelChoice,
    /// The frames carry the model's CRC or checksum
    #[arg(long)]
    crc: bool,
    /// Print each frame in words
    #[arg(long)]
    explain: bool,
}

#[derive(Default)]
struct Tally {
    frames: u64,
    bytes: u64,
    /// Frames that paint, and changed no pixel.
    idle: u64,
}

/// The picture, turned the way that the traffic has turned the screen.
pub fn upright(panel: &mut Simulator, is_turned: bool) -> Picture {
    if is_turned {
        panel.mount(panel.rotation());
    }
    panel.picture()
}

impl Replay {
    pub fn execute(mut self) -> Result<()> {
        let content = Content::read(&self.trace)?;

        let header = content.header();
        self.panel.panel = self.panel.panel.or(header.model.clone());
        self.panel.size = self.panel.size.or(header.size);
        let family = self.panel.profile().model.family;
        let capture = content.capture(&self.trace, family)?;
        let checksum = header.checksum(family).unwrap_or(self.panel.checksum(self.crc));
        let mut panel = self.panel.simulator(&self.stock.load()?, checksum)?;
        if panel.hardware().buffered && !capture.frames_in(family).any(|frame| frame.get(1) == Some(&UPDATE)) {
            crate::tell("note: no frame is 0x3D, so the picture is that of a panel which does not wait for one");
            panel.show_at_once();
        }
        let hardware = *panel.hardware();
        let mut out = BufWriter::new(std::io::stdout().lock());
        let (mut commands, mut doubts) = (BTreeMap::<u8, Tally>::new(), Vec::<(String, u64, u64)>::new());
        let mut unlisted = 0;
        let mut listing = Ok(());
        for entry in &capture.entries {
            match entry {
                Entry::Step(line) => {
                    listing = listing
                        .and_then(|()| if self.explain { writeln!(out, "> {}", line.escape_debug()) } else { Ok(()) });
                    match (Step::parse(line), &self.out) {
                        (Ok(Some(Step::Wait(milliseconds))), _) => panel.advance(milliseconds),
                        (Ok(Some(Step::Snapshot(file))), Some(folder)) => save(
                            &folder.join(file.replace('\\', "/")),
                            &upright(&mut panel, commands.contains_key(&0x34)).to_png()?,
                        )?,
                        _ => {}
                    }
                }
                Entry::Sent(bytes) => {
                    for chunk in bytes.chunks(1024) {
                        panel.feed_with(chunk, |frame| {
                            let tally = commands.entry(frame.opcode).or_default();
                            let is_idle = frame.paints && !frame.changed;
                            *tally = Tally {
                                frames: tally.frames + 1,
                                bytes: tally.bytes + frame.bytes.len() as u64,
                                idle: tally.idle + u64::from(is_idle),
                            };
                            if self.explain && listing.is_ok() {
                                listing = writeln!(
                                    out,
                                    "{:>4}  {}{}",
                                    frame.bytes.len(),
                                    hardware.describe(frame.bytes),
                                    if is_idle { "  (no change)" } else { "" }
                                );
                            }
                        });
                        panel.take_replies();
                        for fault in panel.take_faults() {
                            match doubts.iter().position(|(message, ..)| *message == fault.message) {
                                Some(known) => doubts[known].2 += 1,
                                None if doubts.len() < MAX_WARNINGS => doubts.push((fault.message, fault.frame, 1)),
                                None => unlisted += 1,
                            }
                        }
                    }
                }
            }
        }
        let file = self.trace.display();
        for (place, message) in &capture.warnings {
            crate::warn(format_args!("{file}{place}: {message}"));
        }
        for (message, frame, count) in doubts {
            let place = capture.frames.get((frame as usize).wrapping_sub(1)).map_or(String::new(), ToString::to_string);
            let others = if count > 1 { format!(" and {} more", count - 1) } else { String::new() };
            crate::warn(format_args!("{file}{place}: frame {frame}{others}: {message}"));
        }
        if unlisted > 0 {
            crate::tell(format_args!("warning: {unlisted} more frames are doubtful"));
        }
        anyhow::ensure!(
            !commands.is_empty(),
            "{file}: has no whole frame; each starts with AA and ends with CC 33 C3 3C, or with `--panel dgus2` starts with \
     5A A5. Plain `hexdump` swaps the bytes of each pair, so use `hexdump -C`"
        );
        self.png
            .iter()
            .try_for_each(|path| save(path, &upright(&mut panel, commands.contains_key(&0x34)).to_png()?))?;
        listing?;
        print_tallies(&mut out, &commands)
    }
}

fn print_tallies(out: &mut impl Write, commands: &BTreeMap<u8, Tally>) -> Result<()> {
    let sum = |field: fn(&Tally) -> u64| commands.values().map(field).sum();
    let total =
        Tally { frames: sum(|tally| tally.frames), bytes: sum(|tally| tally.bytes), idle: sum(|tally| tally.idle) };
    writeln!(out, "command    frames      bytes   changed no pixel")?;
    for (name, Tally { frames, bytes, idle }) in
        commands.iter().map(|(opcode, tally)| (format!("0x{opcode:02X}"), tally)).chain([("total".into(), &total)])
    {
        writeln!(out, "{name:7}  {frames:>8}  {bytes:>9}  {idle:>17}")?;
    }
    Ok(out.flush()?)
}
