//! Tests of the program as people run it.

mod assets;
mod files;
mod projects;
#[cfg(unix)]
mod serial;
mod stock;
mod support;
