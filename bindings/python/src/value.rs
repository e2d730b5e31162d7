//! Python's objects as values, and back.

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyByteArray, PyBytes, PyDict, PyFloat, PyInt, PyString};

use crate::error::RefusedError;

/// The most rows, or cells of a grid, that are taken, so that an endless iterator is an error.
const MAX_ITEMS: usize = 1_000_000;

#[derive(Clone, PartialEq)]
pub struct Value(pub dwin_ui::Value);

#[pyclass(frozen, eq, get_all, module = "dwin_ui")]
#[derive(PartialEq)]
pub struct ListRow {
    text: String,
    icon: Option<String>,
    color: Option<String>,
    enabled: bool,
}

#[pymethods]
impl ListRow {
    #[new]
    #[pyo3(signature = (text, *, icon=None, color=None, enabled=true))]
    fn new(text: String, icon: Option<String>, color: Option<String>, enabled: bool) -> Self {
        Self { text, icon, color, enabled }
    }
}

impl ListRow {
    fn to_rust(&self) -> dwin_ui::ListRow {
        let mut row = dwin_ui::ListRow::new(&self.text).enabled(self.enabled);
        row.icon.clone_from(&self.icon);
        row.color.clone_from(&self.color);
        row
    }
}

impl Value {
    /// An error names the value that it was meant for.
    pub fn read(name: &str, object: &Bound<'_, PyAny>) -> PyResult<dwin_ui::Value> {
        read(object)?.ok_or_else(|| {
            let kind = object.get_type().name().map_or_else(|_| "object".into(), |kind| kind.to_string());
            PyTypeError::new_err(format!(
                "`{name}` cannot be set to this {kind}; give a number, a bool, a str, None, rows of text or rows of numbers"
            ))
        })
    }
}

fn read(object: &Bound<'_, PyAny>) -> PyResult<Option<dwin_ui::Value>> {
    Ok(Some(if object.is_none() {
        dwin_ui::Value::Missing
    } else if let Ok(flag) = object.cast::<PyBool>() {
        flag.is_true().into()
    } else if object.is_instance_of::<PyFloat>() || object.is_instance_of::<PyInt>() {
        // An integer that no float can hold is out of any range.
        object.extract().unwrap_or(f64::MAX).into()
    } else if object.is_instance_of::<PyString>() {
        text(object)?.into()
    } else if object.is_instance_of::<PyBytes>()
        || object.is_instance_of::<PyByteArray>()
        || object.is_instance_of::<PyDict>()
    {
        return Ok(None);
    } else if object.try_iter().is_ok() {
        return rows(object);
    } else if let Ok(flag) = object.extract::<bool>() {
        // It is NumPy's.
        flag.into()
    } else {
        return Ok(object.extract::<f64>().ok().map(Into::into));
    }))
}

/// A file's name that was not UTF-8 has lone surrogates, which are shown as marks and not refused.
fn text(object: &Bound<'_, PyAny>) -> PyResult<String> {
    Ok(object.cast::<PyString>()?.to_string_lossy().into_owned())
}

fn items<'py>(object: &Bound<'py, PyAny>, room: &mut usize) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let items: Vec<_> = object.try_iter()?.take(*room + 1).collect::<PyResult<_>>()?;
    let too_many = || RefusedError::new_err(format!("a value takes no more than {MAX_ITEMS} rows or cells"));
    *room = room.checked_sub(items.len()).ok_or_else(too_many)?;
    Ok(items)
}

fn rows(object: &Bound<'_, PyAny>) -> PyResult<Option<dwin_ui::Value>> {
    let mut room = MAX_ITEMS;
    let rows = items(object, &mut room)?;
    if rows.iter().all(|row| row.is_instance_of::<PyString>()) {
        return Ok(Some(dwin_ui::Value::Rows(rows.iter().map(text).collect::<PyResult<_>>()?)));
    }
    if rows.iter().any(|row| row.is_instance_of::<PyString>() || row.is_instance_of::<ListRow>()) {
        let styled = |row: &Bound<'_, PyAny>| match row.cast::<ListRow>() {
            Ok(row) => Some(row.get().to_rust()),
            Err(_) => text(row).ok().map(dwin_ui::ListRow::new),
        };
        return Ok(rows.iter().map(styled).collect());
    }
    if rows.iter().any(|row| row.try_iter().is_err()) {
        return Ok(None);
    }
    let grid: Vec<_> = rows.iter().map(|row| items(row, &mut room)).collect::<PyResult<_>>()?;
    let number = |cell: &Bound<'_, PyAny>| cell.extract::<Option<f64>>().ok().map(|number| number.unwrap_or(f64::NAN));
    let numbers: Option<Vec<Vec<f64>>> = grid.iter().map(|cells| cells.iter().map(number).collect()).collect();
    Ok(numbers.map(dwin_ui::Value::grid))
}

impl FromPyObject<'_, '_> for Value {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Self::read("value", &object).map(Self)
    }
}

impl<'py> IntoPyObject<'py> for Value {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    /// A whole number is an `int`, as in the JSON of `dwin-ui run`.
    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0 {
            dwin_ui::Value::Number(number) if number == f64::from(number as i32) => {
                (number as i32).into_bound_py_any(py)
            }
            dwin_ui::Value::Number(number) => number.into_bound_py_any(py),
            dwin_ui::Value::Flag(is_on) => is_on.into_bound_py_any(py),
            dwin_ui::Value::Text(text) => text.into_bound_py_any(py),
            dwin_ui::Value::Rows(rows) => rows.into_bound_py_any(py),
            _ => Ok(py.None().into_bound(py)),
        }
    }
}
