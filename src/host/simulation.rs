use std::collections::VecDeque;
use std::path::Path;

use dwin_ui_assets::{DwinSet, Picture};
use dwin_ui_document::Document;
use dwin_ui_simulator::{Hardware, Simulator};

use super::script::{Script, Step};
use super::{Error, Event, Ui, Value};
use crate::{Cost, Input};

/// The latest events that wait for a check.
const MAX_UNCHECKED: usize = 10_000;

/// A [`Ui`] wired to a simulated panel, with a virtual clock. Each call that changes something sends the update, and
/// returns what it cost.
///
/// ```
/// use dwin_ui::{Simulation, Ui};
///
/// let ui = Ui::parse(r#"Ui(values: {"fan": Number(start: 0, min: 0, max: 9)}, pages: {"home": Number("fan")})"#)?;
/// let mut screen = Simulation::new(ui)?;
/// assert_eq!(screen.set("fan", 7)?.bytes, 22);
/// assert_eq!(screen.set("fan", 7)?.bytes, 0);
/// # Ok::<(), dwin_ui::Error>(())
/// ```
pub struct Simulation {
    pub(super) ui: Ui,
    panel: Simulator,
    events: Vec<Event>,
    /// The events since the last `expect event` or `expect no event`.
    pub(super) unchecked: VecDeque<Event>,
    /// What the last step sent.
    pub(super) last_cost: Cost,
    full_redraw: bool,
}

impl Simulation {
    /// Reads a document and paints its first page.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::new(Ui::load(path)?)
    }

    /// Paints the first page, on a panel that holds the document's own pictures.
    pub fn new(ui: Ui) -> Result<Self, Error> {
        let mut simulation = Self::unpainted(ui, &DwinSet::default());
        simulation.update()?;
        Ok(simulation)
    }

    /// Sends nothing yet. The panel holds `stock`, and over that the document's own pictures.
    pub fn unpainted(mut ui: Ui, stock: &DwinSet) -> Self {
        ui.invalidate();
        Self {
            panel: Self::panel_for(ui.document(), stock),
            ui,
            events: Vec::new(),
            unchecked: VecDeque::new(),
            last_cost: Cost::default(),
            full_redraw: false,
        }
    }

    /// A simulated panel of the model and size that a document was compiled for, with its pictures installed.
    pub fn panel_for(document: &Document, stock: &DwinSet) -> Simulator {
        let wanted = document.panel();
        let mut hardware = Hardware::new(wanted.profile.model, wanted.size, wanted.rotation);
        hardware.checksum = wanted.profile.checksum;
        let has_backgrounds = document.assets().files.iter().any(|file| file.slot == wanted.background_slot);
        let stock_slot = stock.t5l_settings.filter(|_| !has_backgrounds).map(|settings| settings.backgrounds);
        hardware.backgrounds = stock_slot.or(Some(wanted.background_slot));
        let mut panel = Simulator::new(hardware);
        panel.install(stock);
        panel.install(document.assets());
        document.stored_icons().iter().for_each(|&(library, id, size)| panel.expect_icon(library, id, size));
        panel
    }

    /// Makes each step, and each timed change, clear and paint everything.
    pub fn set_full_redraw(&mut self, on: bool) {
        self.full_redraw = on;
    }

    /// The interface.
    pub fn ui(&self) -> &Ui {
        &self.ui
    }

    /// The interface, to change. Call [`update`](Self::update) afterwards.
    pub fn ui_mut(&mut self) -> &mut Ui {
        &mut self.ui
    }

    /// The panel.
    pub fn panel(&mut self) -> &mut Simulator {
        &mut self.panel
    }

    /// Sends all that has changed.
    pub fn update(&mut self) -> Result<Cost, Error> {
        self.update_with(&mut |_| {})
    }

    /// The same, and shows `observe` each frame.
    pub fn update_with(&mut self, observe: &mut dyn FnMut(&[u8])) -> Result<Cost, Error> {
        if self.full_redraw {
            self.ui.repaint();
        }
        let outcome = self.ui.update_with(|frame| {
            observe(frame);
            self.panel.feed(frame);
            let Some(mut fault) = self.panel.take_faults().pop() else { return Ok(()) };
            fault.message += &format!(" ({})", self.panel.hardware().describe(frame));
            Err(Error::Frame(fault))
        });
        self.panel.take_replies();
        let events = self.ui.take_events();
        self.note(events);
        self.last_cost = self.ui.overflow.take().map_or(outcome, |message| Err(Error::Refused(message)))?;
        Ok(self.last_cost)
    }

    fn note(&mut self, events: Vec<Event>) {
        self.unchecked.extend(events.iter().cloned());
        self.unchecked.drain(..self.unchecked.len().saturating_sub(MAX_UNCHECKED));
        self.events.extend(events);
    }

    /// Sets a value.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> Result<Cost, Error> {
        self.ui.set(name, value)?;
        self.update()
    }

    /// Turns the knob, clockwise if `detents` is positive.
    pub fn turn(&mut self, detents: i32) -> Result<Cost, Error> {
        self.step(&Step::Input(Input::Turn(detents)))
    }

    /// Presses the knob.
    pub fn press(&mut self) -> Result<Cost, Error> {
        self.step(&Step::Input(Input::Press))
    }

    /// Takes one step. An `expect` step that does not hold is an error. Snapshots and marks are left to the caller.
    pub fn step(&mut self, step: &Step) -> Result<Cost, Error> {
        self.step_with(step, &mut |_| {})
    }

    /// The same, and shows `observe` each frame.
    pub fn step_with(&mut self, step: &Step, observe: &mut dyn FnMut(&[u8])) -> Result<Cost, Error> {
        match step {
            Step::Wait(milliseconds) => self.wait(*milliseconds, observe),
            Step::Snapshot(_) | Step::Mark(_) => Ok(Cost::default()),
            Step::Expect(expectation) => self.check(expectation, self.last_cost).map(|()| Cost::default()),
            _ => {
                let events = self.ui.apply(step)?;
                self.note(events);
                self.update_with(observe)
            }
        }
    }

    fn wait(&mut self, mut left: u32, observe: &mut dyn FnMut(&[u8])) -> Result<Cost, Error> {
        let mut total = Cost::default();
        while left > 0 {
            let due = self.ui.next_change().filter(|&due| due <= left);
            let passed = due.unwrap_or(left);
            self.ui.advance(passed);
            self.panel.advance(passed);
            left -= passed;
            // A marquee whose text fits counts on, and that is no reason for a full redraw.
            if due.is_some() && (!self.full_redraw || self.ui.clone().update(&mut std::io::sink())?.bytes > 0) {
                total += self.update_with(observe)?;
            }
        }
        self.last_cost = total;
        Ok(total)
    }

    /// Takes the steps of a script, such as `"cw 2\npress"`, and stops at an `expect` step that does not hold. It
    /// compares no snapshot and warns of each; [`test`](Self::test) compares them.
    pub fn run(&mut self, script: &str) -> Result<Cost, Error> {
        let mut total = Cost::default();
        Script::parse("script", script)?.each(|step, _| {
            if let Step::Snapshot(file) = step {
                let warning =
                    format!("`Simulation::run` does not compare the snapshot {file}; `Simulation::test` does");
                // A test has no logger, and this must not pass unseen.
                eprintln!("warning: {warning}");
                self.ui.warn(warning);
            }
            total += self.step(step)?;
            Ok(())
        })?;
        Ok(total)
    }

    /// What the user has done since the last call.
    pub fn take_events(&mut self) -> Vec<Event> {
        std::mem::take(&mut self.events)
    }

    /// What the panel shows.
    pub fn picture(&self) -> Picture {
        self.panel.picture()
    }

    /// Panics unless the panel shows the PNG at `path`. It then writes the actual picture and the difference beside
    /// that, and names them. With `DWIN_UI_ACCEPT=1` in the environment it stores the new picture instead.
    #[track_caller]
    pub fn assert_picture(&self, path: impl AsRef<Path>) {
        dwin_ui_simulator::assert_picture(&self.picture(), path);
    }
}
