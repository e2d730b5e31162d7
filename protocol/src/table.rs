//! Makes an enum of messages, with its encoder and decoder, from a table in the form that the guides have.

use crate::reader::Reader;
use crate::{Area, Areas, Error, Frame, Point, Points};

/// Something that goes on the wire. A slice takes all that is left of its frame.
pub(crate) trait Field<'a>: Sized {
    fn put(&self, frame: &mut Frame);
    fn take(reader: &mut Reader<'a>) -> Result<Self, Error>;
}

macro_rules! fields {
    ($($kind:ty: |$value:ident, $frame:ident| $put:expr, |$reader:ident| $take:expr;)*) => {$(
        impl<'a> Field<'a> for $kind {
            fn put(&self, $frame: &mut Frame) {
                let $value = *self;
                $put;
            }

            fn take($reader: &mut Reader<'a>) -> Result<Self, Error> {
                $take
            }
        }
    )*};
}

fields! {
    u8: |byte, frame| frame.byte(byte), |reader| reader.byte();
    bool: |on, frame| frame.byte(on.into()), |reader| reader.byte().map(|byte| byte != 0);
    u16: |word, frame| frame.word(word), |reader| reader.word();
    u32: |long, frame| frame.bytes(&long.to_be_bytes()), |reader| reader.array().map(u32::from_be_bytes);
    Point: |point, frame| frame.point(point), |reader| reader.point();
    Area: |area, frame| frame.area(area), |reader| reader.area();
    &'a [u8]: |bytes, frame| frame.bytes(bytes), |reader| Ok(reader.rest());
    Points<'a>: |points, frame| frame.bytes(points.0.as_flattened()), |reader| Field::take(reader).map(Points);
    Areas<'a>: |areas, frame| frame.bytes(areas.0.as_flattened()), |reader| Field::take(reader).map(Areas);
}

impl<const N: usize> Field<'_> for [u8; N] {
    fn put(&self, frame: &mut Frame) {
        frame.bytes(self);
    }

    fn take(reader: &mut Reader<'_>) -> Result<Self, Error> {
        reader.array()
    }
}

/// One record or more.
impl<'a, const N: usize> Field<'a> for &'a [[u8; N]] {
    fn put(&self, frame: &mut Frame) {
        frame.bytes(self.as_flattened());
    }

    fn take(reader: &mut Reader<'a>) -> Result<Self, Error> {
        if let (records @ [_, ..], []) = reader.rest().as_chunks() { Ok(records) } else { Err(Error::WrongLength) }
    }
}

/// Each row is the fixed bytes, a name, the fields in order, and perhaps a check with the name of what it checks. The
/// first row that fits a frame reads it. After `else` come variants that hold the messages of another table.
macro_rules! table {
    (
        $(#[$meta:meta])*
        $name:ident {$(
            $(#[$doc:meta])*
            [$opcode:literal $(, $fixed:literal)*] $variant:ident $({ $($field:ident: $kind:ty),* })?
            $(if $check:expr => $checked:literal)?;
        )*}
        $(else $(#[$shared_doc:meta])* $shared:ident($shared_kind:ty);)*
    ) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        #[allow(missing_docs)]
        pub enum $name<'a> {
            $($(#[$doc])* $variant $({ $($field: $kind),* })?,)*
            $($(#[$shared_doc])* $shared($shared_kind),)*
        }

        impl<'a> $name<'a> {
            /// The byte that names it on the wire.
            pub const fn opcode(&self) -> u8 {
                match self {
                    $(Self::$variant { .. } => $opcode,)*
                    $(Self::$shared(shared) => shared.opcode(),)*
                }
            }

            /// Adds all that follows the opcode.
            // Inlined so that firmware keeps only the arms of what it sends.
            #[inline(always)]
            pub(crate) fn write(&self, frame: &mut $crate::Frame) -> Result<(), $crate::Error> {
                match *self {
                    $(Self::$variant $({ $($field),* })? => {
                        $(let is_valid: bool = $check;
                        is_valid.then_some(()).ok_or($crate::Error::OutOfRange($checked))?;)?
                        $(frame.byte($fixed);)*
                        $($($crate::table::Field::put(&$field, frame);)*)?
                    })*
                    $(Self::$shared(shared) => shared.write(frame)?,)*
                }
                Ok(())
            }

            pub(crate) fn read(opcode: u8, data: &'a [u8]) -> Result<Self, $crate::Error> {
                use $crate::{Error, reader::Reader};
                type Row<'a> = fn(&mut Reader<'a>) -> Result<$name<'a>, Error>;
                let rows: &[(u8, &[u8], Row<'a>)] = &[$(($opcode, &[$($fixed),*], |_reader| {
                    $($(let $field: $kind = $crate::table::Field::take(_reader)?;)*)?
                    $(let is_valid: bool = $check;
                    is_valid.then_some(()).ok_or(Error::OutOfRange($checked))?;)?
                    Ok($name::$variant $({ $($field),* })?)
                })),*];
                let mut failure = Error::UnknownCommand(opcode);
                for &(_, fixed, row) in rows.iter().filter(|row| row.0 == opcode) {
                    let mut reader = data.strip_prefix(fixed).map(Reader);
                    match reader.as_mut().map(|reader| (row(reader), reader.0.is_empty())) {
                        Some((Ok(message), true)) => return Ok(message),
                        Some((Err(error), _)) => failure = error,
                        _ if matches!(failure, Error::OutOfRange(_)) => {}
                        _ => failure = Error::WrongLength,
                    }
                }
                $(match <$shared_kind>::read(opcode, data) {
                    Err(Error::UnknownCommand(_)) => {}
                    other => return other.map(Self::$shared),
                })*
                Err(failure)
            }
        }
    };
}

pub(crate) use table;
