//! The form of JPEG file that panels are known to decode.
//!
//! Every file in real asset sets is baseline, numbers its components from 1, and has its quantisation tables (DQT)
//! before its frame header (SOF). Common encoders differ on the last two, so [`PanelJpeg`] corrects them.

use core::ops::Range;

const START: [u8; 2] = [0xFF, 0xD8];
const BASELINE_FRAME: u8 = 0xC0;
const QUANTISATION_TABLES: u8 = 0xDB;
const SCAN: u8 = 0xDA;
/// Where the first component's id lies in each kind of header, and the bytes from one id to the next.
const FRAME_IDS: (usize, usize) = (10, 3);
const SCAN_IDS: (usize, usize) = (5, 2);

/// A baseline JPEG file, read in the form that panels take. It has the same length and the same pixels.
///
/// ```
/// use dwin_ui_protocol::jpeg::PanelJpeg;
///
/// assert!(PanelJpeg::new(b"not a picture").is_none());
/// ```
#[derive(Clone, Debug)]
pub struct PanelJpeg<'a> {
    file: &'a [u8],
    frame: Range<usize>,
    /// The end of the last quantisation table, or of the frame header if that comes later.
    tables_end: usize,
    scan: Range<usize>,
}

impl<'a> PanelJpeg<'a> {
    /// Returns `None` unless `file` starts as a baseline JPEG in grey or in YCbCr.
    pub fn new(file: &'a [u8]) -> Option<Self> {
        file.strip_prefix(&START)?;
        let mut start = START.len();
        let mut frame = None;
        let mut tables_end = 0;
        loop {
            let &[0xFF, marker, high, low] = file.get(start..)?.first_chunk()? else { return None };
            let end = if marker == 0xFF { start + 1 } else { start + 2 + usize::from(u16::from_be_bytes([high, low])) };
            match marker {
                BASELINE_FRAME => {
                    frame = Some(start..end);
                    tables_end = end;
                }
                QUANTISATION_TABLES => tables_end = end,
                SCAN => {
                    let jpeg = Self { file, frame: frame?, tables_end, scan: start..end };
                    return (end <= file.len() && !jpeg.frame_ids().eq(*b"RGB")).then_some(jpeg);
                }
                _ => {}
            }
            start = end;
        }
    }

    /// The bytes of the corrected file, from `offset` on.
    pub fn bytes_from(&self, offset: usize) -> impl Iterator<Item = u8> + '_ {
        (offset..self.file.len()).map(|index| self.renumbered(self.source_of(index)))
    }

    /// Whether the file needed no correction.
    pub fn is_unchanged(&self) -> bool {
        self.bytes_from(0).take(self.scan.end).eq(self.file.iter().copied().take(self.scan.end))
    }

    /// Where a byte of the corrected file comes from, now that the frame header follows the tables.
    fn source_of(&self, index: usize) -> usize {
        let moved_frame = self.tables_end - self.frame.len();
        if (self.frame.start..moved_frame).contains(&index) {
            index + self.frame.len()
        } else if (moved_frame..self.tables_end).contains(&index) {
            self.frame.start + index - moved_frame
        } else {
            index
        }
    }

    fn renumbered(&self, index: usize) -> u8 {
        let byte = self.file.get(index).copied().unwrap_or(0);
        if !self.is_id(index, &self.frame, FRAME_IDS) && !self.is_id(index, &self.scan, SCAN_IDS) {
            return byte;
        }
        self.frame_ids().zip(1..=u8::MAX).find(|&(id, _)| id == byte).map_or(byte, |(_, number)| number)
    }

    fn is_id(&self, index: usize, header: &Range<usize>, (first, step): (usize, usize)) -> bool {
        // The count of components comes just before the first id.
        let count = self.file.get(header.start + first - 1).map_or(0, |&count| usize::from(count));
        let offset = index.wrapping_sub(header.start + first);
        header.contains(&index) && offset < count * step && offset.is_multiple_of(step)
    }

    fn frame_ids(&self) -> impl Iterator<Item = u8> + '_ {
        let ids = self.file.get(self.frame.start + FRAME_IDS.0..self.frame.end).unwrap_or_default();
        ids.iter().copied().step_by(FRAME_IDS.1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: &[u8] = b"\xFF\xDB\x00\x04\x00\x07";

    fn file(ids: [u8; 3], frame_first: bool) -> [u8; 44] {
        let [y, cb, cr] = ids;
        let frame = [0xFF, 0xC0, 0, 17, 8, 0, 1, 0, 2, 3, y, 0x22, 0, cb, 0x11, 1, cr, 0x11, 1];
        let scan = [0xFF, 0xDA, 0, 12, 3, y, 0, cb, 0x11, cr, 0x11, 0, 63, 0, 2, 0xFF, 0xD9];
        let (first, second) = if frame_first { (&frame[..], TABLE) } else { (TABLE, &frame[..]) };
        let mut bytes = START.iter().chain(first).chain(second).chain(&scan);
        core::array::from_fn(|_| *bytes.next().unwrap())
    }

    #[test]
    fn ids_count_from_one_and_the_tables_come_first() {
        let wanted = file([1, 2, 3], false);
        for (ids, frame_first) in [([0, 1, 2], true), ([0, 1, 2], false), ([1, 2, 3], true), ([1, 2, 3], false)] {
            let given = file(ids, frame_first);
            let jpeg = PanelJpeg::new(&given).unwrap();
            assert!(jpeg.bytes_from(0).eq(wanted));
            assert_eq!(jpeg.is_unchanged(), given == wanted);
        }
    }

    #[test]
    fn rgb_and_a_cut_header_are_refused() {
        assert!(PanelJpeg::new(&file(*b"RGB", false)).is_none());
        assert!((0..41).all(|length| PanelJpeg::new(&file([1, 2, 3], true)[..length]).is_none()));
    }
}
