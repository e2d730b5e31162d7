//! Reads what all widgets have in common, and leaves the rest to each kind's own module.

mod chart;
mod container;
mod control;
mod decoration;
mod icon;
mod label;
mod list;
mod menu;
mod meter;
mod overlay;
mod pad;
mod selector;
mod surface;

use dwin_ui_layout::{Flow, Length};
use dwin_ui_widgets::parts::{Action, Expr};

use crate::compiler::Compiler;
use crate::condition::{ALWAYS, NEVER, and, choose, not};
use crate::diagnostic::Checked;
use crate::element::Element;
use crate::fields::Fields;
use crate::limits::{NESTING, WIDGETS};
use crate::style::{Env, Style, read_align};
use crate::syntax::{Field, Kind, Span, Term};

/// The pixels that a dialog or a toast keeps from the top and the bottom of the screen.
const OVERLAY_MARGIN: i32 = 8;

/// A widget that is being read.
pub(crate) struct Spec {
    fields: Fields,
    span: Span,
    style: Style,
    /// What it takes from around it, and once its style is known, what its content takes from it.
    env: Env,
}

/// A kind of widget.
struct Recipe {
    name: &'static str,
    /// The field that may go without its name.
    primary: &'static str,
    /// What a press does by itself. A kind that returns a list is a control even if the list is empty.
    act: fn(&mut Compiler<'_>, &mut Fields, &Env) -> Option<Vec<Action>>,
    /// Its look before the document restyles it.
    look: fn(&mut Compiler<'_>, &mut Spec),
    build: fn(&mut Compiler<'_>, &mut Spec) -> Option<Element>,
}

impl Recipe {
    const fn new(
        name: &'static str,
        primary: &'static str,
        build: fn(&mut Compiler<'_>, &mut Spec) -> Option<Element>,
    ) -> Self {
        Self { name, primary, act: |_, _, _| None, look: |_, _| (), build }
    }
}

fn recipes() -> impl Iterator<Item = &'static Recipe> {
    let families = [
        container::RECIPES,
        label::RECIPES,
        icon::RECIPES,
        control::RECIPES,
        menu::RECIPES,
        meter::RECIPES,
        selector::RECIPES,
        chart::RECIPES,
        overlay::RECIPES,
        list::RECIPES,
        surface::RECIPES,
    ];
    families.into_iter().flatten()
}

pub(crate) fn names<'a>() -> impl Iterator<Item = &'a str> {
    recipes().map(|recipe| recipe.name)
}

impl Compiler<'_> {
    /// Returns nothing for a faulty widget, or for one that lies over the page.
    pub fn widget(&mut self, term: &Term, env: &Env) -> Option<Element> {
        if env.nesting >= NESTING {
            self.give_up(
                term.span
                    .fault(format!("widgets nest more than {NESTING} deep here"))
                    .help("a component must not use itself"),
            );
        }
        if self.stopped() {
            return None;
        }
        let env = Env { nesting: env.nesting + 1, ..env.clone() };
        let head = match (&term.kind, term.head()) {
            (Kind::Text(_), _) => {
                let text = Field { name: "text".into(), span: term.span, term: term.clone() };
                return self.widget(&Term { span: term.span, kind: Kind::Call("Label".into(), [text].into()) }, &env);
            }
            (_, Some("None")) => return None,
            (_, Some(head)) if !head.is_empty() => head,
            _ => return self.report.check(Err(term.expected("a widget such as `Label(\"Hello\")`"))),
        };
        if let Some(component) = self.components.get(head).cloned() {
            let body = self.expand_component(&component, term);
            return self.widget(&self.report.check(body)?, &env);
        }
        let Some(recipe) = recipes().find(|recipe| recipe.name == head) else {
            self.report.error(term.span.unknown(
                "widget",
                head,
                names().chain(self.components.keys().map(|name| &**name)),
            ));
            return None;
        };
        self.count_widget(term.span);
        let fields = self.report.check(Fields::new(term, recipe.primary, &self.report))?;
        self.cook(recipe, fields, env)
    }

    fn count_widget(&mut self, span: Span) {
        self.widgets += 1;
        if self.widgets > WIDGETS {
            self.give_up(span.fault(format!("the document has more than {WIDGETS} widgets")));
        }
    }

    fn cook(&mut self, recipe: &Recipe, mut fields: Fields, mut env: Env) -> Option<Element> {
        let visible = fields.get("visible", |term| self.condition(term, &env)).unwrap_or(ALWAYS);
        // What this screen can never show takes no room on it.
        if visible == NEVER {
            return None;
        }
        env.shown = and(env.shown, visible.clone());
        let own = (recipe.act)(self, &mut fields, &env);
        let control = self.read_control(own, &mut fields, &mut env);
        let outer_focus_is_shown = control.map(|_| std::mem::take(&mut self.focus_is_shown));

        let mut spec = Spec { span: fields.span, fields, style: Style::inherited(&env), env: env.clone() };
        let outer_press_is_shown = control.map(|_| std::mem::take(&mut self.press_is_shown));
        (recipe.look)(self, &mut spec);
        self.restyle(&mut spec.style, &mut spec.fields, &env, 0);
        if control.is_some() && !self.press_is_shown && recipe.name != "Button" {
            let pressed = and(self.pressed(&env), not(env.editing.clone()));
            spec.style.background = choose(pressed, self.role("pressed"), spec.style.background.clone());
        }
        spec.env = spec.style.inside(&env);
        let element = (recipe.build)(self, &mut spec);
        self.press_is_shown = outer_press_is_shown.unwrap_or(self.press_is_shown);
        let Spec { mut fields, mut style, span, .. } = spec;
        if let Some(outer) = outer_focus_is_shown
            && !std::mem::replace(&mut self.focus_is_shown, outer)
        {
            style.border = choose(env.focus.clone().unwrap_or(Expr::Const(0)), style.accent.clone(), style.border);
        }

        let is_built = element.is_some();
        let mut element = element.unwrap_or_else(|| Element::leaf(span, [0; 2], |_, _| Vec::new()));
        read_place(&mut element, &mut fields);
        let name = fields.get("name", Term::text);
        fields.finish();
        element.name = Some(name.map_or(recipe.name.into(), |name| format!("{} \"{name}\"", recipe.name).into()));
        (element.control, element.visible) = (control, and(visible, element.visible));
        decoration::decorate(&mut element, &style, &env);
        if recipe.is_overlay() && is_built {
            element.visible = and(env.shown, element.visible);
            let mut margin = Element::new(span, Flow::Stack, vec![element]);
            margin.container.padding[1] = (OVERLAY_MARGIN, OVERLAY_MARGIN);
            self.overlays.push(margin);
            return None;
        }
        is_built.then_some(element)
    }

    /// One widget, or a list of them.
    fn children(&mut self, term: Option<Term>, env: &Env) -> Vec<Element> {
        let terms = term
            .map_or(Vec::new(), |term| if let Kind::List(items) = &term.kind { items.to_vec() } else { vec![term] });
        terms.iter().filter_map(|term| self.widget(term, env)).collect()
    }
}

fn read_length(term: &Term) -> Checked<Length> {
    match &term.kind {
        Kind::Number(..) => term.pixels().map(Length::Fixed),
        Kind::Call(head, share) if &**head == "Fill" && share.len() == 1 => {
            Ok(Length::Fill(share[0].term.whole(1..=1000)? as u16))
        }
        _ => term
            .keyword(&[("Fit", Length::Fit), ("Fill", Length::Fill(1))])
            .map_err(|_| term.expected("pixels, `Fit`, `Fill` or `Fill(share)`")),
    }
}

fn read_place(element: &mut Element, fields: &mut Fields) {
    let size = fields.get("size", |term| {
        if term.head() == Some("") { term.pair(read_length) } else { read_length(term).map(|side| [side; 2]) }
    });
    let sides = ["width", "height"].map(|name| fields.get(name, read_length));
    let (at, place) = (fields.get("at", |term| term.pair(Term::pixels)), fields.get("place", read_align));
    for (axis, wish) in element.wish.iter_mut().enumerate() {
        wish.length = sides[axis].or(size.map(|size| size[axis])).unwrap_or(wish.length);
        wish.at = at.map(|at| at[axis]);
        wish.align = place.and_then(|place| place[axis]).or(wish.align);
    }
}
