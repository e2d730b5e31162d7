use dwin_ui_widgets::parts::{self, Expr, Ref, font_size};

use crate::element::{Element, Leaf};
use crate::model::{Common, record};
use crate::resolve::decoration::edges;
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Spec};

record! {
    /// A widget of your own, which implements `CustomWidget`.
    pub struct Custom(kind) {
        /// The name under which the loader was given it.
        kind: String = required,
        /// The names of the numbers, readings, flags and choices that it paints from.
        values: Vec<String>,
        /// The most fills, outlines and texts that it paints. The default is 64.
        strokes: Option<i32> [1..=4096],
    }
    + common: Common
}

impl Arrange for Custom {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let declared =
            spec.at("values").items(&self.values).filter_map(|(name, at)| cx.value(name, at, Wanted::SCALAR));
        let values: Vec<(Expr, u8)> = declared.map(|value| (spec.env.read(&value), value.decimals())).collect();
        let color = spec.env.color.clone();
        let Some(widget) = cx.names.custom_widgets.get(&self.kind).cloned() else {
            let warning =
                spec.span.fault(format!("no widget `{}` was supplied, so it shows as an empty frame", self.kind));
            cx.report.warn(warning.help("a program supplies it with `Loader::widget`"));
            return Some(Element::leaf(spec.span, [32; 2], move |_, area| edges(area, 1, &color)));
        };
        // It may write in any size.
        cx.usage.open_sizes.extend((0..10).map(font_size));
        cx.usage.missing_sizes.extend((0..10).map(font_size).filter(|&size| !cx.panel.profile.has_font(size)));
        let strokes = self.strokes.unwrap_or(64) as u16;
        Some(Element::leaf(spec.span, [32; 2], move |_, area| {
            let reads = values.iter().fold(color.reads(), |reads, (value, _)| reads | value.reads());
            let custom = parts::Custom { widget: Ref::Shared(widget), strokes, color, values: values.into() };
            vec![Leaf { layers: strokes, ..Leaf::new(area, reads, custom) }]
        }))
    }
}
