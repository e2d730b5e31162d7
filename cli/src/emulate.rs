use std::collections::{BTreeSet, VecDeque};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::Args;
use clap::builder::PossibleValuesParser;
use dwin_ui::Input;
use dwin_ui::protocol::{Finger, Point};
use dwin_ui::script::Step;
use dwin_ui::simulator::{Noise, Quirk, Simulator};
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::{pty, termios};

use crate::options::{PanelChoice, Stock, save};

const SAVE_EVERY: Duration = Duration::from_millis(50);
/// No finger is quicker, and a DGUS panel keeps only the latest touch.
const TOUCH_TIME: Duration = Duration::from_millis(150);
/// Kinds of doubtful frame that are reported.
const MAX_WARNINGS: usize = 100;

#[derive(Args)]
pub struct Emulate {
    /// Where the picture is kept
    #[arg(long, value_name = "FILE", default_value = "panel.png")]
    png: PathBuf,
    #[command(flatten)]
    stock: Stock,
    #[command(flatten)]
    panel: PanelChoice,
    /// Expect the model's CRC or checksum on each frame
    #[arg(long)]
    crc: bool,
    /// Act as a DGUS panel that does not acknowledge writes
    #[arg(long)]
    no_ack: bool,
    /// Break one of the assumptions that `doctor` tests
    #[arg(long, value_name = "NAME", value_parser = PossibleValuesParser::new(Quirk::ALL.iter().map(|(name, _)| name)))]
    quirk: Option<String>,
    /// The seed of the faults
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// The chance that a byte has a bit flipped
    #[arg(long, value_name = "P", default_value_t = 0.0, value_parser = parse_chance)]
    flip: f64,
    /// The chance that a byte is lost
    #[arg(long, value_name = "P", default_value_t = 0.0, value_parser = parse_chance)]
    drop: f64,
    /// The chance that a stray byte comes
    #[arg(long, value_name = "P", default_value_t = 0.0, value_parser = parse_chance)]
    insert: f64,
    /// Reset this often; a line `reset` on standard input does it at once
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..))]
    reset_every: Option<u32>,
    /// Take each command's time, and lose what comes while so many bytes wait
    #[arg(long, value_name = "BYTES")]
    buffer: Option<usize>,
}

fn parse_chance(text: &str) -> Result<f64, String> {
    text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance)).ok_or_else(|| "a chance is from 0 to 1".into())
}

/// A panel's receive buffer. A terminal has no speed, so bytes are given the times at which a line would bring them.
struct Receiver {
    capacity: usize,
    byte_time: Duration,
    line_free: Instant,
    panel_free: Instant,
    /// When the panel gets to each frame that waits, and its length.
    waiting: VecDeque<(Instant, usize)>,
}

impl Receiver {
    /// Returns how many bytes were lost.
    fn feed(&mut self, panel: &mut Simulator, bytes: &[u8], is_turned: &mut bool) -> usize {
        self.line_free = self.line_free.max(Instant::now());
        let mut lost = 0;
        for &byte in bytes {
            self.line_free += self.byte_time;
            while self.waiting.pop_front_if(|(start, _)| *start <= self.line_free).is_some() {}
            let is_busy = self.panel_free > self.line_free;
            if is_busy
                && self.capacity < usize::MAX
                && self.waiting.iter().map(|(_, length)| length).sum::<usize>() + panel.pending() >= self.capacity
            {
                lost += 1;
                continue;
            }
            panel.feed_with(&[byte], |frame| {
                *is_turned |= frame.opcode == 0x34;
                let start = self.panel_free.max(self.line_free);
                self.waiting.extend((self.capacity < usize::MAX).then_some((start, frame.bytes.len())));
                self.panel_free = start + Duration::from_micros(frame.micros.into());
            });
        }
        lost
    }
}

/// Returns the panel's end, and the other end with its path. That is kept open, so programs can come and go.
fn open_terminal() -> io::Result<(File, File, String)> {
    let near = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY)?;
    pty::grantpt(&near)?;
    pty::unlockpt(&near)?;
    rustix::fs::fcntl_setfl(&near, OFlags::NONBLOCK)?;
    let path = pty::ptsname(&near, Vec::new())?;
    let far = rustix::fs::open(&*path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
    let mut settings = termios::tcgetattr(&far)?;
    settings.make_raw();
    termios::tcsetattr(&far, termios::OptionalActions::Now, &settings)?;
    Ok((near.into(), far.into(), path.to_string_lossy().into()))
}

fn touch(panel: &mut Simulator, line: &str) {
    match Step::parse(line) {
        Ok(Some(Step::Input(Input::Hold(x, y)))) => panel.touch(Finger::Down(Point::new(x, y))),
        Ok(Some(Step::Input(Input::Lift(x, y)))) => panel.touch(Finger::Up(Point::new(x, y))),
        Ok(Some(Step::Input(Input::Touch(x, y)))) => {
            [Finger::Down, Finger::Up].into_iter().for_each(|finger| panel.touch(finger(Point::new(x, y))));
        }
        Ok(None) => {}
        _ => crate::tell("warning: a line is `reset`, `touch X Y`, `hold X Y` or `lift X Y`"),
    }
}

impl Emulate {
    pub fn execute(self) -> Result<()> {
        let mut panel = self.panel.simulator(&self.stock.load()?, self.panel.checksum(self.crc))?;
        panel.set_acknowledging(!self.no_ack);
        panel.set_quirk(
            Quirk::ALL.iter().find(|(name, _)| self.quirk.as_deref() == Some(name)).map(|&(_, quirk)| quirk),
        );
        let (mut terminal, far_end, path) = open_terminal().context("cannot open a pseudo-terminal")?;
        let mut saved = panel.picture();
        save(&self.png, &saved.to_png()?)?;
        writeln!(io::stdout(), "{path}")?;

        let (lines, asked) = std::sync::mpsc::sync_channel(64);
        std::thread::spawn(move || io::stdin().lines().map_while(Result::ok).try_for_each(|line| lines.send(line)));
        let mut next_line = Instant::now();
        let mut noise = Noise::new(self.seed);
        noise.flip = self.flip;
        noise.drop = self.drop;
        noise.insert = self.insert;
        let now = Instant::now();
        let byte_time = Duration::from_secs(10) / self.panel.profile().baud;
        let mut receiver = Receiver {
            capacity: self.buffer.unwrap_or(usize::MAX),
            byte_time,
            line_free: now,
            panel_free: now,
            waiting: VecDeque::new(),
        };
        let mut last_save = now;
        let mut last_reset = now;
        let mut warned = BTreeSet::new();
        let mut is_turned = false;
        loop {
            _ = poll(&mut [PollFd::new(&terminal, PollFlags::IN)], Some(&Timespec { tv_sec: 0, tv_nsec: 20_000_000 }));
            let mut bytes = [0; 4096];
            let count = terminal.read(&mut bytes).unwrap_or(0);
            // With `--baud` it hears only a program that has set that speed.
            let is_heard = self
                .panel
                .baud
                .is_none_or(|baud| termios::tcgetattr(&far_end).is_ok_and(|settings| settings.output_speed() == baud));
            let lost =
                if is_heard { receiver.feed(&mut panel, &noise.carry(&bytes[..count]), &mut is_turned) } else { 0 };
            // Replies that nobody reads are lost, as on a wire.
            if self.buffer.is_none() || receiver.panel_free <= Instant::now() {
                _ = terminal.write_all(&panel.take_replies());
            }
            let mut warn_once = |cause: &str, warning: &dyn std::fmt::Display| {
                if warned.len() < MAX_WARNINGS && warned.insert(cause.to_owned()) {
                    crate::tell(format_args!("warning: {warning}"));
                }
            };
            for fault in panel.take_faults() {
                warn_once(&fault.message, &fault);
            }
            if lost > 0 {
                warn_once("overrun", &"the receive buffer overran");
            }
            let line = (Instant::now() >= next_line).then(|| asked.try_recv().ok()).flatten();
            if let Some(line) = line.as_ref().filter(|line| line.trim() != "reset") {
                touch(&mut panel, line);
                next_line = Instant::now() + TOUCH_TIME;
            }
            if line.is_some_and(|line| line.trim() == "reset")
                || self.reset_every.is_some_and(|seconds| last_reset.elapsed().as_secs() >= seconds.into())
            {
                panel.reset();
                last_reset = Instant::now();
                is_turned = false;
            }
            if last_save.elapsed() >= SAVE_EVERY {
                panel.advance(std::mem::replace(&mut last_save, Instant::now()).elapsed().as_millis() as u32);
                let picture = crate::replay::upright(&mut panel, is_turned);
                if picture != saved {
                    save(&self.png, &picture.to_png()?)?;
                    saved = picture;
                }
            }
        }
    }
}
