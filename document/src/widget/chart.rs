//! Charts of series.

use dwin_ui_layout::{Align, Axis, Flow, Length};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::Decimal;
use dwin_ui_widgets::parts::{Chart, Expr, Trace, ValueKind};

use super::{Recipe, Spec};
use crate::compiler::Compiler;
use crate::diagnostic::Checked;
use crate::element::{Element, Leaf};
use crate::fields::Fields;
use crate::style::Env;
use crate::syntax::{Kind, Term};
use crate::values::units;

pub(super) const RECIPES: &[Recipe] = &[Recipe::new("Chart", "series", chart)];

const MAX_SERIES: usize = 8;
/// The colours of the series after the first, which has the accent.
const COLORS: [&str; 4] = ["warning", "good", "danger", "text"];

/// Reads `"name"` or `("name", color: …)`.
fn read_trace(compiler: &Compiler<'_>, term: &Term, color: Expr, limits: &[Option<Term>; 2]) -> Checked<Trace> {
    let (mut name, mut color) = (term.clone(), color);
    if term.head().is_some() {
        let mut fields = Fields::new(term, "value", &compiler.report)?;
        name = fields.term("value").ok_or_else(|| term.span.fault("a series needs the field `value`"))?;
        color = fields.get("color", |term| compiler.color(term)).unwrap_or(color);
        fields.finish();
    }
    let value = compiler.values.named(&name.text()?, name.span)?;
    let ValueKind::Series { decimals, length } = value.kind else {
        return Err(name.span.fault(format!("`{}` is not a series", name.text()?)));
    };
    let limit = |given: &Option<Term>, usual: i32| {
        given.as_ref().map_or(Ok(usual * 10_i32.pow(decimals.into())), |term| units(term, decimals))
    };
    let range = (limit(&limits[0], 0)?, limit(&limits[1], 100)?);
    if range.1 <= range.0 {
        return Err(limits.iter().flatten().last().unwrap_or(term).span.fault("a chart needs a `max` above its `min`"));
    }
    Ok(Trace { slot: value.slot, length, range, color })
}

fn chart(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let Spec { fields, env, span, .. } = spec;
    let (limits, step) = (["min", "max"].map(|name| fields.term(name)), fields.get("step", |term| term.whole(1..=64)));
    let has_axes = fields.get("axes", Term::flag).unwrap_or(true);
    let traces = fields.need("series", |term| {
        let terms = if matches!(term.kind, Kind::List(_)) { term.items()? } else { vec![term.clone()] };
        if !(1..=MAX_SERIES).contains(&terms.len()) {
            return Err(term.span.fault(format!("a chart shows 1 to {MAX_SERIES} series")));
        }
        let colors = [env.accent.clone()].into_iter().chain(COLORS.iter().cycle().map(|role| compiler.role(role)));
        terms
            .iter()
            .zip(colors)
            .map(|(term, color)| read_trace(compiler, term, color, &limits))
            .collect::<Checked<Vec<Trace>>>()
    })?;
    let axis = compiler.role("line");
    let plot = Element::leaf(*span, [60, 80], move |_, area| {
        let plot = if has_axes { Rect { left: area.left + 2, bottom: area.bottom - 2, ..area } } else { area };
        let samples = traces.iter().map(|trace| trace.length as i16 - 1).min().unwrap_or(1);
        let step = step.map_or((plot.width() + samples - 1) / samples, |step| step as i16).max(1);
        let reads = traces.iter().fold(0, |reads, trace| reads | trace.color.reads() | Expr::Slot(trace.slot).reads());
        // Only whole steps are drawn, so that a scroll brings nothing half way in.
        let plot = Rect { left: plot.right - (plot.width() / step).min(samples) * step, ..plot };
        let axes = [Rect { right: area.left + 1, ..area }, Rect { left: area.left + 1, top: area.bottom - 1, ..area }];
        let axes = axes.into_iter().filter(|_| has_axes).map(|line| Leaf::fill(line, &axis));
        axes.chain([Leaf::new(plot, reads, Chart { step, traces: traces.into() })]).collect()
    });
    let mut parts = vec![plot.wide()];
    if has_axes {
        let env = Env { color: compiler.role("muted"), ..env.clone() };
        let [low, high] = [(&limits[0], 0.0), (&limits[1], 100.0)].map(|(given, usual)| {
            let (number, decimals) = given.as_ref().and_then(|term| term.number().ok()).unwrap_or((usual, 0));
            let text = Decimal::from_f64(number, decimals.min(6)).map_or(String::new(), |number| number.to_string());
            compiler.plain_text(*span, &text, &env, Align::End)
        });
        let scale = Element::new(
            *span,
            Flow::Stack,
            vec![high.placed(Align::End, Align::Start), low.placed(Align::End, Align::End)],
        );
        parts.insert(0, scale.with_length(Axis::Horizontal, Length::Fit));
    }
    let mut row = Element::new(*span, Flow::Row, parts).with_gap(4);
    row.container.align[1] = Align::Stretch;
    Some(row)
}
