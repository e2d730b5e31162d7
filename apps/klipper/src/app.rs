//! Joins the pages to the printer.

mod browse;
mod commands;
mod follow;
mod lists;
mod replies;
mod session;
mod settings;
mod status;
mod view;

use std::sync::Arc;
use std::time::{Duration, Instant};

use dwin_ui::{Event, Input, Ui};
use serde_json::{Value as Json, json};

use crate::Notice;
use crate::console::Console;
use crate::files::{Entry, File};
use crate::presets::Preset;
use crate::printer::{Job, Printer};
use crate::prompt::Prompts;
use commands::Question;
use session::{Purpose, Session};
use view::View;

/// Readings are drawn this often. Klipper's are at most half a second old when they come.
const REFRESH_EVERY: Duration = Duration::from_millis(1400);
/// After this much silence from Klipper, it is asked whether it is still there.
const ASK_AFTER: Duration = Duration::from_millis(800);
/// After this much, its readings show as missing and commands are refused.
const STALE_AFTER: Duration = Duration::from_secs(2);
const SAMPLE_EVERY: Duration = Duration::from_secs(5);

/// How far the printer is from being usable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Klippy {
    #[default]
    Searching,
    Unauthorized,
    Disconnected,
    Startup,
    Shutdown,
    Error,
    Ready,
}

/// What is due at some time.
struct Clock {
    now: Instant,
    refresh: Instant,
    sample: Instant,
    heartbeat: Instant,
    /// When Klipper last spoke.
    heard: Instant,
    /// When the open folder is read again, if it has changed.
    listing: Option<Instant>,
}

/// The Klipper screen. Give it each notice and each event, and call [`tick`](Self::tick) before each update.
pub struct App {
    clock: Clock,
    session: Option<Session>,
    klippy: Klippy,
    /// Why it is not ready.
    trouble: String,
    printer: Printer,
    hostname: String,
    /// What a browser finds the printer by.
    web_host: Option<String>,
    /// The folder of all G-code, on Moonraker's machine.
    gcode_root: Option<String>,
    devices: Vec<Json>,
    presets: Vec<Preset>,
    console: Console,
    prompts: Prompts,
    folder: String,
    entries: Arc<[Entry]>,
    /// Whether nothing is known of the folder yet.
    is_listing: bool,
    /// The newest is first.
    known_folders: Vec<(String, Arc<[Entry]>)>,
    chosen_file: File,
    job_file: File,
    /// The heater or the fan whose page is open.
    output: String,
    /// The names behind the rows of the list that is shown.
    row_keys: Vec<String>,
    question: Option<Question>,
    /// The job as the pages last followed it.
    followed_job: Job,
    /// The page that the printer's state has put on top, and the one that it covers.
    imposed: Option<&'static str>,
    covered: String,
    dimmed: Option<u8>,
    warnings: Vec<String>,
}

impl App {
    /// Starts with no printer. `ui` runs the [`screens`](crate::screens), or a changed copy of them.
    pub fn new(ui: &mut Ui, now: Instant) -> Self {
        let mut app = Self {
            clock: Clock { now, refresh: now, sample: now, heartbeat: now, heard: now, listing: None },
            session: None,
            klippy: Klippy::default(),
            trouble: String::new(),
            printer: Printer::default(),
            hostname: String::new(),
            web_host: None,
            gcode_root: None,
            devices: Vec::new(),
            presets: Vec::new(),
            console: Console::default(),
            prompts: Prompts::default(),
            folder: String::new(),
            entries: Arc::new([]),
            is_listing: false,
            known_folders: Vec::new(),
            chosen_file: File::default(),
            job_file: File::default(),
            output: String::new(),
            row_keys: Vec::new(),
            question: None,
            followed_job: Job::Standby,
            imposed: None,
            covered: "home".into(),
            dimmed: None,
            warnings: Vec::new(),
        };
        app.tick(ui, now);
        app
    }

    /// Takes what the [`Client`](crate::Client) has heard.
    pub fn hear(&mut self, ui: &mut Ui, notice: Notice, now: Instant) {
        self.clock.now = now;
        self.with_view(ui, |app, view| match notice {
            Notice::Connected { requests, remote_host } => {
                app.web_host = remote_host;
                app.greet(Session::new(requests));
            }
            Notice::Lost(reason) => app.lose(Klippy::Searching, reason),
            Notice::Denied(reason) => app.lose(Klippy::Unauthorized, reason),
            Notice::Message(message) => app.read_message(view, message),
            Notice::Thumbnail(path, image) => app.show_thumbnail(view, &path, &image),
        });
    }

    /// Acts on what the user did.
    pub fn act(&mut self, ui: &mut Ui, events: &[Event], now: Instant) {
        self.clock.now = now;
        self.with_view(ui, |app, view| events.iter().for_each(|event| app.obey(view, event)));
    }

    /// An input of the knob, turned round if the settings say so.
    pub fn orient(ui: &Ui, input: Input) -> Input {
        match input {
            Input::Turn(detents) if ui.get("knob_reversed").is_ok_and(|on| on == true.into()) => {
                Input::Turn(detents.saturating_neg())
            }
            other => other,
        }
    }

    /// Does what is due. Returns how long it can be left alone, unless it hears something.
    pub fn tick(&mut self, ui: &mut Ui, now: Instant) -> Duration {
        self.clock.now = now;
        if now >= self.clock.heartbeat {
            self.beat();
        }
        if self.clock.listing.take_if(|due| now >= *due).is_some() {
            self.ask_for_listing(self.folder.clone());
        }
        if now >= self.clock.refresh {
            self.with_view(ui, Self::refresh);
        }
        let next = self.clock.listing.into_iter().chain([self.clock.heartbeat]).fold(self.clock.refresh, Instant::min);
        next.saturating_duration_since(now)
    }

    /// What the pages lack, each once. Only changed pages can lack anything.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    fn with_view(&mut self, ui: &mut Ui, act: impl FnOnce(&mut Self, &mut View<'_>)) {
        let mut view = View { ui, warnings: std::mem::take(&mut self.warnings) };
        act(self, &mut view);
        self.warnings = view.warnings;
    }

    fn refresh(&mut self, view: &mut View<'_>) {
        let now = self.clock.now;
        self.clock.refresh = now + REFRESH_EVERY;
        if self.is_fresh() {
            self.refresh_by(self.clock.heard + STALE_AFTER);
        }
        self.follow(view);
        self.show_status(view);
        self.show_list(view);
        if now >= self.clock.sample {
            self.clock.sample = now + SAMPLE_EVERY - REFRESH_EVERY / 2;
            self.add_samples(view);
        }
    }

    fn refresh_by(&mut self, time: Instant) {
        self.clock.refresh = self.clock.refresh.min(time);
    }

    fn refresh_now(&mut self) {
        self.refresh_by(self.clock.now);
    }

    /// Whether Klipper's readings can be believed. It goes on giving them after a shutdown.
    fn is_fresh(&self) -> bool {
        matches!(self.klippy, Klippy::Ready | Klippy::Shutdown) && self.clock.now < self.clock.heard + STALE_AFTER
    }

    /// Klipper sends only changes, so silence proves nothing. Nor is there a notification for every state.
    fn beat(&mut self) {
        self.clock.heartbeat = self.clock.now + ASK_AFTER;
        if self.klippy == Klippy::Ready {
            self.ask_once(Purpose::Pulse, "printer.objects.query", json!({"objects": {"webhooks": ["state"]}}));
        } else {
            self.ask_once(Purpose::ServerInfo, "server.info", json!({}));
        }
    }

    fn ask(&mut self, purpose: Purpose, method: &str, params: Json) {
        if let Some(session) = &mut self.session {
            session.call(purpose, method, params);
        }
    }

    /// The same, unless that answer is still to come.
    fn ask_once(&mut self, purpose: Purpose, method: &str, params: Json) {
        if self.session.as_ref().is_some_and(|session| !session.awaits(&purpose)) {
            self.ask(purpose, method, params);
        }
    }
}
