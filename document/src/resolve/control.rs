//! What makes any widget a control.

use std::rc::Rc;

use dwin_ui_scene::Rect;
use dwin_ui_widgets::Events;
use dwin_ui_widgets::parts::{Action, Control, EDITING, Expr};

use super::values::{self, Wanted};
use super::{Context, Env, Place, condition};
use crate::expr::{ALWAYS, NEVER, and};
use crate::model;

/// Resolves what a press does. If it does anything, the widget becomes a control and `env` says so. Returns the
/// control's scope and index.
pub fn resolve(
    cx: &mut Context<'_>,
    own: Option<Vec<Action>>,
    fields: &model::Control,
    at: Place<'_>,
    env: &mut Env,
) -> Option<(usize, usize)> {
    let is_control = own.is_some();
    let mut actions = own.unwrap_or_default();
    actions.extend(written_actions(cx, fields, at, env));
    let enabled = condition::optional(cx, fields.enabled.as_ref(), at.field("enabled"), env).unwrap_or(ALWAYS);
    if actions.is_empty() && !is_control {
        env.shown = and(env.shown.clone(), enabled);
        return None;
    }
    // Leaving comes last, so that the rest is done where the user saw it.
    actions.sort_by_key(|action| match action {
        _ if action.edited_value().is_some() => 0,
        Action::Back => 2,
        Action::Open(_) => 3,
        _ => 1,
    });
    if actions.iter().filter_map(Action::edited_value).count() > 1 {
        cx.report.error(at.span.fault("a control can edit only one value"));
    }
    if actions.len() > Events::CAPACITY {
        cx.report.error(at.span.fault(format!("a control can do {} things at most", Events::CAPACITY)));
    }
    let (scope, index) = add(cx, actions, enabled, env);
    if fields.focus {
        cx.state.put(cx.page.scopes[scope].focus, index as i32);
    }
    Some((scope, index))
}

fn written_actions(cx: &mut Context<'_>, fields: &model::Control, at: Place<'_>, env: &Env) -> Vec<Action> {
    let mut actions = Vec::new();
    actions.extend(fields.edit.as_ref().and_then(|name| edit(cx, name, at.field("edit"), Wanted::EDITABLE)));
    actions.extend(fields.toggle.as_ref().and_then(|name| toggle(cx, name, at.field("toggle"))));
    for entry in at.field("set").entries(&fields.set) {
        let value = cx.state.named(entry.name, entry.span);
        let set =
            value.and_then(|value| Ok(Action::Set(value.index, values::encode(&value.kind, entry.value, entry.at)?)));
        actions.extend(cx.report.check(set));
    }
    actions.extend(fields.emit.as_ref().and_then(|name| emit(cx, name, at.field("emit"))));
    actions.extend((fields.back == Some(true)).then(|| going_back(env)));
    actions.extend(fields.open.as_ref().and_then(|page| open(cx, page, at.field("open"))));
    actions
}

pub fn edit(cx: &Context<'_>, name: &str, at: Place<'_>, wanted: Wanted) -> Option<Action> {
    cx.value(name, at, wanted).map(|value| Action::Edit(value.index))
}

pub fn toggle(cx: &Context<'_>, name: &str, at: Place<'_>) -> Option<Action> {
    cx.value(name, at, Wanted::FLAG).map(|value| Action::Toggle(value.index))
}

pub fn open(cx: &Context<'_>, page: &str, at: Place<'_>) -> Option<Action> {
    let index = cx.names.pages.iter().position(|known| *known == page);
    let index = index.ok_or_else(|| at.span.unknown("page", page, cx.names.pages.iter().copied()));
    cx.report.check(index).map(|index| Action::Open(index as u16))
}

fn emit(cx: &mut Context<'_>, name: &str, at: Place<'_>) -> Option<Action> {
    if name.is_empty() {
        cx.report.error(at.span.fault("a name cannot be empty"));
        return None;
    }
    let next = cx.notes.actions.len() as u16;
    Some(Action::Emit(*cx.notes.actions.entry(name.into()).or_insert(next)))
}

pub fn going_back(env: &Env) -> Action {
    env.dialog.map_or(Action::Back, |flag| Action::Set(flag, 0))
}

/// Adds a control, and makes `env` that of its inside. Returns its scope and index.
pub fn add(cx: &mut Context<'_>, actions: Vec<Action>, enabled: Expr, env: &mut Env) -> (usize, usize) {
    let scope = &mut cx.page.scopes[env.scope];
    let index = scope.controls.len();
    let enabled = and(env.shown.clone(), enabled);
    // The focus rests on a control that is not enabled only while no other is.
    let focus = and(Expr::Is(scope.focus, index as i32), enabled.clone());
    env.edits = actions.first().and_then(Action::edited_value);
    env.editing =
        env.edits.map_or(NEVER, |value| and(Expr::Is(EDITING, cx.state.value(value).slot.into()), focus.clone()));
    env.focus = Some(focus);
    env.feedback = Rc::default();
    let menu = env.row.unwrap_or(Control::NO_MENU);
    scope.controls.push(Control { enabled, area: Rect::EMPTY, menu, actions: actions.into() });
    (env.scope, index)
}
