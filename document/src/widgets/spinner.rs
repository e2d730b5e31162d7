use std::f64::consts::TAU;

use dwin_ui_layout::Align;
use dwin_ui_scene::Rect;
use dwin_ui_widgets::parts::{Expr, Phase, Purpose, Timer};

use super::switch::squares;
use crate::element::{Element, Leaf};
use crate::expr::{choose, equal};
use crate::model::{Common, record};
use crate::resolve::{Arrange, Context, Spec};

const DOTS: i32 = 8;

record! {
    /// A ring of dots with a light that goes round, to show that work goes on.
    pub struct Spinner {
        /// Its pixels across. The default is 28.
        diameter: Option<i32> [16..=64],
        /// The milliseconds from one dot to the next. The default is 150.
        interval: Option<i32> [50..=10_000],
    }
    + common: Common
}

impl Arrange for Spinner {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let slot = cx.state.allocate(4, spec.span);
        let period = self.interval.unwrap_or(150) as u32;
        cx.state.timers.push(Timer {
            slot,
            period,
            values: Vec::new().into(),
            purpose: Purpose::Marquee(cx.page.index),
        });
        let phase = Expr::computed(Phase { slot, count: DOTS });
        let lit = spec.env.accent.clone();
        let unlit = cx.role("line");
        let diameter = self.diameter.unwrap_or(28);
        Some(Element::rigid(spec.span, [diameter; 2], [Some(Align::Center); 2], move |_, area| {
            let color = |index| choose(equal(phase.clone(), Expr::Const(index)), lit.clone(), unlit.clone());
            (0..DOTS).map(|index| dot(area, index, &color(index))).collect()
        }))
    }
}

fn dot(ring: Rect, index: i32, color: &Expr) -> Leaf {
    let side = (ring.width() / 5).max(4);
    let radius = f64::from(ring.width() - side) / 2.0;
    let (sine, cosine) = (TAU * f64::from(index) / f64::from(DOTS)).sin_cos();
    let left = ring.left + (radius + radius * sine).round() as i16;
    let top = ring.top + (radius - radius * cosine).round() as i16;
    // Four squares in a cross make a round dot, and share one frame.
    let corner = (side as u16).div_ceil(6);
    let cross = [(corner, 0), (0, corner), (2 * corner, corner), (corner, 2 * corner)];
    Leaf::stamps(Rect::new(left, top, side, side), color, squares(side as u8 - 2 * corner as u8, &cross))
}
