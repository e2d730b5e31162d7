//! Turns a scene into what DGUS controls can show, in painting order.

use alloc::vec::Vec;

use dwin_ui_protocol::{Area, Capability, Point};
use dwin_ui_scene::{Cell, Color, Item, Query, Rect, Shape};

use super::layout::{FILL_WORDS, Kind};
use crate::draw::{Patch, Purpose};
use crate::wire::{Held, Op, Wire, corners};
use crate::{Job, Profile};

/// More than all the pools hold. It bounds the work for a canvas that is full of detail.
const MAX_PIECES: usize = 4000;

/// What one slot shows.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Piece {
    pub kind: Kind,
    corners: [u8; 8],
    /// An item of a list, a text's colour and characters, an icon's id and its library and mode, or a JPEG file.
    pub words: Vec<u16>,
}

impl Piece {
    pub fn area(&self) -> Area {
        Area::from_bytes(self.corners)
    }
}

pub(crate) fn fill_words(area: Rect, color: Color) -> [u16; FILL_WORDS] {
    let Area { start, end } = corners(area);
    [start.x, start.y, end.x, end.y, color]
}

/// Calls `fill` with the rectangles of an op that is only such.
pub(crate) fn each_fill(op: &Op<'_>, fill: &mut dyn FnMut(Rect, Color)) {
    match *op {
        Op::Fill { area, color } => fill(area, color),
        Op::Dots { size, color, corners } => corners.iter().copied().map(Point::from_bytes).for_each(|at| {
            fill(Rect::new(at.x as i16, at.y as i16, size.0.into(), size.1.into()), color);
        }),
        _ => {}
    }
}

fn words(bytes: &[u8], pad: u8) -> impl Iterator<Item = u16> {
    bytes.chunks(2).map(move |pair| u16::from_be_bytes([pair[0], pair.get(1).copied().unwrap_or(pad)]))
}

struct Flat<'a> {
    job: &'a Job<'a>,
    profile: &'a Profile,
    screen: Rect,
    pieces: Vec<Piece>,
    /// Where the pieces of the current item start. Only its own fills are joined, which keeps a change to it local.
    item_start: usize,
    dropped: usize,
}

fn rect(Area { start, end }: Area) -> Rect {
    Rect { left: start.x as i16, top: start.y as i16, right: end.x as i16 + 1, bottom: end.y as i16 + 1 }
}

/// Returns the pieces, and how many more there were.
pub(super) fn flatten(job: &Job<'_>, profile: &Profile, screen: Rect) -> (Vec<Piece>, usize) {
    let scene = job.change.after();
    let mut flat = Flat { job, profile, screen, pieces: Vec::new(), item_start: 0, dropped: 0 };
    scene.visit(&Query::all(screen), &mut |item| {
        if scene.cover(&Query::above(item.area, item.depth)).is_none() {
            flat.item(item);
        }
    });
    (flat.pieces, flat.dropped)
}

impl Flat<'_> {
    fn push(&mut self, kind: Kind, area: Rect, words: impl IntoIterator<Item = u16>) {
        if self.pieces.len() == MAX_PIECES {
            self.dropped += 1;
        } else {
            self.pieces.push(Piece { kind, corners: corners(area).to_bytes(), words: words.into_iter().collect() });
        }
    }

    fn fill(&mut self, area: Rect, color: Color) {
        let area = area.intersection(&self.screen);
        if area.is_empty() {
            return;
        }
        let joins =
            |last: &mut Piece| last.kind == Kind::Fill && last.words[4] == color && rect(last.area()).joins(&area);
        let last = (self.pieces.len() > self.item_start).then(|| self.pieces.pop_if(joins)).flatten();
        let area = last.map_or(area, |last| rect(last.area()).union(&area));
        self.push(Kind::Fill, area, fill_words(area, color));
    }

    fn item(&mut self, &Item { area, shape, .. }: &Item<'_>) {
        self.item_start = self.pieces.len();
        match shape {
            Shape::Fill(color) => self.fill(area, color),
            Shape::Outline(color) => area.edges().into_iter().for_each(|edge| self.fill(edge, color)),
            Shape::Stamps { stamps, color } => {
                stamps.iter().for_each(|stamp| self.fill(stamp.at(area).intersection(&area), color))
            }
            Shape::Drawing { data, draw } => {
                draw(data, area, &mut |part, color| self.fill(part.intersection(&area), color))
            }
            Shape::Text { cells, size, color } => self.text(area, cells, size, color),
            Shape::Icon { library, id, keyed } => {
                self.push(Kind::Icon, area, [id.into(), u16::from_be_bytes([library, (!keyed).into()])]);
            }
            Shape::Copy { picture, offset, .. } => {
                let Area { start, end } = corners(area.shifted(offset));
                let to = corners(area).start;
                self.push(Kind::Copy, area, [picture.into(), start.x, start.y, end.x, end.y, to.x, to.y]);
            }
            Shape::External { id, .. } => self.canvas(area, id),
            _ => {}
        }
    }

    /// Drawn glyphs go first, as a fill over text would take another layer.
    fn text(&mut self, area: Rect, cells: &[Cell], size: u8, color: Color) {
        let glyphs = self.job.glyphs;
        let is_native = self.profile.has_font(size);
        for (index, &cell) in (0..).zip(cells).filter(|(_, cell)| cell.is_drawn() || !is_native) {
            let place = Rect { left: area.left + index * i16::from(size), ..area };
            glyphs.stamps(cell, size).iter().for_each(|stamp| self.fill(stamp.at(place), color));
        }
        let bytes: Vec<u8> = cells.iter().map(|cell| Some(cell.byte()).filter(u8::is_ascii).unwrap_or(b'?')).collect();
        if is_native && !bytes.trim_ascii().is_empty() {
            self.push(Kind::Text, area, [color].into_iter().chain(words(&bytes, b' ')));
        }
    }

    /// A canvas paints through a wire, so it is given one whose frames are its fills and its JPEG.
    fn canvas(&mut self, area: Rect, id: u16) {
        const FILL: u32 = 0;
        const FILE: u32 = 1;
        fn capture(wire: &mut Wire<'_>, op: &Op<'_>) {
            if let Op::Store { data, .. } = op {
                wire.frame(data, FILE);
            }
            each_fill(op, &mut |area, color| {
                wire.frame(fill_words(area, color).map(u16::to_be_bytes).as_flattened(), FILL)
            });
        }
        let job = self.job;
        let screen = self.screen;
        let mut file = Vec::new();
        let mut profile = Profile { dialect: capture, ..*self.profile };
        // Every rectangle costs the same here, and there is one control for a JPEG.
        profile.model = profile.model.without(Capability::Points);
        profile.model.max_jpeg = profile.model.max_jpeg.min(dwin_ui_protocol::Model::DGUS2.max_jpeg);
        if self.pieces.iter().all(|piece| piece.kind != Kind::Jpeg) {
            profile.model = profile.model.with(Capability::Jpeg).with(Capability::WriteRam);
        }
        let mut sink = |bytes: &[u8], what: u32| {
            match bytes.first_chunk().filter(|_| what == FILL).map(|&corners| Area::from_bytes(corners)) {
                Some(part) => self.push(Kind::Fill, rect(part), words(bytes, 0)),
                None => file.extend_from_slice(bytes),
            }
            self.dropped == 0
        };
        let mut wire = Wire::new(&profile, screen, Held::NOTHING, &mut sink);
        let mut patch = Patch::new(&mut wire, area, area, Purpose::Paint);
        job.canvases.paint(id, &mut patch);
        patch.finish();
        if !file.is_empty() {
            self.push(Kind::Jpeg, area, words(&file, 0));
        }
    }
}
