//! What the user does, and what comes of it.

use dwin_ui::LinkEvent;
use pyo3::prelude::*;

use crate::value::Value;

#[pyclass(frozen, eq, from_py_object, module = "dwin_ui")]
#[derive(Clone, Copy, PartialEq)]
pub enum Input {
    Turn { detents: i32 },
    Press {},
    LongPress {},
    Back {},
    Touch { x: u16, y: u16 },
    Hold { x: u16, y: u16 },
    Lift { x: u16, y: u16 },
}

impl From<Input> for dwin_ui::Input {
    fn from(input: Input) -> Self {
        match input {
            Input::Turn { detents } => Self::Turn(detents),
            Input::Press {} => Self::Press,
            Input::LongPress {} => Self::LongPress,
            Input::Back {} => Self::Back,
            Input::Touch { x, y } => Self::Touch(x, y),
            Input::Hold { x, y } => Self::Hold(x, y),
            Input::Lift { x, y } => Self::Lift(x, y),
        }
    }
}

#[pymethods]
impl Input {
    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        variant_repr(this.as_any())
    }
}

#[pyclass(frozen, eq, module = "dwin_ui")]
#[derive(PartialEq)]
pub enum Event {
    Action { name: String },
    Changed { name: String, value: Value },
    Page { name: String },
    Selected { name: String, row: u32, text: String },
    Cancelled { name: String },
    Woke {},
    Link { state: String },
    Lagged { count: u64 },
}

#[pymethods]
impl Event {
    fn __repr__(this: &Bound<'_, Self>) -> PyResult<String> {
        variant_repr(this.as_any())
    }
}

impl Event {
    /// A selected row's text is read now, as the list may have changed by the time that the event is taken.
    pub fn all_of(ui: &dwin_ui::Ui, events: Vec<dwin_ui::Event>) -> Vec<Self> {
        let convert = |event| match event {
            dwin_ui::Event::Action(name) => Some(Self::Action { name }),
            dwin_ui::Event::Changed(name, value) => Some(Self::Changed { name, value: Value(value) }),
            dwin_ui::Event::Page(name) => Some(Self::Page { name }),
            dwin_ui::Event::Selected(name, row) => {
                Some(Self::Selected { text: ui.row(&name, row).unwrap_or_default(), name, row })
            }
            dwin_ui::Event::Cancelled(name) => Some(Self::Cancelled { name }),
            dwin_ui::Event::Woke => Some(Self::Woke {}),
            _ => None,
        };
        events.into_iter().filter_map(convert).collect()
    }

    pub fn of_link(event: LinkEvent) -> Self {
        let state = match event {
            LinkEvent::Up => "up",
            LinkEvent::Reset => "reset",
            _ => "down",
        };
        Self::Link { state: state.into() }
    }
}

/// The call that makes it, such as `Event.Action('boost')`.
fn variant_repr(variant: &Bound<'_, PyAny>) -> PyResult<String> {
    let names: Vec<String> = variant.getattr("__match_args__")?.extract()?;
    let fields =
        names.iter().map(|name| Ok(variant.getattr(name)?.repr()?.to_string())).collect::<PyResult<Vec<_>>>()?;
    Ok(format!("{}({})", variant.get_type().qualname()?, fields.join(", ")))
}
