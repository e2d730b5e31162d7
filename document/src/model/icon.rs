//! Where an icon's pixels come from.
//!
//! ```
//! use dwin_ui_document::model::{icon, widget};
//!
//! let stock = widget::Icon::new(icon::Stored::new(9).id(13).size((20, 20)));
//! assert_eq!(ron::to_string(&stock)?, "(icon:Stored(library:9,id:13,size:(20,20)))");
//! # Ok::<(), ron::Error>(())
//! ```

use std::path::PathBuf;

use super::{NameOrNumber, record, variants, written_out};
use crate::limits::SCREEN_SIDE;
use crate::term::Term;

variants! {
    /// An icon.
    pub enum Icon("kind of icon", "an icon such as `File(\"flame.png\")`", Term::as_call) {
        Pixels(Pixels),
        File(File),
        Stored(Stored),
        Atlas(Atlas),
        Frames(Frames),
        Bmp(Bmp),
        Symbol(Symbol),
    }
}

written_out!(Icon: Icon, Pixels, File, Stored, Atlas, Frames, Bmp, Symbol);

record! {
    /// One of the Lucide icons, in the colour of text. It needs no file on the panel.
    pub struct Symbol(name) {
        /// Its name, such as `"fan"`.
        name: String = required,
        /// Its width and height. The default is 24.
        size: Option<i32> [8..=255],
    }
}

record! {
    /// A picture file, which `pack` stores on the panel.
    pub struct File(path) {
        /// The file, from the folder of the document.
        path: PathBuf = required,
        /// The size that it is scaled to. The default is its own.
        size: Option<(i32, i32)> [1..=SCREEN_SIDE],
        /// Whether it goes in the atlas and not in the icon library. One of more than 255 pixels a side always does.
        atlas: bool,
        /// Whether only its shape is taken, and drawn in the colour of text.
        tint: bool,
    }
}

record! {
    /// An icon that the panel already holds.
    pub struct Stored(library) {
        /// The slot of its library.
        library: i32 [0..=63] = required,
        /// Its number in that library.
        id: i32 [0..=255] = required,
        /// Its width and height.
        size: (i32, i32) [1..=SCREEN_SIDE] = required,
        /// Whether black is left out.
        transparent: bool,
    }
}

record! {
    /// Part of a full-screen picture.
    pub struct Atlas(picture) {
        /// The name or the slot of the picture.
        picture: NameOrNumber [0..=15] = required,
        /// The part's top left corner.
        at: (i32, i32) = required,
        /// Its width and height.
        size: (i32, i32) [1..=SCREEN_SIDE] = required,
        /// Whether black is left out.
        transparent: bool,
    }
}

record! {
    /// A drawing in the colour of text, which needs no file on the panel.
    pub struct Pixels(rows) {
        /// A text for each row, in which `.` and a space are blank.
        rows: Vec<String> = required,
        /// The side of each pixel. The default is 1.
        scale: Option<i32> [1..=15],
    }
}

record! {
    /// An animation that the panel runs by itself, from `files` or from a stored `library`.
    pub struct Frames(files) {
        /// A picture file for each frame.
        files: Option<Vec<PathBuf>>,
        /// The slot of a stored library.
        library: Option<i32> [0..=63],
        /// The number of its first frame in that library.
        first: Option<i32> [0..=255],
        /// The number of its last frame.
        last: Option<i32> [0..=255],
        /// The size of a frame. For files, the default is that of the first.
        size: Option<(i32, i32)> [1..=SCREEN_SIDE],
        /// The milliseconds between frames. The default is 100.
        interval: Option<i32> [10..=2550],
    }
}

record! {
    /// A BMP file that is built into the program and drawn with fills, so it needs no file on the panel.
    pub struct Bmp(path) {
        /// The file, from the folder of the document.
        path: PathBuf = required,
    }
}
