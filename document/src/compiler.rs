//! Reads the sections of a document in turn and assembles the design.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use dwin_ui_layout::{Axis, Flow};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Action, Control, Cutout, Design, Expr, Page, Ref, Scope, Scroller, Timer};

use crate::artwork::Artwork;
use crate::component::Component;
use crate::condition::{ALWAYS, NEVER};
use crate::diagnostic::{Checked, Fault, Report};
use crate::document::{Document, Loader, Placed};
use crate::element::{Element, Leaf};
use crate::fields::Fields;
use crate::font::{HostFont, Usage};
use crate::lower::{Heights, Within};
use crate::style::{Env, PICTURE, Style};
use crate::syntax::{self, Field, Kind, Span, Term};
use crate::template::Language;
use crate::tree::group;
use crate::values::Values;
use crate::{Panel, limits};

/// The newest version of the format.
const VERSION: i32 = 2;

pub(crate) struct ScopeDraft {
    pub active: Expr,
    pub focus: u16,
    pub controls: Vec<Control>,
    pub scrollers: Vec<Scroller>,
    pub back: Action,
}

pub(crate) struct Compiler<'a> {
    pub loader: &'a Loader,
    pub report: Report,
    pub panel: Panel,
    pub values: Values,
    pub palette: BTreeMap<String, Expr>,
    pub languages: Vec<Language>,
    pub styles: BTreeMap<Rc<str>, Term>,
    pub components: BTreeMap<Rc<str>, Rc<Component>>,
    pub icons: BTreeMap<Rc<str>, Term>,
    pub artwork: Artwork,
    pub page_names: Vec<Rc<str>>,
    pub actions: HashMap<Rc<str>, u16>,
    pub timers: Vec<Timer>,
    pub lists: Vec<(u16, Vec<String>)>,
    pub canvases: BTreeMap<u16, (u16, u16)>,
    pub usage: Usage,
    pub boxes: Vec<Placed>,
    pub widgets: usize,
    pub animations: u8,
    /// The numbers that are shown as times of day, and the hidden text of the number pad.
    pub clocks: BTreeSet<u16>,
    pub pad: Option<u16>,
    /// The fonts that the panel lacks, and that the next smaller stands in for.
    pub shrunk_fonts: BTreeSet<u8>,

    /// The page that is being read: its index, scopes, dialogs and toasts, and whether it copies from a picture
    /// other than its backdrop.
    pub page: u16,
    pub scopes: Vec<ScopeDraft>,
    pub overlays: Vec<Element>,
    pub needs_atlas: bool,
    pub backdrop: Option<u8>,
    /// Whether the control that is being read has said how it looks with the focus.
    pub focus_is_shown: bool,
    /// The same for a finger on it.
    pub press_is_shown: bool,

    spent: usize,
    given_up: bool,
}

pub(crate) fn compile(loader: &Loader, source: &str, folder: &Path, report: &Report) -> Option<Document> {
    let root = report.check(syntax::parse(source))?;
    if !matches!(root.head(), Some("Ui" | "")) {
        report.error(root.expected("a document, which is `Ui(…)`"));
        return None;
    }
    let mut fields = report.check(Fields::new(&root, "", report))?;
    let version = fields.get("version", |term| term.whole(1..=i32::MAX)).unwrap_or(1);
    if version > VERSION {
        let span = fields.term("version")?.span;
        report.error(
            span.fault(format!("this document is version {version}, and this dwin-ui reads up to {VERSION}"))
                .help("update dwin-ui"),
        );
        return None;
    }
    let panel = Panel::read(fields.term("panel").as_ref(), version, loader, report);
    let mut compiler = Compiler {
        loader,
        report: report.clone(),
        artwork: Artwork::new(folder, &root, &panel),
        panel,
        values: Values::default(),
        palette: BTreeMap::new(),
        languages: Vec::new(),
        styles: BTreeMap::new(),
        components: BTreeMap::new(),
        icons: BTreeMap::new(),
        page_names: Vec::new(),
        actions: HashMap::new(),
        timers: Vec::new(),
        lists: Vec::new(),
        canvases: BTreeMap::new(),
        usage: Usage::default(),
        boxes: Vec::new(),
        widgets: 0,
        animations: 0,
        page: 0,
        scopes: Vec::new(),
        overlays: Vec::new(),
        needs_atlas: false,
        backdrop: None,
        focus_is_shown: false,
        press_is_shown: false,
        clocks: BTreeSet::new(),
        pad: None,
        shrunk_fonts: BTreeSet::new(),
        spent: 0,
        given_up: false,
    };
    compiler.declarations(&mut fields);
    let pages = compiler.pages(&mut fields);
    for font in &compiler.shrunk_fonts {
        report.warn(fields.span.fault(format!(
            "`{}` lacks font {font}, so font {} stands in",
            compiler.panel.name,
            font - 1
        )));
    }
    fields.finish();
    Some(compiler.into_document(pages, source))
}

impl Compiler<'_> {
    pub fn stopped(&self) -> bool {
        self.given_up || self.report.is_full()
    }

    /// Reports a limit that was passed. Nothing more is read.
    pub fn give_up(&mut self, fault: Fault) {
        if !std::mem::replace(&mut self.given_up, true) {
            self.report.error(fault);
            self.report.close();
        }
    }

    /// Counts work that a small document can multiply.
    pub fn spend(&mut self, bytes: usize, span: Span) -> Checked<()> {
        self.spent = self.spent.saturating_add(bytes);
        if self.spent <= limits::EXPANSION {
            return Ok(());
        }
        let fault = span.fault(format!("the document expands to more than {} MiB", limits::EXPANSION >> 20));
        self.give_up(fault.clone());
        Err(fault)
    }

    pub fn screen(&self) -> Rect {
        Rect::new(0, 0, self.panel.size.0 as i16, self.panel.size.1 as i16)
    }

    fn outermost(&self) -> Env {
        Env {
            size: Expr::Const(8),
            color: self.role("text"),
            accent: self.role("accent"),
            behind: self.role("background"),
            shown: ALWAYS,
            focus: None,
            edits: None,
            editing: NEVER,
            axis: Axis::Vertical,
            scope: 0,
            dialog: None,
            row: None,
            nesting: 0,
        }
    }

    fn declarations(&mut self, fields: &mut Fields) {
        self.declare_values(fields.map("values"));
        self.declare_palette(fields);
        self.declare_languages(fields);
        fields.get("characters", |term| term.text().map(|text| self.declare_characters(&text, term.span)));
        self.declare_pictures(fields);
        self.declare_components(fields.map("components"));
        let built_in =
            syntax::parse(crate::style::BUILT_IN).and_then(|term| term.entries(&self.report)).unwrap_or_default();
        let (styles, icons) = (fields.map("styles"), fields.map("icons"));
        self.styles = built_in.iter().chain(&styles).map(|style| (style.name.clone(), style.term.clone())).collect();
        self.icons = icons.iter().map(|icon| (icon.name.clone(), icon.term.clone())).collect();
        // What no page uses must be right too.
        let env = Env { focus: Some(ALWAYS), ..self.outermost() };
        for style in styles {
            if let Some(mut fields) =
                self.report.check(Fields::new(&style.term, "", &self.report)).filter(|_| !self.stopped())
            {
                self.restyle(&mut Style::inherited(&env), &mut fields, &env, 1);
                fields.finish();
            }
        }
        for icon in icons {
            if !self.stopped() {
                let source = self.icon_source(&icon.term);
                self.report.check(source);
            }
        }
    }

    fn pages(&mut self, fields: &mut Fields) -> Vec<Page> {
        let report = self.report.clone();
        let entries = fields.need("pages", |term| match term.entries(&report)? {
            entries if (1..=limits::PAGES).contains(&entries.len()) => Ok(entries),
            _ => Err(term.span.fault(format!("a document needs 1 to {} pages", limits::PAGES))),
        });
        let entries = entries.unwrap_or_default();
        self.page_names = entries.iter().map(|entry| entry.name.clone()).collect();
        (0..).zip(entries).filter_map(|(index, entry)| self.read_page(index, entry)).collect()
    }

    pub fn open_scope(&mut self, active: Expr, back: Action, span: Span) -> usize {
        let focus = self.allocate(4, span);
        self.scopes.push(ScopeDraft { active, focus, controls: Vec::new(), scrollers: Vec::new(), back });
        self.scopes.len() - 1
    }

    fn read_page(&mut self, index: u16, Field { span, mut term, .. }: Field) -> Option<Page> {
        let (screen, mut env) = (self.screen(), self.outermost());
        (self.page, self.backdrop) = (index, None);
        self.needs_atlas = false;
        self.open_scope(ALWAYS, Action::Back, span);
        if let Kind::Call(_, fields) = &mut term.kind {
            let picture =
                fields.iter().find(|field| &*field.name == "picture").map(|field| self.picture_slot(&field.term));
            self.backdrop = picture.and_then(|slot| self.report.check(slot)).flatten();
            *fields = fields.iter().filter(|field| &*field.name != "picture").cloned().collect();
        }
        let mut layers = vec![Element::fill(span, [0; 2], crate::condition::opaque(&env.behind))];
        env.behind = self.backdrop.map_or(env.behind, |_| Expr::Const(PICTURE));
        let content = self.widget(&term, &env);
        // Only one picture fits the atlas's area. A second goes in the area that 0x22 fills.
        let model = self.panel.profile.model;
        let apart = self.needs_atlas && model.has(0x27) && !model.copy_extra_row;
        if let Some(picture) = self.backdrop {
            layers[0] = Element::leaf(span, [0; 2], move |_, area| {
                vec![Leaf::new(area, 0, Cutout { picture, from: (0, 0), keyed: false, backdrop: apart })]
            });
        }
        let pad = self.number_pad(span, &env);
        layers.extend(content.into_iter().chain(std::mem::take(&mut self.overlays)).chain(pad));
        let mut root = Element::new(span, Flow::Stack, layers);
        root.lay_out(screen);
        let within = Within { clip: screen, shown: ALWAYS, row: None, is_cut: false };
        let nodes = if self.stopped() { Vec::new() } else { self.lower(root, &within, &mut Heights::new(screen)) };
        let finish = |ScopeDraft { active, focus, controls, scrollers, back }| Scope {
            active,
            focus,
            controls: controls.into(),
            scrollers: scrollers.into(),
            back: vec![back].into(),
        };
        let scopes: Vec<Scope> = std::mem::take(&mut self.scopes).into_iter().map(finish).collect();
        (!self.stopped()).then(|| Page {
            root: group(ALWAYS, nodes),
            scopes: scopes.into(),
            backdrop: self.backdrop.filter(|_| apart),
        })
    }

    fn into_document(self, pages: Vec<Page>, source: &str) -> Document {
        let mut actions: Vec<(u16, Ref<str>)> =
            self.actions.iter().map(|(name, &index)| (index, Ref::from(&**name))).collect();
        actions.sort_by_key(|&(index, _)| index);
        let design = Design {
            size: self.panel.size,
            rotation: self.panel.rotation.degrees(),
            pages: pages.into(),
            values: self.values.list.into(),
            value_names: self.values.names.into(),
            page_names: self.page_names.iter().map(|name| Ref::from(&**name)).collect::<Vec<_>>().into(),
            actions: actions.into_iter().map(|(_, name)| name).collect::<Vec<_>>().into(),
            timers: self.timers.into(),
            start: self.values.start.into(),
            font: Ref::Static(&HostFont),
        };
        Document {
            design: Arc::new(design),
            assets: if self.report.errors() == 0 {
                self.artwork.pack(&self.panel, &self.usage, &self.report)
            } else {
                Default::default()
            },
            panel: self.panel,
            warnings: Default::default(),
            files: self.artwork.files,
            stored_icons: self.artwork.stored.into_iter().map(|((library, id), size)| (library, id, size)).collect(),
            kept_slots: self.artwork.kept,
            lists: self.lists,
            canvases: self.canvases,
            usage: self.usage,
            boxes: self.boxes,
            line_starts: source.match_indices('\n').map(|(at, _)| at + 1).collect(),
        }
    }
}
