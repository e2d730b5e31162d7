//! A chart of joined lines, whose open ends follow its samples.

use dwin_ui_layout::Align;
use dwin_ui_widgets::parts::{Expr, MISSING, Plot, RoundEnd, Samples, bit};

use super::{Chart, Series, plot_element};
use crate::element::{Element, Leaf};
use crate::resolve::notation::Shown;
use crate::resolve::values::units;
use crate::resolve::{Context, Env, Spec, text};

/// The whole digits that the label of an open end has room for.
const LABEL_DIGITS: u8 = 4;

/// The plot, and the label of its bottom and its top where that end is open.
pub fn plot(
    chart: &Chart,
    cx: &mut Context<'_>,
    spec: &Spec<'_>,
    all: &[Series],
    labels: &Env,
) -> Option<(Element, [Option<Element>; 2])> {
    let decimals = all.iter().map(|series| series.decimals).max()?;
    let samples =
        |series: &Series| Samples { slot: series.slot, length: series.length, decimals: (series.decimals, decimals) };
    let given = |number: Option<f64>, field: &str| {
        number.map_or(Some(MISSING), |number| cx.report.check(units(number, decimals, spec.at(field))))
    };
    let given = (given(chart.min, "min")?, given(chart.max, "max")?);
    if given.1 != MISSING && given.1 <= given.0 {
        cx.report.error(spec.at("max").span.fault("a chart needs a `max` above its `min`"));
    }
    let [low, high] = [(given.0, false), (given.1, true)].map(|(end, is_top)| match end {
        MISSING => {
            Expr::computed(RoundEnd { series: all.iter().map(samples).collect::<Vec<_>>().into(), given, is_top })
        }
        end => Expr::Const(end),
    });
    let mut label = |end: &Expr| {
        let number = Shown::computed(end.clone(), decimals, decimals, LABEL_DIGITS + decimals + u8::from(decimals > 0));
        let is_shown = chart.axes != Some(false) && chart.labels.is_none() && !matches!(end, Expr::Const(_));
        is_shown.then(|| text::number(cx, spec.span, &number, labels, labels.mirrored(Align::End)))
    };
    let open_labels = [label(&low), label(&high)];
    let lines: Vec<_> = all.iter().map(|series| (samples(series), series.color.clone())).collect();
    let reads = all.iter().fold(0, |reads, series| reads | series.color.reads() | bit(series.slot));
    let layers = lines.len() as u16;
    let plot = plot_element(chart, cx, spec, all, move |area, step| Leaf {
        layers,
        ..Leaf::new(area, reads, Plot { step, range: (low, high), lines: lines.into() })
    });
    Some((plot, open_labels))
}
