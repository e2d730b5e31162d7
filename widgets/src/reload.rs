//! Carries a state over to another design, by the names of its values, pages and actions.

use crate::parts::{Action, Control, DRAFT, EDITING, ListShape, Page, Purpose, Scope, ValueKind, Values};
use crate::register::Register;
use crate::state::{sample, shorten};
use crate::{ActionId, Data, Decimal, Design, PageId, State, ValueId};

/// The design that is left, and its state.
struct Old<'a> {
    design: &'a Design,
    values: Values<'a>,
}

/// The words of an edit, under way or suspended.
struct Edit {
    editing: i32,
    draft: i32,
    original: i32,
}

impl Old<'_> {
    fn register(&self, register: Register) -> i32 {
        self.values.word(self.design.register_slot(register))
    }

    fn edit(&self, layer: usize, scope: &Scope) -> Option<Edit> {
        let word = |slot| self.values.word(slot);
        if word(EDITING) != 0 && self.register(Register::EditLayer) == layer as i32 {
            return Some(Edit {
                editing: word(EDITING),
                draft: word(DRAFT),
                original: self.register(Register::Original),
            });
        }
        let kept = Some(scope.suspended).filter(|&kept| kept != 0 && word(kept) > 0)?;
        Some(Edit { editing: word(kept), draft: word(kept + 4), original: word(kept + 8) })
    }

    fn text(&self, value: u16) -> &[u8] {
        self.design.values.get(usize::from(value)).map_or(&[], |value| self.values.text(value.slot))
    }

    /// Whether two actions, of this design and of `new`, are about the same thing.
    fn is_same_action(&self, was: &Action, new: &Design, now: &Action) -> bool {
        let is_same_value = |was: u16, now: u16| self.design.value_name(ValueId(was)) == new.value_name(ValueId(now));
        match (was, now) {
            (&Action::Open(was), &Action::Open(now)) => {
                self.design.page_name(PageId(was)) == new.page_name(PageId(now))
            }
            (&Action::Emit(was), &Action::Emit(now)) => {
                self.design.action_name(ActionId(was)) == new.action_name(ActionId(now))
            }
            (&Action::Toggle(was), &Action::Toggle(now)) => is_same_value(was, now),
            (&Action::Set(was, one), &Action::Set(now, other)) => is_same_value(was, now) && one == other,
            (Action::Back, Action::Back) => true,
            _ => was.edited_value().zip(now.edited_value()).is_some_and(|(was, now)| is_same_value(was, now)),
        }
    }

    fn is_same_job(&self, was: &[Action], new: &Design, now: &[Action]) -> bool {
        was.is_empty() == now.is_empty()
            && was
                .iter()
                .zip(now)
                .all(|(was, now)| self.is_same_action(was, new, now) || matches!(was, Action::Pad(..)))
    }
}

impl<'a> State<'a> {
    /// Takes over the values, page, focus, cursors and edit of a state of another design, as far as names and kinds
    /// agree. It raises no toast.
    pub fn inherit(&mut self, design: &Design, bytes: &[u8]) {
        let old = Old { design, values: Values::new(bytes) };
        let own = self.design;
        for (was, name) in design.value_names() {
            if let Some(now) = own.value(name) {
                self.inherit_value(&old, was, now);
            }
        }
        self.set_register(Register::Disarmed, old.register(Register::Disarmed));
        for id in design.history(bytes).chain([design.current_page(bytes)]) {
            let Some(page) = own.page(design.page_name(id)) else { continue };
            self.open(page);
            if let Some((was, now)) = design.pages.get(usize::from(id.0)).zip(own.pages.get(usize::from(page.0))) {
                self.inherit_page(&old, was, now, id == design.current_page(bytes));
            }
        }
        // An edit on a page that is gone has ended too.
        if old.values.word(EDITING) != 0 && own.page(design.page_name(design.current_page(bytes))).is_none() {
            self.set_register(Register::Disarmed, 1);
        }
        self.set_register(Register::Finger, old.register(Register::Finger));
        self.refocus();
        self.protect_from_change();
    }

    /// A value that its new declaration refuses keeps the new start.
    fn inherit_value(&mut self, old: &Old<'_>, id: ValueId, own: ValueId) {
        let (Some(was), Some(now)) = (old.design.values.get(usize::from(id.0)), self.value(own.0)) else { return };
        let word = old.values.word(was.slot);
        match (&was.kind, &now.kind) {
            (ValueKind::Options(_), _) => {
                if let Some(index) = convert(&was.kind, &now.kind, word) {
                    self.put(now.slot, index);
                }
            }
            (&ValueKind::Series { decimals, length }, ValueKind::Series { .. }) => {
                self.put(now.slot, 0);
                for index in (word - i32::from(length)).max(0)..word {
                    let units = old.values.word(was.slot + 4 + 4 * (index % i32::from(length)) as u16);
                    _ = self.put_back(own, sample(units, decimals));
                }
            }
            (ValueKind::List(_), ValueKind::List(_)) => self.inherit_list(old, was.slot, own),
            _ => {
                let data: Option<Data<'_>> = old.design.get(old.values.bytes, id);
                if data.is_some_and(|data| self.put_back(own, data).is_ok()) {
                    self.inherit_age(old, was.slot, now.slot);
                }
            }
        }
    }

    fn inherit_list(&mut self, old: &Old<'_>, slot: u16, own: ValueId) {
        let Ok(list) = self.design.list(own.0) else { return };
        if old.values.word(slot + ListShape::IS_SET) != 0 {
            self.forget_rows(list, old.values.word(slot));
        }
        self.put(list.slot + ListShape::FIRST, old.values.word(slot + ListShape::FIRST));
        self.select(list, old.values.word(slot + ListShape::SELECTED));
    }

    /// A reading goes stale when it would have.
    fn inherit_age(&mut self, old: &Old<'_>, was: u16, now: u16) {
        let phase = |design: &Design, slot| {
            design.timers_and_phases().find(|(timer, _)| timer.purpose == Purpose::Stale(slot)).map(|(_, phase)| phase)
        };
        if let Some((was, now)) = phase(old.design, was).zip(phase(self.design, now)) {
            self.put(now, old.values.word(was));
        }
    }

    fn inherit_page(&mut self, old: &Old<'_>, was: &Page, now: &'a Page, is_shown: bool) {
        let own = self.design;
        for (old_layer, old_scope) in was.scopes.iter().enumerate() {
            let is_same = |(_, scope): &(usize, &Scope)| {
                scope.is_pad == old_scope.is_pad && old.is_same_job(&old_scope.back, own, &scope.back)
            };
            let found =
                now.scopes.iter().enumerate().filter(is_same).min_by_key(|(layer, _)| layer.abs_diff(old_layer));
            let focus = old.values.word(old_scope.focus) as usize;
            let old_control = old_scope.controls.get(focus);
            let control = found.and_then(|(_, scope)| self.inherit_focus(old, old_scope, scope));
            let Some((edit, old_control)) = old.edit(old_layer, old_scope).filter(|_| is_shown).zip(old_control) else {
                continue;
            };
            match found
                .zip(control)
                .filter(|&(_, control)| self.inherit_edit(old, &edit, old_control, control).is_some())
            {
                Some(((layer, _), _)) => {
                    self.set_register(Register::EditLayer, layer as i32);
                    self.review_edits(now);
                }
                None => self.lose_edit(old, old_control),
            }
        }
    }

    /// Returns the control that does what the focused one did, if there is one. Otherwise the focus keeps its place.
    fn inherit_focus(&mut self, old: &Old<'_>, was: &Scope, now: &'a Scope) -> Option<&'a Control> {
        for (was, now) in was.scrollers.iter().zip(&*now.scrollers) {
            self.put(now.slot, old.values.word(was.slot));
        }
        let focus = old.values.word(was.focus) as usize;
        let actions = &was.controls.get(focus)?.actions;
        let same = now
            .controls
            .iter()
            .enumerate()
            .filter(|(_, control)| old.is_same_job(actions, self.design, &control.actions));
        let nearest = same.min_by_key(|(index, _)| index.abs_diff(focus));
        self.put(now.focus, nearest.map_or(focus, |(index, _)| index) as i32);
        nearest.map(|(_, control)| control)
    }

    /// Gives nothing if the edit cannot go on in the new control.
    fn inherit_edit(&mut self, old: &Old<'_>, edit: &Edit, was: &Control, now: &Control) -> Option<()> {
        let old_value = old.design.values.get(usize::from(was.edited_value()?))?;
        let index = now.edited_value()?;
        let value = self.value(index)?;
        match (&*was.actions, &*now.actions) {
            ([.., Action::Pad(old_pad, _)], actions) if edit.editing != i32::from(old_value.slot) => {
                let &Action::Pad(pad, ref opener) = actions.last()? else { return None };
                opener.open(pad, index, self);
                self.put_text(self.value(pad)?.slot, old.text(*old_pad));
                self.put(DRAFT, edit.draft & !0xFFFF | i32::from(index));
            }
            ([Action::Use(_, old_handler), ..], [Action::Use(_, handler), ..]) => {
                let buffer = self.value(handler.buffer()?)?;
                let ValueKind::Text(capacity) = buffer.kind else { return None };
                self.put_text(buffer.slot, shorten(old.text(old_handler.buffer()?), capacity));
                self.begin_edit(index);
                self.put(DRAFT, edit.draft);
            }
            _ => {
                let draft = convert(&old_value.kind, &value.kind, edit.draft)?;
                self.begin_edit(index);
                self.put(DRAFT, draft);
                if let Some(original) = convert(&old_value.kind, &value.kind, edit.original) {
                    self.set_register(Register::Original, original);
                }
            }
        }
        Some(())
    }

    fn lose_edit(&mut self, old: &Old<'_>, control: &Control) {
        self.set_register(Register::Disarmed, 1);
        let name = control.edited_value().map_or("", |value| old.design.value_name(ValueId(value)));
        if let Some(value) = self.design.value(name) {
            self.note_cancellation(value.0);
        }
    }
}

/// A word of one kind of value as a word of another, if it can be one.
fn convert(was: &ValueKind, now: &ValueKind, word: i32) -> Option<i32> {
    match (was, now) {
        (&ValueKind::Number { decimals: old, .. }, &ValueKind::Number { decimals, .. }) => {
            Decimal::new(word, old).rescale(decimals).filter(|&units| now.range().contains(units))
        }
        (ValueKind::Options(was), ValueKind::Options(now)) => {
            now.iter().position(|option| Some(option) == was.get(word as usize)).map(|index| index as i32)
        }
        (ValueKind::Flag, ValueKind::Flag) => Some(word),
        _ => None,
    }
}
