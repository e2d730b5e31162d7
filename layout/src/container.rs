use crate::{Align, Axis, Child, Span};

/// How a container orders its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// Left to right.
    Row,
    /// Top to bottom.
    Column,
    /// In reading order, in so many columns of equal width.
    Grid(u16),
    /// One on top of another, each aligned or at its own position.
    Stack,
}

/// A box that holds others. Arrays are indexed by [`Axis`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct Container {
    pub flow: Flow,
    /// The room between neighbours.
    pub gap: i32,
    /// The room kept free at the start and the end.
    pub padding: [(i32, i32); 2],
    pub align: [Align; 2],
}

impl Container {
    /// No gap and no padding. A row centres its children from top to bottom; the others stretch theirs.
    pub const fn new(flow: Flow) -> Self {
        let vertical = if matches!(flow, Flow::Row) { Align::Center } else { Align::Stretch };
        Self { flow, gap: 0, padding: [(0, 0); 2], align: [Align::Stretch, vertical] }
    }

    /// How long it must be to hold `children`.
    pub fn measure(&self, axis: Axis, children: &[Child]) -> i32 {
        let content = match (self.flow, axis) {
            (Flow::Grid(columns), Axis::Horizontal) => {
                let columns = i32::from(columns.max(1));
                longest(children).saturating_add(self.gap).saturating_mul(columns) - self.gap
            }
            _ => self.total(children.chunks(self.per_track(axis, children)).map(longest)),
        };
        let (before, after) = self.padding[axis as usize];
        content.saturating_add(before).saturating_add(after)
    }

    /// Writes where each of `children` lies when the container takes up `span`.
    pub fn place(&self, axis: Axis, span: Span, children: &[Child], spans: &mut [Span]) {
        let (before, after) = self.padding[axis as usize];
        let length = span.length.saturating_sub(before).saturating_sub(after).max(0);
        let inner = Span { start: span.start.saturating_add(before), length };
        let align = self.align[axis as usize];
        let per_track = self.per_track(axis, children);
        match (self.flow, axis) {
            (Flow::Grid(columns), Axis::Horizontal) => {
                let columns = i64::from(columns.max(1));
                let edge = |column: i64| ((i64::from(inner.length) + i64::from(self.gap)) * column / columns) as i32;
                for ((child, span), column) in children.iter().zip(spans).zip((0..columns).cycle()) {
                    let length = (edge(column + 1) - edge(column) - self.gap).max(0);
                    *span = child.within(Span { start: inner.start.saturating_add(edge(column)), length }, align);
                }
            }
            (Flow::Stack, _) | (Flow::Row, Axis::Vertical) | (Flow::Column, Axis::Horizontal) => {
                children.iter().zip(spans).for_each(|(child, span)| *span = child.within(inner, align));
            }
            _ => self.place_tracks(inner, align, per_track, children, spans),
        }
    }

    /// Lays tracks end to end. A track is one child of a row or column, or one row of a grid.
    fn place_tracks(&self, inner: Span, align: Align, per_track: usize, children: &[Child], spans: &mut [Span]) {
        let weight = |track: &[Child]| track.iter().map(Child::weight).max().unwrap_or(0);
        let rigid = |track: &[Child]| if weight(track) > 0 { 0 } else { longest(track) };
        let mut weights: i64 = children.chunks(per_track).map(weight).sum();
        let mut spare = inner.length.saturating_sub(self.total(children.chunks(per_track).map(rigid))).max(0);
        let mut start = inner.start.saturating_add(if weights > 0 { 0 } else { align.offset(spare) });
        for (track, spans) in children.chunks(per_track).zip(spans.chunks_mut(per_track)) {
            let share = (i64::from(spare) * weight(track) / weights.max(1)) as i32;
            spare -= share;
            weights -= weight(track);
            let room = Span { start, length: rigid(track) + share };
            track.iter().zip(spans).for_each(|(child, span)| *span = child.within(room, align));
            start = start.saturating_add(room.length).saturating_add(self.gap);
        }
    }

    /// How many children share one stretch of `axis`.
    fn per_track(&self, axis: Axis, children: &[Child]) -> usize {
        match (self.flow, axis) {
            (Flow::Row, Axis::Horizontal) | (Flow::Column, Axis::Vertical) => 1,
            (Flow::Grid(columns), _) => columns.max(1).into(),
            _ => children.len().max(1),
        }
    }

    fn total(&self, lengths: impl Iterator<Item = i32>) -> i32 {
        lengths.reduce(|sum, length| sum.saturating_add(self.gap).saturating_add(length)).unwrap_or(0)
    }
}

fn longest(children: &[Child]) -> i32 {
    children.iter().map(Child::reach).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Length::{Auto, Fill, Fit, Fixed};

    fn place<const N: usize>(container: Container, axis: Axis, children: [Child; N]) -> [(i32, i32); N] {
        let mut spans = [Span::default(); N];
        container.place(axis, Span { start: 10, length: 100 }, &children, &mut spans);
        spans.map(|span| (span.start, span.length))
    }

    #[test]
    fn fills_share_what_is_left_to_the_last_pixel() {
        let row = Container { gap: 2, padding: [(5, 5); 2], ..Container::new(Flow::Row) };
        let children = [Child::new(Fixed(15), 99), Child::new(Fill(1), 0), Child::new(Fill(2), 0)];
        assert_eq!(place(row, Axis::Horizontal, children), [(15, 15), (32, 23), (57, 48)]);
    }

    #[test]
    fn a_column_stretches_only_automatic_widths() {
        let children = [Child::new(Auto, 30), Child::new(Fit, 30)];
        assert_eq!(place(Container::new(Flow::Column), Axis::Horizontal, children), [(10, 100), (10, 30)]);
    }

    #[test]
    fn spare_room_goes_by_alignment() {
        let column = Container { align: [Align::End, Align::Center], ..Container::new(Flow::Column) };
        let children = [Child::new(Auto, 30), Child::new(Auto, 10)];
        assert_eq!(place(column, Axis::Vertical, children), [(40, 30), (70, 10)]);
        assert_eq!(place(column, Axis::Horizontal, children), [(80, 30), (100, 10)]);
    }

    #[test]
    fn a_grid_has_equal_columns_and_rows_as_high_as_their_highest() {
        let grid = Container { gap: 4, ..Container::new(Flow::Grid(2)) };
        let children = [Child::new(Auto, 10), Child::new(Auto, 20), Child::new(Auto, 5)];
        assert_eq!(place(grid, Axis::Horizontal, children), [(10, 48), (62, 48), (10, 48)]);
        assert_eq!(place(grid, Axis::Vertical, children), [(10, 20), (10, 20), (34, 5)]);
        assert_eq!((grid.measure(Axis::Horizontal, &children), grid.measure(Axis::Vertical, &children)), (44, 29));
    }

    #[test]
    fn a_position_wins_over_alignment() {
        let child = Child { at: Some(7), ..Child::new(Auto, 20) };
        let stack = Container::new(Flow::Stack);
        assert_eq!(place(stack, Axis::Vertical, [child]), [(17, 20)]);
        assert_eq!(stack.measure(Axis::Vertical, &[child]), 27);
    }
}
