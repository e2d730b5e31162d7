//! Widgets that arrange others.

use dwin_ui_layout::{Align, Axis, Flow};

use crate::element::Element;
use crate::model::{Common, Many, Widget, record};
use crate::resolve::{Arrange, Context, Env, Spec};

macro_rules! container {
    ($(#[$doc:meta])* $name:ident { $($own:tt)* }) => {
        record! {
            $(#[$doc])*
            pub struct $name(children) {
                /// The widgets inside it.
                children: Many<Widget>,
                /// The same, for when there is only one.
                child: Many<Widget>,
                /// The pixels between them.
                gap: Option<i32>,
                $($own)*
            }
            + common: Common
        }

        impl $name {
            fn flow(&self, flow: Flow, cx: &mut Context<'_>, spec: &Spec<'_>) -> Option<Element> {
                Some(arrange(cx, spec, flow, &self.children, &self.child).with_gap(self.gap.unwrap_or(0)))
            }
        }
    };
}

container! {
    /// Lays its children out from top to bottom.
    Column {}
}

container! {
    /// A column for one `child`. Documents call it `Box`.
    Container {}
}

container! {
    /// Lays its children out from left to right.
    Row {}
}

container! {
    /// Lays its children over each other, each at its own size.
    Stack {}
}

container! {
    /// Leaves each child at the size that it needs, where its `at` says.
    Absolute {}
}

container! {
    /// Lays its children out in rows of equal cells.
    Grid {
        /// The cells of a row. The default is 2.
        columns: Option<i32> [1..=64],
    }
}

impl Arrange for Column {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        self.flow(Flow::Column, cx, spec)
    }
}

impl Arrange for Container {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        self.flow(Flow::Column, cx, spec)
    }
}

impl Arrange for Row {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        self.flow(Flow::Row, cx, spec)
    }
}

impl Arrange for Stack {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        self.flow(Flow::Stack, cx, spec)
    }
}

impl Arrange for Absolute {
    fn look(&self, _: &Context<'_>, spec: &mut Spec<'_>) {
        spec.look.align = [Some(Align::Start); 2];
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        self.flow(Flow::Stack, cx, spec)
    }
}

impl Arrange for Grid {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        self.flow(Flow::Grid(self.columns.unwrap_or(2) as u16), cx, spec)
    }
}

fn arrange(
    cx: &mut Context<'_>,
    spec: &Spec<'_>,
    flow: Flow,
    children: &Many<Widget>,
    child: &Many<Widget>,
) -> Element {
    let env = Env { axis: if flow == Flow::Row { Axis::Horizontal } else { Axis::Vertical }, ..spec.env.clone() };
    let mut elements = cx.widgets(children, spec.at("children"), &env);
    elements.extend(cx.widgets(child, spec.at("child"), &env));
    let mut element = Element::new(spec.span, flow, elements);
    for (align, wanted) in element.container.align.iter_mut().zip(spec.look.align) {
        *align = wanted.unwrap_or(*align);
    }
    element
}
