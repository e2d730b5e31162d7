use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::Args;
use dwin_ui::protocol::Family;
use dwin_ui::script::Step;
use dwin_ui::{Connection, LinkEvent, Ui};
use serde_json::json;

use crate::link::{LinkFlags, Message, QUEUE, read_input};
use crate::options::PanelChoice;
use crate::request::{self, Request};
use crate::state_file::StateFile;
use crate::trace;
use crate::watch::Watcher;

/// How long lines are taken before the panel gets its turn.
const TURN: Duration = Duration::from_millis(2);

#[derive(Args)]
pub struct Run {
    file: PathBuf,
    /// The serial port, such as /dev/ttyUSB0 or COM3
    #[arg(long, value_name = "DEV")]
    port: PathBuf,
    #[command(flatten)]
    panel: PanelChoice,
    /// Keep trying until the port and the panel are there
    #[arg(long)]
    wait: bool,
    /// Reload the document when it changes, and keep the state
    #[arg(long)]
    watch: bool,
    /// Write the steps and all traffic to a trace
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// Restore the values that have `persist: true` from this file, and save them there as they change
    #[arg(long, value_name = "FILE")]
    state: Option<PathBuf>,
    #[command(flatten)]
    link: LinkFlags,
}

/// A trace that is written as it happens, a whole line at a time.
#[derive(Clone, Default)]
struct Recorder(Option<Arc<Mutex<File>>>);

impl Recorder {
    fn write(&self, text: &str) {
        // A full disk must not stop the screen.
        if let Some(Ok(mut file)) = self.0.as_ref().map(|file| file.lock()) {
            _ = file.write_all(text.as_bytes());
        }
    }

    fn traffic(&self, family: Family, is_sent: bool, bytes: &[u8]) {
        for frame in family.frames(bytes) {
            self.write(&format!("{}{}", if is_sent { "" } else { "< " }, trace::hex_line(frame)));
        }
    }
}

struct Server {
    ui: Ui,
    connection: Connection,
    recorder: Recorder,
    /// No line is taken before this.
    resume: Instant,
}

pub fn emit(event: &serde_json::Value) {
    // The screen goes on even if nobody listens.
    let mut out = io::stdout().lock();
    _ = writeln!(out, "{event}").and_then(|()| out.flush());
}

pub fn emit_link_events(connection: &mut Connection) {
    for event in connection.take_events() {
        let state = match event {
            LinkEvent::Up => "up",
            LinkEvent::Reset => "reset",
            _ => "down",
        };
        emit(&json!({"event": "link", "state": state}));
    }
}

/// Answers a question about the interface, or else gives the step that a line asks for.
pub fn answer(ui: &Ui, line: &str) -> Result<Option<Step>> {
    match request::parse(line)? {
        Some(Request::Step(Step::Expect(_))) => anyhow::bail!("`expect` is for `dwin-ui test` and `render`"),
        Some(Request::Step(step)) => return Ok(Some(step)),
        Some(Request::Cursor(name)) => {
            let row = ui.cursor(&name)?;
            let text = row.map(|row| ui.row(&name, row)).transpose()?;
            emit(&json!({"event": "cursor", "name": name, "row": row, "text": text}));
        }
        Some(Request::Get(name)) => emit(&json!({"event": "value", "name": name, "value": ui.get(&name)?.to_json()})),
        None => {}
    }
    Ok(None)
}

impl Run {
    pub fn execute(self) -> Result<()> {
        let mut ui = Ui::new(self.panel.load(&self.file)?);
        self.record.iter().try_for_each(|path| dwin_ui::assets::inputs::ensure_writable(path))?;
        let mut state_file = None;
        if let Some(path) = &self.state {
            let (file, warning) = StateFile::open(path, &mut ui)?;
            warning.iter().for_each(|message| emit(&json!({"event": "warning", "message": message})));
            state_file = Some(file);
        }
        self.link.apply(&mut ui);
        let mut watcher = self.watch.then(|| Watcher::new(ui.document().files())).transpose()?;
        let mut connection = Connection::new(&self.port, &ui);
        let file = self
            .record
            .as_ref()
            .map(|path| File::create(path).with_context(|| format!("cannot write {}", path.display())))
            .transpose()?;
        let recorder = Recorder(file.map(|file| Arc::new(Mutex::new(file))));
        recorder.write(&trace::header(ui.document().panel()));
        if self.record.is_some() {
            let recorder = recorder.clone();
            let family = ui.profile().model.family;
            connection.set_tap(move |is_sent, bytes| recorder.traffic(family, is_sent, bytes));
        }
        let (sender, receiver) = mpsc::sync_channel(QUEUE);
        let acceleration = self.link.knob.listen(sender.clone())?;
        std::thread::spawn(move || read_input(&sender));
        if !self.wait {
            connection.connect(&mut ui)?;
        }

        let mut server = Server { ui, connection, recorder, resume: Instant::now() };
        loop {
            let pause = server.service();
            if let Some(watcher) = watcher.as_mut().filter(|watcher| watcher.has_changed()) {
                self.reload(&mut server.ui, watcher);
            }
            if !server.take_messages(&receiver, pause) {
                break;
            }
            if let Some(Err(error)) = state_file.as_mut().map(|file| file.keep_up(&server.ui)) {
                emit(&json!({"event": "error", "message": format!("{error:#}")}));
            }
            acceleration.store(server.ui.is_editing_number(), std::sync::atomic::Ordering::Relaxed);
        }
        let saved = state_file.as_mut().map_or(Ok(()), |file| file.save(&server.ui));
        while self.wait && !server.connection.is_up() {
            std::thread::sleep(server.service());
        }
        let finished = server.connection.finish(&mut server.ui);
        server.report_link();
        saved.and(Ok(finished?))
    }

    fn reload(&self, ui: &mut Ui, watcher: &mut Watcher) {
        match watcher.follow_outcome(self.panel.load(&self.file)) {
            Ok(document) => {
                ui.reload(document);
                emit(&json!({"event": "reloaded"}));
            }
            Err(error) => {
                // Only the document's own files count here, as the trace may be written beside them.
                watcher.ignore_neighbours();
                emit(&json!({"event": "error", "message": format!("{error:#}")}));
            }
        }
    }
}

impl Server {
    fn service(&mut self) -> Duration {
        let pause = self.connection.service(&mut self.ui);
        self.report_link();
        pause
    }

    fn report_link(&mut self) {
        emit_link_events(&mut self.connection);
        for (input, events) in self.connection.take_touches() {
            self.recorder.write(&format!("> {}\n", Step::Input(input)));
            events.iter().for_each(|event| emit(&self.ui.event_json(event)));
        }
        self.ui.take_events().iter().for_each(|event| emit(&event.to_json()));
        self.ui.take_warnings().iter().for_each(|message| emit(&json!({"event": "warning", "message": message})));
    }

    /// Acts on messages for a moment, and waits up to `pause` for the first. Returns false at the end of the input.
    fn take_messages(&mut self, receiver: &Receiver<Message>, mut pause: Duration) -> bool {
        let start = Instant::now();
        if let Some(left) = self.resume.checked_duration_since(start) {
            std::thread::sleep(left.min(pause));
            return true;
        }
        while start.elapsed() < TURN && self.resume <= start {
            let outcome = match receiver.recv_timeout(std::mem::take(&mut pause)) {
                Ok(Message::Line(number, line)) => {
                    line.and_then(|line| self.take_line(&line)).map_err(|error| (Some(number), error))
                }
                Ok(Message::Knob(input)) => self.take_step(&Step::Input(input)).map_err(|error| (None, error)),
                Err(RecvTimeoutError::Timeout) => break,
                Ok(Message::End) | Err(RecvTimeoutError::Disconnected) => return false,
            };
            if let Err((line, error)) = outcome {
                emit(&json!({"event": "error", "line": line, "message": format!("{error:#}")}));
            }
        }
        true
    }

    fn take_line(&mut self, line: &str) -> Result<()> {
        answer(&self.ui, line)?.map_or(Ok(()), |step| self.take_step(&step))
    }

    fn take_step(&mut self, step: &Step) -> Result<()> {
        let events = self.ui.apply(step)?;
        if let &Step::Wait(milliseconds) = step {
            self.resume = Instant::now() + Duration::from_millis(milliseconds.into());
        }
        if self.recorder.0.is_some() {
            // A snapshot in a trace must come after the frames that it shows.
            if matches!(step, Step::Snapshot(_) | Step::Mark(_)) && self.connection.is_up() {
                self.connection.finish(&mut self.ui)?;
            }
            self.recorder.write(&format!("> {step}\n"));
        }
        events.iter().for_each(|event| emit(&self.ui.event_json(event)));
        self.ui.take_warnings().iter().for_each(|message| emit(&json!({"event": "warning", "message": message})));
        Ok(())
    }
}
