//! Cuts captured bytes into frames, and notes the place of what is not one.

use dwin_ui::protocol::{Family, HEAD, MAX_FRAME, TAIL, Traits};

use super::{Capture, Entry, MAX_WARNINGS, Place};

pub struct Framer {
    traits: &'static Traits,
    /// The unfinished frame, and where it starts.
    frame: Vec<u8>,
    start: Place,
    /// The current run of bytes that belong to no frame.
    stray: Option<(Place, usize)>,
    stray_runs: usize,
    capture: Capture,
}

impl Framer {
    pub fn new(family: Family) -> Self {
        let capture = Capture { entries: Vec::new(), frames: Vec::new(), warnings: Vec::new() };
        Self { traits: family.traits(), frame: Vec::new(), start: Place::Byte(0), stray: None, stray_runs: 0, capture }
    }

    /// The bytes that start a frame.
    pub fn head(&self) -> &'static [u8] {
        self.traits.head
    }

    pub fn is_inside_frame(&self) -> bool {
        !self.frame.is_empty()
    }

    pub fn push(&mut self, byte: u8, place: Place) {
        if self.head().get(self.frame.len()).is_some_and(|&wanted| wanted != byte) {
            self.drop_frame();
            if byte != self.head()[0] {
                return self.add_stray(place, 1);
            }
        }
        if self.frame.is_empty() {
            self.start = place;
        }
        self.frame.push(byte);
        // A tail is looked for only at the end, so that a long frame is not searched again for each byte.
        let is_whole = match self.traits.head {
            [HEAD] => self.frame.ends_with(&TAIL),
            _ => (self.traits.frame_length)(&self.frame) == Some(self.frame.len()),
        };
        if is_whole {
            self.end_frame();
        } else if self.traits.head == [HEAD] && self.frame.len() == MAX_FRAME {
            self.drop_frame();
        }
    }

    pub fn step(&mut self, line: &str) {
        self.capture.entries.push(Entry::Step(line.into()));
    }

    pub fn finish(mut self) -> Capture {
        self.report_stray();
        if self.stray_runs > MAX_WARNINGS {
            let more = self.stray_runs - MAX_WARNINGS;
            self.capture
                .warnings
                .push((self.start, format!("before here, {more} more runs of stray bytes are skipped")));
        }
        if self.is_inside_frame() {
            let warning = format!("the last {} bytes are not a whole frame", self.frame.len());
            self.capture.warnings.push((self.start, warning));
        }
        self.capture
    }

    fn end_frame(&mut self) {
        self.report_stray();
        self.capture.frames.push(self.start);
        match self.capture.entries.last_mut() {
            Some(Entry::Sent(earlier)) => earlier.append(&mut self.frame),
            _ => self.capture.entries.push(Entry::Sent(std::mem::take(&mut self.frame))),
        }
    }

    fn drop_frame(&mut self) {
        if self.is_inside_frame() {
            self.add_stray(self.start, self.frame.len());
            self.frame.clear();
        }
    }

    fn add_stray(&mut self, place: Place, count: usize) {
        self.stray.get_or_insert((place, 0)).1 += count;
    }

    fn report_stray(&mut self) {
        let Some((place, count)) = self.stray.take() else { return };
        self.stray_runs += 1;
        if self.stray_runs <= MAX_WARNINGS {
            self.capture.warnings.push((place, format!("stray bytes, {count} in all, belong to no frame")));
        }
    }
}
