use dwin_ui_scene::{ChangedPart, Glyphs, Item, Query, Rect, Scene, Shift, Transition};

use crate::Design;
use crate::node::{Changes, Painter};
use crate::parts::{ListShape, Node, PAGE, Values, bit};

/// The picture of a design in one state.
#[derive(Clone, Copy)]
pub struct View<'a> {
    pub(crate) design: &'a Design,
    bytes: &'a [u8],
    /// All that it shows, and how far that has dropped. It is the page, unless the view is of one part.
    root: Option<(&'a Node, i16)>,
}

impl<'a> View<'a> {
    /// `bytes` are the first [`Design::view_len`] of a state.
    pub fn new(design: &'a Design, bytes: &'a [u8]) -> Self {
        Self { design, bytes, root: design.shown_page(&Values::new(bytes)).map(|page| (&page.root, 0)) }
    }

    /// The whole page, even if this is the view of one part.
    pub(crate) fn whole(&self) -> Self {
        Self::new(self.design, self.bytes)
    }

    /// The stored picture that the panel must hold as a backdrop.
    pub fn backdrop(&self) -> Option<u8> {
        self.design.shown_page(&Values::new(self.bytes))?.backdrop
    }

    /// The glyphs that its text may need.
    pub fn glyphs(&self) -> &'a dyn Glyphs {
        &*self.design.font
    }
}

impl View<'_> {
    // Measured: without this the firmware takes more stack.
    #[inline(always)]
    fn walk(&self, query: &Query, covers_only: bool, found: &mut dyn FnMut(&Item<'_>)) {
        let Some((root, drop)) = self.root else { return };
        let mut window = query.area.shifted(Shift { x: 0, y: -drop });
        if covers_only {
            window = Rect { left: window.right, top: window.bottom, right: window.left, bottom: window.top }.inset(-1);
        }
        let mut painter = Painter {
            view: self,
            values: Values::new(self.bytes),
            query: *query,
            drop,
            window,
            covers_only,
            found,
            #[cfg(feature = "alloc")]
            captions: None,
        };
        root.widget.paint(root, &mut painter);
    }

    /// Calls `found` with the area, the depth and the words of each line near `area` that is not drawn as cells.
    #[cfg(feature = "alloc")]
    pub fn captions(&self, area: Rect, found: &mut dyn FnMut(Rect, u16, &str)) {
        let values = Values::new(self.bytes);
        let Some(page) = self.design.shown_page(&values) else { return };
        let mut painter = Painter {
            view: self,
            values,
            query: Query::all(area),
            drop: 0,
            window: area,
            covers_only: false,
            found: &mut |_| {},
            captions: Some(found),
        };
        page.root.widget.paint(&page.root, &mut painter);
    }
}

impl Scene for View<'_> {
    fn visit(&self, query: &Query, found: &mut dyn FnMut(&Item<'_>)) {
        self.walk(query, false, found);
    }

    fn visit_covers(&self, query: &Query, found: &mut dyn FnMut(&Item<'_>)) {
        self.walk(query, true, found);
    }
}

/// Two views of one design.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Change<'a> {
    pub before: View<'a>,
    pub after: View<'a>,
}

impl Change<'_> {
    /// The mask of the slots that differ. A long value goes by its first slot.
    // Measured: without this the firmware takes more stack.
    #[inline(never)]
    fn mask(&self) -> u32 {
        let values = &self.after.design.values;
        let words = self.before.bytes.as_chunks::<4>().0.iter().zip(self.after.bytes.as_chunks().0);
        let differing =
            words.enumerate().filter(|(_, (before, after))| before != after).map(|(index, _)| 4 * index as u16);
        differing.fold(0, |mask, slot| {
            let owner = values.get(values.partition_point(|value| value.slot <= slot).wrapping_sub(1));
            let start = owner.filter(|value| slot - value.slot < value.size).map_or(slot, |value| value.slot);
            mask | bit(start) | if slot - start <= ListShape::SELECTED { bit(slot) } else { 0 }
        })
    }
}

impl Transition for Change<'_> {
    fn before(&self) -> &dyn Scene {
        &self.before
    }

    fn after(&self) -> &dyn Scene {
        &self.after
    }

    fn sweep(&self) -> Option<Rect> {
        let from = Values::new(self.before.bytes).word(PAGE);
        let to = Values::new(self.after.bytes).word(PAGE);
        self.after.design.sweeps.as_ref().filter(|_| from != to)?.between(from as usize, to as usize)
    }

    fn changes(&self, report: &mut dyn FnMut(&Query, Shift)) {
        self.changed_parts(&mut |query, shift, _| report(query, shift));
    }

    fn changed_parts(&self, report: ChangedPart<'_>) {
        let before = Values::new(self.before.bytes);
        let after = Values::new(self.after.bytes);
        let Some((page, _)) = self.after.root.filter(|_| before.word(PAGE) == after.word(PAGE)) else {
            return report(&Query::all(self.after.design.screen()), Shift::NONE, [&self.before, &self.after]);
        };
        let report = &mut |query: &Query, shift: Shift, part: (&Node, i16)| {
            report(query, shift, [&View { root: Some(part), ..self.before }, &View { root: Some(part), ..self.after }]);
        };
        Changes { before, after, mask: self.mask(), shift: Shift::NONE, report }.node(page);
    }
}
