//! Finds content that scrolled, so that one move can stand in for painting it.

use dwin_ui_scene::{Color, Rect, Shift};

use super::surface::Surface;
use crate::wire::{Op, Wire};

/// Changes with this many clean rows between them may have scrolled apart.
const BAND_GAP: i16 = 12;
const SAMPLES: usize = 48;
/// A move costs about as much as this many runs.
const MOVE_RUNS: u32 = 6;

/// The next stretch of rows in `area` that has stale pixels.
pub(super) fn next_band(surface: &Surface<'_>, area: Rect) -> Rect {
    let mut band = Rect::EMPTY;
    for top in area.top..area.bottom {
        if !band.is_empty() && top - band.bottom >= BAND_GAP {
            break;
        }
        band = band.union(&surface.stale_bounds(Rect { top, bottom: top + 1, ..area }));
    }
    band
}

/// Moves `area` if that leaves clearly less to paint. Returns whether it did.
pub(super) fn try_move(surface: &mut Surface<'_>, area: Rect, wire: &mut Wire<'_>) -> bool {
    let has_foreign = || (area.top..area.bottom).any(|y| surface.row(area, y).any(|index| surface.is_foreign(index)));
    if area.is_empty() || (!surface.foreign.is_empty() && has_foreign()) {
        return false;
    }
    let before = stale_runs(surface, area, Shift::NONE, 0);
    let Some(shift) =
        Some(before).filter(|&runs| runs > 2 * MOVE_RUNS).and_then(|_| likeliest_shift(surface, area, wire))
    else {
        return false;
    };
    let vacated = area.around(&area.shifted(shift)).into_iter().fold(Rect::EMPTY, |all, area| all.union(&area));
    let color = commonest(surface, vacated);
    if (stale_runs(surface, area, shift, color) + MOVE_RUNS) * 4 > before * 3 {
        return false;
    }
    let kept = area.intersection(&area.shifted(shift));
    for step in 0..kept.height() {
        let y = if shift.y > 0 { kept.bottom - 1 - step } else { kept.top + step };
        let (from, to) = (surface.index(kept.left - shift.x, y - shift.y), surface.index(kept.left, y));
        surface.shown.copy_within(from..from + kept.width() as usize, to);
    }
    surface.paint(vacated, color);
    wire.send(&Op::Move { area, shift, color });
    true
}

/// What a pixel would show after a move, unless it is vacated.
fn moved(surface: &Surface<'_>, area: Rect, (x, y): (i16, i16), shift: Shift) -> Option<Color> {
    let (x, y) = (x - shift.x, y - shift.y);
    (x >= area.left && x < area.right && y >= area.top && y < area.bottom).then(|| surface.shown[surface.index(x, y)])
}

/// The shift that best explains a sample of the edges among the stale pixels.
fn likeliest_shift(surface: &Surface<'_>, area: Rect, wire: &Wire<'_>) -> Option<Shift> {
    let mut samples = [(0, 0); SAMPLES];
    let mut seen = 0usize;
    for y in area.top..area.bottom {
        for x in area.left + 1..area.right {
            let index = surface.index(x, y);
            if surface.wanted[index] != surface.wanted[index - 1]
                && (surface.is_stale(index) || surface.is_stale(index - 1))
            {
                // Reservoir sampling, with a hash in place of chance.
                seen += 1;
                let place = if seen <= SAMPLES {
                    seen - 1
                } else {
                    ((seen as u32).wrapping_mul(0x9E37_79B9) >> 8) as usize % seen
                };
                _ = samples.get_mut(place).map(|sample| *sample = (x, y));
            }
        }
    }
    let samples = &samples[..seen.min(SAMPLES)];
    let matches =
        |at: (i16, i16), shift| moved(surface, area, at, shift) == Some(surface.wanted[surface.index(at.0, at.1)]);
    let score =
        |shift: Shift| samples.iter().filter(|&&(x, y)| matches((x, y), shift) && matches((x - 1, y), shift)).count();
    // The nearest of equals wins, as it vacates the least.
    let shifts = (1..area.width().max(area.height())).rev().flat_map(|far| [(far, 0), (-far, 0), (0, far), (0, -far)]);
    let shifts = shifts.map(|(x, y)| Shift { x, y }).filter(|&shift| wire.profile.can_move(area, shift, wire.screen));
    shifts
        .map(|shift| (score(shift), shift))
        .max_by_key(|&(score, _)| score)
        .filter(|&(score, _)| 3 * score > samples.len())
        .map(|(_, shift)| shift)
}

fn stale_runs(surface: &Surface<'_>, area: Rect, shift: Shift, vacated: Color) -> u32 {
    let mut runs = 0;
    for y in area.top..area.bottom {
        let mut previous = None;
        for x in area.left..area.right {
            let wanted = surface.wanted[surface.index(x, y)];
            let stale = Some(wanted).filter(|_| moved(surface, area, (x, y), shift).unwrap_or(vacated) != wanted);
            runs += u32::from(stale.is_some() && stale != previous);
            previous = stale;
        }
    }
    runs
}

/// The wanted colour of most of `area`, if one has a majority.
fn commonest(surface: &Surface<'_>, area: Rect) -> Color {
    let pixels = (area.top..area.bottom).flat_map(|y| &surface.wanted[surface.row(area, y)]);
    let vote = |(leader, lead): (Color, u32), &color: &Color| match lead {
        0 => (color, 1),
        _ if color == leader => (leader, lead + 1),
        _ => (leader, lead - 1),
    };
    pixels.fold((0, 0), vote).0
}
