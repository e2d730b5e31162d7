//! The one running interface that all tabs share.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use dwin_ui::assets::{DwinSet, Picture};
use dwin_ui::script::{MAX_WAIT, Script, Step};
use dwin_ui::simulator::Simulator;
use dwin_ui::{Connection, Document, Event, Simulation, Ui};
use serde_json::{Value as Json, json};

use super::server::Outlets;
use super::{Application, Preview};
use crate::options::PanelChoice;
use crate::request::{self, Request};
use crate::watch::Watcher;

const TICK: Duration = Duration::from_millis(10);
/// The frames of one update that are listed.
const MAX_LISTED: usize = 400;
/// Past this many bytes of delay, real speed catches up at once.
const MAX_BACKLOG: usize = 256 << 10;
const MAX_RECORDING: usize = 4 << 20;

pub struct Session {
    file: PathBuf,
    choice: PanelChoice,
    stock: DwinSet,
    outlets: Outlets,
    watcher: Watcher,
    simulation: Simulation,
    fault: Option<String>,
    clock: Instant,
    /// A second panel, which gets the same frames at the pace of the line.
    glass: Simulator,
    shown: Option<Picture>,
    backlog: VecDeque<Vec<u8>>,
    pace: Option<u32>,
    line_free: Instant,
    is_stale: bool,
    /// The script so far, and the time that has passed since its last line.
    recording: String,
    unrecorded: u32,
    mirror: Option<(Ui, Connection)>,
    application: Option<Box<dyn Application>>,
}

impl Session {
    pub fn start(options: &Preview, application: Option<Box<dyn Application>>, outlets: Outlets) -> Result<Self> {
        let stock = options.stock.load()?;
        let mut watcher =
            Watcher::new(&Vec::from_iter(Some(options.file.clone()).filter(|file| file.file_name().is_some())))?;
        let choice = options.panel.holding(&stock);
        let loaded = watcher.follow_outcome(match &application {
            Some(application) => application.load(choice.loader()?),
            None => choice.load(&options.file),
        });
        // A document that is there but broken is mended with the page open.
        let fault = loaded
            .as_ref()
            .err()
            .filter(|_| options.file.is_file() && options.script.is_none())
            .map(|error| format!("{error:#}"));
        let document =
            if fault.is_some() { options.panel.loader()?.parse("", r#"Ui(pages: {"…": ""})"#)? } else { loaded? };

        let ui = Ui::new(document);
        let now = Instant::now();
        let connect = |port| {
            let mut ui = ui.clone();
            Connection::open(port, &mut ui).map(|connection| (ui, connection))
        };
        let mut session = Self {
            mirror: options.port.as_ref().map(connect).transpose()?,
            glass: Simulator::new(Default::default()),
            simulation: Simulation::unpainted(ui.clone(), &stock),
            application,
            file: options.file.clone(),
            choice,
            stock,
            outlets,
            watcher,
            fault,
            clock: now,
            shown: None,
            backlog: VecDeque::new(),
            pace: None,
            line_free: now,
            is_stale: true,
            recording: String::new(),
            unrecorded: 0,
        };
        session.begin(ui, "start")?;
        let script = options.script.as_ref().map(Script::load).transpose()?.unwrap_or_default();
        script.each(|step, _| if matches!(step, Step::Expect(_)) { Ok(()) } else { session.take(step) })?;
        session.publish()?;
        Ok(session)
    }

    pub fn serve(&mut self) -> Result<()> {
        loop {
            let call = self.outlets.calls.recv_timeout(TICK).ok();
            self.run_application(&[]);
            let passed = self.clock.elapsed().as_millis().min(MAX_WAIT.into()) as u32;
            self.clock += Duration::from_millis(passed.into());
            _ = self
                .take(&Step::Wait(passed))
                .inspect_err(|error| self.announce(&json!({"type": "error", "message": error.to_string()})));
            if let Some((text, reply)) = call {
                let answer = self
                    .answer(&text)
                    .unwrap_or_else(|error| Some(json!({"type": "error", "message": format!("{error:#}")})));
                answer.into_iter().for_each(|answer| _ = reply.try_send(answer.to_string().into()));
                self.is_stale = true;
            }
            if self.watcher.has_changed() {
                self.reload();
            }
            self.mirror.iter_mut().for_each(|(ui, connection)| _ = connection.service(ui));
            for (input, _) in self.mirror.as_mut().map(|(_, connection)| connection.take_touches()).unwrap_or_default()
            {
                // The real panel's interface has had this touch already.
                let mirror = self.mirror.take();
                _ = self
                    .take(&Step::Input(input))
                    .inspect_err(|error| self.announce(&json!({"type": "error", "message": error.to_string()})));
                self.mirror = mirror;
                self.is_stale = true;
            }
            self.publish()?;
        }
    }

    fn run_application(&mut self, events: &[Event]) {
        if let Some(application) = &mut self.application {
            application.run(self.simulation.ui_mut(), events);
        }
    }

    fn answer(&mut self, text: &str) -> Result<Option<Json>> {
        let call: Json = serde_json::from_str(text).context("the message is not JSON")?;
        match call["type"].as_str() {
            // A page may not name a file, nor hold the session up.
            Some("step") => match request::parse(&call["step"].to_string())? {
                Some(Request::Step(step @ (Step::Input(_) | Step::Set(_) | Step::Page(_)))) => self.take(&step)?,
                _ => bail!("a page can only give input, set values and show pages"),
            },
            Some("model") => {
                let choice = PanelChoice { panel: call["name"].as_str().map(String::from), ..self.choice.clone() };
                self.choice = choice.loader().map(|_| choice)?;
                self.reload();
            }
            Some("pace") => {
                let (slowest, fastest) = dwin_ui::Loader::BAUD_RATES.into_inner();
                self.pace = call["baud"].as_u64().map(|baud| baud.clamp(slowest.into(), fastest.into()) as u32);
            }
            Some("restart") => self.restart(self.simulation.ui().document().clone())?,
            Some("script") if self.recording.len() > MAX_RECORDING => {
                bail!("the recording is over {} MiB; start again", MAX_RECORDING >> 20)
            }
            Some("script") => {
                self.record(None);
                return Ok(Some(json!({"type": "script", "text": self.recording})));
            }
            _ => bail!("the message has no known `type`"),
        }
        Ok(None)
    }

    fn restart(&mut self, document: Document) -> Result<(), dwin_ui::Error> {
        let ui = Ui::new(document);
        if let Some((mirrored, _)) = &mut self.mirror {
            *mirrored = ui.clone();
            mirrored.set_healing(5);
        }
        self.recording = String::new();
        self.unrecorded = 0;
        self.begin(ui, "start")
    }

    fn reload(&mut self) {
        let outcome = self.choice.loader().and_then(|loader| {
            let document = self.watcher.follow_outcome(match &self.application {
                Some(application) => application.load(loader),
                None => loader.load(&self.file).map_err(Into::into),
            })?;
            if self.simulation.ui().document().files().is_empty() && self.application.is_none() {
                return Ok(self.restart(document)?);
            }
            self.mirror.iter_mut().for_each(|(ui, _)| ui.reload(document.clone()));
            let mut ui = self.simulation.ui().clone();
            ui.reload(document);
            Ok(self.begin(ui, "reload")?)
        });
        self.fault = outcome.err().map(|error| format!("{error:#}"));
        self.is_stale = true;
    }

    /// Goes on with new panels, which are painted whole.
    fn begin(&mut self, ui: Ui, cause: &str) -> Result<(), dwin_ui::Error> {
        self.glass = Simulation::panel_for(ui.document(), &self.stock);
        self.backlog = VecDeque::new();
        self.glass.show_at_once();
        self.simulation = Simulation::unpainted(ui, &self.stock);
        self.send(cause, |simulation, observe| simulation.update_with(observe))
    }

    fn take(&mut self, step: &Step) -> Result<(), dwin_ui::Error> {
        if let &Step::Wait(milliseconds) = step {
            if self.unrecorded + milliseconds > MAX_WAIT {
                self.record(None);
            }
            self.unrecorded += milliseconds;
            self.glass.advance(milliseconds);
            return self.send("time", |simulation, observe| simulation.step_with(step, observe));
        }
        self.send(&step.to_string(), |simulation, observe| simulation.step_with(step, observe))?;
        self.record(Some(step));
        self.mirror.iter_mut().try_for_each(|(ui, _)| ui.apply(step).map(drop))?;
        let events = self.simulation.take_events();
        for event in &events {
            self.announce(&json!({"type": "event", "event": self.simulation.ui().event_json(event)}));
        }
        match step {
            Step::Page(page) => self.run_application(&[Event::Page(page.clone())]),
            _ => self.run_application(&events),
        }
        self.simulation
            .ui_mut()
            .take_warnings()
            .iter()
            .for_each(|warning| self.announce(&json!({"type": "error", "message": warning})));
        Ok(())
    }

    fn record(&mut self, step: Option<&Step>) {
        let wait = Some(std::mem::take(&mut self.unrecorded)).filter(|&passed| passed > 0).map(Step::Wait);
        for step in wait.iter().chain(step).filter(|_| self.recording.len() <= MAX_RECORDING).collect::<Vec<_>>() {
            self.recording += &format!("{step}\n");
        }
    }

    /// Queues the frames that `act` causes, and tells the tabs of them.
    fn send(
        &mut self,
        cause: &str,
        act: impl FnOnce(&mut Simulation, &mut dyn FnMut(&[u8])) -> Result<dwin_ui::Cost, dwin_ui::Error>,
    ) -> Result<(), dwin_ui::Error> {
        let hardware = *self.glass.hardware();
        let mut frames = Vec::new();
        if self.backlog.is_empty() {
            self.line_free = Instant::now();
        }
        let cost = act(&mut self.simulation, &mut |frame| {
            frames.extend(
                (frames.len() < MAX_LISTED)
                    .then(|| json!({"words": hardware.describe(frame), "hex": crate::trace::hex(frame)})),
            );
            self.backlog.push_back(frame.into());
        })?;
        if cost.bytes > 0 {
            self.is_stale = true;
            self.announce(
                &json!({"type": "update", "cause": cause, "bytes": cost.bytes, "count": cost.frames, "frames": frames}),
            );
        }
        Ok(())
    }

    fn announce(&self, news: &Json) {
        // It fails only while no tab is open.
        _ = self.outlets.news.send(news.to_string().into());
    }

    fn publish(&mut self) -> Result<()> {
        let now = Instant::now();
        let mut areas = Vec::new();
        let pace = self.pace.filter(|_| self.backlog.iter().map(Vec::len).sum::<usize>() <= MAX_BACKLOG);
        let time_of =
            |frame: &[u8]| pace.map_or(Duration::ZERO, |baud| Duration::from_secs(10) * frame.len() as u32 / baud);
        while let Some(frame) =
            self.backlog.pop_front_if(|frame| pace.is_none() || self.line_free + time_of(frame) <= now)
        {
            self.line_free += time_of(&frame);
            self.glass.feed_with(&frame, |executed| {
                let area = executed.area.filter(|_| areas.len() < MAX_LISTED);
                areas.extend(area.map(|area| {
                    [area.start.x, area.start.y, area.end.x - area.start.x + 1, area.end.y - area.start.y + 1]
                }));
            });
        }
        self.glass.take_replies();
        if self.shown.as_ref() != Some(self.glass.glass_picture()) {
            self.shown = Some(self.glass.glass_picture().clone());
            self.outlets.picture.send_replace(self.glass.picture().to_png()?.into());
        }
        if !areas.is_empty() {
            self.announce(&json!({"type": "painted", "areas": areas}));
        }
        if std::mem::take(&mut self.is_stale) {
            let mut state = super::state::describe(self.simulation.ui(), self.fault.as_deref());
            state["paced"] = self.pace.is_some().into();
            self.outlets.state.send_replace(state.to_string().into());
        }
        Ok(())
    }
}
