use crate::{Area, Error, Point, Points};

/// Takes big-endian fields off the front of a frame's data.
pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn array<const N: usize>(&mut self) -> Result<[u8; N], Error> {
        let (first, rest) = self.0.split_first_chunk().ok_or(Error::WrongLength)?;
        self.0 = rest;
        Ok(*first)
    }

    pub fn byte(&mut self) -> Result<u8, Error> {
        self.array().map(u8::from_be_bytes)
    }

    pub fn word(&mut self) -> Result<u16, Error> {
        self.array().map(u16::from_be_bytes)
    }

    pub fn point(&mut self) -> Result<Point, Error> {
        self.array().map(Point::from_bytes)
    }

    pub fn area(&mut self) -> Result<Area, Error> {
        Ok(Area { start: self.point()?, end: self.point()? })
    }

    /// Reads a byte that picks one of `options` by position.
    pub fn one_of<T: Copy>(&mut self, options: &[T], field: &'static str) -> Result<T, Error> {
        options.get(usize::from(self.byte()?)).copied().ok_or(Error::OutOfRange(field))
    }

    /// Reads bytes that the guide fixes.
    pub fn expect<const N: usize>(&mut self, fixed: [u8; N]) -> Result<&mut Self, Error> {
        if self.array()? == fixed { Ok(self) } else { Err(Error::OutOfRange("fixed prefix")) }
    }

    pub fn rest(&mut self) -> &'a [u8] {
        core::mem::take(&mut self.0)
    }

    pub fn points(&mut self) -> Result<Points<'a>, Error> {
        match self.rest().as_chunks() {
            (points, []) => Ok(Points(points)),
            _ => Err(Error::WrongLength),
        }
    }
}
