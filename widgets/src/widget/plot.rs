//! Charts of joined lines, whose range may follow their samples.

use dwin_ui_scene::{Color, Rect, Shape, Shift, Stamp};

use crate::Decimal;
use crate::node::{Changes, Painter};
use crate::parts::{Computation, Expr, MISSING, Node, Ref, Values, Widget};

const THICKNESS: i16 = 2;
/// The pieces of a line that make one item.
const PIECES: usize = 16;

/// The samples of a series that are in view.
#[derive(Clone, Copy, Debug)]
pub struct Samples {
    pub slot: u16,
    pub length: u16,
    /// Its own decimals, and those of the chart.
    pub decimals: (u8, u8),
}

impl Samples {
    /// The sample of so many steps ago, in the chart's units.
    fn get(&self, values: &Values<'_>, age: i32) -> Option<i32> {
        let index = values.word(self.slot).saturating_sub(1 + age);
        if index < 0 || age >= self.length.into() {
            return None;
        }
        let sample = values.word(self.slot + 4 + 4 * (index % i32::from(self.length)) as u16);
        let scaled = || Decimal::new(sample, self.decimals.0).rescale(self.decimals.1);
        (sample != MISSING).then(|| scaled().unwrap_or(sample.signum() * i32::MAX))
    }
}

/// One end of a range of round numbers that holds all samples. It moves seldom, so the chart can mostly scroll.
#[derive(Debug)]
pub struct RoundEnd {
    pub series: Ref<[Samples]>,
    /// The ends that the document gives, or [`MISSING`].
    pub given: (i32, i32),
    pub is_top: bool,
}

impl Computation for RoundEnd {
    fn eval(&self, values: &Values<'_>) -> i32 {
        let samples =
            self.series.iter().flat_map(|series| (0..series.length).filter_map(|age| series.get(values, age.into())));
        let ends = [self.given.0, self.given.1].into_iter().filter(|&end| end != MISSING);
        let extremes = samples.chain(ends).map(|sample| (sample, sample));
        let (least, most) = extremes.reduce(|all, one| (all.0.min(one.0), all.1.max(one.1))).unwrap_or((0, 0));
        let step = round_step(most.abs_diff(least) / 4);
        let below = |number: i32| number.saturating_sub(number.rem_euclid(step)).max(MISSING + 1);
        match self.given {
            (low, _) if self.is_top => {
                below(most.saturating_add(step - 1)).max(below(least).max(low).saturating_add(step))
            }
            (_, MISSING) => below(least),
            (_, high) => below(least.min(high.saturating_sub(1))),
        }
    }

    #[cfg(feature = "alloc")]
    fn reads(&self) -> u32 {
        self.series.iter().fold(0, |reads, series| reads | crate::parts::bit(series.slot))
    }
}

/// The first of 1, 2, 5, 10, 20 and so on that is no less than `least`.
fn round_step(least: u32) -> i32 {
    let steps = (0..9).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i32.pow(power)));
    steps.into_iter().find(|&step| step as u32 >= least).unwrap_or(1_000_000_000)
}

/// Series that scroll in from the right, `step` pixels a sample. Each has a depth of its own.
#[derive(Debug)]
pub struct Plot {
    pub step: i16,
    pub range: (Expr, Expr),
    pub lines: Ref<[(Samples, Expr)]>,
}

impl Widget for Plot {
    fn paint(&self, node: &Node, painter: &mut Painter<'_>) {
        let area = painter.area(node);
        let wanted = painter.query.area.intersection(&area);
        let step = self.step.max(1);
        let values = painter.values;
        let range = (values.eval(&self.range.0), values.eval(&self.range.1));
        let row = |sample: i32| area.bottom - THICKNESS - super::along(sample, range, area.height() - THICKNESS);
        let ages =
            (area.right - wanted.right) / step..((area.right - wanted.left - 1) / step + 1).min(area.width() / step);
        for (depth, (series, color)) in (node.depth..).zip(&*self.lines) {
            let Some(color) = values.color(color).filter(|_| area.height() >= THICKNESS) else { continue };
            for age in ages.clone().filter(|&age| age + 1 < series.length as i16) {
                let Some(now) = series.get(&values, age.into()) else { continue };
                // No line crosses a gap.
                let before = series.get(&values, i32::from(age) + 1).unwrap_or(now);
                let right = area.right - age * step;
                paint_line((right - step, row(before)), (right, row(now)), depth, color, painter);
            }
        }
    }

    fn changes(&self, node: &Node, changes: &mut Changes<'_>) {
        let x = self.lines.first().map_or(0, |(series, _)| changes.travel(series.slot, self.step));
        changes.report_whole(node, Shift { x, y: 0 });
    }
}

/// A line is upright pieces of one size, which share a frame. Panels round their own lines in ways that are not known.
fn paint_line(from: (i16, i16), to: (i16, i16), depth: u16, color: Color, painter: &mut Painter<'_>) {
    let area = Rect { left: from.0, right: to.0, top: from.1.min(to.1), bottom: from.1.max(to.1) + THICKNESS };
    let rise = i32::from(area.height() - THICKNESS);
    let count = (i32::from(area.width()) + 1) / i32::from(THICKNESS);
    if rise == 0 || count == 1 {
        return painter.item(area, depth, Shape::Fill(color));
    }
    // A shallow line has fewer and wider pieces.
    let count = count.min(rise + 1);
    let width = (i32::from(area.width()) + count - 1) / count;
    let height =
        (rise / count + i32::from(THICKNESS)).max((rise + count - 2) / (count - 1)).min(rise + i32::from(THICKNESS));
    let piece = |index: i32| {
        let along = if to.1 > from.1 { index } else { count - 1 - index };
        let left = i32::from(area.width()) * index / count;
        let right = i32::from(area.width()) * (index + 1) / count;
        let top = (i32::from(area.height()) - height) * along / (count - 1);
        Rect::new(area.left + left as i16, area.top + top as i16, (right - left) as i16, height as i16)
    };
    if count as usize > PIECES || width.max(height) > u8::MAX.into() {
        return (0..count).for_each(|index| painter.item(piece(index), depth, Shape::Fill(color)));
    }
    let stamp = |index: usize| {
        let piece = piece((index as i32).min(count - 1));
        let x = (piece.left - area.left).min(area.width() - width as i16);
        Stamp { x: x as u16, y: (piece.top - area.top) as u16, width: width as u8, height: height as u8 }
    };
    let stamps: [Stamp; PIECES] = core::array::from_fn(stamp);
    painter.item(area, depth, Shape::Stamps { stamps: &stamps[..count as usize], color });
}

to_source!(Samples { slot, length, decimals });
to_source!(RoundEnd { series, given, is_top });
to_source!(Plot { step, range, lines });
