//! The bits of a JPEG scan, where a zero is stuffed after each 0xFF so that it is not taken for a marker.

const MARKER: u8 = 0xFF;

pub struct BitReader<'a> {
    bytes: std::slice::Iter<'a, u8>,
    /// Its lowest `held` bits are yet to be read.
    buffer: u32,
    held: usize,
}

impl<'a> BitReader<'a> {
    pub fn new(scan: &'a [u8]) -> Self {
        Self { bytes: scan.iter(), buffer: 0, held: 0 }
    }

    /// Up to 16 bits.
    pub fn read(&mut self, length: usize) -> Option<u32> {
        while self.held < length {
            let byte = *self.bytes.next()?;
            if byte == MARKER {
                self.bytes.next()?;
            }
            self.buffer = self.buffer << 8 | u32::from(byte);
            self.held += 8;
        }
        self.held -= length;
        Some(self.buffer >> self.held & ((1 << length) - 1))
    }
}

#[derive(Default)]
pub struct BitWriter {
    scan: Vec<u8>,
    /// Its lowest `held` bits are yet to be written.
    buffer: u32,
    held: usize,
}

impl BitWriter {
    /// Up to 16 bits.
    pub fn write(&mut self, length: usize, bits: u32) {
        self.buffer = self.buffer << length | bits;
        self.held += length;
        while self.held >= 8 {
            self.held -= 8;
            let byte = (self.buffer >> self.held) as u8;
            self.scan.push(byte);
            if byte == MARKER {
                self.scan.push(0);
            }
        }
    }

    /// Fills the last byte with ones.
    pub fn finish(mut self) -> Vec<u8> {
        let padding = (8 - self.held) % 8;
        self.write(padding, (1 << padding) - 1);
        self.scan
    }
}
