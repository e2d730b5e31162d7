//! The fifth pass: the model's names are looked up, its styles applied, and its widgets made into elements.

mod condition;
mod context;
pub mod control;
pub mod decoration;
pub mod fonts;
pub mod formula;
pub mod icon;
pub mod lists;
pub mod notation;
mod pad;
mod page;
mod palette;
mod panel;
mod pictures;
mod place;
mod rules;
mod smooth;
pub mod sprites;
pub mod style;
pub mod template;
pub mod text;
pub mod values;
mod widget;

use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;

use dwin_ui_widgets::CustomWidget;

use crate::artwork::Artwork;
use crate::element::Draft;
use crate::expr::ALWAYS;
use crate::font::Usage;
use crate::model::{Defaults, Ui};
use crate::report::{Report, Span};
use crate::state::StateLayout;
use crate::{Panel, limits};
use context::Declarations;
pub use context::{Context, Env};
pub use palette::named_color;
pub use panel::{Overrides, panel};
pub use place::Place;
use style::Look;
pub use widget::{Arrange, Spec, alignment, length};

pub fn resolve(
    ui: &Ui,
    at: Place<'_>,
    panel: &Panel,
    mut artwork: Artwork,
    custom_widgets: &BTreeMap<String, Arc<dyn CustomWidget>>,
    report: &Report,
) -> Draft {
    let mut state = StateLayout::new(report);
    let mut usage = Usage::default();
    values::declare(ui, at, &mut state, &mut usage, report);
    let built_in_styles = style::built_in();
    let names = Declarations {
        span: at.span,
        palette: palette::Palette::declare(ui, at, &mut state, report),
        languages: template::declare_languages(ui, at, &mut state, report),
        pictures: pictures::declare(ui, at, panel, &mut artwork, report),
        styles: Place::none(at.span)
            .index(&built_in_styles)
            .into_iter()
            .chain(at.field("styles").index(&ui.styles))
            .collect(),
        icons: at.field("icons").index(&ui.icons),
        fonts: fonts::declare(ui, at, &mut artwork, report),
        font: ui.font.as_ref().map(|font| (font, at.field("font"))),
        is_modern: ui.defaults.map_or(ui.version.is_some_and(|version| version > 1), |set| set == Defaults::Modern),
        pages: ui.pages.0.iter().map(|(name, _)| name.as_str()).collect(),
        custom_widgets,
    };
    if let Some(characters) = &ui.characters {
        usage.declare(characters, at.field("characters").span, report);
    }
    if !(1..=limits::PAGES).contains(&ui.pages.0.len()) {
        report.give_up(at.field("pages").span.fault(format!("a document needs 1 to {} pages", limits::PAGES)));
    }
    let mut cx = Context::new(report, panel, &names, state, artwork, usage);
    rules::resolve(&mut cx, ui, at);
    lists::fill(&mut cx, ui, at);
    check_unused(&mut cx, ui, at);
    let entries = at.field("pages").entries(&ui.pages).take_while(|_| !report.is_stopped());
    let pages = (0..).zip(entries).map(|(index, entry)| page::page(&mut cx, index, &entry)).collect();
    demote_hidden_errors(at, &cx.notes.hidden, report);
    Draft {
        pages,
        actions: cx.notes.action_names(),
        controls: cx.notes.controls(),
        palette: names.palette.0.clone(),
        guard: ui.guard.unwrap_or(0) as u16,
        state: cx.state,
        artwork: cx.artwork,
        usage: cx.usage,
    }
}

/// What no page uses must be right too.
fn check_unused(cx: &mut Context<'_>, ui: &Ui, at: Place<'_>) {
    let report = cx.report;
    let env = Env { focus: Some(ALWAYS), ..Env::outermost(cx) };
    for entry in at.field("styles").entries(&ui.styles).take_while(|_| !report.is_stopped()) {
        style::apply(cx, &mut Look::inherited(&env), entry.value, entry.at, &env, 1);
    }
    for entry in at.field("icons").entries(&ui.icons).take_while(|_| !report.is_stopped()) {
        report.check(icon::source(cx, entry.value, entry.at));
    }
}

/// A widget that this screen can never show does not stop the document, whatever is wrong inside it.
fn demote_hidden_errors(root: Place<'_>, hidden: &HashSet<usize>, report: &Report) {
    if hidden.is_empty() || !report.has_errors() {
        return;
    }
    let mut inside: HashSet<Span> = HashSet::new();
    let mut outside: HashSet<Span> = HashSet::new();
    root.walk(&mut |term| {
        let is_hidden = hidden.contains(&Place::of(term).identity());
        if is_hidden {
            term.walk(&mut |inner| {
                inside.extend(inner.spans());
                true
            });
        } else {
            outside.extend(term.spans());
        }
        !is_hidden
    });
    report.demote(|span| inside.contains(&span) && !outside.contains(&span));
}
