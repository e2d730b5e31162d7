//! Gives a baseline JPEG the Huffman tables that suit it best. Its pixels stay the same.
//!
//! A word's picture is so small that the usual tables are a third of its file. The encoder can optimise them too, but
//! then writes a scan for each component, which no panel is known to take.

mod bits;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use bits::{BitReader, BitWriter};

const TABLES: u8 = 0xC4;
const SCAN: u8 = 0xDA;
const LONGEST_CODE: usize = 16;
/// The tables of each block of a 4:2:0 unit: four of brightness and two of colour.
const BLOCKS: [u8; 6] = [0, 0, 0, 0, 1, 1];
/// Added to a table's number for the one that codes all but a block's first coefficient.
const AC: u8 = 0x10;

/// How many codes have each length, and their symbols in order.
struct Table {
    counts: [u8; LONGEST_CODE],
    symbols: Vec<u8>,
}

impl Table {
    /// For each symbol, the length of its code and that code.
    fn codes(&self) -> [(usize, u32); 256] {
        let mut codes = [(0, 0); 256];
        let mut symbols = self.symbols.iter();
        let mut code = 0;
        for (length, count) in (1..).zip(self.counts) {
            for &symbol in symbols.by_ref().take(count.into()) {
                codes[usize::from(symbol)] = (length, code);
                code += 1;
            }
            code <<= 1;
        }
        codes
    }

    /// The codes of one length are consecutive numbers, which follow those of the length before.
    fn read_symbol(&self, bits: &mut BitReader<'_>) -> Option<u8> {
        let mut rank = 0;
        let mut shorter = 0;
        for count in self.counts.map(usize::from) {
            rank = 2 * rank + bits.read(1)? as usize;
            if rank < count {
                return self.symbols.get(shorter + rank).copied();
            }
            rank -= count;
            shorter += count;
        }
        None
    }

    /// The shortest code for symbols that come so often, unless it needs codes that are too long.
    fn optimal(frequencies: &[usize; 256]) -> Option<Self> {
        let used = (0u16..).zip(*frequencies).filter(|&(_, count)| count > 0);
        // No code may be all ones, so a symbol that never comes takes that one.
        let leaf = |(symbol, count)| Reverse((count, vec![(0usize, symbol)]));
        let mut trees: BinaryHeap<_> = used.chain([(u16::MAX, 0)]).map(leaf).collect();
        while trees.len() > 1 {
            let (Reverse(one), Reverse(other)) = (trees.pop()?, trees.pop()?);
            let deeper = one.1.into_iter().chain(other.1).map(|(depth, symbol)| (depth + 1, symbol));
            trees.push(Reverse((one.0 + other.0, deeper.collect())));
        }
        let Reverse((_, mut leaves)) = trees.pop()?;
        leaves.sort_unstable();
        leaves.pop().filter(|&(_, symbol)| symbol == u16::MAX)?;
        let mut counts = [0; LONGEST_CODE];
        for &(length, _) in &leaves {
            *counts.get_mut(length - 1)? += 1;
        }
        Some(Self { counts, symbols: leaves.iter().map(|&(_, symbol)| symbol as u8).collect() })
    }
}

/// A symbol of a scan, and the bits that follow its code.
struct Token {
    table: u8,
    symbol: u8,
    extra: u32,
}

fn extra_bits(symbol: u8) -> usize {
    usize::from(symbol & 15)
}

fn read_scan(data: &[u8], units: usize, tables: &BTreeMap<u8, Table>) -> Option<Vec<Token>> {
    let mut bits = BitReader::new(data);
    let mut read = |table: u8| {
        let symbol = tables.get(&table)?.read_symbol(&mut bits)?;
        Some(Token { table, symbol, extra: bits.read(extra_bits(symbol))? })
    };
    let mut tokens = Vec::new();
    for table in std::iter::repeat_n(BLOCKS, units).flatten() {
        tokens.push(read(table)?);
        let mut coefficient = 1;
        while coefficient < 64 {
            let token = read(AC + table)?;
            let is_end_of_block = token.symbol == 0;
            coefficient += if is_end_of_block { 64 } else { (token.symbol >> 4) + 1 };
            tokens.push(token);
        }
    }
    Some(tokens)
}

fn write_scan(tokens: &[Token], tables: &BTreeMap<u8, Table>) -> Vec<u8> {
    let codes: BTreeMap<u8, _> = tables.iter().map(|(&id, table)| (id, table.codes())).collect();
    let mut bits = BitWriter::default();
    for token in tokens {
        let (length, code) = codes[&token.table][usize::from(token.symbol)];
        bits.write(length, code);
        bits.write(extra_bits(token.symbol), token.extra);
    }
    bits.finish()
}

fn segment(marker: u8, body: &[u8]) -> Vec<u8> {
    [&[0xFF, marker][..], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
}

/// Takes a file from our own encoder, which is 4:2:0 and has one table in each segment.
pub(crate) fn optimized(file: &[u8], (width, height): (u16, u16)) -> Option<Vec<u8>> {
    let (start, mut rest) = file.split_at_checked(2)?;
    let mut output = start.to_vec();
    let mut tables = BTreeMap::new();
    let header = loop {
        let &[0xFF, marker, high, low, ..] = rest else { return None };
        let body = rest.split_off(..2 + usize::from(u16::from_be_bytes([high, low])))?.get(4..)?;
        match marker {
            SCAN => break body,
            TABLES => {
                let (counts, symbols) = body.get(1..)?.split_first_chunk()?;
                tables.insert(body[0], Table { counts: *counts, symbols: symbols.into() });
            }
            _ => output.extend(segment(marker, body)),
        }
    };
    let (data, end) = rest.split_last_chunk::<2>()?;
    let tokens = read_scan(data, usize::from(width.div_ceil(16)) * usize::from(height.div_ceil(16)), &tables)?;
    for (&id, table) in &mut tables {
        let mut frequencies = [0; 256];
        for token in tokens.iter().filter(|token| token.table == id) {
            frequencies[usize::from(token.symbol)] += 1;
        }
        *table = Table::optimal(&frequencies)?;
        output.extend(segment(TABLES, &[&[id][..], &table.counts, &table.symbols].concat()));
    }
    output.extend(segment(SCAN, header));
    output.extend(write_scan(&tokens, &tables));
    output.extend(end);
    Some(output)
}

#[cfg(test)]
mod tests {
    use crate::SourceImage;

    #[test]
    fn the_file_is_shorter_and_its_pixels_are_the_same() {
        for (size, quality) in [((1, 1), 98), ((9, 15), 98), ((70, 19), 95), ((255, 40), 50)] {
            let image =
                SourceImage::from_fn(size, |x, y| [(x * y).wrapping_mul(37) as u8, (x * 5) as u8, (y * 90) as u8, 255]);
            let usual = image.to_jpeg(quality).unwrap();
            let compact = super::optimized(&usual, size).unwrap();
            assert!(compact.len() + 200 < usual.len(), "{size:?}");
            assert_eq!(
                SourceImage::decode(&compact).unwrap().to_picture(),
                SourceImage::decode(&usual).unwrap().to_picture()
            );
        }
    }
}
