//! Pointers from C. The header says what they must point to; only null can be checked.

use core::ffi::{CStr, c_char};
use core::mem::MaybeUninit;

use crate::status::Error;

/// Where a result is to be written.
pub type Out<'a, T> = Option<&'a mut MaybeUninit<T>>;

/// No more of a buffer is used, so that a count fits a return code.
const MAX_LENGTH: usize = i32::MAX as usize;

#[repr(transparent)]
#[derive(Clone, Copy)]
pub struct Text(*const c_char);

#[repr(transparent)]
pub struct Bytes(*const u8);

#[repr(transparent)]
pub struct Buffer(*mut u8);

impl Text {
    pub fn read(&self) -> Result<&str, Error> {
        if self.0.is_null() {
            return Err(Error::Null);
        }
        // SAFETY: only C makes a `Text`, and it must end with a NUL and last for the call.
        unsafe { CStr::from_ptr(self.0) }.to_str().map_err(|_| Error::Utf8)
    }
}

impl Bytes {
    /// `length` is the one that C gave with it.
    pub fn read(&self, length: usize) -> Result<&[u8], Error> {
        if self.0.is_null() {
            return Err(Error::Null);
        }
        // SAFETY: only C makes `Bytes`, and they must be `length` long and last for the call.
        Ok(unsafe { core::slice::from_raw_parts(self.0, length.min(MAX_LENGTH)) })
    }
}

impl Buffer {
    /// `capacity` is the one that C gave with it.
    pub fn room(&mut self, capacity: usize) -> Result<&mut [u8], Error> {
        if self.0.is_null() {
            return Err(Error::Null);
        }
        // SAFETY: only C makes a `Buffer`, and it must be `capacity` long and ours alone for the call. No byte of it is
        // read before it has been written.
        Ok(unsafe { core::slice::from_raw_parts_mut(self.0, capacity.min(MAX_LENGTH)) })
    }
}
