//! What makes any widget a control.

use std::rc::Rc;

use dwin_ui_scene::Rect;
use dwin_ui_widgets::Events;
use dwin_ui_widgets::parts::{Action, Control, EDITING, Expr, ValueKind, Values};

use super::values::{self, Wanted};
use super::{Context, Env, Place, condition};
use crate::expr::{ALWAYS, NEVER, and, between};
use crate::model;
use crate::report::Report;
use crate::state::Declared;

/// A control that has been added to its scope.
#[derive(Clone)]
pub struct Added {
    pub scope: usize,
    pub index: usize,
    pub is_focused: Expr,
}

/// What a widget's own kind makes a press do.
pub enum OwnActions {
    /// It is a control only if its fields give it an action.
    None,
    One(Vec<Action>),
    /// It has a control for each option of this choice.
    Options(Declared),
}

/// Resolves what a press does. If it does anything, the widget gets its controls and `env` says so.
pub fn resolve(
    cx: &mut Context<'_>,
    own: OwnActions,
    fields: &model::Control,
    at: Place<'_>,
    env: &mut Env,
) -> Vec<Added> {
    let written = written_actions(cx, fields, at, env);
    let enabled = condition::optional(cx, fields.enabled.as_ref(), at.field("enabled"), env).unwrap_or(ALWAYS);
    let mut first_focus = 0;
    let all: Vec<Vec<Action>> = match own {
        OwnActions::None if written.is_empty() => {
            env.enabled = and(env.enabled.clone(), enabled);
            return Vec::new();
        }
        OwnActions::None => vec![written],
        OwnActions::One(own) => vec![[own, written].concat()],
        OwnActions::Options(choice) => {
            first_focus = Values::new(&cx.state.start).word(choice.slot) as usize;
            let count = if let ValueKind::Options(options) = &choice.kind { options.len() as i32 } else { 0 };
            (0..count).map(|option| [&[Action::Set(choice.index, option)], &written[..]].concat()).collect()
        }
    };
    let mut added = Vec::new();
    for actions in all {
        note_subjects(cx, &actions, fields, env.scope);
        let (scope, index) = add(cx, in_order(cx.report, actions, at), enabled.clone(), env);
        added.push(Added { scope, index, is_focused: env.is_focused() });
    }
    if let Some(first) = added.get(first_focus).filter(|_| fields.focus) {
        cx.state.put(cx.page.scopes[first.scope].focus, first.index as i32);
    }
    if let [first, .., last] = &added[..] {
        let scope = &cx.page.scopes[first.scope];
        let is_inside =
            between(Expr::Slot(scope.focus), Expr::Const(first.index as i32), Expr::Const(last.index as i32));
        env.focus = Some(and(is_inside, scope.controls[first.index].enabled.clone()));
    }
    added
}

/// Leaving comes last, so that the rest is done where the user saw it.
fn in_order(report: &Report, mut actions: Vec<Action>, at: Place<'_>) -> Vec<Action> {
    actions.sort_by_key(|action| match action {
        _ if action.edited_value().is_some() => 0,
        Action::Back => 2,
        Action::Open(_) => 3,
        _ => 1,
    });
    if actions.iter().filter_map(Action::edited_value).count() > 1 {
        report.error(at.span.fault("a control can edit only one value"));
    }
    if actions.len() > Events::CAPACITY {
        report.error(at.span.fault(format!("a control can do {} things at most", Events::CAPACITY)));
    }
    actions
}

/// Lets the application find the next control of a scope by the action that it emits, or the value that it changes.
fn note_subjects(cx: &mut Context<'_>, actions: &[Action], fields: &model::Control, scope: usize) {
    let value = match actions.first() {
        Some(&(Action::Toggle(value) | Action::Set(value, _))) => Some(value),
        first => first.and_then(Action::edited_value),
    };
    let value = value.map(|value| cx.state.names[usize::from(value)].to_string());
    let id = [cx.page.index, scope as u16, cx.page.scopes[scope].controls.len() as u16];
    for name in value.into_iter().chain(fields.emit.clone()) {
        cx.notes.controls_by_subject.entry(name).or_default().push(id);
    }
}

fn written_actions(cx: &mut Context<'_>, fields: &model::Control, at: Place<'_>, env: &Env) -> Vec<Action> {
    let mut actions = Vec::new();
    actions.extend(fields.edit.as_ref().and_then(|name| edit(cx, name, at.field("edit"), Wanted::EDITABLE)));
    actions.extend(fields.toggle.as_ref().and_then(|name| toggle(cx, name, at.field("toggle"))));
    for entry in at.field("set").entries(&fields.set) {
        let any = Wanted { accepts: |_| true, ..Wanted::EDITABLE };
        let Some(value) = cx.value(entry.name, Place::none(entry.span), any) else { continue };
        let word = cx.report.check(values::encode(&value.kind, entry.value, entry.at));
        actions.extend(word.map(|word| Action::Set(value.index, word)));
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
    let enabled = and(and(env.shown.clone(), env.enabled.clone()), enabled);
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
