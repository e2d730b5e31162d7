use dwin_ui_layout::{Axis, Flow, Length};
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Expr, Scroller};

use crate::element::{Body, Element, Leaf};
use crate::model::{Common, Many, Widget, record};
use crate::resolve::{Arrange, Context, Env, Spec};

/// The room at the left of a row, for its cursor.
pub const ROW_INDENT: i32 = 14;
const CURSOR_WIDTH: i16 = 4;

record! {
    /// Rows of one height that scroll with the focus.
    pub struct Menu(items) {
        /// Its rows, which may be any widgets.
        items: Many<Widget> = required,
        /// The height of each. The default is that of the highest.
        row_height: Option<i32> [1..=4096],
    }
    + common: Common
}

impl Arrange for Menu {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        if spec.env.row.is_some() {
            let error = spec.span.fault("a menu cannot be inside another");
            cx.report.error(error.help("put it on a page of its own, and `Open` that"));
            return None;
        }
        let scope = spec.env.scope;
        let slot = cx.state.allocate(4, spec.span);
        let scrollers = &mut cx.page.scopes[scope].scrollers;
        let scroller = scrollers.len();
        // Lowering fills in the rest, once the rows have their height.
        scrollers.push(Scroller { slot, capacity: 0, pitch: 1, count: 0, present: Vec::new().into() });
        let mut rows = Vec::new();
        for (item, at) in spec.at("items").many(&self.items) {
            let env = Env { row: Some((scroller as u16, rows.len() as u16)), axis: Axis::Vertical, ..spec.env.clone() };
            rows.extend(cx.widget(item, at, &env));
        }
        let body = Body::Rows { scope, scroller, pitch: self.row_height.unwrap_or(0) };
        let menu = Element { body, ..Element::new(spec.span, Flow::Stack, rows) };
        Some(menu.wide().with_length(Axis::Vertical, Length::Fill(1)))
    }
}

/// The bar that marks the row with the focus.
pub fn cursor(row: Rect, env: &Env, when: Expr) -> Leaf {
    let margin = row.height() / 8;
    let left = if env.is_mirrored { row.right - CURSOR_WIDTH } else { row.left };
    let bar = Rect { left, right: left + CURSOR_WIDTH, top: row.top + margin, bottom: row.bottom - margin };
    Leaf::fill(bar, &env.accent).when(when)
}
