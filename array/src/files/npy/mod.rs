//! The `.npy` format: a magic string, a version, a header that describes one array, and its items.

mod header;

use std::io::{Read, Write};

use self::header::Header;
use super::spool::{CHUNK, Spool};
use super::{from_io, read_up_to};
use crate::error::{Tuple, bail, error};
use crate::shape::checked_size;
use crate::{Array, Context, DType, Order, Pace, Result};

const MAGIC: &[u8] = b"\x93NUMPY";
/// The items start at a multiple of this.
const ALIGNMENT: usize = 64;
/// NumPy's own limit. The header of an array of numbers never comes near it.
const LONGEST_HEADER: usize = 10_000;
/// The array is made once one part in this many of its bytes has arrived, so a header alone cannot claim much memory.
const TRUST: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    pub const NATIVE: Self = if cfg!(target_endian = "little") { Self::Little } else { Self::Big };

    pub const SWAPPED: Self = if cfg!(target_endian = "little") { Self::Big } else { Self::Little };

    /// Converts whole items between this order and the native one.
    pub(super) fn convert(self, dtype: DType, bytes: &mut [u8]) {
        if self != Self::NATIVE {
            bytes.chunks_exact_mut(dtype.real().size()).for_each(<[u8]>::reverse);
        }
    }
}

/// Version 2 allows longer headers, and version 3 has them in UTF-8.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Version {
    One = 1,
    Two,
    Three,
}

impl Version {
    /// Bytes in the field that holds the header's length.
    fn length_size(self) -> usize {
        if self == Self::One { 2 } else { 4 }
    }
}

/// How to write. The default is what `save` does.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    pub version: Version,
    pub byte_order: ByteOrder,
}

impl Default for Format {
    fn default() -> Self {
        Self { version: Version::One, byte_order: ByteOrder::NATIVE }
    }
}

/// Reads one array, into native byte order, and not a byte past its end.
pub fn read(cx: &mut dyn Context, input: &mut dyn Read) -> Result<Array> {
    let Header { dtype, byte_order, order, shape } = read_header(input)?;
    let Ok(size) = checked_size(&shape, dtype) else {
        bail!(Value, "the .npy header is damaged: no array can have the shape {}", Tuple(&shape));
    };
    let (total, mut arrived, mut pace) = (size * dtype.size(), 0, Pace::default());
    let mut read_items = |bytes: &mut [u8]| {
        let len = read_up_to(input, bytes)?;
        arrived += len;
        if len < bytes.len() {
            bail!(
                Value,
                "the .npy data is cut short: its header promises {total} bytes, for {dtype} of shape {}, but only \
                 {arrived} follow. The file may not have been fully written or copied.",
                Tuple(&shape)
            );
        }
        byte_order.convert(dtype, bytes);
        Ok(())
    };
    let mut early = Spool::default();
    while early.len() + CHUNK <= total / TRUST {
        read_items(early.extend(cx, CHUNK)?)?;
        pace.advance(cx, CHUNK)?;
    }
    Array::build_bytes(cx, dtype, &shape, order, |cx, bytes| {
        let (start, rest) = bytes.split_at_mut(early.len());
        early.drain_into(cx, start)?;
        rest.chunks_mut(CHUNK).try_for_each(|piece| {
            read_items(piece)?;
            pace.advance(cx, piece.len())
        })
    })
}

fn read_header(input: &mut dyn Read) -> Result<Header> {
    let mut magic = [0; MAGIC.len()];
    let len = read_up_to(input, &mut magic)?;
    if magic[..len] != MAGIC[..len] {
        bail!(Value, "this is not a .npy or .npz file{}", guess_format(&magic[..len]));
    }
    let mut read_exactly = |buffer: &mut [u8]| match read_up_to(input, buffer)? == buffer.len() {
        true => Ok(()),
        false => Err(error!(Value, "the .npy file is cut short: it ends inside its header")),
    };
    let (mut version, mut length) = ([0; 2], [0; 4]);
    read_exactly(&mut version)?;
    let version = match version {
        [1, 0] => Version::One,
        [2, 0] => Version::Two,
        [3, 0] => Version::Three,
        [major, minor] => {
            bail!(Value, "the .npy file has version {major}.{minor}, and only 1.0, 2.0 and 3.0 are known")
        }
    };
    read_exactly(&mut length[..version.length_size()])?;
    let length = u32::from_le_bytes(length) as usize;
    if length > LONGEST_HEADER {
        bail!(Value, "the .npy header claims to be {length} bytes long, which is over the limit of {LONGEST_HEADER}");
    }
    let mut text = vec![0; length];
    read_exactly(&mut text)?;
    Header::parse(&text)
}

fn guess_format(start: &[u8]) -> &'static str {
    match start {
        [0x80, 2..=5, ..] => ": it holds pickled data, which is never loaded, because that could run any code",
        [0x1f, 0x8b, ..] => ": it is compressed with gzip, so unpack it first",
        [0x89, b'H', b'D', b'F', ..] => ": it is an HDF5 file",
        b"MATLAB" => ": it is a MATLAB file",
        [0xc2, 0x93, b'N', ..] | [0xef, 0xbf, 0xbd, b'N', ..] => " any more: it was copied as text, which damaged it",
        b"versio" => ": it may be a Git LFS pointer, whose data has not been fetched",
        _ if start.trim_ascii().iter().all(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace()) => {
            ": it looks like text, which loadtxt reads"
        }
        _ => ": if it holds bare items, as tofile writes them, fromfile reads it",
    }
}

/// Writes the bytes that NumPy would.
pub fn write(cx: &mut dyn Context, output: &mut dyn Write, array: &Array, format: Format) -> Result<()> {
    array.readable()?;
    let order = if array.is_f_contiguous() && !array.is_c_contiguous() { Order::F } else { Order::C };
    let Format { version, byte_order } = format;
    let mut text = Header { dtype: array.dtype(), byte_order, order, shape: array.shape().into() }.to_text();
    let prefix = MAGIC.len() + 2 + version.length_size();
    text += &" ".repeat(ALIGNMENT - (prefix + text.len() + 1) % ALIGNMENT);
    text.push('\n');
    let length = &(text.len() as u32).to_le_bytes()[..version.length_size()];
    output.write_all(&[MAGIC, &[version as u8, 0], length, text.as_bytes()].concat()).map_err(from_io)?;
    let items = if order == Order::F { &array.transpose(None)? } else { array };
    let mut swapped = Vec::new();
    items.write_bytes(cx, &mut |bytes| {
        if byte_order == ByteOrder::NATIVE {
            return output.write_all(bytes).map_err(from_io);
        }
        bytes.clone_into(&mut swapped);
        byte_order.convert(array.dtype(), &mut swapped);
        output.write_all(&swapped).map_err(from_io)
    })
}
