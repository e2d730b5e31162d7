//! Drawing targets on DGUS. It cannot paint and forget, so each rectangle is added to one long list of fills.

use dwin_ui_protocol::Frame;
use dwin_ui_protocol::dgus::system::Setting;
use dwin_ui_protocol::dgus::{Command, FILLER, MAX_WRITE};

use super::retained::{DRAWING, DRAWING_FILLS, DRAWING_PAGE, END, FILL_WORDS, FILLS, each_fill, fill_words};
use crate::wire::{Op, Wire};

pub(crate) fn send(wire: &mut Wire<'_>, op: &Op<'_>) {
    match *op {
        Op::Resync => wire.frame(&FILLER, 0),
        Op::Rotate(_) => {
            wire.held.listed = 0;
            wire.held.is_full = false;
            write(wire, DRAWING, &[FILLS, 0, END]);
            set(wire, Setting::Page(DRAWING_PAGE));
        }
        Op::Backlight(level) => set(wire, Setting::Backlight(wire.profile.model.backlight_level(level))),
        // The count shows all that was added, at once.
        Op::Update => write(wire, DRAWING + 1, &[wire.held.listed.min(DRAWING_FILLS)]),
        Op::Fill { area, color } if area == wire.screen => {
            let [left, top, right, bottom, color] = fill_words(area, color);
            wire.held.listed = 1;
            wire.held.is_full = false;
            write(wire, DRAWING, &[FILLS, 1, left, top, right, bottom, color, END]);
        }
        _ => {
            let mut words = [END; MAX_WRITE];
            let mut length = 0;
            each_fill(op, &mut |area, color| {
                if length + FILL_WORDS >= MAX_WRITE {
                    append(wire, &mut words[..=length]);
                    length = 0;
                }
                words[length..][..FILL_WORDS].copy_from_slice(&fill_words(area, color));
                length += FILL_WORDS;
            });
            append(wire, &mut words[..=length]);
        }
    }
}

/// Adds those of some fills that have room. The word after them is for the list's end.
fn append(wire: &mut Wire<'_>, words: &mut [u16]) {
    let listed = wire.held.listed;
    let count = (words.len() / FILL_WORDS) as u16;
    let length = usize::from(count.min(DRAWING_FILLS.saturating_sub(listed))) * FILL_WORDS;
    wire.held.listed = listed.saturating_add(count);
    wire.held.is_full = wire.held.listed > DRAWING_FILLS;
    if length > 0 {
        words[length] = END;
        write(wire, DRAWING + 2 + listed * FILL_WORDS as u16, &words[..=length]);
    }
}

fn set(wire: &mut Wire<'_>, setting: Setting) {
    setting.encode(wire.profile.checksum, &mut Frame::new()).into_iter().for_each(|frame| wire.frame(frame, 0));
}

fn write(wire: &mut Wire<'_>, address: u16, words: &[u16]) {
    let bytes: heapless::Vec<[u8; 2], MAX_WRITE> =
        words.iter().take(MAX_WRITE).map(|word| word.to_be_bytes()).collect();
    let command = Command::Write { address, data: bytes.as_flattened() };
    command.encode(wire.profile.checksum, &mut Frame::new()).into_iter().for_each(|frame| wire.frame(frame, 0));
}
