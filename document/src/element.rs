//! A page between resolving and lowering: boxes that know their wishes, and then their places.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use dwin_ui_layout::{Align, Axis, Child, Container, Flow, Length, Span as Stretch};
use dwin_ui_scene::{Rect, Stamp};
use dwin_ui_widgets::parts::{
    Action, Animation, Bmp, Canvas, Control, Cutout, Expr, Fill, Ink, Outline, Qr, Ref, Scroller, Stamps, Widget,
};

use crate::Panel;
use crate::artwork::Artwork;
use crate::expr::ALWAYS;
use crate::font::Usage;
use crate::report::{Report, Span};
use crate::state::StateLayout;

/// The page, scope and index of the controls that go by each name.
pub type NamedControls = BTreeMap<String, Vec<[u16; 3]>>;

/// A whole document between resolving and lowering.
pub struct Draft {
    pub pages: Vec<PageDraft>,
    pub actions: Vec<String>,
    pub controls: NamedControls,
    /// The colours of the themes, by name.
    pub palette: BTreeMap<String, Expr>,
    pub guard: u16,
    pub state: StateLayout,
    pub artwork: Artwork,
    pub usage: Usage,
}

pub struct PageDraft {
    pub name: String,
    pub root: Element,
    pub scopes: Vec<ScopeDraft>,
    /// The slot of the picture behind it.
    pub picture: Option<u8>,
    /// Whether the panel holds that picture apart from the atlas.
    pub is_picture_apart: bool,
}

/// Controls that share one focus.
pub struct ScopeDraft {
    pub active: Expr,
    pub focus: u16,
    pub suspended: u16,
    pub is_pad: bool,
    pub mirrored_from: u16,
    pub controls: Vec<Control>,
    pub scrollers: Vec<Scroller>,
    pub back: Action,
}

/// What a widget may use once it knows its area.
pub struct PaintContext<'a> {
    pub report: &'a Report,
    pub panel: &'a Panel,
    pub state: &'a mut StateLayout,
    pub artwork: &'a mut Artwork,
    /// The index of the page, and the slot of the picture behind it.
    pub page: u16,
    pub picture: Option<u8>,
}

pub enum Content {
    Widget(Ref<dyn Widget>),
    /// Something that never changes, and its text if it is a word.
    Fixed(Ink, String),
}

/// A runtime widget in its place, before it has a depth.
pub struct Leaf {
    pub area: Rect,
    pub content: Content,
    pub reads: u32,
    pub layers: u16,
    pub when: Expr,
    pub is_picture: bool,
    /// Whether it has a part that the panel can move, in place of drawing it again.
    pub slides: bool,
}

impl Leaf {
    pub fn new<W: Widget + 'static>(area: Rect, reads: u32, widget: W) -> Self {
        let is_picture = [
            TypeId::of::<Cutout>(),
            TypeId::of::<Animation>(),
            TypeId::of::<Qr>(),
            TypeId::of::<Canvas>(),
            TypeId::of::<Bmp>(),
        ]
        .contains(&TypeId::of::<W>());
        Self { is_picture, ..Self::shared(area, reads, Ref::Shared(Arc::new(widget))) }
    }

    pub fn shared(area: Rect, reads: u32, widget: Ref<dyn Widget>) -> Self {
        Self {
            area,
            content: Content::Widget(widget),
            reads,
            layers: 1,
            when: ALWAYS,
            is_picture: false,
            slides: false,
        }
    }

    pub fn fill(area: Rect, color: &Expr) -> Self {
        match *color {
            Expr::Const(color @ 0..) => Self::fixed(area, Ink::Fill(color as u16)),
            _ => Self::new(area, color.reads(), Fill(color.clone())),
        }
    }

    pub fn outline(area: Rect, color: &Expr) -> Self {
        match *color {
            Expr::Const(color @ 0..) => Self::fixed(area, Ink::Outline(color as u16)),
            _ => Self::new(area, color.reads(), Outline(color.clone())),
        }
    }

    pub fn stamps(area: Rect, color: &Expr, stamps: Vec<Stamp>) -> Self {
        Self::new(area, color.reads(), Stamps { color: color.clone(), stamps: stamps.into() })
    }

    pub fn fixed(area: Rect, ink: Ink) -> Self {
        Self {
            area,
            content: Content::Fixed(ink, String::new()),
            reads: 0,
            layers: 1,
            when: ALWAYS,
            is_picture: false,
            slides: false,
        }
    }

    pub fn when(self, when: Expr) -> Self {
        Self { when, ..self }
    }
}

/// Makes the leaves of an area, once layout has settled it.
pub type Paint = Box<dyn FnOnce(&mut PaintContext<'_>, Rect) -> Vec<Leaf>>;

pub enum Body {
    Children,
    Leaf(Paint),
    /// Its children are the rows of a menu. A pitch of 0 is that of the highest.
    Rows {
        scope: usize,
        scroller: usize,
        pitch: i32,
    },
    /// Its child is repeated for the rows of the list in `slot`.
    Repeat {
        slot: u16,
        rows: u16,
        pitch: i32,
    },
}

pub struct Element {
    pub span: Span,
    /// What the preview calls it. The parts of a widget have no name.
    pub name: Option<Rc<str>>,
    pub wish: [Child; 2],
    pub container: Container,
    pub visible: Expr,
    pub body: Body,
    pub children: Vec<Element>,
    /// The size of a leaf's content, and for wrapped text its height at a given width.
    pub content: [i32; 2],
    pub height_for: Option<Box<dyn Fn(i32) -> i32>>,
    /// Painted over its whole box, before and after its content.
    pub under: Vec<Paint>,
    pub over: Vec<Paint>,
    /// The scope and index of the control whose box this is.
    pub control: Option<(usize, usize)>,
    /// Whether all that it holds is turned from left to right, once it has been laid out.
    pub is_mirrored: bool,
    /// Whether it grows downwards until it cuts nothing of the page in two.
    pub is_banner: bool,
    pub place: [Stretch; 2],
}

impl Element {
    pub fn new(span: Span, flow: Flow, children: Vec<Self>) -> Self {
        Self {
            span,
            name: None,
            wish: [Child::new(Length::Auto, 0); 2],
            container: Container::new(flow),
            visible: ALWAYS,
            body: Body::Children,
            children,
            content: [0; 2],
            height_for: None,
            under: Vec::new(),
            over: Vec::new(),
            control: None,
            is_mirrored: false,
            is_banner: false,
            place: [Stretch::default(); 2],
        }
    }

    pub fn leaf(
        span: Span,
        content: [i32; 2],
        paint: impl FnOnce(&mut PaintContext<'_>, Rect) -> Vec<Leaf> + 'static,
    ) -> Self {
        Self { content, body: Body::Leaf(Box::new(paint)), ..Self::new(span, Flow::Stack, Vec::new()) }
    }

    pub fn fill(span: Span, content: [i32; 2], color: Expr) -> Self {
        Self::leaf(span, content, move |_, area| vec![Leaf::fill(area, &color)])
    }

    /// A leaf that can be neither stretched nor cut. In more room it lies by `align`, and in less it is left out.
    pub fn rigid(
        span: Span,
        size: [i32; 2],
        align: [Option<Align>; 2],
        paint: impl FnOnce(&mut PaintContext<'_>, Rect) -> Vec<Leaf> + 'static,
    ) -> Self {
        Self::leaf(span, size, move |cx, room| {
            let spare = [i32::from(room.width()) - size[0], i32::from(room.height()) - size[1]];
            if spare[0] < 0 || spare[1] < 0 {
                let message = format!(
                    "this needs {}×{} pixels but has {}×{}, so it is left out",
                    size[0],
                    size[1],
                    room.width(),
                    room.height()
                );
                cx.report.warn(span.fault(message));
                return Vec::new();
            }
            let (x, y) =
                (align[0].unwrap_or(Align::Start).offset(spare[0]), align[1].unwrap_or(Align::Center).offset(spare[1]));
            paint(cx, Rect::new(room.left + x as i16, room.top + y as i16, size[0] as i16, size[1] as i16))
        })
    }

    pub fn with_length(mut self, axis: Axis, length: Length) -> Self {
        self.wish[axis as usize].length = length;
        self
    }

    /// Takes what room is left across.
    pub fn wide(self) -> Self {
        self.with_length(Axis::Horizontal, Length::Fill(1))
    }

    pub fn placed(mut self, across: Align, down: Align) -> Self {
        self.wish[0].align = Some(across);
        self.wish[1].align = Some(down);
        self
    }

    pub fn with_gap(mut self, gap: i32) -> Self {
        self.container.gap = gap;
        self
    }

    pub fn when(self, visible: Expr) -> Self {
        Self { visible, ..self }
    }

    /// Its box, or the part of it inside its padding.
    pub fn area(&self, padded: bool) -> Rect {
        let [(left, right), (top, bottom)] = [0, 1].map(|axis| {
            let Stretch { start, length } = self.place[axis];
            let (before, after) = if padded { self.container.padding[axis] } else { (0, 0) };
            let edge = |at: i32| at.clamp(-8192, 8192) as i16;
            (edge(start.saturating_add(before)), edge(start.saturating_add(length).saturating_sub(after)))
        });
        Rect { left, top, right: right.max(left), bottom: bottom.max(top) }
    }
}
