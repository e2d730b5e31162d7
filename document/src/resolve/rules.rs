//! What values do beyond holding something: limits that follow other values, going stale, and being kept.

use std::sync::Arc;

use dwin_ui_widgets::Decimal;
use dwin_ui_widgets::parts::{EditRule, Expr, MISSING, Purpose, ReadingRule, Ref, Timer, ValueKind, Values};

use super::values::Wanted;
use super::{Context, Env, Place, formula};
use crate::model::value::{Editing, Number, Reading};
use crate::model::{Limit, Ui, Value};
use crate::state::Declared;

/// It runs once all values are declared, so that a limit can name a later one.
pub fn resolve(cx: &mut Context<'_>, ui: &Ui, at: Place<'_>) {
    let report = cx.report;
    for entry in at.field("values").entries(&ui.values).take_while(|_| !report.is_stopped()) {
        let Ok(value) = cx.state.named(entry.name, entry.span) else { continue };
        match entry.value {
            Value::Number(fields) => number(cx, &value, fields, entry.at),
            Value::Reading(fields) => reading(cx, &value, fields, entry.at),
            Value::Flag(flag) => editing(cx, &value, &flag.editing, [None, None, None]),
            Value::Choice(choice) => editing(cx, &value, &choice.editing, [None, None, None]),
            Value::Text(text) => cx.state.persistent.extend(text.persist.then_some(value.index)),
            Value::Series(_) | Value::List(_) => {}
        }
    }
    for (name, at) in at.field("persist").items(&ui.persist) {
        let value = cx.value(name, at, Wanted::PERSISTENT);
        cx.state.persistent.extend(value.map(|value| value.index));
    }
}

fn number(cx: &mut Context<'_>, value: &Declared, fields: &Number, at: Place<'_>) {
    if fields.editing.wrap && (fields.min.is_none() || fields.max.is_none()) {
        cx.report.error(at.field("wrap").span.fault("a number that wraps round needs `min` and `max`"));
    }
    let [min, max] = ends(cx, value, [&fields.min, &fields.max], at);
    let step = follow(cx, value, fields.step.as_ref(), at.field("step"));
    if fields.start.is_none() {
        let start = Values::new(&cx.state.start);
        let end = |end: &Option<Expr>| end.as_ref().map(|end| start.eval(end)).filter(|&end| end != MISSING);
        let nearest = start.word(value.slot).min(end(&max).unwrap_or(i32::MAX)).max(end(&min).unwrap_or(i32::MIN));
        cx.state.put(value.slot, nearest);
    }
    editing(cx, value, &fields.editing, [min, max, step]);
}

fn reading(cx: &mut Context<'_>, value: &Declared, fields: &Reading, at: Place<'_>) {
    ends(cx, value, [&fields.min, &fields.max], at);
    follow(cx, value, fields.step.as_ref(), at.field("step"));
    cx.state.rules.push((value.index, Ref::Static(&ReadingRule())));
    if let Some(period) = fields.stale {
        let slot = cx.state.allocate(4, at.span);
        let purpose = Purpose::Stale(value.slot);
        cx.state.timers.push(Timer { slot, period: period as u32, values: vec![value.index].into(), purpose });
    }
}

fn editing(cx: &mut Context<'_>, value: &Declared, fields: &Editing, limits: [Option<Expr>; 3]) {
    cx.state.persistent.extend(fields.persist.then_some(value.index));
    if fields.wrap || fields.live || limits.iter().any(Option::is_some) {
        let [min, max, step] = limits;
        let rule = EditRule { min, max, step, wraps: fields.wrap, is_live: fields.live };
        cx.state.rules.push((value.index, Ref::Shared(Arc::new(rule))));
    }
}

/// The `min` and `max` that follow other values.
fn ends(cx: &mut Context<'_>, value: &Declared, [min, max]: [&Option<Limit>; 2], at: Place<'_>) -> [Option<Expr>; 2] {
    let ends = [follow(cx, value, min.as_ref(), at.field("min")), follow(cx, value, max.as_ref(), at.field("max"))];
    let least = widest(cx, min.as_ref(), value.decimals()).map(|(least, _)| least);
    let most = widest(cx, max.as_ref(), value.decimals()).map(|(_, most)| most);
    if let ValueKind::Number { min, max, .. } = &mut cx.state.values[usize::from(value.index)].kind {
        *min = least.filter(|least| *least <= *max).unwrap_or(*min);
        *max = most.filter(|most| *most >= *min).unwrap_or(*max);
    }
    cx.state.limits.insert(value.index, ends.clone());
    ends
}

/// A limit that names a number never leaves that one's own range, which therefore sizes fields.
fn widest(cx: &Context<'_>, limit: Option<&Limit>, decimals: u8) -> Option<(i32, i32)> {
    let Limit::Formula(name) = limit? else { return None };
    let named = cx.state.named(name.trim(), cx.names.span).ok().filter(|named| !named.is_reading)?;
    let ValueKind::Number { min, max, decimals: own, .. } = named.kind else { return None };
    let end =
        |units: i32, open: i32| Decimal::new(units, own).rescale(decimals).filter(|_| units != open).unwrap_or(open);
    Some((end(min, i32::MIN), end(max, i32::MAX)))
}

/// A limit that is a formula, in the units of `value`.
fn follow(cx: &Context<'_>, value: &Declared, limit: Option<&Limit>, at: Place<'_>) -> Option<Expr> {
    let Limit::Formula(text) = limit? else { return None };
    let parsed = cx.report.check(formula::parse(cx, text, at.span, &Env::outermost(cx)))?;
    Some(parsed.rounded(value.decimals()))
}
