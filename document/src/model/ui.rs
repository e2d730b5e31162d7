//! A whole document, and its panel.

use std::path::PathBuf;

use super::data::Data;
use super::format::{Format, Reader};
use super::{Icon, Map, NameOrNumber, Style, Value, Widget, keywords, record, serde_by_format};
use crate::limits::SCREEN_SIDE;
use crate::report::Checked;
use crate::syntax::VERSION;
use crate::term::Term;

record! {
    /// A whole document. The [module](super) has an example.
    pub struct Ui {
        /// The version of the format. A document that does not give it is version 1.
        version: Option<i32> [1..=VERSION],
        /// Other files whose components, styles, values, languages, pages, fonts, icons, pictures and themes it takes.
        include: Vec<PathBuf>,
        /// The panel that it is for. The default is that of a stock Ender 3 V2.
        panel: Option<Panel>,
        /// What the application and the user can change, by name.
        values: Map<Value>,
        /// More values to keep over a restart, such as the built-in `theme` and `language`.
        persist: Vec<String>,
        /// The milliseconds for which presses and touches are ignored after the application changes the page, a
        /// dialog or what is under the focus. The default is 0.
        guard: Option<i32> [0..=60_000],
        /// Colours that are added to every theme, or changed in it.
        colors: Map<String>,
        /// The colours that each theme changes. A new theme starts from `dark`.
        themes: Map<Map<String>>,
        /// The theme at the start. The default is the first that the document adds, or else `dark`.
        theme: Option<String>,
        /// `Modern` or `Classic`: how widgets look where nothing else is said. Version 1 has `Classic` by default.
        defaults: Option<Defaults>,
        /// Smooth fonts by name.
        fonts: Map<Font>,
        /// The font of text that names no other. The default is the panel's font 1.
        font: Option<NameOrNumber> [0..=9],
        /// Styles by name.
        styles: Map<Style>,
        /// The strings of each language, by key.
        languages: Map<Map<String>>,
        /// The language at the start. The default is the first.
        language: Option<String>,
        /// The languages that write a comma before decimals.
        decimal_comma: Vec<String>,
        /// The languages that run from right to left, which mirror rows and alignment.
        right_to_left: Vec<String>,
        /// Characters that text values may hold, so that firmware carries their glyphs.
        characters: Option<String>,
        /// Icons by name.
        icons: Map<Icon>,
        /// Full-screen pictures by name, each `File("sky.png")` or `Stored(slot)`.
        pictures: Map<Picture> [0..=15],
        /// The picture file that the panel shows at power-on.
        boot: Option<PathBuf>,
        /// A widget for each page, by name. The first is shown first.
        pages: Map<Widget> = required,
    }
}

keywords! {
    /// How widgets look where a document says nothing else.
    ///
    /// ```
    /// use dwin_ui_document::model::{Defaults, Ui};
    ///
    /// assert_eq!(Ui::new().defaults(Defaults::Classic).defaults, Some(Defaults::Classic));
    /// ```
    pub enum Defaults {
        /// Round switches, joined charts that find their range, centred gauges, and toasts that are banners.
        #[default]
        Modern,
        /// As in version 1. It is plainer, and takes fewer bytes.
        Classic,
    }
}

impl Ui {
    /// An empty document in the newest version of the format.
    pub fn new() -> Self {
        Self::default().version(VERSION)
    }

    /// Declares one more value.
    pub fn value(mut self, name: impl Into<String>, value: impl Into<Value>) -> Self {
        self.values.push(name, value);
        self
    }

    /// Adds one more page.
    pub fn page(mut self, name: impl Into<String>, root: impl Into<Widget>) -> Self {
        self.pages.push(name, root);
        self
    }
}

record! {
    /// The panel that a document is for.
    ///
    /// ```
    /// use dwin_ui_document::model::{Panel, Ui};
    ///
    /// let ui = Ui::new().panel(Panel::default().model("tjc").size((480, 272)).lacks(["MoveArea"]));
    /// assert_eq!(ron::to_string(&ui.panel.unwrap())?, r#"(model:"tjc",size:(480,272),lacks:["MoveArea"])"#);
    /// # Ok::<(), ron::Error>(())
    /// ```
    pub struct Panel {
        /// The name of a built-in model. The default is `"t5uic1"`.
        model: Option<String>,
        /// Its width and height as it is mounted. The default is the model's usual size.
        size: Option<(i32, i32)> [16..=SCREEN_SIDE],
        /// 0, 90, 180 or 270 degrees. The default is 90 for `(272, 480)`, or else 0.
        rotation: Option<i32> [i32::MIN..=i32::MAX],
        /// The baud rate of the serial link. The default is 115200.
        baud: Option<i32> [1200..=4_000_000],
        /// `true` for the model's checksum, if it has one. `t5uic1-v2.3` also takes `HighFirst`, the other byte order.
        crc: Option<Checksum>,
        /// Whether it has a touch screen. The default is the model's.
        touch: Option<bool>,
        /// Whether to send only the forms of command that shipped printer firmware sends.
        careful: bool,
        /// The capabilities that it does not have, by name or by T5UIC1 opcode.
        lacks: Vec<NameOrNumber> [0..=0x7F],
        /// The fonts that it has. The default is the model's.
        fonts: Option<Vec<i32>> [0..=9],
        /// The flash slots that `pack` and `upload` leave alone.
        keep_slots: Option<Vec<i32>> [0..=15],
        /// The slot of a T5L's backgrounds, which its settings must name too. The default is 32.
        background_slot: Option<i32> [16..=63],
        /// The slot of a T5L's icons. The default is 29.
        icon_slot: Option<i32> [16..=63],
    }
}

record! {
    /// A proportional, anti-aliased font.
    ///
    /// ```
    /// use dwin_ui_document::model::{Font, Ui};
    ///
    /// let ui = Ui::new().fonts([("body", Font::new(18))]).font("body");
    /// assert!(ui.fonts.get("body").is_some());
    /// ```
    pub struct Font(size) {
        /// Its pixels to the em.
        size: i32 [6..=160] = required,
        /// TrueType or OpenType files. Each character comes from the first that has it, or else from DejaVu Sans.
        files: Vec<PathBuf>,
        /// Whether the built-in DejaVu Sans is bold.
        bold: bool,
        /// The characters of text values that are stored one by one. The default is the document's `characters`.
        characters: Option<String>,
    }
}

/// Whether frames carry a checksum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Checksum {
    /// Written `false`.
    #[default]
    Off,
    /// The model's own. It is written `true`.
    On,
    /// The same CRC with its high byte first.
    HighFirst,
}

serde_by_format!(Checksum);

impl From<bool> for Checksum {
    fn from(on: bool) -> Self {
        if on { Self::On } else { Self::Off }
    }
}

impl Format for Checksum {
    fn read(term: &Term, _: &Reader<'_>) -> Checked<Self> {
        term.keyword(&[("false", Self::Off), ("true", Self::On), ("HighFirst", Self::HighFirst)])
    }

    fn write(&self) -> Data {
        if *self == Self::HighFirst { Data::Word("HighFirst") } else { Data::Flag(*self == Self::On) }
    }
}

/// A full-screen picture.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Picture {
    /// A picture file, which `pack` stores on the panel.
    File(PathBuf),
    /// The picture that the panel holds in this slot.
    Stored(i32),
}

serde_by_format!(Picture);

impl Default for Picture {
    fn default() -> Self {
        Self::Stored(0)
    }
}

impl Format for Picture {
    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self> {
        let call = term.as_call();
        match (call.head(), call.fields()) {
            (Some("File"), [path]) => PathBuf::read(&path.term, reader).map(Self::File),
            (Some("Stored"), [slot]) => i32::read(&slot.term, reader).map(Self::Stored),
            _ => Err(term.expected("a picture such as `File(\"sky.png\")` or `Stored(2)`")),
        }
    }

    fn write(&self) -> Data {
        match self {
            Self::File(path) => Data::Newtype("File", Box::new(path.write())),
            Self::Stored(slot) => Data::Newtype("Stored", Box::new(slot.write())),
        }
    }
}
