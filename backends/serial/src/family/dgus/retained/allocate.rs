//! Gives each piece a slot above all that it overlaps, and where it can the slot that it had.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use dwin_ui_protocol::Area;

use super::flatten::Piece;
use super::layout::POOLS;

/// The slots of each pool, up to the last that is in use.
#[derive(Clone, Debug)]
pub(super) struct Allocation {
    pools: Vec<Vec<Option<Piece>>>,
    pub is_large: bool,
}

/// A pool's slots that are still to be had.
#[derive(Default)]
struct Vacancies<'a> {
    /// Those that hold a piece which is wanted again.
    kept: BTreeMap<&'a Piece, BTreeSet<usize>>,
    /// Those whose piece has gone. Taking one saves hiding it.
    stale: BTreeSet<usize>,
    empty: BTreeSet<usize>,
    /// From here to its size, all are empty.
    end: usize,
    size: usize,
}

impl Vacancies<'_> {
    fn take(&mut self, piece: &Piece, lowest: usize) -> Option<usize> {
        let first_of =
            |slots: &mut BTreeSet<usize>| slots.range(lowest..).next().copied().inspect(|slot| _ = slots.remove(slot));
        let used = self.kept.get_mut(piece).and_then(first_of);
        used.or_else(|| first_of(&mut self.stale)).or_else(|| first_of(&mut self.empty)).or_else(|| {
            (self.end < self.size).then(|| {
                self.end += 1;
                self.end - 1
            })
        })
    }
}

fn overlap(one: &Area, other: &Area) -> bool {
    one.start.x <= other.end.x && other.start.x <= one.end.x && one.start.y <= other.end.y && other.start.y <= one.end.y
}

impl Allocation {
    pub const EMPTY: Self = Self { pools: Vec::new(), is_large: false };

    pub fn slots(&self, pool: usize) -> &[Option<Piece>] {
        self.pools.get(pool).map_or(&[], Vec::as_slice)
    }

    /// The allocation to follow this one, and how many pieces found no slot.
    pub fn next(&self, pieces: &[Piece]) -> (Self, usize) {
        for (from, is_large) in [(self, false), (&Self::EMPTY, false), (self, true)] {
            let (allocation, unplaced) = from.place(pieces, is_large, 0);
            // Each hole in a list takes the panel's time and healing's bytes.
            let holes = allocation.pools.iter().flatten().filter(|slot| slot.is_none()).count();
            if unplaced == 0 && holes <= pieces.len() + 32 {
                return (allocation, 0);
            }
        }
        Self::EMPTY.place(pieces, true, usize::MAX)
    }

    /// Gives up once more than `patience` pieces have no slot.
    fn place(&self, pieces: &[Piece], is_large: bool, patience: usize) -> (Self, usize) {
        let wanted: BTreeSet<&Piece> = pieces.iter().collect();
        let mut vacancies: Vec<Vacancies<'_>> = Vec::new();
        for (pool, (_, sizes)) in POOLS.into_iter().enumerate() {
            let size = sizes[usize::from(is_large)].into();
            let mut free = Vacancies { size, end: self.slots(pool).len().min(size), ..Default::default() };
            for (index, slot) in self.slots(pool).iter().enumerate().take(size) {
                match slot {
                    Some(piece) if wanted.contains(piece) => free.kept.entry(piece).or_default().insert(index),
                    Some(_) => free.stale.insert(index),
                    None => free.empty.insert(index),
                };
            }
            vacancies.push(free);
        }
        let mut pools = alloc::vec![Vec::new(); POOLS.len()];
        let mut placed = Vec::<(Area, (usize, usize))>::new();
        let mut unplaced = 0;
        for piece in pieces {
            let area = piece.area();
            let below = placed.iter().filter(|(other, _)| overlap(other, &area));
            let (first, lowest) = below.map(|&(_, (pool, slot))| (pool, slot + 1)).max().unwrap_or((0, 0));
            let mut suitable = (first..POOLS.len()).filter(|&pool| POOLS[pool].0 == piece.kind);
            match suitable
                .find_map(|pool| Some((pool, vacancies[pool].take(piece, if pool == first { lowest } else { 0 })?)))
            {
                Some((pool, slot)) => {
                    let length = pools[pool].len().max(slot + 1);
                    pools[pool].resize(length, None);
                    pools[pool][slot] = Some(piece.clone());
                    placed.push((area, (pool, slot)));
                }
                None if unplaced == patience => return (Self::EMPTY, unplaced + 1),
                None => unplaced += 1,
            }
        }
        (Self { pools, is_large }, unplaced)
    }
}
