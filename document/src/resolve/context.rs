//! What a widget is handed: the document around it, and what it inherits.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;
use std::sync::Arc;

use dwin_ui_layout::{Align, Axis};
use dwin_ui_protocol::Family;
use dwin_ui_widgets::CustomWidget;
use dwin_ui_widgets::parts::{Action, Expr, PRESSED, ValueKind};

use super::Place;
use super::fonts::{self, Font};
use super::palette::Palette;
use super::template::Language;
use super::values::Wanted;
use crate::Panel;
use crate::artwork::Artwork;
use crate::element::{Element, NamedControls, ScopeDraft};
use crate::expr::{ALWAYS, NEVER, and, at_least, outcomes};
use crate::font::Usage;
use crate::limits::WIDGETS;
use crate::model::{Icon, Many, NameOrNumber, Style, Widget};
use crate::report::{Report, Span};
use crate::state::{Declared, StateLayout};

/// All that the document gives a name to, values aside.
pub struct Declarations<'a> {
    /// The document's own span.
    pub span: Span,
    pub palette: Palette,
    pub languages: Vec<Language<'a>>,
    /// The slot of each picture, unless this panel cannot have it.
    pub pictures: BTreeMap<&'a str, Option<u8>>,
    pub styles: BTreeMap<&'a str, (&'a Style, Place<'a>)>,
    pub icons: BTreeMap<&'a str, (&'a Icon, Place<'a>)>,
    pub fonts: Vec<Font>,
    /// The font of text that names no other.
    pub font: Option<(&'a NameOrNumber, Place<'a>)>,
    /// Whether widgets have the defaults of [`Defaults::Modern`](crate::model::Defaults::Modern).
    pub is_modern: bool,
    pub pages: Vec<&'a str>,
    pub custom_widgets: &'a BTreeMap<String, Arc<dyn CustomWidget>>,
}

pub struct Context<'a> {
    pub report: &'a Report,
    pub panel: &'a Panel,
    pub names: &'a Declarations<'a>,
    pub state: StateLayout,
    pub artwork: Artwork,
    pub usage: Usage,
    pub page: CurrentPage,
    pub(super) notes: Notes,
}

/// What has been gathered of the page that is being resolved.
#[derive(Default)]
pub struct CurrentPage {
    pub index: u16,
    pub scopes: Vec<ScopeDraft>,
    /// Its dialogs and toasts.
    pub overlays: Vec<Element>,
    /// The slot of the picture behind it.
    pub picture: Option<u8>,
    /// Whether it copies from another picture too.
    pub needs_atlas: bool,
}

/// What this pass keeps from one page to the next.
#[derive(Default)]
pub(super) struct Notes {
    pub actions: HashMap<String, u16>,
    /// The numbers that are shown as times of day.
    pub clocks: BTreeSet<u16>,
    /// Controls by the `name` of a widget, and by the action or the value that they are about.
    pub named_controls: NamedControls,
    pub controls_by_subject: NamedControls,
    /// The hidden text of the number pad.
    pub pad: Option<u16>,
    /// The widgets that this screen can never show, by [`Place::identity`].
    pub hidden: HashSet<usize>,
    widgets: usize,
}

impl Notes {
    /// A widget's `name` wins.
    pub fn controls(&self) -> NamedControls {
        self.controls_by_subject
            .clone()
            .into_iter()
            .chain(self.named_controls.clone())
            .filter(|(_, ids)| !ids.is_empty())
            .collect()
    }
    pub fn action_names(&self) -> Vec<String> {
        let by_index: BTreeMap<u16, &String> = self.actions.iter().map(|(name, &index)| (index, name)).collect();
        by_index.into_values().cloned().collect()
    }
}

impl<'a> Context<'a> {
    pub(super) fn new(
        report: &'a Report,
        panel: &'a Panel,
        names: &'a Declarations<'a>,
        state: StateLayout,
        artwork: Artwork,
        usage: Usage,
    ) -> Self {
        Self { report, panel, names, state, artwork, usage, page: CurrentPage::default(), notes: Notes::default() }
    }

    /// The value of this name, if it is of the kind that is wanted. Otherwise that is reported.
    pub fn value(&self, name: &str, at: Place<'_>, wanted: Wanted) -> Option<Declared> {
        let value = self.report.check(self.state.named(name, at.span))?;
        if !(wanted.accepts)(&value.kind) {
            self.report.error(at.span.fault(format!("`{name}` is not {}", wanted.description)));
            return None;
        }
        if value.is_reading && wanted.is_edited {
            let error = at.span.fault(format!("`{name}` is a reading, which only the application can set"));
            self.report.error(error.help("declare it as a `Number`"));
            return None;
        }
        Some(value)
    }

    /// A colour that every theme has.
    pub fn role(&self, role: &str) -> Expr {
        self.names.palette.role(role)
    }

    pub fn color(&self, name: Option<&String>, at: Place<'_>) -> Option<Expr> {
        self.report.check(self.names.palette.color(name?, at.span))
    }

    /// Whether a finger is on the control that `env` is in.
    pub fn pressed(&self, env: &Env) -> Expr {
        let focus = env.focus.clone().filter(|_| self.panel.profile.touch).unwrap_or(NEVER);
        and(focus, at_least(Expr::Slot(PRESSED), 1))
    }

    /// Gives nothing for a faulty widget, for one that is never shown, and for one that lies over the page.
    pub fn widget(&mut self, widget: &Widget, at: Place<'_>, env: &Env) -> Option<Element> {
        super::widget::build(self, widget, at, env)
    }

    pub fn widgets(&mut self, widgets: &Many<Widget>, at: Place<'_>, env: &Env) -> Vec<Element> {
        at.many(widgets).filter_map(|(widget, at)| self.widget(widget, at, env)).collect()
    }

    pub fn count_widget(&mut self, span: Span) {
        self.notes.widgets += 1;
        if self.notes.widgets > WIDGETS {
            self.report.give_up(span.fault(format!("the document has more than {WIDGETS} widgets")));
        }
    }

    /// Starts a group of controls with a focus of its own, and returns its index.
    pub fn open_scope(&mut self, active: Expr, back: Action, span: Span) -> usize {
        let focus = self.state.allocate(4, span);
        self.page.scopes.push(ScopeDraft {
            active,
            focus,
            suspended: 0,
            is_pad: false,
            mirrored_from: 0,
            controls: Vec::new(),
            scrollers: Vec::new(),
            back,
        });
        self.page.scopes.len() - 1
    }
}

/// What a widget takes from those around it.
#[derive(Clone)]
pub struct Env {
    /// Its [font](super::fonts).
    pub size: Expr,
    /// That of the panel, whose own font has Chinese only in some sizes.
    pub family: Family,
    pub color: Expr,
    pub accent: Expr,
    pub behind: Expr,
    /// Whether all around it are visible, and whether they are enabled.
    pub shown: Expr,
    pub enabled: Expr,
    /// Whether the control that it is in has the focus.
    pub focus: Option<Expr>,
    /// The value that this control edits, and whether that edit is under way.
    pub edits: Option<u16>,
    pub editing: Expr,
    pub feedback: Rc<Feedback>,
    /// The way that its container runs.
    pub axis: Axis,
    pub scope: usize,
    /// The flag of the dialog that it is in.
    pub dialog: Option<u16>,
    /// The scroller and row of the menu that it is in.
    pub row: Option<(u16, u16)>,
    /// Whether it is on a page for languages that run from right to left.
    pub is_mirrored: bool,
    /// Whether it is in the middle of a gauge, where text is centred and numbers have no padding.
    pub is_centred: bool,
}

/// Whether anything in a control shows that it has the focus, and that a finger is on it. If not, it gets the usual look.
#[derive(Default)]
pub struct Feedback {
    pub shows_focus: Cell<bool>,
    pub shows_press: Cell<bool>,
}

impl Env {
    pub fn outermost(cx: &Context<'_>) -> Self {
        Self {
            size: fonts::usual(cx),
            family: cx.panel.profile.model.family,
            color: cx.role("text"),
            accent: cx.role("accent"),
            behind: cx.role("background"),
            shown: ALWAYS,
            enabled: ALWAYS,
            focus: None,
            edits: None,
            editing: NEVER,
            feedback: Rc::default(),
            axis: Axis::Vertical,
            scope: 0,
            dialog: None,
            row: None,
            is_mirrored: false,
            is_centred: false,
        }
    }

    /// Where content really lies across its box.
    pub fn mirrored(&self, align: Align) -> Align {
        match align {
            Align::Start | Align::Stretch if self.is_mirrored => Align::End,
            Align::End if self.is_mirrored => Align::Start,
            other => other,
        }
    }

    pub fn largest_size(&self) -> i32 {
        outcomes(&self.size).last().copied().unwrap_or(8)
    }

    pub fn is_focused(&self) -> Expr {
        self.focus.clone().unwrap_or(NEVER)
    }

    /// Inside the control that edits it, a value shows its draft.
    pub fn read(&self, value: &Declared) -> Expr {
        if self.edits == Some(value.index) && !matches!(value.kind, ValueKind::Text(_)) {
            Expr::Draft(value.slot)
        } else {
            Expr::Slot(value.slot)
        }
    }
}
