//! The fourth pass: terms become the model's types. A term that is wrong is reported, and a default stands in for it.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::data::Data;
use crate::fields::Fields;
use crate::report::{Checked, Report};
use crate::schema::{FieldInfo, RecordInfo};
use crate::term::Term;

/// No position or length needs more, and sums of these stay far from overflow.
const PIXELS: RangeInclusive<i32> = 0..=4096;

/// A type that can stand in a document.
pub trait Format: Sized + Default {
    const HOLDS_WIDGETS: bool = false;

    fn read(term: &Term, reader: &Reader<'_>) -> Checked<Self>;

    fn write(&self) -> Data;

    /// Whether it says no more than a field that is left out.
    fn is_absent(&self) -> bool {
        false
    }
}

/// A struct whose fields can be read and written among those of another.
pub trait Record: Sized {
    const INFO: &'static RecordInfo;

    fn read_fields(fields: &mut Fields<'_>, reader: &Reader<'_>) -> Self;

    fn write_fields(&self, fields: &mut Vec<(&'static str, Data)>);
}

/// Says what a field of this type can be set to, such as an array of `&str` for a `Vec<String>`.
#[diagnostic::on_unimplemented(message = "a field of type `{Self}` cannot be set to `{V}`")]
pub trait Accepts<V> {
    /// Converts it.
    fn accept(value: V) -> Self;
}

pub struct Reader<'a> {
    pub report: &'a Report,
    /// The folder of each source file, seen from the document's own.
    pub folders: &'a [PathBuf],
    /// The whole numbers that the field which is being read may hold.
    pub range: RangeInclusive<i32>,
}

impl<'a> Reader<'a> {
    pub fn new(report: &'a Report, folders: &'a [PathBuf]) -> Self {
        Self { report, folders, range: PIXELS }
    }

    pub fn read<T: Format>(&self, term: &Term) -> T {
        if self.report.is_stopped() {
            return T::default();
        }
        T::read(term, self).unwrap_or_else(|fault| {
            self.report.replace(term.span, fault);
            T::default()
        })
    }

    pub fn field<T: Format>(&self, fields: &mut Fields<'_>, info: &FieldInfo) -> T {
        let Some(term) = fields.take(info.name, info.is_required) else { return T::default() };
        Self { range: info.range.clone().unwrap_or(PIXELS), ..*self }.read(&term)
    }

    pub fn record<T: Record>(&self, term: &Term) -> Checked<T> {
        let mut fields = Fields::new(term, T::INFO.primary, self.report)?;
        let record = T::read_fields(&mut fields, self);
        fields.finish();
        Ok(record)
    }
}

pub fn fields_of(record: &impl Record) -> Vec<(&'static str, Data)> {
    let mut fields = Vec::new();
    record.write_fields(&mut fields);
    fields
}
