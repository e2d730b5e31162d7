use dwin_ui_layout::Align;
use dwin_ui_widgets::parts::Part;

use crate::element::Element;
use crate::model::{Common, keywords, record};
use crate::resolve::text::{self, Excess};
use crate::resolve::{Arrange, Context, Spec, template};

/// Characters a second.
const MARQUEE_SPEED: i32 = 5;

record! {
    /// Text, which may show values.
    pub struct Label(text) {
        /// What it says, as in `"Nozzle {nozzle:3} °C"`.
        text: String = required,
        /// What happens to text that is too long: `Ellipsis`, `Clip`, `Tail`, `Marquee` or `Wrap`.
        overflow: Option<Overflow>,
        /// The characters that a marquee moves in a second. The default is 5.
        speed: Option<i32> [1..=50],
        /// Whether it wraps between words, in lines of up to 64 cells.
        wrap: bool,
        /// The lines that it wraps to. The default is what it needs, and at least three if it shows a text value.
        lines: Option<i32> [1..=128],
    }
    + common: Common
}

keywords! {
    /// What happens to text that is too long.
    pub enum Overflow {
        /// It ends in three dots.
        #[default]
        Ellipsis,
        /// It is cut off.
        Clip,
        /// Its end is shown.
        Tail,
        /// It scrolls round, and rests while it fits.
        Marquee,
        /// It goes on in the next line.
        Wrap,
    }
}

impl Overflow {
    pub(crate) fn excess(self, speed: Option<i32>) -> Excess {
        match self {
            Self::Ellipsis => Excess::Ellipsis,
            Self::Clip => Excess::Clip,
            Self::Tail => Excess::Tail,
            Self::Marquee => Excess::Marquee(speed.unwrap_or(MARQUEE_SPEED)),
            Self::Wrap => Excess::Wrap,
        }
    }
}

impl Arrange for Label {
    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let phrases = template::phrases(cx, &self.text, spec.at("text"), &spec.env)?;
        let align = spec.look.align[0].unwrap_or(Align::Start);
        let excess = self.overflow.unwrap_or_default().excess(self.speed);
        let mut parts = phrases.iter().flat_map(|phrase| &phrase.parts);
        let has_break = parts.any(|part| matches!(part, Part::Literal(text) if text.contains('\n')));
        if self.wrap || self.lines.is_some() || excess == Excess::Wrap || has_break {
            Some(text::paragraph(cx, spec.span, phrases, &spec.env, align, self.lines))
        } else {
            Some(text::line(cx, spec.span, phrases, &spec.env, align, excess))
        }
    }
}
