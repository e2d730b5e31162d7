use crate::{Cell, Dirty, DirtyKind, Item, MAX_RUN, Pieces, Query, Rect, Scene, Shape};

/// Unchanged cells between two changed ones are sent again if there are fewer than this: a new frame costs as much.
const BRIDGE: usize = 15;

/// Part of an item that only one of two scenes has.
#[derive(Clone, Copy, Debug)]
pub struct Difference<'a> {
    /// The whole item.
    pub item: &'a Item<'a>,
    /// Whether it is in the old scene rather than the new.
    pub gone: bool,
    /// What must be painted because of it.
    pub dirty: Dirty,
}

/// Finds what must be painted to turn the items of `before` that `query` selects into those of `after`.
///
/// A pixel can only change if some item over it has no twin, at the same depth, in the other scene. A new item is
/// painted with what lies on top of it. Where an item has gone, painting starts from the highest opaque item.
pub fn diff(before: &dyn Scene, after: &dyn Scene, query: &Query, found: &mut dyn FnMut(&Difference<'_>)) {
    for (gone, own, other) in [(true, before, after), (false, after, before)] {
        own.visit(query, &mut |item| diff_item(item, gone, other, [before, after], query, found));
    }
}

/// The part of [`diff`] for one item, of the old scene if `gone` is set and otherwise of the new. Its twins are
/// looked for in `other`, which may be only a part of the other scene.
pub fn diff_item(
    item: &Item<'_>,
    gone: bool,
    other: &dyn Scene,
    [before, after]: [&dyn Scene; 2],
    query: &Query,
    found: &mut dyn FnMut(&Difference<'_>),
) {
    let own = if gone { before } else { after };
    let mut report = |area: Rect, kind: DirtyKind| {
        let floor = if gone { after.cover(&Query::all(area)).map_or(0, |(depth, _)| depth) } else { item.depth };
        // What hid an old item and has gone too is repaired anyway.
        let may_be_hidden = item.depth < u16::MAX && (!gone || floor > item.depth);
        if may_be_hidden && own.cover(&Query::above(area, item.depth)).is_some() {
            return;
        }
        found(&Difference { item, gone, dirty: Dirty { area, floor, kind } });
    };
    let twins = Query { area: item.area, from: item.depth, to: item.depth };
    if item.is_divisible() {
        unmatched_pieces(item, other, &Query { area: item.area.intersection(&query.area), ..twins }, &mut report);
    } else if matches!(item.shape, Shape::Text { .. }) {
        unmatched_cells(item, other, &twins, &mut report);
    } else if let Some(kind) = unmatched_whole(item, other, &twins, gone) {
        report(item.area, kind);
    }
}

// Measured: without this the firmware takes more stack.
#[inline(never)]
fn unmatched_pieces(item: &Item<'_>, other: &dyn Scene, twins: &Query, report: &mut dyn FnMut(Rect, DirtyKind)) {
    let mut pieces = Pieces::new(twins.area);
    other.visit(twins, &mut |twin| {
        if same_paint(&item.shape, &twin.shape) {
            pieces.cut(&twin.area);
        }
    });
    pieces.as_slice().iter().for_each(|&piece| report(piece, DirtyKind::Area));
}

fn unmatched_cells(item: &Item<'_>, other: &dyn Scene, twins: &Query, report: &mut dyn FnMut(Rect, DirtyKind)) {
    let Shape::Text { cells, size, color } = item.shape else { return };
    let mut matched = [0u8; MAX_RUN / 8];
    other.visit(twins, &mut |twin| {
        let Shape::Text { cells: theirs, size: their_size, color: their_color } = twin.shape else { return };
        let distance = item.area.left - twin.area.left;
        let step = i16::from(size.max(1));
        if (size, color, item.area.top) == (their_size, their_color, twin.area.top) && distance % step == 0 {
            for (index, cell) in cells.iter().enumerate().take(MAX_RUN) {
                let same = theirs.get(index.wrapping_add_signed((distance / step).into())) == Some(cell);
                matched[index / 8] |= u8::from(same) << (index % 8);
            }
        }
    });
    let mut run = 0..0;
    for (index, &cell) in cells.iter().enumerate().take(MAX_RUN) {
        if cell != Cell::SPACE && matched[index / 8] >> (index % 8) & 1 == 0 {
            run = if run.is_empty() { index } else { run.start }..index + 1;
        } else if !run.is_empty() && (cell.is_drawn() || index + 1 - run.end >= BRIDGE) {
            report(item.area_of(core::mem::take(&mut run)), DirtyKind::Text);
        }
    }
    if !run.is_empty() {
        report(item.area_of(run), DirtyKind::Text);
    }
}

fn unmatched_whole(item: &Item<'_>, other: &dyn Scene, twins: &Query, gone: bool) -> Option<DirtyKind> {
    let ring = gone && matches!(item.shape, Shape::Outline(_));
    let mut kind = Some(if ring { DirtyKind::Ring } else { DirtyKind::Area });
    other.visit(twins, &mut |twin| {
        if twin.area != item.area {
            return;
        }
        // The new one of such a pair paints over every pixel of the old, so the old needs no erasing.
        let (same_pixels, new) = match (item.shape, twin.shape) {
            (Shape::Outline(_), Shape::Outline(_)) => (true, DirtyKind::Area),
            (Shape::Stamps { stamps, .. }, Shape::Stamps { stamps: theirs, .. }) => (stamps == theirs, DirtyKind::Area),
            (Shape::External { id, .. }, Shape::External { id: theirs, .. }) => (id == theirs, DirtyKind::Refresh),
            _ => (false, DirtyKind::Area),
        };
        if same_paint(&item.shape, &twin.shape) || (same_pixels && gone) {
            kind = None;
        } else if same_pixels && kind.is_some() {
            kind = Some(new);
        }
    });
    kind
}

/// Whether the two paint the same, given the same area. Text is compared by cell instead.
fn same_paint(one: &Shape<'_>, other: &Shape<'_>) -> bool {
    use Shape::{Animation, Copy, Drawing, External, Fill, Icon, Outline, Stamps};
    match (one, other) {
        (Fill(a), Fill(b)) | (Outline(a), Outline(b)) => a == b,
        (Stamps { stamps: a, color: c }, Stamps { stamps: b, color: d }) => c == d && a == b,
        (Icon { library: a, id: c, keyed: e }, Icon { library: b, id: d, keyed: f }) => (a, c, e) == (b, d, f),
        (Copy { picture: a, offset: c, keyed: e, .. }, Copy { picture: b, offset: d, keyed: f, .. }) => {
            (a, c, e) == (b, d, f)
        }
        // A group belongs to one animation of the document.
        (Animation { group: a, .. }, Animation { group: b, .. }) => a == b,
        (Drawing { data: a, draw: c }, Drawing { data: b, draw: d }) => {
            a.iter().eq(*b) && core::ptr::fn_addr_eq(*c, *d)
        }
        (External { id: a, revision: c }, External { id: b, revision: d }) => (a, c) == (b, d),
        _ => false,
    }
}
