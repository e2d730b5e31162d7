//! The native part of the `dwin_ui` module. `python/dwin_ui/_native.pyi` documents it.

mod error;
mod event;
mod interface;
mod link;
mod simulation;
mod ui;
mod value;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use dwin_ui_cli::Invocation;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        event::{Event, Input},
        link::Link,
        simulation::{Cost, Picture, Simulation},
        ui::Ui,
        value::ListRow,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_program(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| dwin_ui_cli::run(&Invocation { program, arguments, has_python_module: true }))
    }
}
