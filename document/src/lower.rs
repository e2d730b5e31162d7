//! The seventh pass: pages that have been laid out become the runtime's nodes, each with its depth.

mod heights;
mod sweeps;
mod tree;

use std::collections::BTreeMap;

use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{
    Design, Expr, Layering, Navigation, Node, Page, PageHistory, Ref, Repeat, Rows, Scope, Scroller, SuspendedEdits,
    ValueKind, bit, key_of,
};

use crate::Panel;
use crate::artwork::Artwork;
use crate::element::{Body, Content, Draft, Element, Leaf, NamedControls, Paint, PaintContext, ScopeDraft};
use crate::expr::{ALWAYS, NEVER, and};
use crate::font::{HostFont, Usage};
use crate::report::{Report, Span};
use crate::state::StateLayout;
use heights::Heights;
use tree::{Fixture, Piece, gather, group, node};

const MAX_DEPTH: u16 = 60_000;
/// On one page of so few parts, where nothing scrolls, slides or is covered, no plan saves more than a frame or two.
const MAX_UNPLANNED_LEAVES: usize = 16;

/// A design, and what else a host or the next pass needs to know of it.
pub struct Lowered {
    pub design: Design,
    pub boxes: Vec<Placed>,
    pub controls: NamedControls,
    pub palette: BTreeMap<String, Expr>,
    pub state: StateLayout,
    pub artwork: Artwork,
    pub usage: Usage,
}

/// A widget's box, for tools.
#[derive(Clone, Debug)]
pub struct Placed {
    pub page: u16,
    pub area: Rect,
    pub name: String,
    pub span: Span,
    pub shown: Expr,
    pub row: Option<(Scroller, u16)>,
}

pub fn lower(draft: Draft, panel: &Panel, report: &Report) -> Lowered {
    let Draft { pages: drafts, actions, controls, palette, guard, mut state, mut artwork, mut usage } = draft;
    let page_names = texts(drafts.iter().map(|page| &page.name));
    let mut boxes = Vec::new();
    let mut pages = Vec::new();
    for (page, draft) in (0..).zip(drafts).take_while(|_| !report.is_stopped()) {
        let mut lowering = Lowering {
            cx: PaintContext { report, panel, state: &mut state, artwork: &mut artwork, page, picture: draft.picture },
            scopes: draft.scopes,
            heights: Heights::new(panel.screen()),
            boxes: &mut boxes,
            usage: &mut usage,
        };
        let within = Within { clip: panel.screen(), shown: ALWAYS, row: None, is_cut: false };
        let root = group(ALWAYS, lowering.element(draft.root, &within));
        let scopes: Vec<Scope> = lowering.scopes.into_iter().map(finish_scope).collect();
        pages.push(Page { root, scopes: scopes.into(), backdrop: draft.picture.filter(|_| draft.is_picture_apart) });
    }
    let lists = state.lists.iter().filter(|(_, list)| !list.start.is_empty());
    let start_rows = lists.map(|(&index, list)| (state.value(index).slot, list.start.clone().into()));
    let persistent = state.persistent.iter().map(|&index| (index, key_of(state.names[usize::from(index)].as_bytes())));
    let navigation = (pages.len() > 1).then_some(Ref::Static(&PageHistory {} as &dyn Navigation));
    let has_layers = pages.iter().any(|page| page.scopes.len() > 1);
    let layering = has_layers.then_some(Ref::Static(&SuspendedEdits {} as &dyn Layering));
    let scrolls = !state.timers.is_empty()
        || state.values.iter().any(|value| matches!(value.kind, ValueKind::List(_) | ValueKind::Series { .. }));
    usage.needs_planning |= scrolls || has_layers || pages.len() > 1 || usage.leaves > MAX_UNPLANNED_LEAVES;
    let design = Design {
        size: panel.size,
        rotation: panel.rotation.degrees(),
        pages: pages.into(),
        values: state.values.clone().into(),
        value_names: state.names.clone().into(),
        page_names,
        actions: texts(&actions),
        timers: state.timers.clone().into(),
        start: state.start.clone().into(),
        start_rows: start_rows.collect::<Vec<_>>().into(),
        rules: state.rules.clone().into(),
        persistent: persistent.collect::<Vec<_>>().into(),
        guard,
        font: Ref::Static(&HostFont),
        sweeps: None,
        navigation,
        layering,
    };
    let design = Design { sweeps: sweeps::of(&design, panel.profile), ..design };
    Lowered { design, boxes, controls, palette, state, artwork, usage }
}

fn texts<'a>(all: impl IntoIterator<Item = &'a String>) -> Ref<[Ref<str>]> {
    all.into_iter().map(|text| Ref::from(text.as_str())).collect::<Vec<_>>().into()
}

fn finish_scope(
    ScopeDraft { active, focus, suspended, is_pad, mirrored_from, controls, scrollers, back }: ScopeDraft,
) -> Scope {
    Scope {
        active,
        focus,
        suspended,
        is_pad,
        mirrored_from,
        controls: controls.into(),
        scrollers: scrollers.into(),
        back: vec![back].into(),
    }
}

/// What an element takes from those around it.
#[derive(Clone)]
struct Within {
    clip: Rect,
    shown: Expr,
    row: Option<(Scroller, u16)>,
    /// Whether something around it has been reported for not fitting.
    is_cut: bool,
}

/// One page that is being lowered.
struct Lowering<'a> {
    cx: PaintContext<'a>,
    scopes: Vec<ScopeDraft>,
    heights: Heights,
    boxes: &'a mut Vec<Placed>,
    usage: &'a mut Usage,
}

impl Lowering<'_> {
    fn element(&mut self, element: Element, outside: &Within) -> Vec<Piece> {
        let whole = element.area(false);
        let area = whole.intersection(&outside.clip);
        let inner = element.area(true).intersection(&outside.clip);
        let span = element.span;
        let is_cut = !whole.is_empty() && area != whole;
        if is_cut && !outside.is_cut {
            self.warn_of_cut(whole, outside.clip, span);
        }
        if let Some((scope, index)) = element.control {
            let control = &mut self.scopes[scope].controls[index];
            control.area = area;
            if area.is_empty() {
                control.enabled = NEVER;
            }
        }
        if self.cx.report.is_stopped() || element.visible == NEVER {
            return Vec::new();
        }
        let shown = and(outside.shown.clone(), element.visible.clone());
        let within = Within { clip: area, shown, row: outside.row.clone(), is_cut: is_cut || outside.is_cut };
        if let Some(name) = &element.name {
            let Within { shown, row, .. } = within.clone();
            self.boxes.push(Placed { page: self.cx.page, area, name: name.to_string(), span, shown, row });
        }
        let mut pieces = self.paint(element.under, area, span);
        let inside = Within { clip: inner, ..within.clone() };
        match element.body {
            Body::Children => {
                for child in element.children {
                    pieces.extend(self.element(child, &within));
                }
            }
            Body::Leaf(_) if inner.is_empty() && element.content[0] > 0 && element.content[1] > 0 && !within.is_cut => {
                self.cx.report.warn(span.fault("there is no room left for this"));
            }
            Body::Leaf(leaf) => pieces.extend(self.paint(vec![leaf], inner, span)),
            Body::Rows { scope, scroller, pitch } => {
                pieces.extend(
                    self.menu(element.children, (scope, scroller), pitch as i16, span, &inside).map(Piece::Node),
                );
            }
            Body::Repeat { slot, rows, pitch } => {
                pieces.extend(self.list(element.children, (slot, rows), pitch as i16, span, &inside).map(Piece::Node));
            }
        }
        pieces.extend(self.paint(element.over, area, span));
        gather(element.visible, pieces)
    }

    fn warn_of_cut(&self, whole: Rect, clip: Rect, span: Span) {
        let across = (clip.left - whole.left).max(whole.right - clip.right);
        let excess = across.max(whole.bottom - clip.bottom).max(clip.top - whole.top);
        let message = format!("this sticks out of its container by {excess} pixels, and is cut off there");
        self.cx.report.warn(span.fault(message));
    }

    fn paint(&mut self, paints: Vec<Paint>, area: Rect, span: Span) -> Vec<Piece> {
        let mut pieces = Vec::new();
        for paint in paints.into_iter().filter(|_| !area.is_empty()) {
            for leaf in paint(&mut self.cx, area) {
                pieces.extend(self.stack(leaf, area, span).into_iter().flatten());
            }
        }
        pieces
    }

    /// Gives a leaf the first depth that is free all over its area.
    fn stack(&mut self, leaf: Leaf, clip: Rect, span: Span) -> Option<Vec<Piece>> {
        let area = Some(leaf.area.intersection(&clip)).filter(|area| !area.is_empty() && leaf.when != NEVER)?;
        // Large boxes on top of each other take time, so they count against the same budget as large expansions.
        self.cx.report.spend(area.pixels() as usize / 256, span).ok()?;
        self.usage.has_pictures |= leaf.is_picture;
        self.usage.needs_planning |= leaf.slides;
        self.usage.leaves += 1;
        let depth = self.heights.highest(area);
        if depth.saturating_add(leaf.layers) > MAX_DEPTH {
            self.cx.report.give_up(span.fault(format!("more than {MAX_DEPTH} things lie on top of each other here")));
            return None;
        }
        self.heights.set(area, depth + leaf.layers);
        let piece = match leaf.content {
            Content::Widget(widget) => {
                Piece::Node(Node { area, reads: leaf.reads, depth, top: depth + leaf.layers - 1, widget })
            }
            Content::Fixed(ink, text) => Piece::Fixtures(vec![Fixture { area, depth, ink, text, test: None }]),
        };
        Some(gather(leaf.when, vec![piece]))
    }

    fn menu(
        &mut self,
        mut rows: Vec<Element>,
        (scope, index): (usize, usize),
        pitch: i16,
        span: Span,
        within: &Within,
    ) -> Option<Node> {
        let mut present: Vec<Expr> = rows.iter_mut().map(|row| std::mem::replace(&mut row.visible, ALWAYS)).collect();
        if present.iter().all(|present| *present == ALWAYS) {
            present.clear();
        }
        let reads = present.iter().fold(0, |reads, present| reads | present.reads());
        let height = within.clip.height().max(0);
        let slot = self.scopes[scope].scrollers[index].slot;
        let count = rows.len() as u16;
        let capacity = ((height / pitch) as u16).min(count);
        self.usage.needs_planning |= capacity < count || !present.is_empty();
        if capacity == 0 && count > 0 && !within.is_cut {
            self.cx.report.warn(span.fault(format!("this menu has {height} pixels, too few for a row of {pitch}")));
        }
        let scroller = Scroller { slot, capacity, pitch, count, present: present.into() };
        self.scopes[scope].scrollers[index] = scroller.clone();
        let area = Rect { bottom: within.clip.top + capacity as i16 * pitch, ..within.clip };
        let inside = Within { clip: area, is_cut: within.is_cut || capacity == 0, ..within.clone() };
        let rows = self.rows(rows, &inside, Some(&scroller));
        (capacity > 0).then(|| node(area, reads | bit(slot), &rows.clone(), Rows { scroller, rows: rows.into() }))
    }

    fn list(
        &mut self,
        row: Vec<Element>,
        (slot, rows): (u16, u16),
        pitch: i16,
        span: Span,
        within: &Within,
    ) -> Option<Node> {
        let capacity = rows.min((within.clip.height().max(0) / pitch) as u16);
        if capacity < rows {
            let message =
                format!("only {capacity} of this list's {rows} rows have room, so the selection can leave the view");
            self.cx.report.warn(span.fault(message));
        }
        let area = Rect { bottom: within.clip.top + capacity as i16 * pitch, ..within.clip };
        let row = self.rows(row, &Within { clip: area, ..within.clone() }, None).pop()?;
        Some(node(area, bit(slot), std::slice::from_ref(&row.clone()), Repeat { slot, capacity, pitch, row }))
    }

    /// Lowers rows that all lie in the first place, each as if it were alone there.
    fn rows(&mut self, rows: Vec<Element>, within: &Within, scroller: Option<&Scroller>) -> Vec<Node> {
        let base = self.heights.highest(within.clip);
        let mut nodes = Vec::new();
        for (index, row) in (0..).zip(rows) {
            self.heights.set(row.area(false).intersection(&within.clip), base);
            let within = Within { row: scroller.map(|scroller| (scroller.clone(), index)), ..within.clone() };
            nodes.push(group(ALWAYS, self.element(row, &within)));
        }
        self.heights.set(within.clip, nodes.iter().map(|node| node.top + 1).max().unwrap_or(0).max(base));
        nodes
    }
}
