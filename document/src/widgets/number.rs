use dwin_ui_layout::Align;
use dwin_ui_widgets::parts::{Action, NumberFormat, RichFormat};

use crate::element::Element;
use crate::limits::DECIMALS;
use crate::model::{Common, record};
use crate::resolve::notation::Shown;
use crate::resolve::text::{self, Excess};
use crate::resolve::values::Wanted;
use crate::resolve::{Arrange, Context, Env, Place, Spec, control, template};
use crate::state::Declared;

record! {
    /// A number in a field of fixed width, so that its digits never shift.
    pub struct Number(value) {
        /// The name of the number or the reading.
        value: String = required,
        /// Whether a press edits it.
        editable: bool,
    }
    + format: Digits + common: Common
}

record! {
    /// How a number is written in its field.
    pub struct Digits in WithDigits {
        /// The text after it.
        unit: Option<String>,
        /// The cells of its whole part and its sign. The default fits the value's range, or else is 5.
        digits: Option<i32> [1..=11],
        /// The decimals that are shown. The default is all that the value has.
        decimals: Option<i32> [0..=DECIMALS],
        /// Whether zeros fill the field.
        zeros: bool,
        /// Whether a number above zero has a plus sign.
        sign: bool,
        /// Whether it is minutes, shown as `hh:mm`.
        clock: bool,
    }
}

impl AsMut<Digits> for Number {
    fn as_mut(&mut self) -> &mut Digits {
        &mut self.format
    }
}

impl Arrange for Number {
    fn actions(&self, cx: &mut Context<'_>, at: Place<'_>, _: &Env) -> Option<Vec<Action>> {
        self.editable
            .then(|| Vec::from_iter(control::edit(cx, &self.value, at.field("value"), Wanted::EDITABLE_NUMBER)))
    }

    /// A number lights up while the control that it is in edits it.
    fn look(&self, cx: &Context<'_>, spec: &mut Spec<'_>) {
        if cx
            .value(&self.value, spec.at("value"), Wanted::NUMBER)
            .is_some_and(|value| spec.env.edits == Some(value.index))
        {
            spec.look.light_up_while_editing(cx, &spec.env);
        }
        if self.editable {
            spec.look.padding = (4, 2).into();
        }
    }

    fn arrange(&self, cx: &mut Context<'_>, spec: &mut Spec<'_>) -> Option<Element> {
        let value = cx.value(&self.value, spec.at("value"), Wanted::NUMBER)?;
        self.format.field(cx, &value, spec.place, &spec.env, spec.look.align[0].unwrap_or(Align::Start))
    }
}

impl Digits {
    /// The number and its unit, for the widget at `at`.
    pub(crate) fn field(
        &self,
        cx: &mut Context<'_>,
        value: &Declared,
        at: Place<'_>,
        env: &Env,
        align: Align,
    ) -> Option<Element> {
        let decimals = value.decimals();
        let shown = self.decimals.map_or(decimals, |shown| shown as u8);
        if shown > decimals {
            cx.report.error(at.field("decimals").expected(&format!("a whole number from 0 to {decimals}")));
            return None;
        }
        if self.clock {
            text::note_clock(cx, value);
        }
        let shown = if self.clock { 0 } else { shown };
        let base = NumberFormat { width: 0, decimals, shown, zeros: self.zeros, plus: self.sign, clock: self.clock };
        let mut number = Shown::value(value, env, RichFormat { base, ..RichFormat::default() });
        let wanted = self.digits.map(|digits| digits as usize + number.fraction_width());
        let width = wanted.unwrap_or(number.usual_width()).min(NumberFormat::MAX_WIDTH - 1);
        if let Some(needed) = number.range_width().filter(|&needed| needed > width) {
            let message = format!("this value can need {needed} characters but has {width}, and then shows as `#`");
            cx.report.warn(at.span.fault(message));
        }
        number.format.base.width = width as u8;
        let phrases = template::in_each_language(cx, at.span, env, |writer| {
            writer.number(&number);
            writer.phrase.literal(self.unit.as_deref().unwrap_or(""));
            Ok(())
        })?;
        Some(text::line(cx, at.span, phrases, env, align, Excess::Clip))
    }
}
