use dwin_ui_assets::Bitmap;
use dwin_ui_scene::Stamp;

/// The largest side of a point that one frame can repeat.
const SIDE: u16 = 15;

/// Covers the ink of a bitmap with few rectangles of few sizes, in order of size.
pub(crate) fn stamps(bitmap: &Bitmap) -> Vec<Stamp> {
    let (width, height) = bitmap.size();
    let mut covered = vec![false; usize::from(width) * usize::from(height)];
    let cells = |x: u16, y: u16, across: u16, down: u16| {
        (y..y + down)
            .flat_map(move |y| (x..x + across).map(move |x| usize::from(y) * usize::from(width) + usize::from(x)))
    };
    let mut stamps = Vec::new();
    let mut sizes = [[false; SIDE as usize + 1]; SIDE as usize + 1];
    for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
        if !bitmap.get(x, y) || cells(x, y, 1, 1).all(|cell| covered[cell]) {
            continue;
        }
        let mut best = (0, 1, 1);
        let mut widest = SIDE;
        let mut columns = [0; SIDE as usize];
        for down in 1..=SIDE {
            widest = (0..widest).take_while(|&column| bitmap.get(x + column, y + down - 1)).count() as u16;
            let mut gain = 0;
            for across in 1..=widest {
                columns[usize::from(across - 1)] +=
                    cells(x + across - 1, y + down - 1, 1, 1).filter(|&cell| !covered[cell]).count();
                gain += columns[usize::from(across - 1)];
                // A new size costs a frame of its own.
                let worth =
                    gain * if sizes[usize::from(across)][usize::from(down)] || across * down == 1 { 5 } else { 2 };
                if worth > best.0 {
                    best = (worth, across, down);
                }
            }
        }
        let (_, across, down) = best;
        cells(x, y, across, down).for_each(|cell| covered[cell] = true);
        sizes[usize::from(across)][usize::from(down)] = true;
        stamps.push(Stamp { x, y, width: across as u8, height: down as u8 });
    }
    stamps.sort_by_key(|stamp| (stamp.width, stamp.height));
    stamps
}

/// The shortest of the covers that start from each corner, across and down. It takes eight times as long.
pub(crate) fn fewest_bytes(bitmap: &Bitmap) -> Vec<Stamp> {
    let (width, height) = bitmap.size();
    let cover = |way: u8| {
        let original = |stamp: Stamp| {
            let Stamp { x, y, width: across, height: down } = if way & 4 == 0 {
                stamp
            } else {
                Stamp { x: stamp.y, y: stamp.x, width: stamp.height, height: stamp.width }
            };
            let (x, y) = (
                if way & 1 == 0 { x } else { width - x - u16::from(across) },
                if way & 2 == 0 { y } else { height - y - u16::from(down) },
            );
            Stamp { x, y, width: across, height: down }
        };
        let ink = |x, y| {
            let place = original(Stamp { x, y, width: 1, height: 1 });
            bitmap.get(place.x, place.y)
        };
        let mut all: Vec<Stamp> =
            stamps(&Bitmap::from_fn(if way & 4 == 0 { (width, height) } else { (height, width) }, ink))
                .into_iter()
                .map(original)
                .collect();
        all.sort_by_key(|stamp| (stamp.width, stamp.height));
        all
    };
    let bytes = |all: &Vec<Stamp>| {
        4 * all.len() + 10 * all.chunk_by(|one, other| (one.width, one.height) == (other.width, other.height)).count()
    };
    (0..8).map(cover).min_by_key(bytes).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stamps_cover_the_ink_and_nothing_else() {
        for (character, size) in [('ä', 8), ('Ж', 10), ('@', 32), ('█', 32)] {
            let glyph = dwin_ui_assets::builtin_glyph(character, size).unwrap();
            let stamps = if size == 32 { stamps(&glyph) } else { fewest_bytes(&glyph) };
            let inside = |x, y, stamp: &Stamp| {
                (stamp.x..stamp.x + u16::from(stamp.width)).contains(&x)
                    && (stamp.y..stamp.y + u16::from(stamp.height)).contains(&y)
            };
            assert_eq!(Bitmap::from_fn(glyph.size(), |x, y| stamps.iter().any(|stamp| inside(x, y, stamp))), glyph);
        }
    }
}
