//! The `.npz` format: a zip archive of `.npy` files.

use std::cell::Cell;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::rc::Rc;
use std::sync::Arc;

use zip::read::ZipArchiveMetadata;
use zip::result::ZipError;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::{from_io, npy, read_up_to};
use crate::error::{bail, error};
use crate::{Array, Context, Error, ErrorKind, Result};

const SUFFIX: &str = ".npy";

/// An open archive, whose arrays are read when they are asked for.
pub struct Archive<R> {
    zip: ZipArchive<R>,
    names: Rc<[String]>,
}

/// An archive's table of contents, without its input.
pub struct Directory {
    metadata: Arc<ZipArchiveMetadata>,
    names: Rc<[String]>,
}

impl Directory {
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// If the input has changed meanwhile, its members are found to be damaged.
    pub fn reopen<R: Read + Seek>(&self, input: R) -> Archive<R> {
        // SAFETY: the metadata holds only offsets and sizes, which are used to seek and read, and never as addresses.
        let zip = unsafe { ZipArchive::unsafe_new_with_metadata(input, self.metadata.clone()) };
        Archive { zip, names: self.names.clone() }
    }
}

impl<R: Read + Seek> Archive<R> {
    pub fn open(input: R) -> Result<Self> {
        let zip = ZipArchive::new(input).map_err(from_zip)?;
        let names = zip.file_names().map(|name| name.map(|name| name.strip_suffix(SUFFIX).unwrap_or(&name).to_owned()));
        let names = names.collect::<Result<_, _>>().map_err(from_zip)?;
        Ok(Self { zip, names })
    }

    pub fn directory(&self) -> Directory {
        Directory { metadata: self.zip.metadata(), names: self.names.clone() }
    }

    /// `files`
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The array of this name, with or without its `.npy`, if there is one.
    pub fn get(&mut self, cx: &mut dyn Context, name: &str) -> Result<Option<Array>> {
        let index = self.zip.index_for_name(name).or_else(|| self.names.iter().position(|known| known == name));
        let in_member = |error: Error| match error.kind() {
            kind @ (ErrorKind::Value | ErrorKind::Unsupported) => {
                Error::new(kind, format!("cannot read '{name}': {error}"))
            }
            _ => error,
        };
        index.map(|index| self.read(cx, index).map_err(in_member)).transpose()
    }

    fn read(&mut self, cx: &mut dyn Context, index: usize) -> Result<Array> {
        let mut member = Member(self.zip.by_index(index).map_err(from_zip)?);
        let array = npy::read(cx, &mut member)?;
        // Only a read that meets the end verifies the checksum.
        if read_up_to(&mut member, &mut [0])? > 0 {
            bail!(Value, "the .npz file is damaged: there is more data than the .npy header promises");
        }
        Ok(array)
    }
}

/// Tells damage to a member, such as a wrong checksum, from a failure to read the file.
struct Member<R>(R);

impl<R: Read> Read for Member<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| io::Error::new(error.kind(), from_zip(error.into())))
    }
}

fn from_zip(error: ZipError) -> Error {
    use io::ErrorKind::{InvalidData, InvalidInput, UnexpectedEof, Unsupported};
    match error {
        ZipError::Io(error) if !matches!(error.kind(), InvalidData | InvalidInput | UnexpectedEof | Unsupported) => {
            from_io(error)
        }
        ZipError::Io(ref cause) if cause.kind() != Unsupported => {
            error!(Value, "the .npz file is damaged or cut short ({error})")
        }
        // One wrong byte can look like either, and a script must be able to catch damage.
        ZipError::Io(_) | ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => error!(
            Value,
            "the .npz file is damaged, or has a password or a compression other than deflate, which are unsupported \
             ({error})"
        ),
        _ => error!(Value, "the .npz file is damaged or cut short ({error})"),
    }
}

/// Reports an output's first failure, and then only pretends to write. A `ZipWriter` tries to finish when it is
/// dropped, and would print a second failure to standard error.
struct Fuse<'a, W> {
    output: W,
    is_blown: &'a Cell<bool>,
    position: u64,
    end: u64,
}

impl<'a, W: Seek> Fuse<'a, W> {
    fn new(mut output: W, is_blown: &'a Cell<bool>) -> io::Result<Self> {
        let position = output.stream_position()?;
        Ok(Self { output, is_blown, position, end: position })
    }

    fn attempt<T>(&mut self, action: impl FnOnce(&mut W) -> io::Result<T>) -> io::Result<Option<T>> {
        (!self.is_blown.get()).then(|| action(&mut self.output)).transpose().inspect_err(|_| self.is_blown.set(true))
    }
}

impl<W: Write + Seek> Write for Fuse<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|output| output.write_all(bytes))?;
        self.position += bytes.len() as u64;
        self.end = self.end.max(self.position);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.attempt(W::flush).map(drop)
    }
}

impl<W: Seek> Seek for Fuse<'_, W> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.attempt(|output| output.seek(to))?.unwrap_or(match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(by) => self.position.saturating_add_signed(by),
            SeekFrom::End(by) => self.end.saturating_add_signed(by),
        });
        Ok(self.position)
    }
}

/// `savez`, or `savez_compressed`.
pub fn write(
    cx: &mut dyn Context,
    output: impl Write + Seek,
    arrays: &[(&str, &Array)],
    compressed: bool,
) -> Result<()> {
    let writing = |error| match error {
        ZipError::Io(error) => from_io(error),
        error => error!(Value, "cannot write the .npz file: {error}"),
    };
    let method = if compressed { CompressionMethod::Deflated } else { CompressionMethod::Stored };
    let is_blown = Cell::new(false);
    let mut zip = ZipWriter::new(Fuse::new(output, &is_blown).map_err(from_io)?);
    for (name, array) in arrays {
        // Well short of 4 GiB, since the header and deflation can add to the size.
        let options = SimpleFileOptions::default().compression_method(method).large_file(array.nbytes() >= 1 << 31);
        zip.start_file(format!("{name}{SUFFIX}"), options).map_err(writing)?;
        npy::write(cx, &mut zip, array, npy::Format::default()).inspect_err(|_| is_blown.set(true))?;
    }
    zip.finish().map_err(writing)?.flush().map_err(from_io)
}
