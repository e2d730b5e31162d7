//! The two files that say what a DGUS page shows and where it can be touched.

use crate::Error;

const MAGIC: &[u8] = b"\x14DGUS_2\x10";
const DIRECTORY: usize = 0x10;
const RECORDS: usize = 0x4000;
const MAX_PAGES: usize = (RECORDS - DIRECTORY) / 4;
/// A touch zone is made of blocks of this many words.
const BLOCK_WORDS: usize = 8;
const END: [u8; 32] = [0xFF; 32];

/// `14ShowFile.bin`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PageFile {
    /// The controls of each page, in painting order. A record is 0x5A, its type, its descriptor's address, that one's
    /// length in words, and the descriptor.
    pub pages: Vec<Vec<[u8; 32]>>,
}

impl PageFile {
    /// Reads the file.
    pub fn parse(file: &[u8]) -> Result<Self, Error> {
        if !file.starts_with(MAGIC) {
            return Err(Error::new("is not a page file of DGUS II, which starts with 14 and DGUS_2"));
        }
        let short = || Error::new(format!("is cut short at {} bytes", file.len()));
        let directory =
            file.get(DIRECTORY..RECORDS).filter(|_| file.ends_with(&END)).ok_or_else(short)?.as_chunks::<4>().0;
        // A file may say that its highest page is lower than the last that has controls.
        let used = directory.iter().rposition(|&[count, ..]| count > 0).unwrap_or(0);
        let highest = usize::from(u16::from_be_bytes([file[8], file[9]])).max(used);
        let entries =
            directory.get(..=highest).ok_or_else(|| Error::new(format!("has more than {MAX_PAGES} pages")))?;
        let page = |(page, &[count, high, middle, low]): (usize, &[u8; 4])| {
            let rest = file.get(u32::from_be_bytes([0, high, middle, low]) as usize..).unwrap_or_default();
            let records = rest.as_chunks::<32>().0.get(..count.into());
            let records = records.filter(|records| records.iter().all(|record| record[0] == 0x5A));
            records.map(<[_]>::to_vec).ok_or_else(|| Error::new(format!("page {page} points to no controls")))
        };
        Ok(Self { pages: entries.iter().enumerate().map(page).collect::<Result<_, _>>()? })
    }

    /// Writes the file. No real one is known to pass 64 KiB, so more is refused.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let too_many = || Error::new(format!("a page file holds {MAX_PAGES} pages of 255 controls, and 1,535 in all"));
        let highest = Some(self.pages.len().saturating_sub(1)).filter(|&page| page < MAX_PAGES).ok_or_else(too_many)?;
        let mut file = [MAGIC, &(highest as u16).to_be_bytes(), &[0; 6]].concat();
        let mut offset = RECORDS;
        for count in (0..MAX_PAGES).map(|page| self.pages.get(page).map_or(0, Vec::len)) {
            let (count, start) = u8::try_from(count).ok().zip(u16::try_from(offset).ok()).ok_or_else(too_many)?;
            file.extend([[count, 0], start.to_be_bytes()].as_flattened());
            offset += 32 * usize::from(count);
        }
        file.extend(self.pages.iter().flatten().chain([&END]).flatten());
        Ok(file)
    }
}

/// `13TouchFile.bin`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TouchFile {
    /// The words of each zone: its page, its corners, the next page, the page of its pressed look, and its code. A
    /// code from 0xFD00 to 0xFEFF names a type of control, whose own words follow.
    pub zones: Vec<Vec<u16>>,
}

impl TouchFile {
    /// Reads the file.
    pub fn parse(file: &[u8]) -> Result<Self, Error> {
        let mut zones = Vec::new();
        let mut rest = file.as_chunks::<2>().0;
        while rest.first() != Some(&[0xFF; 2]) {
            let words = match rest.get(7) {
                Some(&[0xFD | 0xFE, kind]) => zone_words(kind).unwrap_or_else(|| measured_words(rest)),
                _ => BLOCK_WORDS,
            };
            let zone =
                rest.split_off(..words).ok_or_else(|| Error::new(format!("is cut short in zone {}", zones.len())))?;
            zones.push(zone.iter().copied().map(u16::from_be_bytes).collect());
        }
        Ok(Self { zones })
    }

    /// The index and type of each zone whose type no guide describes.
    pub fn unknown_zones(&self) -> impl Iterator<Item = (usize, u8)> {
        self.zones.iter().enumerate().filter_map(|(index, zone)| match zone.get(7)?.to_be_bytes() {
            [0xFD | 0xFE, kind] if zone_words(kind).is_none() => Some((index, kind)),
            _ => None,
        })
    }

    /// Writes the file.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.zones.iter().flatten().chain(&[0xFFFF]).flat_map(|word| word.to_be_bytes()).collect()
    }
}

/// The length of a zone of a known type.
fn zone_words(kind: u8) -> Option<usize> {
    match kind {
        0x02 | 0x03 | 0x05 | 0x0A..=0x0D => Some(2 * BLOCK_WORDS),
        0x01 | 0x08 | 0x09 => Some(3 * BLOCK_WORDS),
        0x00 | 0x06 => Some(4 * BLOCK_WORDS),
        _ => None,
    }
}

/// The length of the zone that `words` start with. In every known type, each block after the first starts with 0xFE.
fn measured_words(words: &[[u8; 2]]) -> usize {
    let further = words.iter().step_by(BLOCK_WORDS).skip(1).take_while(|word| word[0] == 0xFE);
    (1 + further.count()) * BLOCK_WORDS
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zones_of_every_type_keep_their_neighbours_whole() {
        let zone = |kind: u16, blocks: usize| {
            let mut words = vec![1, 10, 10, 90, 90, 0xFF00, 0xFF00, 0xFE00 | kind];
            words.extend([0xFE20, 0, 0, 0, 0, 0, 0, 0].repeat(blocks - 1));
            words
        };
        let zones = [(0x09, 3), (0x0A, 2), (0x0C, 2), (0x0D, 2), (0x77, 4), (0x05, 2)];
        let file = TouchFile { zones: zones.map(|(kind, blocks)| zone(kind, blocks)).into() };
        assert_eq!(TouchFile::parse(&file.to_bytes()).as_ref(), Ok(&file));
        assert_eq!(Vec::from_iter(file.unknown_zones()), [(4, 0x77)]);
    }
}
