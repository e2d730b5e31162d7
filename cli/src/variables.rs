use std::path::PathBuf;
use std::sync::mpsc::{self, TryRecvError};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::Args;
use dwin_ui::protocol::Finger;
use dwin_ui::protocol::dgus::system::Setting;
use dwin_ui::{DeviceError, DgusDevice, Port};
use serde_json::json;

use crate::link::{Message, read_input};
use crate::run::emit;

/// How long a reply may take, besides its time on the line.
const REPLY_TIME: Duration = Duration::from_millis(100);
const LISTEN_TIME: Duration = Duration::from_millis(20);

/// Lines on standard input are `read ADDRESS [COUNT]`, `write ADDRESS WORD…`, `text ADDRESS "TEXT"` and `page N`.
#[derive(Args)]
pub struct Variables {
    /// The serial port, such as /dev/ttyUSB0
    #[arg(long, value_name = "DEV")]
    port: PathBuf,
    /// The speed of the line
    #[arg(long, value_name = "N", default_value_t = 115_200, value_parser = crate::options::baud_parser())]
    baud: u32,
    /// The panel expects a CRC
    #[arg(long)]
    crc: bool,
    /// Also report where a finger is, whatever the project's touch file says
    #[arg(long)]
    fingers: bool,
}

fn word(text: &str) -> Result<u16> {
    let number = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(hex) => u16::from_str_radix(hex, 16).ok(),
        None => text.parse().ok().or(text.parse::<i16>().ok().map(i16::cast_unsigned)),
    };
    number.with_context(|| {
        format!("{:?} is not a number from -32768 to 65535", text.chars().take(20).collect::<String>())
    })
}

fn take_line(panel: &mut DgusDevice<Port>, line: &str) -> Result<()> {
    let line = line.trim_start_matches('\u{FEFF}').trim();
    let (head, quoted) = line.find(['"', '#']).map_or((line, ""), |at| line.split_at(at));
    let head = head.to_ascii_lowercase();
    let quoted = Some(quoted).filter(|rest| rest.starts_with('"'));
    match (&head.split_whitespace().collect::<Vec<_>>()[..], quoted) {
        ([], None) => {}
        (["read", address, count @ ..], None) if count.len() <= 1 => {
            let address = word(address)?;
            let mut words = vec![0; count.first().map_or(Ok(1), |count| word(count))?.into()];
            panel.read(address, &mut words)?;
            emit(&json!({"event": "value", "address": address, "words": words}));
        }
        (["write", address, words @ ..], None) if !words.is_empty() => {
            panel.write(word(address)?, &words.iter().map(|text| word(text)).collect::<Result<Vec<_>>>()?)?;
        }
        (["text", address], Some(quoted)) => {
            let text: String = serde_json::from_str(quoted).context("a text is in double quotes, with JSON escapes")?;
            ensure!(text.is_ascii(), "only ASCII is the same in every project's fonts; use `write` for other codes");
            panel.write_text(word(address)?, text.as_bytes())?;
        }
        (["page", page], None) => panel.set(Setting::Page(word(page)?))?,
        _ => bail!("a line is `read ADDRESS [COUNT]`, `write ADDRESS WORD…`, `text ADDRESS \"TEXT\"` or `page N`"),
    }
    Ok(())
}

impl Variables {
    pub fn execute(self) -> Result<()> {
        let reply_time = REPLY_TIME + Duration::from_secs(2560) / self.baud;
        let mut panel = DgusDevice::new(Port::open(&self.port, self.baud)?, self.crc);
        panel.port().set_timeout(reply_time)?;
        panel
            .version()
            .with_context(|| format!("no DGUS panel is on {}; `dwin-ui doctor` can tell more", self.port.display()))?;
        let (sender, receiver) = mpsc::sync_channel(64);
        std::thread::spawn(move || read_input(&sender));
        loop {
            let message = receiver.try_recv();
            match message {
                Ok(Message::Line(number, line)) => match line.and_then(|line| take_line(&mut panel, &line)) {
                    Err(error) if matches!(error.downcast_ref(), Some(DeviceError::<std::io::Error>::Io(_))) => {
                        return Err(error);
                    }
                    Err(error) => emit(&json!({"event": "error", "line": number, "message": format!("{error:#}")})),
                    Ok(()) => {}
                },
                Err(TryRecvError::Empty) => self.listen(&mut panel, reply_time)?,
                _ => return self.listen(&mut panel, reply_time),
            }
        }
    }

    fn listen(&self, panel: &mut DgusDevice<Port>, reply_time: Duration) -> Result<()> {
        panel.port().set_timeout(LISTEN_TIME)?;
        while let Some((address, words)) = panel.report()? {
            emit(&json!({"event": "touched", "address": address, "words": words}));
        }
        panel.port().set_timeout(reply_time)?;
        match self.fingers.then(|| panel.finger()).transpose()?.flatten() {
            Some(Finger::Down(at)) => emit(&json!({"event": "hold", "x": at.x, "y": at.y})),
            Some(Finger::Up(at)) => emit(&json!({"event": "lift", "x": at.x, "y": at.y})),
            None => {}
        }
        Ok(())
    }
}
