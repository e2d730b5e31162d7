//! How a widget looks: what it inherits, its named style, its own fields, and their cases.

use dwin_ui_layout::{Align, Axis};
use dwin_ui_protocol::Family;
use dwin_ui_widgets::parts::{Expr, PRESSED, font_size};

use crate::color::NO_COLOR;
use crate::compiler::Compiler;
use crate::condition::{ALWAYS, NEVER, and, between, choose, outcomes};
use crate::diagnostic::Checked;
use crate::fields::Fields;
use crate::limits::CASES;
use crate::syntax::{Kind, Term};

/// How many styles may build on one another.
const MAX_BASES: usize = 8;
/// Stands for the page's picture, where a colour says what lies behind a widget.
pub(crate) const PICTURE: i32 = -2;

/// A document may define styles of these names in their place.
pub(crate) const BUILT_IN: &str = r#"{
    "title": (font: 3),
    "heading": (font: 2),
    "display": (font: 7),
    "caption": (color: "muted"),
    "card": (background: "surface", padding: 10, radius: 6),
    "bar": (background: "surface", padding: (12, 8)),
}"#;

/// What a widget takes from those around it.
#[derive(Clone)]
pub(crate) struct Env {
    /// The width of a character.
    pub size: Expr,
    pub color: Expr,
    pub accent: Expr,
    pub behind: Expr,
    /// Whether all around it are visible.
    pub shown: Expr,
    /// Whether the control that it is in has the focus, and which value that control edits.
    pub focus: Option<Expr>,
    pub edits: Option<u16>,
    /// Whether that edit is under way.
    pub editing: Expr,
    /// The way that its container runs.
    pub axis: Axis,
    pub scope: usize,
    /// The flag of the dialog that it is in.
    pub dialog: Option<u16>,
    /// The scroller and row of the menu that it is in.
    pub row: Option<(u16, u16)>,
    pub nesting: usize,
}

impl Env {
    pub fn largest_size(&self) -> i32 {
        outcomes(&self.size).last().copied().unwrap_or(8)
    }
}

#[derive(Clone)]
pub(crate) struct Style {
    pub size: Expr,
    pub color: Expr,
    pub accent: Expr,
    pub background: Expr,
    pub border: Expr,
    pub border_width: i32,
    pub radius: i32,
    /// Left and right, then top and bottom.
    pub padding: [(i32, i32); 2],
    pub align: [Option<Align>; 2],
}

impl Style {
    pub fn inherited(env: &Env) -> Self {
        let (size, color, accent) = (env.size.clone(), env.color.clone(), env.accent.clone());
        Self {
            size,
            color,
            accent,
            background: NO_COLOR,
            border: NO_COLOR,
            border_width: 1,
            radius: 0,
            padding: [(0, 0); 2],
            align: [None; 2],
        }
    }

    /// What the content of a widget with this style takes from it.
    pub fn inside(&self, env: &Env) -> Env {
        let behind = match outcomes(&self.background)[..] {
            [lowest, ..] if lowest >= 0 => self.background.clone(),
            _ => choose(
                between(self.background.clone(), Expr::Const(0), Expr::Const(i32::MAX)),
                self.background.clone(),
                env.behind.clone(),
            ),
        };
        Env { size: self.size.clone(), color: self.color.clone(), accent: self.accent.clone(), behind, ..env.clone() }
    }

    pub fn padded(self, across: i32, down: i32) -> Self {
        Self { padding: [(across, across), (down, down)], ..self }
    }
}

pub(crate) fn read_align(term: &Term) -> Checked<[Option<Align>; 2]> {
    use Align::{Center, End, Start, Stretch};
    let both = |align| [Some(align); 2];
    let (across, down) = (|align| [Some(align), None], |align| [None, Some(align)]);
    let words = [
        ("Left", across(Start)),
        ("Right", across(End)),
        ("Top", down(Start)),
        ("Bottom", down(End)),
        ("Center", both(Center)),
        ("Start", both(Start)),
        ("End", both(End)),
        ("Stretch", both(Stretch)),
    ];
    if term.head() == Some("") {
        term.pair(|side| side.keyword(&words)).map(|[one, other]| [one[0].or(other[0]), other[1].or(one[1])])
    } else {
        term.keyword(&words)
    }
}

fn read_padding(term: &Term) -> Checked<[(i32, i32); 2]> {
    let sides = if matches!(term.kind, Kind::Number(..)) { vec![term.pixels()?] } else { term.list(Term::pixels)? };
    match sides[..] {
        [all] => Ok([(all, all); 2]),
        [across, down] => Ok([(across, across), (down, down)]),
        [left, top, right, bottom] => Ok([(left, right), (top, bottom)]),
        _ => Err(term.expected("a number, `(across, down)` or `(left, top, right, bottom)`")),
    }
}

impl Compiler<'_> {
    /// Applies the style fields of a widget or of a named style.
    pub fn restyle(&mut self, style: &mut Style, fields: &mut Fields, env: &Env, bases: usize) {
        fields.get("style", |term| {
            let mut base = self.style_fields(term, bases)?;
            self.restyle(style, &mut base, env, bases + 1);
            base.finish();
            Ok(())
        });
        self.recolor(style, fields, &ALWAYS);
        style.border_width = fields.get("border_width", |term| term.whole(0..=16)).unwrap_or(style.border_width);
        style.radius = fields.get("radius", |term| term.whole(0..=32)).unwrap_or(style.radius);
        style.padding = fields.get("padding", read_padding).unwrap_or(style.padding);
        style.align = fields.get("align", read_align).unwrap_or(style.align);
        let cases = fields.map("when");
        if cases.len() > CASES {
            return self.report.error(fields.span.fault(format!("`when` may have {CASES} cases at most")));
        }
        for case in cases {
            let test = self.parse_condition(&case.name, case.span, env);
            let Some(mut changes) = self.style_fields(&case.term, bases).map_err(|fault| self.report.error(fault)).ok()
            else {
                continue;
            };
            let test = self.report.check(test).unwrap_or(ALWAYS);
            self.recolor(style, &mut changes, &test);
            // A named style may hold more than a case can change. It is checked by itself.
            if case.term.head().is_some() {
                changes.finish();
            }
        }
    }

    /// The fields of a style that is named or written out.
    fn style_fields(&mut self, term: &Term, bases: usize) -> Checked<Fields> {
        self.spend(256, term.span)?;
        let Kind::Text(name) = &term.kind else { return Fields::new(term, "", &self.report) };
        if bases >= MAX_BASES {
            return Err(term
                .span
                .fault(format!("styles build on each other in a circle, or more than {MAX_BASES} deep")));
        }
        let named = self
            .styles
            .get(name)
            .ok_or_else(|| term.span.unknown("style", name, self.styles.keys().map(|name| &**name)))?;
        Fields::new(named, "", &self.report)
    }

    /// The width of a font's cells. Outside the T5UIC1's family a glyph that the host draws takes hundreds of bytes,
    /// so the next smaller font stands in for one that is missing, if the panel has that.
    pub fn font(&mut self, font: u8) -> Expr {
        let model = self.panel.profile.model;
        let shrinks = model.family != Family::T5uic1 && font > 0 && !model.has_font(font) && model.has_font(font - 1);
        self.shrunk_fonts.extend(shrinks.then_some(font));
        Expr::Const(font_size(font - u8::from(shrinks)).into())
    }

    /// Whether a finger is on the control that `env` is in.
    pub fn pressed(&self, env: &Env) -> Expr {
        let focus = env.focus.clone().filter(|_| self.panel.profile.touch).unwrap_or(NEVER);
        and(focus, between(Expr::Slot(PRESSED), Expr::Const(1), Expr::Const(i32::MAX)))
    }

    /// The pressed look of a button or a key.
    pub fn invert_while_pressed(&self, style: &mut Style, env: &Env) {
        style.background = choose(self.pressed(env), self.role("text"), style.background.clone());
        style.color = choose(self.pressed(env), self.role("background"), style.color.clone());
    }

    /// Applies the fields that may follow a condition.
    fn recolor(&mut self, style: &mut Style, fields: &mut Fields, test: &Expr) {
        let size = fields.get("font", |term| term.whole(0..=9)).map(|font| self.font(font as u8));
        let [color, accent, background, border] =
            ["color", "accent", "background", "border"].map(|name| fields.get(name, |term| self.color(term)));
        let Style { size: a, color: b, accent: c, background: d, border: e, .. } = style;
        for (current, new) in [a, b, c, d, e].into_iter().zip([size, color, accent, background, border]) {
            if let Some(new) = new {
                *current = choose(test.clone(), new, current.clone());
            }
        }
    }
}
