//! Tests of the program as people run it.

mod assets;
mod brought;
#[cfg(unix)]
mod doctor;
#[cfg(unix)]
mod families;
mod files;
mod inputs;
#[cfg(unix)]
mod klipper;
mod projects;
mod released;
#[cfg(unix)]
mod running;
#[cfg(unix)]
mod serial;
mod stock;
mod support;
mod testing;
mod upgrade;
