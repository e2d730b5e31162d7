//! Widgets whose pixels are worked out at run time: codes, canvases and the user's own.

use dwin_ui_layout::Align;
use dwin_ui_widgets::parts::{Canvas, Custom, Expr, MAX_QR_BYTES, Part, Qr, Ref, ValueKind, bit};

use super::control::is_editable;
use super::decoration::edges;
use super::{Recipe, Spec};
use crate::compiler::Compiler;
use crate::element::{Element, Leaf};
use crate::syntax::Term;

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("Qr", "value", qr),
    Recipe::new("Canvas", "value", canvas),
    Recipe::new("Picture", "value", canvas),
    Recipe::new("Custom", "kind", custom),
];

/// The bytes that each version of QR code holds. The first is 21 modules wide, and each has 4 more.
const QR_CAPACITIES: [u16; 10] = [17, 32, 53, 78, 106, 134, 154, 192, 230, MAX_QR_BYTES];

fn qr(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let (part, bytes) = match spec.fields.get("text", Term::text) {
        Some(text) => (Part::Literal((*text).into()), text.len()),
        None => spec.fields.need("value", |term| {
            let value = compiler.values.named(&term.text()?, term.span)?;
            let ValueKind::Text(capacity) = value.kind else {
                return Err(term.span.fault("a code shows a text value, or a fixed `text`"));
            };
            Ok((Part::Content(value.slot), capacity.into()))
        })?,
    };
    let Some(version) = QR_CAPACITIES.iter().position(|&capacity| usize::from(capacity) >= bytes) else {
        compiler
            .report
            .error(spec.span.fault(format!("a code holds {MAX_QR_BYTES} bytes, and this text can have {bytes}")));
        return None;
    };
    let (span, modules) = (spec.span, 29 + 4 * version as i32);
    let code = Element::leaf(span, [3 * modules; 2], move |compiler, area| {
        if i32::from(area.width().min(area.height())) < modules {
            compiler.report.warn(
                span.fault(format!("the longest text needs {modules} pixels each way, and leaves this code blank")),
            );
        }
        vec![Leaf::new(area, part.reads(), Qr(part))]
    });
    Some(code.placed(Align::Center, Align::Center))
}

fn canvas(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let span = spec.span;
    let value = spec.fields.need("value", |term| match term.text()? {
        name if name.is_empty() => Err(term.span.fault("a name cannot be empty")),
        name if compiler.values.has(&name) => {
            compiler.values.of_kind(term, "a canvas", |kind| matches!(kind, ValueKind::Pixels))
        }
        name => Ok(compiler.declare(&name, ValueKind::Pixels, span)),
    })?;
    Some(Element::leaf(span, [64; 2], move |compiler, area| {
        let size = (area.width() as u16, area.height() as u16);
        // A host keeps its pixels, so they count against the document's size.
        let spent = compiler.spend(2 * area.pixels() as usize, span);
        compiler.report.check(spent);
        let (width, height) = *compiler.canvases.entry(value.index).or_insert(size);
        if (width, height) != size {
            compiler
                .report
                .error(span.fault(format!("this canvas is {}×{} here but {width}×{height} elsewhere", size.0, size.1)));
        }
        vec![Leaf::new(area, bit(value.slot), Canvas { id: value.index, slot: value.slot })]
    }))
}

fn custom(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let Spec { fields, env, span, .. } = spec;
    let strokes = fields.get("strokes", |term| term.whole(1..=4096)).unwrap_or(64) as u16;
    let read = |term: &Term| {
        let value = compiler.values.of_kind(term, "a number, a flag or a choice", is_editable)?;
        Ok((value.read(env), if let ValueKind::Number { decimals, .. } = value.kind { decimals } else { 0 }))
    };
    let values: Vec<(Expr, u8)> = fields.get("values", |term| term.list(read)).unwrap_or_default();
    let (kind, color) = (fields.need("kind", Term::text)?, env.color.clone());
    let Some(widget) = compiler.loader.widgets.get(&*kind).cloned() else {
        compiler.report.warn(
            span.fault(format!("no widget `{kind}` was supplied, so it shows as an empty frame"))
                .help("a program supplies it with `Loader::widget`"),
        );
        return Some(Element::leaf(*span, [32; 2], move |_, area| edges(area, 1, &color)));
    };
    // It may write in any size.
    compiler.usage.open_sizes.extend((0..10).map(dwin_ui_widgets::parts::font_size));
    compiler
        .usage
        .missing_sizes
        .extend((0..10).map(dwin_ui_widgets::parts::font_size).filter(|&size| !compiler.panel.profile.has_font(size)));
    Some(Element::leaf(*span, [32; 2], move |_, area| {
        let reads = values.iter().fold(color.reads(), |reads, (value, _)| reads | value.reads());
        vec![Leaf {
            layers: strokes,
            ..Leaf::new(area, reads, Custom { widget: Ref::Shared(widget), strokes, color, values: values.into() })
        }]
    }))
}
