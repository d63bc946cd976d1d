//! The `.gz` files that the text readers and `savetxt` take by their suffix. Stopping is left to the two streams.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::{GzEncoder, MultiGzDecoder};

use super::from_io;
use crate::Result;
use crate::error::error;

pub fn pack(input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    io::copy(&mut GzEncoder::new(input, Compression::default()), output).map(drop).map_err(from_io)
}

pub fn unpack(input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
    io::copy(&mut MultiGzDecoder::new(input), output).map(drop).map_err(|error| match error.kind() {
        io::ErrorKind::UnexpectedEof => error!(Eof, "the .gz file is cut short"),
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            error!(Os, "the .gz file is damaged, or was not compressed with gzip ({error})")
        }
        _ => from_io(error),
    })
}
