use dwin_ui_layout::{Align, Axis, Flow, Length};
use dwin_ui_widgets::parts::{self, ColorScale, Expr, GridEnd, NumberGrid, bit, font_size};

use crate::element::{Element, Leaf};
use crate::limits::DECIMALS;
use crate::model::{Common, record};
use crate::resolve::notation::Shown;
use crate::resolve::values::{Wanted, units};
use crate::resolve::{Arrange, Context, Env, Spec, template, text};

/// From blue through a pale middle to red, which people with any colour vision can tell apart.
const USUAL_COLORS: [&str; 3] = ["#3070d8", "#e8ecf0", "#e04838"];
const MAX_COLORS: usize = 8;

record! {
    /// A grid of numbers as coloured cells, over their colour scale.
    pub struct Heatmap(value) {
        /// The name of a text with a line for each row, and spaces or commas between its numbers.
        value: String = required,
        /// The number that has the first colour. The default is the least in the grid.
        min: Option<f64>,
        /// The number that has the last. The default is the greatest.
        max: Option<f64>,
        /// The decimals that numbers are rounded to. The default is 2.
        decimals: Option<i32> [0..=DECIMALS],
        /// From two to eight colours, from low to high. The default runs from blue to red.
        colors: Option<Vec<String>>,
        /// `false` leaves out the numbers in the cells, which otherwise show if they all fit.
        numbers: Option<bool>,
        /// `false` leaves out the colour scale.
        legend: Option<bool>,
    }
    + common: Common
}

impl Heatmap {
    fn scale(&self, cx: &Context<'_>, spec: &Spec<'_>) -> Option<ColorScale> {
        let names = self.colors.clone().unwrap_or(USUAL_COLORS.map(String::from).into());
        if !(2..=MAX_COLORS).contains(&names.len()) {
            cx.report.error(spec.at("colors").span.fault(format!("a colour scale has 2 to {MAX_COLORS} colours")));
            return None;
        }
        let colors = spec.at("colors").items(&names).map(|(name, at)| cx.color(Some(name), at));
        Some(ColorScale(colors.collect::<Option<Vec<_>>>()?.into()))
    }

    fn range(&self, cx: &Context<'_>, spec: &Spec<'_>, grid: NumberGrid) -> Option<(Expr, Expr)> {
        if self.min.zip(self.max).is_some_and(|(min, max)| max <= min) {
            cx.report.error(spec.at("max").span.fault("a heat map needs a `max` above its `min`"));
        }
        let end = |given: Option<f64>, field: &str| match given {
            Some(number) => cx.report.check(units(number, grid.decimals, spec.at(field))).map(Expr::Const),
            None => Some(Expr::computed(GridEnd { grid, is_top: field == "max" })),
        };
        end(self.min, "min").zip(end(self.max, "max"))
    }
}

impl Arrange for Heatmap {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let slot = cx.value(&self.value, spec.at("value"), Wanted::TEXT)?.slot;
        let grid = NumberGrid { slot, decimals: self.decimals.unwrap_or(2) as u8 };
        let scale = self.scale(cx, spec)?;
        let range = self.range(cx, spec, grid)?;
        let legend = (self.legend != Some(false)).then(|| legend(cx, spec, &scale, &range, grid.decimals));
        let is_usable = |&size: &u8| self.numbers != Some(false) && cx.panel.profile.has_font(size);
        let sizes = [1, 0].map(font_size).into_iter().filter(is_usable).collect::<Vec<_>>().into();
        let has_comma = template::has_comma(cx);
        let reads = bit(slot) | reads_of(&scale) | has_comma.reads();
        let map = Element::leaf(spec.span, [120, 120], move |_, area| {
            vec![Leaf { layers: 2, ..Leaf::new(area, reads, parts::Heatmap { grid, range, scale, sizes, has_comma }) }]
        });
        let parts = [map.wide().with_length(Axis::Vertical, Length::Fill(1))].into_iter().chain(legend);
        Some(Element::new(spec.span, Flow::Column, parts.collect()).with_gap(6))
    }
}

fn reads_of(scale: &ColorScale) -> u32 {
    scale.0.iter().fold(0, |reads, color| reads | color.reads())
}

fn legend(cx: &mut Context<'_>, spec: &Spec<'_>, scale: &ColorScale, range: &(Expr, Expr), decimals: u8) -> Element {
    let env = Env { color: cx.role("muted"), ..spec.env.clone() };
    let [low, high] = [(&range.0, Align::Start), (&range.1, Align::End)].map(|(end, align)| {
        text::number(cx, spec.span, &Shown::computed(end.clone(), decimals, decimals, 0), &env, env.mirrored(align))
            .wide()
    });
    let scale = scale.clone();
    let bar = Element::leaf(spec.span, [34, 6], move |_, area| vec![Leaf::new(area, reads_of(&scale), scale)]);
    // The scale runs from left to right in every language.
    let ends = Element { is_mirrored: env.is_mirrored, ..Element::new(spec.span, Flow::Row, vec![low, high]) };
    Element::new(spec.span, Flow::Column, vec![bar.wide(), ends]).with_gap(2)
}
