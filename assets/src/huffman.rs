//! Gives a baseline JPEG the Huffman tables that suit it best. Its pixels stay the same.
//!
//! A word's picture is so small that the usual tables are a third of its file. The encoder can optimise them too, but
//! then writes a scan for each component, which no panel is known to take.

use std::collections::BTreeMap;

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
    /// Each symbol with the length of its code and that code.
    fn codes(&self) -> Vec<(u8, (usize, u32))> {
        let lengths = (1..).zip(self.counts).flat_map(|(length, count)| std::iter::repeat_n(length, count.into()));
        let mut next = (0, 0);
        let code = |(&symbol, length): (&u8, usize)| {
            let code = next.1 << (length - next.0);
            next = (length, code + 1);
            (symbol, (length, code))
        };
        self.symbols.iter().zip(lengths).map(code).collect()
    }

    /// The shortest code for symbols that come so often, unless it needs codes that are too long.
    fn optimal(frequencies: &BTreeMap<u8, usize>) -> Option<Self> {
        // No code may be all ones, so a symbol that never comes takes that one.
        let leaves = frequencies.iter().map(|(&symbol, &count)| (count, vec![(0, u16::from(symbol))]));
        let mut trees: Vec<(usize, Vec<(usize, u16)>)> = leaves.chain([(0, vec![(0, u16::MAX)])]).collect();
        while trees.len() > 1 {
            trees.sort_by(|one, other| other.cmp(one));
            let (one, other) = (trees.pop()?, trees.pop()?);
            let deeper = one.1.into_iter().chain(other.1).map(|(depth, symbol)| (depth + 1, symbol));
            trees.push((one.0 + other.0, deeper.collect()));
        }
        let mut leaves = trees.pop()?.1;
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
    let is_stuffing = |index: usize| index > 0 && data[index - 1] == 0xFF;
    let bytes = data.iter().enumerate().filter(|&(index, _)| !is_stuffing(index));
    let mut bits = bytes.flat_map(|(_, &byte)| (0..8).rev().map(move |bit| u32::from(byte >> bit & 1)));
    let by_code = |table: &Table| table.codes().into_iter().map(|(symbol, code)| (code, symbol)).collect();
    let decoders: BTreeMap<u8, BTreeMap<(usize, u32), u8>> =
        tables.iter().map(|(&id, table)| (id, by_code(table))).collect();
    let mut read = |table: u8| {
        let decoder = decoders.get(&table)?;
        let mut code = (0, 0);
        while !decoder.contains_key(&code) && code.0 < LONGEST_CODE {
            code = (code.0 + 1, code.1 << 1 | bits.next()?);
        }
        let symbol = *decoder.get(&code)?;
        let extra = bits.by_ref().take(extra_bits(symbol)).fold(0, |extra, bit| extra << 1 | bit);
        Some(Token { table, symbol, extra })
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
    let codes: BTreeMap<u8, BTreeMap<_, _>> =
        tables.iter().map(|(&id, table)| (id, table.codes().into_iter().collect())).collect();
    let fields =
        tokens.iter().flat_map(|token| [codes[&token.table][&token.symbol], (extra_bits(token.symbol), token.extra)]);
    let mut bits: Vec<u8> =
        fields.flat_map(|(length, field)| (0..length).rev().map(move |bit| (field >> bit & 1) as u8)).collect();
    bits.resize(bits.len().next_multiple_of(8), 1);
    let bytes = bits.chunks(8).map(|bits| bits.iter().fold(0, |byte, bit| byte << 1 | bit));
    bytes.flat_map(|byte| [byte].into_iter().chain((byte == 0xFF).then_some(0))).collect()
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
        let mut frequencies = BTreeMap::new();
        tokens
            .iter()
            .filter(|token| token.table == id)
            .for_each(|token| *frequencies.entry(token.symbol).or_default() += 1);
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
