//! Colours by name, and the palettes that themes switch between.

use dwin_ui_assets::rgb565;
use dwin_ui_widgets::parts::{Expr, RowColor, Values};
use std::collections::BTreeMap;

use super::Place;
use super::values::Setting;
use crate::expr::{NO_COLOR, choose};
use crate::limits::CASES;
use crate::model::{Map, Ui};
use crate::report::{Checked, Report, Span};
use crate::state::StateLayout;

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

/// The colours that themes have, each as it follows the value `theme`.
pub struct Palette(pub BTreeMap<String, Expr>);

/// The colour of a row that goes by this name. Any but the theme's roles is taken as it is in the state `bytes`.
pub fn named_color(palette: &BTreeMap<String, Expr>, name: &str, bytes: &[u8], span: Span) -> Checked<RowColor> {
    let name = name.trim().to_lowercase();
    let mut roles = RowColor::ROLES.into_iter().chain([("text", RowColor::Text)]);
    if let Some((_, role)) = roles.find(|(role, _)| *role == name) {
        return Ok(role);
    }
    let color = match palette.get(&name) {
        Some(color) => Values::new(bytes).eval(color),
        None => plain_color(&name, span, palette.keys().map(String::as_str))?,
    };
    Ok(color.try_into().map_or(RowColor::Text, RowColor::Rgb565))
}

type Theme = BTreeMap<String, i32>;

impl Palette {
    /// Reads `colors`, `themes` and `theme`.
    pub fn declare(ui: &Ui, at: Place<'_>, state: &mut StateLayout, report: &Report) -> Self {
        // A document that brings a theme of its own starts in it.
        let own = ui.themes.0.first().map(|(name, _)| name.as_str()).filter(|&name| name != "light");
        let start = ui.theme.as_deref().or(own).unwrap_or("dark");
        let mut themes = themes(ui, at, report);
        // Smooth text is stored once for each theme, so a document with fonts has only those that it names.
        if !ui.fonts.0.is_empty() && themes.iter().any(|(name, _)| *name == start) {
            themes.retain(|(name, _)| *name == start || ui.themes.get(name).is_some());
        }
        let names: Vec<&str> = themes.iter().map(|(name, _)| *name).collect();
        let setting = Setting::declare("theme", &names, start, at, state, report);
        let mut palette = BTreeMap::new();
        for (name, &first) in themes.iter().flat_map(|(_, theme)| theme) {
            palette.entry(name.clone()).or_insert_with(|| {
                let cases = (0..).zip(&themes).filter_map(|(index, (_, theme))| Some((index, *theme.get(name)?)));
                cases.fold(Expr::Const(first), |others, (index, color)| {
                    choose(setting.is(index), Expr::Const(color), others)
                })
            });
        }
        Self(palette)
    }

    pub fn color(&self, name: &str, span: Span) -> Checked<Expr> {
        match self.0.get(&name.trim().to_lowercase()) {
            Some(color) => Ok(color.clone()),
            None => plain_color(name, span, self.0.keys().map(String::as_str)).map(Expr::Const),
        }
    }

    /// A colour that every theme has.
    pub fn role(&self, role: &str) -> Expr {
        self.0.get(role).cloned().unwrap_or(NO_COLOR)
    }
}

fn themes<'a>(ui: &'a Ui, at: Place<'a>, report: &Report) -> Vec<(&'a str, Theme)> {
    let shared = plain_colors(&ui.colors, at.field("colors"), report);
    let dark = ROLES.iter().map(|&(role, dark, _)| (role.to_owned(), narrow(dark))).chain(shared.clone());
    let light = ROLES.iter().map(|&(role, _, light)| (role.to_owned(), narrow(light))).chain(shared);
    let mut themes: Vec<(&str, Theme)> = vec![("dark", dark.collect()), ("light", light.collect())];
    for entry in at.field("themes").entries(&ui.themes) {
        let colors = plain_colors(entry.value, entry.at, report);
        match themes.iter().position(|(known, _)| *known == entry.name) {
            Some(index) => themes[index].1.extend(colors),
            None if themes.len() < CASES => {
                themes.push((entry.name, themes[0].1.clone().into_iter().chain(colors).collect()))
            }
            None => report.error(entry.span.fault(format!("there are more than {CASES} themes"))),
        }
    }
    themes
}

fn plain_colors(colors: &Map<String>, at: Place<'_>, report: &Report) -> Theme {
    let entries = at.entries(colors);
    entries
        .filter_map(|entry| {
            Some((entry.name.to_lowercase(), report.check(plain_color(entry.value, entry.at.span, []))?))
        })
        .collect()
}

fn plain_color<'a>(name: &str, span: Span, palette: impl IntoIterator<Item = &'a str>) -> Checked<i32> {
    let name = name.trim().to_lowercase();
    if let Some(digits) = name.strip_prefix('#') {
        let digits: String =
            if digits.len() == 3 { digits.chars().flat_map(|digit| [digit; 2]).collect() } else { digits.into() };
        let rgb = i32::from_str_radix(&digits, 16)
            .ok()
            .filter(|_| digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit()));
        return rgb.map(narrow).ok_or_else(|| span.fault("a colour needs six hexadecimal digits, as in \"#ff8800\""));
    }
    match NAMES.iter().find(|(known, _)| *known == name) {
        Some(&(_, rgb)) => Ok(narrow(rgb)),
        None if name == "none" || name == "transparent" => Ok(-1),
        None => Err(span.unknown("colour", &name, palette.into_iter().chain(NAMES.map(|(name, _)| name)))),
    }
}
