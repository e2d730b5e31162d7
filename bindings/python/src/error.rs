//! Errors as the exceptions of `dwin_ui.errors`.

use dwin_ui::Error;
use pyo3::{PyErr, import_exception};

import_exception!(dwin_ui.errors, AssetError);
import_exception!(dwin_ui.errors, CheckError);
import_exception!(dwin_ui.errors, DocumentWarning);
import_exception!(dwin_ui.errors, LinkError);
import_exception!(dwin_ui.errors, RefusedError);
import_exception!(dwin_ui.errors, SourceError);
import_exception!(dwin_ui.errors, UnknownError);

pub fn raise(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let message = error.to_string();
    match error {
        Error::Source(_) => SourceError::new_err(message),
        Error::Unknown(_) => UnknownError::new_err(message),
        Error::Asset(_) => AssetError::new_err(message),
        Error::Link(_) | Error::Io(_) => LinkError::new_err(message),
        Error::Frame(_) | Error::Unmet { .. } | Error::Snapshot(_) => CheckError::new_err(message),
        _ => RefusedError::new_err(message),
    }
}
