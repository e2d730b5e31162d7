//! Finds an icon's pixels, wherever they are.

mod flat;
mod place;

use std::path::PathBuf;
use std::rc::Rc;

use dwin_ui_assets::{Bitmap, Mask, lettering};
use dwin_ui_layout::Align;
use dwin_ui_widgets::parts::Bmp;

use super::sprites::SpriteMaker;
use super::{Context, Env, Place, pictures};
use crate::artwork::Art;
use crate::element::Element;
use crate::limits::BMP_BYTES;
use crate::model::{Icon, TextOr, icon};
use crate::report::{Checked, Span};

/// A library's directory has one byte for each side.
const MAX_SIDE: u16 = 255;
const SYMBOL_SIDE: i32 = 24;

pub struct Source {
    size: (u16, u16),
    origin: Origin,
    /// For an animation, the time between frames in tens of milliseconds.
    interval: Option<u8>,
}

enum Origin {
    Stored {
        library: u8,
        first: u8,
        last: u8,
        keyed: bool,
    },
    Atlas {
        picture: Option<u8>,
        from: (i16, i16),
        keyed: bool,
    },
    Pixels(Bitmap),
    Files {
        frames: Vec<Art>,
        in_atlas: bool,
    },
    Bmp(Bmp),
    /// A shape in the colour of text, its name, and whether it is worth storing on the panel.
    Shape {
        mask: Mask,
        name: String,
        is_stored: bool,
    },
}

impl Source {
    fn still(size: (u16, u16), origin: Origin) -> Self {
        Self { size, origin, interval: None }
    }
}

/// The field `icon` of the widget at `at`, which names an icon or writes one out.
pub fn element(
    cx: &mut Context<'_>,
    icon: &TextOr<Icon>,
    at: Place<'_>,
    env: &Env,
    align: [Option<Align>; 2],
) -> Option<Element> {
    let written = at.field("icon");
    let (icon, written) = match icon {
        TextOr::Full(icon) => (&**icon, written),
        TextOr::Text(name) => {
            let icons = &cx.names.icons;
            *cx.report
                .check(icons.get(&**name).ok_or_else(|| written.span.unknown("icon", name, icons.keys().copied())))?
        }
    };
    let source = cx.report.check(source(cx, icon, written))?;
    cx.page.needs_atlas |= match source.origin {
        Origin::Atlas { picture, .. } => picture.is_some() && picture != cx.page.picture,
        Origin::Files { in_atlas, .. } => in_atlas && cx.panel.profile.model.dwin_assets,
        Origin::Stored { .. } | Origin::Pixels(_) | Origin::Bmp(_) | Origin::Shape { .. } => false,
    };
    let is_stored = matches!(source.origin, Origin::Shape { is_stored: true, .. });
    let sprites = SpriteMaker::new(cx, is_stored.then(|| "symbols".into()), at.span, env);
    let align = [Some(env.mirrored(align[0].unwrap_or(Align::Start))), align[1]];
    let env = env.clone();
    let span = at.span;
    Some(Element::rigid(span, [source.size.0.into(), source.size.1.into()], align, move |cx, area| {
        let report = cx.report;
        report
            .check(place::Placement { cx, area, span, env: &env, sprites, interval: source.interval }.leaves(source))
            .unwrap_or_default()
    }))
}

pub fn source(cx: &mut Context<'_>, icon: &Icon, at: Place<'_>) -> Checked<Source> {
    match icon {
        Icon::Pixels(pixels) => drawing(cx, pixels, at),
        Icon::Atlas(atlas) => cutout(cx, atlas, at),
        Icon::Stored(icon::Stored { library, id, size, transparent }) => {
            let origin =
                Origin::Stored { library: *library as u8, first: *id as u8, last: *id as u8, keyed: *transparent };
            Ok(Source::still(narrow(*size), origin))
        }
        Icon::File(file) => {
            let art = cx.artwork.load_for(&file.path, file.size.map(narrow), at.field("path").span)?;
            files(cx, vec![art], file.size, file.atlas, at.span)
                .map(|source| if file.tint { tinted(source) } else { source })
        }
        Icon::Symbol(symbol) => named_symbol(cx, symbol, at.field("name").span),
        Icon::Frames(frames) => {
            let source = match &frames.files {
                Some(paths) => frame_files(cx, paths, frames, at)?,
                None => stored_frames(frames, at)?,
            };
            Ok(Source { interval: Some((frames.interval.unwrap_or(100) / 10) as u8), ..source })
        }
        Icon::Bmp(bmp) => bmp_file(cx, bmp, at.field("path").span),
    }
}

fn tinted(source: Source) -> Source {
    let Origin::Files { frames, .. } = &source.origin else { return source };
    let origin = Origin::Shape { mask: frames[0].image.to_mask(), name: frames[0].name.to_string(), is_stored: true };
    Source::still(source.size, origin)
}

/// A document with fonts needs files on the panel anyway, so there its symbols are stored and smooth.
fn named_symbol(cx: &Context<'_>, symbol: &icon::Symbol, span: Span) -> Checked<Source> {
    let side = symbol.size.unwrap_or(SYMBOL_SIDE) as u16;
    cx.report.spend(usize::from(side).pow(2), span)?;
    let name = symbol.name.trim().to_lowercase().replace([' ', '_'], "-");
    let known = || lettering::symbol_names().iter().map(|(name, _)| name.as_str());
    let mask = lettering::symbol(&name, side).ok_or_else(|| span.unknown("symbol", &name, known()))?;
    Ok(Source::still((side, side), Origin::Shape { mask, name, is_stored: !cx.names.fonts.is_empty() }))
}

fn narrow((width, height): (i32, i32)) -> (u16, u16) {
    (width as u16, height as u16)
}

fn drawing(cx: &Context<'_>, pixels: &icon::Pixels, at: Place<'_>) -> Checked<Source> {
    let scale = pixels.scale.unwrap_or(1) as usize;
    let rows: Vec<Vec<bool>> =
        pixels.rows.iter().map(|row| row.chars().map(|pixel| !matches!(pixel, '.' | ' ')).collect()).collect();
    let sides = [rows.iter().map(Vec::len).max().unwrap_or(0), rows.len()].map(|side| side * scale);
    if !sides.iter().all(|side| (1..=MAX_SIDE.into()).contains(side)) {
        return Err(at.field("rows").span.fault(format!("a drawing is 1 to {MAX_SIDE} pixels each way")));
    }
    cx.report.spend(sides[0] * sides[1], at.span)?;
    let ink = |x: u16, y: u16| rows[usize::from(y) / scale].get(usize::from(x) / scale) == Some(&true);
    let bitmap = Bitmap::from_fn((sides[0] as u16, sides[1] as u16), ink);
    Ok(Source::still(bitmap.size(), Origin::Pixels(bitmap)))
}

fn cutout(cx: &mut Context<'_>, atlas: &icon::Atlas, at: Place<'_>) -> Checked<Source> {
    let picture = pictures::slot(cx, &atlas.picture, at.field("picture"))?;
    let icon::Atlas { at: (x, y), size: (width, height), .. } = *atlas;
    if x + width > cx.panel.size.0.into() || y + height > cx.panel.size.1.into() {
        return Err(at.span.fault("this reaches past the edge of its picture"));
    }
    let origin = Origin::Atlas { picture, from: (x as i16, y as i16), keyed: atlas.transparent && height > 1 };
    Ok(Source::still(narrow(atlas.size), origin))
}

fn stored_frames(frames: &icon::Frames, at: Place<'_>) -> Checked<Source> {
    let needs = |name: &str| at.span.fault(format!("this icon needs the field `{name}`"));
    let library = frames.library.ok_or_else(|| needs("files"))? as u8;
    let first = frames.first.ok_or_else(|| needs("first"))? as u8;
    let last = frames.last.ok_or_else(|| needs("last"))? as u8;
    if last < first {
        return Err(at.field("last").expected(&format!("a whole number from {first} to 255")));
    }
    Ok(Source::still(
        narrow(frames.size.ok_or_else(|| needs("size"))?),
        Origin::Stored { library, first, last, keyed: false },
    ))
}

fn frame_files(cx: &mut Context<'_>, paths: &[PathBuf], frames: &icon::Frames, at: Place<'_>) -> Checked<Source> {
    if frames.library.or(frames.first).or(frames.last).is_some() {
        return Err(at.span.fault("an animation has either `files`, or `library`, `first` and `last`"));
    }
    let loaded = at
        .field("files")
        .items(paths)
        .map(|(path, at)| cx.artwork.load_for(path, frames.size.map(narrow), at.span))
        .collect::<Checked<_>>()?;
    files(cx, loaded, frames.size, false, at.span)
}

fn files(
    cx: &Context<'_>,
    mut frames: Vec<Art>,
    size: Option<(i32, i32)>,
    in_atlas: bool,
    span: Span,
) -> Checked<Source> {
    let first = frames.first().ok_or_else(|| span.fault("an animation needs at least one frame"))?;
    let size = size.map_or(first.image.size(), narrow);
    for frame in &mut frames {
        cx.report.spend(usize::from(size.0) * usize::from(size.1), span)?;
        if frame.image.size() != size {
            frame.image = Rc::new(frame.covering(size, cx.report));
        }
    }
    Ok(Source::still(size, Origin::Files { frames, in_atlas: in_atlas || size.0.max(size.1) > MAX_SIDE }))
}

fn bmp_file(cx: &mut Context<'_>, bmp: &icon::Bmp, span: Span) -> Checked<Source> {
    let path = cx.artwork.find(&bmp.path);
    let file = dwin_ui_assets::read_file(&path, BMP_BYTES).map_err(|error| span.fault(error))?;
    cx.report.spend(file.len(), span)?;
    let image =
        dwin_ui_widgets::BmpImage::new(&file).map_err(|error| span.fault(format!("{}: {error}", path.display())))?;
    Ok(Source::still(image.size(), Origin::Bmp(Bmp(file.into()))))
}
