//! Makes shapes into sprites: smooth ones that the panel stores, or else drawn ones in one colour.

use std::rc::Rc;

use dwin_ui_assets::Mask;
use dwin_ui_layout::Align;
use dwin_ui_protocol::Capability;
use dwin_ui_scene::{Rect, Shift};
use dwin_ui_widgets::parts::{Expr, Piece, SmoothLabel, Sprite, Tile, TilePixels};

use super::{Context, Env};
use crate::Panel;
use crate::artwork::Art;
use crate::element::{Leaf, PaintContext};
use crate::looks::pairs;
use crate::report::Span;
use crate::stamps::stamps;

/// A library's directory has one byte for each side.
const MAX_SIDE: i32 = 255;
/// Any more looks of one text are drawn.
const MAX_LOOKS: usize = 32;

/// Makes the sprites of one widget.
pub struct SpriteMaker {
    /// What `pack` calls the sprites that are stored. With no name, all are drawn.
    group: Option<Rc<str>>,
    span: Span,
    color: Expr,
    behind: Expr,
    looks: Vec<(i32, i32)>,
    /// Whether it can also have a look that is not among those.
    has_other_looks: bool,
}

fn uses_atlas(panel: &Panel) -> bool {
    !panel.can(Capability::StoredIcons)
}

impl SpriteMaker {
    pub fn new(cx: &mut Context<'_>, group: Option<Rc<str>>, span: Span, env: &Env) -> Self {
        let panel = cx.panel;
        let can_store = panel.profile.model.dwin_assets && (!uses_atlas(panel) || panel.can(Capability::Atlas));
        let group = group.filter(|_| can_store);
        let all = group.as_ref().and_then(|_| pairs(&env.color, &env.behind));
        let shown: Vec<_> = all.iter().flatten().copied().filter(|&(color, _)| color >= 0).collect();
        let looks: Vec<_> = shown.iter().copied().filter(|&(_, behind)| behind >= 0).take(MAX_LOOKS).collect();
        cx.page.needs_atlas |= uses_atlas(panel) && !looks.is_empty();
        let has_other_looks = all.is_none() || looks.len() < shown.len();
        Self { group, span, color: env.color.clone(), behind: env.behind.clone(), looks, has_other_looks }
    }

    /// For shapes that need no file. They are stored only if the document has fonts, and so has files anyway.
    pub fn for_symbols(cx: &mut Context<'_>, span: Span, env: &Env) -> Self {
        Self::new(cx, (!cx.names.fonts.is_empty()).then(|| "symbols".into()), span, env)
    }

    /// The ink of a mask whose corner lies at `corner`. `name` is for messages.
    pub fn tiles(&self, cx: &mut PaintContext<'_>, mask: &Mask, corner: Shift, name: &str) -> Vec<Tile> {
        mask.ink_bounds().map_or(Vec::new(), |bounds| self.tiles_of(cx, mask, bounds, corner, name))
    }

    /// The same for a given part of it.
    pub fn tiles_of(
        &self,
        cx: &mut PaintContext<'_>,
        mask: &Mask,
        bounds: [i32; 4],
        corner: Shift,
        name: &str,
    ) -> Vec<Tile> {
        let pixels = ((bounds[2] - bounds[0]) * (bounds[3] - bounds[1])) as usize;
        if cx.report.check(cx.report.spend(pixels * (1 + self.looks.len()), self.span)).is_none() {
            return Vec::new();
        }
        let mut tiles = Vec::new();
        let mut is_drawn = self.has_other_looks;
        for (look, &(color, behind)) in (0..).zip(&self.looks) {
            let stored = |part: [i32; 4]| {
                let image = Rc::new(mask.part(part).to_image(color as u16, behind as u16));
                let pixels = self.store(cx, Art { name: name.into(), span: self.span, image })?;
                Some(Tile { look: Some(look), area: rect(part).shifted(corner), pixels })
            };
            match split(bounds).map(stored).collect::<Option<Vec<_>>>() {
                Some(own) => tiles.extend(own),
                None => is_drawn = true,
            }
        }
        if is_drawn {
            let pixels = TilePixels::Drawn(stamps(&mask.part(bounds).to_bitmap()).into());
            tiles.push(Tile { look: None, area: rect(bounds).shifted(corner), pixels });
        }
        tiles
    }

    fn store(&self, cx: &mut PaintContext<'_>, art: Art) -> Option<TilePixels> {
        let group = self.group.as_ref()?;
        let is_first_left_out = cx.artwork.text_room.iter().all(|room| room.left_out == 0);
        let name = art.name.clone();
        let pixels = if uses_atlas(cx.panel) {
            let placed = cx.artwork.add_text_to_atlas(group, art, cx.panel);
            placed.map(|(picture, (x, y))| TilePixels::InAtlas { picture, from: (x as i16, y as i16) })
        } else {
            cx.artwork.add_text(group, art, cx.panel).map(|(library, id)| TilePixels::InLibrary { library, id })
        };
        if pixels.is_none() && is_first_left_out {
            let message =
                format!("the panel has no room left for {name:?}, so it and later text may be drawn unsmoothed");
            let help = "cut languages, themes, font sizes or colours of text, or allow more slots with `keep_slots`; \
                        `dwin-ui pack` shows the room that each font takes";
            cx.report.warn(self.span.fault(message).help(help));
        }
        pixels
    }

    pub fn label(&self, pieces: Vec<Piece>, height: i32, align: Align) -> SmoothLabel {
        SmoothLabel {
            pieces: pieces.into(),
            glyphs: Vec::new().into(),
            color: self.color.clone(),
            behind: self.behind.clone(),
            looks: self.looks.clone().into(),
            height: height as i16,
            align,
            fallback: None,
        }
    }

    pub fn reads(&self) -> u32 {
        self.color.reads() | if self.looks.is_empty() { 0 } else { self.behind.reads() }
    }

    pub fn copies_from_atlas(&self, panel: &Panel) -> bool {
        uses_atlas(panel) && !self.looks.is_empty()
    }

    /// One shape that fills `area`.
    pub fn leaf(&self, cx: &mut PaintContext<'_>, mask: &Mask, area: Rect, name: &str) -> Leaf {
        if self.looks.is_empty() {
            return Leaf::stamps(area, &self.color, stamps(&mask.to_bitmap()));
        }
        let sprite = Sprite { advance: area.width(), tiles: self.tiles(cx, mask, Shift::NONE, name).into() };
        let label = self.label(vec![Piece::Word(sprite)], area.height().into(), Align::Start);
        Leaf { is_picture: self.copies_from_atlas(cx.panel), ..Leaf::new(area, self.reads(), label) }
    }
}

fn rect([left, top, right, bottom]: [i32; 4]) -> Rect {
    Rect { left: left as i16, top: top as i16, right: right as i16, bottom: bottom as i16 }
}

/// Parts that are small enough for a library.
fn split([left, top, right, bottom]: [i32; 4]) -> impl Iterator<Item = [i32; 4]> {
    let starts = |from: i32, to: i32| (from..to).step_by(MAX_SIDE as usize);
    starts(top, bottom).flat_map(move |y| {
        starts(left, right).map(move |x| [x, y, (x + MAX_SIDE).min(right), (y + MAX_SIDE).min(bottom)])
    })
}
