//! Widgets that arrange others, and those that part them.

use dwin_ui_layout::{Align, Axis, Flow, Length};

use super::{Recipe, Spec};
use crate::compiler::Compiler;
use crate::element::Element;
use crate::style::Env;
use crate::syntax::Term;

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("Column", "children", |compiler, spec| Some(arrange(compiler, spec, Flow::Column))),
    Recipe::new("Box", "children", |compiler, spec| Some(arrange(compiler, spec, Flow::Column))),
    Recipe::new("Row", "children", |compiler, spec| Some(arrange(compiler, spec, Flow::Row))),
    Recipe::new("Stack", "children", |compiler, spec| Some(arrange(compiler, spec, Flow::Stack))),
    Recipe {
        look: |_, spec| spec.style.align = [Some(Align::Start); 2],
        ..Recipe::new("Absolute", "children", |compiler, spec| Some(arrange(compiler, spec, Flow::Stack)))
    },
    Recipe::new("Grid", "children", grid),
    Recipe::new("Spacer", "length", spacer),
    Recipe {
        look: |compiler, spec| spec.style.color = compiler.role("line"),
        ..Recipe::new("Separator", "thickness", separator)
    },
];

fn arrange(compiler: &mut Compiler<'_>, spec: &mut Spec, flow: Flow) -> Element {
    let env = Env { axis: if flow == Flow::Row { Axis::Horizontal } else { Axis::Vertical }, ..spec.env.clone() };
    let mut children = compiler.children(spec.fields.term("children"), &env);
    children.extend(compiler.children(spec.fields.term("child"), &env));
    let mut element =
        Element::new(spec.span, flow, children).with_gap(spec.fields.get("gap", Term::pixels).unwrap_or(0));
    for (align, wanted) in element.container.align.iter_mut().zip(spec.style.align) {
        *align = wanted.unwrap_or(*align);
    }
    element
}

fn grid(compiler: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let columns = spec.fields.get("columns", |term| term.whole(1..=64)).unwrap_or(2);
    Some(arrange(compiler, spec, Flow::Grid(columns as u16)))
}

fn spacer(_: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let length = spec.fields.get("length", Term::pixels).map_or(Length::Fill(1), Length::Fixed);
    Some(Element::new(spec.span, Flow::Stack, Vec::new()).with_length(spec.env.axis, length))
}

fn separator(_: &mut Compiler<'_>, spec: &mut Spec) -> Option<Element> {
    let thickness = spec.fields.get("thickness", Term::pixels).unwrap_or(1);
    let line = Element::fill(spec.span, [thickness; 2], spec.style.color.clone());
    Some(match spec.env.axis {
        Axis::Horizontal => line.placed(Align::Start, Align::Stretch),
        Axis::Vertical => line.placed(Align::Stretch, Align::Start),
    })
}
