mod lines;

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
        /// The number at the bottom. The default follows the samples, or is 0 with the classic defaults.
        min: Option<f64>,
        /// The number at the top. The default follows the samples, or is 100 with the classic defaults.
        max: Option<f64>,
        /// The pixels between samples. The default spreads them over its width.
        step: Option<i32> [1..=64],
        /// `false` leaves out the axes and their labels.
        axes: Option<bool>,
        /// The labels at the bottom and the top. The default is `min` and `max` as they are written.
        labels: Option<(String, String)>,
        /// Whether a line above it names each series. The default is to if any has a `label`.
        legend: Option<bool>,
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
        /// What the legend calls it, which may show values. The default is its name.
        label: Option<String>,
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

    /// Each sample is a step from the one before, in a fixed range.
    fn steps(&self, cx: &Context<'_>, spec: &Spec<'_>, all: &[Series]) -> Element {
        let trace = |series: &Series| {
            let low = cx.report.check(units(self.ends().0, series.decimals, spec.at("min")))?;
            let high = cx.report.check(units(self.ends().1, series.decimals, spec.at("max")))?;
            if high <= low {
                let field = if self.max.is_some() { "max" } else { "min" };
                cx.report.error(spec.at(field).span.fault("a chart needs a `max` above its `min`"));
            }
            Some(parts::Trace {
                slot: series.slot,
                length: series.length,
                range: (low, high),
                color: series.color.clone(),
            })
        };
        let traces: Vec<_> = all.iter().filter_map(trace).collect();
        let reads = traces.iter().fold(0, |reads, trace| reads | trace.color.reads() | bit(trace.slot));
        plot_element(self, cx, spec, all, move |area, step| {
            Leaf::new(area, reads, parts::Chart { step, traces: traces.into() })
        })
    }

    /// The labels of the bottom and the top. Those of open ends are given.
    fn scale(&self, cx: &mut Context<'_>, spec: &Spec<'_>, env: &Env, open: [Option<Element>; 2]) -> Element {
        let written = self.labels.clone().unwrap_or_else(|| self.usual_labels());
        let mut label = |open: Option<Element>, written: &str, down: Align| {
            let label =
                open.unwrap_or_else(|| text::fixed_number(cx, spec.span, written, env, env.mirrored(Align::End)));
            label.placed(Align::End, down)
        };
        let [low, high] = open;
        let low = label(low, &written.0, Align::End);
        let high = label(high, &written.1, Align::Start);
        Element::new(spec.span, Flow::Stack, vec![high, low]).with_length(Axis::Horizontal, Length::Fit)
    }

    fn legend_row(&self, cx: &mut Context<'_>, spec: &Spec<'_>, all: &[Series], env: &Env) -> Option<Element> {
        let has_label = |series: &TextOr<Trace>| matches!(series, TextOr::Full(trace) if trace.label.is_some());
        if !self.legend.unwrap_or_else(|| self.series.iter().any(has_label)) {
            return None;
        }
        let mut entries = Vec::new();
        for ((written, at), series) in spec.at("series").many(&self.series).zip(all) {
            let name = match written {
                TextOr::Full(trace) if trace.label.is_some() => text::label(cx, trace.label.as_ref(), at, env)?,
                TextOr::Full(trace) => text::plain(cx, at.span, &trace.value, env, Align::Start),
                TextOr::Text(value) => text::plain(cx, at.span, value, env, Align::Start),
            };
            let color = series.color.clone();
            let mark = Element::rigid(at.span, [10, 3], [None; 2], move |_, area| vec![Leaf::fill(area, &color)]);
            entries.push(Element::new(at.span, Flow::Row, vec![mark, name]).with_gap(4));
        }
        Some(Element::new(spec.span, Flow::Row, entries).with_gap(12))
    }
}

/// A series with its names looked up.
struct Series {
    slot: u16,
    length: u16,
    decimals: u8,
    color: Expr,
}

impl Series {
    fn resolve(cx: &Context<'_>, series: &TextOr<Trace>, at: Place<'_>, usual: Expr) -> Option<Self> {
        let (name, color) = match series {
            TextOr::Text(name) => (name, None),
            TextOr::Full(trace) => (&trace.value, cx.color(trace.color.as_ref(), at.field("color"))),
        };
        let value = cx.value(name, at.field("value"), Wanted::SERIES)?;
        let ValueKind::Series { decimals, length } = value.kind else { return None };
        Some(Self { slot: value.slot, length, decimals, color: color.unwrap_or(usual) })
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
        let all: Vec<_> = series.filter_map(|((series, at), color)| Series::resolve(cx, series, at, color)).collect();
        let muted = Env { color: cx.role("muted"), ..spec.env.clone() };
        let (plot, open_labels) = if cx.names.is_modern {
            lines::plot(self, cx, spec, &all, &muted)?
        } else {
            (self.steps(cx, spec, &all), [None, None])
        };
        let scale = (self.axes != Some(false)).then(|| self.scale(cx, spec, &muted, open_labels));
        let mut row = Element::new(spec.span, Flow::Row, scale.into_iter().chain([plot.wide()]).collect()).with_gap(4);
        row.container.align[1] = Align::Stretch;
        // Time runs from left to right in every language.
        row.is_mirrored = spec.env.is_mirrored;
        let Some(legend) = self.legend_row(cx, spec, &all, &muted) else { return Some(row) };
        let row = row.with_length(Axis::Vertical, Length::Fill(1));
        Some(Element::new(spec.span, Flow::Column, vec![legend, row]).with_gap(4))
    }
}

/// The axes, and what `lines` makes of the area between them and the pixels from one sample to the next.
fn plot_element(
    chart: &Chart,
    cx: &Context<'_>,
    spec: &Spec<'_>,
    all: &[Series],
    lines: impl FnOnce(Rect, i16) -> Leaf + 'static,
) -> Element {
    let axis_color = (chart.axes != Some(false)).then(|| cx.role("line"));
    let samples = all.iter().map(|series| series.length as i16 - 1).min().unwrap_or(1);
    let step = chart.step;
    Element::leaf(spec.span, [60, 80], move |_, area| {
        let mut leaves = Vec::new();
        let mut plot = area;
        if let Some(color) = axis_color {
            leaves.push(Leaf::fill(Rect { right: area.left + 1, ..area }, &color));
            leaves.push(Leaf::fill(Rect { left: area.left + 1, top: area.bottom - 1, ..area }, &color));
            plot = Rect { left: area.left + 2, bottom: area.bottom - 2, ..area };
        }
        let step = step.map_or((plot.width() + samples - 1) / samples, |step| step as i16).max(1);
        // Only whole steps are drawn, so that a scroll brings nothing half way in.
        plot.left = plot.right - (plot.width() / step).min(samples) * step;
        leaves.push(lines(plot, step));
        leaves
    })
}
