use crate::element::Element;
use crate::model::{self, Common, TextOr, record};
use crate::resolve::{Arrange, Context, Spec, icon};

record! {
    /// A small picture.
    pub struct Icon(icon) {
        /// The name of an icon, or the icon itself.
        icon: TextOr<model::Icon> = required,
    }
    + common: Common
}

impl Arrange for Icon {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        icon::element(cx, &self.icon, spec.place, &spec.env, spec.look.align)
    }
}
