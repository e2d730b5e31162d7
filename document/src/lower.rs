//! Turns a page that has been laid out into runtime nodes, each with its depth.

use std::ops::Range;

use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Expr, Node, Repeat, Rows, Scroller, bit};

use crate::compiler::Compiler;
use crate::condition::{ALWAYS, NEVER, and};
use crate::document::Placed;
use crate::element::{Body, Content, Element, Leaf};
use crate::syntax::Span;
use crate::tree::{Fixture, Piece, gather, group, node};

const MAX_DEPTH: u16 = 60_000;

/// The first free depth at each pixel. Widgets that do not overlap get the same depth, which lets the diff see that
/// a row has moved, or that two pages share a part.
pub(crate) struct Heights {
    width: usize,
    free: Vec<u16>,
}

impl Heights {
    pub fn new(screen: Rect) -> Self {
        Self { width: screen.width() as usize, free: vec![0; screen.pixels() as usize] }
    }

    fn rows(&self, area: Rect) -> impl Iterator<Item = Range<usize>> + use<> {
        let (width, area) = (self.width, if area.is_empty() { Rect::EMPTY } else { area });
        (area.top as usize..area.bottom as usize)
            .map(move |y| y * width + area.left as usize..y * width + area.right as usize)
    }

    fn highest(&self, area: Rect) -> u16 {
        self.rows(area).map(|row| self.free[row].iter().fold(0, |highest, &free| highest.max(free))).max().unwrap_or(0)
    }

    fn set(&mut self, area: Rect, free: u16) {
        self.rows(area).for_each(|row| self.free[row].fill(free));
    }
}

/// Where lowering stands.
#[derive(Clone)]
pub(crate) struct Within {
    pub clip: Rect,
    pub shown: Expr,
    pub row: Option<(Scroller, u16)>,
    /// Whether something around it has been reported for not fitting.
    pub is_cut: bool,
}

impl Compiler<'_> {
    pub fn lower(&mut self, mut element: Element, within: &Within, heights: &mut Heights) -> Vec<Piece> {
        let (whole, span) = (element.area(false), element.span);
        let (area, inner) = (whole.intersection(&within.clip), element.area(true).intersection(&within.clip));
        let is_cut = !whole.is_empty() && area != whole;
        if is_cut && !within.is_cut {
            let excess = (within.clip.left - whole.left)
                .max(whole.right - within.clip.right)
                .max(whole.bottom - within.clip.bottom)
                .max(within.clip.top - whole.top);
            self.report
                .warn(span.fault(format!("this sticks out of its container by {excess} pixels, and is cut off there")));
        }
        if let Some((scope, index)) = element.control {
            let control = &mut self.scopes[scope].controls[index];
            control.area = area;
            if area.is_empty() {
                control.enabled = NEVER;
            }
        }
        if self.stopped() || element.visible == NEVER {
            return Vec::new();
        }
        let within = Within {
            clip: area,
            shown: and(within.shown.clone(), element.visible.clone()),
            row: within.row.clone(),
            is_cut: is_cut || within.is_cut,
        };
        if let Some(name) = element.name.take() {
            self.boxes.push(Placed {
                page: self.page,
                area,
                name: (*name).into(),
                offset: span.start,
                shown: within.shown.clone(),
                row: within.row.clone(),
            });
        }
        let mut nodes = Vec::new();
        let paint = |compiler: &mut Self,
                     heights: &mut Heights,
                     paints: Vec<crate::element::Paint>,
                     area: Rect,
                     nodes: &mut Vec<Piece>| {
            for paint in paints.into_iter().filter(|_| !area.is_empty()) {
                nodes.extend(
                    paint(compiler, area)
                        .into_iter()
                        .filter_map(|leaf| compiler.stack(leaf, area, span, heights))
                        .flatten(),
                );
            }
        };
        paint(self, heights, element.under, area, &mut nodes);
        match element.body {
            Body::Children => {
                element.children.into_iter().for_each(|child| nodes.extend(self.lower(child, &within, heights)))
            }
            Body::Leaf(_) if inner.is_empty() && element.content[0] > 0 && element.content[1] > 0 && !within.is_cut => {
                self.report.warn(span.fault("there is no room left for this"));
            }
            Body::Leaf(leaf) => paint(self, heights, vec![leaf], inner, &mut nodes),
            Body::Rows { scope, scroller, pitch } => {
                let rows = Within { clip: inner, ..within };
                nodes.extend(
                    self.lower_menu(element.children, (scope, scroller), pitch as i16, span, &rows, heights)
                        .map(Piece::Node),
                );
            }
            Body::Repeat { slot, rows, pitch } => {
                let (capacity, pitch) = (rows.min((inner.height().max(0) / pitch as i16) as u16), pitch as i16);
                if capacity < rows {
                    self.report.warn(span.fault(format!(
                        "only {capacity} of this list's {rows} rows have room, so the selection can leave the view"
                    )));
                }
                let area = Rect { bottom: inner.top + capacity as i16 * pitch, ..inner };
                for row in self.lower_rows(element.children, area, &within, heights, |_| None) {
                    nodes.push(Piece::Node(node(
                        area,
                        bit(slot),
                        std::slice::from_ref(&row.clone()),
                        Repeat { slot, capacity, pitch, row },
                    )));
                }
            }
        }
        paint(self, heights, element.over, area, &mut nodes);
        gather(element.visible, nodes)
    }

    /// Gives a leaf the first depth that is free all over its area.
    fn stack(&mut self, leaf: Leaf, clip: Rect, span: Span, heights: &mut Heights) -> Option<Vec<Piece>> {
        let area = Some(leaf.area.intersection(&clip)).filter(|area| !area.is_empty() && leaf.when != NEVER)?;
        // Large boxes on top of each other take time, so they count against the same budget as large expansions.
        self.spend(area.pixels() as usize / 256, span).ok()?;
        self.usage.has_pictures |= leaf.is_picture;
        let depth = heights.highest(area);
        if depth.saturating_add(leaf.layers) > MAX_DEPTH {
            self.give_up(span.fault(format!("more than {MAX_DEPTH} things lie on top of each other here")));
            return None;
        }
        heights.set(area, depth + leaf.layers);
        let piece = match leaf.content {
            Content::Widget(widget) => {
                Piece::Node(Node { area, reads: leaf.reads, depth, top: depth + leaf.layers - 1, widget })
            }
            Content::Fixed(ink, text) => Piece::Fixtures(vec![Fixture { area, depth, ink, text, test: None }]),
        };
        Some(gather(leaf.when, vec![piece]))
    }

    fn lower_menu(
        &mut self,
        mut rows: Vec<Element>,
        (scope, index): (usize, usize),
        pitch: i16,
        span: Span,
        within: &Within,
        heights: &mut Heights,
    ) -> Option<Node> {
        let mut present: Vec<Expr> = rows.iter_mut().map(|row| std::mem::replace(&mut row.visible, ALWAYS)).collect();
        if present.iter().all(|present| *present == ALWAYS) {
            present.clear();
        }
        let (reads, inner) = (present.iter().fold(0, |reads, present| reads | present.reads()), within.clip);
        let (slot, count) = (self.scopes[scope].scrollers[index].slot, rows.len() as u16);
        let capacity = ((inner.height().max(0) / pitch) as u16).min(count);
        if capacity == 0 && count > 0 && !within.is_cut {
            self.report.warn(
                span.fault(format!("this menu has {} pixels, too few for a row of {pitch}", inner.height().max(0))),
            );
        }
        let scroller = Scroller { slot, capacity, pitch, count, present: present.into() };
        self.scopes[scope].scrollers[index] = scroller.clone();
        let area = Rect { bottom: inner.top + capacity as i16 * pitch, ..inner };
        let rows = self.lower_rows(
            rows,
            area,
            &Within { is_cut: within.is_cut || capacity == 0, ..within.clone() },
            heights,
            |row| Some((scroller.clone(), row)),
        );
        (capacity > 0).then(|| node(area, reads | bit(slot), &rows.clone(), Rows { scroller, rows: rows.into() }))
    }

    /// Lowers rows that all lie in the first place of `area`, each as if it were alone there.
    fn lower_rows(
        &mut self,
        rows: Vec<Element>,
        area: Rect,
        within: &Within,
        heights: &mut Heights,
        row_of: impl Fn(u16) -> Option<(Scroller, u16)>,
    ) -> Vec<Node> {
        let base = heights.highest(area);
        let mut lower = |(index, row): (u16, Element)| {
            heights.set(row.area(false).intersection(&area), base);
            group(ALWAYS, self.lower(row, &Within { clip: area, row: row_of(index), ..within.clone() }, heights))
        };
        let nodes: Vec<Node> = (0..).zip(rows).map(&mut lower).collect();
        heights.set(area, nodes.iter().map(|node| node.top + 1).max().unwrap_or(0).max(base));
        nodes
    }
}
