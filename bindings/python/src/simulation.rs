//! `dwin_ui.Simulation`, and what it gives.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dwin_ui::Error;
use dwin_ui::script::{Script, Step};
use dwin_ui::simulator::{ACCEPT_VARIABLE, compare_picture};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::error::{CheckError, RefusedError, raise};
use crate::event::{Event, Input};
use crate::interface::{Interface, Running};
use crate::ui::Ui;
use crate::value::Value;

#[pyclass(frozen, eq, get_all, module = "dwin_ui")]
#[derive(PartialEq)]
pub struct Cost {
    frames: u32,
    bytes: u32,
}

#[pymethods]
impl Cost {
    fn __repr__(&self) -> String {
        format!("Cost(frames={}, bytes={})", self.frames, self.bytes)
    }
}

#[pyclass(frozen, eq, module = "dwin_ui")]
#[derive(PartialEq)]
pub struct Picture(dwin_ui::assets::Picture);

#[pymethods]
impl Picture {
    #[staticmethod]
    fn load(path: PathBuf) -> PyResult<Self> {
        dwin_ui::assets::Picture::load(path).map(Self).map_err(raise)
    }

    fn size(&self) -> (u16, u16) {
        self.0.size()
    }

    fn get(&self, x: u16, y: u16) -> Option<(u8, u8, u8)> {
        self.0.get(x, y).map(|color| dwin_ui::assets::rgb888(color).into())
    }

    fn to_png<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Ok(PyBytes::new(py, &self.0.to_png().map_err(raise)?))
    }

    fn save_png(&self, path: PathBuf) -> PyResult<()> {
        self.0.save_png(path).map_err(raise)
    }

    fn _repr_png_<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        self.to_png(py)
    }
}

#[pyclass(frozen, module = "dwin_ui")]
pub struct Simulation(Arc<Interface>);

/// Python's own view of the environment, which pytest's `monkeypatch` changes too.
fn is_accepting(py: Python<'_>) -> PyResult<bool> {
    py.import("os")?.call_method1("getenv", (ACCEPT_VARIABLE,))?.eq("1")
}

impl Simulation {
    fn with<T: Send>(&self, py: Python<'_>, act: impl FnOnce(&mut dwin_ui::Simulation) -> T + Send) -> T {
        self.0.work(py, |running| match running {
            Running::Simulated(simulation) => act(simulation),
            _ => unreachable!("an interface stays simulated once it is"),
        })
    }

    fn send(
        &self,
        py: Python<'_>,
        act: impl FnOnce(&mut dwin_ui::Simulation) -> Result<dwin_ui::Cost, Error> + Send,
    ) -> PyResult<Cost> {
        self.with(py, act).map(|cost| Cost { frames: cost.frames, bytes: cost.bytes }).map_err(raise)
    }
}

#[pymethods]
impl Simulation {
    #[new]
    fn new(py: Python<'_>, ui: &Ui) -> PyResult<Self> {
        ui.0.work(py, |running| {
            let Running::Alone(alone) = running else {
                return Err(RefusedError::new_err("this Ui is already in a Simulation or a Connection"));
            };
            *running = Running::Simulated(Box::new(dwin_ui::Simulation::new((**alone).clone()).map_err(raise)?));
            Ok(Self(ui.0.clone()))
        })
    }

    #[staticmethod]
    #[pyo3(signature = (path, *, model=None, size=None))]
    fn load(py: Python<'_>, path: PathBuf, model: Option<&str>, size: Option<(u16, u16)>) -> PyResult<Self> {
        Self::new(py, &Ui::load(py, path, model, size, None)?)
    }

    #[getter]
    fn ui(&self) -> Ui {
        Ui(self.0.clone())
    }

    fn update(&self, py: Python<'_>) -> PyResult<Cost> {
        self.send(py, dwin_ui::Simulation::update)
    }

    fn set(&self, py: Python<'_>, name: &str, value: &Bound<'_, PyAny>) -> PyResult<Cost> {
        let value = Value::read(name, value)?;
        self.send(py, |simulation| simulation.set(name, value))
    }

    fn turn(&self, py: Python<'_>, detents: i32) -> PyResult<Cost> {
        self.input(py, Input::Turn { detents })
    }

    fn press(&self, py: Python<'_>) -> PyResult<Cost> {
        self.input(py, Input::Press {})
    }

    fn input(&self, py: Python<'_>, input: Input) -> PyResult<Cost> {
        self.send(py, |simulation| simulation.step(&Step::Input(input.into())))
    }

    fn wait(&self, py: Python<'_>, milliseconds: u32) -> PyResult<Cost> {
        self.send(py, |simulation| simulation.step(&Step::Wait(milliseconds)))
    }

    fn run(&self, py: Python<'_>, script: &str) -> PyResult<Cost> {
        self.send(py, |simulation| simulation.run(script))
    }

    fn test(&self, py: Python<'_>, script: PathBuf) -> PyResult<()> {
        let accept = is_accepting(py)?;
        let steps = Script::load(&script).map_err(raise)?;
        let report =
            self.with(py, |simulation| simulation.test_with(&steps, script.parent().unwrap_or(Path::new("")), accept));
        if report.failures.is_empty() { Ok(()) } else { Err(CheckError::new_err(report.failures.to_string())) }
    }

    fn take_events(&self, py: Python<'_>) -> Vec<Event> {
        self.with(py, |simulation| {
            let events = simulation.take_events();
            Event::all_of(simulation.ui(), events)
        })
    }

    fn texts(&self, py: Python<'_>) -> Vec<String> {
        self.with(py, dwin_ui::Simulation::texts)
    }

    fn focused_text(&self, py: Python<'_>) -> Option<String> {
        self.with(py, dwin_ui::Simulation::focused_text)
    }

    fn picture(&self, py: Python<'_>) -> Picture {
        Picture(self.with(py, |simulation| simulation.picture()))
    }

    fn assert_picture(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        compare_picture(&self.picture(py).0, &path, is_accepting(py)?).map_err(CheckError::new_err)
    }
}
