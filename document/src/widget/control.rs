//! What makes any widget a control, and the plainest control.

use dwin_ui_layout::{Align, Flow};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::Events;
use dwin_ui_widgets::parts::{Action, Control, EDITING, Expr, ValueKind};

use super::{Recipe, Spec};
use crate::compiler::Compiler;
use crate::condition::{ALWAYS, NEVER, and, choose};
use crate::diagnostic::Checked;
use crate::element::Element;
use crate::fields::Fields;
use crate::style::Env;
use crate::syntax::Term;
use crate::values::Declared;

pub(super) const RECIPES: &[Recipe] =
    &[Recipe { act: button_actions, look: button_look, ..Recipe::new("Button", "label", button) }];

pub(super) fn is_editable(kind: &ValueKind) -> bool {
    matches!(kind, ValueKind::Number { .. } | ValueKind::Options(_) | ValueKind::Flag)
}

impl Compiler<'_> {
    pub(super) fn flag_value(&self, term: &Term) -> Checked<Declared> {
        self.values.of_kind(term, "a flag", |kind| matches!(kind, ValueKind::Flag))
    }

    pub(super) fn number_value(&self, term: &Term) -> Checked<Declared> {
        self.values.of_kind(term, "a number", |kind| matches!(kind, ValueKind::Number { .. }))
    }

    pub(super) fn choice_value(&self, term: &Term) -> Checked<Declared> {
        self.values.of_kind(term, "a choice", |kind| matches!(kind, ValueKind::Options(_)))
    }

    pub(super) fn open_action(&self, term: &Term) -> Checked<Action> {
        let name = term.text()?;
        let index = self.page_names.iter().position(|page| *page == name);
        index
            .map(|index| Action::Open(index as u16))
            .ok_or_else(|| term.span.unknown("page", &name, self.page_names.iter().map(|page| &**page)))
    }

    fn emit_action(&mut self, term: &Term) -> Checked<Action> {
        let name = Some(term.text()?)
            .filter(|name| !name.is_empty())
            .ok_or_else(|| term.span.fault("a name cannot be empty"))?;
        let next = self.actions.len() as u16;
        Ok(Action::Emit(*self.actions.entry(name).or_insert(next)))
    }

    /// Reads what a press does. If it does anything, the widget becomes a control and `env` says so.
    pub(super) fn read_control(
        &mut self,
        own: Option<Vec<Action>>,
        fields: &mut Fields,
        env: &mut Env,
    ) -> Option<(usize, usize)> {
        let (is_control, mut actions) = (own.is_some(), own.unwrap_or_default());
        actions.extend(
            fields
                .get("edit", |term| self.values.of_kind(term, "a number, a flag or a choice", is_editable))
                .map(|value| Action::Edit(value.index)),
        );
        actions.extend(fields.get("toggle", |term| self.flag_value(term)).map(|value| Action::Toggle(value.index)));
        for entry in fields.map("set") {
            let set = self
                .values
                .named(&entry.name, entry.span)
                .and_then(|value| Ok(Action::Set(value.index, value.encode(&entry.term)?)));
            actions.extend(self.report.check(set));
        }
        actions.extend(fields.get("emit", |term| self.emit_action(term)));
        actions.extend(fields.flag("back").then(|| going_back(env)));
        actions.extend(fields.get("open", |term| self.open_action(term)));
        let enabled = fields.get("enabled", |term| self.condition(term, env)).unwrap_or(ALWAYS);
        let takes_focus = fields.flag("focus");
        if actions.is_empty() && !is_control {
            env.shown = and(env.shown.clone(), enabled);
            return None;
        }
        // Leaving comes last, so that the rest is done where the user saw it.
        actions.sort_by_key(|action| match action {
            Action::Edit(_) | Action::Slide(_) | Action::Use(..) => 0,
            Action::Back => 2,
            Action::Open(_) => 3,
            _ => 1,
        });
        let edits =
            actions.iter().filter(|action| matches!(action, Action::Edit(_) | Action::Slide(_) | Action::Use(..)));
        if edits.count() > 1 {
            self.report.error(fields.span.fault("a control can edit only one value"));
        }
        if actions.len() > Events::CAPACITY {
            self.report.error(fields.span.fault(format!("a control can do {} things at most", Events::CAPACITY)));
        }
        let control = self.add_control(actions, enabled, env);
        if takes_focus {
            self.values.put(self.scopes[control.0].focus, control.1 as i32);
        }
        Some(control)
    }

    pub(super) fn add_control(&mut self, actions: Vec<Action>, enabled: Expr, env: &mut Env) -> (usize, usize) {
        let scope = &mut self.scopes[env.scope];
        let (index, enabled) = (scope.controls.len(), and(env.shown.clone(), enabled));
        // The focus rests on a control that is not enabled only while no other is.
        let focus = and(Expr::Is(scope.focus, index as i32), enabled.clone());
        env.edits = match actions.first() {
            Some(&(Action::Edit(value) | Action::Slide(value) | Action::Use(value, _))) => Some(value),
            _ => None,
        };
        env.editing = env.edits.map_or(NEVER, |value| {
            and(Expr::Is(EDITING, self.values.list[usize::from(value)].slot.into()), focus.clone())
        });
        env.focus = Some(focus);
        let menu = env.row.unwrap_or(Control::NO_MENU);
        scope.controls.push(Control { enabled, area: Rect::EMPTY, menu, actions: actions.into() });
        (env.scope, index)
    }
}

pub(super) fn going_back(env: &Env) -> Action {
    env.dialog.map_or(Action::Back, |flag| Action::Set(flag, 0))
}

/// A button closes the dialog that it is in, unless it says `back: false`.
fn button_actions(_: &mut Compiler<'_>, fields: &mut Fields, env: &Env) -> Option<Vec<Action>> {
    Some((env.dialog.is_some() && fields.term("back").is_none()).then(|| going_back(env)).into_iter().collect())
}

fn button_look(compiler: &mut Compiler<'_>, spec: &mut Spec) {
    spec.style = spec.style.clone().padded(12, 8);
    (spec.style.radius, spec.style.background) = (4, compiler.role("line"));
}

fn button(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    // The focus is lit after restyling, so that a button of any colour shows it.
    let outside = spec.env.clone();
    if !std::mem::replace(&mut compiler.focus_is_shown, true) {
        let (focus, style) = (spec.env.focus.clone().unwrap_or(NEVER), &mut spec.style);
        style.background = choose(focus.clone(), style.accent.clone(), style.background.clone());
        style.color = choose(focus, compiler.role("on_accent"), style.color.clone());
    }
    if !compiler.press_is_shown {
        compiler.invert_while_pressed(&mut spec.style, &outside);
    }
    spec.env = spec.style.inside(&outside);
    let mut parts: Vec<Element> = compiler.optional_icon(spec).into_iter().collect();
    parts.extend(compiler.optional_label(spec, "label"));
    let mut row = Element::new(spec.span, Flow::Row, parts).with_gap(8);
    row.container.align[0] = spec.style.align[0].unwrap_or(Align::Center);
    Some(row)
}
