//! The controls of the pages, and where their variables lie. Panels hold these pages, so any change here needs a new
//! [`SIGNATURE`].

use alloc::vec::Vec;

use dwin_ui_protocol::dgus::system::USER;
use dwin_ui_protocol::{Area, Model};
use dwin_ui_scene::Rect;

use super::Image;
use super::allocate::Allocation;
use super::flatten::Piece;

/// Where the link leaves its sentinel.
pub(crate) const SENTINEL_ADDRESS: u16 = USER;
/// A panel that holds the pages has [`SIGNATURE`] here from power-on.
pub const SIGNATURE_ADDRESS: u16 = USER + 0x10;
/// "dwin", and the version of the pages.
pub const SIGNATURE: [u16; 4] = [USER + 8, 0x6477, 0x696E, 1];
/// The banks start here. So does the list of a drawing target, which no program uses beside them.
pub(crate) const DRAWING: u16 = USER + 0x40;
/// How many rectangles a drawing target can show.
pub const DRAWING_FILLS: u16 = 12_000;

/// The page at power-on, which shows only its background. Four for the banks follow.
pub(crate) const BLANK_PAGE: u16 = 0;
pub(crate) const DRAWING_PAGE: u16 = 5;

/// The commands of a graphics control's list, and the first words that end it or skip an item.
pub(crate) const FILLS: u16 = 4;
const COPIES: u16 = 6;
pub(crate) const END: u16 = 0xFF00;
const SKIP: u16 = 0xFE00;
pub(crate) const FILL_WORDS: usize = 5;

/// A text's slot holds its characters, which end where its descriptor starts. So a text that changes and moves takes
/// one short write.
const TEXT_DESCRIPTOR: u16 = 34;
const TEXT_BYTES: u16 = 2 * (TEXT_DESCRIPTOR - 2);
/// An icon's slot holds its descriptor and then its value, and a JPEG's its descriptor and then its file.
const ICON_VALUE: u16 = 10;
const JPEG_FILE: u16 = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    Fill,
    Copy,
    Jpeg,
    Icon,
    Text,
}

/// The kind of each pool from the bottom up, and its size on the small pages and on the large. Most scenes fit the
/// small, which have fewer unused controls to hide and to heal.
#[rustfmt::skip]
pub(super) const POOLS: [(Kind, [u16; 2]); 28] = {
    use Kind::{Copy, Fill, Icon, Jpeg, Text};
    [
        (Copy, [1, 1]),
        (Fill, [1100, 1100]), (Jpeg, [0, 1]), (Copy, [32, 32]), (Icon, [12, 32]), (Text, [24, 64]),
        (Fill, [800, 800]), (Copy, [0, 16]), (Icon, [2, 8]), (Text, [16, 32]),
        (Fill, [400, 400]), (Copy, [0, 8]), (Icon, [0, 4]), (Text, [0, 16]),
        (Fill, [0, 200]), (Copy, [0, 8]), (Icon, [0, 4]), (Text, [0, 8]),
        (Fill, [0, 150]), (Icon, [0, 2]), (Text, [0, 4]),
        (Fill, [0, 150]), (Icon, [0, 2]), (Text, [0, 4]),
        (Fill, [0, 100]), (Icon, [0, 2]), (Text, [0, 4]),
        (Fill, [0, 100]),
    ]
};

impl Kind {
    const fn slot_words(self) -> u16 {
        match self {
            Self::Fill => FILL_WORDS as u16,
            Self::Copy => 7,
            Self::Jpeg => JPEG_FILE + 2 + Model::DGUS2.max_jpeg / 2,
            Self::Icon => 16,
            Self::Text => 48,
        }
    }

    /// The command of its list, unless each of its slots is a control.
    const fn command(self) -> Option<u16> {
        match self {
            Self::Fill => Some(FILLS),
            Self::Copy => Some(COPIES),
            _ => None,
        }
    }
}

/// The words of the first `count` pools. Each starts at an even address.
const fn words_before(count: usize) -> u16 {
    let Some(last) = count.checked_sub(1) else { return 0 };
    let (kind, [_, size]) = POOLS[last];
    words_before(last) + (4 + size * kind.slot_words()).next_multiple_of(2)
}

const BANK_WORDS: u16 = words_before(POOLS.len());
const _: () = assert!(DRAWING as u32 + 2 * (BANK_WORDS as u32) < 0xFFFF);

fn pools(bank: usize, is_large: bool) -> impl Iterator<Item = (usize, Kind, u16, u16)> {
    let pool = move |(index, (kind, sizes)): (usize, (Kind, [u16; 2]))| {
        (index, kind, DRAWING + bank as u16 * BANK_WORDS + words_before(index), sizes[usize::from(is_large)])
    };
    POOLS.into_iter().enumerate().map(pool).filter(|&(.., size)| size > 0)
}

pub(super) fn page(bank: usize, is_large: bool) -> u16 {
    1 + bank as u16 + 2 * u16::from(is_large)
}

/// A control's type, and its descriptor for a slot at `start` that shows `piece`, or else nothing.
fn descriptor(kind: Kind, start: u16, piece: Option<&Piece>, right: u16) -> (u8, Vec<u16>) {
    let (Area { start: at, end }, words) =
        piece.map_or((Area::new(0, 0, 7, 15), &[0; 2][..]), |piece| (piece.area(), &piece.words));
    let (width, height) = (end.x - at.x + 1, end.y - at.y + 1);
    match kind {
        Kind::Icon => (0x00, [start + ICON_VALUE, at.x, at.y, 1, 1, words[0], words[0], words[1], 0, 8].into()),
        Kind::Jpeg => (0x08, [start + JPEG_FILE, at.x, at.y, width, height, 0xFF01, 0].into()),
        // Font 0 at a fixed pitch, in the encoding with which shipped projects show ASCII.
        _ => {
            let text = start + TEXT_DESCRIPTOR - words.len() as u16;
            let most = piece.map_or(0, |_| TEXT_BYTES);
            (0x11, [text, at.x, at.y, words[0], at.x, at.y, right, end.y, most, 0, height * 0x0101, 0x8100, 0].into())
        }
    }
}

/// The words that make a bank show an allocation.
pub(super) fn image(allocation: &Allocation, bank: usize, screen: Rect) -> Image {
    let mut image = Image::new();
    let mut put = |start: u16, words: &[u16]| image.extend((start..).zip(words.iter().copied()));
    for (pool, kind, start, size) in pools(bank, allocation.is_large) {
        let slots = allocation.slots(pool);
        let step = kind.slot_words();
        if let Some(command) = kind.command() {
            put(start, &[command, slots.len() as u16]);
            for (start, slot) in (start + 2..).step_by(step.into()).zip(slots) {
                put(start, slot.as_ref().map_or(&[SKIP], |piece| &piece.words));
            }
            put(start + 2 + step * slots.len() as u16, &[END]);
            continue;
        }
        for index in 0..size {
            let start = start + step * index;
            let piece = slots.get(usize::from(index)).and_then(Option::as_ref);
            let descriptor = || descriptor(kind, start, piece, screen.right as u16 - 1).1;
            match (kind, piece) {
                (Kind::Icon, None) => put(start + ICON_VALUE, &[0]),
                (Kind::Icon, Some(_)) => put(start, &[&descriptor()[..], &[1]].concat()),
                (Kind::Jpeg, None) => put(start + JPEG_FILE, &[0]),
                (Kind::Jpeg, Some(Piece { words, .. })) => {
                    put(start, &descriptor());
                    // The guide counts words here, and shipped firmware bytes.
                    put(start + JPEG_FILE, &[&[0x5AA5, 2 * words.len() as u16], &words[..]].concat());
                }
                (_, None) => put(start + TEXT_DESCRIPTOR + 8, &[0]),
                (_, Some(Piece { words, .. })) => {
                    put(
                        start + TEXT_DESCRIPTOR - words.len() as u16,
                        &[&words[1..], &[0xFFFF], &descriptor()].concat(),
                    );
                }
            }
        }
    }
    image
}

/// The records of each page of `14ShowFile.bin`, for a screen of this size as it is mounted.
pub fn pages((width, height): (u16, u16)) -> Vec<Vec<[u8; 32]>> {
    let record = |kind: u8, pointer: u16, descriptor: &[u16]| {
        let head = [0x5A00 | u16::from(kind), pointer, descriptor.len() as u16];
        let mut record = [0; 32];
        let bytes = head.iter().chain(descriptor).flat_map(|word| word.to_be_bytes());
        record.iter_mut().zip(bytes).for_each(|(place, byte)| *place = byte);
        record
    };
    let (right, bottom) = (width.saturating_sub(1), height.saturating_sub(1));
    let list = |start: u16| record(0x21, 0xFFFF, &[start, 0, 0, right, bottom, 0, 0, 0]);
    let bank = |bank: usize, is_large: bool| {
        let mut records = Vec::new();
        for (_, kind, start, size) in pools(bank, is_large) {
            let control = |index: u16| {
                let start = start + kind.slot_words() * index;
                let (code, descriptor) = descriptor(kind, start, None, right);
                record(code, start + if kind == Kind::Text { TEXT_DESCRIPTOR } else { 0 }, &descriptor)
            };
            if kind.command().is_some() { records.push(list(start)) } else { records.extend((0..size).map(control)) }
        }
        records
    };
    // A text of no length shows nothing, but the panel copies its descriptor to its variables.
    let signature = record(0x11, SIGNATURE_ADDRESS, &[&SIGNATURE[..], &[0; 9]].concat());
    [[signature].into(), bank(0, false), bank(1, false), bank(0, true), bank(1, true), [list(DRAWING)].into()].into()
}
