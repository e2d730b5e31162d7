//! Scenes on a DGUS panel, which keeps no pixels but paints lists from its variables.
//!
//! The panel is given [`pages`] once. They hold pools of general controls, in layers, over two banks of variables. A
//! change that fits one frame is written to the bank that is shown. Any other goes to the hidden bank, and then the
//! page changes, so nothing is ever seen half written.

mod allocate;
mod flatten;
mod layout;

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::Profile;
use crate::family::{DisplayList, Knowledge, Request};
use allocate::Allocation;
use dwin_ui_protocol::Frame;
use dwin_ui_protocol::dgus::system::Setting;
use dwin_ui_protocol::dgus::{Command, FILLER, MAX_WRITE};
pub(crate) use flatten::{each_fill, fill_words};
pub(crate) use layout::{DRAWING, DRAWING_PAGE, END, FILL_WORDS, FILLS, SENTINEL_ADDRESS};
pub use layout::{DRAWING_FILLS, SIGNATURE, SIGNATURE_ADDRESS, pages};

/// A gap of so many words costs no more than a new frame.
const GAP: u16 = 3;
/// Healing sends the page and the brightness again after so many bytes.
const SETTINGS_EVERY: usize = 1000;

/// The words that matter in a bank, in order of address.
type Image = Vec<(u16, u16)>;

/// What a panel's variables hold once `frames` have gone.
#[derive(Clone, Debug)]
pub(crate) struct Variables {
    banks: [Image; 2],
    shown: usize,
    allocation: Allocation,
    frames: VecDeque<Vec<u8>>,
    overflow: usize,
    /// The address that healing has come to, and its bytes since the settings.
    cursor: u16,
    repeated: usize,
}

impl DisplayList for Variables {
    const UNKNOWN: Self = Self {
        banks: [Vec::new(), Vec::new()],
        shown: 0,
        allocation: Allocation::EMPTY,
        frames: VecDeque::new(),
        overflow: 0,
        cursor: 0,
        repeated: 0,
    };

    fn plan(&mut self, &Request { job, profile, screen, knowledge, backlight }: &Request<'_>) {
        if knowledge >= Knowledge::Framing {
            *self = Self::UNKNOWN;
            self.frames.extend((knowledge == Knowledge::Nothing).then(|| FILLER.into()));
            self.frames.push_back(setting(Setting::Page(layout::BLANK_PAGE), profile));
        }
        self.frames.extend(backlight.map(|level| brightness(level, profile)));
        let shown = self.shown;
        let hidden = 1 - self.shown;
        if knowledge != Knowledge::All {
            self.banks[hidden] = Vec::new();
            self.allocation = Allocation::EMPTY;
        }
        let (pieces, dropped) = flatten::flatten(job, profile, screen);
        let (allocation, unplaced) = self.allocation.next(&pieces);
        let may_stay = knowledge == Knowledge::All && allocation.is_large == self.allocation.is_large;
        self.allocation = allocation;
        self.overflow = dropped + unplaced;

        let [here, there] = [shown, hidden].map(|bank| layout::image(&self.allocation, bank, screen));
        let mut turning = writes(&there, &self.banks[hidden], GAP, profile);
        turning.push(setting(Setting::Page(layout::page(hidden, self.allocation.is_large)), profile));
        let direct = writes(&here, &self.banks[shown], MAX_WRITE as u16, profile);
        let bytes = |frames: &[Vec<u8>]| frames.iter().map(Vec::len).sum::<usize>();
        if may_stay && direct.len() <= 1 && bytes(&direct) <= bytes(&turning) {
            self.banks[shown] = here;
            self.frames.extend(direct);
        } else {
            self.banks[hidden] = there;
            self.shown = hidden;
            self.frames.extend(turning);
        }
    }

    fn front(&self) -> Option<&[u8]> {
        self.frames.front().map(Vec::as_slice)
    }

    fn pop_front(&mut self) {
        self.frames.pop_front();
    }

    fn heal(&mut self, profile: &Profile, backlight: u8, send: &mut dyn FnMut(&[u8])) {
        send(&self.next_repeat(profile, backlight));
    }

    fn take_overflow(&mut self) -> usize {
        core::mem::take(&mut self.overflow)
    }
}

impl Variables {
    /// A frame that says again what the panel should hold already. They go round both banks.
    fn next_repeat(&mut self, profile: &Profile, backlight: u8) -> Vec<u8> {
        let rest = self.banks.iter().map(|bank| &bank[bank.partition_point(|&(address, _)| address < self.cursor)..]);
        let image = rest.chain(self.banks.iter().map(Vec::as_slice)).find(|image| !image.is_empty());
        let Some(image) = image.filter(|_| self.repeated < SETTINGS_EVERY) else {
            self.repeated = 0;
            let page = setting(Setting::Page(layout::page(self.shown, self.allocation.is_large)), profile);
            return [page, brightness(backlight, profile)].concat();
        };
        let (first, last) = span(&mut image.iter().map(|&(address, _)| address).peekable(), GAP).unwrap_or_default();
        let frame = write(image, first, last, profile);
        self.cursor = last + 1;
        self.repeated += frame.len();
        frame
    }
}

fn setting(setting: Setting, profile: &Profile) -> Vec<u8> {
    setting.encode(profile.checksum, &mut Frame::new()).unwrap_or_default().into()
}

fn brightness(level: u8, profile: &Profile) -> Vec<u8> {
    setting(Setting::Backlight(profile.model.backlight_level(level).min(100)), profile)
}

fn word_at(image: &[(u16, u16)], address: u16) -> Option<u16> {
    image.binary_search_by_key(&address, |&(address, _)| address).ok().map(|index| image[index].1)
}

/// The first and last of the next addresses that one frame can reach, across gaps of up to `gap` words.
fn span(addresses: &mut core::iter::Peekable<impl Iterator<Item = u16>>, gap: u16) -> Option<(u16, u16)> {
    let first = addresses.next()?;
    let mut last = first;
    while let Some(next) = addresses.next_if(|&next| next - last <= gap + 1 && usize::from(next - first) < MAX_WRITE) {
        last = next;
    }
    Some((first, last))
}

fn write(image: &[(u16, u16)], first: u16, last: u16, profile: &Profile) -> Vec<u8> {
    let data: Vec<u8> = (first..=last).flat_map(|address| word_at(image, address).unwrap_or(0).to_be_bytes()).collect();
    Command::Write { address: first, data: &data }
        .encode(profile.checksum, &mut Frame::new())
        .unwrap_or_default()
        .into()
}

fn writes(wanted: &Image, held: &Image, gap: u16, profile: &Profile) -> Vec<Vec<u8>> {
    let changed = wanted.iter().filter(|&&(address, word)| word_at(held, address) != Some(word));
    let mut addresses = changed.map(|&(address, _)| address).peekable();
    core::iter::from_fn(|| span(&mut addresses, gap)).map(|(first, last)| write(wanted, first, last, profile)).collect()
}
