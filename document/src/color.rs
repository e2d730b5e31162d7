//! Colours by name, and the palettes that themes switch between.

use std::collections::BTreeMap;
use std::rc::Rc;

use dwin_ui_assets::rgb565;
use dwin_ui_widgets::parts::Expr;

use crate::compiler::Compiler;
use crate::condition::choose;
use crate::diagnostic::Checked;
use crate::fields::Fields;
use crate::limits::CASES;
use crate::syntax::{Field, Term};

/// Paints nothing.
pub(crate) const NO_COLOR: Expr = Expr::Const(-1);

const NAMES: [(&str, i32); 20] = [
    ("black", 0x000000),
    ("white", 0xFFFFFF),
    ("gray", 0x808080),
    ("grey", 0x808080),
    ("silver", 0xC0C0C0),
    ("red", 0xFF0000),
    ("maroon", 0x800000),
    ("orange", 0xFFA500),
    ("yellow", 0xFFFF00),
    ("olive", 0x808000),
    ("lime", 0x00FF00),
    ("green", 0x008000),
    ("cyan", 0x00FFFF),
    ("teal", 0x008080),
    ("blue", 0x0000FF),
    ("navy", 0x000080),
    ("magenta", 0xFF00FF),
    ("purple", 0x800080),
    ("pink", 0xFFC0CB),
    ("brown", 0xA52A2A),
];

/// Each role, in the dark theme and in the light one.
const ROLES: [(&str, i32, i32); 11] = [
    ("background", 0x101418, 0xF0F4F8),
    ("surface", 0x202830, 0xFFFFFF),
    ("line", 0x38444F, 0xC8D0D8),
    ("pressed", 0x284868, 0xD0E4F8),
    ("text", 0xF0F4F8, 0x182028),
    ("muted", 0x98A4B0, 0x586470),
    ("accent", 0x48B0F8, 0x0868C8),
    ("on_accent", 0x081018, 0xFFFFFF),
    ("good", 0x50D088, 0x188048),
    ("warning", 0xF8B048, 0xB06000),
    ("danger", 0xF86860, 0xC82828),
];

fn narrow(rgb: i32) -> i32 {
    let [_, red, green, blue] = rgb.to_be_bytes();
    rgb565([red, green, blue]).into()
}

impl Compiler<'_> {
    /// Reads `colors`, `themes` and `theme`, and declares the value `theme` unless the document has its own.
    pub fn declare_palette(&mut self, fields: &mut Fields) {
        let built_in = |light: bool| {
            ROLES.iter().map(|&(role, dark, pale)| (role.to_owned(), narrow(if light { pale } else { dark }))).collect()
        };
        let mut themes: Vec<(Rc<str>, BTreeMap<String, i32>)> =
            vec![("dark".into(), built_in(false)), ("light".into(), built_in(true))];
        for (name, color) in self.plain_colors(fields.map("colors")) {
            themes.iter_mut().for_each(|(_, palette)| _ = palette.insert(name.clone(), color));
        }
        let own = fields.map("themes");
        // A document that brings a theme of its own starts in it.
        let usual =
            if own.first().is_some_and(|first| !matches!(&*first.name, "dark" | "light")) { themes.len() } else { 0 };
        for Field { name, span, term } in own {
            let colors = self.plain_colors(self.report.check(term.entries(&self.report)).unwrap_or_default());
            match themes.iter().position(|(known, _)| *known == name) {
                Some(index) => themes[index].1.extend(colors),
                None if themes.len() < CASES => {
                    themes.push((name, themes[0].1.clone().into_iter().chain(colors).collect()))
                }
                None => self.report.error(span.fault(format!("there are more than {CASES} themes"))),
            }
        }
        let names: Vec<Rc<str>> = themes.iter().map(|(name, _)| name.clone()).collect();
        let selected = self.declare_setting("theme", &names, usual as i32, fields);
        for (name, &first) in themes.iter().flat_map(|(_, palette)| palette) {
            self.palette.entry(name.clone()).or_insert_with(|| {
                let cases = (0..).zip(&themes).filter_map(|(index, (_, palette))| Some((index, *palette.get(name)?)));
                cases.fold(Expr::Const(first), |others, (index, color)| {
                    choose(selected(index), Expr::Const(color), others)
                })
            });
        }
    }

    fn plain_colors(&self, entries: Vec<Field>) -> Vec<(String, i32)> {
        let read = |field: Field| Some((field.name.to_lowercase(), self.report.check(plain_color(&field.term, []))?));
        entries.into_iter().filter_map(read).collect()
    }

    pub fn color(&self, term: &Term) -> Checked<Expr> {
        let named = self.palette.get(
            &term.text().map_err(|_| term.expected("a colour such as \"red\" or \"#ff8800\""))?.trim().to_lowercase(),
        );
        named.cloned().map_or_else(|| plain_color(term, self.palette.keys().map(String::as_str)).map(Expr::Const), Ok)
    }

    /// A colour that every palette has.
    pub fn role(&self, role: &str) -> Expr {
        self.palette.get(role).cloned().unwrap_or(NO_COLOR)
    }
}

fn plain_color<'a>(term: &Term, palette: impl IntoIterator<Item = &'a str>) -> Checked<i32> {
    let name = term.text()?.trim().to_lowercase();
    if let Some(digits) = name.strip_prefix('#') {
        let digits: String =
            if digits.len() == 3 { digits.chars().flat_map(|digit| [digit; 2]).collect() } else { digits.into() };
        let rgb = i32::from_str_radix(&digits, 16)
            .ok()
            .filter(|_| digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        return rgb
            .map(narrow)
            .ok_or_else(|| term.span.fault("a colour needs six hexadecimal digits, as in \"#ff8800\""));
    }
    match NAMES.iter().find(|(known, _)| *known == name) {
        Some(&(_, rgb)) => Ok(narrow(rgb)),
        None if name == "none" || name == "transparent" => Ok(-1),
        None => Err(term.span.unknown("colour", &name, palette.into_iter().chain(NAMES.map(|(name, _)| name)))),
    }
}
