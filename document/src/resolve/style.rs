//! How a widget looks: what it inherits, its named style, its own fields, and their cases.

use dwin_ui_layout::Align;
use dwin_ui_widgets::parts::Expr;

use super::{Context, Env, Place, alignment, condition, fonts};
use crate::expr::{ALWAYS, NO_COLOR, choose, over};
use crate::limits::CASES;
use crate::model::prelude::*;
use crate::model::{Appearance, Map, Padding, Style, TextOr};
use crate::report::Checked;

/// How many styles may build on one another.
const MAX_BASES: usize = 8;
/// What each use of a style counts against the limit of expansion.
const STYLE_BYTES: usize = 256;

/// A document may define styles of these names in their place.
pub fn built_in() -> Map<Style> {
    let mut styles = Map::default();
    styles.push("title", Style::default().font(3));
    styles.push("heading", Style::default().font(2));
    styles.push("display", Style::default().font(7));
    styles.push("caption", Style::default().color("muted"));
    styles.push("card", Style::default().background("surface").padding(10).radius(6));
    styles.push("bar", Style::default().background("surface").padding((12, 8)));
    styles
}

/// A style with its names looked up.
#[derive(Clone)]
pub struct Look {
    /// Its [font](super::fonts).
    pub size: Expr,
    pub color: Expr,
    pub accent: Expr,
    pub background: Expr,
    pub border: Expr,
    pub border_width: i32,
    pub radius: i32,
    pub padding: Padding,
    /// Across and down.
    pub align: [Option<Align>; 2],
}

impl Look {
    pub fn inherited(env: &Env) -> Self {
        Self {
            size: env.size.clone(),
            color: env.color.clone(),
            accent: env.accent.clone(),
            background: NO_COLOR,
            border: NO_COLOR,
            border_width: 1,
            radius: 0,
            padding: Padding::default(),
            align: [env.is_centred.then_some(Align::Center), None],
        }
    }

    /// What the content of a widget with this look takes from it.
    pub fn inside(&self, env: &Env) -> Env {
        let behind = over(&self.background, env.behind.clone());
        Env { size: self.size.clone(), color: self.color.clone(), accent: self.accent.clone(), behind, ..env.clone() }
    }

    pub fn padded(self, across: i32, down: i32) -> Self {
        Self { padding: (across, down).into(), ..self }
    }

    /// Takes these colours while `test` holds.
    pub fn highlight(&mut self, test: Expr, background: Expr, color: Expr) {
        self.background = choose(test.clone(), background, self.background.clone());
        self.color = choose(test, color, self.color.clone());
    }

    /// The look of a field while it is being edited.
    pub fn light_up_while_editing(&mut self, cx: &Context<'_>, env: &Env) {
        self.highlight(env.editing.clone(), env.accent.clone(), cx.role("on_accent"));
    }

    /// The look of a button or a key while a finger is on it.
    pub fn invert_while_pressed(&mut self, cx: &Context<'_>, env: &Env) {
        self.highlight(cx.pressed(env), cx.role("text"), cx.role("background"));
    }
}

/// Applies the style fields of a widget or of a named style, which `bases` others build on.
pub fn apply(cx: &Context<'_>, look: &mut Look, style: &Style, at: Place<'_>, env: &Env, bases: usize) {
    if let Some(base) = &style.style {
        let found = find(cx, base, at.field("style"), bases, |named| named);
        if let Some((base, at)) = cx.report.check(found) {
            apply(cx, look, base, at, env, bases + 1);
        }
    }
    apply_while(cx, look, &style.appearance, at, &ALWAYS);
    look.border_width = style.border_width.unwrap_or(look.border_width);
    look.radius = style.radius.unwrap_or(look.radius);
    look.padding = style.padding.unwrap_or(look.padding);
    look.align = style.align.map_or(look.align, alignment);
    if style.when.0.len() > CASES {
        return cx.report.error(at.span.fault(format!("`when` may have {CASES} cases at most")));
    }
    for case in at.field("when").entries(&style.when) {
        let test = cx.report.check(condition::parse(cx, case.name, case.span, env)).unwrap_or(ALWAYS);
        if let Some((appearance, at)) = cx.report.check(find(cx, case.value, case.at, bases, |named| &named.appearance))
        {
            apply_while(cx, look, appearance, at, &test);
        }
    }
}

/// What is written out, or else that part of a named style.
fn find<'a, T>(
    cx: &Context<'a>,
    wanted: &'a TextOr<T>,
    at: Place<'a>,
    bases: usize,
    part: fn(&Style) -> &T,
) -> Checked<(&'a T, Place<'a>)> {
    cx.report.spend(STYLE_BYTES, at.span)?;
    let name = match wanted {
        TextOr::Full(written) => return Ok((written, at)),
        TextOr::Text(name) => name,
    };
    if bases >= MAX_BASES {
        return Err(at.span.fault(format!("styles build on each other in a circle, or more than {MAX_BASES} deep")));
    }
    let styles = &cx.names.styles;
    let &(style, at) = styles.get(&**name).ok_or_else(|| at.span.unknown("style", name, styles.keys().copied()))?;
    Ok((part(style), at))
}

fn apply_while(cx: &Context<'_>, look: &mut Look, appearance: &Appearance, at: Place<'_>, test: &Expr) {
    let color = |field: &str, name: &Option<String>| cx.color(name.as_ref(), at.field(field));
    let changes = [
        (&mut look.size, appearance.font.as_ref().and_then(|font| fonts::code(cx, font, at.field("font")))),
        (&mut look.color, color("color", &appearance.color)),
        (&mut look.accent, color("accent", &appearance.accent)),
        (&mut look.background, color("background", &appearance.background)),
        (&mut look.border, color("border", &appearance.border)),
    ];
    for (current, new) in changes {
        if let Some(new) = new {
            *current = choose(test.clone(), new, current.clone());
        }
    }
}
