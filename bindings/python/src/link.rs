//! The threads behind `dwin_ui.Connection`. None of them ever takes the GIL.

mod mailbox;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, PoisonError};

use dwin_ui::Connection;
use dwin_ui::knob::{GpioKnob, Knob};
use pyo3::prelude::*;

use crate::error::{LinkError, RefusedError, raise};
use crate::event::{Event, Input};
use crate::interface::{Interface, Running};
use crate::ui::Ui;
use mailbox::Mailbox;

/// An interface and the panel that shows it.
pub struct Line {
    pub ui: dwin_ui::Ui,
    connection: Connection,
    /// Whether the thread that draws had nothing left to send when it went to sleep.
    is_idle: bool,
}

impl Line {
    /// Says so once, so that a burst of changes costs one wake-up.
    pub fn must_wake(&mut self) -> bool {
        self.ui.is_busy() && std::mem::take(&mut self.is_idle)
    }

    fn take_news(&mut self) -> Vec<Event> {
        let mut user: Vec<_> = self.connection.take_touches().into_iter().flat_map(|(_, events)| events).collect();
        user.extend(self.ui.take_events());
        self.connection.take_events().into_iter().map(Event::of_link).chain(Event::all_of(&self.ui, user)).collect()
    }
}

struct Shared {
    interface: Arc<Interface>,
    mailbox: Mailbox,
    /// It is set under the interface's lock, which may then go to another connection.
    is_closed: AtomicBool,
}

impl Shared {
    fn line<'a>(&self, running: &'a mut Running) -> Option<&'a mut Line> {
        match running {
            Running::Connected(line) if !self.is_closed.load(Ordering::Relaxed) => Some(line),
            _ => None,
        }
    }

    fn draw(&self) {
        let mut running = self.interface.lock();
        while let Some(line) = self.line(&mut running) {
            line.connection.service(&mut line.ui);
            self.mailbox.post(line.take_news());
            line.is_idle = !line.ui.is_busy();
            let rest = line.connection.rest(&mut line.ui);
            running = self.interface.changed.wait_timeout(running, rest).unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    fn input(&self, line: &mut Line, input: dwin_ui::Input) {
        let events = line.ui.input(input);
        self.mailbox.post(Event::all_of(&line.ui, events));
        self.interface.changed.notify_all();
    }

    fn follow(&self, mut knob: GpioKnob) {
        let mut is_editing = false;
        while let Ok(input) = knob.wait(is_editing) {
            let mut running = self.interface.lock();
            let Some(line) = self.line(&mut running) else { return };
            input.into_iter().for_each(|input| self.input(line, input));
            is_editing = line.ui.is_editing_number();
        }
        self.mailbox.post(vec![Event::Link { state: "knob lost".into() }]);
    }

    fn close(&self) {
        let mut running = self.interface.lock();
        if let Some(line) = self.line(&mut running) {
            *running = Running::Alone(Box::new(line.ui.clone()));
        }
        self.is_closed.store(true, Ordering::Relaxed);
        self.interface.changed.notify_all();
        self.mailbox.close();
    }
}

#[pyclass(frozen, module = "dwin_ui._native")]
pub struct Link(Arc<Shared>);

impl Link {
    fn with<T: Send>(&self, py: Python<'_>, act: impl FnOnce(&mut Line) -> T + Send) -> PyResult<T> {
        let outcome = self.0.interface.quickly(py, |running| self.0.line(running).map(act));
        outcome.ok_or_else(|| LinkError::new_err("the connection is closed"))
    }
}

#[pymethods]
impl Link {
    #[new]
    fn new(py: Python<'_>, port: PathBuf, ui: &Ui) -> PyResult<Self> {
        ui.0.work(py, |running| {
            let Running::Alone(alone) = running else {
                return Err(RefusedError::new_err("this Ui is already in a Simulation or a Connection"));
            };
            let mut ui = (**alone).clone();
            ui.invalidate();
            let connection = Connection::new(port, &ui);
            *running = Running::Connected(Box::new(Line { ui, connection, is_idle: false }));
            Ok(())
        })?;
        let shared = Arc::new(Shared { interface: ui.0.clone(), mailbox: Mailbox::default(), is_closed: false.into() });
        let link = Self(shared.clone());
        std::thread::spawn(move || shared.draw());
        Ok(link)
    }

    fn follow_knob(&self, lines: [u32; 3], is_reversed: bool, chip: Option<&str>) -> PyResult<()> {
        let mut knob = Knob::new();
        knob.reversed = is_reversed;
        let knob = GpioKnob::open(chip, lines, knob).map_err(raise)?;
        let shared = self.0.clone();
        std::thread::spawn(move || shared.follow(knob));
        Ok(())
    }

    fn open_port(&self, py: Python<'_>) -> PyResult<()> {
        self.with(py, |line| line.connection.ensure_port(&line.ui))?.map_err(raise)
    }

    fn ensure_up(&self, py: Python<'_>) -> PyResult<()> {
        self.with(py, |line| line.connection.ensure_up(&line.ui))?.map_err(raise)
    }

    fn is_up(&self, py: Python<'_>) -> bool {
        self.with(py, |line| line.connection.is_up()).unwrap_or(false)
    }

    fn try_finish(&self, py: Python<'_>) -> PyResult<bool> {
        let finish = |running: &mut Running| self.0.line(running).map(|line| line.connection.try_finish(&line.ui));
        self.0.interface.work(py, finish).ok_or_else(|| LinkError::new_err("the connection is closed"))?.map_err(raise)
    }

    fn input(&self, py: Python<'_>, input: Input) -> PyResult<()> {
        self.with(py, |line| self.0.input(line, input.into()))
    }

    fn take_event(&self) -> Option<Event> {
        self.0.mailbox.take()
    }

    fn wait_for_event(&self, py: Python<'_>, milliseconds: u64) {
        py.detach(|| self.0.mailbox.wait(std::time::Duration::from_millis(milliseconds)));
    }

    fn is_closed(&self) -> bool {
        self.0.is_closed.load(Ordering::Relaxed)
    }

    fn close(&self, py: Python<'_>) {
        py.detach(|| self.0.close());
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.0.close();
    }
}
