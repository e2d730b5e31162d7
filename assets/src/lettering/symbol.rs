//! The Lucide icons, by name.

use std::sync::LazyLock;

use lucide_icons::Icon;

use super::Face;
use crate::Mask;

/// The font that holds the symbols.
pub const SYMBOL_FONT: &[u8] = lucide_icons::LUCIDE_FONT_BYTES;

/// The name of each symbol and its character in [`SYMBOL_FONT`], in order of name.
pub fn symbol_names() -> &'static [(String, char)] {
    static NAMES: LazyLock<Vec<(String, char)>> = LazyLock::new(|| {
        let named = |character: char| Some((Icon::try_from(character).ok()?.to_string(), character));
        let mut names: Vec<_> = ('\u{E000}'..='\u{F8FF}').filter_map(named).collect();
        names.sort();
        names
    });
    &NAMES
}

/// A symbol in a square of this side.
pub fn symbol(name: &str, side: u16) -> Option<Mask> {
    static FACE: LazyLock<Option<Face>> = LazyLock::new(|| Face::built_in(SYMBOL_FONT));
    let face = FACE.as_ref()?;
    let glyph = face.glyph(Icon::try_from(name).ok()?.into())?;
    let mut mask = Mask::new((side, side));
    let size = f32::from(side);
    face.outline(glyph, size, 0.0, face.extent().0 * size)?.draw(&mut mask, 0);
    Some(mask)
}
