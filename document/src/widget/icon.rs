//! Icons, from wherever their pixels are.

use std::collections::BTreeMap;
use std::rc::Rc;

use dwin_ui_assets::{Bitmap, SourceImage};
use dwin_ui_layout::Align;
use dwin_ui_protocol::Family;
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Animation, Cutout, Expr, Ink};

use super::decoration::stamped;
use super::{Recipe, Spec};
use crate::artwork::Art;
use crate::compiler::Compiler;
use crate::condition::{ALWAYS, equal, outcomes};
use crate::diagnostic::Checked;
use crate::element::{Element, Leaf};
use crate::fields::Fields;
use crate::stamps::stamps;
use crate::style::{Env, PICTURE};
use crate::syntax::{Kind, Span, Term};

pub(super) const RECIPES: &[Recipe] = &[Recipe::new("Icon", "icon", |compiler, spec| {
    let source = spec.fields.need("icon", |term| compiler.named_icon(term))?;
    Some(element(source, spec.span, &spec.env, spec.style.align))
})];

const SOURCES: [&str; 5] = ["File", "Stored", "Atlas", "Pixels", "Frames"];
/// A library's directory has one byte for each side.
const MAX_SIDE: u16 = 255;
const ANIMATION_GROUPS: u8 = 16;

pub(crate) struct Source {
    size: (u16, u16),
    origin: Origin,
    /// For an animation, the time between frames in tens of milliseconds.
    interval: Option<u8>,
}

enum Origin {
    Stored { library: u8, first: u8, last: u8, keyed: bool },
    Atlas { picture: Option<u8>, from: (i16, i16), keyed: bool },
    Pixels(Bitmap),
    Files { frames: Vec<Art>, in_atlas: bool },
}

fn read_size(term: &Term) -> Checked<(u16, u16)> {
    term.pair(|side| side.whole(1..=2048)).map(|[width, height]| (width as u16, height as u16))
}

fn required<T>(fields: &mut Fields, name: &'static str, read: impl FnOnce(&Term) -> Checked<T>) -> Checked<T> {
    read(&fields.term(name).ok_or_else(|| fields.span.fault(format!("this icon needs the field `{name}`")))?)
}

impl Compiler<'_> {
    pub(super) fn optional_icon(&mut self, spec: &mut Spec) -> Option<Element> {
        Some(element(spec.fields.get("icon", |term| self.named_icon(term))?, spec.span, &spec.env, [None; 2]))
    }

    fn named_icon(&mut self, term: &Term) -> Checked<Source> {
        let declared = match &term.kind {
            Kind::Text(name) => self
                .icons
                .get(name)
                .ok_or_else(|| term.span.unknown("icon", name, self.icons.keys().map(|name| &**name)))?,
            _ => term,
        };
        let source = self.icon_source(&declared.clone())?;
        self.needs_atlas |= match source.origin {
            Origin::Atlas { picture, .. } => picture.is_some() && picture != self.backdrop,
            Origin::Files { in_atlas, .. } => in_atlas && self.panel.profile.model.dwin_assets,
            Origin::Stored { .. } | Origin::Pixels(_) => false,
        };
        Ok(source)
    }

    pub fn icon_source(&mut self, term: &Term) -> Checked<Source> {
        let head = term.head().ok_or_else(|| term.expected("an icon such as `File(\"flame.png\")`"))?;
        let primary = match head {
            "File" => "path",
            "Pixels" => "rows",
            "Frames" => "files",
            "Stored" => "library",
            "Atlas" => "picture",
            _ => return Err(term.span.unknown("kind of icon", head, SOURCES)),
        };
        let mut fields = Fields::new(term, primary, &self.report)?;
        let byte = |term: &Term| term.whole(0..=255).map(|id| id as u8);
        let interval = (head == "Frames").then(|| {
            fields.get("interval", |term| term.whole(10..=2550)).map_or(10, |milliseconds| (milliseconds / 10) as u8)
        });
        let (size, origin) = match head {
            "Pixels" => {
                let scale = fields.get("scale", |term| term.whole(1..=15)).unwrap_or(1) as u16;
                let bitmap = required(&mut fields, "rows", |term| read_pixels(term, scale))?;
                self.spend(usize::from(bitmap.size().0) * usize::from(bitmap.size().1), term.span)?;
                (bitmap.size(), Origin::Pixels(bitmap))
            }
            "Atlas" => {
                let picture = required(&mut fields, "picture", |term| self.picture_slot(term))?;
                let ([x, y], size) = (
                    required(&mut fields, "at", |term| term.pair(Term::pixels))?,
                    required(&mut fields, "size", read_size)?,
                );
                if x + i32::from(size.0) > self.panel.size.0.into() || y + i32::from(size.1) > self.panel.size.1.into()
                {
                    return Err(term.span.fault("this reaches past the edge of its picture"));
                }
                (
                    size,
                    Origin::Atlas {
                        picture,
                        from: (x as i16, y as i16),
                        keyed: fields.flag("transparent") && size.1 > 1,
                    },
                )
            }
            _ if head == "Stored" || fields.term("library").is_some() => {
                let library = required(&mut fields, "library", |term| term.whole(0..=63))? as u8;
                let first = required(&mut fields, if head == "Stored" { "id" } else { "first" }, byte)?;
                let last = if head == "Stored" {
                    first
                } else {
                    required(&mut fields, "last", |term| term.whole(first.into()..=255))? as u8
                };
                (
                    required(&mut fields, "size", read_size)?,
                    Origin::Stored { library, first, last, keyed: head == "Stored" && fields.flag("transparent") },
                )
            }
            _ => self.icon_files(&mut fields, primary)?,
        };
        fields.finish();
        Ok(Source { size, origin, interval })
    }

    fn icon_files(&mut self, fields: &mut Fields, name: &'static str) -> Checked<((u16, u16), Origin)> {
        let mut frames = required(fields, name, |term| {
            if name == "files" { term.list(|path| self.artwork.load(path)) } else { Ok(vec![self.artwork.load(term)?]) }
        })?;
        let first =
            frames.first().ok_or_else(|| fields.span.fault("an animation needs at least one frame"))?.image.size();
        let size = fields.get("size", read_size).unwrap_or(first);
        for frame in &mut frames {
            self.spend(usize::from(size.0) * usize::from(size.1), fields.span)?;
            if frame.image.size() != size {
                self.warn_of_crop(frame, size);
                frame.image = Rc::new(frame.image.covering(size));
            }
        }
        let in_atlas = (name == "path" && fields.flag("atlas")) || size.0.max(size.1) > MAX_SIDE;
        Ok((size, Origin::Files { frames, in_atlas }))
    }

    fn place_icon(&mut self, source: Source, area: Rect, span: Span, env: &Env) -> Checked<Vec<Leaf>> {
        let model = self.panel.profile.model;
        Ok(match source.origin {
            Origin::Pixels(bitmap) => vec![stamped(area, &env.color, stamps(&bitmap))],
            Origin::Atlas { picture, from, keyed } => {
                if keyed && !model.has(0x27) {
                    self.report
                        .warn(span.fault(format!("`{}` has no transparent copy, so this is opaque", self.panel.name)));
                }
                let keyed = keyed && model.has(0x27);
                picture
                    .map(|picture| Leaf::new(area, 0, Cutout { picture, from, keyed, backdrop: false }))
                    .into_iter()
                    .collect()
            }
            Origin::Stored { .. } if !model.has(0x23) => {
                self.report
                    .warn(span.fault(format!("`{}` has no icon libraries, so this icon is left out", self.panel.name)));
                Vec::new()
            }
            // A T5L's font fills its first twelve slots.
            Origin::Stored { library, .. }
                if (self.panel.is_t5l() && library < 12) || (model.family == Family::T5uic1 && library > 15) =>
            {
                self.report.warn(
                    span.fault(format!("`{}` has no library {library}, so this icon is left out", self.panel.name)),
                );
                Vec::new()
            }
            Origin::Stored { library, first, last, keyed } => {
                self.artwork.stored_libraries.entry(library).or_insert(span);
                for id in first..=last {
                    if *self.artwork.stored.entry((library, id)).or_insert(source.size) != source.size {
                        return Err(span.fault(format!("icon {id} of library {library} has another size elsewhere")));
                    }
                }
                let animation = self.animate(area, (library, first, last), source.interval, span, env);
                vec![animation.unwrap_or_else(|| Leaf::fixed(area, Ink::Icon { library, id: first, keyed }))]
            }
            Origin::Files { frames, in_atlas } => {
                let backgrounds =
                    if frames.iter().any(|frame| frame.image.has_alpha()) { outcomes(&env.behind) } else { vec![0] };
                let (mut leaves, is_alone) = (Vec::new(), backgrounds.len() == 1);
                for behind in backgrounds.into_iter().filter(|&behind| behind >= 0 || behind == PICTURE) {
                    let when = if is_alone { ALWAYS } else { equal(env.behind.clone(), Expr::Const(behind)) };
                    let blended = self.blended(&frames, behind, area, env);
                    let placed = self.place_art(blended, in_atlas, source.interval, area, span, env)?;
                    leaves.extend(placed.into_iter().map(|leaf| leaf.when(when.clone())));
                }
                leaves
            }
        })
    }

    /// The frames on their background, and whether black must stand for one that is not known.
    fn blended(&self, frames: &[Art], behind: i32, area: Rect, env: &Env) -> (Vec<Art>, bool) {
        let size = (area.width() as u16, area.height() as u16);
        let picture = self
            .backdrop
            .and_then(|slot| self.artwork.pictures.get(&slot))
            .filter(|_| behind == PICTURE && env.row.is_none());
        let ground = picture.map_or_else(
            || SourceImage::new(size, behind.max(0) as u16),
            |picture| picture.image.part(area.left as u16, area.top as u16, size),
        );
        let blend = |frame: &Art| {
            let mut image = ground.clone();
            image.overlay(&frame.image, 0, 0);
            Art { image: Rc::new(image), ..frame.clone() }
        };
        (frames.iter().map(blend).collect(), behind == PICTURE && picture.is_none() && size.1 > 1)
    }

    fn place_art(
        &mut self,
        (frames, keyed): (Vec<Art>, bool),
        in_atlas: bool,
        interval: Option<u8>,
        area: Rect,
        span: Span,
        env: &Env,
    ) -> Checked<Vec<Leaf>> {
        let model = self.panel.profile.model;
        if model.dwin_assets && model.has(0x23) && !in_atlas {
            let (library, first) = self.artwork.add_icons(&frames, span)?;
            let animation = self.animate(area, (library, first, first + (frames.len() - 1) as u8), interval, span, env);
            return Ok(vec![animation.unwrap_or_else(|| Leaf::fixed(area, Ink::Icon { library, id: first, keyed }))]);
        }
        if frames.len() > 1 {
            self.report.warn(span.fault("only icons in a library can be animated, so this one stands still"));
        }
        if model.dwin_assets && model.has(0x25) && model.has(0x26) {
            let (picture, (x, y)) = self.artwork.add_to_atlas(frames[0].clone(), self.panel.size)?;

            return Ok(vec![Leaf::new(
                area,
                0,
                Cutout { picture, from: (x as i16, y as i16), keyed: keyed && model.has(0x27), backdrop: false },
            )]);
        }
        self.report.warn(span.fault(format!(
            "`{}` cannot take DWIN's icon files, so this is drawn in a few flat colours",
            self.panel.name
        )));
        Ok(posterised(&frames[0].image, area))
    }

    fn animate(
        &mut self,
        area: Rect,
        (library, first, last): (u8, u8, u8),
        interval: Option<u8>,
        span: Span,
        env: &Env,
    ) -> Option<Leaf> {
        let (interval, model) = (interval?, self.panel.profile.model);
        let obstacle = match () {
            () if !model.has(0x28) || !model.has(0x29) => "this panel cannot animate",
            () if env.row.is_some() => "an icon in a menu cannot be animated",
            () if self.animations == ANIMATION_GROUPS => "a panel has only 16 animations",
            () => {
                self.animations += 1;
                return Some(Leaf::new(
                    area,
                    u32::MAX,
                    Animation { group: self.animations - 1, library, first, last, interval },
                ));
            }
        };
        self.report.warn(span.fault(format!("{obstacle}, so this one stands still")));
        None
    }
}

fn element(source: Source, span: Span, env: &Env, align: [Option<Align>; 2]) -> Element {
    let env = env.clone();
    Element::rigid(span, [source.size.0.into(), source.size.1.into()], align, move |compiler, area| {
        let leaves = compiler.place_icon(source, area, span, &env);
        compiler.report.check(leaves).unwrap_or_default()
    })
}

fn read_pixels(term: &Term, scale: u16) -> Checked<Bitmap> {
    let rows: Vec<Vec<bool>> =
        term.list(|row| Ok(row.text()?.chars().map(|pixel| !matches!(pixel, '.' | ' ')).collect()))?;
    let sides = [rows.iter().map(Vec::len).max().unwrap_or(0), rows.len()].map(|side| side * usize::from(scale));
    if !sides.iter().all(|side| (1..=MAX_SIDE.into()).contains(side)) {
        return Err(term.span.fault(format!("a drawing is 1 to {MAX_SIDE} pixels each way")));
    }
    Ok(Bitmap::from_fn((sides[0] as u16, sides[1] as u16), |x, y| {
        rows[usize::from(y / scale)].get(usize::from(x / scale)) == Some(&true)
    }))
}

/// Draws an image in its commonest colours, the first of them as a fill.
fn posterised(image: &SourceImage, area: Rect) -> Vec<Leaf> {
    const COLORS: usize = 4;
    let picture = image.to_picture();
    let distance = |one: u16, other: u16| {
        dwin_ui_assets::rgb888(one)
            .iter()
            .zip(dwin_ui_assets::rgb888(other))
            .map(|(&one, other)| u32::from(one.abs_diff(other)))
            .sum::<u32>()
    };
    let mut counts: BTreeMap<u16, usize> = BTreeMap::new();
    picture.pixels().iter().for_each(|&pixel| *counts.entry(pixel).or_default() += 1);
    let mut common: Vec<(u16, usize)> = counts.into_iter().collect();
    common.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let mut palette: Vec<u16> = Vec::new();
    for (color, _) in common {
        if palette.len() < COLORS && palette.iter().all(|&known| distance(known, color) > 96) {
            palette.push(color);
        }
    }
    let nearest = |x: u16, y: u16| {
        palette.iter().copied().min_by_key(|&color| {
            distance(color, picture.pixels()[usize::from(y) * usize::from(image.size().0) + usize::from(x)])
        })
    };
    let layer = |(index, &color): (usize, &u16)| match (index, Expr::Const(color.into())) {
        (0, paint) => Leaf::fill(area, &paint),
        (_, paint) => {
            stamped(area, &paint, stamps(&Bitmap::from_fn(image.size(), |x, y| nearest(x, y) == Some(color))))
        }
    };
    palette.iter().enumerate().map(layer).collect()
}
