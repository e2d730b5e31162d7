//! The pages, which are built into the program.

use dwin_ui::document::Diagnostics;
use dwin_ui::{Document, Loader};

macro_rules! files {
    ($($path:literal,)*) => {
        [$(($path, include_str!(concat!("../screens/", $path))),)*]
    };
}

/// The path and the text of each file. The first includes the others.
pub const FILES: &[(&str, &str)] = &files![
    "klipper.ron",
    "values.ron",
    "parts.ron",
    "home.ron",
    "print.ron",
    "files.ron",
    "prepare.ron",
    "calibrate.ron",
    "macros.ron",
    "system.ron",
    "languages/en.ron",
    "languages/de.ron",
    "languages/es.ron",
    "languages/zh.ron",
];

/// The name of the file that includes the others.
pub const MAIN: &str = FILES[0].0;

/// Compiles them for the loader's panel.
pub fn load(loader: Loader) -> Result<Document, Diagnostics> {
    FILES.iter().fold(loader, |loader, (path, text)| loader.embed(path, text)).parse(MAIN, FILES[0].1)
}
