use std::path::Path;

use dwin_ui_assets::Picture;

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
    let stored = Picture::load(expected);
    let same = stored.as_ref().is_ok_and(|stored| stored == actual);
    if same || accept {
        // They are left from an earlier failure, if they are there at all.
        _ = (std::fs::remove_file(actual_path), std::fs::remove_file(difference_path));
        return if same { Ok(()) } else { actual.save_png(expected).map_err(|error| error.to_string()) };
    }
    actual.save_png(&actual_path).map_err(|error| error.to_string())?;
    let problem = match stored {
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
