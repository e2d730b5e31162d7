use dwin_ui_layout::{Align, Axis, Flow, Length};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::Decimal;
use dwin_ui_widgets::parts::{self, Expr, ValueKind, bit};

use crate::element::{Element, Leaf};
use crate::model::{Common, Many, TextOr, record, written_out};
use crate::resolve::values::{Wanted, units};
use crate::resolve::{Arrange, Context, Env, Place, Spec, text};
use crate::term::{Term, decimals_of};

const MAX_SERIES: usize = 8;
/// The colours of the series after the first, which has the accent.
const COLORS: [&str; 4] = ["warning", "good", "danger", "text"];

record! {
    /// Series whose samples come in from the right.
    pub struct Chart(series) {
        /// Up to eight series, each a name or `(value: "name", color: …)`.
        series: Many<TextOr<Trace>> = required,
        /// The number at the bottom. The default is 0.
        min: Option<f64>,
        /// The number at the top. The default is 100.
        max: Option<f64>,
        /// The pixels between samples. The default spreads them over its width.
        step: Option<i32> [1..=64],
        /// `false` leaves out the axes and their labels.
        axes: Option<bool>,
        /// The labels at the bottom and the top. The default is `min` and `max` as they are written.
        labels: Option<(String, String)>,
    }
    + common: Common
    ; then keep_written_labels
}

record! {
    /// A series of a chart.
    pub struct Trace(value) {
        /// The name of the series.
        value: String = required,
        /// Its colour.
        color: Option<String>,
    }
}

written_out!(Trace: Trace);

fn label(number: f64, decimals: u8) -> String {
    Decimal::from_f64(number, decimals.min(6)).map_or(String::new(), |number| number.to_string())
}

/// A float does not know that it was written `1.50`.
fn keep_written_labels(mut chart: Chart, term: &Term) -> Chart {
    let written = |field: &str, usual: f64| {
        let (number, decimals) = term.field(field).and_then(|term| term.number().ok()).unwrap_or((usual, 0));
        label(number, decimals)
    };
    let labels = (written("min", 0.0), written("max", 100.0));
    if labels != chart.usual_labels() {
        chart.labels.get_or_insert(labels);
    }
    chart
}

impl Chart {
    fn ends(&self) -> (f64, f64) {
        (self.min.unwrap_or(0.0), self.max.unwrap_or(100.0))
    }

    fn usual_labels(&self) -> (String, String) {
        let (min, max) = self.ends();
        (label(min, decimals_of(min)), label(max, decimals_of(max)))
    }

    fn trace(
        &self,
        cx: &Context<'_>,
        spec: &Spec<'_>,
        series: &TextOr<Trace>,
        at: Place<'_>,
        usual: Expr,
    ) -> Option<parts::Trace> {
        let (name, color) = match series {
            TextOr::Text(name) => (name, None),
            TextOr::Full(trace) => (&trace.value, cx.color(trace.color.as_ref(), at.field("color"))),
        };
        let value = cx.value(name, at.field("value"), Wanted::SERIES)?;
        let ValueKind::Series { decimals, length } = value.kind else { return None };
        let low = cx.report.check(units(self.ends().0, decimals, spec.at("min")))?;
        let high = cx.report.check(units(self.ends().1, decimals, spec.at("max")))?;
        if high <= low {
            let field = if self.max.is_some() { "max" } else { "min" };
            cx.report.error(spec.at(field).span.fault("a chart needs a `max` above its `min`"));
        }
        Some(parts::Trace { slot: value.slot, length, range: (low, high), color: color.unwrap_or(usual) })
    }

    fn scale(&self, cx: &mut Context<'_>, spec: &Spec<'_>) -> Element {
        let env = Env { color: cx.role("muted"), ..spec.env.clone() };
        let (low, high) = self.labels.clone().unwrap_or_else(|| self.usual_labels());
        let low = text::fixed_number(cx, spec.span, &low, &env, Align::End).placed(Align::End, Align::End);
        let high = text::fixed_number(cx, spec.span, &high, &env, Align::End).placed(Align::End, Align::Start);
        Element::new(spec.span, Flow::Stack, vec![high, low]).with_length(Axis::Horizontal, Length::Fit)
    }
}

impl Arrange for Chart {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        if !(1..=MAX_SERIES).contains(&self.series.len()) {
            cx.report.error(spec.at("series").span.fault(format!("a chart shows 1 to {MAX_SERIES} series")));
            return None;
        }
        let colors = [spec.env.accent.clone()].into_iter().chain(COLORS.iter().cycle().map(|role| cx.role(role)));
        let series = spec.at("series").many(&self.series).zip(colors);
        let traces: Vec<_> =
            series.filter_map(|((series, at), color)| self.trace(cx, spec, series, at, color)).collect();
        let axis_color = (self.axes != Some(false)).then(|| cx.role("line"));
        let scale = axis_color.is_some().then(|| self.scale(cx, spec));
        let step = self.step;
        let plot = Element::leaf(spec.span, [60, 80], move |_, area| plot(area, traces, step, axis_color));
        let mut row = Element::new(spec.span, Flow::Row, scale.into_iter().chain([plot.wide()]).collect()).with_gap(4);
        row.container.align[1] = Align::Stretch;
        Some(row)
    }
}

fn plot(area: Rect, traces: Vec<parts::Trace>, step: Option<i32>, axis_color: Option<Expr>) -> Vec<Leaf> {
    let mut leaves = Vec::new();
    let mut plot = area;
    if let Some(color) = axis_color {
        leaves.push(Leaf::fill(Rect { right: area.left + 1, ..area }, &color));
        leaves.push(Leaf::fill(Rect { left: area.left + 1, top: area.bottom - 1, ..area }, &color));
        plot = Rect { left: area.left + 2, bottom: area.bottom - 2, ..area };
    }
    let samples = traces.iter().map(|trace| trace.length as i16 - 1).min().unwrap_or(1);
    let step = step.map_or((plot.width() + samples - 1) / samples, |step| step as i16).max(1);
    let reads = traces.iter().fold(0, |reads, trace| reads | trace.color.reads() | bit(trace.slot));
    // Only whole steps are drawn, so that a scroll brings nothing half way in.
    plot.left = plot.right - (plot.width() / step).min(samples) * step;
    leaves.push(Leaf::new(plot, reads, parts::Chart { step, traces: traces.into() }));
    leaves
}
