//! Random documents, and random things to do with them.

use dwin_ui::assets::SourceImage;
use dwin_ui::script::Step;
use dwin_ui::{Brush, CustomWidget, Input, ListRow, Loader, Ui, Value};
use embedded_graphics::pixelcolor::raw::RawU16;
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{Circle, PrimitiveStyle};
use fastrand::Rng;

const VALUES: &str = r#"
    "a": Number(start: 5, min: 0, max: 120), "b": Number(start: 0.25, min: -2.00, max: 2.00, step: 0.05), "c": Number(7),
    "f": Flag(true), "g": Flag(false), "ask": Flag(false), "pick": Choice(["one", "second", "trois é"]),
    "t": Text(start: "hello", capacity: 90), "u": Text(start: "x", capacity: 30),
    "s": Series(length: 20), "r": Series(length: 20), "m": Reading(1.5, min: 0, max: "a", stale: 900),
    "d": Number(min: "b", max: "a + 3", step: 2, wrap: true, live: true, persist: true),
    "rows": List(rows: 3, follow: true, capacity: 20, icons: ["dot", "cross"],
        start: ["a\t1", (text: "bb\t22", icon: "dot", color: "good"), (text: "c", enabled: false), "dd\t4", "e"]),
"#;
const TEXTS: [&str; 15] = [
    "שלום 12 ok",
    "مرحبا",
    "1 2.5 -3\n0 x 9; 4",
    "",
    "i",
    "Nozzle",
    "a b  c",
    "100%",
    "Größe 5°",
    "温度 ok",
    "Привет",
    "a long line of words that will not fit anywhere",
    "two\nlines",
    "\0😀\u{200B}",
    "WWWW",
];
const FONTS: [&str; 8] = ["0", "1", "2", "3", "4", "\"small\"", "\"small\"", "\"bold\""];
const COLORS: [&str; 8] = ["accent", "text", "surface", "background", "red", "#cc3319", "#c3618c", "black"];
const CONDITIONS: [&str; 10] =
    ["f", "g", "!f", "a > 40", "b < 0", "pick == second", "g || a < 10", "missing(m)", "m < 9", "(a - 9) / b > d"];

struct Meter;

impl CustomWidget for Meter {
    fn paint(&self, brush: &mut Brush<'_, '_>) {
        let level = brush.value(0).units;
        let color = brush.color();
        brush.fill(level / 4, 2, 9, 30, 0x07E0);
        brush.outline(0, 0, 12 + level / 3, 20, color);
        brush.text(level % 7, 1, 1, 0xFFFF, if level % 2 == 0 { "ab" } else { "aä" });
    }
}

pub struct Dice(pub Rng);

impl Dice {
    fn one_of<T: Copy>(&mut self, all: &[T]) -> T {
        all[self.0.usize(..all.len())]
    }

    fn maybe(&mut self, one_in: u8, field: impl FnOnce(&mut Self) -> String) -> String {
        if self.0.u8(..one_in) == 0 { field(self) + ", " } else { String::new() }
    }

    fn text(&mut self) -> String {
        let value = self.one_of(&[
            "",
            "",
            "{a}",
            "{b:+6.2} ",
            "{c:04}",
            "{t}",
            "{u}",
            "{pick}",
            "{f}",
            "{a:hh:mm}",
            "{@word}",
            "{m}",
            "{c:h:mm:ss}",
            "{c * 100 / a:.1}",
        ]);
        format!("{:?}", format!("{value}{}", self.one_of(&TEXTS)))
    }

    fn several(&mut self, most: usize, mut each: impl FnMut(&mut Self) -> String) -> String {
        format!("[{}]", (0..self.0.usize(1..=most)).map(|_| each(self)).collect::<Vec<_>>().join(",\n"))
    }

    fn common(&mut self) -> String {
        let look = |dice: &mut Self| {
            format!("{}: {:?}", dice.one_of(&["color", "background", "border"]), dice.one_of(&COLORS))
        };
        [
            self.maybe(2, look),
            self.maybe(5, |dice| {
                format!("when: {{{:?}: ({}, font: {})}}", dice.one_of(&CONDITIONS), look(dice), dice.one_of(&FONTS))
            }),
            self.maybe(5, |dice| format!("visible: {:?}", dice.one_of(&CONDITIONS))),
            self.maybe(6, |dice| format!("font: {}", dice.one_of(&FONTS))),
            self.maybe(6, |dice| format!("padding: {}", dice.0.u8(0..6))),
            self.maybe(8, |dice| format!("radius: {}, border_width: {}", dice.0.u8(0..9), dice.0.u8(1..6))),
            self.maybe(5, |dice| format!("align: {}", dice.one_of(&["Left", "Center", "Right"]))),
            self.maybe(6, |dice| format!("at: ({}, {})", dice.0.u8(0..90), dice.0.u8(0..90))),
            self.maybe(6, |dice| format!("width: {}", dice.one_of(&["Fill", "Fit", "37", "90"]))),
            self.maybe(9, |dice| format!("height: {}", dice.one_of(&["Fill", "20", "61"]))),
            self.maybe(9, |dice| {
                dice.one_of(&["open: \"two\"", "open: \"one\"", "toggle: \"g\"", "set: {\"ask\": true}", "back: true"])
                    .into()
            }),
        ]
        .concat()
    }

    fn widget(&mut self, depth: u8, in_menu: bool) -> String {
        let number = self.one_of(&["a", "b", "c", "d"]);
        let shown = self.one_of(&[number, "m"]);
        let flag = self.one_of(&["f", "g"]);
        let text = self.text();
        let (kind, fields) = match self.0.u8(..if depth > 0 { 36 } else { 24 }) {
            0..=3 => (
                "Label",
                format!("{text}, overflow: {}", self.one_of(&["Ellipsis", "Clip", "Tail", "Marquee", "Wrap"])),
            ),
            4 | 5 => (
                "Number",
                format!(
                    "{number:?}, digits: {}, editable: {}, zeros: {}",
                    self.0.u8(1..5),
                    self.0.bool(),
                    self.0.bool()
                ),
            ),
            6 => (
                "Icon",
                format!("Stored(library: 15, id: {}, size: (20, 20), transparent: {})", self.0.u8(..3), self.0.bool()),
            ),
            7 => (
                "Icon",
                format!(
                    "Atlas(picture: {}, at: (3, {}), size: (18, 14), transparent: {})",
                    self.0.u8(1..3),
                    self.0.u8(..9),
                    self.0.bool()
                ),
            ),
            8 => (
                "Icon",
                self.one_of(&[
                    "Pixels([\"#.#\", \".#.\", \"###\"], scale: 4)",
                    "Symbol(\"fan\")",
                    "Frames(library: 15, first: 1, last: 1, size: (20, 20))",
                ])
                .into(),
            ),
            9 => (self.one_of(&["Progress", "Progress", "Number"]), format!("{shown:?}")),
            10 => ("Slider", format!("{number:?}")),
            11 => ("Button", text),
            12 => (self.one_of(&["Switch", "Checkbox"]), format!("{flag:?}, label: {text}")),
            13 => (self.one_of(&["Radio", "Tabs"]), "\"pick\"".into()),
            14 => (
                "Gauge",
                format!("{number:?}, diameter: 60, {}child: Number(\"a\")", self.maybe(2, |_| "ticks: 12".into())),
            ),
            15 => (
                "Chart",
                format!("[\"s\", \"r\"], {}", self.one_of(&["min: 0, max: 50", "legend: true", "min: 0, step: 40"])),
            ),
            16 => {
                let (kind, fields) =
                    self.one_of(&[("Qr", "\"u\""), ("Heatmap", "\"t\""), ("Spinner", "interval: 200")]);
                (kind, fields.into())
            }
            17 if self.0.bool() => ("Keyboard", "\"u\", rows: [\"aö\"]".into()),
            17 => ("TextEntry", "\"u\", characters: \"aö \"".into()),
            18 => ("Custom", "\"meter\", values: [\"a\"]".into()),
            19 => ("Separator", "2".into()),
            20 | 21 if !in_menu => (
                "Table",
                format!(
                    "\"rows\", columns: [\"A\", (\"B\", width: 24)], empty: {text}, scroll_bar: {}, overflow: {}",
                    self.0.bool(),
                    self.one_of(&["Ellipsis", "Marquee"])
                ),
            ),
            20 | 21 => ("Toggle", format!("{text}, value: {flag:?}")),
            22 => ("Edit", format!("{text}, value: {:?}", self.one_of(&["a", "b", "d", "pick"]))),
            23 => ("Open", format!("{text}, page: \"two\"")),
            24..=26 if !in_menu => (
                "Menu",
                format!(
                    "{}, row_height: {}",
                    self.several(9, |dice| dice.widget(depth.min(2) - 1, true)),
                    self.0.u8(18..44)
                ),
            ),
            _ => (
                self.one_of(&["Row", "Column", "Column", "Stack", "Absolute", "Grid"]),
                self.several(4, |dice| dice.widget(depth - 1, in_menu)),
            ),
        };
        format!("{kind}({fields}, {})", self.common())
    }

    fn page(&mut self, shared: &str) -> String {
        let extras = [
            self.maybe(3, |dice| {
                format!("Dialog(\"ask\", text: {}, buttons: [Button(\"OK\"), Button(\"No\")])", dice.text())
            }),
            self.maybe(3, |_| "Toast(\"{u}\", duration: 700)".into()),
            self.maybe(4, |dice| {
                format!(
                    "Absolute([Picture(\"canvas\", fit: Contain, size: (30, 24), at: ({}, 9))], size: (64, 40), place: Start)",
                    dice.0.u8(..30)
                )
            }),
        ];
        let picture = self.maybe(5, |_| "picture: 3".into());
        let body = self.several(5, |dice| dice.widget(3, false));
        format!(
            "Stack({picture}children: [{shared}, Column({body}), {}{}])",
            extras.concat(),
            self.maybe(2, |dice| dice.widget(1, false))
        )
    }

    pub fn source(&mut self) -> String {
        let rotation = self.one_of(&[0, 90, 180, 270]);
        let size = self.one_of(&[(160, 200), (240, 136), (272, 480)]);
        let shared = self.widget(1, false);
        let guard = self.one_of(&[0, 0, 0, 300]);
        let is_careful = self.0.u8(..5) == 0;
        let look = [
            self.maybe(2, |_| "defaults: Modern".into()),
            self.maybe(3, |_| "font: \"small\"".into()),
            self.maybe(4, |_| "right_to_left: [\"fi\"]".into()),
        ]
        .concat();
        format!(
            "Ui(panel: (size: {size:?}, rotation: {rotation}, careful: {is_careful}), guard: {guard}, decimal_comma: [\"fi\"],\n\
             {look}themes: {{\"light\": {{}}, \"dark\": {{}}}},\n\
             fonts: {{\"small\": (size: 12), \"bold\": (size: 19, bold: true, characters: \"helox\")}},\n\
             icons: {{\"dot\": Pixels([\"#\"], scale: 6), \"cross\": Pixels([\"#.#\", \".#.\"], scale: 3)}}, values: {{{VALUES}}}, languages: {{\"en\": {{\"word\": \"Fan\"}}, \"fi\": {{\"word\": \"Tuuletin ä\"}}}},\n\
             pages: {{\"one\": {},\n\"two\": {}}})",
            self.page(&shared),
            self.page(&shared)
        )
    }

    pub fn loader() -> Loader {
        Loader::new().widget("meter", Meter)
    }

    pub fn ui(source: &str, model: &str) -> Ui {
        let source = source.replacen("panel: (", &format!("panel: (model: {model:?}, "), 1);
        Ui::new(Self::loader().parse("random", &source).unwrap())
    }

    fn assignment(&mut self) -> (String, Value) {
        let (name, value): (&str, Value) = match self.0.u8(..16) {
            14 => ("m", self.one_of(&[Some(-3.5), Some(8.0), Some(1e5), None]).into()),
            15 => (self.one_of(&["s", "r"]), Value::Missing),
            0 | 1 => ("a", self.0.i32(0..=120).into()),
            2 => ("b", (f64::from(self.0.i32(-3..=3)) / self.one_of(&[100.0, 2.0])).into()),
            3 => ("c", (self.0.i32(..) >> self.0.u32(..32)).into()),
            4 | 5 => (self.one_of(&["f", "g", "ask"]), self.0.bool().into()),
            6 => ("pick", self.one_of(&["one", "second", "trois é"]).into()),
            7 | 8 => (self.one_of(&["t", "u"]), self.one_of(&TEXTS).into()),
            9 | 10 => (self.one_of(&["s", "r"]), self.0.i32(-5..60).into()),
            11 => ("rows", (0..self.0.usize(..9)).map(|_| self.row()).collect()),
            12 => ("theme", self.one_of(&["dark", "light"]).into()),
            _ => ("language", self.one_of(&["en", "fi"]).into()),
        };
        (name.into(), value)
    }

    fn row(&mut self) -> ListRow {
        let row = ListRow::new(format!("{}\t{}", self.one_of(&TEXTS), self.0.u16(..999))).enabled(self.0.u8(..4) > 0);
        match self.0.u8(..4) {
            0 => row.icon(self.one_of(&["dot", "cross"])),
            1 => row.color(self.one_of(&COLORS)),
            _ => row,
        }
    }

    pub fn step(&mut self) -> Step {
        match self.0.u8(..20) {
            0..=3 => Step::Input(Input::Turn(self.one_of(&[1, 1, 1, -1, -1, 2, -3, 7]))),
            4 | 5 => Step::Input(Input::Press),
            6 => Step::Input(self.one_of(&[Input::Back, Input::LongPress])),
            7 => Step::Input(Input::Touch(self.0.u16(..200), self.0.u16(..200))),
            16..=18 => Step::Input(Input::Hold(self.0.u16(..160), self.0.u16(..200))),
            19 => Step::Input(Input::Lift(self.0.u16(..160), self.0.u16(..200))),
            8 => Step::Wait(self.one_of(&[200, 200, 450, 1000])),
            9 => Step::Page(self.one_of(&["one", "two"]).into()),
            _ => Step::Set((0..self.0.usize(1..4)).map(|_| self.assignment()).collect()),
        }
    }

    /// Sometimes makes a call that this document may refuse: it moves a cursor or the focus, or fills the canvas.
    pub fn doodle(&mut self, ui: &mut Ui) {
        let image = || SourceImage::new((9, 4), 0xF800);
        _ = match self.0.u8(..16) {
            0 => ui.set_cursor("rows", self.0.u32(..5)),
            1 => ui.focus(self.one_of(&["a", "rows", "f"])),
            2 => ui.set_picture("canvas", &image()),
            _ => Ok(()),
        };
        let circle = Circle::new(Point::new(self.0.i32(-5..30), self.0.i32(-5..20)), self.0.u32(..20));
        let style = PrimitiveStyle::with_fill(RawU16::new(self.0.u16(..)).into());
        let wanted = self.0.u8(..4) == 0;
        if let Some(canvas) = wanted.then(|| ui.canvas("canvas").ok()).flatten() {
            circle.into_styled(style).draw(canvas).unwrap();
        }
    }
}
