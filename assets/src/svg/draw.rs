//! Reads SVG files, which can refer to nothing outside themselves.

use std::collections::HashMap;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{self, roxmltree};

use super::MAX_SVG_BYTES;
use crate::{Error, SourceImage};
/// The most elements, each counted as often as it is used.
const MAX_ELEMENTS: usize = 2000;
const MAX_DEPTH: usize = 32;
const MAX_SIDE: f32 = 2048.0;
/// The first two need other files or fonts, and the others can take any time to draw.
const REFUSED: [(&str, &str); 5] = [
    ("text", "convert it to paths"),
    ("image", "use the picture itself, or trace it"),
    ("filter", "remove it, or export a PNG"),
    ("pattern", "remove it, or export a PNG"),
    ("marker", "convert the strokes to paths"),
];

/// Draws a file whole in the middle of `size`, or else at its own size.
pub fn render(file: &[u8], size: Option<(u16, u16)>) -> Result<SourceImage, Error> {
    let tree = parse(file)?;
    let own = tree.size();
    let side = |length: f32| (length * (MAX_SIDE / own.width().max(own.height())).min(1.0)).round().max(1.0) as u16;
    let size = size.unwrap_or((side(own.width()), side(own.height())));
    let (width, height) = (f32::from(size.0), f32::from(size.1));
    let scale = (width / own.width()).min(height / own.height());
    let centred = Transform::from_scale(scale, scale)
        .post_translate((width - own.width() * scale) / 2.0, (height - own.height() * scale) / 2.0);
    let mut pixmap = Pixmap::new(size.0.into(), size.1.into()).ok_or_else(|| Error::new("has no size"))?;
    // The renderer has been known to panic on extreme coordinates.
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| resvg::render(&tree, centred, &mut pixmap.as_mut())))
        .map_err(|_| Error::new("is an SVG file that cannot be drawn"))?;
    Ok(SourceImage::from_fn(size, |x, y| {
        let pixel = pixmap.pixel(x.into(), y.into()).map(|pixel| pixel.demultiply());
        pixel.map_or([0; 4], |pixel| [pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()])
    }))
}

fn parse(file: &[u8]) -> Result<usvg::Tree, Error> {
    if file.len() > MAX_SVG_BYTES {
        return Err(Error::new(format!("is an SVG file over the limit of {} KiB", MAX_SVG_BYTES / 1024)));
    }
    let broken = |cause: &dyn std::fmt::Display| Error::new(format!("is not a whole SVG file: {cause}"));
    let text = String::from_utf8_lossy(file);
    // The parser recurses, so nesting is bounded before it runs.
    if nesting(&text) > MAX_DEPTH {
        return Err(too_deep());
    }
    let options =
        roxmltree::ParsingOptions { allow_dtd: true, nodes_limit: 8 * MAX_ELEMENTS as u32, ..Default::default() };
    let xml = roxmltree::Document::parse_with_options(text.trim_start_matches('\u{FEFF}').trim_start(), options)
        .map_err(|error| broken(&error))?;
    let by_id = xml.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    count(xml.root_element(), &by_id, 0, &mut 0)?;
    let image_href_resolver =
        usvg::ImageHrefResolver { resolve_data: Box::new(|_, _, _| None), resolve_string: Box::new(|_, _| None) };
    usvg::Tree::from_xmltree(&xml, &usvg::Options { image_href_resolver, ..Default::default() })
        .map_err(|error| broken(&error))
}

fn too_deep() -> Error {
    Error::new(format!("is an SVG file whose elements and references nest more than {MAX_DEPTH} deep"))
}

/// How many tags are open at once.
fn nesting(text: &str) -> usize {
    let mut open = 0_usize;
    let mut deepest = 0;
    for tag in text.split('<').skip(1).filter(|tag| !tag.starts_with(['!', '?'])) {
        let is_empty = tag.rsplit_once('>').is_some_and(|(inside, _)| inside.ends_with('/'));
        if tag.starts_with('/') {
            open = open.saturating_sub(1);
        } else if !is_empty {
            open += 1;
        }
        deepest = deepest.max(open);
    }
    deepest
}

/// Counts an element with all that it holds and refers to, and refuses what is not drawn.
fn count<'a, 'i>(
    element: roxmltree::Node<'a, 'i>,
    by_id: &HashMap<&str, roxmltree::Node<'a, 'i>>,
    depth: usize,
    total: &mut usize,
) -> Result<(), Error> {
    *total += 1;
    if *total > MAX_ELEMENTS {
        return Err(Error::new(format!("is an SVG file that draws more than {MAX_ELEMENTS} elements")));
    }
    if depth > MAX_DEPTH {
        return Err(too_deep());
    }
    if let Some((name, remedy)) = REFUSED.iter().find(|(name, _)| *name == element.tag_name().name()) {
        return Err(Error::new(format!("is an SVG file with a <{name}> element, which is not supported; {remedy}")));
    }
    let ids = element.attributes().flat_map(|attribute| {
        let linked = attribute.value().strip_prefix('#').filter(|_| attribute.name() == "href");
        let painted = attribute.value().split("url(").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        linked.into_iter().chain(painted.map(|url| url.trim_matches(['#', '"', '\'', ' '])))
    });
    let used = ids.filter_map(|id| by_id.get(id).copied());
    element
        .children()
        .filter(roxmltree::Node::is_element)
        .chain(used)
        .try_for_each(|inner| count(inner, by_id, depth + 1, total))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn svg(content: &str) -> Vec<u8> {
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 2">{content}</svg>"#).into()
    }

    #[test]
    fn it_is_drawn_whole_at_any_size() {
        let picture = render(&svg(r#"<rect width="2" height="2" fill="red"/>"#), Some((40, 40))).unwrap().to_picture();
        assert_eq!([(5, 20), (25, 20), (5, 5)].map(|(x, y)| picture.get(x, y).unwrap()), [0xF800, 0, 0]);
    }

    #[test]
    fn what_reads_other_files_or_takes_too_long_is_refused() {
        let level = |n: usize| {
            format!(r##"<g id="g{n}"><use href="#g{0}"/><use href="#g{0}"/><use href="#g{0}"/></g>"##, n + 1)
        };
        for (content, cause) in [
            (r#"<image href="other.png"/>"#.into(), "<image>"),
            ("<text>Hi</text>".into(), "convert it to paths"),
            ((0..12).map(level).collect(), "more than 2000 elements"),
            (r##"<g id="a"><use href="#a"/></g>"##.into(), "32 deep"),
            ("<g>".repeat(50_000), "32 deep"),
            ("<path".into(), "not a whole SVG"),
            (" ".repeat(MAX_SVG_BYTES), "512 KiB"),
        ] {
            let error = render(&svg(&content), None).unwrap_err().to_string();
            assert!(error.contains(cause), "{error}");
        }
    }
}
