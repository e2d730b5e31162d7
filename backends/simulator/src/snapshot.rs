use std::path::Path;

use dwin_ui_assets::{Picture, SourceImage, inputs, read_file_to_replace};

const MAX_FILE: usize = 64 << 20;

/// With this environment variable set to `1`, a snapshot that differs or is missing is written instead of failing.
pub const ACCEPT_VARIABLE: &str = "DWIN_UI_ACCEPT";

/// Checks `actual` against the PNG file `expected`, or with `accept` makes the file match.
///
/// # Errors
/// A message for the test's output. The actual picture, and one that marks the differences, are written beside
/// `expected` and named in it.
pub fn compare_picture(actual: &Picture, expected: &Path, accept: bool) -> Result<(), String> {
    let actual_path = expected.with_extension("actual.png");
    let difference_path = expected.with_extension("diff.png");
    let decode = |file: Vec<u8>| SourceImage::decode(&file).map_err(|error| error.in_file(expected));
    let stored = read_file_to_replace(expected, MAX_FILE).and_then(decode).map(|image| image.to_picture());
    let same = stored.as_ref().is_ok_and(|stored| stored == actual);
    if same || accept {
        // They are left from an earlier failure, if they are there at all.
        for path in [actual_path, difference_path].iter().filter(|path| inputs::ensure_writable(path).is_ok()) {
            _ = std::fs::remove_file(path);
        }
        return if same { Ok(()) } else { actual.save_png(expected).map_err(|error| error.to_string()) };
    }
    actual.save_png(&actual_path).map_err(|error| error.to_string())?;
    let problem = match stored {
        Err(_) if !expected.exists() => format!("{} is not stored yet", expected.display()),
        Err(error) => error.to_string(),
        Ok(stored) => {
            let dimmed = |color: u16| color >> 2 & 0x39E7;
            let mark = |x, y| actual.get(x, y).filter(|&color| stored.get(x, y) == Some(color)).map_or(0xF81F, dimmed);
            Picture::from_fn(actual.size(), mark).save_png(&difference_path).map_err(|error| error.to_string())?;
            format!(
                "{} pixels differ from {}\n  differences: {}",
                actual.differences(&stored),
                expected.display(),
                difference_path.display()
            )
        }
    };
    Err(format!(
        "{problem}\n  actual: {}\nIf the new picture is right, run again with {ACCEPT_VARIABLE}=1.",
        actual_path.display()
    ))
}

/// Fails the calling test unless `actual` equals the PNG file `expected`. See [`compare_picture`].
#[track_caller]
pub fn assert_picture(actual: &Picture, expected: impl AsRef<Path>) {
    let accept = std::env::var_os(ACCEPT_VARIABLE).is_some_and(|value| value == "1");
    if let Err(message) = compare_picture(actual, expected.as_ref(), accept) {
        panic!("{message}");
    }
}
