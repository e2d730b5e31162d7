//! `dwin_ui.Ui`.

use std::ffi::CString;

use std::path::PathBuf;
use std::sync::Arc;

use dwin_ui::assets::SourceImage;
use dwin_ui::document::Diagnostics;
use dwin_ui::{Document, Error, Loader};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyMapping};

use crate::error::{DocumentWarning, RefusedError, raise};
use crate::event::{Event, Input};
use crate::interface::{Interface, Running};
use crate::value::Value;

#[pyclass(frozen, module = "dwin_ui")]
pub struct Ui(pub Arc<Interface>);

/// What stands in for a document's own `panel`.
pub struct PanelChoice<'a> {
    pub model: Option<&'a str>,
    pub size: Option<(u16, u16)>,
    pub baud: Option<u32>,
}

impl PanelChoice<'_> {
    pub fn read(
        self,
        py: Python<'_>,
        read: impl FnOnce(Loader) -> Result<Document, Diagnostics> + Send,
    ) -> PyResult<Ui> {
        if self.size.is_some_and(|(width, height)| !Loader::SIDES.contains(&width) || !Loader::SIDES.contains(&height))
        {
            return Err(RefusedError::new_err(format!("each side of `size` must be in {:?}", Loader::SIDES)));
        }
        if self.baud.is_some_and(|baud| !Loader::BAUD_RATES.contains(&baud)) {
            return Err(RefusedError::new_err(format!("`baud` must be in {:?}", Loader::BAUD_RATES)));
        }
        let document = py.detach(|| read(self.loader()?)).map_err(raise)?;
        for warning in document.warnings().iter() {
            let message = CString::new(warning.to_string().replace('\0', ""))?;
            PyErr::warn(py, &py.get_type::<DocumentWarning>(), &message, 1)?;
        }
        Ok(Ui(Arc::new(Interface::new(Running::Alone(Box::new(dwin_ui::Ui::new(document)))))))
    }

    fn loader(&self) -> Result<Loader, Diagnostics> {
        let mut loader = Loader::new();
        if let Some(model) = self.model {
            loader = loader.model(model)?;
        }
        if let Some((width, height)) = self.size {
            loader = loader.size(width, height);
        }
        if let Some(baud) = self.baud {
            loader = loader.baud(baud);
        }
        Ok(loader)
    }
}

impl Ui {
    fn with<T: Send>(&self, py: Python<'_>, act: impl FnOnce(&mut dwin_ui::Ui) -> T + Send) -> T {
        self.0.quickly(py, |running| act(running.ui()))
    }

    fn try_with<T: Send>(
        &self,
        py: Python<'_>,
        act: impl FnOnce(&mut dwin_ui::Ui) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        self.with(py, act).map_err(raise)
    }
}

#[pymethods]
impl Ui {
    #[staticmethod]
    #[pyo3(signature = (path, *, model=None, size=None, baud=None))]
    pub fn load(
        py: Python<'_>,
        path: PathBuf,
        model: Option<&str>,
        size: Option<(u16, u16)>,
        baud: Option<u32>,
    ) -> PyResult<Self> {
        PanelChoice { model, size, baud }.read(py, |loader| loader.load(path))
    }

    #[staticmethod]
    #[pyo3(signature = (source, *, model=None, size=None, baud=None))]
    fn parse(
        py: Python<'_>,
        source: &str,
        model: Option<&str>,
        size: Option<(u16, u16)>,
        baud: Option<u32>,
    ) -> PyResult<Self> {
        PanelChoice { model, size, baud }.read(py, |loader| loader.parse("document", source))
    }

    fn set(&self, py: Python<'_>, name: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let value = Value::read(name, value)?;
        self.try_with(py, |ui| ui.set(name, value))
    }

    fn set_all(&self, py: Python<'_>, values: &Bound<'_, PyMapping>) -> PyResult<()> {
        let pairs: Vec<(String, Bound<'_, PyAny>)> = values.items()?.extract()?;
        let values =
            pairs.iter().map(|(name, value)| Ok((name, Value::read(name, value)?))).collect::<PyResult<Vec<_>>>()?;
        self.try_with(py, |ui| ui.set_all(&values))
    }

    fn get(&self, py: Python<'_>, name: &str) -> PyResult<Value> {
        self.try_with(py, |ui| ui.get(name)).map(Value)
    }

    fn set_picture(&self, py: Python<'_>, name: &str, picture: &Bound<'_, PyAny>) -> PyResult<()> {
        let image = if let Ok(path) = picture.extract::<PathBuf>() {
            py.detach(|| SourceImage::load(&path))
        } else {
            let file = picture.extract::<PyBackedBytes>().or_else(|_| png_of_pillow(picture))?;
            py.detach(|| SourceImage::decode(&file))
        };
        let image = image.map_err(raise)?;
        self.0.work(py, |running| running.ui().set_picture(name, &image)).map_err(raise)
    }

    fn input(&self, py: Python<'_>, input: Input) -> Vec<Event> {
        self.with(py, |ui| {
            let events = ui.input(input.into());
            Event::all_of(ui, events)
        })
    }

    fn show(&self, py: Python<'_>, page: &str) -> PyResult<()> {
        self.try_with(py, |ui| ui.show(page))
    }

    fn page(&self, py: Python<'_>) -> String {
        self.with(py, |ui| ui.page().into())
    }

    fn focus(&self, py: Python<'_>, name: &str) -> PyResult<()> {
        self.try_with(py, |ui| ui.focus(name))
    }

    fn cursor(&self, py: Python<'_>, name: &str) -> PyResult<Option<u32>> {
        self.try_with(py, |ui| ui.cursor(name))
    }

    fn set_cursor(&self, py: Python<'_>, name: &str, row: u32) -> PyResult<()> {
        self.try_with(py, |ui| ui.set_cursor(name, row))
    }

    fn row(&self, py: Python<'_>, name: &str, row: u32) -> PyResult<String> {
        self.try_with(py, |ui| ui.row(name, row))
    }

    fn set_backlight(&self, py: Python<'_>, level: u8) {
        self.with(py, |ui| ui.set_backlight(level));
    }

    fn dim_after(&self, py: Python<'_>, milliseconds: u32, level: u8) {
        self.with(py, |ui| ui.dim_after(milliseconds, level));
    }

    fn set_healing(&self, py: Python<'_>, percent: u8) {
        self.with(py, |ui| ui.set_healing(percent));
    }

    fn save<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &self.with(py, |ui| ui.save()))
    }

    fn restore(&self, py: Python<'_>, saved: PyBackedBytes) -> usize {
        self.with(py, |ui| ui.restore(&saved).values)
    }

    fn take_warnings(&self, py: Python<'_>) -> Vec<String> {
        self.with(py, dwin_ui::Ui::take_warnings)
    }
}

/// Pillow is not imported: anything with its methods will do.
fn png_of_pillow(image: &Bound<'_, PyAny>) -> PyResult<PyBackedBytes> {
    if !image.hasattr("convert")? {
        return Err(PyTypeError::new_err("a picture is a path, the bytes of a file, or a Pillow image"));
    }
    let file = image.py().import("io")?.call_method0("BytesIO")?;
    image.call_method1("convert", ("RGBA",))?.call_method1("save", (&file, "PNG"))?;
    Ok(file.call_method0("getvalue")?.extract()?)
}
