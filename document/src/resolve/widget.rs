//! Resolves what all widgets have in common, and leaves the rest to each kind's [`Arrange`].

use dwin_ui_layout::{Align, Flow, Length};
use dwin_ui_widgets::parts::Action;

use super::control::{Added, OwnActions};
use super::decoration::decorate;
use super::style::{self, Look};
use super::values::Wanted;
use super::{Context, Env, Place, condition, control};
use crate::element::Element;
use crate::expr::{ALWAYS, NEVER, and, choose, not};
use crate::model::{self, Axes, Common, Layout, Padding, Widget};
use crate::report::Span;

/// The pixels that a dialog or a toast keeps from the top and the bottom of the screen.
const OVERLAY_MARGIN: i32 = 8;

/// The pixels across and down between the outline of the focus and what it surrounds.
const OUTLINE_PADDING: (i32, i32) = (6, 3);

/// What is particular to one kind of widget.
pub trait Arrange {
    /// What a press does by itself. A kind that gives a list is a control even if the list is empty.
    fn actions(&self, _cx: &mut Context<'_>, _at: Place<'_>, _env: &Env) -> Option<Vec<Action>> {
        None
    }

    /// The name of the choice, if it has a control for each option of one.
    fn options(&self) -> Option<&str> {
        None
    }

    /// Sets its look, before the document's style is applied.
    fn look(&self, _cx: &Context<'_>, _spec: &mut Spec<'_>) {}

    /// Makes its content. It gives nothing after it has reported an error.
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element>;

    /// Whether it lies over the page, wherever in it it is written.
    fn is_overlay(&self) -> bool {
        false
    }

    /// Whether it has a look of its own for a finger on it.
    fn shows_press(&self) -> bool {
        false
    }
}

/// A widget that is being resolved.
pub struct Spec<'a> {
    pub place: Place<'a>,
    pub span: Span,
    pub look: Look,
    /// What it takes from around it, and once its style is known, what its content takes from it.
    pub env: Env,
    /// Its controls. A kind that gives them boxes and looks of its own takes them.
    pub controls: Vec<Added>,
}

impl<'a> Spec<'a> {
    /// Where one of its fields was written.
    pub fn at(&self, field: &str) -> Place<'a> {
        self.place.field(field)
    }
}

pub fn build(cx: &mut Context<'_>, widget: &Widget, at: Place<'_>, outside: &Env) -> Option<Element> {
    if widget.common().layout.picture.is_some() {
        cx.report.error(at.field("picture").span.fault("only a page's outermost widget can have a `picture`"));
    }
    build_root(cx, widget, at, outside)
}

pub fn build_root(cx: &mut Context<'_>, widget: &Widget, at: Place<'_>, outside: &Env) -> Option<Element> {
    cx.count_widget(at.span);
    if cx.report.is_stopped() {
        return None;
    }
    let (name, kind) = widget.kind();
    let common = widget.common();
    let visible =
        condition::optional(cx, common.layout.visible.as_ref(), at.field("visible"), outside).unwrap_or(ALWAYS);
    // What this screen can never show takes no room on it.
    if visible == NEVER {
        cx.notes.hidden.insert(at.identity());
        return None;
    }
    let mut env = Env { shown: and(outside.shown.clone(), visible.clone()), ..outside.clone() };
    let first_control = cx.page.scopes[env.scope].controls.len();
    let own = match kind.options() {
        Some(choice) => OwnActions::Options(cx.value(choice, at.field("value"), Wanted::CHOICE)?),
        None => kind.actions(cx, at, &env).map_or(OwnActions::None, OwnActions::One),
    };
    // A dialog opens, and works, inside a container that is disabled. Only its own `enabled` keeps it shut.
    if kind.is_overlay() {
        env.enabled = ALWAYS;
    }
    let controls = control::resolve(cx, own, &common.control, at, &mut env);
    if kind.is_overlay() {
        env.shown = and(env.shown, env.enabled.clone());
    }
    let is_control = !controls.is_empty();

    let mut spec = Spec { place: at, span: at.span, look: Look::inherited(&env), env: env.clone(), controls };
    kind.look(cx, &mut spec);
    style::apply(cx, &mut spec.look, &common.style, at, &env, 0);
    if is_control && !env.feedback.shows_press.get() && !kind.shows_press() {
        let pressed = and(cx.pressed(&env), not(env.editing.clone()));
        spec.look.background = choose(pressed, cx.role("pressed"), spec.look.background.clone());
    }
    spec.env = spec.look.inside(&env);
    let mut element = kind.arrange(cx, &mut spec)?;
    let mut look = spec.look;
    let control = spec.controls.first().map(|control| (control.scope, control.index));
    if control.is_some() && !env.feedback.shows_focus.get() {
        look.border = choose(env.is_focused(), look.accent.clone(), look.border);
        if cx.names.is_modern && touches_its_outline(&look, common) {
            look.padding = OUTLINE_PADDING.into();
        }
    }

    if let Some(name) = &common.layout.name {
        let inside = first_control..cx.page.scopes[env.scope].controls.len();
        let ids = inside.map(|index| [cx.page.index, env.scope as u16, index as u16]);
        cx.notes.named_controls.entry(name.clone()).or_default().extend(ids);
    }
    place(&mut element, &common.layout);
    element.name = Some(common.layout.name.as_ref().map_or(name.into(), |own| format!("{name} \"{own}\"").into()));
    element.control = control;
    element.visible = and(visible, element.visible);
    decorate(&mut element, &look, &env);
    if !kind.is_overlay() {
        return Some(element);
    }
    element.visible = and(env.shown, element.visible);
    let mut margin = Element::new(at.span, Flow::Stack, vec![element]);
    if !margin.children[0].is_banner {
        margin.container.padding[1] = (OVERLAY_MARGIN, OVERLAY_MARGIN);
    }
    margin.is_mirrored = env.is_mirrored;
    cx.page.overlays.push(margin);
    None
}

/// A control that the document gives a size or a padding keeps that.
fn touches_its_outline(look: &Look, common: &Common) -> bool {
    let Layout { width, height, size, .. } = common.layout;
    let is_sized = size.is_some() || [width, height].iter().any(|side| matches!(side, Some(model::Length::Pixels(_))));
    look.padding == Padding::default() && common.style.padding.is_none() && !is_sized
}

fn place(element: &mut Element, layout: &Layout) {
    let size = match layout.size {
        Some(Axes::Both(both)) => [Some(both); 2],
        Some(Axes::Each(across, down)) => [Some(across), Some(down)],
        None => [None; 2],
    };
    let sides = [layout.width, layout.height];
    let align = layout.place.map_or([None; 2], alignment);
    for (axis, wish) in element.wish.iter_mut().enumerate() {
        wish.length = sides[axis].or(size[axis]).map_or(wish.length, length);
        wish.at = layout.at.map(|(x, y)| [x, y][axis]);
        wish.align = align[axis].or(wish.align);
    }
}

pub fn length(length: model::Length) -> Length {
    match length {
        model::Length::Pixels(pixels) => Length::Fixed(pixels),
        model::Length::Fit => Length::Fit,
        model::Length::Fill => Length::Fill(1),
        model::Length::Share(share) => Length::Fill(share as u16),
    }
}

/// Across and down, as far as the words say.
pub fn alignment(words: Axes<model::Align>) -> [Option<Align>; 2] {
    let sides = |word| match word {
        model::Align::Left => [Some(Align::Start), None],
        model::Align::Right => [Some(Align::End), None],
        model::Align::Top => [None, Some(Align::Start)],
        model::Align::Bottom => [None, Some(Align::End)],
        model::Align::Center => [Some(Align::Center); 2],
        model::Align::Start => [Some(Align::Start); 2],
        model::Align::End => [Some(Align::End); 2],
        model::Align::Stretch => [Some(Align::Stretch); 2],
    };
    match words {
        Axes::Both(word) => sides(word),
        Axes::Each(first, second) => [sides(first)[0].or(sides(second)[0]), sides(second)[1].or(sides(first)[1])],
    }
}
