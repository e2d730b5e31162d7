//! A page is its background, its content, and the dialogs, toasts and number pad over them.

use dwin_ui_layout::{Align, Flow};
use dwin_ui_protocol::Capability;
use dwin_ui_widgets::parts::{Action, Cutout, Expr, SUSPENDED_EDIT_BYTES};

use super::place::Entry;
use super::{Context, Env, pad, pictures, template, widget};
use crate::element::{Element, Leaf, PageDraft};
use crate::expr::{ALWAYS, NEVER, PICTURE, and, not, over};
use crate::model::Widget;

pub fn page(cx: &mut Context<'_>, index: u16, &Entry { name, span, value: root, at }: &Entry<'_, Widget>) -> PageDraft {
    cx.page.index = index;
    cx.open_scope(ALWAYS, Action::Back, span);
    let picture = root.common().layout.picture.as_ref();
    let picture =
        picture.and_then(|picture| cx.report.check(pictures::slot(cx, picture, at.field("picture"))).flatten());
    cx.page.picture = picture;
    let plain = Env::outermost(cx);
    let env = Env { behind: picture.map_or(plain.behind.clone(), |_| Expr::Const(PICTURE)), ..plain };
    // Layout is fixed, so a document with languages of both directions has each page twice.
    let is_reversed = template::is_right_to_left(cx);
    let mut content = Vec::new();
    for (shown, is_mirrored) in [(not(is_reversed.clone()), false), (is_reversed, true)] {
        let env = Env { shown: shown.clone(), is_mirrored, ..env.clone() };
        if is_mirrored && shown != NEVER {
            cx.page.scopes[0].mirrored_from = cx.page.scopes[0].controls.len() as u16;
        }
        let built = (shown != NEVER).then(|| widget::build_root(cx, root, at, &env)).flatten();
        let built = built.map(|built| Element { visible: and(shown, built.visible.clone()), ..built });
        content.extend(built.map(|built| if is_mirrored { mirrored(built) } else { built }));
    }
    // Only one picture fits the atlas's area. A second goes in the area that showing a picture fills.
    let is_apart =
        cx.page.needs_atlas && cx.panel.can(Capability::TransparentCopy) && !cx.panel.profile.model.copy_extra_row;
    let background = match picture {
        Some(picture) => Element::leaf(span, [0; 2], move |_, area| {
            vec![Leaf::new(area, 0, Cutout { picture, from: (0, 0), keyed: false, backdrop: is_apart })]
        }),
        None => Element::fill(span, [0; 2], over(&env.behind, Expr::Const(0))),
    };
    // Any scope but the last dialog's can be covered in the middle of an edit.
    for scope in cx.page.scopes.iter_mut().rev().skip(1) {
        if scope.controls.iter().any(|control| control.edited_value().is_some()) {
            scope.suspended = cx.state.allocate(SUSPENDED_EDIT_BYTES, span);
        }
    }
    let pad = pad::number_pad(cx, span, &env);
    let page = std::mem::take(&mut cx.page);
    let layers = [background].into_iter().chain(content).chain(page.overlays).chain(pad);
    let root = Element::new(span, Flow::Stack, layers.collect());
    PageDraft { name: name.into(), root, scopes: page.scopes, picture, is_picture_apart: is_apart }
}

fn mirrored(content: Element) -> Element {
    let screen = Element::new(content.span, Flow::Stack, vec![content]);
    Element { is_mirrored: true, ..screen.placed(Align::Stretch, Align::Stretch) }
}
