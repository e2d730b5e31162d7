//! One running document, which Python's threads share with the thread that draws it.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use dwin_ui::{Simulation, Ui};
use pyo3::Python;

use crate::link::Line;

/// What it is drawn on.
pub enum Running {
    Alone(Box<Ui>),
    Simulated(Box<Simulation>),
    Connected(Box<Line>),
}

impl Running {
    pub fn ui(&mut self) -> &mut Ui {
        match self {
            Self::Alone(ui) => ui,
            Self::Simulated(simulation) => simulation.ui_mut(),
            Self::Connected(line) => &mut line.ui,
        }
    }
}

pub struct Interface {
    running: Mutex<Running>,
    /// Wakes the thread that draws.
    pub changed: Condvar,
}

impl Interface {
    pub fn new(running: Running) -> Self {
        Self { running: Mutex::new(running), changed: Condvar::new() }
    }

    /// It may wait, so the caller must not hold the GIL.
    pub fn lock(&self) -> MutexGuard<'_, Running> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For work that may be slow. Other Python threads go on meanwhile.
    pub fn work<T: Send>(&self, py: Python<'_>, act: impl FnOnce(&mut Running) -> T + Send) -> T {
        py.detach(|| self.act(self.lock(), act))
    }

    /// For work that is quick. It keeps the GIL unless it must wait, as getting that back can take milliseconds.
    pub fn quickly<T: Send>(&self, py: Python<'_>, act: impl FnOnce(&mut Running) -> T + Send) -> T {
        match self.running.try_lock() {
            Ok(running) => self.act(running, act),
            Err(_) => self.work(py, act),
        }
    }

    fn act<T>(&self, mut running: MutexGuard<'_, Running>, act: impl FnOnce(&mut Running) -> T) -> T {
        let outcome = act(&mut running);
        if let Running::Connected(line) = &mut *running
            && line.must_wake()
        {
            self.changed.notify_all();
        }
        outcome
    }
}
