//! The fonts that a document declares. A widget's font is an expression: the width of a cell, or the code of one of these.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use dwin_ui_assets::lettering::{CellFont, Direction, Face, LineFont, SmoothFont};
use dwin_ui_widgets::parts::{Expr, font_size};

use super::{Context, Env, Place};
use crate::artwork::Artwork;
use crate::expr::outcomes;
use crate::limits::{CASES, FONT_FILES};
use crate::model::{NameOrNumber, Ui};
use crate::report::{Checked, Report, Span};

/// The code of the first declared font, which is above the width of any cell.
const FIRST_CODE: i32 = 64;
const USUAL_FONT: u8 = 1;
pub const DIGITS: &str = "0123456789";

#[derive(Clone)]
pub struct Font {
    /// A font in cells has no name.
    pub name: Option<Rc<str>>,
    pub lines: Arc<dyn LineFont>,
    /// The characters of text values that are stored on the panel one by one.
    pub characters: Rc<str>,
    digit_box: Rc<OnceCell<DigitBox>>,
}

/// The box that all digits of a font share.
#[derive(Clone, Copy)]
pub struct DigitBox {
    pub width: i32,
    /// The top and the bottom of their ink, if they have any.
    pub rows: Option<(i32, i32)>,
}

impl Font {
    pub fn digit_box(&self) -> DigitBox {
        let measure = || {
            let widths = DIGITS.split_inclusive(|_| true).map(|digit| self.lines.width(digit));
            let ink = self.lines.draw(DIGITS, Direction::LeftToRight).ink_bounds();
            DigitBox { width: widths.max().unwrap_or(0), rows: ink.map(|[_, top, _, bottom]| (top, bottom)) }
        };
        *self.digit_box.get_or_init(measure)
    }
}

pub fn is_smooth(code: i32) -> bool {
    code >= FIRST_CODE
}

pub fn declare(ui: &Ui, at: Place<'_>, artwork: &mut Artwork, report: &Report) -> Vec<Font> {
    let mut faces: BTreeMap<PathBuf, Face> = BTreeMap::new();
    let mut load = |written: &PathBuf, span: Span| -> Checked<Face> {
        let path = artwork.find(written);
        if let Some(face) = faces.get(&path) {
            return Ok(face.clone());
        }
        if faces.len() == FONT_FILES {
            return Err(span.fault(format!("a document may use {FONT_FILES} font files at most")));
        }
        let face = Face::load(&path).map_err(|error| span.fault(error))?;
        Ok(faces.entry(path).or_insert(face).clone())
    };
    let mut fonts = Vec::new();
    for entry in at.field("fonts").entries(&ui.fonts) {
        if fonts.len() == CASES || entry.value.files.len() > FONT_FILES {
            report.error(
                entry.span.fault(format!("a document may have {CASES} fonts, each of {FONT_FILES} files at most")),
            );
            break;
        }
        let files = entry.at.field("files").items(&entry.value.files);
        let faces = files.filter_map(|(path, at)| report.check(load(path, at.span))).collect();
        let lines = Arc::new(SmoothFont::new(faces, entry.value.size as u16, entry.value.bold));
        let characters = entry.value.characters.as_deref().or(ui.characters.as_deref()).unwrap_or("");
        fonts.push(Font {
            digit_box: Rc::default(),
            name: Some(entry.name.into()),
            lines,
            characters: crate::font::normalize(characters).into(),
        });
    }
    fonts
}

/// The font that a field names.
pub fn code(cx: &Context<'_>, font: &NameOrNumber, at: Place<'_>) -> Option<Expr> {
    let name = match font {
        NameOrNumber::Number(number) => return Some(cell_width(cx, *number as u8)),
        NameOrNumber::Name(name) => name,
    };
    let names = || cx.names.fonts.iter().filter_map(|font| font.name.as_deref());
    let index = names().position(|known| known == name).ok_or_else(|| at.span.unknown("font", name, names()));
    cx.report.check(index).map(|index| Expr::Const(FIRST_CODE + index as i32))
}

/// The font of text that says nothing else.
pub fn usual(cx: &Context<'_>) -> Expr {
    let named = cx.names.font.and_then(|(font, at)| code(cx, font, at));
    named.unwrap_or(Expr::Const(font_size(USUAL_FONT).into()))
}

pub fn by_code(cx: &Context<'_>, code: i32) -> Font {
    let declared = usize::try_from(code - FIRST_CODE).ok().and_then(|index| cx.names.fonts.get(index));
    declared.cloned().unwrap_or_else(|| Font {
        digit_box: Rc::default(),
        name: None,
        lines: Arc::new(CellFont(code as u8)),
        characters: "".into(),
    })
}

/// The declared font for a title over text in a smooth font: the next in size, unless that is half as large again.
pub fn next_larger(cx: &Context<'_>, env: &Env) -> Expr {
    let own = line_height(cx, &env.size);
    let heights = (FIRST_CODE..).zip(&cx.names.fonts).map(|(code, font)| (i32::from(font.lines.height()), code));
    let next = heights.filter(|&(height, _)| height > own && 2 * height < 3 * own).min();
    next.map_or(env.size.clone(), |(_, code)| Expr::Const(code))
}

/// The most that a line can take.
pub fn line_height(cx: &Context<'_>, font: &Expr) -> i32 {
    outcomes(font).into_iter().map(|code| by_code(cx, code).lines.height().into()).max().unwrap_or(0)
}

/// The width of the panel's font that stands in for a smooth one in firmware.
pub fn stand_in(cx: &Context<'_>, font: &Font) -> Expr {
    let fits = |&number: &u8| {
        2 * u16::from(font_size(number)) <= font.lines.height() && cx.panel.profile.model.has_font(number)
    };
    Expr::Const(font_size((0..10).rev().find(fits).unwrap_or(0)).into())
}

/// Where points have no size, a glyph that the host draws takes hundreds of bytes. There the next smaller font stands
/// in for one that is missing, if the panel has that.
fn cell_width(cx: &Context<'_>, font: u8) -> Expr {
    let model = cx.panel.profile.model;
    if cx.panel.traits().has_large_points || font == 0 || model.has_font(font) || !model.has_font(font - 1) {
        return Expr::Const(font_size(font).into());
    }
    let message = format!("`{}` lacks font {font}, so font {} stands in", cx.panel.name, font - 1);
    cx.report.warn(cx.names.span.fault(message));
    Expr::Const(font_size(font - 1).into())
}
