//! Turns an icon into what this panel can draw, once its area and its background are known.

use std::rc::Rc;

use dwin_ui_assets::SourceImage;
use dwin_ui_protocol::Capability;
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Animation, Cutout, Expr, Ink};

use super::flat::posterised;
use super::{Origin, Source};
use crate::artwork::Art;
use crate::element::{Leaf, PaintContext};
use crate::expr::{ALWAYS, PICTURE, equal, outcomes};
use crate::report::{Checked, Span};
use crate::resolve::Env;
use crate::resolve::sprites::SpriteMaker;
use crate::stamps::stamps;

const ANIMATION_GROUPS: u8 = 16;

pub struct Placement<'a, 'b> {
    pub cx: &'a mut PaintContext<'b>,
    pub area: Rect,
    pub span: Span,
    pub env: &'a Env,
    pub sprites: SpriteMaker,
    pub interval: Option<u8>,
}

impl Placement<'_, '_> {
    pub fn leaves(&mut self, source: Source) -> Checked<Vec<Leaf>> {
        match source.origin {
            Origin::Pixels(bitmap) => Ok(vec![Leaf::stamps(self.area, &self.env.color, stamps(&bitmap))]),
            Origin::Shape { mask, name, .. } => Ok(vec![self.sprites.leaf(self.cx, &mask, self.area, &name)]),
            Origin::Bmp(bmp) => Ok(vec![Leaf::new(self.area, 0, bmp)]),
            Origin::Atlas { picture, from, keyed } => {
                if keyed && !self.cx.panel.can(Capability::TransparentCopy) {
                    self.warn("has no transparent copy, so this is opaque");
                }
                Ok(picture.map(|picture| self.cutout(picture, from, keyed)).into_iter().collect())
            }
            Origin::Stored { library, first, last, keyed } => self.stored(library, (first, last), keyed, source.size),
            Origin::Files { frames, in_atlas } => self.files(&frames, in_atlas),
        }
    }

    /// Warns of something that the panel does or lacks.
    fn warn(&self, predicate: &str) {
        self.cx.report.warn(self.span.fault(format!("`{}` {predicate}", self.cx.panel.name)));
    }

    fn cutout(&self, picture: u8, from: (i16, i16), keyed: bool) -> Leaf {
        let keyed = keyed && self.cx.panel.can(Capability::TransparentCopy);
        Leaf::new(self.area, 0, Cutout { picture, from, keyed, backdrop: false })
    }

    fn stored(&mut self, library: u8, (first, last): (u8, u8), keyed: bool, size: (u16, u16)) -> Checked<Vec<Leaf>> {
        if !self.cx.panel.can(Capability::StoredIcons) {
            self.warn("has no icon libraries, so this icon is left out");
            return Ok(Vec::new());
        }
        if !self.cx.panel.traits().libraries.contains(&library) {
            self.warn(&format!("has no library {library}, so this icon is left out"));
            return Ok(Vec::new());
        }
        self.cx.artwork.stored_libraries.entry(library).or_insert(self.span);
        for id in first..=last {
            if *self.cx.artwork.stored.entry((library, id)).or_insert(size) != size {
                return Err(self.span.fault(format!("icon {id} of library {library} has another size elsewhere")));
            }
        }
        Ok(vec![self.library_icon(library, (first, last), keyed)])
    }

    /// An icon with transparency is blended onto each colour that can lie behind it.
    fn files(&mut self, frames: &[Art], in_atlas: bool) -> Checked<Vec<Leaf>> {
        let has_alpha = frames.iter().any(|frame| frame.image.has_alpha());
        let backgrounds = if has_alpha { outcomes(&self.env.behind) } else { vec![0] };
        let mut leaves = Vec::new();
        for &behind in backgrounds.iter().filter(|&&behind| behind >= 0 || behind == PICTURE) {
            let when =
                if backgrounds.len() == 1 { ALWAYS } else { equal(self.env.behind.clone(), Expr::Const(behind)) };
            let (blended, keyed) = self.blended(frames, behind);
            leaves
                .extend(self.opaque_files(&blended, keyed, in_atlas)?.into_iter().map(|leaf| leaf.when(when.clone())));
        }
        Ok(leaves)
    }

    /// The frames on their background, and whether black must stand for one that is not known.
    fn blended(&self, frames: &[Art], behind: i32) -> (Vec<Art>, bool) {
        let size = (self.area.width() as u16, self.area.height() as u16);
        let picture = self.cx.picture.and_then(|slot| self.cx.artwork.pictures.get(&slot));
        let picture = picture.filter(|_| behind == PICTURE && self.env.row.is_none());
        let ground = match picture {
            Some(picture) => picture.image.part(self.area.left as u16, self.area.top as u16, size),
            None => SourceImage::new(size, behind.max(0) as u16),
        };
        let blend = |frame: &Art| {
            let mut image = ground.clone();
            image.overlay(&frame.image, 0, 0);
            Art { image: Rc::new(image), ..frame.clone() }
        };
        (frames.iter().map(blend).collect(), behind == PICTURE && picture.is_none() && size.1 > 1)
    }

    fn opaque_files(&mut self, frames: &[Art], keyed: bool, in_atlas: bool) -> Checked<Vec<Leaf>> {
        let panel = self.cx.panel;
        let takes_files = panel.profile.model.dwin_assets;
        if takes_files && panel.can(Capability::StoredIcons) && !in_atlas {
            let (library, first) = self.cx.artwork.add_icons(frames, self.span)?;
            return Ok(vec![self.library_icon(library, (first, first + (frames.len() - 1) as u8), keyed)]);
        }
        if frames.len() > 1 {
            self.cx.report.warn(self.span.fault("only icons in a library can be animated, so this one stands still"));
        }
        if takes_files && panel.can(Capability::Atlas) {
            let (picture, (x, y)) = self.cx.artwork.add_to_atlas(frames[0].clone(), panel.size)?;
            return Ok(vec![self.cutout(picture, (x as i16, y as i16), keyed)]);
        }
        self.warn("cannot take DWIN's icon files, so this is drawn in a few flat colours");
        Ok(posterised(&frames[0].image, self.area))
    }

    fn library_icon(&mut self, library: u8, (first, last): (u8, u8), keyed: bool) -> Leaf {
        let still = Leaf::fixed(self.area, Ink::Icon { library, id: first, keyed });
        let Some(interval) = self.interval else { return still };
        if let Some(obstacle) = self.obstacle_to_animation() {
            self.cx.report.warn(self.span.fault(format!("{obstacle}, so this one stands still")));
            return still;
        }
        let group = self.cx.artwork.animations;
        self.cx.artwork.animations += 1;
        // Anything that comes to lie over it must stop it, so it depends on every slot.
        Leaf::new(self.area, u32::MAX, Animation { group, library, first, last, interval })
    }

    fn obstacle_to_animation(&self) -> Option<&'static str> {
        if !self.cx.panel.can(Capability::Animation) {
            Some("this panel cannot animate")
        } else if self.env.row.is_some() {
            Some("an icon in a menu cannot be animated")
        } else {
            (self.cx.artwork.animations == ANIMATION_GROUPS).then_some("a panel has only 16 animations")
        }
    }
}
