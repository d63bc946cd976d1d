//! Arrays in files: `.npy`, `.npz`, bare items, and tables of numbers in text.
//!
//! Nothing here opens a path or runs a pickle, and memory is granted only in step with the bytes that really arrive.

pub mod gzip;
pub mod npy;
pub mod npz;
pub mod raw;
mod spool;
pub mod text;

use std::io::{self, Read, Seek};

use crate::error::{bail, error};
use crate::{Array, Context, Error, Result};

/// What `load` finds in a file.
pub enum Loaded<R> {
    Array(Array),
    Archive(npz::Archive<R>),
}

/// Reads a `.npy` or opens a `.npz`, whichever the first bytes show.
pub fn load<R: Read + Seek>(cx: &mut dyn Context, mut input: R) -> Result<Loaded<R>> {
    let mut start = [0; 4];
    let len = read_up_to(&mut input, &mut start)?;
    input.seek_relative(-(len as i64)).map_err(from_io)?;
    match &start[..len] {
        [] => bail!(Eof, "No data left in file"),
        b"PK\x03\x04" | b"PK\x05\x06" => npz::Archive::open(input).map(Loaded::Archive),
        _ => npy::read(cx, &mut input).map(Loaded::Array),
    }
}

/// Fills `buffer` unless the input ends first, and says how much it filled.
fn read_up_to(input: &mut dyn Read, buffer: &mut [u8]) -> Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match input.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(len) => filled += len,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(from_io(error)),
        }
    }
    Ok(filled)
}

/// A reader or a writer can pass an [`Error`] of its own through, inside an [`io::Error`].
fn from_io(error: io::Error) -> Error {
    error.downcast().unwrap_or_else(|error| error!(Os, "{error}"))
}
